// Compares two start-up orders of one program, to find dropped units and reorderings that matter.
import { effortFor } from '../../project/startup/startup-walk.js';
import { StartupOrder, type StartupStep } from '../../project/startup/startup.js';
import type { Module } from '../../project/units/module.js';
import type { Obstacle } from '../../semantics/obstacle.js';
import { sizeOf } from '../../syntax/preprocessor/bounds.js';
import { ALWAYS, and, buildsOf, type Condition, NEVER, not, overlap } from '../../syntax/preprocessor/condition.js';
import { indexBy, unique } from '../../util/collections.js';
import type { Units } from './units.js';

export interface Loss extends Obstacle {
  /** The dropped unit, or the two swapped units in their original order. None if they are not known. */
  readonly units: readonly Module[];
  readonly builds: Condition;
}

/** In these builds, the unit had the step at `from` in the old order, and has this place in the new one. */
interface Move {
  readonly unit: Module;
  readonly builds: Condition;
  readonly from: number;
  /** The highest `from` up to here. */
  readonly furthest: number;
}

export const linksAllTypes = (root: Module): boolean => root.syntax.tokens.switches.at('STRONGLINKTYPES') === ALWAYS;

/** The effort after which a comparison ends, with the suspicion `TOO_COMPLEX`. */
const BUDGET = 10_000_000;

export const TOO_COMPLEX: Obstacle = {
  code: 'start-up-order',
  reason: 'the builds differ in too many ways to follow the start-up order',
  isSuspicion: true,
};

const isSame = (a: StartupStep, b: StartupStep): boolean =>
  a === b || (a.module === b.module && a.condition === b.condition);

export class OrderComparison {
  /** The work done so far, in the unit of `Walk.effort`. */
  effort = 0;
  /** The orders differ only from here on. */
  private readonly head: number;
  /** Where the old order's steps that both end with start. */
  private readonly tail: number;
  /** The new steps, without those that both orders start or end with. */
  private readonly after: StartupOrder;

  /** @param isComplete If false, the steps are only the first of the new order. They show no drops, and only some swaps. */
  constructor(
    private readonly before: StartupOrder,
    steps: readonly StartupStep[],
    private readonly isComplete: boolean,
    private readonly root: Module,
    private readonly units: Units,
  ) {
    const old = before.steps;
    const shorter = Math.min(old.length, steps.length);
    let [head, shared] = [0, 0];
    while (head < shorter && isSame(old[head], steps[head])) head++;
    while (
      isComplete &&
      shared < shorter - head &&
      isSame(old[old.length - 1 - shared], steps[steps.length - 1 - shared])
    )
      shared++;
    [this.head, this.tail] = [head, old.length - shared];
    this.after = new StartupOrder(steps.slice(head, steps.length - shared), before.builds);
  }

  private get isOverBudget(): boolean {
    return this.effort > BUDGET;
  }

  /** Yields the losses that `counts` accepts: first the dropped units, then at most one swap for each unit. */
  *losses(counts: (loss: Loss) => boolean): Iterable<Loss> {
    const { before, after, head, tail } = this;
    const steps = this.isComplete ? before.steps.slice(head, tail) : after.steps;
    // Reversed, because the unit that an entry names starts after its dependencies and is the one to report.
    const modules = unique(steps.map(({ module }) => module)).reverse();
    for (const unit of this.isComplete ? modules : []) {
      const loss = this.dropOf(unit);
      if (loss && counts(loss)) yield loss;
    }
    const moves = this.moves();
    const places = indexBy(moves.keys(), (place) => [moves[place].unit]);
    for (const unit of modules) {
      for (const other of this.overtakers(moves, places.get(unit) ?? [])) {
        const loss = this.swapOf(unit, other);
        if (!loss || !counts(loss)) continue;
        yield loss;
        break;
      }
    }
    const unknown = { ...TOO_COMPLEX, units: [], builds: before.builds };
    if (this.isOverBudget && counts(unknown)) yield unknown;
  }

