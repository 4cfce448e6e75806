// Methods that a library finds by a name or a number while the program runs.
import type { Declaration } from '../declaration.js';
import type { Scope } from '../scope.js';
import type { Semantics } from '../semantics.js';
import { directivesOf } from '../shapes.js';
import { accessorsOf } from './accessors.js';

/** @param isStreamed Whether its members start out published, as a form's do. */
export function methodsFoundAtRunTime(members: Scope, isStreamed: boolean, semantics: Semantics): Declaration[] {
  const firstSection = members.nodes[0].child('Visibility')?.firstToken ?? Infinity;
  const isPublished = ({ visibility, identifier }: Declaration): boolean =>
    visibility === 'published' || (isStreamed && identifier.firstToken < firstSection);
  return members.all().flatMap((member) => {
    if (member.kind === 'property' && isPublished(member)) {
      return [...accessorsOf(member, 'read', semantics), ...accessorsOf(member, 'write', semantics)];
    }
    const isFound =
      member.kind === 'routine' && (isPublished(member) || directivesOf(member.nodes[0]).includes('message'));
    return isFound ? [member] : [];
  });
}
