// The direct effects of one piece of code: its accesses and its calls.

import { appended } from '../../util/collections.js';
import type { Declaration } from '../scopes/declaration.js';
import { ARGUMENTS, HEAP, LIBRARY, MEMORY, OUTSIDE, type Resource, SELF, type SharedState } from './resource.js';

export interface Access {
  readonly place: Resource;
  readonly changes: boolean;
  /** Whether the access is only possible, not definite. */
  readonly isGuess: boolean;
  /** Whether the access is under an `if`, a `case` or an {$IFDEF}, or in an exception handler. */
  readonly isConditional: boolean;
}

export interface Callee {
  readonly routine: Declaration;
  /** Whether the routine is one of several possible targets of the call. */
  readonly isGuess: boolean;
  readonly isConditional: boolean;
  /** What changes if the routine changes its object, and if it changes the objects that it is given. */
  readonly self: readonly Resource[];
  readonly args: readonly Resource[];
}

export const inputsOf = ({ self, args }: Callee): [SharedState, readonly Resource[]][] => [
  [SELF, self],
  [ARGUMENTS, args],
];

const isImprecise = (resource: Resource): boolean =>
  resource === OUTSIDE || resource === LIBRARY || resource === MEMORY || resource === HEAP;

const NONE: readonly Resource[] = [];

export const accessOf = (resource: Resource, changes: boolean, isGuess = false, isConditional = false): Access => ({
  place: resource,
  changes,
  isGuess: isGuess || isImprecise(resource),
  isConditional,
});

/** What a piece of code does by itself, leaving out what the routines that it calls do. */
export class Summary {
  readonly accesses: Access[] = [];
  readonly callees: Callee[] = [];
  /** The first construct that is not known to be harmless, as a phrase: "calls the procedure in OnStart". */
  unknown: string | undefined = undefined;
  /** The routine with which it replaces the memory, thread or string manager. */
  installsManager: string | undefined = undefined;
  /** Whether the code explicitly halts or raises. */
  ending: 'halts' | 'raises' | undefined = undefined;
  /** Whether it does more than read variables and compute with them, and so may fail. */
  mayFail = false;
  /** Whether a name in it may also mean something whose source is missing. */
  hasDoubtfulName = false;
  /** Whether it names a class or takes a routine's address, through which other code may call that code later. */
  exposesCode = false;
  /** The variables that it assigns to without reading them, as a setter does. */
  overwritten = NONE;
  /** The resources that it changes, other than by lazy initialization. */
  modified = NONE;
  /** `isConditional` and `isFirstUse` apply to whatever is recorded next. */
  isConditional = false;
  isFirstUse = false;
  /** The operators that were called, and whether that was conditional. */
  private operators: Map<readonly Declaration[], boolean> | undefined = undefined;

  access(resource: Resource, changes: boolean, isGuess = false): void {
    const { isConditional } = this;
    const isUnsure = isGuess || isImprecise(resource);
    if (changes && !this.isFirstUse && !this.modified.includes(resource))
      this.modified = appended(this.modified, resource);
    for (const known of this.accesses) {
      if (known.place !== resource) continue;
      if (known.changes >= changes && known.isGuess <= isUnsure && known.isConditional <= isConditional) return;
    }
    this.accesses.push(accessOf(resource, changes, isGuess, isConditional));
  }

  overwrite(variable: Resource): void {
    if (!this.overwritten.includes(variable)) this.overwritten = appended(this.overwritten, variable);
  }

  accessAll(resources: readonly Resource[], changes: boolean): void {
    for (const resource of resources) this.access(resource, changes);
  }

  call(routines: readonly Declaration[], isGuess: boolean, self = NONE, args = NONE): void {
    this.mayFail = true;
    const { isConditional } = this;
    for (const routine of routines)
      if (routine.bodies.length > 0) this.callees.push({ routine, isGuess, isConditional, self, args });
  }

  /** Every use of a value may call the same operators again, which adds nothing. */
  callOperators(operators: readonly Declaration[]): void {
    const wasConditional = (this.operators ??= new Map()).get(operators);
    if (wasConditional === false || wasConditional === this.isConditional) return;
    this.operators.set(operators, this.isConditional);
    this.call(operators, true);
  }

  markUnknown(what: string): void {
    this.unknown ??= what;
  }
}
