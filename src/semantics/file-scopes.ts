// The scopes of one file. They depend on nothing else, so they outlive edits to other files.
import { indexBy, lazy, listOf, remember } from '../project/collections.js';
import { ALWAYS } from '../syntax/condition.js';
import type { Node, NodeKind } from '../syntax/node.js';
import type { Syntax } from '../syntax/syntax.js';
import { Declaration, type DeclarationKind, type Visibility } from './declaration.js';
import { Scope, type ScopeKind, type Site } from './scope.js';
import {
  headingOf,
  isOperator,
  namePartsOf,
  routineKeyOf,
  STRUCTURED_TYPES,
  typeNodeOf,
  typeParametersIn,
} from './shapes.js';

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

const cache = new WeakMap<Syntax, FileScopes>();
export const scopesOf = (syntax: Syntax): FileScopes => remember(cache, syntax, () => new FileScopes(syntax));

export class FileScopes {
  private readonly scopes = new Map<number, Scope>();
  private readonly byLastToken = new Map<NodeKind, Map<number, Node[]>>();
  private readonly ownerScopes = new Map<Node, Scope[]>();

  constructor(private readonly syntax: Syntax) {}

  /** The declarations at the top of the file. Those before `interfaceEnd` are exported. */
  readonly unit = lazy((): Scope => {
    const scope = new Scope('unit', this.syntax, this.syntax.roots);
    for (const root of this.syntax.roots) this.addChildren(scope, root);
    this.addEnumValues(scope, this.syntax.find('EnumType'));
    return scope;
  });

  /** The first token that is not in the interface in any build. */
  readonly interfaceEnd = lazy((): number =>
    Math.max(
      0,
      ...this.syntax.roots.map(
        (root) => root.child('Implementation')?.firstToken ?? (root.child('Interface') ? root.lastToken : 0),
      ),
    ),
  );

  private readonly firstImplementation = lazy((): number =>
    Math.min(this.interfaceEnd(), ...this.syntax.find('Implementation').map(({ firstToken }) => firstToken)),
  );

  /** Builds may each have an implementation section of their own, and only the tree tells what lies between those. */
  isInInterface(node: Node): boolean {
    if (node.firstToken < this.firstImplementation()) return true;
    return node.firstToken < this.interfaceEnd() && node.ancestor('Interface') !== undefined;
  }

  /** The file itself, as what the first name in `SysUtils.Now` means. */
  readonly unitName = lazy((): Declaration | undefined => {
    const name = this.syntax.roots[0]?.child('UnitName');
    if (!name) return undefined;
    const declaration = new Declaration('unit', name.key, name, this.unit(), 0);
    declaration.nodes.push(...this.syntax.roots);
    return declaration;
  });

  private readonly methodBodies = lazy(() =>
    indexBy(this.syntax.findInEveryTree('Routine'), (routine) => {
      const qualifiers = namePartsOf(routine).slice(0, -1);
      return qualifiers.length > 0 ? [[...qualifiers.map(({ key }) => key), routineKeyOf(routine)].join('.')] : [];
    }),
  );

  /** The members of a class, record, object, interface or helper. */
  members(type: Node): Scope {
    return this.scopeOf(type, 'type', (scope) => {
      for (const twin of scope.nodes) this.addChildren(scope, twin);
      const enums = type
        .find('EnumType')
        .filter((each) => each.ancestor(...STRUCTURED_TYPES)?.lastToken === type.lastToken);
      this.addEnumValues(scope, enums);
    });
  }

  /** The parameters and locals of a routine, with Result and Self. */
  locals(routine: Node): Scope {
    return this.scopeOf(routine, 'routine', (scope) => {
      for (const twin of scope.nodes) this.addSignature(scope, twin);
      for (const twin of scope.nodes) this.addChildren(scope, twin);
      this.addEnumValues(scope, routine.find('EnumType'));
    });
  }

