// Tries the steps of one group, the best first, and spares the trials whose outcome an earlier one foretells.
import type { Module } from '../../../src/project/units/module.js';
import type { CycleGroup } from '../../../src/reports/dependencies.js';
import type { Obstacle } from '../../../src/semantics/obstacle.js';
import { indexBy, lastOf, remember } from '../../../src/util/collections.js';
import type { Edge } from '../../../src/util/digraph.js';
import { orRefusal, Refusal } from '../refusal.js';
import { attempt, checkCheaply, confirm, type PlannedChange } from './attempt.js';
import { type Budget, workOfTrial } from './budget.js';
import type { Candidate } from './candidates.js';
import { type Limits, totalOf } from './cost.js';
import type { CycleGraph } from './graph.js';
import { GroupModel } from './model.js';
import { pays, type Search, type Step, stepsIn } from './steps.js';

export interface PlannedStep {
  readonly changes: readonly PlannedChange[];
  readonly freed: number;
}

export interface RefusedStep {
  readonly step: Step;
  /** The change that could not be made, or the first one if they did not free enough. */
  readonly candidate: Candidate;
  readonly obstacle: Obstacle;
}

/** Why a change, a step or the loss of an edge failed, by its key. Plain data, as an error may hold on to a project. */
export type Lessons = Map<string, Obstacle>;

interface Failure extends RefusedStep {
  readonly lessons: Lessons;
}

const keyOfStep = ({ candidates }: Step): string => `step ${candidates.map(({ key }) => key).join('\n')}`;
const keyOfEdge = (from: Module, to: Module): string => `edge ${from.path}\n${to.path}`;
const plain = ({ code, reason }: Obstacle): Obstacle => ({ code, reason });

const UNTRIED: Obstacle = { code: 'not-tried', reason: 'the search ended before it came to this move' };
const STILL_NEEDED: Obstacle = {
  code: 'entry-stays',
  reason: 'the cycle would remain, as an entry that names nothing is still needed',
};

export class GroupTrials {
  private readonly model: GroupModel;
  readonly search: Search;
  private readonly failures = new Map<Step, Failure>();
  private readonly checked = new Map<Candidate, Refusal | void>();

  constructor(
    group: CycleGroup,
    private readonly graph: CycleGraph,
    private readonly limits: Limits,
    private readonly budget: Budget,
  ) {
    this.model = new GroupModel(group, graph);
    this.search = stepsIn(this.model, graph, limits);
  }

  /**
   * @param lessons Gains what the trials show.
   * @throws OverBudget
   */
  firstStep(allowedWork: number, lessons: Lessons): PlannedStep | RefusedStep[] {
    const refusals: RefusedStep[] = [];
    let left = allowedWork;
    for (const step of this.search.steps) {
      const known = this.foreseenRefusalOf(step, lessons);
      if (known || left <= 0) {
        refusals.push(known ?? { step, candidate: step.candidates[0], obstacle: UNTRIED });
        continue;
      }
      const work = step.candidates.reduce((sum, { edited }) => sum + workOfTrial(edited, this.graph.project), 0);
      left -= work;
      if (!this.failures.has(step)) this.budget.spend(work);
      const outcome = this.failures.get(step) ?? this.run(step);
      if ('changes' in outcome) return outcome;
      this.failures.set(step, outcome);
      for (const [key, obstacle] of outcome.lessons) lessons.set(key, obstacle);
      refusals.push(outcome);
    }
    return refusals;
  }

  private foreseenRefusalOf(step: Step, lessons: Lessons): RefusedStep | undefined {
    const { graph, limits } = this;
    const { candidates, freed } = step;
    const [first] = candidates;
    const excess = orRefusal(() => {
      for (const candidate of candidates) limits.checkLines(candidate);
      limits.checkProportion(totalOf(candidates), freed);
    });
    if (excess) return { step, candidate: first, obstacle: excess };
    for (const candidate of candidates) {
      const obstacle =
        lessons.get(candidate.key) ??
        remember(this.checked, candidate, () => orRefusal(() => checkCheaply(candidate, graph.project)));
      if (obstacle) return { step, candidate, obstacle };
    }
    const obstacle = lessons.get(keyOfStep(step)) ?? this.stayingEdgeOf(step, lessons);
    return obstacle && { step, candidate: first, obstacle };
  }

  /** Why an edge stays, if the step does not pay with the edges that have had to stay. */
  private stayingEdgeOf({ candidates }: Step, lessons: Lessons): Obstacle | undefined {
    const { model } = this;
    const lessonOn = ([from, to]: Edge): Obstacle | undefined =>
      lessons.get(keyOfEdge(model.group.units[from], model.group.units[to]));
    const staying = model.edgesOf(candidates).lost.filter(lessonOn);
    if (staying.length === 0) return undefined;
    const byUser = indexBy(staying, ([from]) => [from]);
    const after = model
      .after(candidates)
      .map((targets, from) => [...targets, ...(byUser.get(from) ?? []).map(([, to]) => to)]);
    return pays({ candidates, freed: model.freedIn(after) }, this.limits) ? undefined : lessonOn(staying[0]);
  }

  private run(step: Step): PlannedStep | Failure {
    const { graph, limits } = this;
    const changes: PlannedChange[] = [];
    const lessons: Lessons = new Map();
    const failure = (obstacle: Obstacle, culprit?: Candidate): Failure => {
      lessons.set(culprit?.key ?? keyOfStep(step), plain(obstacle));
      return { step, candidate: culprit ?? step.candidates[0], obstacle: plain(obstacle), lessons };
    };
    for (const candidate of step.candidates) {
      const change = orRefusal(() => attempt(candidate, changes.at(-1)?.after ?? graph.project, limits));
      if (change instanceof Refusal) return failure(change, candidate);
      changes.push(change);
      for (const [{ module, target, name }, { reason }] of change.kind === 'move' ? change.plan.staying : []) {
        const why = `the cycle would remain, as ${module.name} would keep ${name}: ${reason}`;
        if (target) lessons.set(keyOfEdge(module, target), { code: 'entry-stays', reason: why });
      }
      const staying = this.stayingEdgeOf(step, lessons);
      if (staying) return failure(staying);
    }
    const freed = graph.unitsInCycles() - lastOf(changes).inCycles;
    const obstacle = freed > 0 ? orRefusal(() => limits.checkProportion(totalOf(changes), freed)) : STILL_NEEDED;
    if (obstacle) return failure(obstacle);
    for (const [index, change] of changes.entries()) {
      const refusal = orRefusal(() => confirm(change));
      if (refusal) return failure(refusal, step.candidates[index]);
    }
    return { changes, freed };
  }
}
