// The members that code calls without naming them: default properties, enumerators, operators and bare `inherited`.
import type { Node, NodeKind } from '../../syntax/tree/node.js';
import { isForIn, routineKeyOf } from '../../syntax/tree/shapes.js';
import { flatMap, listOf } from '../../util/collections.js';
import { membersOf } from '../names/members.js';
import { parameterTypesOf } from '../names/overloads.js';
import { plainQuery } from '../names/search.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Semantics } from '../semantics.js';
import { defaultPropertiesOf } from '../types/expression-types.js';
import type { Types } from '../types/type.js';

/** Finds the nodes of a kind in some piece of code. */
export type NodeFinder = <Kind extends NodeKind>(kind: Kind) => Node<Kind>[];

/** The operators that run wherever a value of their type is declared or passed on. */
const UNWRITTEN = [':=', 'implicit', 'explicit', 'initialize', 'finalize', 'assign'].map((each) => `operator ${each}`);
const CALLING_OPERATORS = ['inc', 'dec', 'round', 'trunc'];

/** Errs towards too many: an operand counts for all the operators of its type. */
export function calledWithoutName(find: NodeFinder, semantics: Semantics): Declaration[] {
  const { types } = semantics;
  const defaults = find('Index')
    .flatMap(({ subject }) => types.of(subject))
    .flatMap((type) => defaultPropertiesOf(type, types).map(({ declaration }) => declaration));
  const enumerators = find('For').flatMap((loop) => (isForIn(loop) ? enumeratorOf(loop, semantics) : []));
  const inherited = find('Inherited').flatMap((call) =>
    listOf(call.member ? undefined : call.ancestor('Routine')).flatMap(
      (method) => semantics.names.inherited(plainQuery(routineKeyOf(method), call)).declarations,
    ),
  );
  return [...defaults, ...enumerators, ...inherited, ...operatorsIn(find, semantics)];
}

function enumeratorOf(loop: Node<'For'>, semantics: Semantics): Declaration[] {
  const factory = semantics.lookUpMember(semantics.types.of(loop.source), 'getenumerator', loop).bindings;
  const enumerator = factory.flatMap((each) => semantics.types.ofDeclaration(each.declaration, each.substitution));
  return [
    ...factory.map(({ declaration }) => declaration),
    ...['movenext', 'current'].flatMap((key) => semantics.lookUpMember(enumerator, key, loop).declarations),
  ];
}

function operatorsIn(find: NodeFinder, semantics: Semantics): Declaration[] {
  const operatorsOf = (types: Types): Declaration[] =>
    [...new Set(types)].flatMap((type) => (type.family === 'record' ? (membersOf(type)?.operators() ?? []) : []));
  const typeOf = (node: Node): Types => semantics.types.of(node);
  const operands = [
    ...flatMap([...find('Binary'), ...find('Unary')], ({ children }) => children),
    ...flatMap(find('Call'), (call) =>
      call.callee.is('Name') && CALLING_OPERATORS.includes(call.callee.key) ? call.arguments : [],
    ),
  ];
  const names = find('Name');
  const parameters = [...new Set(flatMap(names, (name) => semantics.meaningInTree(name).declarations))]
    .filter(({ kind }) => kind === 'routine')
    .flatMap(({ nodes }) => parameterTypesOf(nodes[0], semantics).flat());
  const values = [...flatMap([...names, ...find('Index')], typeOf), ...parameters];
  return [
    ...operatorsOf(flatMap(operands, typeOf)),
    ...operatorsOf(values).filter(({ key }) => UNWRITTEN.includes(key)),
  ];
}
