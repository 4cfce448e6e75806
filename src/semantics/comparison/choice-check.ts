// A name may keep all its candidates while the compiler picks another of them: another overload, or another helper.
import type { UsesEntry } from '../../project/units/module.js';
import { ALWAYS, overlap } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { callOf, designatorOf, isQualified, parametersOf } from '../../syntax/tree/shapes.js';
import { flatMap } from '../../util/collections.js';
import type { VisibleHelper } from '../names/imports.js';
import type { Meaning } from '../names/meaning.js';
import { areDisjointOverloads, parameterTypesOf } from '../names/overloads.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Semantics } from '../semantics.js';
import { areSameTypes, type Types } from '../types/type.js';
import { type Correspondence, describe } from './correspondence.js';

/** Says how the choice differs, for a name that has the same declarations before and after. */
export function changedChoice(name: Node<'Name'>, later: Node<'Name'>, edits: Correspondence): string | undefined {
  const { before, after } = edits;
  const [was, is] = [before.meaningOf(name), after.meaningOf(later)];
  if (was.declarations.length < 2 && !was.declarations.some(({ isOfHelper }) => isOfHelper)) return undefined;
  const pairs = flatMap(was.declarations, (old) =>
    is.declarations
      .filter((current) => edits.isSame(old, current))
      .map((current) => ({ old, current, place: is.declarations.indexOf(current) })),
  );
  const instead = (now: Declaration, old: Declaration): string =>
    `${name.text} would mean ${describe(now)} instead of ${describe(old)}`;

  for (const { old, current } of pairs.filter((pair) => pair.old.isOfHelper)) {
    const [hadRival, hasRival] = [rivalOf(old, name, before), rivalOf(current, later, after)];
    const rival = hadRival ? undefined : hasRival?.members.typeNames.at(-1);
    if (rival) return `${name.text} would no longer mean ${describe(old)}: the helper ${rival.text} would hide it`;
    if (hadRival && !hasRival) return `${name.text} would come to mean ${describe(old)}, which another helper hid`;
  }
  const ranked = isQualified(name) ? [] : pairs.filter(({ old }) => old.scope.kind === 'unit');
  for (const [i, first] of ranked.entries()) {
    const overtakes = (other: (typeof pairs)[number]): boolean =>
      other.old.scope !== first.old.scope && other.place < first.place && mayCompete(first.old, other.old, was, before);
    const winner = ranked.slice(i + 1).find(overtakes);
    if (winner) return instead(winner.old, first.old);
  }
  const [exact, laterExact] = [exactOverload(name, was, before), exactOverload(later, is, after)];
  const isOther = exact && laterExact && edits.survives(exact) && !edits.isSame(exact, laterExact);
  return isOther
    ? `${name.text} would call another overload, on line ${laterExact.identifier.location.line}`
    : undefined;
}

/** A helper for the same type that outranks the member's own, and does not inherit from it. */
function rivalOf({ scope }: Declaration, at: Node, semantics: Semantics): VisibleHelper | undefined {
  const { types, names } = semantics;
  const imports = semantics.importsAt(at);
  const isOwnInterface = ({ members }: VisibleHelper): boolean => imports.ownInterfaceHelpers().includes(members);
  // Free Pascal looks in the implementation's units before the unit's own interface.
  const tierOf = (helper: VisibleHelper): number => {
    if (helper.members.syntax !== at.syntax) return helper.entry?.section === 'implementation' ? 1 : 3;
    return semantics.project.dialect === 'fpc' && isOwnInterface(helper) ? 2 : 0;
  };
  const ranked = imports
    .helpers()
    .filter(({ members }) => members.syntax !== at.syntax || members.nodes[0].firstToken < at.firstToken)
    .sort((a, b) => tierOf(a) - tierOf(b));
  const own = ranked.find(({ members }) => names.members.lineOf(members).includes(scope));
  if (!own) return undefined;
  const targetOf = ({ members }: VisibleHelper): Types => types.extendedBy(types.typeOfMembers(members));
  const buildsOf = ({ entry, members }: VisibleHelper): number => entry?.condition ?? members.condition;
  return ranked
    .slice(0, ranked.indexOf(own))
    .filter((other) => overlap(buildsOf(other), buildsOf(own)) && overlap(buildsOf(other), at.condition))
    .find((other) => areSameTypes(targetOf(other), targetOf(own)));
}

/** Whether some build sees both, and then takes the nearer. */
function mayCompete(a: Declaration, b: Declaration, { suppliers }: Meaning, semantics: Semantics): boolean {
  if (!overlap(a.condition, b.condition) || areDisjointOverloads(a, b, semantics)) return false;
  const entryOf = ({ scope }: Declaration): UsesEntry | undefined =>
    suppliers.find(({ candidates }) => candidates.some((unit) => semantics.syntaxOf(unit) === scope.syntax));
  const [first, second] = [entryOf(a), entryOf(b)];
  return first !== second && overlap(first?.condition ?? ALWAYS, second?.condition ?? ALWAYS);
}

/** The nearest overload whose parameters have just the types of the arguments. */
function exactOverload(name: Node, { declarations }: Meaning, semantics: Semantics): Declaration | undefined {
  const given = callOf(designatorOf(name))?.arguments.map((argument) => semantics.typeOf(argument));
  if (!given) return undefined;
  const fits = (routine: Node): boolean => {
    return (
      parametersOf(routine).length === given.length &&
      parameterTypesOf(routine, semantics).every((types, i) => areSameTypes(types, given[i]))
    );
  };
  const exact = declarations.filter(({ kind, nodes }) => kind === 'routine' && nodes.every(fits));
  return exact.length === 1 ? exact[0] : undefined;
}
