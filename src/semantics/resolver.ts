// Interfaces that break the cycle of names and types: `A.B` needs the type of A, which needs the meaning of A.
import type { Node } from '../syntax/tree/node.js';
import { finalNameOf } from '../syntax/tree/shapes.js';
import type { Imports } from './names/imports.js';
import type { Meaning } from './names/meaning.js';
import type { Declaration } from './scopes/declaration.js';
import type { Scope } from './scopes/scope.js';
import type { Sources } from './sources.js';
import type { Substitution, Type, Types } from './types/type.js';

/** Implemented, and described, by `Semantics`. */
export interface Resolver extends Sources {
  readonly types: TypeQueries;
  meaningOf(name: Node<'Name'>): Meaning;
  meaningInTree(name: Node): Meaning;
  lookUpMember(subject: Types, key: string, at: Node): Meaning;
  importsAt(node: Node): Imports;
}

/** Implemented, and described, by `TypeResolver`. */
export interface TypeQueries {
  readonly semantics: Resolver;
  of(node: Node, substitution?: Substitution): Types;
  ofDesignator(node: Node): Types;
  ofDeclaration(declaration: Declaration, substitution?: Substitution): Types;
  typeOfMembers(members: Scope): Type;
  system(key: string, at: Node): Types;
  parentsOf(type: Type): Types;
  ancestryOf(type: Type): Types;
  extendedBy(helper: Type): Types;
  targetOf(type: Type): Types;
  constraintsOf(type: Type): Types;
}

/** What the name that an expression ends in may mean, in the one tree that it is in. */
export function declarationsInTree(expression: Node, semantics: Resolver): readonly Declaration[] {
  const name = finalNameOf(expression);
  return name ? semantics.meaningInTree(name).declarations : [];
}
