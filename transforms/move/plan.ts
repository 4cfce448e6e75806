// Plans one move by trying it in memory, until every name means what it did and each program starts as it did.
import { newFile } from '../../src/edit/new-file.js';
import { checkAllowed, checkSameMeanings, checkStillParses } from '../../src/engine/checks.js';
import type { TransformContext } from '../../src/engine/context.js';
import type { Project } from '../../src/project/project.js';
import type { Module, UsesEntry } from '../../src/project/units/module.js';
import { unitGraphOf } from '../../src/project/units/unit-graph.js';
import { Correspondence } from '../../src/semantics/comparison/correspondence.js';
import type { Relocation } from '../../src/semantics/comparison/counterparts.js';
import { type Difference, differencesAfterMove } from '../../src/semantics/comparison/relocation-check.js';
import { keepFindings } from '../../src/semantics/effects/findings.js';
import type { Obstacle } from '../../src/semantics/obstacle.js';
import type { Item } from '../../src/semantics/scopes/items.js';
import { semanticsOf } from '../../src/semantics/semantics.js';
import { usageOf } from '../../src/semantics/usage/usage.js';
import { indexBy, unique } from '../../src/util/collections.js';
import { checkIncludes, checkMacros, checkTestedNames } from './analysis/directives.js';
import { checkMovable } from './analysis/obstacles.js';
import { locationOf, namesOf, neededAtHome, select, type Selection } from './analysis/selection.js';
import { implicitCodeOf, StartupCheck } from './analysis/startup.js';
import { checkBuilds, checkNewEntries, checkReach, checkTarget } from './analysis/visibility.js';
import { Draft, isSureEnough } from './draft.js';
import { emptyUnitLike, pathForUnit } from './edits/new-unit.js';
import { orRefusal, Refusal, refusingErrors, Risks } from './refusal.js';
import { moduleAfter, Trial } from './trial.js';

export interface MoveRequest {
  readonly source: Module;
  readonly items: readonly Item[];
  /** An existing unit, or the name of a new one. */
  readonly target: Module | string;
}

export interface MovePlan {
  readonly draft: Draft;
  readonly trial: Trial;
  readonly relocation: Relocation;
  readonly risks: readonly Refusal[];
  /** The entries that nothing names any more, but that have to stay. */
  readonly staying: ReadonlyMap<UsesEntry, Obstacle>;
  /** How many entries it adds only to keep the start-up order. */
  readonly handovers: number;
  /** Whether no class constructor or managed variable moves, so that each unit's start-up code does what it did. */
  readonly keepsStartupCode: boolean;
}

/** Sees each draft before it is tried, and may refuse it. */
export type Reviewer = (draft: Draft) => void;

/** @throws Refusal */
export function planMove(request: MoveRequest, project: Project, risks: Risks): MovePlan {
  const plan = tryMove(request, project, risks);
  checkPlan(plan);
  return plan;
}

/** @throws Refusal if the edits fail one of the engine's checks, which would end the whole run. */
export function checkPlan({ trial: { before, after, changes, edits }, relocation }: MovePlan): void {
  refusingErrors('changes-meaning', () => {
    checkStillParses(before, after, changes);
    checkSameMeanings(before, after, edits, relocation);
  });
}

/**
 * The plan still has to pass `checkPlan`.
 * @throws Refusal
 */
export function tryMove(request: MoveRequest, project: Project, risks: Risks, reviewer?: Reviewer): MovePlan {
  const { source, items, target } = request;
  const semantics = semanticsOf(project);
  const selection = select(source, items, semantics, risks);
  checkMovable(selection, semantics, risks);
  if (typeof target !== 'string') checkTarget(selection, target, project, risks);
  const unit = typeof target === 'string' ? emptyUnit(target, selection, project) : target;
  const draft = new Draft(selection, unit, unit !== target, project);
  reviewer?.(draft);
  checkBuilds(selection, draft.references, draft.isNew ? undefined : unit, project, risks);
  return new MovePlanner(draft, project, risks, reviewer).run();
}

