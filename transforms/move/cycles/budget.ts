// Limits the work of planning. Work is counted in the tokens that are read again, so every run stops at the same place.
import type { Project } from '../../../src/project/project.js';
import type { Module } from '../../../src/project/units/module.js';

/** For the trials that look for one step. */
export const WORK_PER_STEP = 10_000_000;
/** For the whole plan of a report: enough for a project of some 300 units. */
export const WORK_PER_REPORT = 6_000_000;

/** What it costs to set up the project as it would be after a move, besides reading the edited modules. */
const WORK_PER_MODULE = 300;

export const tokensOf = (modules: readonly Module[]): number =>
  modules.reduce((sum, { syntax }) => sum + syntax.tokens.count, 0);

export const workOfTrial = (edited: readonly Module[], project: Project): number =>
  project.modules.length * WORK_PER_MODULE + tokensOf(edited);

export class OverBudget extends Error {}

export class Budget {
  constructor(private left: number) {}

  /** @throws OverBudget before the work is done. */
  spend(work: number): void {
    this.left -= work;
    if (this.left < 0) throw new OverBudget();
  }
}
