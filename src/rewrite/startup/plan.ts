// Decides which units' sections become procedures, and what each program's manager calls.
import { remember } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import type { Project } from '../../project/project.js';
import type { OrderRecord } from '../../project/startup-record.js';
import type { Edit } from '../../source/edit.js';
import { ALWAYS, type Condition } from '../../syntax/condition.js';
import { managedUnitsOf, programsNotStarting, programsUsing } from './adoption.js';
import { type Schedule, scheduleOf } from './calls.js';
import { Interference } from './interference.js';
import { doubtAboutLaunch, doubtAboutUses, type Launch, launchOf, setsInitProc } from './launch.js';
import type { Call } from './manager-text.js';
import { managerNamesFor } from './manager-names.js';
import { isObstacle, type Obstacle } from './obstacle.js';
import { sectionsForOtherBuilds } from './partial-move.js';
import { createManager, extendManager, type ProgramChange } from './program-change.js';
import { Selection } from './selection.js';
import { doubtAbout, hasSections, type ManagedUnit, moveOf, type UnitMove } from './unit-move.js';

export interface PlanOptions {
  /** The name for a new manager. */
  readonly manager: string;
  readonly unsafe: boolean;
  /** By program. */
  readonly records: ReadonlyMap<Module, OrderRecord>;
}

/** Its condition holds in the builds in which the unit moves. */
export interface Move extends Call {
  readonly edits: readonly Edit[];
}

/** A unit that one program's manager starts, and that another program uses but cannot be made to start. */
export interface Unstarted {
  readonly program: Module;
  readonly unit: Module;
  readonly obstacle: Obstacle;
}

export interface Plan {
  readonly moves: ReadonlyMap<Module, Move>;
  /** Why a unit stays or, if it moves in every build, the risk that is taken. */
  readonly objections: ReadonlyMap<Module, Obstacle>;
  readonly launches: readonly Launch[];
  readonly changes: readonly ProgramChange[];
  readonly unstarted: readonly Unstarted[];
}

const ALREADY_MANAGED = { code: 'already-managed', reason: 'it was moved before, and still has a section' };
const SETS_INIT_PROC = { code: 'init-proc', reason: 'it sets InitProc, which is called before the main block' };
const CANNOT_SPLIT = {
  code: 'unwritable-condition',
  reason: 'the builds in which it has to stay cannot be told apart',
};

export function planExtraction(project: Project, modules: readonly Module[], options: PlanOptions): Plan {
  return new Planner(project, options).plan(modules.filter(hasSections));
}

class Planner {
  readonly #interference: Interference;
  readonly #managed: ReadonlyMap<Module, ManagedUnit>;
  readonly #candidates = new Map<Module, UnitMove>();
  readonly #launches = new Map<Module, Launch | Obstacle>();
  readonly #unstarted: Unstarted[] = [];
  /** For each launch, the units that were moved for another program and that this one does not start yet. */
  readonly #adopted = new Map<Launch, Map<Module, Call>>();
  /** The units for which a suspected disagreement between builds is let pass. */
  readonly #risked = new Set<Module>();

  constructor(
    private readonly project: Project,
    private readonly options: PlanOptions,
  ) {
    this.#interference = new Interference(project);
    this.#managed = managedUnitsOf(project);
  }

