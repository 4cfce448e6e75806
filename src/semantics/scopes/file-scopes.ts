// The scopes of one file. They depend on nothing else, so they outlive edits to other files.
import { wordNumber } from '../../syntax/lexer/words.js';
import type { Node } from '../../syntax/tree/node.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import {
  headingOf,
  namePartIdsOf,
  namePartsOf,
  routineKeyOf,
  routineWordOf,
  STRUCTURED_TYPES,
  typeNodeOf,
  typeParametersIn,
} from '../../syntax/tree/shapes.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { append, lastOf, lazy, listOf, remember } from '../../util/collections.js';
import { Declaration } from './declaration.js';
import { Scope, type ScopeKind } from './scope.js';
import { addChildren, addEnumValue, addEnumValues, addNames, addSignature, addTypeParameters } from './sites.js';

export const scopesOf = perSyntax((syntax) => new FileScopes(syntax));

const newBodyIndex = (): Map<number, number[]> => new Map();

export class FileScopes {
  private readonly scopes = new Map<number, Scope>();
  private readonly ownerScopes = new Map<number, Scope[]>();

  constructor(private readonly syntax: Syntax) {}

  /** The declarations at the top of the file. Those before `interfaceEnd` are exported. */
  readonly unit = lazy((): Scope => {
    const scope = new Scope('unit', this.syntax, this.syntax.roots);
    for (const root of this.syntax.roots) addChildren(scope, root.id);
    addEnumValues(scope, this.syntax.find('EnumType'));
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

  /** Each build may have its own `implementation` keyword. Between the first and the last, only the tree decides. */
  isInInterface(node: Node): boolean {
    if (node.firstToken < this.firstImplementation()) return true;
    return node.firstToken < this.interfaceEnd() && node.ancestor('Interface') !== undefined;
  }

  /** Whether the interface declares the word, in any build and without a doubt. */
  surelyExports(word: number, wantsType: boolean): boolean {
    return this.unit().sites.hasBefore(word, this.firstImplementation(), wantsType);
  }

  /** The file itself, as what the first name in `SysUtils.Now` means. */
  readonly unitName = lazy((): Declaration | undefined => {
    const name = this.syntax.roots[0]?.child('UnitName');
    if (!name) return undefined;
    return new Declaration('unit', name.key, name, [...this.syntax.roots], this.unit(), 0);
  });

  /** The node ids of method bodies, by the first word of their names and then by the last. */
  private readonly methodBodies = lazy(() => {
    const { tree } = this.syntax;
    const bodies = new Map<number, Map<number, number[]>>();
    for (const routine of tree.allOfKind('Routine')) {
      const parts = namePartIdsOf(tree, routine);
      if (parts.length < 2) continue;
      append(remember(bodies, tree.firstWordOf(parts[0]), newBodyIndex), routineWordOf(tree, lastOf(parts)), routine);
    }
    return bodies;
  });

  /** The members of a class, record, object, interface or helper. */
  members(type: Node): Scope {
    return this.scopes.get(type.id) ?? this.readMembers(type);
  }

  private readMembers(type: Node): Scope {
    return this.scopeOf(type, 'type', (scope) => {
      for (const twin of scope.nodes) addChildren(scope, twin.id);
      const enums = type
        .find('EnumType')
        .filter((each) => each.ancestor(...STRUCTURED_TYPES)?.lastToken === type.lastToken);
      addEnumValues(scope, enums);
    });
  }

  /** The parameters and locals of a routine, with Result and Self. */
  locals(routine: Node): Scope {
    return this.scopeOf(routine, 'routine', (scope) => {
      for (const twin of scope.nodes) addSignature(scope, twin, this.signatureOf(twin));
      for (const twin of scope.nodes) addChildren(scope, twin.id);
      addEnumValues(scope, routine.find('EnumType'));
    });
  }

  /** What a StatementList, For or Handler declares inline. */
  inline(statement: Node): Scope {
    return this.scopeOf(statement, 'statement', (scope) => {
      for (const twin of scope.nodes) {
        if (twin.kind === 'Handler') addNames(scope, twin.id);
        else for (const child of twin.tree.childIdsOf(twin.id)) addNames(scope, child);
      }
    });
  }

  /** The values of an enumeration. */
  values(type: Node): Scope {
    return this.scopeOf(type, 'type', (scope) => {
      for (const value of type.find('EnumValue')) addEnumValue(scope, value);
    });
  }

  typeParameters(list: Node): Scope {
    return this.scopeOf(list, 'statement', (scope) => addTypeParameters(scope, list));
  }

  /** The members of the type that a method's body belongs to: several where builds declare it differently. */
  ownersOf(routine: Node): Scope[] {
    const { tree } = routine;
    const parts = namePartIdsOf(tree, routine.id);
    if (parts.length < 2) return [];
    // Nearly all are `TOwner.Name`, and share their owners. Any other has the key of its own node.
    const isPlain = tree.childCountOf(tree.parentOf(parts[0])) === 2;
    return remember(this.ownerScopes, isPlain ? tree.firstWordOf(parts[0]) : -1 - routine.id, () => {
      const qualifiers = namePartsOf(routine).slice(0, -1);
      let scopes = [this.unit()];
      for (const qualifier of qualifiers) {
        const siblings = qualifier.parentOrThrow.children;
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

  /** Trees may disagree on where a construct starts, so its closing token identifies it. */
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
    if (node.tree.variants.length === 1) return [node];
    // Statements nest without a closing token of their own.
    if (node.kind === 'For' || node.kind === 'Handler' || node.kind === 'StatementList') return node.twins;
    return node.tree.nodesOf(node.tree.endingWith(node.kind, node.lastToken));
  }

  private bodiesIn(members: Scope, key: string): Node<'Routine'>[] {
    const { tree } = this.syntax;
    const path = members.typeNames.map(({ id }) => tree.firstWordOf(id));
    const isOnPath = (routine: number): boolean => {
      const parts = namePartIdsOf(tree, routine);
      return parts.length === path.length + 1 && path.every((word, i) => tree.firstWordOf(parts[i]) === word);
    };
    const bodies = tree.nodesOf<'Routine'>(
      this.methodBodies().get(path[0])?.get(wordNumber(key))?.filter(isOnPath) ?? [],
    );
    return bodies.filter((body) => this.ownersOf(body).includes(members));
  }

  /** Delphi lets a body leave out the parameters and result type of its declaration. */
  private signatureOf(routine: Node): Node {
    if (routine.kind !== 'Routine' || typeNodeOf(routine) || headingOf(routine).child('Parameters')) return routine;
    return this.declarationsOfBody(routine)[0]?.nodes[0] ?? routine;
  }

  /** The routines that this is the body of. */
  declarationsOfBody(routine: Node): Declaration[] {
    const outer = routine.ancestor('Routine', 'AnonymousRoutine');
    const scopes =
      namePartsOf(routine).length > 1 ? this.ownersOf(routine) : [outer ? this.locals(outer) : this.unit()];
    const key = routineKeyOf(routine);
    return scopes.flatMap((scope) => scope.get(key)).filter(({ bodies }) => bodies.some((body) => body === routine));
  }
}
