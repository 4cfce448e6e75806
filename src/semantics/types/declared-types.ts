// The type that a declaration gives its name, written or inferred.
import type { Node } from '../../syntax/tree/node.js';
import { isForIn, typeNodeOf } from '../../syntax/tree/shapes.js';
import { flatMap } from '../../util/collections.js';
import { membersOf } from '../names/members.js';
import type { TypeQueries } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import { scopesOf } from '../scopes/file-scopes.js';
import { bareType, distinctTypes, newType, type Substitution, type Type, type Types, unknownType } from './type.js';

export function typeOfDeclared(declaration: Declaration, types: TypeQueries, substitution?: Substitution): Types {
  const { kind, nodes, identifier } = declaration;
  if (kind === 'typeParameter') {
    return (
      substitution?.get(declaration) ?? [
        newType({ family: 'typeParameter', name: declaration.name, node: nodes[0], identity: identifier }),
      ]
    );
  }
  if (kind === 'unit') return unknownType(`${declaration.name} is a unit`);
  if (kind === 'enumValue') return types.of(nodes[0].parentOrThrow);
  if (kind === 'self') {
    const owners = scopesOf(identifier.syntax)
      .ownersOf(nodes[0])
      .map((scope) => types.typeOfMembers(scope));
    return owners.length > 0 ? owners : unknownType('the type of the method was not found');
  }
  const found = flatMap(nodes, (node) => {
    const definition = typeNodeOf(node);
    if (definition) return types.of(definition, substitution);
    if (node.kind === 'InlineVariable') return inferredFor(node, types);
    return declaration.hidesNothing && kind === 'property' ? [] : unknownType(`${declaration.name} has no type`);
  });
  return found.length > 1 ? distinctTypes(found) : found;
}

function inferredFor(variable: Node, types: TypeQueries): Types {
  const value = variable.child('Initializer')?.value;
  if (value) return types.of(value);
  const loop = variable.parentOrThrow;
  if (!loop.is('For')) return unknownType('it has no type');
  const source = types.of(loop.source);
  return isForIn(loop) ? source.flatMap((type) => elementsOf(type, loop, types)) : source;
}

/** What a for-in loop over the collection yields. */
export function elementsOf(collection: Type, at: Node, types: TypeQueries): Types {
  if (collection.family === 'string') return bareType('char');
  if (!membersOf(collection)) return types.targetOf(collection);
  return ofMember(ofMember([collection], 'getenumerator', at, types), 'current', at, types);
}

function ofMember(subject: Types, key: string, at: Node, types: TypeQueries): Types {
  const { bindings, unknown } = types.semantics.lookUpMember(subject, key, at);
  const found = bindings.flatMap(({ declaration, substitution }) => types.ofDeclaration(declaration, substitution));
  return found.length > 0 && !unknown ? found : [...found, ...unknownType(unknown ?? `it has no ${key}`)];
}
