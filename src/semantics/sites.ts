// Finds the places where a construct declares names, and adds them to its scope.
import { ALWAYS } from '../syntax/condition.js';
import type { Node, NodeKind } from '../syntax/node.js';
import type { DeclarationKind, Visibility } from './declaration.js';
import type { Scope, Site } from './scope.js';
import { headingOf, isOperator, namePartsOf, routineKeyOf, typeNodeOf, typeParametersIn } from './shapes.js';

const DECLARES: Partial<Record<NodeKind, DeclarationKind>> = {
  Constant: 'constant',
  InlineConstant: 'constant',
  Variable: 'variable',
  InlineVariable: 'variable',
  Handler: 'variable',
  TypeDeclaration: 'type',
  Parameter: 'parameter',
  Field: 'field',
  VariantPart: 'field',
  Property: 'property',
};

/** The nodes whose declarations belong to the scope around them. */
const GROUPS = new Set<NodeKind>([
  'Interface',
  'Implementation',
  'ConstSection',
  'VarSection',
  'TypeSection',
  'FieldSection',
  'VariantPart',
  'Variant',
  'Parameters',
  'Block',
]);

export function addChildren(scope: Scope, parent: Node, inherited: Partial<Site> = {}): void {
  let traits = inherited;
  if (parent.kind === 'ClassType') traits = { visibility: defaultVisibility(parent) };
  if (parent.kind === 'FieldSection' && parent.words[0] === 'class') traits = { ...traits, isClassVariable: true };
  for (const child of parent.children) {
    const { kind } = child;
    if (kind === 'Visibility') traits = { visibility: visibilityOf(child) };
    else if (kind === 'Routine' || kind === 'RoutineDeclaration') addRoutine(scope, child, traits);
    else addNames(scope, child, traits);
    if (GROUPS.has(kind)) addChildren(scope, child, traits);
  }
}

/** Under {$M+}, or below a class that was declared so, members start out published. Only the former shows here. */
function defaultVisibility(type: Node): Visibility {
  return type.syntax.tokens.switches.at('M', type.firstToken) === ALWAYS ? 'published' : 'public';
}

export function addNames(scope: Scope, node: Node, traits: Partial<Site>): void {
  const kind = DECLARES[node.kind];
  if (!kind) return;
  const isClassVariable = traits.isClassVariable || (kind === 'field' && isStaticField(node));
  for (const identifier of node.childrenOf('Identifier')) {
    scope.add(identifier.key, { kind, identifier, node, visibility: traits.visibility, isClassVariable });
  }
}

function addRoutine(scope: Scope, node: Node, { visibility }: Partial<Site>): void {
  const parts = namePartsOf(node);
  if (parts.length === 1) scope.add(routineKeyOf(node), { kind: 'routine', identifier: parts[0], node, visibility });
}

/** @param signature The routine itself, or the declaration whose parameters and result type it leaves out. */
export function addSignature(scope: Scope, routine: Node, signature: Node): void {
  const heading = headingOf(routine);
  const parts = namePartsOf(routine);
  const identifier = parts.at(-1) ?? routine;
  const parameters =
    heading === routine ? undefined : (heading.child('Parameters') ?? headingOf(signature).child('Parameters'));
  if (parameters) addChildren(scope, parameters);
  const ownTypeParameters = heading.child('RoutineName')?.children.at(-1);
  if (ownTypeParameters?.kind === 'TypeParameters') addTypeParameters(scope, ownTypeParameters);
  if (parts.length > 1) scope.add('self', { kind: 'self', identifier, node: routine });
  if (!typeNodeOf(signature)) return;
  const ownName = isOperator(routine) ? heading.child('Identifier') : parts.at(-1);
  scope.add('result', { kind: 'result', identifier, node: signature });
  if (ownName) scope.add(ownName.key, { kind: 'result', identifier: ownName, node: signature });
}

export function addTypeParameters(scope: Scope, list: Node): void {
  for (const identifier of typeParametersIn(list)) {
    scope.add(identifier.key, { kind: 'typeParameter', identifier, node: identifier.parent as Node });
  }
}

/** The values of an enumeration belong to the routine or unit around it, unless {$SCOPEDENUMS} is on. */
export function addEnumValues(scope: Scope, types: readonly Node[]): void {
  for (const type of types) {
    if (type.syntax.tokens.switches.at('SCOPEDENUMS', type.firstToken) === ALWAYS) continue;
    const routine = type.ancestor('Routine', 'AnonymousRoutine');
    if (
      scope.kind !== 'type' &&
      routine?.lastToken !== (scope.kind === 'routine' ? scope.nodes[0].lastToken : undefined)
    )
      continue;
    for (const value of type.find('EnumValue')) addEnumValue(scope, value);
  }
}

export function addEnumValue(scope: Scope, node: Node): void {
  const identifier = node.child() as Node;
  scope.add(identifier.key, { kind: 'enumValue', identifier, node });
}

function visibilityOf(node: Node): Visibility {
  const text = node.words.join(' ');
  return /private|protected|published/.test(text) ? (text as Visibility) : 'public';
}

const isStaticField = (field: Node): boolean =>
  field.syntax.tokens.wordAt(field.lastToken - 1) === 'static' && field.words.includes('static');