  /** Those of the units with code, in the new order. */
  private moves(): Move[] {
    const { before, units } = this;
    const moves: Move[] = [];
    let furthest = -1;
    for (const { module: unit, condition, through } of this.after.steps) {
      if (this.isOverBudget) break;
      if (!units.hasCode(unit)) continue;
      const indexes = before.indexesOf(unit);
      // Mostly all the step's builds have started the unit in one place, through the same entry.
      const isAlike = (from: number): boolean => before.steps[from].through?.entry === through?.entry;
      const same =
        indexes.find((from) => before.steps[from].condition === condition) ??
        indexes.find((from) => isAlike(from) && !this.overlap(condition, not(before.steps[from].condition)));
      for (const from of same === undefined ? indexes : [same]) {
        if (same === undefined && !this.overlap(condition, before.steps[from].condition)) continue;
        const builds = and(
          same === undefined ? and(condition, before.steps[from].condition) : condition,
          before.builds,
        );
        if (builds !== NEVER) moves.push({ unit, builds, from, furthest: (furthest = Math.max(furthest, from)) });
      }
    }
    return moves;
  }

  /** The units that started after the one at these places, and now start before it in the same build. The nearest first. */
  private *overtakers(moves: readonly Move[], places: readonly number[]): Iterable<Module> {
    const found = new Set<Module>();
    for (const place of places.toReversed()) {
      if (this.isOverBudget) return;
      const { from, builds } = moves[place];
      for (let earlier = place - 1; earlier >= 0 && moves[earlier].furthest > from; earlier--) {
        const other = moves[earlier];
        if (other.from <= from || found.has(other.unit) || !this.overlap(builds, other.builds)) continue;
        found.add(other.unit);
        yield other.unit;
      }
    }
  }

  private overlap(a: Condition, b: Condition): boolean {
    this.effort += effortFor(sizeOf(a));
    return overlap(a, b);
  }

  private swapOf(first: Module, second: Module): Loss | undefined {
    const { before, after, units } = this;
    const conflict = units.conflictBetween(first, second);
    if (!conflict) return undefined;
    const builds = and(before.before(first, second), after.before(second, first));
    const [a, b] = [units.profileOf(first), units.profileOf(second)];
    const mayBeExtracted = units.mayBeExtracted(first) || units.mayBeExtracted(second);
    const reason = `${a.name} would start after ${b.name}: ${conflict.first}, and ${conflict.second}`;
    return {
      code: 'start-up-order',
      reason,
      isSuspicion: !conflict.isCertain,
      mayBeExtracted,
      units: [first, second],
      builds,
    };
  }

  private dropOf(unit: Module): Loss | undefined {
    const { before, after, head, tail } = this;
    const oldIndexes = before.indexesOf(unit).filter((index) => index >= head && index < tail);
    const newIndexes = after.indexesOf(unit);
    // Most units only move, and keep the conditions of their steps.
    const isKept = (index: number, i: number): boolean =>
      before.steps[index].condition === after.steps[newIndexes[i]].condition;
    if (oldIndexes.length <= newIndexes.length && oldIndexes.every(isKept)) return undefined;
    const had = buildsOf(oldIndexes.map((index) => before.steps[index]));
    const builds = and(and(had, not(after.conditionOf(unit))), before.builds);
    if (builds === NEVER) return undefined;
    const { name, library, isMissing, start, end, linked, hidesUnits, onlyReleases } = this.units.profileOf(unit);
    const lose = (code: string, what: string): Loss => {
      const reason = `${this.root.name} would lose ${what}`;
      return { code, reason, units: [unit], builds };
    };
    if (library && library.setsUp !== 'program') return undefined;
    if (isMissing) return lose('start-up-code', `${name}, whose source is missing`);
    if (start.length + end.length > 0 && !onlyReleases) {
      const moment = start.length > 0 ? 'start-up' : 'shut-down';
      return {
        ...lose('start-up-code', `the ${moment} code of ${name}`),
        mayBeExtracted: this.units.mayBeExtracted(unit),
      };
    }
    if (hidesUnits) return lose('start-up-code', `whatever units a missing include of ${name} lists`);
    if (linked) return lose('linked', `the ${linked} of ${name}`);
    return linksAllTypes(this.root)
      ? lose('linked', `the types of ${name}, which {$STRONGLINKTYPES} links`)
      : undefined;
  }
}
