// Tells a variable that is the only way to its object from one whose object others may hold too.
import { remember } from '../../project/collections.js';
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import { hasReference } from '../references.js';
import type { Semantics } from '../semantics.js';
import { designatorOf, finalNameOf } from '../shapes.js';
import { isConstructor } from '../types.js';
import { calleeNameAround, isAssignedTo, isFirstChild } from './access.js';

const KEEP_NO_COPY = new Set(['assigned', 'freeandnil', 'new', 'dispose', 'getmem', 'freemem']);

export class Ownership {
  private readonly owners = new Map<Declaration, boolean>();

  constructor(private readonly semantics: Semantics) {}

  /** Whether it only ever holds objects that were made for it, and hands them to nobody. */
  ownsItsObject(holder: Declaration): boolean {
    if (holder.kind === 'self') return true;
    if (holder.kind !== 'variable' && holder.kind !== 'field') return false;
    return remember(this.owners, holder, () => this.everyUse(holder, (use) => this.keepsItToItself(use)));
  }

  isAddressTaken(variable: Declaration): boolean {
    return !this.everyUse(variable, (use) => use.ancestor('Address', 'Absolute') === undefined);
  }

  private everyUse(declaration: Declaration, test: (use: Node) => boolean): boolean {
    return !hasReference(declaration, (name) => !test(designatorOf(name)), this.semantics);
  }

  private keepsItToItself(use: Node): boolean {
    const parent = use.parent as Node;
    if (parent.kind === 'Assignment' && isAssignedTo(use)) return this.isNew(parent.children[1]);
    if (parent.kind === 'Binary') return parent.words[0] !== 'as';
    if (parent.kind === 'With' || parent.kind === 'For') return !isAssignedTo(use);
    if (parent.kind === 'Call') return KEEP_NO_COPY.has(calleeNameAround(use)?.key ?? '');
    return isFirstChild(use) && ['Member', 'Index', 'Dereference'].includes(parent.kind);
  }

  /** Whether the expression is nil or calls a constructor. */
  isNew(value: Node): boolean {
    if (value.kind === 'Nil') return true;
    const name = finalNameOf(value.kind === 'Call' ? (value.child() as Node) : value);
    const declarations = name ? this.semantics.meaningInTree(name).declarations : [];
    return declarations.length > 0 ? declarations.every(isConstructor) : name?.key === 'create';
  }
}