  /** What a StatementList, For or Handler declares inline. */
  inline(statement: Node): Scope {
    return this.scopeOf(statement, 'statement', (scope) => {
      for (const twin of scope.nodes) {
        if (twin.kind === 'Handler') this.addNames(scope, twin, {});
        else for (const child of twin.children) this.addNames(scope, child, {});
      }
    });
  }

  /** The values of an enumeration. */
  values(type: Node): Scope {
    return this.scopeOf(type, 'type', (scope) => {
      for (const value of type.find('EnumValue')) this.addEnumValue(scope, value);
    });
  }

  typeParameters(list: Node): Scope {
    return this.scopeOf(list, 'statement', (scope) => this.addTypeParameters(scope, list));
  }

  /** The members of the type that a method's body belongs to: several where builds declare it differently. */
  ownersOf(routine: Node): Scope[] {
    return remember(this.ownerScopes, routine, () => {
      const qualifiers = namePartsOf(routine).slice(0, -1);
      let scopes = qualifiers.length > 0 ? [this.unit()] : [];
      for (const qualifier of qualifiers) {
        const siblings = (qualifier.parent as Node).children;
        const following = siblings[siblings.indexOf(qualifier) + 1];
        const arity = following.kind === 'TypeParameters' ? typeParametersIn(following).length : 0;
        const types = scopes.flatMap((scope) => scope.get(qualifier.key)).filter(({ kind }) => kind === 'type');
        const fitting = types.some((type) => type.arity === arity)
          ? types.filter((type) => type.arity === arity)
          : types;
        const definitions = fitting.flatMap(({ nodes }) => nodes.flatMap((node) => listOf(typeNodeOf(node))));
        scopes = [...new Set(definitions.map((definition) => this.members(definition)))];
      }
      return scopes;
    });
  }

  /** Trees may disagree on how a construct starts, so the token that closes it stands for it. */
  private scopeOf(node: Node, kind: ScopeKind, fill: (scope: Scope) => void): Scope {
    let scope = this.scopes.get(node.id);
    if (scope) return scope;
    const nodes = this.endingWith(node);
    scope = new Scope(
      kind,
      this.syntax,
      nodes,
      kind === 'type' ? (key) => this.bodiesIn(scope as Scope, key) : undefined,
    );
    for (const twin of nodes) this.scopes.set(twin.id, scope);
    fill(scope);
    return scope;
  }

  private endingWith(node: Node): readonly Node[] {
    if (this.syntax.roots.length === 1) return [node];
    // Statements nest without a closing token of their own.
    if (node.kind === 'For' || node.kind === 'Handler' || node.kind === 'StatementList') return node.twins;
    const index = remember(this.byLastToken, node.kind, () =>
      indexBy(this.syntax.findInEveryTree(node.kind), (each) => [each.lastToken]),
    );
    return index.get(node.lastToken) as Node[];
  }

  private bodiesIn(members: Scope, key: string): Node<'Routine'>[] {
    const path = [...members.typeNames.map((name) => name.key), key].join('.');
    return (this.methodBodies().get(path) ?? []).filter((body) => this.ownersOf(body).includes(members));
  }

  private addChildren(scope: Scope, parent: Node, inherited: Partial<Site> = {}): void {
    let traits = inherited;
    if (parent.kind === 'ClassType') traits = { visibility: this.defaultVisibility(parent) };
    if (parent.kind === 'FieldSection' && parent.words[0] === 'class') traits = { ...traits, isClassVariable: true };
    for (const child of parent.children) {
      const { kind } = child;
      if (kind === 'Visibility') traits = { visibility: visibilityOf(child) };
      else if (kind === 'Routine' || kind === 'RoutineDeclaration') this.addRoutine(scope, child, traits);
      else this.addNames(scope, child, traits);
      if (GROUPS.has(kind)) this.addChildren(scope, child, traits);
    }
  }

  /** Under {$M+}, or below a class that was declared so, members start out published. Only the former shows here. */
  private defaultVisibility(type: Node): Visibility {
    return this.syntax.tokens.switches.at('M', type.firstToken) === ALWAYS ? 'published' : 'public';
  }

