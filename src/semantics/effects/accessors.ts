import type { Declaration } from '../declaration.js';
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
