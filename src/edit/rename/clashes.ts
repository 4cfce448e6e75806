// Where the new name is taken, so that a compiler would refuse it or would match it with another declaration.
import type { Project } from '../../project/project.js';
import { isBuiltByFreePascal } from '../../project/startup/compilers.js';
import { pathOf } from '../../semantics/names/declaration-path.js';
import { blocked } from '../../semantics/obstacle.js';
import type { Declaration } from '../../semantics/scopes/declaration.js';
import { scopesOf } from '../../semantics/scopes/file-scopes.js';
import type { Scope } from '../../semantics/scopes/scope.js';
import type { Semantics } from '../../semantics/semantics.js';
import { and, defined, implies, or } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { isQualified, STRUCTURED_TYPES } from '../../syntax/tree/shapes.js';
import { listOf } from '../../util/collections.js';
import type { Group } from './group.js';
import { identifiersIn } from './identifiers.js';
import { ancestorsOf, descendantsWith } from './relatives.js';

/** @param others The declarations that get the same name in the same run. */
export function checkClashes(group: Group, name: string, others: readonly Declaration[]): void {
  const { semantics, findings } = group;
  const key = name.toLowerCase();
  if (key === group.key) return;
  const taken = (place: Node, by: string): void =>
    findings.stop(place, blocked('name-taken', `${name} is taken by ${by}`));
  const rivalsIn = (scope: Scope): Declaration[] =>
    [...scope.get(key), ...others.filter((each) => each.scope === scope)].filter((each) => !group.has(each));
  for (const member of group.members) {
    const { scope, bodies, identifier } = member;
    const above = scope.kind === 'type' ? ancestorsOf(scope, semantics) : [];
    const below =
      scope.kind === 'type'
        ? [
            ...descendantsWith(key, scope, semantics),
            ...others
              .map((each) => each.scope)
              .filter((each) => each.kind === 'type' && ancestorsOf(each, semantics).includes(scope)),
          ]
        : [];
    const results = bodies.map((body) => scopesOf(scope.syntax).locals(body)).filter((locals) => locals.has('result'));
    const rivals = [
      ...[scope, ...results].flatMap(rivalsIn),
      ...above.flatMap(rivalsIn).filter((rival) => isInheritedBy(rival, scope)),
      ...below.filter((each) => isInheritedBy(member, each)).flatMap(rivalsIn),
    ];
    for (const rival of rivals.slice(0, 1))
      taken(semantics.isInPrelude(rival) ? identifier : rival.identifier, pathOf(rival));
    for (const node of takenInRoutine(member, key, semantics))
      taken(node, 'a label or an inline declaration of the routine');
    for (const node of takenInMethods(member, key, semantics))
      taken(node, "a member or a method's local, which Free Pascal wants to differ outside Delphi mode");
    if (scope.kind === 'unit' && hasUnitNamed(key, identifier, semantics)) taken(identifier, 'a unit');
  }
  const isImported = (node: Node): boolean =>
    node.is('Name') && !isQualified(node) && semantics.meaningOf(node).suppliers.length > 0;
  for (const node of group.nodes)
    if (isImported(node) && hasUnitNamed(key, node, semantics)) taken(node, 'a unit that is used here');
  for (const label of labelsInConflict(group, key)) taken(label, 'a label');
}

/** Labels are no declarations, so no lookup finds one that would hide the new name, or that a `with` would hide. */
function labelsInConflict({ nodes, members, semantics, key: oldKey }: Group, key: string): Node[] {
  const uses = nodes.filter((node) => node.is('Name') && !isQualified(node));
  const hidesUse = (label: Node): boolean => {
    const block = label.parent?.kind === 'LabelSection' ? label.parent.parent : undefined;
    const isInside = ({ syntax, firstToken }: Node): boolean =>
      syntax === label.syntax && label.firstToken < firstToken && firstToken <= (block?.lastToken ?? -1);
    return uses.some(isInside);
  };
  const isHidden = (label: Node): boolean =>
    label.ancestor('With') !== undefined &&
    semantics.lookUp(oldKey, label).declarations.some((each) => each.scope.kind === 'type' && members.has(each));
  return semantics
    .syntaxesMentioning(key)
    .flatMap((syntax) => syntax.find('Label'))
    .filter((label) => label.key === key && (hidesUse(label) || isHidden(label)));
}

