// Whether a pointer may lead to a variable.
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import { scopesOf } from '../file-scopes.js';
import { hasReference } from '../references.js';
import type { Semantics } from '../semantics.js';
import { designatorOf, parametersOf } from '../shapes.js';
import { calleeNameAround, isAssignedTo, isFirstChild } from './access.js';
import { onlyInspects } from './library.js';

export class Addresses {
  private readonly taken = new Map<Declaration, boolean>();

  constructor(private readonly semantics: Semantics) {}

  isTaken(variable: Declaration): boolean {
    if (!this.taken.has(variable)) {
      // Routines that pass a parameter round in a circle get this answer meanwhile.
      this.taken.set(variable, true);
      this.taken.set(
        variable,
        hasReference(variable, (name) => this.takes(designatorOf(name)), this.semantics),
      );
    }
    return this.taken.get(variable) as boolean;
  }

  private takes(use: Node): boolean {
    if (use.ancestor('Address', 'Absolute')) return true;
    let part = use;
    while (isFirstChild(part) && ['Member', 'Index'].includes((part.parent as Node).kind)) part = part.parent as Node;
    const parent = part.parent as Node;
    if (parent.kind === 'With') return parent.find('Address').length > 0;
    const callee = calleeNameAround(part);
    if (callee?.key === 'addr') return true;
    if (isAssignedTo(part) || onlyInspects(callee?.key ?? '')) return false;
    return (
      this.isCharacterArray(part) ||
      (callee !== undefined && this.isTakenInside(callee, parent.children.indexOf(part) - 1))
    );
  }

  /** It turns into a PChar by itself. */
  private isCharacterArray(value: Node): boolean {
    const { types } = this.semantics;
    return types
      .of(value)
      .some((type) => type.family === 'array' && types.targetOf(type).some(({ family }) => family === 'char'));
  }

  private isTakenInside(callee: Node, position: number): boolean {
    return this.semantics.meaningInTree(callee).declarations.some(({ nodes, bodies }) => {
      const parameter = bodies.length > 0 ? parametersOf(nodes[0]).at(position) : undefined;
      if (!parameter || parameter.passing === 'value' || (parameter.passing === 'const' && parameter.type))
        return false;
      const inBodies = bodies.flatMap((body) => scopesOf(body.syntax).locals(body).get(parameter.identifier.key));
      return inBodies.some((each) => this.isTaken(each));
    });
  }
}
