// Accessors and predicates for the parts of declarations and expressions.
import { wordNumber, wordOf } from '../lexer/words.js';
import type { Node, NodeKind } from './node.js';
import type { Parameter } from './parameter.js';
import { perNode } from './per-syntax.js';
import type { Tree } from './tree.js';

export type { Parameter };

const NONE: readonly never[] = [];

export const STRUCTURED_TYPES = ['ClassType', 'RecordType', 'ObjectType', 'InterfaceType', 'HelperType'] as const;

const structuredTypes = new Set<NodeKind>(STRUCTURED_TYPES);
export const isStructuredType = (kind: NodeKind): boolean => structuredTypes.has(kind);

const NOT_A_TYPE = new Set<NodeKind>([
  'Attribute',
  'Identifier',
  'TypeParameters',
  'Hint',
  'Initializer',
  'Absolute',
  'Placement',
]);

/** The type node of a declaration, or the value of an untyped constant. */
export function typeNodeOf(node: Node): Node | undefined {
  switch (node.kind) {
    case 'Routine':
    case 'RoutineDeclaration':
    case 'AnonymousRoutine':
    case 'ProcedureType':
    case 'Property':
      return headingOf(node).child('ResultType')?.type;
    case 'Handler':
      return node.type;
    default:
      return firstTypeIn(node);
  }
}

function firstTypeIn({ tree, id }: Node): Node | undefined {
  for (const child of tree.childIdsOf(id)) if (!NOT_A_TYPE.has(tree.kindOf(child))) return tree.node(child);
  return undefined;
}

/** The node that holds a routine's parameters and result type. */
export function headingOf(routine: Node): Node {
  return routine.child('Heading') ?? routine;
}

/** The parts of a routine's name: TList and Add for `TList<T>.Add`. */
export function namePartsOf(routine: Node): Node[] {
  return routine.tree.nodesOf(namePartIdsOf(routine.tree, routine.id));
}

/** Like `namePartsOf`, but on node numbers, to scan all routines without allocating nodes. */
export function namePartIdsOf(tree: Tree, routine: number): number[] {
  const heading = tree.childOf(routine, 'Heading');
  const name = tree.childOf(heading < 0 ? routine : heading);
  if (name < 0 || (tree.kindOf(name) !== 'RoutineName' && tree.kindOf(name) !== 'OperatorName')) return [];
  const parts = tree.childIdsOf(name);
  return tree.childOf(name, 'TypeParameters') < 0
    ? parts
    : parts.filter((part) => tree.kindOf(part) !== 'TypeParameters');
}

export const isOperator = (routine: Node): boolean => headingOf(routine).child('OperatorName') !== undefined;

/** A routine's key in its scope. An operator's key is not an identifier: "operator +", "operator implicit". */
export function routineKeyOf(routine: Node): string {
  const { tree, id } = routine;
  return wordOf(routineWordOf(tree, namePartIdsOf(tree, id).at(-1) as number));
}

/** The word number of `routineKeyOf`, given the last part of the routine's name. */
export function routineWordOf(tree: Tree, name: number): number {
  return tree.kindOf(name) === 'OperatorSymbol'
    ? wordNumber(`operator ${tree.node(name).key}`)
    : tree.firstWordOf(name);
}

/** The first word of each directive, such as virtual, overload or external. */
export const directivesOf = perNode((routine): readonly string[] => {
  const { tree } = routine;
  const directives = headingOf(routine).childrenOf('Directive');
  const own =
    routine.kind === 'RoutineDeclaration' ? [...routine.childrenOf('Linkage'), ...routine.childrenOf('Directive')] : [];
  if (directives.length + own.length === 0) return NONE;
  return [...directives, ...own].flatMap((directive) => {
    const isPlainWord = directive.firstToken === directive.lastToken && tree.childOf(directive.id) < 0;
    return isPlainWord
      ? directive.key
      : (directive.words.find((word) => word !== '[') ?? directive.child()?.words[0] ?? []);
  });
});

/** The library that a Linkage or Placement names, as in `external 'c'`. */
export function libraryOf({ tree, id }: Node): Node | undefined {
  return namesLibrary(tree, id) ? tree.node(tree.childOf(id)) : undefined;
}

/** Like `libraryOf`, on node numbers. */
export function namesLibrary(tree: Tree, external: number): boolean {
  const first = tree.childOf(external);
  return first >= 0 && tree.syntax.tokens.wordAt(tree.firstTokenOf(first) - 1).endsWith('external');
}

const PASSINGS = ['const', 'constref', 'var', 'out'] as const;

/** How the parameters of a Parameter node are passed. */
export function passingOf(group: Node): Parameter['passing'] {
  const { tree, id, firstToken } = group;
  const first = tree.childOf(id);
  // An attribute may come before the word.
  const startsWithChild = first >= 0 && tree.firstTokenOf(first) === firstToken;
  if (startsWithChild && tree.kindOf(first) === 'Identifier') return 'value';
  const word = startsWithChild ? group.words[0] : group.firstWord;
  return PASSINGS.find((each) => each === word) ?? 'value';
}

