// The state of a walk over the uses clauses, laid out so that it is quick to read and cheap to copy.
import type { Condition } from '../../syntax/preprocessor/condition.js';
import { firstIndex } from '../../util/first-index.js';
import type { Module } from '../units/module.js';
import { isInInterface, type StartupStep, type UsesEdge } from './uses-edges.js';

// Each module has a slot of four numbers in one array.
/** The builds in which the compiler has gone into the unit. */
export const ENTERED = 0;
/** The builds in which the compiler would not go into the unit again. */
export const FINISHED = 1;
/** The builds in which the unit was last skipped as finished. Caches an implication test. */
export const SKIPPED_IN = 2;
/** The chain of interface uses in which the unit is waiting for the units that its interface uses, or 0. */
export const WAITS_IN = 3;
export const SLOT_SIZE = 4;

/** A module's uses, with the slots of their units. */
export interface Clauses {
  readonly uses: readonly UsesEdge[];
  readonly slots: readonly number[];
  readonly interfaceEnd: number;
}

/** Hands out the slots for a walk and its forks. The units that have started before it share the first. */
export class Slots {
  end = SLOT_SIZE;
  private readonly slots = new Map<Module, number>();
  private readonly clauses = new Map<readonly UsesEdge[], Clauses>();

  constructor(private readonly hasStarted?: (unit: Module) => boolean) {}

  of(module: Module): number {
    let slot = this.slots.get(module);
    if (slot === undefined)
      this.slots.set(module, (slot = this.hasStarted?.(module) ? 0 : (this.end += SLOT_SIZE) - SLOT_SIZE));
    return slot;
  }

  clausesOf(uses: readonly UsesEdge[]): Clauses {
    let clauses = this.clauses.get(uses);
    if (!clauses) {
      const slots = uses.map(({ unit }) => this.of(unit));
      this.clauses.set(uses, (clauses = { uses, slots, interfaceEnd: firstIndex(uses, (use) => !isInInterface(use)) }));
    }
    return clauses;
  }
}

/** The compiler's way through one module's clauses, in some builds. */
export class Visit {
  next = 0;
  isInInterface = true;

  constructor(
    readonly step: StartupStep,
    readonly slot: number,
    readonly clauses: Clauses,
    readonly chain: number,
    readonly outerChain: number,
    /** The builds in which this visit is still in progress. */
    public active: Condition,
    /** The builds in which the unit was finished when `active` was last narrowed. */
    public finished: Condition,
  ) {}

  copy(clauses = this.clauses): Visit {
    const copy = new Visit(this.step, this.slot, clauses, this.chain, this.outerChain, this.active, this.finished);
    copy.isInInterface = this.isInInterface;
    // A section can be read again from its start: the units that it has been through are finished.
    if (clauses === this.clauses) copy.next = this.next;
    else if (!this.isInInterface) copy.next = clauses.interfaceEnd;
    return copy;
  }
}
