// What source that is missing could change about a subject whose type was found.
import { isDelphiUnitName } from '../../src/project/libraries/delphi-names.js';
import { accessesOfRoutine } from '../../src/semantics/effects/library.js';
import { namesIn } from '../../src/semantics/names/mentions.js';
import { type Obstacle, suspected } from '../../src/semantics/obstacle.js';
import { declarationsInTree } from '../../src/semantics/resolver.js';
import { nodesIn } from '../../src/semantics/types/constants.js';
import { hasFamily } from '../../src/semantics/types/type.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { isQualified, looksLikeType } from '../../src/syntax/tree/shapes.js';
import { isBare, type MemberUse, type Subject } from './members.js';

export function doubtAbout(subject: Subject, uses: readonly MemberUse[]): Obstacle | undefined {
  const { statement, node, types, semantics } = subject;
  const used = new Set(uses.map(({ name }) => name.firstToken));
  const undeclared = statement
    .nodesUnder(node, 'Name')
    .filter(
      (name) =>
        isBare(name, semantics) && !used.has(name.firstToken) && declarationsInTree(name, semantics).length === 0,
    );

  const line = semantics.typeOf(node).flatMap((type) => semantics.types.ancestryOf(type));
  const doubt = line.find(({ family }) => family === 'unknown')?.unknown;
  const global = nodesIn(node, 'Name').find((name) => !isIndex(name, node) && mayBeHidden(name, subject));
  if (global) {
    const why = semantics.meaningInTree(global).unknown;
    return suspected('doubtful-type', `${global.text} may be something else of the same name: ${why}`);
  }
  // A library's type of the same name would need the same members too.
  const isBorneOut = uses.some(
    ({ members, hidden }) => members.length > 0 && (hidden.length === 0 || undeclared.length === 0),
  );
  if (doubt && !isBorneOut && uses.length + undeclared.length > 0)
    return suspected(
      'doubtful-type',
      `${node.text} may have another type than ${types[0].name ?? 'it seems'}: ${doubt}`,
    );

  const missing = semantics
    .importsAt(node)
    .entries.find(({ candidates, name }) => candidates.length === 0 && !isDelphiUnitName(name));
  const stranger = missing && hasFamily(types, 'class') ? undeclared.find(isOnlyUnderWith) : undefined;
  if (!missing || !stranger) return undefined;
  return suspected(
    'doubtful-type',
    `${stranger.text} may come from a class helper in ${missing.name}, whose source was not found`,
  );
}

/** A name that the library is known for, or that the file also uses with no `with` around, needs no subject. */
const isOnlyUnderWith = (name: Node): boolean =>
  !accessesOfRoutine(name.key) &&
  !looksLikeType(name) &&
  namesIn(name.syntax, name.key).every((each) => isQualified(each) || each.ancestor('With'));

/** Whether it is a global variable or routine, which a missing unit or ancestor may hide. */
function mayBeHidden(name: Node, { semantics }: Subject): boolean {
  const { declarations, unknown } = semantics.meaningInTree(name);
  const isGlobal = declarations.some(({ kind, scope }) => scope.kind === 'unit' && kind !== 'type' && kind !== 'unit');
  return unknown !== undefined && isGlobal;
}

/** Whether the name only picks an element, so that its own type does not matter. */
const isIndex = (name: Node, subject: Node): boolean =>
  nodesIn(subject, 'Index').some(({ indexes }) => indexes?.some((index) => index.contains(name)));
