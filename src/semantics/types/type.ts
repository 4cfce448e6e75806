import type { Node } from '../../syntax/tree/node.js';
import { appended } from '../../util/collections.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Scope } from '../scopes/scope.js';

export type TypeFamily =
  | 'boolean'
  /** ByteBool, LongBool and their like, for which every value but 0 is true. */
  | 'wideBoolean'
  | 'integer'
  | 'real'
  | 'char'
  | 'string'
  | 'variant'
  | 'enum'
  | 'set'
  | 'array'
  | 'file'
  | 'pointer'
  | 'procedure'
  | 'record'
  | 'object'
  | 'class'
  | 'interface'
  | 'helper'
  | 'classReference'
  | 'typeParameter'
  | 'unknown';

/** What the type parameters of a generic stand for. */
export type Substitution = ReadonlyMap<Declaration, Types>;

export interface Type {
  readonly family: TypeFamily;
  /** The name that it was declared with. An alias is its target; a literal or a sum has a family but no name. */
  readonly name?: string;
  /** Why the family is "unknown". */
  readonly unknown?: string;
  /** @internal Its definition, which gives its members, elements or target. */
  readonly node?: Node;
  /** @internal The node that identifies the type: the name in its declaration, or else its definition. */
  readonly identity?: Node;
  /** @internal */
  readonly substitution?: Substitution;
  /** @internal Cached by `membersOf`. */
  members?: Scope;
  /** @internal Cached by `parentsOf`. */
  parents?: Types;
  /** @internal Cached by `ancestryOf`. */
  ancestry?: Types;
}

/** The types that something has in the various builds, or with the various overloads. Never empty. */
export type Types = readonly Type[];

/** @internal Gives all types the same fields in the same order, which V8 reads several times faster. */
export const newType = ({ family, name, unknown, node, identity, substitution }: Type): Type => ({
  family,
  name,
  unknown,
  node,
  identity,
  substitution,
  members: undefined,
  parents: undefined,
  ancestry: undefined,
});

const bareTypes = new Map<TypeFamily, Types>();

/** @internal The type of a literal or a sum. */
export function bareType(family: TypeFamily): Types {
  let types = bareTypes.get(family);
  if (!types) bareTypes.set(family, (types = [newType({ family })]));
  return types;
}

export const unknownType = (reason: string, name?: string): Types => [
  newType({ family: 'unknown', name, unknown: reason }),
];

/** @internal Whether it may be any type. */
export const isOpen = ({ family }: Type): boolean => family === 'unknown' || family === 'typeParameter';

/** @internal Whether any of the types is of the family. */
export function hasFamily(types: Types, family: TypeFamily): boolean {
  for (const type of types) if (type.family === family) return true;
  return false;
}

/** Variables of a dynamic array type can share their elements. Also true for an open array. */
export const isDynamicArray = ({ family, node }: Type): boolean =>
  family === 'array' && node?.kind === 'ArrayType' && !node.words.includes('[');

const NO_SUBSTITUTION: Substitution = new Map();

/** @internal */
export function isSameType(a: Type, b: Type): boolean {
  if (!a.identity || a.identity.syntax !== b.identity?.syntax || a.identity.firstToken !== b.identity.firstToken)
    return false;
  for (const [parameter, types] of a.substitution ?? NO_SUBSTITUTION) {
    if (!areSameTypes(types, b.substitution?.get(parameter) ?? [])) return false;
  }
  return true;
}

/** Whether two things surely have the same type. */
export function areSameTypes(a: Types, b: Types): boolean {
  return a.length === b.length && a.every((type, i) => isSameType(type, b[i]));
}

export function distinctTypes(types: Types): Types {
  if (types.length < 2) return types;
  let distinct = [types[0]];
  for (let i = 1; i < types.length; i++) if (!isRepeated(types[i], types, i)) distinct = appended(distinct, types[i]);
  return distinct;
}

function isRepeated(type: Type, types: Types, end: number): boolean {
  for (let i = 0; i < end; i++) {
    const earlier = types[i];
    if (earlier === type) return true;
    if (earlier.family !== type.family || earlier.node !== type.node) continue;
    if (earlier.identity ? isSameType(earlier, type) : !type.identity) return true;
  }
  return false;
}

/** Types that no other type is compatible with. */
export const isDistinct = ({ family }: Type): boolean => family === 'record' || family === 'enum';
/** A distinct type is known by its definition, which its aliases and subranges share. */
export const haveOneDefinition = (a: Type, b: Type): boolean =>
  a.family === b.family && a.node?.syntax === b.node?.syntax && a.node?.firstToken === b.node?.firstToken;
