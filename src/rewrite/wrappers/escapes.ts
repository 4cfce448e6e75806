// The ways to a variable that following calls by name does not show.
import type { Declaration } from '../../semantics/declaration.js';
import { mayBeChanged } from '../../semantics/effects/access.js';
import { givesAddress } from '../../semantics/effects/addresses.js';
import { scopesOf } from '../../semantics/file-scopes.js';
import type { Semantics } from '../../semantics/semantics.js';
import { designatorOf, headingOf } from '../../semantics/shapes.js';
import type { Node } from '../../syntax/node.js';
import { callMadeBy } from './calls.js';
import { hasDirective } from './target.js';

/** With more routines that lead to a change of the variable, one of them is taken to be called back. */
const MOST_WRITERS = 50;

/** Whether a pointer may lead to the global, or an event handler or other callback may change it. */
export function mayChangeUnseen(variable: Declaration, semantics: Semantics): boolean {
  const writers = new Set<Declaration>();
  const isInUnseenRoutine = (use: Node): boolean => {
    const routine = use.ancestor('Routine', 'AnonymousRoutine');
    if (!routine) return false;
    const declarations = routine.kind === 'Routine' ? scopesOf(use.syntax).declarationsOfBody(routine) : [];
    for (const each of declarations) writers.add(each);
    return declarations.length === 0;
  };
  const mayEscape = (declaration: Declaration, escapes: (use: Node) => boolean): boolean => {
    const { certain, possible, unparsed } = semantics.referencesTo(declaration);
    return unparsed.length > 0 || [...certain, ...possible].some(escapes);
  };
  const isUnseenChange = (use: Node): boolean =>
    givesAddress(use, semantics) || (mayBeChanged(designatorOf(use), semantics) && isInUnseenRoutine(use));
  if (variable.nodes.some((node) => node.child('Absolute')) || mayEscape(variable, isUnseenChange)) return true;
  for (const writer of writers) {
    if (writers.size > MOST_WRITERS || isCalledWithoutName(writer)) return true;
    if (mayEscape(writer, (use) => !callMadeBy(use, writer, semantics) || isInUnseenRoutine(use))) return true;
  }
  return false;
}

function isCalledWithoutName(routine: Declaration): boolean {
  const { nodes, scope, visibility } = routine;
  if (headingOf(nodes[0]).words.includes('operator')) return true;
  if (scope.kind !== 'type') return false;
  const hasInterfaces = scope.nodes.some((type) => (type.child('Ancestors')?.children.length ?? 0) > 1);
  return (
    hasInterfaces || visibility === 'published' || hasDirective(routine, 'virtual', 'dynamic', 'override', 'message')
  );
}
