// Managed types: those whose variables run code when they are created, copied or dropped.
import { ALWAYS } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { flatMap } from '../../util/collections.js';
import { membersOf } from '../names/members.js';
import type { TypeQueries } from '../resolver.js';
import type { Type, Types } from './type.js';

const MANAGEMENT_OPERATORS = ['initialize', 'finalize', 'assign', 'copy', 'addref'].map((name) => `operator ${name}`);

/** Drops the unknown alternatives if any type was found, even though missing source could redeclare the name. */
function preferKnown(types: Types): Types {
  if (types.length === 1) return types;
  const found = types.filter(({ family }) => family !== 'unknown');
  return found.length > 0 ? found : types;
}

/** The types, with those of their elements and fields. */
export function componentTypesOf(types: Types, resolver: TypeQueries): Type[] {
  const parts = [...preferKnown(types)];
  for (const type of parts) {
    if (type.family !== 'array' && type.family !== 'record' && type.family !== 'object') continue;
    const inner = type.family === 'array' ? preferKnown(resolver.targetOf(type)) : fieldTypesOf(type, resolver);
    parts.push(...inner.filter((each) => !parts.some((known) => known.node === each.node && known.name === each.name)));
  }
  return parts;
}

function fieldTypesOf(record: Type, resolver: TypeQueries): Types {
  return flatMap(resolver.ancestryOf(record), (each) =>
    flatMap(membersOf(each)?.all() ?? [], (member) =>
      member.kind === 'field' ? preferKnown(resolver.ofDeclaration(member, each.substitution)) : [],
    ),
  );
}

/** True for interfaces and anonymous methods. A type without source is judged by its name. */
export function countsReferences({ family, node, name }: Type): boolean {
  if (family === 'procedure') return node?.firstWord === 'reference';
  if (family === 'interface') return !node || !isCorba(node);
  return (
    family === 'unknown' && /^I[A-Z].*[a-z]|^T(Proc|Func|Predicate|Comparison|ThreadProcedure|Value)$/.test(name ?? '')
  );
}

function isCorba({ syntax, firstToken }: Node): boolean {
  const setting = syntax.tokens.directives.findLast(({ name, token }) => name === 'INTERFACES' && token <= firstToken);
  return setting?.condition === ALWAYS && setting.argument.toUpperCase() === 'CORBA';
}

/** Whether dropping a value of the type may free an object. */
export const mayHoldObject = (type: Type): boolean => type.family === 'variant' || countsReferences(type);

export const hasManagementOperator = (type: Type): boolean =>
  MANAGEMENT_OPERATORS.some((operator) => membersOf(type)?.has(operator));

/** A part of the types that runs code of its own when it is made, copied or dropped, or that may do so. */
export function selfManagingPartOf(types: Types, resolver: TypeQueries): Type | undefined {
  return componentTypesOf(types, resolver).find(
    (part) => part.family === 'unknown' || part.family === 'typeParameter' || hasManagementOperator(part),
  );
}
