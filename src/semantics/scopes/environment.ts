// The layers of names around a node, from the innermost out to the top of its file.
import { nodeKinds } from '../../syntax/parser/generated/parser.js';
import type { Node, NodeKind } from '../../syntax/tree/node.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import { isStructuredType, ownTypeParametersOf, STRUCTURED_TYPES } from '../../syntax/tree/shapes.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import type { Tree } from '../../syntax/tree/tree.js';
import { scopesOf } from './file-scopes.js';
import type { Scope } from './scope.js';

export type Layer =
  | { readonly kind: 'scope'; readonly scope: Scope }
  /** The members of the type that the code is in, with the inherited ones. */
  | { readonly kind: 'members'; readonly scopes: readonly Scope[] }
  | { readonly kind: 'with'; readonly subject: Node };

/** Null at the top of the file. */
export type Environment = {
  readonly layer: Layer;
  readonly outer: Environment;
  /** No declaration becomes visible inside the environment, so a name means the same throughout. */
  readonly isSettled: boolean;
} | null;

/** The nodes that give their children another environment than their own. */
const OPENERS: readonly NodeKind[] = [
  ...(['Routine', 'RoutineDeclaration', 'AnonymousRoutine', 'TypeDeclaration'] as const),
  ...(['StatementList', 'For', 'Handler', 'With'] as const),
  ...STRUCTURED_TYPES,
];
const isOpener = nodeKinds.map((kind) => OPENERS.includes(kind));

/** The children's environment, by the id of an opener or a link. Each child of a `with` has its own, under `-1 - childId`. */
const environmentsOf = perSyntax(() => new Map<number, Environment>());

export const environmentAt = ({ tree, id }: Node): Environment => environmentOf(tree, id);

/** In a chain of thousands of `else if`s, the search for the opener ends at a link whose environment is known. */
const LONG_WALK = 32;

function environmentOf(tree: Tree, id: number): Environment {
  let child = id;
  let parent = tree.parentOf(child);
  for (let steps = 0; parent >= 0 && !opens(tree, parent, child); steps++) {
    if (steps >= LONG_WALK && !isOpener[tree.kindNumberOf(parent)]) return environmentOfLink(tree, parent);
    parent = tree.parentOf((child = parent));
  }
  return environmentBelow(tree, parent, child);
}

function environmentOfLink(tree: Tree, link: number): Environment {
  const known = environmentsOf(tree.syntax);
  const passed: number[] = [];
  let [child, parent] = [link, tree.parentOf(link)];
  const isKnown = (): boolean => !isOpener[tree.kindNumberOf(child)] && known.has(child);
  for (; !isKnown() && parent >= 0 && !opens(tree, parent, child); parent = tree.parentOf((child = parent))) {
    if (!isOpener[tree.kindNumberOf(child)]) passed.push(child);
  }
  const environment = isKnown() ? (known.get(child) ?? null) : environmentBelow(tree, parent, child);
  for (const each of passed) known.set(each, environment);
  return environment;
}

/** The environment that an opener gives its child. Without a parent, that is the top of the file. */
function environmentBelow(tree: Tree, parent: number, child: number): Environment {
  if (parent < 0) return null;
  const known = environmentsOf(tree.syntax);
  const key = tree.kindOf(parent) === 'With' ? -1 - child : parent;
  let environment = known.get(key);
  if (environment === undefined)
    known.set(key, (environment = enter(tree.syntax, parent, child, environmentOf(tree, parent))));
  return environment;
}

function opens(tree: Tree, parent: number, child: number): boolean {
  if (!isOpener[tree.kindNumberOf(parent)]) return false;
  const kind = tree.kindOf(parent);
  if (kind !== 'StatementList' && kind !== 'For')
    return !(isStructuredType(kind) && isBeforeMembers(tree.kindOf(child)));
  // Without inline declarations, only the outermost statements of a routine differ from what is around them.
  const outer = tree.parentOf(tree.parentOf(parent));
  return (outer >= 0 && tree.kindOf(outer) === 'Block') || inlineDeclarationsIn(tree.syntax).exist;
}

const withScope = (scope: Scope, outer: Environment): Environment => ({
  layer: { kind: 'scope', scope },
  outer,
  isSettled: false,
});

function enter(syntax: Syntax, parentId: number, childId: number, outer: Environment): Environment {
  const { tree } = syntax;
  switch (tree.kindOf(parentId)) {
    case 'Routine':
    case 'RoutineDeclaration':
    case 'AnonymousRoutine':
      return enterRoutine(tree.node(parentId), outer);
    case 'StatementList':
    case 'For':
      if (inlineDeclarationsIn(syntax).exist) return withScope(scopesOf(syntax).inline(tree.node(parentId)), outer);
      return outer && !outer.isSettled ? { layer: outer.layer, outer: outer.outer, isSettled: true } : outer;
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
    // The other openers are the structured types.
    default:
      return {
        layer: { kind: 'members', scopes: [scopesOf(syntax).members(tree.node(parentId))] },
        outer,
        isSettled: false,
      };
  }
}

const inlineDeclarationsIn = perSyntax(({ tree }) => ({
  exist: tree.has('InlineVariable') || tree.has('InlineConstant'),
}));

/** The ancestors, and the type that a helper extends, are resolved outside the member scope. */
const isBeforeMembers = (kind: NodeKind): boolean =>
  kind === 'Ancestors' || kind === 'Name' || kind === 'Member' || kind === 'Generic';

function enterRoutine(routine: Node, outer: Environment): Environment {
  const scopes = scopesOf(routine.syntax);
  if (routine.kind === 'RoutineDeclaration') {
    const list = ownTypeParametersOf(routine);
    return list ? withScope(scopes.typeParameters(list), outer) : outer;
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
