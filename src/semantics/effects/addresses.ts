// Whether a pointer may lead to a variable.
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import { scopesOf } from '../file-scopes.js';
import { hasReference } from '../references.js';
import type { Semantics } from '../semantics.js';
import { designatorOf, parametersOf } from '../shapes.js';
import { isDynamicArray } from '../type.js';
import { becomesPointer } from '../wanted-types.js';
import { calleeNameAround, isFirstChild, withCasts } from './access.js';
import { type Dispatch, isDispatched } from './dispatch.js';
import { onlyInspects } from './library.js';

/** The field or element of the variable that the code goes on to name. */
function partAround(name: Node): Node {
  let part = designatorOf(name);
  while (isFirstChild(part) && ['Member', 'Index', 'Parenthesized'].includes((part.parent as Node).kind))
    part = part.parent as Node;
  return part;
}

/** Whether this use of a variable yields a pointer into it. */
export function givesAddress(name: Node, semantics: Semantics): boolean {
  if (name.ancestor('Address', 'Absolute')) return true;
  const part = partAround(name);
  if (part.parent?.kind === 'With') return part.parent.find('Address').length > 0;
  const callee = calleeNameAround(part)?.key ?? '';
  return (
    callee === 'addr' ||
    (!onlyInspects(callee) && becomesPointer(part, semantics)) ||
    isCastToKeptPointer(part, semantics)
  );
}

/** As in `Cursor := PChar(Text)`. A routine without a body is taken not to keep the pointer. */
function isCastToKeptPointer(value: Node, semantics: Semantics): boolean {
  const { types } = semantics;
  const cast = withCasts(value, semantics);
  if (cast === value || !types.of(cast).some(({ family }) => family === 'pointer')) return false;
  const callee = calleeNameAround(cast);
  const isKept = !callee || semantics.meaningInTree(callee).declarations.some(({ bodies }) => bodies.length > 0);
  return isKept && types.of(value).some((type) => type.family === 'string' || isDynamicArray(type));
}

export class Addresses {
  private readonly taken = new Map<Declaration, boolean>();

  constructor(
    private readonly semantics: Semantics,
    private readonly dispatch: Dispatch,
  ) {}

  isTaken(variable: Declaration): boolean {
    if (!this.taken.has(variable)) {
      // Routines that pass a parameter round in a circle get this answer meanwhile.
      this.taken.set(variable, true);
      this.taken.set(
        variable,
        hasReference(variable, (name) => this.takes(name), this.semantics),
      );
    }
    return this.taken.get(variable) as boolean;
  }

  private takes(name: Node): boolean {
    if (givesAddress(name, this.semantics)) return true;
    const part = withCasts(partAround(name), this.semantics);
    const callee = calleeNameAround(part);
    return callee !== undefined && this.isTakenInside(callee, (part.parent as Node).children.indexOf(part) - 1);
  }

  private isTakenInside(callee: Node, position: number): boolean {
    const routines = this.semantics.meaningInTree(callee).declarations.filter(({ kind }) => kind === 'routine');
    const overridesOf = (method: Declaration): Declaration[] =>
      isDispatched(method)
        ? this.dispatch.methodsOf([this.semantics.types.typeOfMembers(method.scope)], method.key)
        : [];
    return [...routines, ...routines.flatMap(overridesOf)].some(({ nodes, bodies }) => {
      const parameter = bodies.length > 0 ? parametersOf(nodes[0]).at(position) : undefined;
      if (!parameter || parameter.passing === 'value' || (parameter.passing === 'const' && parameter.type))
        return false;
      const inBodies = bodies.flatMap((body) => scopesOf(body.syntax).locals(body).get(parameter.identifier.key));
      return inBodies.some((each) => this.isTaken(each));
    });
  }
}
