// Reads statements and expressions into a summary. A construct not listed here is assumed to do anything.
import type { Node, NodeKind } from '../../syntax/tree/node.js';
import {
  calleeNameAround,
  callOf,
  finalNameOf,
  isAssignedTo,
  isFirstChild,
  isForIn,
  parametersOf,
  routineKeyOf,
  typeNodeOf,
} from '../../syntax/tree/shapes.js';
import { membersOf } from '../names/members.js';
import { namesIn } from '../names/mentions.js';
import { plainQuery } from '../names/search.js';
import { declarationsInTree } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import { unreadablePartsOf } from '../scopes/opaque-regions.js';
import { defaultPropertiesOf } from '../types/expression-types.js';
import { hasFamily, type Type, type Types } from '../types/type.js';
import type { Analyses } from './analyses.js';
import { Calls, isUsedAsValue } from './calls.js';
import { accessesOfRoutine, MANAGER_ROUTINES, READING_METHODS, resourceOfVariable } from './library.js';
import { isVariable, LIBRARY, OUTSIDE, type Resource, TRANSLATIONS } from './resource.js';
import { Storage, subjectOf } from './storage.js';
import type { Summary } from './summary.js';

/** The node kinds that have no effects beyond those of their children. */
const TRANSPARENT = new Set<NodeKind>([
  ...(['Initialization', 'Finalization', 'StatementList', 'Compound', 'EmptyStatement', 'CallStatement'] as const),
  ...(['CaseBranch', 'Else', 'While', 'Repeat', 'Try', 'Finally', 'Goto', 'Label'] as const),
  ...(['Labeled', 'Initializer', 'InlineConstant', 'Identifier', 'IfExpression', 'Parenthesized', 'Range'] as const),
  ...(['SetLiteral', 'Formatted', 'Unary', 'Nil'] as const),
]);
const FAILING_OPERATORS = ['/', 'div', 'mod', 'as'];
const ENUMERABLE = new Set(['array', 'string', 'set', 'enum', 'char', 'integer', 'boolean']);

const isParameterlessFunction = ({ family, node }: Type): boolean =>
  family === 'procedure' &&
  node !== undefined &&
  typeNodeOf(node) !== undefined &&
  parametersOf(node).every(({ defaultValue }) => defaultValue);

export class CodeReader {
  private readonly storage: Storage;
  private readonly calls: Calls;
  /** A worklist instead of recursion, since a sum may have ten thousand terms. */
  private pending: Node[] = [];
  /** Conditional code. It is read last, so that the summary can tell it from code that always runs. */
  private readonly branches: Node[] = [];

  constructor(
    private readonly analyses: Analyses,
    private readonly code: Node,
    private readonly summary: Summary,
  ) {
    this.storage = new Storage(analyses, code);
    this.calls = new Calls(analyses, this.storage, summary);
  }

  run(): void {
    const { code, summary } = this;
    const { missing, hasUnparsedBranch } = unreadablePartsOf(code);
    if (missing) summary.markUnknown(`includes ${missing.argument}, which is missing`);
    if (hasUnparsedBranch) summary.markUnknown('has a branch that does not parse');
    const { condition } = code;
    this.pending.push(code);
    for (const node of this.pending) {
      if (node.condition === condition) this.read(node);
      else this.branches.push(node);
    }
    summary.isConditional = true;
    this.pending = this.branches;
    for (const node of this.pending) this.read(node);
    summary.isConditional = false;
  }