  private addNames(scope: Scope, node: Node, traits: Partial<Site>): void {
    const kind = DECLARES[node.kind];
    if (!kind) return;
    const isClassVariable = traits.isClassVariable || (kind === 'field' && isStaticField(node));
    for (const identifier of node.childrenOf('Identifier')) {
      scope.add(identifier.key, { kind, identifier, node, visibility: traits.visibility, isClassVariable });
    }
  }

  private addRoutine(scope: Scope, node: Node, { visibility }: Partial<Site>): void {
    const parts = namePartsOf(node);
    if (parts.length === 1) scope.add(routineKeyOf(node), { kind: 'routine', identifier: parts[0], node, visibility });
  }

  private addSignature(scope: Scope, routine: Node): void {
    const heading = headingOf(routine);
    const parts = namePartsOf(routine);
    const identifier = parts.at(-1) ?? routine;
    const signature = heading.child('Parameters') && typeNodeOf(routine) ? routine : this.announcementOf(routine);
    const parameters =
      heading === routine ? undefined : (heading.child('Parameters') ?? headingOf(signature).child('Parameters'));
    if (parameters) this.addChildren(scope, parameters);
    const ownTypeParameters = heading.child('RoutineName')?.children.at(-1);
    if (ownTypeParameters?.kind === 'TypeParameters') this.addTypeParameters(scope, ownTypeParameters);
    if (parts.length > 1) scope.add('self', { kind: 'self', identifier, node: routine });
    if (!typeNodeOf(signature)) return;
    const ownName = isOperator(routine) ? heading.child('Identifier') : parts.at(-1);
    scope.add('result', { kind: 'result', identifier, node: signature });
    if (ownName) scope.add(ownName.key, { kind: 'result', identifier: ownName, node: signature });
  }

  /** Delphi lets a body leave out the parameters and result type of its declaration. */
  private announcementOf(routine: Node): Node {
    if (routine.kind !== 'Routine' || typeNodeOf(routine) || headingOf(routine).child('Parameters')) return routine;
    return this.declarationsOfBody(routine)[0]?.nodes[0] ?? routine;
  }

  /** The routines that this is the body of. */
  declarationsOfBody(routine: Node): Declaration[] {
    const outer = routine.ancestor('Routine', 'AnonymousRoutine');
    const scopes =
      namePartsOf(routine).length > 1 ? this.ownersOf(routine) : [outer ? this.locals(outer) : this.unit()];
    const key = routineKeyOf(routine);
    return scopes
      .flatMap((scope) => scope.get(key))
      .filter(({ bodies }) => bodies.includes(routine as Node<'Routine'>));
  }

  private addTypeParameters(scope: Scope, list: Node): void {
    for (const identifier of typeParametersIn(list)) {
      scope.add(identifier.key, { kind: 'typeParameter', identifier, node: identifier.parent as Node });
    }
  }

  /** The values of an enumeration belong to the routine or unit around it, unless {$SCOPEDENUMS} is on. */
  private addEnumValues(scope: Scope, types: readonly Node[]): void {
    for (const type of types) {
      if (this.syntax.tokens.switches.at('SCOPEDENUMS', type.firstToken) === ALWAYS) continue;
      const routine = type.ancestor('Routine', 'AnonymousRoutine');
      if (
        scope.kind !== 'type' &&
        routine?.lastToken !== (scope.kind === 'routine' ? scope.nodes[0].lastToken : undefined)
      )
        continue;
      for (const value of type.find('EnumValue')) this.addEnumValue(scope, value);
    }
  }

  private addEnumValue(scope: Scope, node: Node): void {
    const identifier = node.child() as Node;
    scope.add(identifier.key, { kind: 'enumValue', identifier, node });
  }
}

function visibilityOf(node: Node): Visibility {
  const text = node.words.join(' ');
  return /private|protected|published/.test(text) ? (text as Visibility) : 'public';
}

const isStaticField = (field: Node): boolean =>
  field.syntax.tokens.wordAt(field.lastToken - 1) === 'static' && field.words.includes('static');
