// The classes whose methods give others a way to their object, as `Current := Self` does.
import type { Node } from '../../syntax/node.js';
import type { Syntax } from '../../syntax/syntax.js';
import { scopesOf } from '../file-scopes.js';
import { namesIn } from '../mentions.js';
import type { Scope } from '../scope.js';
import type { Semantics } from '../semantics.js';
import { isAssignedTo } from './access.js';
import { eventAssignmentsIn } from './events.js';

/** @param staysPrivate Whether a use of an object hands it to nobody. */
export function classesLeakingSelf(
  syntax: Syntax,
  staysPrivate: (use: Node) => boolean,
  semantics: Semantics,
): Set<Scope> {
  const isOwnMember = (name: Node): boolean =>
    semantics
      .meaningInTree(name)
      .declarations.some(({ scope, kind }) => scope.kind === 'type' && (kind === 'field' || kind === 'routine'));
  const handedOut = [...syntax.find('Address'), ...eventAssignmentsIn(syntax).map(({ children }) => children[1])];
  const leaks = [
    ...namesIn(syntax, 'self').filter((self) => isAssignedTo(self) || !staysPrivate(self)),
    ...handedOut.map(headOf).filter((head) => head.kind === 'Name' && (head.key === 'self' || isOwnMember(head))),
  ];
  return new Set(leaks.flatMap((leak) => methodsAround(leak)).flatMap((method) => scopesOf(syntax).ownersOf(method)));
}

/** The A of `@A.B[1]`. */
function headOf(expression: Node): Node {
  let head = expression;
  while (['Address', 'Member', 'Index'].includes(head.kind)) head = head.child() as Node;
  return head;
}

function methodsAround(node: Node): Node[] {
  const routine = node.ancestor('Routine');
  return routine ? [routine, ...methodsAround(routine)] : [];
}