  private read(node: Node): void {
    const { pending, summary, calls, storage } = this;
    const { semantics, values } = this.analyses;
    const { kind } = node;
    if (kind === 'Name' || kind === 'Member' || kind === 'Generic' || kind === 'Inherited') {
      this.readDesignator(node);
      return this.readValue(node);
    }
    const { children } = node;
    const first = children[0];
    switch (kind) {
      case 'Routine':
        return this.readRoutine(node);
      case 'Handler':
        return void pending.push(...children.slice(-1));
      case 'InlineVariable':
        for (const variable of node.childrenOf('Identifier').flatMap((each) => semantics.declarationsOf(each)))
          values.drop(semantics.types.ofDeclaration(variable), summary);
        return void pending.push(...node.childrenOf('Initializer'));
      case 'If':
      case 'Case':
        pending.push(first);
        return void this.branches.push(...children.slice(1));
      case 'Except':
        return void this.branches.push(...children);
      case 'NumberLiteral':
      case 'StringLiteral':
        return values.use(node, summary);
      case 'Assignment':
        this.readAssignment(node, first);
        break;
      case 'For':
        if (first.kind !== 'InlineVariable') calls.change(first);
        if (node.source && isForIn(node)) this.readElements(node.source, 'getenumerator', node);
        break;
      case 'With':
        for (const subject of children.slice(0, -1)) summary.accessAll(storage.behind(subject), true);
        break;
      case 'Raise':
        calls.raise();
        break;
      case 'Address':
        summary.accessAll(storage.of(first), true);
        break;
      case 'Binary':
        summary.mayFail ||= FAILING_OPERATORS.includes(node.key);
        if (node.key === 'as' && node.right) values.drop(semantics.types.of(node.right), summary);
        // Typing each link of a long chain would take quadratic time.
        if (node.parent?.kind !== 'Binary' || node.key === '/') values.use(node, summary);
        break;
      case 'Call':
        if (!semantics.namesType(first)) values.drop(semantics.types.of(node), summary);
        this.readValue(node);
        break;
      case 'Index':
        if (!this.isArrayProperty(first)) this.readElements(first, 'items', node);
        this.readValue(node);
        break;
      case 'Dereference':
        summary.accessAll(storage.of(node), false);
        this.readValue(node);
        break;
      default:
        if (!TRANSPARENT.has(node.kind))
          summary.markUnknown(node.kind === 'Asm' ? 'runs assembler' : `has code that is not followed (${node.kind})`);
        if (!TRANSPARENT.has(node.kind)) return;
    }
    for (const child of children) pending.push(child);
  }

  private readAssignment(assignment: Node, target: Node): void {
    const { summary } = this;
    const resources = this.storage.of(target);
    summary.isFirstUse = resources.length > 0 && isLazyInitialization(target);
    this.calls.change(target, resources);
    summary.isFirstUse = false;
    for (const resource of resources.length > 0 && assignment.key === ':=' && target.kind !== 'Index' ? resources : [])
      if (this.isMentionedOnce(resource)) summary.overwrite(resource);
    if (MANAGER_ROUTINES.has(target.firstWord)) summary.installsManager = target.child()?.text ?? target.text;
  }

  private readRoutine(routine: Node): void {
    const { semantics, values } = this.analyses;
    const block = routine.child('Block');
    const drop = (type: Node | undefined): void => type && values.drop(semantics.types.of(type), this.summary);
    drop(typeNodeOf(routine));
    for (const { type } of parametersOf(routine)) drop(type);
    for (const section of block?.childrenOf('VarSection') ?? [])
      for (const each of section.children) drop(typeNodeOf(each));
    // An argument may be converted on its way in.
    for (const { type } of parametersOf(routine)) if (type) values.convert(type, this.summary);
    this.pending.push(...(block?.children.slice(-1) ?? []));
  }

  /** Records implicit conversions and calls. The `A` of `A.B` or `A[I]` is not converted, nor is a target called. */
  private readValue(value: Node): void {
    const { semantics, values } = this.analyses;
    const kind = value.parent?.kind;
    const name = finalNameOf(value);
    const types = semantics.types.of(value);
    const mayBeProcedure = hasFamily(types, 'procedure') || (name && hasFamily(types, 'unknown'));
    if (mayBeProcedure && this.callsVariable(value, name, types))
      this.summary.markUnknown(name ? `calls the procedure in ${name.text}` : 'calls a procedure in a variable');
    const isStep = (kind === 'Member' || kind === 'Index') && isFirstChild(value);
    if (!isStep || hasFamily(types, 'typeParameter')) values.use(value, this.summary);
  }

