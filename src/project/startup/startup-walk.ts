// Simulates the compiler's traversal of the uses clauses, for all builds at once.
import { sizeOf } from '../../syntax/preprocessor/bounds.js';
import { ALWAYS, and, type Condition, implies, NEVER, not, or, overlap } from '../../syntax/preprocessor/condition.js';
import { firstIndex } from '../../util/first-index.js';
import type { Module, UsesEntry } from '../units/module.js';
import type { StartupStep, UsesEdge, UsesOf } from './uses-edges.js';
import { type Clauses, ENTERED, FINISHED, SKIPPED_IN, SLOT_SIZE, Slots, Visit, WAITS_IN } from './walk-state.js';

export interface WalkInput {
  readonly program: Module;
  /** The builds that Free Pascal compiles. The others are Delphi's. */
  readonly freePascal: Condition;
  /** The builds to consider. */
  readonly builds: Condition;
  readonly usesOf: UsesOf;
  /** The walk is also over its budget once the conditions of one visit have more decisions than this. */
  readonly maxDecisions?: number;
  /** The units to leave out, as if they had started earlier. */
  readonly hasStarted?: (unit: Module) => boolean;
}

/** All that is needed to go on from some point. */
interface Checkpoint {
  readonly progress: readonly number[];
  readonly stack: readonly Visit[];
  readonly steps: number;
  readonly visits: number;
  readonly chains: number;
  readonly spent: number;
}

/**
 * Entering a unit again, for other builds, costs `perVisit`, and one more for each decision in its conditions. The cost
 * depends on the uses clauses alone, so the same project always gets the same answer.
 */
const BUDGET = { total: 8_000_000, perVisit: 40 };
const MAX_DECISIONS = 2000;
const MIN_VISITS_BETWEEN_CHECKPOINTS = 300;

/** An operation on conditions with this many decisions takes as long as looking at so many uses. */
export const effortFor = (decisions: number): number => 1 + (decisions >> 3);

export class Walk {
  steps: StartupStep[] = [];
  /** How many uses this walk has looked at, since it began to differ from the one that it was forked from. */
  effort = 0;
  /** Each time that a module was entered, in order. */
  private visits: StartupStep[] = [];
  private checkpoints: Checkpoint[] = [];
  private progress: number[] = [ALWAYS, ALWAYS, NEVER, 0];
  /** By slot. Most units are entered many times. */
  private readonly clauses: (Clauses | undefined)[] = [undefined];
  private stack: Visit[] = [];
  private chains = 1;
  private spent = 0;
  private firstVisits: Map<UsesEntry, number> | undefined;

  private constructor(
    private readonly input: WalkInput,
    private readonly slots: Slots,
  ) {}

  /** A walk that has not taken a step yet. */
  static from(input: WalkInput): Walk {
    return new Walk(input, new Slots(input.hasStarted)).begin();
  }

  /** Whether the builds differ in too many ways to follow. The steps are incomplete then. */
  get isOverBudget(): boolean {
    return this.spent > BUDGET.total;
  }

  get hasEnded(): boolean {
    return this.stack.length === 0 || this.isOverBudget;
  }

  /**
   * For a walk that has ended: the entries whose unit the compiler had not dealt with yet, in some build. Removing any
   * other entry, or moving it to a later place in its module, leaves the steps as they are.
   */
  get decisive(): ReadonlyMap<UsesEntry, number> {
    if (this.firstVisits) return this.firstVisits;
    const first = (this.firstVisits = new Map<UsesEntry, number>());
    this.visits.forEach(({ through }, index) => {
      if (through?.entry && !first.has(through.entry)) first.set(through.entry, index);
    });
    return first;
  }

  /** Goes on to the end, or until it has entered this many more units. */
  run(more = Infinity): this {
    const { stack, visits, checkpoints } = this;
    const last = visits.length + more;
    let checkpointAt = (checkpoints.at(-1)?.visits ?? 0) + MIN_VISITS_BETWEEN_CHECKPOINTS;
    while (stack.length > 0 && this.spent <= BUDGET.total && visits.length < last) {
      if (visits.length >= checkpointAt) {
        checkpoints.push(this.checkpoint());
        // Copying takes time in proportion to the number of units.
        checkpointAt =
          visits.length + Math.max(MIN_VISITS_BETWEEN_CHECKPOINTS, stack.length, this.progress.length / 32);
      }
      this.advance(stack[stack.length - 1]);
    }
    return this;
  }

  /**
   * A walk over other uses, which takes this one over up to where the first of the `changed` entries decides.
   * Any other difference must be an entry that is not decisive, and that is gone or stands later in its module.
   */
  fork(changed: readonly UsesEntry[], usesOf: UsesOf): Walk {
    const first = changed.reduce((least, entry) => Math.min(least, this.decisive.get(entry) ?? least), Infinity);
    const walk = new Walk({ ...this.input, usesOf }, this.slots);
    const kept = firstIndex(this.checkpoints, ({ visits }) => visits > first);
    if (kept === 0) walk.begin();
    else walk.resume(this, kept);
    // Where the checkpoints lie depends on earlier trials, which must have no say in what a budget allows.
    walk.run(first - walk.visits.length).effort = 0;
    return walk;
  }

