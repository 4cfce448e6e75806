import type { Node } from '../../syntax/node.js';
import { environmentAt } from '../environment.js';
import type { Semantics } from '../semantics.js';
import { finalNameOf, pointerBefore } from '../shapes.js';
import type { Types } from '../type.js';

/** The types of the object that a member is used on. Without a dot, that is Self or the subject of a `with`. */
export function receiverOf(use: Node, semantics: Semantics): Types {
  const { types } = semantics;
  if (use.kind === 'Member') return types.of(use.child() as Node);
  if (use.kind === 'Generic') return receiverOf(use.child() as Node, semantics);
  const pointer = pointerBefore(use);
  if (pointer) return types.of(pointer);
  const receivers = use.parent?.kind === 'Index' ? [...types.of(use)] : [];
  for (let environment = environmentAt(use); environment; environment = environment.outer) {
    const { layer } = environment;
    if (layer.kind === 'with') receivers.push(...types.of(layer.subject));
    if (layer.kind === 'members') receivers.push(...layer.scopes.map((scope) => types.typeOfMembers(scope)));
  }
  return receivers;
}

export function namesType(expression: Node, semantics: Semantics): boolean {
  const name = finalNameOf(expression);
  const declarations = name ? semantics.meaningInTree(name).declarations : [];
  return declarations.length > 0 && declarations.every(({ kind }) => kind === 'type');
}

/** As in `TList.Create`. */
export function isOnExactClass(use: Node, semantics: Semantics): boolean {
  const subject = use.kind === 'Member' ? finalNameOf(use.child() as Node) : undefined;
  const isKnown = subject !== undefined && semantics.meaningInTree(subject).declarations.length > 0;
  return isKnown ? namesType(subject, semantics) : finalNameOf(use)?.key === 'create';
}