export function describeMove({ draft: { selection, target, isNew } }: MovePlan): string {
  return `Moves ${namesOf(selection.items)} from ${selection.source.name} to ${isNew ? 'the new unit ' : ''}${target.name}`;
}

/** Makes the edits of a plan, and tells the engine what moved, so that it checks the moved text too. */
export function carryOut(plan: MovePlan, context: TransformContext): void {
  const { draft, trial, relocation, risks, staying, keepsStartupCode } = plan;
  const { source, items } = draft.selection;
  context.edit(...[...trial.edits.values()].flat());
  if (trial.newUnit) context.createFile(trial.newUnit.path, trial.newUnit.text, source.file);
  context.relocate(relocation);
  const why = 'Every name means what it did, and each program starts as it did.';
  context.describe(locationOf([...items][0]), { what: describeMove(plan), why, counts: ['move made', 'moves made'] });
  if (keepsStartupCode && risks.length === 0) context.keepsAllCode();
  for (const { code, reason, location } of risks) context.takeRisk(location ?? source, code, reason);
  for (const [{ name, location }, { code, reason }] of staying)
    context.skip(location, code, `${name} stays: ${reason}`);
}

function emptyUnit(name: string, selection: Selection, project: Project): Module {
  const { source } = selection;
  const path = pathForUnit(name, source);
  if (project.findFile(path))
    throw new Refusal('name-taken', `there is a file for ${name} already, which is not that unit`);
  if (!project.isEditable(path)) throw new Refusal('not-editable', `${name} may not be created beside ${source.name}`);
  const unit = project.withChanges([newFile(path, emptyUnitLike(selection, name), source.file)]).moduleAt(path);
  if (unit.syntax.error || unit.syntax.missingIncludes.length > source.syntax.missingIncludes.length)
    throw new Refusal('cannot-edit', `a unit with the directives of ${source.name} could not be read`);
  return unit;
}

/** The reasons for which a unit is needed although nothing names it. */
const UNNAMED_NEEDS = [
  'helper',
  'operator',
  'enumerator',
  'variant',
  'inline-body',
  'plain-word',
  'missing-include',
  'unknown-name',
  'unreadable-unit',
];
const MAX_TRIALS = 12;
const MAX_DOUBTS = 10;

class MovePlanner {
  private readonly relocation: Relocation;
  private readonly keepsStartupCode: boolean;
  /** The modules whose placements have all been tried. */
  private readonly exhausted = new Set<Module>();

  constructor(
    private readonly draft: Draft,
    private readonly project: Project,
    private readonly risks: Risks,
    private readonly reviewer?: Reviewer,
  ) {
    const { source, items } = draft.selection;
    this.relocation = { from: source.path, to: draft.target.path, keys: [...items].map(({ key }) => key) };
    this.keepsStartupCode = implicitCodeOf(draft.selection, project).length === 0;
  }

  run(): MovePlan {
    const { draft, relocation, risks, keepsStartupCode } = this;
    const { trial, staying, handovers } = this.findTrial().tidied();
    return { draft, trial, relocation, risks: risks.taken, staying, handovers, keepsStartupCode };
  }

  private findTrial(): Trial {
    const { draft, project, relocation, risks } = this;
    let refusal: Refusal | undefined;
    let hasPruned = false;
    for (let count = 0; count < MAX_TRIALS; count++) {
      const trial = this.makeTrial();
      const isFirst = !hasPruned;
      hasPruned = true;
      if (isFirst && this.dropNeedlessEntries(trial)) continue;
      const differences = differencesAfterMove(
        new Correspondence(semanticsOf(project), semanticsOf(trial.after), trial.edits, relocation),
      );
      if (this.repair(differences)) continue;
      const own = new Risks(risks.unsafe);
      this.checkUnits(trial, differences, own);
      const startup = new StartupCheck(draft.selection, draft.target.path, project, trial.after, own);
      const outcome = orRefusal(() => startup.run(draft.modules));
      if (!(outcome instanceof Refusal)) {
        risks.taken.push(...own.taken);
        return trial;
      }
      // At another place in their clauses, the callers may reach the target in time.
      const callers = draft.modules.filter((module) => module !== draft.selection.source && module !== draft.target);
      const isRetried = !refusal && callers.filter((module) => draft.tryNextPlacement(module)).length > 0;
      refusal ??= outcome;
      if (!isRetried) break;
    }
    throw refusal ?? new Refusal('changes-meaning', 'no order of the uses entries keeps the meaning of every name');
  }

