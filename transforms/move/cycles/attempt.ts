// Tries one candidate in memory, in the project that the earlier changes of its step have left.
import type { Project } from '../../../src/project/project.js';
import type { Module } from '../../../src/project/units/module.js';
import { unitGraphOf } from '../../../src/project/units/unit-graph.js';
import { Dependencies } from '../../../src/reports/dependencies.js';
import { type Item, itemsOf } from '../../../src/semantics/scopes/items.js';
import { semanticsOf } from '../../../src/semantics/semantics.js';
import { workingOn } from '../../../src/util/progress.js';
import { counted } from '../../../src/util/wording.js';
import { checkMovable } from '../analysis/obstacles.js';
import { namesOf, select } from '../analysis/selection.js';
import { type EntryPlan, planEntryMove } from '../entry.js';
import { type MovePlan, type MoveRequest, checkPlan, tryMove } from '../plan.js';
import { Refusal, Risks } from '../refusal.js';
import type { Candidate } from './candidates.js';
import type { Limits, Size } from './cost.js';
import { countInCycles } from './graph.js';
import { kindOf } from './items.js';
import { nameForUnit } from './unit-names.js';

export type PlannedChange = Size & {
  readonly after: Project;
  /** How many units are in cycles after it. */
  readonly inCycles: number;
} & (
    | { readonly kind: 'move'; readonly request: MoveRequest; readonly plan: MovePlan }
    | { readonly kind: 'entry'; readonly plan: EntryPlan }
  );

/** Each qualified name is a changed line that frees nothing. */
const MAX_QUALIFIED = 30;

/** @throws Refusal for what shows without a trial. */
export function checkCheaply(candidate: Candidate, project: Project): void {
  if (candidate.kind === 'entry') return;
  const { source, named } = candidate;
  const [semantics, risks] = [semanticsOf(project), new Risks(project.settings.unsafe ?? false)];
  checkNoOutsideUsers(source, project, risks);
  const selection = select(source, named, semantics, risks);
  checkMovable(selection, semantics, risks);
  // Whoever runs move may decide to give up a unit's private state.
  const state = [...selection.promoted].filter((item) => kindOf(item) === 'Variable');
  if (state.length > 0)
    throw new Refusal('shared-private', `${source.name} would have to share its private ${namesOf(state)}`);
}

/** @throws Refusal */
export function attempt(candidate: Candidate, project: Project, limits: Limits): PlannedChange {
  const current = ({ path }: Module): Module => project.moduleAt(path);
  const source = current(candidate.source);
  const stateOf = (after: Project): Pick<PlannedChange, 'after' | 'inCycles'> => ({
    after,
    inCycles: countInCycles(new Dependencies(after)),
  });
  workingOn('trying a move from', source.name);
  if (candidate.kind === 'entry') {
    const plan = planEntryMove(source, current(candidate.unit), project);
    return {
      kind: 'entry',
      plan,
      lines: 0,
      files: plan.heir && plan.heir !== source ? 2 : 1,
      handovers: Number(plan.heir !== undefined),
      ...stateOf(plan.after),
    };
  }
  const risks = new Risks(project.settings.unsafe ?? false);
  checkNoOutsideUsers(source, project, risks);
  const currentOf = (items: Iterable<Item>): Item[] =>
    [...items].flatMap(({ key }) => itemsOf(source.syntax).byKey.get(key) ?? []);
  const target = candidate.target
    ? current(candidate.target)
    : nameForUnit(currentOf(candidate.items), source, project);
  const request = { source, items: currentOf(candidate.named), target };
  const plan = tryMove(request, project, risks, ({ cut, qualifiedCount }) => {
    limits.checkLines({ lines: cut.lineCount });
    if (qualifiedCount > MAX_QUALIFIED)
      throw new Refusal('too-large', `${counted(qualifiedCount, 'name')} would have to be qualified`);
  });
  const { draft, trial, handovers } = plan;
  const unseen = [...draft.references.imports.keys()].filter(
    (unit) => 'candidates' in unit && unit.candidates.length === 0,
  );
  const precautions = unseen.length + draft.qualifiedCount;
  const size = { lines: draft.cut.lineCount, files: trial.changes.length, handovers, precautions };
  return { kind: 'move', request, plan, ...size, ...stateOf(trial.after) };
}

/** @throws Refusal if the engine would not accept the edits. That takes longest, so it waits until the step pays. */
export function confirm(change: PlannedChange): void {
  if (change.kind === 'move') checkPlan(change.plan);
}

function checkNoOutsideUsers(source: Module, project: Project, risks: Risks): void {
  const products = unitGraphOf(project).productsReaching(source);
  const pack = products.find(({ kind }) => kind === 'package');
  if (pack) risks.suspect('package-interface', `it is part of the interface of the package ${pack.name}`);
  if (products.length === 0)
    risks.suspect('no-program', `no program reaches ${source.name}, so its users may be elsewhere`);
}
