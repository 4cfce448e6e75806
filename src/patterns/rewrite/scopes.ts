// Checks that moved code sees the same names and loops as before, and that new code does not call itself.
import { accessorsOf } from '../../semantics/effects/declaration-traits.js';
import { effectsOf } from '../../semantics/effects/startup-code.js';
import { namesIn } from '../../semantics/names/mentions.js';
import { blocked, type Obstacle, suspected } from '../../semantics/obstacle.js';
import type { Declaration } from '../../semantics/scopes/declaration.js';
import type { Semantics } from '../../semantics/semantics.js';
import { nodesIn } from '../../semantics/types/constants.js';
import type { Node } from '../../syntax/tree/node.js';
import { isFirstChild } from '../../syntax/tree/shapes.js';
import { lastOf, remember } from '../../util/collections.js';
import type { Pattern } from '../pattern.js';
import { isInlineDeclaration } from '../statements.js';
import type { Instance } from './instance.js';

const LOOPS = ['While', 'Repeat', 'For'] as const;

export function changedScope(instance: Instance): Obstacle | undefined {
  const { pattern, template, found } = instance;
  const refusal = (why: string): Obstacle => blocked('scope', why);
  const [oldNames, newNames] = [declaredIn(pattern, instance), declaredIn(template, instance)];
  for (const placeholder of template.placeholders) {
    const originals = pattern.placeholders.filter(({ key }) => key === placeholder.key);
    const captured = instance.capturedFor(placeholder);
    if (placeholder.role === 'member' || captured[0]?.kind === 'Identifier') continue;
    const keeps = (describe: (node: Node) => string): boolean =>
      originals.some(({ node }) => describe(node) === describe(placeholder.node));
    const names = captured.flatMap((node) => nodesIn(node, 'Name'));
    const label = `?${placeholder.name}`;
    if (names.length > 0 && !keeps(withsAround)) return refusal(`${label} would move into or out of a with`);
    const clash = names.find(({ key }) => oldNames.has(key) !== newNames.has(key));
    if (clash) return refusal(`${clash.text} in ${label} would mean something else`);
    const isLeaving = (name: Node): boolean =>
      ['break', 'continue'].includes(name.key) &&
      !captured.some((node) => node.contains(name.ancestor(...LOOPS) ?? name.syntax.roots[0]));
    const isJump = (name: Node): boolean => ['exit', 'result'].includes(name.key) || isLeaving(name);
    if (names.some(isLeaving) && !keeps((node) => String(node.ancestor(...LOOPS) !== undefined)))
      return refusal(`a Break or Continue in ${label} would leave another loop`);
    if (names.some(isJump) && !keeps((node) => String(node.ancestor('AnonymousRoutine', 'Finally')?.kind)))
      return refusal(
        `${label} holds an Exit, a Break or a Result, and would move into or out of a block that affects it`,
      );
    if (captured.some(isInlineDeclaration) && !keeps(enclosingKinds))
      return refusal(`a variable that ${label} declares would get another scope`);
  }
  return lostDeclaration(found.nodes, instance);
}

/** The keys of the names that the pattern or template itself declares. */
function declaredIn(owner: Pattern, { found }: Instance): Set<string> {
  const viaPlaceholders = owner.placeholders
    .filter(({ node }) => node.kind === 'Identifier')
    .flatMap(({ key }) => found.captures.find(({ placeholder }) => placeholder.key === key)?.nodes ?? []);
  return new Set([...owner.find('Identifier'), ...viaPlaceholders].map(({ key }) => key));
}

function withsAround(node: Node): string {
  const subjects: string[] = [];
  for (let outer = node.ancestor('With'); outer; outer = outer.ancestor('With')) {
    const before = outer.children.filter((child) => child.lastToken < node.firstToken);
    subjects.unshift(...before.map(({ text }) => text.replace(/\s/g, '').toLowerCase()));
  }
  return subjects.join();
}

const enclosingKinds = (node: Node): string =>
  node.parent ? `${enclosingKinds(node.parent)} ${node.parent.kind}` : '';

/** An inline variable that the match declares may be used after it. */
function lostDeclaration(nodes: readonly Node[], instance: Instance): Obstacle | undefined {
  const identifiersOf = (statements: readonly Node[]): Node[] =>
    statements
      .filter(isInlineDeclaration)
      .flatMap(({ children }) => children.filter(({ kind }) => kind === 'Identifier'));
  const kept = identifiersOf(instance.template.nodes.flatMap((node) => instance.expand(node)));
  const { syntax, lastToken, parent } = lastOf(nodes);
  const lost = identifiersOf(nodes).find(
    ({ key }) =>
      !kept.some((each) => instance.actual(each).key === key) &&
      namesIn(syntax, key, lastToken + 1, parent?.lastToken).length > 0,
  );
  return lost && blocked('scope', `${lost.text} is declared here and used further down`);
}

/** Whether the template declares a name of its own, which `begin` and `end` then keep from the code below. */
export const declaresNewName = (instance: Instance): boolean => {
  const old = declaredIn(instance.pattern, instance);
  const declarations = instance.template.nodes.filter(isInlineDeclaration);
  return declarations.some((node) => node.childrenOf('Identifier').some((each) => !old.has(instance.actual(each).key)));
};

/** Routines beyond this many are not searched for a call that leads back. */
const MAX_ROUTINES = 200;
const reached = new WeakMap<Semantics, Map<Declaration, ReadonlySet<Declaration>>>();

/** A rule that brings in a new routine must not rewrite that routine's own code, or code that it calls. */
export function newRecursion(instance: Instance): Obstacle | undefined {
  const { at, semantics, template } = instance;
  const isAround = ({ bodies }: Declaration): boolean => bodies.some((body) => body.contains(at));
  const old = instance.oldNames().flatMap((name) => semantics.meaningOf(name).declarations);
  for (const designator of [...instance.newNames(), ...template.find('Member')]) {
    const isSet = designator.parent?.kind === 'Assignment' && isFirstChild(designator);
    const isWritten = isSet || (designator === template.nodes[0] && at.parent?.target === at);
    const routines = instance
      .declarationsOf(designator)
      .filter((each) => !old.includes(each))
      .flatMap((each) =>
        each.kind === 'property' ? accessorsOf(each, isWritten ? 'write' : 'read', semantics) : each,
      );
    for (const routine of routines) {
      if (isAround(routine)) return blocked('recursion', `${routine.qualifiedName} would call itself`);
      const caller = [...calledBy(routine, semantics)].find(isAround);
      if (caller)
        return suspected(
          'recursion',
          `${routine.qualifiedName} calls ${caller.qualifiedName}, which would call it back`,
        );
    }
  }
  return undefined;
}

function calledBy(routine: Declaration, semantics: Semantics): ReadonlySet<Declaration> {
  if (routine.bodies.length === 0 || semantics.moduleOf(routine.identifier)?.origin !== 'project') return new Set();
  const follow = (): ReadonlySet<Declaration> =>
    effectsOf(semantics.project).activityOf(routine.name, routine.bodies).limitedTo(MAX_ROUTINES).direct().routines;
  const known = remember(reached, semantics, () => new Map<Declaration, ReadonlySet<Declaration>>());
  return remember(known, routine, follow);
}