  plan(units: readonly Module[]): Plan {
    const obstacles = new Map<Module, Obstacle>();
    for (const unit of units) {
      const outcome = this.#moveOf(unit);
      if (isObstacle(outcome)) obstacles.set(unit, outcome);
      else this.#candidates.set(unit, outcome);
    }
    this.#adopt();
    for (const program of this.options.records.keys()) this.#launchOf(program);
    const launches = [...this.#launches.values()].filter((launch): launch is Launch => !isObstacle(launch));
    const selection = new Selection([...this.#candidates.keys()], launches, this.#interference, this.options.unsafe);
    this.#raiseDoubts(selection, launches);

    // Writing the edits may bring out further objections, and those may hold back further units.
    for (;;) {
      const moves = this.#movesOf(selection, launches);
      const schedules = moves && this.#schedulesOf(moves, selection, launches);
      const changes = schedules && this.#changesOf(schedules, selection);
      if (!moves || !changes) continue;
      return {
        moves,
        objections: new Map([...obstacles, ...selection.objections]),
        launches,
        changes,
        unstarted: this.#unstarted,
      };
    }
  }

  #moveOf(unit: Module): UnitMove | Obstacle {
    const { project } = this;
    const move = moveOf(unit, project);
    if (isObstacle(move)) return move;
    if (this.#managed.has(unit)) return ALREADY_MANAGED;
    if (setsInitProc(unit, project)) return SETS_INIT_PROC;
    const launches = programsUsing(unit, project).map((program) => this.#launchOf(program));
    return launches.find(isObstacle) ?? this.#interference.whyFirst(unit) ?? move;
  }

  #launchOf(program: Module): Launch | Obstacle {
    return remember(this.#launches, program, () => launchOf(program, this.project, this.options.records.get(program)));
  }

  #adopt(): void {
    for (const [unit, managed] of this.#managed) {
      for (const program of programsNotStarting(managed, this.project)) {
        const launch = hasSections(unit) ? ALREADY_MANAGED : this.#launchOf(program);
        if (isObstacle(launch)) this.#unstarted.push({ program, unit, obstacle: launch });
        else
          remember(this.#adopted, launch, () => new Map<Module, Call>()).set(unit, { ...managed, condition: ALWAYS });
      }
    }
  }

  #raiseDoubts(selection: Selection, launches: readonly Launch[]): void {
    const general = this.#candidates.size > 0 ? doubtAboutUses(this.project) : undefined;
    for (const unit of this.#candidates.keys()) {
      const doubt = doubtAbout(unit) ?? general;
      if (doubt) selection.object(unit, doubt);
    }
    for (const launch of launches) {
      const doubt = doubtAboutLaunch(launch, this.project);
      if (doubt) for (const unit of selection.candidatesIn(launch)) selection.object(unit, doubt);
    }
  }

  #movesOf(selection: Selection, launches: readonly Launch[]): Map<Module, Move> | undefined {
    const moving: ReadonlyMap<Module, Condition> = selection.settle();
    const moves = new Map<Module, Move>();
    for (const [unit, condition] of moving) {
      const move = this.#candidates.get(unit) as UnitMove;
      const sections = condition === ALWAYS ? [] : sectionsForOtherBuilds(move, condition, launches);
      if (sections) moves.set(unit, { ...move, condition, edits: [...move.edits, ...sections] });
      else selection.object(unit, CANNOT_SPLIT);
    }
    return moves.size === moving.size ? moves : undefined;
  }

  #schedulesOf(
    moves: ReadonlyMap<Module, Move>,
    selection: Selection,
    launches: readonly Launch[],
  ): Map<Launch, Schedule> | undefined {
    const schedules = new Map<Launch, Schedule>();
    for (const launch of launches) {
      const units = new Map(this.#adopted.get(launch));
      for (const move of launch.order.modules.flatMap((module) => moves.get(module) ?? [])) units.set(move.unit, move);
      const schedule = scheduleOf(launch, units, this.#interference, (unit) => this.#risked.has(unit));
      if (schedule.calls.length > 0) schedules.set(launch, schedule);
    }
    for (const [launch, { objections }] of schedules) {
      for (const [unit, obstacle] of objections) this.#object(selection, launch, unit, obstacle);
    }
    return [...schedules.values()].every(({ objections }) => objections.size === 0) ? schedules : undefined;
  }

  #changesOf(schedules: ReadonlyMap<Launch, Schedule>, selection: Selection): ProgramChange[] | undefined {
    const changes: ProgramChange[] = [];
    const newcomers = [...schedules.keys()].flatMap(({ program, manager }) => (manager ? [] : program));
    const names = managerNamesFor(newcomers, this.options.manager, this.project);
    for (const [launch, schedule] of schedules) {
      const change = launch.manager
        ? extendManager(launch, schedule, launch.manager, this.#interference)
        : createManager(launch, schedule, names.get(launch.program) as string, this.project);
      if (isObstacle(change)) for (const { unit } of schedule.entries) this.#object(selection, launch, unit, change);
      else changes.push(change);
    }
    return changes.length === schedules.size ? changes : undefined;
  }

  #object(selection: Selection, launch: Launch, unit: Module, obstacle: Obstacle): void {
    if (obstacle.isSuspicion) this.#risked.add(unit);
    if (this.#adopted.get(launch)?.delete(unit)) this.#unstarted.push({ program: launch.program, unit, obstacle });
    selection.object(unit, obstacle);
  }
}
