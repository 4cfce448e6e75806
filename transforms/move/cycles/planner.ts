// Picks, one after another, the smallest steps that free the most units from their cycles.
import type { CycleGroup } from '../../../src/reports/dependencies.js';
import { remember } from '../../../src/util/collections.js';
import { Budget, tokensOf, WORK_PER_STEP } from './budget.js';
import { Limits } from './cost.js';
import type { CycleGraph } from './graph.js';
import { GroupTrials, type Lessons, type PlannedStep, type RefusedStep } from './trials.js';

/** After the first search, most of what the units need is known. */
const LATER_SEARCH_SHARE = 1 / 4;

/** What is left when no step can be made. */
export interface Rest {
  readonly refused: readonly RefusedStep[];
  /** The groups in which the search reached one of its limits. */
  readonly unfinished: readonly CycleGroup[];
}

export class CyclePlanner {
  /** What was refused before the last step. That is tried again only when nothing else is left. */
  private readonly lessons: Lessons = new Map();
  /** The groups in which all was refused, by the paths of their units. */
  private readonly settled = new Set<string>();
  private readonly searched = new Set<string>();
  private readonly limits: Limits;

  /** @param budget For all steps together. */
  constructor(
    maxLines: number,
    private readonly budget = new Budget(Infinity),
    private readonly workPerStep = WORK_PER_STEP,
  ) {
    this.limits = new Limits(maxLines);
  }

  hasSearched({ units }: CycleGroup): boolean {
    return units.some(({ path }) => this.searched.has(path));
  }

  /**
   * The next step, or else why each of the remaining ones is refused. That depends on the project alone.
   * @throws OverBudget
   */
  next(graph: CycleGraph): PlannedStep | Rest {
    const groups = groupsToBreak(graph);
    const known = new Map<CycleGroup, GroupTrials>();
    const trialsIn = (group: CycleGroup): GroupTrials => remember(known, group, () => this.search(group, graph));
    for (const group of groups) {
      const key = group.units.map(({ path }) => path).join('\n');
      const outcome = this.settled.has(key) ? [] : trialsIn(group).firstStep(this.workPerStep, this.lessons);
      if (!Array.isArray(outcome)) return outcome;
      this.settled.add(key);
    }
    // Earlier refusals play no part in the last search, so a second run agrees with it.
    const refused: RefusedStep[][] = [];
    for (const group of groups) {
      const outcome = trialsIn(group).firstStep(this.workPerStep, new Map());
      if (!Array.isArray(outcome)) return outcome;
      refused.push(outcome);
    }
    const isUnfinished = (group: CycleGroup, index: number): boolean =>
      !trialsIn(group).search.isComplete || refused[index].some(({ obstacle }) => obstacle.code === 'not-tried');
    return { refused: refused.flat(), unfinished: groups.filter(isUnfinished) };
  }

  private search(group: CycleGroup, graph: CycleGraph): GroupTrials {
    this.budget.spend(tokensOf(group.units) * (this.hasSearched(group) ? LATER_SEARCH_SHARE : 1));
    for (const { path } of group.units) this.searched.add(path);
    return new GroupTrials(group, graph, this.limits, this.budget);
  }
}

export function groupsToBreak({ project, dependencies }: CycleGraph): CycleGroup[] {
  const selected = new Set(project.selected);
  return dependencies.groups.filter(({ units }) => units.some((unit) => selected.has(unit)));
}
