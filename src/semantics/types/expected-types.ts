// The types that the context of a value expects.
import type { Node } from '../../syntax/tree/node.js';
import { finalNameOf, parametersOf } from '../../syntax/tree/shapes.js';
import type { Semantics } from '../semantics.js';
import { hasFamily, type Types } from './type.js';

/** Empty if the expected types are not known. */
export function expectedTypesOf(value: Node, semantics: Semantics): Types {
  const parent = value.parentOrThrow;
  if (parent.is('Assignment')) return parent.target === value ? [] : semantics.typeOf(parent.target);
  const name = parent.is('Call') ? finalNameOf(parent.callee) : undefined;
  const { declarations = [], unknown } = name ? semantics.meaningOf(name) : {};
  if (unknown || declarations.some(({ kind }) => kind !== 'routine')) return [];

  const position = parent.children.indexOf(value) - 1;
  const wanted = declarations.map((callee): Types | undefined => {
    if (!semantics.isInPrelude(callee)) {
      const parameter = parametersOf(callee.nodes[0]).at(position);
      return parameter ? parameter.type && semantics.typeOf(parameter.type) : [];
    }
    const routine = callee.key === 'exit' ? parent.ancestor('Routine', 'AnonymousRoutine') : undefined;
    if (routine)
      return semantics.lookUp('result', value).declarations.flatMap((each) => semantics.types.ofDeclaration(each));
    return ['addr', 'assigned', 'sizeof', 'typeinfo'].includes(callee.key) ? undefined : semantics.typeOf(value);
  });
  return wanted.every((types) => types !== undefined) ? wanted.flat() : [];
}

/** Whether the value is an array of characters that may turn into a pointer here, which needs no `@`. */
export function becomesPointer(value: Node, semantics: Semantics): boolean {
  const { types } = semantics;
  const isText = types.of(value).some((type) => type.family === 'array' && hasFamily(types.targetOf(type), 'char'));
  if (!isText || (value.parent?.kind === 'Assignment' && value.parent.child() === value)) return false;
  const wanted = expectedTypesOf(value, semantics);
  return wanted.length === 0 || wanted.some(({ family }) => family === 'pointer' || family === 'unknown');
}
