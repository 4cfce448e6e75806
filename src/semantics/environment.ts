// The layers of names around a node, from the innermost out to the top of its file.
import { remember } from '../project/collections.js';
import type { Node } from '../syntax/node.js';
import { PagedArray } from '../syntax/paged-array.js';
import type { Syntax } from '../syntax/syntax.js';
import { scopesOf } from './file-scopes.js';
import type { Scope } from './scope.js';
import { isStructuredType } from './shapes.js';

export type Layer =
  | { readonly kind: 'scope'; readonly scope: Scope }
  /** The members of the type that the code is in, with the inherited ones. */
  | { readonly kind: 'members'; readonly scopes: readonly Scope[] }
  | { readonly kind: 'with'; readonly subject: Node };

/** Null at the top of the file. */
export type Environment = {
  readonly layer: Layer;
  readonly outer: Environment;
  /** No declaration comes into sight anywhere in it, so that a name means the same throughout. */
  readonly isSettled: boolean;
} | null;

const cache = new WeakMap<Syntax, PagedArray<Environment>>();

export function environmentAt(node: Node): Environment {
  const { tree, syntax } = node;
  const known = cache.get(syntax) ?? remember(cache, syntax, () => new PagedArray<Environment>(tree.size));
  // Walking up and then down again keeps a chain of ten thousand operators off the stack.
  const path: number[] = [];
  let id = node.id;
  for (; id >= 0 && known.get(id) === undefined; id = tree.parentOf(id)) path.push(id);
  let environment = id < 0 ? null : (known.get(id) as Environment);
  for (let i = path.length - 1; i >= 0; i--) {
    if (id >= 0) environment = enter(syntax, id, path[i], environment);
    id = path[i];
    known.set(id, environment);
  }
  return environment;
}

const withScope = (scope: Scope, outer: Environment): Environment => ({
  layer: { kind: 'scope', scope },
  outer,
  isSettled: false,
});

function enter(syntax: Syntax, parentId: number, childId: number, outer: Environment): Environment {
  const { tree } = syntax;
  const kind = tree.kindOf(parentId);
  switch (kind) {
    case 'Routine':
    case 'RoutineDeclaration':
    case 'AnonymousRoutine':
      return enterRoutine(tree.node(parentId), outer);
    case 'StatementList':
    case 'For':
      if (declaresInline(syntax)) return withScope(scopesOf(syntax).inline(tree.node(parentId)), outer);
      return outer && !outer.isSettled ? { ...outer, isSettled: true } : outer;
    case 'Handler':
      return withScope(scopesOf(syntax).inline(tree.node(parentId)), outer);
    case 'TypeDeclaration': {
      const list = tree.node(parentId).child('TypeParameters');
      return list ? withScope(scopesOf(syntax).typeParameters(list), outer) : outer;
    }
    case 'With': {
      const { children } = tree.node(parentId);
      const subjects = children.slice(0, children.indexOf(tree.node(childId)));
      return subjects.reduce(
        (inner: Environment, subject) => ({
          layer: { kind: 'with', subject },
          outer: inner,
          isSettled: inner?.isSettled ?? false,
        }),
        outer,
      );
    }
    default:
      if (!isStructuredType(kind) || isBeforeMembers(tree.node(childId))) return outer;
      return {
        layer: { kind: 'members', scopes: [scopesOf(syntax).members(tree.node(parentId))] },
        outer,
        isSettled: false,
      };
  }
}

const declaresInline = ({ tree }: Syntax): boolean =>
  tree.allOfKind('InlineVariable').length > 0 || tree.allOfKind('InlineConstant').length > 0;

/** The ancestors, and the type that a helper is for, are named from outside. */
const isBeforeMembers = ({ kind }: Node): boolean =>
  kind === 'Ancestors' || kind === 'Name' || kind === 'Member' || kind === 'Generic';

function enterRoutine(routine: Node, outer: Environment): Environment {
  const scopes = scopesOf(routine.syntax);
  if (routine.kind === 'RoutineDeclaration') {
    const last = routine.child()?.child('RoutineName')?.children.at(-1);
    return last?.kind === 'TypeParameters' ? withScope(scopes.typeParameters(last), outer) : outer;
  }
  const owners = routine.kind === 'Routine' ? scopes.ownersOf(routine) : [];
  if (owners.length === 0) return withScope(scopes.locals(routine), outer);
  // A method's body sees what its type's declaration sees: type parameters, and the members of enclosing types.
  const members: Environment = {
    layer: { kind: 'members', scopes: owners },
    outer: environmentAt(owners[0].nodes[0]),
    isSettled: false,
  };
  return withScope(scopes.locals(routine), members);
}
