import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import { defaultPropertiesOf } from '../expression-types.js';
import { membersOf } from '../members.js';
import type { Semantics } from '../semantics.js';

/** The methods and fields that reading or writing the property stands for. */
export function accessorsOf(property: Declaration, access: 'read' | 'write', semantics: Semantics): Declaration[] {
  return property.nodes
    .flatMap((node) => node.childrenOf('Specifier'))
    .filter(({ firstWord }) => firstWord === access)
    .flatMap((specifier) => specifier.find('Name'))
    .flatMap((name) => semantics.meaningInTree(name).declarations)
    .filter(({ kind }) => kind !== 'property');
}

/** The default properties that indexing the expression may stand for. */
export function propertiesIndexedOn(subject: Node, { types }: Semantics): Declaration[] {
  const structured = types.of(subject).filter((type) => membersOf(type));
  return structured.flatMap((type) => defaultPropertiesOf(type, types)).map(({ declaration }) => declaration);
}