  private callsVariable(value: Node, name: Node | undefined, types: Types): boolean {
    const { semantics } = this.analyses;
    const kind = value.parent?.kind;
    const declarations = name && semantics.meaningInTree(name).declarations;
    if (declarations?.length === 0 || declarations?.some((each) => each.kind === 'routine')) return false;
    if (semantics.namesType(value)) return false;
    const isHandled = isAssignedTo(value) || kind === 'Address' || calleeNameAround(value)?.key === 'assigned';
    return (
      kind === 'CallStatement' || callOf(value) !== undefined || (!isHandled && types.some(isParameterlessFunction))
    );
  }

  private readDesignator(use: Node): void {
    const { semantics } = this.analyses;
    const name = finalNameOf(use);
    const subject = subjectOf(use, semantics);
    if (subject) this.pending.push(subject);
    const method = name ? undefined : use.ancestor('Routine');
    const { declarations, unknown, suspects } = name
      ? semantics.meaningInTree(name)
      : semantics.names.inherited(plainQuery(method ? routineKeyOf(method) : '', use));
    if (unknown) this.summary.hasDoubtfulName = true;
    for (const declaration of declarations) this.readUse(declaration, use, subject);
    if (declarations.length > 0) return;
    if (suspects.some(({ candidates }) => candidates.some(({ origin }) => origin !== 'standard')))
      this.summary.markUnknown(`uses ${use.text}, but ${unknown}`);
    this.readUndeclared(name ?? use, use, subject);
  }

  /** An undeclared name is assumed to come from a library whose source is missing. */
  private readUndeclared(name: Node, use: Node, subject: Node | undefined): void {
    const { summary, calls } = this;
    const method = use.ancestor('Routine');
    const key = name.kind === 'Inherited' && method ? routineKeyOf(method) : name.key;
    const isListed = accessesOfRoutine(key) !== undefined;
    if (this.analyses.semantics.namesType(use)) return;
    if (subject || use.kind === 'Inherited' || (calls.mayBeUnseenMember(use) && (use.ancestor('With') || !isListed)))
      calls.ofLibraryMember(key, use, subject, isWritten(use) || (isCalled(use) && !READING_METHODS.has(key)));
    if (subject || use.kind === 'Inherited') return;
    if (isListed || isCalled(use)) return calls.ofLibraryRoutine(key, use);
    // A constant, a variable, or a function without parameters.
    summary.accessAll([resourceOfVariable(name.text), LIBRARY, OUTSIDE], false);
  }

  private readUse(declaration: Declaration, use: Node, subject: Node | undefined): void {
    const { summary, calls } = this;
    const { semantics, values, traits } = this.analyses;
    const { kind, nodes } = declaration;
    if (
      kind === 'type' &&
      !summary.exposesCode &&
      nodes[0].child('ClassType') &&
      !this.analyses.dispatch.isLibrary(declaration.scope)
    )
      summary.exposesCode = true;
    if (kind === 'property') return this.readProperty(declaration, use, subject, isWritten(use, declaration));
    if (kind === 'routine') {
      const isValue = isUsedAsValue(declaration, use) && !semantics.isInPrelude(declaration);
      summary.exposesCode ||= isValue;
      if (isValue) return;
      values.drop(semantics.types.ofDeclaration(declaration), summary);
      return calls.ofRoutine(declaration, use, subject);
    }
    const { isAlias, isTranslated } = traits.ofVariable(declaration);
    if (isAlias) summary.markUnknown(`uses ${declaration.name}, which is another name for some variable`);
    if (isTranslated) summary.access(TRANSLATIONS, false);
    summary.accessAll(this.storage.ofDeclared(declaration, subject), false);
  }

