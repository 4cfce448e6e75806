// Small questions about designators, and whether the code around one changes what it stands for.
import { refersToParts } from '../../src/semantics/access/access.js';
import { accessByCallee } from '../../src/semantics/access/arguments.js';
import type { Access } from '../../src/semantics/answers.js';
import { declarationsInTree } from '../../src/semantics/resolver.js';
import type { Semantics } from '../../src/semantics/semantics.js';
import { isDynamicArray, type Type } from '../../src/semantics/types/type.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { isAssignedTo, isFirstChild } from '../../src/syntax/tree/shapes.js';

export const isCast = (node: Node, semantics: Semantics): boolean =>
  node.is('Call') && node.arguments.length === 1 && semantics.namesType(node.callee);

/** Whether a variable of the type holds its fields or elements itself. */
export const isAggregate = (type: Type): boolean =>
  type.family === 'record' || type.family === 'object' || (type.family === 'array' && !isDynamicArray(type));

/** Like `accessOf`, but for the expression itself: writing one of its fields only reads it. */
export function ownAccessOf(expression: Node, semantics: Semantics): Access {
  const parent = expression.parentOrThrow;
  if (isAssignedTo(expression)) return 'write';
  if (parent.kind === 'Address' || parent.kind === 'Absolute') return 'address';
  if (parent.is('Call') && parent.callee !== expression)
    return isCast(parent, semantics) ? 'read' : accessByCallee(expression, parent, semantics);
  const isReceiver = parent.is('Member') && isFirstChild(expression);
  const members = isReceiver ? declarationsInTree(parent, semantics) : [];
  if (members.length > 0 && members.every(({ kind }) => kind === 'field')) return 'read';
  // A method of a record or a helper gets the variable itself.
  const isShared = (isReceiver || parent.kind === 'With') && !semantics.types.of(expression).every(refersToParts);
  return isShared ? 'unknown' : 'read';
}