/** The parameters of a routine, a procedure type or an array property, one for each name. */
export const parametersOf = perNode((routine): readonly Parameter[] => {
  const heading = headingOf(routine);
  const list = heading.child('Parameters') ?? heading.child('PropertyParameters');
  if (!list) return NONE;
  const parameters: Parameter[] = [];
  for (const group of list.children) {
    const passing = passingOf(group);
    const [type, defaultValue] = [typeNodeOf(group), group.child('Initializer')?.value];
    for (const identifier of group.childrenOf('Identifier'))
      parameters.push({ identifier, passing, type, defaultValue });
  }
  // A copy has no spare room.
  return parameters.slice();
});

/** Whether a routine's parameters and result are the same text in every build. */
export function hasOneSignature(nodes: readonly Node[]): boolean {
  const signatures = nodes.map((node) =>
    headingOf(node).children.filter(({ kind }) => kind === 'Parameters' || kind === 'ResultType'),
  );
  const tokenRangesOf = (parts: readonly Node[]): string =>
    parts.map((part) => [part.firstToken, part.lastToken]).join();
  return signatures.every(
    (parts) => parts.every(({ isPlain }) => isPlain) && tokenRangesOf(parts) === tokenRangesOf(signatures[0]),
  );
}

/** The names that a TypeParameters node declares. */
export function typeParametersIn(list: Node | undefined): Node<'Identifier'>[] {
  return list?.children.flatMap((group) => group.childrenOf('Identifier')) ?? [];
}

/** The TypeParameters of a generic type or routine. Those of a method's class do not count. */
export function ownTypeParametersOf(declaration: Node): Node | undefined {
  const last = headingOf(declaration).child('RoutineName')?.children.at(-1);
  return last?.kind === 'TypeParameters' ? last : declaration.child('TypeParameters');
}

/** The Name that an expression such as `A.B<T>` ends in. */
export function finalNameOf(expression: Node): Node<'Name'> | undefined {
  if (expression.is('Name')) return expression;
  return expression.is('Generic') ? finalNameOf(expression.subject) : expression.member;
}

export const withoutTypeArguments = (designator: Node): Node =>
  designator.is('Generic') ? designator.subject : designator;

export const isForIn = (loop: Node): boolean => loop.words.includes('in');

/** Whether the name follows a dot, so that the order of used units does not affect how it resolves. */
export function isQualified({ tree, id }: Node): boolean {
  const parent = tree.parentOf(id);
  return parent >= 0 && tree.kindOf(parent) === 'Member' && tree.childOf(parent) !== id;
}

/** The whole of `A.B<T>`, given its final Name. */
export function designatorOf(name: Node): Node {
  const { parent } = name;
  if (!parent) return name;
  const node = parent.kind === 'Inherited' || (parent.kind === 'Member' && !isFirstChild(name)) ? parent : name;
  const around = node === name ? parent : parent.parent;
  return around?.kind === 'Generic' && isFirstChild(node) ? around : node;
}

/** The call whose callee is this designator. */
export function callOf(designator: Node): Node<'Call'> | undefined {
  const { parent } = designator;
  return parent?.is('Call') && isFirstChild(designator) ? parent : undefined;
}

const POINTER_ROUTINES = ['new', 'dispose'].map(wordNumber);

/** For the Init of `New(P, Init(1))` or the Done of `Dispose(P, Done)`, the pointer whose object it is a method of. */
export function pointerBefore(name: Node): Node | undefined {
  const argument = callOf(name) ?? name;
  const { tree, parent } = argument;
  if (parent?.kind !== 'Call' || !POINTER_ROUTINES.includes(tree.firstWordOf(parent.id))) return undefined;
  const [callee, pointer, second] = tree.childIdsOf(parent.id);
  return second === argument.id && tree.kindOf(callee) === 'Name' ? tree.node(pointer) : undefined;
}

/** The nodes whose Name children are always types. */
const TYPE_POSITIONS = new Set<NodeKind>([
  'Ancestors',
  'ArrayType',
  'ClassReference',
  'Field',
  'FileType',
  'Handler',
  'HelperType',
  'InlineVariable',
  'Parameter',
  'PointerType',
  'ResultType',
  'SetType',
  'TypeDeclaration',
  'TypeParameter',
  'Variable',
  'VariantPart',
]);

export const isInTypePosition = (designator: Node): boolean => TYPE_POSITIONS.has(designator.parentOrThrow.kind);

/** Guesses from the usual naming convention (TList, EAbort). Use only for names with no known declaration. */
export const looksLikeType = (name: Node): boolean => /^[TE][A-Z][a-z]/.test(name.text);

/** Comparing first tokens would not do, since a parent may start with `specialize`. */
export function isFirstChild({ tree, id }: Node): boolean {
  const parent = tree.parentOf(id);
  return parent >= 0 && tree.childOf(parent) === id;
}

export const isAssignedTo = (node: Node): boolean =>
  (node.parent?.kind === 'Assignment' || node.parent?.kind === 'For') && isFirstChild(node);

/** The name of the routine that the node is an argument of. */
export function calleeNameAround(argument: Node): Node<'Name'> | undefined {
  const { parent } = argument;
  return parent?.is('Call') && parent.callee !== argument ? finalNameOf(parent.callee) : undefined;
}

/** Whether the routine declares or implements a class constructor or a class destructor. */
export const isClassRoutine = (routine: Node): boolean =>
  routine.firstWord === 'class' &&
  ['constructor', 'destructor'].includes(routine.syntax.tokens.wordAt(routine.firstToken + 1));

export function withoutParentheses(expression: Node): Node {
  let inner = expression;
  while (inner.is('Parenthesized')) inner = inner.expression;
  return inner;
}
