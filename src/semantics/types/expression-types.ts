// The types of literals, operators, calls and indexing.
import type { Node } from '../../syntax/tree/node.js';
import { parametersOf, typeNodeOf } from '../../syntax/tree/shapes.js';
import { flatMap, pairsOf, remember, unique } from '../../util/collections.js';
import { membersOf } from '../names/members.js';
import { declarationsInTree, type TypeQueries } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Scope } from '../scopes/scope.js';
import { bareType, hasFamily, newType, type Type, type TypeFamily, type Types, unknownType } from './type.js';

const COMPARISONS = new Set(['=', '<>', '<', '>', '<=', '>=', 'in', 'notin']);
/** The families that may have user-defined operators, with any result type. */
const OVERLOADABLE = new Set<TypeFamily>(['record', 'object', 'typeParameter']);

const REAL = /^&*\d.*[.e]/i;
const CHARACTER = /^('([^']|'')'|#\$?\w+|\^.)$/;

export function typeOfExpression(node: Node, types: TypeQueries): Types {
  if (node.is('Call')) return typeOfCall(node, types);
  if (node.is('Binary')) return typeOfChain(node, types);
  if (node.is('Index')) return typeOfIndex(node, types);
  if (node.is('Parenthesized') || node.is('Formatted')) return types.of(node.expression);
  if (node.is('Dereference')) return flatMap(valuesOf(types.of(node.operand), types), (type) => types.targetOf(type));
  if (node.is('Unary')) {
    return flatMap(valuesOf(types.of(node.operand), types), (type) =>
      OVERLOADABLE.has(type.family) ? OVERLOADED : type.family === 'integer' ? bareType('integer') : [type],
    );
  }
  switch (node.kind) {
    case 'NumberLiteral':
      return bareType(REAL.test(node.text) ? 'real' : 'integer');
    case 'StringLiteral':
      return bareType(CHARACTER.test(node.text) ? 'char' : 'string');
    case 'Nil':
    case 'Address':
      return bareType('pointer');
    case 'SetLiteral':
      // `[...]` is an open array as often as a set.
      return bareType('array');
    case 'AnonymousRoutine':
      return [newType({ family: 'procedure', node })];
    case 'IfExpression':
      return node.children.slice(1).flatMap((branch) => types.of(branch));
    case 'Inherited':
      return node.member ? types.ofDesignator(node) : unknownType('inherited has no name here');
    default:
      return unknownType('it is not an expression');
  }
}

const OVERLOADED = unknownType('the operator is overloaded');

/** Naming a variable that holds a function calls it. */
const valuesOf = (subject: Types, types: TypeQueries): Types =>
  flatMap(subject, (type) => (type.family === 'procedure' ? types.targetOf(type) : [type]));

/** Works from the left end up, so that a chain of ten thousand operators needs no deep stack. */
function typeOfChain(node: Node, types: TypeQueries): Types {
  const chain: Node<'Binary'>[] = [];
  let left = node;
  for (; left.is('Binary'); left = left.left) chain.push(left);
  let result = types.of(left);
  for (const binary of chain.reverse()) {
    const operator = binary.key;
    const right = types.of(binary.right);
    if (operator === 'as') result = right;
    else if (operator === 'is' || operator === 'isnot') result = types.system('boolean', node);
    else if (result.length === 1 && right.length === 1) result = combine(result[0], operator, right[0], binary, types);
    else result = unique(flatMap(pairsOf(result, right), ([a, b]) => combine(a, operator, b, binary, types)));
    if (result.length > MAX_ALTERNATIVES) result = unknownType('the operands have too many types');
  }
  return result;
}

const MAX_ALTERNATIVES = 16;

function combine(a: Type, operator: string, b: Type, at: Node, types: TypeQueries): Types {
  if (a.family === 'unknown' || b.family === 'unknown') return [a.family === 'unknown' ? a : b];
  if (OVERLOADABLE.has(a.family) || OVERLOADABLE.has(b.family)) return OVERLOADED;
  if (COMPARISONS.has(operator)) return types.system('boolean', at);
  const either = (family: TypeFamily): Type | undefined => [a, b].find((type) => type.family === family);

  const dominant = either('variant') ?? either('wideBoolean') ?? either('set');
  if (dominant) return [dominant];
  if (either('procedure') || either('class') || either('interface')) return OVERLOADED;
  if (a.family === 'boolean' && b.family === 'boolean') return types.system('boolean', at);
  if (either('string') || either('char')) return bareType('string');
  const pointer = either('pointer');
  if (pointer) return a.family === b.family ? bareType('integer') : [pointer];
  if (either('real') || operator === '/') return bareType('real');
  if (a.family === 'integer' && b.family === 'integer') return bareType('integer');
  return a.family === 'array' && b.family === 'array' ? [a] : OVERLOADED;
}

