// Tells a variable that is the only way to its object from one whose object others may hold too.
import { remember } from '../../project/collections.js';
import type { Node } from '../../syntax/node.js';
import type { Syntax } from '../../syntax/syntax.js';
import type { Declaration } from '../declaration.js';
import { hasReference } from '../references.js';
import type { Scope } from '../scope.js';
import type { Semantics } from '../semantics.js';
import { designatorOf, finalNameOf, parametersOf } from '../shapes.js';
import { isConstructor } from '../types.js';
import { calleeNameAround, isAssignedTo, isFirstChild } from './access.js';
import type { Dispatch } from './dispatch.js';
import { isEventName } from './library.js';
import { classesLeakingSelf } from './self-leaks.js';

const KEEP_NO_COPY = new Set([
  'assigned',
  'freeandnil',
  'new',
  'dispose',
  'getmem',
  'freemem',
  'length',
  'setlength',
  'low',
  'high',
]);

const TESTS = new Set(['=', '<>', '<', '>', '<=', '>=', 'is', 'in']);

/** Its declaration makes it an alias, or gives it a value other than nil. */
const startsWithForeignValue = ({ nodes }: Declaration): boolean =>
  nodes.some(
    (node) => node.child('Absolute') ?? (node.child('Initializer') && !node.child('Initializer')?.child('Nil')),
  );

/** A record's field is copied along with the record, and may get its value from a constant, with no name to show it. */
const isOnePlace = (holder: Declaration): boolean =>
  (holder.kind === 'variable' || (holder.kind === 'field' && holder.scope.nodes[0].kind === 'ClassType')) &&
  !startsWithForeignValue(holder);

export class Ownership {
  private readonly allocators = new Map<Declaration, boolean>();
  private readonly owners = new Map<Declaration, boolean>();
  private readonly arrayOwners = new Map<Declaration, boolean>();
  private readonly leaking = new Map<Syntax, Set<Scope>>();

  constructor(
    private readonly semantics: Semantics,
    private readonly dispatch: Dispatch,
  ) {}

  /** Whether it only ever holds objects that were made for it, and hands them to nobody. */
  ownsItsObject(holder: Declaration): boolean {
    if (holder.kind === 'self') return true;
    if (!isOnePlace(holder)) return false;
    return remember(this.owners, holder, () =>
      this.everyUse(holder, (use) => this.keepsItToItself(this.elementAround(use))),
    );
  }

  /** Whether the expression is a dynamic array whose variable shares its elements with no other. */
  ownsItsElements(array: Node): boolean {
    const name = this.holderNameOf(array);
    const holders = name ? this.semantics.meaningInTree(name).declarations : [];
    const keepsElements = (use: Node): boolean => {
      const part = this.elementAround(use);
      if (!this.isArray(part) || (part.parent as Node).kind === 'For') return true;
      if (isAssignedTo(part)) return ['Nil', 'SetLiteral'].includes((part.parent as Node).children[1].kind);
      return KEEP_NO_COPY.has(calleeNameAround(part)?.key ?? '');
    };
    const owns = (holder: Declaration): boolean =>
      (holder.kind === 'result' || isOnePlace(holder)) &&
      remember(this.arrayOwners, holder, () => this.everyUse(holder, keepsElements));
    return holders.length > 0 && holders.every(owns);
  }

  /** Whether the pointer only ever gets memory that was allocated for it, and so never leads to a variable. */
  pointsToNoVariable(holder: Declaration): boolean {
    if (holder.kind !== 'variable' || startsWithForeignValue(holder)) return false;
    return remember(this.allocators, holder, () =>
      this.everyUse(holder, (use) => this.getsNoOtherValue(this.elementAround(use))),
    );
  }

  private getsNoOtherValue(use: Node): boolean {
    if (this.keepsItToItself(use)) return true;
    const parent = use.parent as Node;
    if (parent.kind === 'Assignment') return !isAssignedTo(use);
    const callee = calleeNameAround(use);
    const routines = callee ? this.semantics.meaningInTree(callee).declarations : [];
    const position = parent.children.indexOf(use) - 1;
    const takesValue = ({ nodes, bodies }: Declaration): boolean =>
      bodies.length > 0 && nodes.every((node) => !['var', 'out'].includes(parametersOf(node)[position]?.passing));
    return routines.length > 0 && routines.every(takesValue);
  }

