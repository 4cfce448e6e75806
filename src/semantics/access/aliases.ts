// Escape analysis: recognises the expressions whose value no other code can change.
import type { Node } from '../../syntax/tree/node.js';
import { calleeNameAround, designatorOf, isFirstChild } from '../../syntax/tree/shapes.js';
import { referencesTo } from '../names/references.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Semantics } from '../semantics.js';
import { declarationsNamedBy, isConstant, isRoutine, nodesIn } from '../types/constants.js';
import { becomesPointer } from '../types/expected-types.js';
import { hasFamily } from '../types/type.js';

/** Whether the expression reads only constants, and non-escaping locals that `others` do not mention. */
export function isUnaliased(expression: Node, others: readonly Node[], semantics: Semantics): boolean {
  if (isConstant(expression, semantics)) return true;
  if (expression.is('Address') && expression.operand.is('Name')) return isRoutine(expression.operand, semantics);
  const taken = new Set(others.flatMap((other) => nodesIn(other, 'Name')).map(({ key }) => key));
  const isSafe = (name: Node): boolean =>
    isConstant(name, semantics) || (!taken.has(name.key) && isNonEscapingLocal(name, semantics));
  return nodesIn(expression, 'Dereference', 'Index').length === 0 && nodesIn(expression, 'Name').every(isSafe);
}

function isNonEscapingLocal(name: Node, semantics: Semantics): boolean {
  const declarations = declarationsNamedBy(name, semantics);
  if (declarations.length !== 1 || !holdsOwnValue(declarations[0])) return false;
  const routineOf = (node: Node): number | undefined => node.ancestor('Routine', 'AnonymousRoutine')?.lastToken;
  const { certain, possible, unparsed } = referencesTo(declarations[0], semantics);
  const isPlainUse = (use: Node): boolean =>
    routineOf(use) === routineOf(declarations[0].identifier) && !givesAddress(use, semantics);
  return unparsed.length === 0 && [...certain, ...possible].every(isPlainUse);
}

/** Whether the declaration is a local variable or a value parameter, and not an alias of other storage. */
function holdsOwnValue({ kind, nodes, isLocal }: Declaration): boolean {
  if (!isLocal) return false;
  if (kind === 'variable') return nodes.every((node) => !node.child('Absolute'));
  return kind === 'parameter' && nodes.every(({ words }) => !['var', 'out', 'const', 'constref'].includes(words[0]));
}

/** Whether this use of a variable may yield a pointer into it, as `PChar(Text)` does too. */
function givesAddress(name: Node, semantics: Semantics): boolean {
  if (name.ancestor('Address', 'Absolute')) return true;
  let part = designatorOf(name);
  while (part.parent && isFirstChild(part) && ['Member', 'Index', 'Parenthesized'].includes(part.parent.kind))
    part = part.parent;
  if (part.parent?.kind === 'With') return part.parent.find('Address').length > 0;
  const callee = calleeNameAround(part);
  const isCastToPointer =
    callee !== undefined &&
    semantics.namesType(callee) &&
    hasFamily(semantics.types.of(callee), 'pointer') &&
    semantics.types.of(part).some(({ family }) => family === 'string' || family === 'array');
  return callee?.key === 'addr' || isCastToPointer || becomesPointer(part, semantics);
}
