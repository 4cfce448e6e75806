// Tells the expressions whose value no other code can change.
import { givesAddress } from '../../semantics/effects/addresses.js';
import type { Semantics } from '../../semantics/semantics.js';
import type { Node } from '../../syntax/node.js';
import { declarationsNamedBy, isConstant, isRoutine, nodesIn } from './constants.js';
import { holdsOwnValue } from './purity.js';

/** Whether it reads only constants, and locals that no other routine can reach and that these others do not name. */
export function isShielded(expression: Node, others: readonly Node[], semantics: Semantics): boolean {
  if (isConstant(expression, semantics)) return true;
  if (expression.kind === 'Address' && expression.child()?.kind === 'Name')
    return isRoutine(expression.child() as Node, semantics);
  const taken = new Set(others.flatMap((other) => nodesIn(other, 'Name')).map(({ key }) => key));
  const isSafe = (name: Node): boolean =>
    isConstant(name, semantics) || (!taken.has(name.key) && isPrivate(name, semantics));
  return nodesIn(expression, 'Dereference', 'Index').length === 0 && nodesIn(expression, 'Name').every(isSafe);
}

function isPrivate(name: Node, semantics: Semantics): boolean {
  const declarations = declarationsNamedBy(name, semantics);
  if (declarations.length !== 1 || !holdsOwnValue(declarations[0])) return false;
  const routineOf = (node: Node): number | undefined => node.ancestor('Routine', 'AnonymousRoutine')?.lastToken;
  const { certain, possible, unparsed } = semantics.referencesTo(declarations[0]);
  const isPlainUse = (use: Node): boolean =>
    routineOf(use) === routineOf(declarations[0].identifier) && !givesAddress(use, semantics);
  return unparsed.length === 0 && [...certain, ...possible].every(isPlainUse);
}