  private resume(earlier: Walk, checkpoints: number): void {
    const checkpoint = earlier.checkpoints[checkpoints - 1];
    this.steps = earlier.steps.slice(0, checkpoint.steps);
    this.visits = earlier.visits.slice(0, checkpoint.visits);
    this.checkpoints = earlier.checkpoints.slice(0, checkpoints);
    this.progress = checkpoint.progress.slice();
    this.chains = checkpoint.chains;
    this.spent = checkpoint.spent;
    const { usesOf } = this.input;
    this.stack = checkpoint.stack.map((visit) => visit.copy(this.slots.clausesOf(usesOf(visit.step.module))));
    this.makeRoom();
  }

  private begin(): this {
    const { program } = this.input;
    const slot = this.slots.of(program);
    this.makeRoom();
    this.enter(program, slot, ALWAYS, this.chains);
    return this;
  }

  private checkpoint(): Checkpoint {
    const { chains, spent } = this;
    const [progress, stack] = [this.progress.slice(), this.stack.map((visit) => visit.copy())];
    return { progress, stack, steps: this.steps.length, visits: this.visits.length, chains, spent };
  }

  private advance(visit: Visit): void {
    const { progress } = this;
    const { step, slot, clauses } = visit;
    if (visit.isInInterface && progress[slot + FINISHED] !== visit.finished) {
      visit.finished = progress[slot + FINISHED];
      // A cycle may have led back here and finished the interface. That visit went on to the implementation too.
      visit.active = and(visit.active, not(and(progress[slot + FINISHED], this.input.freePascal)));
    }
    const { active } = visit;
    const end = visit.isInInterface ? clauses.interfaceEnd : clauses.uses.length;
    const next = (visit.next = active === NEVER ? end : this.firstUnfinished(clauses.slots, visit.next, end, active));
    if (next < end) {
      const use = clauses.uses[visit.next++];
      const chain = visit.isInInterface ? visit.chain : ++this.chains;
      this.enter(use.unit, clauses.slots[next], and(active, use.condition), chain, use, step);
    } else if (visit.isInInterface) {
      visit.isInInterface = false;
      progress[slot + WAITS_IN] = visit.outerChain;
      progress[slot + FINISHED] = or(progress[slot + FINISHED], active);
    } else {
      this.stack.pop();
      if (overlap(step.condition, this.input.builds)) this.steps.push(step);
    }
  }

  /** Fast path: nine uses in ten name a unit that is already finished in all active builds. */
  private firstUnfinished(slots: readonly number[], from: number, to: number, active: Condition): number {
    const { progress } = this;
    for (let index = from; index < to; index++) {
      const slot = slots[index];
      if (progress[slot + FINISHED] === ALWAYS || progress[slot + SKIPPED_IN] === active) continue;
      if (!implies(active, progress[slot + FINISHED])) return index;
      progress[slot + SKIPPED_IN] = active;
    }
    return to;
  }

  private enter(
    module: Module,
    slot: number,
    builds: Condition,
    chain: number,
    through?: UsesEdge,
    user?: StartupStep,
  ): void {
    const { progress, input } = this;
    const active = and(builds, not(progress[slot + FINISHED]));
    // Interfaces that use each other do not compile, so such a build needs no order.
    if (!overlap(active, input.builds) || progress[slot + WAITS_IN] === chain) return;
    const before = progress[slot + ENTERED];
    const step = {
      module,
      condition: before === progress[slot + FINISHED] ? active : and(active, not(before)),
      through,
      user,
    };
    const clauses = this.clauses[slot / SLOT_SIZE] ?? this.readClauses(module, slot);
    this.visits.push(step);
    this.stack.push(
      new Visit(step, slot, clauses, chain, progress[slot + WAITS_IN], active, progress[slot + FINISHED]),
    );
    const entered = or(before, active);
    progress[slot + WAITS_IN] = chain;
    progress[slot + ENTERED] = entered;
    if (input.freePascal !== ALWAYS)
      progress[slot + FINISHED] = or(progress[slot + FINISHED], and(entered, not(input.freePascal)));
    const size = sizeOf(entered) + sizeOf(active);
    this.effort += clauses.uses.length + effortFor(size);
    if (size > (input.maxDecisions ?? MAX_DECISIONS)) this.spent = BUDGET.total + 1;
    else if (before !== NEVER) this.spent += BUDGET.perVisit + size;
  }

  private readClauses(module: Module, slot: number): Clauses {
    const clauses = (this.clauses[slot / SLOT_SIZE] = this.slots.clausesOf(this.input.usesOf(module)));
    this.makeRoom();
    return clauses;
  }

  private makeRoom(): void {
    while (this.clauses.length * SLOT_SIZE < this.slots.end) this.clauses.push(undefined);
    while (this.progress.length < this.slots.end) this.progress.push(NEVER, NEVER, NEVER, 0);
  }
}