  private makeTrial(): Trial {
    const { draft, project } = this;
    this.reviewer?.(draft);
    return refusingErrors('cannot-edit', () => {
      const trial = new Trial(project, draft, draft.edits());
      checkAllowed(project, trial.changes);
      checkStillParses(project, trial.after, trial.changes);
      if (this.keepsStartupCode) keepFindings(project, trial.after);
      return trial;
    });
  }

  /** Drops the tentative entries that the trial shows to be needless. Returns whether there were any. */
  private dropNeedlessEntries(trial: Trial): boolean {
    const { target, references } = this.draft;
    const isNeeded = (user: Module, key: string): boolean => {
      const module = moduleAfter(trial, user);
      const needs = (entry: UsesEntry): boolean =>
        UNNAMED_NEEDS.includes(usageOf(trial.after, module).hiddenNeed(entry, 'module')?.code ?? '');
      return module.uses.some((entry) => entry.key === key && needs(entry));
    };
    const count = references.callers.size + references.imports.size;
    for (const [module, { isTentative }] of references.callers)
      if (isTentative && !isNeeded(module, target.key)) references.callers.delete(module);
    for (const [unit, { isTentative }] of references.imports)
      if (isTentative && !isNeeded(target, unit.key)) references.imports.delete(unit);
    return references.callers.size + references.imports.size < count;
  }

  /** Tries other places for the new entries, and then qualifies names. Returns whether there is a new draft to try. */
  private repair(differences: readonly Difference[]): boolean {
    const { draft, exhausted } = this;
    const misread = differences.find(({ kind }) => kind === 'text');
    if (misread) throw new Refusal('conditions-differ', `in ${draft.target.name}, ${misread.message}`, misread);
    let hasChanged = false;
    for (const [module, own] of indexBy(differences, ({ name }) => (name ? [draft.homeOf(name)] : []))) {
      if (!exhausted.has(module)) {
        if (!draft.tryNextPlacement(module)) exhausted.add(module);
        hasChanged = true;
        continue;
      }
      // Doubts about moved code may cover all its names, which are too many to qualify.
      const isSwamped = module === draft.target && own.length > MAX_DOUBTS;
      for (const difference of own) {
        const { name, kind, message } = difference;
        if (!name || (kind === 'doubt' && (isSwamped || !isSureEnough(name, this.project)))) continue;
        if (draft.qualify(name)) hasChanged = true;
        else if (kind === 'meaning' && !hasChanged) throw new Refusal('changes-meaning', message, difference);
      }
    }
    return hasChanged;
  }

  private checkUnits(trial: Trial, doubts: readonly Difference[], risks: Risks): void {
    const { draft, project } = this;
    for (const doubt of doubts.slice(0, 1)) risks.suspect('unknown-name', doubt.message, doubt);
    const refusal = orRefusal(() => {
      for (const module of draft.modules)
        checkNewEntries(module, moduleAfter(trial, module), module === draft.target, trial.after, risks);
    });
    if (refusal) throw this.withRemedy(refusal);
    checkReach(project, trial.after);
    checkIncludes(draft.selection, moduleAfter(trial, draft.target));
    checkMacros(draft.selection, moduleAfter(trial, draft.target));
    const users = draft.isNew ? [] : unitGraphOf(project).usersOf(draft.target);
    for (const module of unique([...draft.modules, ...users.map((entry) => entry.module)]))
      checkTestedNames(module, draft.references, semanticsOf(project), semanticsOf(trial.after));
  }

  private withRemedy(refusal: Refusal): Refusal {
    const { code, reason, location } = refusal;
    const needed = code === 'interface-cycle' ? neededAtHome(this.draft.selection, semanticsOf(this.project)) : [];
    return needed.length > 0
      ? new Refusal(code, `${reason}, unless it takes ${namesOf(needed)} along`, location)
      : refusal;
  }
}
