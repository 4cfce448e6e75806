// What the directives of a routine say, in any build.
import type { Node } from '../../syntax/tree/node.js';
import { directivesOf } from '../../syntax/tree/shapes.js';
import type { Declaration } from './declaration.js';

export function hasDirective(routine: Declaration, ...words: string[]): boolean {
  const has = (node: Node): boolean => directivesOf(node).some((word) => words.includes(word));
  return routine.nodes.some(has) || routine.bodies.some(has);
}

export const isVirtual = (routine: Declaration): boolean =>
  hasDirective(routine, 'virtual', 'dynamic', 'override', 'abstract', 'message');