const isInheritedBy = ({ visibility, scope }: Declaration, descendant: Scope): boolean =>
  !visibility.endsWith('private') || scope.syntax === descendant.syntax;

export function hasUnitNamed(key: string, at: Node, semantics: Semantics): boolean {
  const module = semantics.moduleOf(at);
  return [...listOf(module), ...(module?.uses ?? [])].some((each) => each.key.split('.')[0] === key);
}

function takenInRoutine({ scope, isLocal, identifier, nodes }: Declaration, key: string, semantics: Semantics): Node[] {
  const routine = isLocal ? identifier.ancestor('Routine', 'AnonymousRoutine') : undefined;
  const labels = (routine?.child('Block') ?? scope.nodes[0])
    .childrenOf('LabelSection')
    .flatMap(({ children }) => children);
  const inline = routine ? [...routine.find('InlineVariable'), ...routine.find('InlineConstant')] : [];
  const isInline = inline.some((node) => node.firstToken === nodes[0].firstToken);
  const others = isInline
    ? semantics
        .lookUp(key, identifier)
        .declarations.filter((each) => each.isLocal)
        .map((each) => each.identifier)
    : inline.flatMap((node) => node.childrenOf('Identifier'));
  return [...labels, ...others].filter((node) => node.key === key);
}

/** A file that sets no mode gets one from the command line, if Free Pascal builds the project at all. */
function mayBeOutsideDelphiMode({ syntax: { tokens }, condition }: Node, project: Project): boolean {
  const isForFreePascal =
    isBuiltByFreePascal(project) ||
    tokens.directives.some(({ name, symbol }) => name === 'MODE' && symbol === 'OBJFPC');
  const delphiModes = or(tokens.switches.at('MODE DELPHI'), tokens.switches.at('MODE DELPHIUNICODE'));
  return isForFreePascal && !implies(and(condition, defined('FPC')), delphiModes);
}

function takenInMethods(member: Declaration, key: string, semantics: Semantics): Node[] {
  const lineOf = (local: Node): Scope[] => {
    const holderOf = (node: Node): Node | undefined =>
      node.ancestor('Routine', 'RoutineDeclaration', 'ProcedureType', ...STRUCTURED_TYPES);
    // A nested routine is a local of the routine around it.
    const isRoutine = local.parent?.kind === 'RoutineName';
    const holder = isRoutine ? holderOf(local)?.ancestor('Routine') : holderOf(local);
    if (!holder || local.parent?.kind === 'FieldValue' || !mayBeOutsideDelphiMode(local, semantics.project)) return [];
    const scopes = scopesOf(local.syntax);
    const type = holder.kind === 'RoutineDeclaration' ? holder.ancestor(...STRUCTURED_TYPES) : undefined;
    const owners = holder.kind === 'Routine' ? scopes.ownersOf(holder) : listOf(type && scopes.members(type));
    return owners.flatMap((owner) => [owner, ...ancestorsOf(owner, semantics)]);
  };
  if (member.isLocal) {
    const line = lineOf(member.identifier);
    return line.some((scope) => scope.get(key).some((each) => isInheritedBy(each, line[0]))) ? [member.identifier] : [];
  }
  const locals =
    member.scope.kind === 'type'
      ? semantics.syntaxesMentioning(key).flatMap((syntax) => identifiersIn(syntax, key))
      : [];
  return locals.filter((local) => {
    const line = lineOf(local);
    return line.includes(member.scope) && isInheritedBy(member, line[0]);
  });
}