function typeOfCall(call: Node<'Call'>, types: TypeQueries): Types {
  const { callee } = call;
  const declarations = declarationsInTree(callee, types.semantics);
  const given = types.of(callee);
  const returns = (key: string): boolean =>
    declarations.some((each) => types.semantics.isInPrelude(each) && typeNodeOf(each.nodes[0])?.key === key);
  const argument = declarations.some((each) => types.semantics.isInPrelude(each)) && call.arguments.at(0);
  if (argument && returns('__argument')) return types.of(argument);
  if (argument && returns('__bound')) return flatMap(types.of(argument), (type) => boundOf(type, types));
  // The type of a routine is already its result, and that of a cast its target.
  const isDirect = declarations.some(({ kind }) => kind === 'routine' || kind === 'type' || kind === 'typeParameter');
  // So is that of a `Create` that the class inherits from one without source.
  const isUnseenConstructor = declarations.length === 0 && hasFamily(given, 'class');
  return isDirect || isUnseenConstructor
    ? given
    : flatMap(given, (type) => (type.family === 'variant' ? [type] : types.targetOf(type)));
}

function boundOf(type: Type, types: TypeQueries): Types {
  if (type.family === 'string') return bareType('integer');
  if (type.family !== 'array') return [type];
  const [index, element] = type.node?.children ?? [];
  return element ? types.of(index) : bareType('integer');
}

const ROW = unknownType('it is a row of an array');

/** Reads `Grid[X][Y]` as `Grid[X, Y]`, where one array has both dimensions. */
export function elementOf(node: Node<'Index'>, types: TypeQueries): { subject: Node; indexes: readonly Node[] } {
  let subject: Node = node.subject;
  const indexes = [...node.indexes];
  for (; subject.is('Index') && types.of(subject).includes(ROW[0]); subject = subject.subject)
    indexes.unshift(...subject.indexes);
  return { subject, indexes };
}

function typeOfIndex(node: Node<'Index'>, types: TypeQueries): Types {
  const { subject, indexes } = elementOf(node, types);
  const isArrayProperty = declarationsInTree(subject, types.semantics).some(
    ({ kind, nodes }) => kind === 'property' && parametersOf(nodes[0]).length > 0,
  );
  return isArrayProperty ? types.of(subject) : indexed(types.of(subject), indexes.length, types);
}

function indexed(subject: Types, count: number, types: TypeQueries): Types {
  if (count <= 0) return subject;
  return flatMap(valuesOf(subject, types), (type): Types => {
    switch (type.family) {
      case 'string':
        return bareType('char');
      case 'variant':
      case 'unknown':
        return [type];
      case 'array': {
        const dimensions = Math.max(1, (type.node?.children.length ?? 0) - 1);
        if (count < dimensions) return ROW;
        return indexed(types.targetOf(type), count - dimensions, types);
      }
      case 'pointer':
        // P[I] is the element of an array that P points to in Delphi, and the I-th such array in Free Pascal.
        return types
          .targetOf(type)
          .flatMap((target) => [
            ...indexed([target], count - 1, types),
            ...(target.family === 'array' ? indexed([target], count, types) : []),
          ]);
      default: {
        const found = defaultPropertiesOf(type, types).flatMap(({ declaration, owner }) =>
          types.ofDeclaration(declaration, owner.substitution),
        );
        return found.length > 0
          ? found
          : unknownType(`the default property of ${type.name ?? 'the type'} was not found`);
      }
    }
  });
}

const defaultKeys = new WeakMap<Scope, string | undefined>();

function defaultKeyIn(members: Scope): string | undefined {
  const isDefault = (property: Node): boolean =>
    property.childrenOf('Specifier').some(({ words }) => words.join('') === 'default;');
  return remember(
    defaultKeys,
    members,
    () => flatMap(members.nodes, (node) => node.childrenOf('Property')).find(isDefault)?.identifier.key,
  );
}

/** The properties that `X[I]` stands for. */
export function defaultPropertiesOf(type: Type, types: TypeQueries): { declaration: Declaration; owner: Type }[] {
  const line = types.ancestryOf(type.family === 'classReference' ? types.targetOf(type)[0] : type);
  let key: string | undefined;
  for (const owner of line) {
    const members = membersOf(owner);
    key ??= members && defaultKeyIn(members);
    const found = key === undefined ? [] : (members?.get(key) ?? []);
    // A redeclaration takes its type from further up.
    if (found.some(({ hidesNothing }) => !hidesNothing)) return found.map((declaration) => ({ declaration, owner }));
  }
  return [];
}