  /** The name of what holds the object: for `Items[I]`, that of the array. */
  holderNameOf(subject: Node): Node | undefined {
    let holder = subject;
    while (this.isElement(holder)) holder = holder.child() as Node;
    return finalNameOf(holder);
  }

  private elementAround(use: Node): Node {
    let element = use;
    while (isFirstChild(element) && this.isElement(element.parent as Node)) element = element.parent as Node;
    return element;
  }

  private isElement(node: Node): boolean {
    return node.kind === 'Index' && this.isArray(node.child() as Node);
  }

  private isArray(node: Node): boolean {
    const types = this.semantics.types.of(node);
    return types.length > 0 && types.every(({ family }) => family === 'array');
  }

  private everyUse(declaration: Declaration, test: (use: Node) => boolean): boolean {
    return !hasReference(declaration, (name) => !test(designatorOf(name)), this.semantics);
  }

  private keepsItToItself(use: Node): boolean {
    const parent = use.parent as Node;
    if (parent.kind === 'Assignment' && isAssignedTo(use)) return this.isNewAndPrivate(parent.children[1]);
    if (parent.kind === 'Binary') return TESTS.has(parent.words[0]);
    if (parent.kind === 'With' || parent.kind === 'For') return !isAssignedTo(use) && !this.isArray(use);
    if (parent.kind === 'Call') return KEEP_NO_COPY.has(calleeNameAround(use)?.key ?? '');
    const isHandedOut = parent.kind === 'Member' && (this.isGivenAsHandler(parent) || this.leadsBack(parent));
    return isFirstChild(use) && ['Member', 'Index', 'Dereference'].includes(parent.kind) && !isHandedOut;
  }

  /** Whether the member may give out a way into its object, as `Stream.Memory` or a helper's method may. */
  private leadsBack(member: Node): boolean {
    const { semantics, dispatch } = this;
    const [, name] = member.children;
    const { declarations } = semantics.meaningInTree(name);
    if (declarations.some(({ scope }) => scope.nodes[0].kind === 'HelperType' && !dispatch.isLibrary(scope)))
      return true;
    const isOfLibrary = declarations.every(({ scope }) => dispatch.isLibrary(scope));
    return isOfLibrary && ['memory', 'list', 'getinterface', 'queryinterface'].includes(name.key);
  }

  /** As in `List.OnChange := Watcher.Changed`, which hands out Watcher with its method. */
  private isGivenAsHandler(member: Node): boolean {
    const value = member.parent?.kind === 'Address' ? member.parent : member;
    const isGiven = value.parent?.kind === 'Assignment' && !isAssignedTo(value);
    return isGiven && isEventName(finalNameOf(value.parent?.child() as Node)?.key ?? '');
  }

  private isNewAndPrivate(value: Node): boolean {
    if (!this.isNew(value)) return false;
    const classes = this.semantics.types.of(value).filter(({ family }) => family === 'class');
    return !this.dispatch.ownTypesOf(classes).some((members) => this.handsOutSelf(members));
  }

  /** NewInstance may return an object that exists already. */
  private handsOutSelf(members: Scope): boolean {
    const { syntax } = members;
    const find = (): Set<Scope> => classesLeakingSelf(syntax, (use) => this.keepsItToItself(use), this.semantics);
    return members.has('newinstance') || remember(this.leaking, syntax, find).has(members);
  }

  /** Whether the expression is nil or calls a constructor. */
  isNew(value: Node): boolean {
    if (value.kind === 'Nil') return true;
    const name = finalNameOf(value.kind === 'Call' ? (value.child() as Node) : value);
    const declarations = name ? this.semantics.meaningInTree(name).declarations : [];
    return declarations.length > 0 ? declarations.every(isConstructor) : name?.key === 'create';
  }
}