  private readProperty(property: Declaration, use: Node, subject: Node | undefined, isSet: boolean): void {
    const { dispatch, semantics, traits } = this.analyses;
    if (dispatch.isLibrary(property.scope) && property.scope.kind === 'type')
      return this.calls.ofLibraryMember(property.key, use, subject, isSet);
    if (dispatch.isLibrary(property.scope))
      return this.summary.accessAll(this.storage.ofDeclared(property, subject), isSet);
    const value = isSet ? (use.ancestor('Assignment')?.children.slice(1) ?? []) : [];
    for (const accessor of traits.accessorsOf(property, isSet ? 'write' : 'read')) {
      if (accessor.kind === 'routine') this.calls.ofRoutine(accessor, use, subject, value);
      else this.summary.accessAll(this.storage.ofDeclared(accessor, subject), isSet);
    }
    this.analyses.values.drop(semantics.types.ofDeclaration(property), this.summary);
  }

  /** Indexing or a for-in loop, which for an object calls the member that `key` stands for. */
  private readElements(subject: Node, key: string, use: Node): void {
    const { semantics } = this.analyses;
    const isSet = use.kind === 'Index' && isAssignedTo(use);
    this.summary.accessAll(this.storage.behind(subject), false);
    for (const type of semantics.types.of(subject)) {
      if (ENUMERABLE.has(type.family) || (type.family === 'pointer' && use.kind === 'Index')) continue;
      const properties = use.kind === 'Index' && membersOf(type) ? defaultPropertiesOf(type, semantics.types) : [];
      for (const { declaration } of properties) this.readProperty(declaration, use, subject, isSet);
      if (properties.length > 0) continue;
      if (this.analyses.ownership.isPlainContainer(subject)) this.summary.mayFail = true;
      else
        this.summary.markUnknown(`uses the ${key === 'items' ? 'items' : 'enumerator'} of ${type.name ?? 'an object'}`);
    }
  }

  private isMentionedOnce(resource: Resource): boolean {
    const { syntax, firstToken, lastToken } = this.code;
    return isVariable(resource) && namesIn(syntax, resource.key, firstToken, lastToken).length === 1;
  }

  private isArrayProperty(subject: Node): boolean {
    const declarations = declarationsInTree(subject, this.analyses.semantics);
    return declarations.some(({ kind, nodes }) => kind === 'property' && parametersOf(nodes[0]).length > 0);
  }
}

/**
 * Detects lazy initialization: `if Cache = nil then Cache := TCache.Create`, or after `if Assigned(Cache) then Exit`.
 */
function isLazyInitialization(target: Node): boolean {
  const { kind, parent, firstToken } = target;
  const routine = kind === 'Name' ? parent?.ancestor('Routine') : undefined;
  if (!routine) return false;
  const isNilCheck = (name: Node): boolean =>
    calleeNameAround(name)?.key === 'assigned' ||
    (name.parent?.kind === 'Binary' && name.parent.child('Nil') !== undefined);
  const isInEarlierTest = (name: Node): boolean => {
    const test = name.ancestor('If')?.child();
    return test !== undefined && test.contains(name) && test.lastToken < firstToken;
  };
  const earlier = namesIn(routine.syntax, target.key, routine.firstToken, firstToken - 1);
  return earlier.some((name) => isNilCheck(name) && isInEarlierTest(name));
}

const isCalled = (use: Node): boolean => callOf(use) !== undefined || use.parent?.kind === 'CallStatement';

/** For an array property, what counts is whether its element is assigned to. */
function isWritten(use: Node, property?: Declaration): boolean {
  const { parent } = use;
  const isIndexed = parent?.kind === 'Index' && isFirstChild(use);
  return isAssignedTo(isIndexed && (!property || parametersOf(property.nodes[0]).length > 0) ? parent : use);
}
