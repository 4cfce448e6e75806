// Decides which units' sections become procedures, and what each program's manager calls.
import { remember } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import type { Project } from '../../project/project.js';
import type { OrderRecord } from '../../project/startup-record.js';
import { unitGraphOf } from '../../project/unit-graph.js';
import { semanticsOf } from '../../semantics/semantics.js';
import { type Schedule, scheduleOf } from './calls.js';
import { Interference } from './interference.js';
import { doubtAboutLaunch, doubtAboutUses, type Launch, launchOf, setsInitProc } from './launch.js';
import { isManager, managersOf, readManager } from './manager.js';
import { isObstacle, type Obstacle } from './obstacle.js';
import { createManager, extendManager, managerNameFor, type ProgramChange } from './program-change.js';
import { sectionsOf } from './sections.js';
import { Selection } from './selection.js';
import { doubtAbout, type ManagedUnit, moveOf, type UnitMove } from './unit-move.js';

export interface PlanOptions {
  /** The name for a new manager. */
  readonly manager: string;
  readonly unsafe: boolean;
  /** By program. */
  readonly records: ReadonlyMap<Module, OrderRecord>;
}

export interface Plan {
  readonly moves: ReadonlyMap<Module, UnitMove>;
  /** Why a unit stays or, if it is among the moves, the risk that is taken. */
  readonly objections: ReadonlyMap<Module, Obstacle>;
  readonly launches: readonly Launch[];
  readonly changes: readonly ProgramChange[];
  /** Units that one program's manager starts, and that another program uses but cannot be made to start. */
  readonly unstarted: readonly { readonly program: Module; readonly unit: Module; readonly obstacle: Obstacle }[];
}

export function planExtraction(project: Project, modules: readonly Module[], options: PlanOptions): Plan {
  return new Planner(project, options).plan(
    modules.filter((module) => module.kind === 'unit' && !isManager(module) && sectionsOf(module).firstWithCode),
  );
}

class Planner {
  readonly #interference: Interference;
  readonly #managed = new Map<Module, ManagedUnit>();
  readonly #launches = new Map<Module, Launch | Obstacle>();
  readonly #unstarted: Plan['unstarted'][number][] = [];
  /** For each launch, the units that were moved for another program and that this one does not start yet. */
  readonly #adopted = new Map<Launch, Map<Module, ManagedUnit>>();
  /** The units for which a suspected disagreement between builds is let pass. */
  readonly #risked = new Set<Module>();

  constructor(
    private readonly project: Project,
    private readonly options: PlanOptions,
  ) {
    this.#interference = new Interference(project);
    for (const manager of managersOf(project).map(readManager)) {
      for (const managed of isObstacle(manager) ? [] : manager.units) this.#managed.set(managed.unit, managed);
    }
  }

  plan(units: readonly Module[]): Plan {
    const outcomes = new Map(units.map((unit) => [unit, this.#moveOf(unit)]));
    this.#adopt();
    for (const program of this.options.records.keys()) this.#launchOf(program);
    const launches = [...this.#launches.values()].filter((launch): launch is Launch => !isObstacle(launch));
    const candidates = [...outcomes.values()].filter((outcome): outcome is UnitMove => !isObstacle(outcome));
    const selection = new Selection(candidates, launches, this.#interference, this.options.unsafe);
    for (const [unit, outcome] of outcomes) if (isObstacle(outcome)) selection.objections.set(unit, outcome);
    this.#raiseDoubts(selection, launches);

    let changes: ProgramChange[] | undefined;
    while (!changes) {
      selection.settle();
      changes = this.#changePrograms(selection, launches);
    }
    return { moves: selection.moves, objections: selection.objections, launches, changes, unstarted: this.#unstarted };
  }

  #moveOf(unit: Module): UnitMove | Obstacle {
    const { project } = this;
    const move = moveOf(unit, project);
    if (isObstacle(move)) return move;
    if (this.#managed.has(unit))
      return { code: 'already-managed', reason: 'a manager starts it already: add the code to its procedures' };
    if (setsInitProc(unit, project))
      return { code: 'init-proc', reason: 'it sets InitProc, which is called before the main block' };
    const launches = this.#programsOf(unit).map((program) => this.#launchOf(program));
    return launches.find(isObstacle) ?? this.#interference.whyFirst(unit) ?? move;
  }

  #programsOf(unit: Module): Module[] {
    return unitGraphOf(this.project)
      .productsReaching(unit)
      .flatMap(({ kind, main }) => (kind !== 'package' && main) || []);
  }

  #launchOf(program: Module): Launch | Obstacle {
    return remember(this.#launches, program, () => launchOf(program, this.project, this.options.records.get(program)));
  }

  #adopt(): void {
    for (const managed of this.#managed.values()) {
      const { unit } = managed;
      for (const program of this.#programsOf(unit).filter((each) => !isLookedAfter(managed, each, this.project))) {
        const launch = this.#launchOf(program);
        if (isObstacle(launch)) this.#unstarted.push({ program, unit, obstacle: launch });
        else remember(this.#adopted, launch, () => new Map<Module, ManagedUnit>()).set(unit, managed);
      }
    }
  }

  #raiseDoubts(selection: Selection, launches: readonly Launch[]): void {
    const general = selection.moves.size > 0 ? doubtAboutUses(this.project) : undefined;
    for (const unit of selection.moves.keys()) {
      const doubt = doubtAbout(unit) ?? general;
      if (doubt) selection.object(unit, doubt);
    }
    for (const launch of launches) {
      const doubt = doubtAboutLaunch(launch, this.project);
      if (doubt) for (const unit of selection.movingIn(launch)) selection.object(unit, doubt);
    }
  }

  /** Undefined if that brought out new objections, which may hold back further units. */
  #changePrograms(selection: Selection, launches: readonly Launch[]): ProgramChange[] | undefined {
    const schedules = new Map<Launch, Schedule>();
    for (const launch of launches) {
      const moving = [...selection.movingIn(launch)].map(
        (unit) => [unit, selection.moves.get(unit) as UnitMove] as const,
      );
      const units = new Map([...moving, ...(this.#adopted.get(launch) ?? [])]);
      const schedule = scheduleOf(launch, units, this.#interference, (unit) => this.#risked.has(unit));
      if (schedule.calls.length > 0) schedules.set(launch, schedule);
    }
    const objections = [...schedules].flatMap(([launch, schedule]) =>
      [...schedule.objections].map((objection) => ({ launch, objection })),
    );
    for (const { launch, objection } of objections) this.#object(selection, launch, ...objection);
    if (objections.length > 0) return undefined;

    const changes: ProgramChange[] = [];
    const taken = new Set(this.project.modules.map(({ key }) => key));
    const areSeveral = schedules.size > 1 || managersOf(this.project).length > 0;
    for (const [launch, schedule] of schedules) {
      const change = launch.manager
        ? extendManager(launch, schedule, launch.manager, this.#interference)
        : createManager(launch, schedule, this.#nameFor(launch.program, areSeveral, taken), this.project);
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

  /** Programs often share their search path and output folder, so no two managers have the same name. */
  #nameFor(program: Module, areSeveral: boolean, taken: Set<string>): string {
    const ownPart = program.name.replace(/\W/g, '').replace(/^./, (first) => first.toUpperCase());
    const name = managerNameFor(program, this.options.manager + (areSeveral ? ownPart : ''), taken, this.project);
    taken.add(name.toLowerCase());
    return name;
  }
}

/** Whether the program's manager lists the unit, or other code of the program mentions its procedures. */
function isLookedAfter({ unit, procedures }: ManagedUnit, program: Module, project: Project): boolean {
  const graph = unitGraphOf(project);
  const users = graph.usersOf(unit).flatMap(({ module }) => (graph.reach(program).has(module) ? module : []));
  if (users.some(isManager)) return true;
  const semantics = semanticsOf(project);
  return Object.values(procedures)
    .flatMap((name) => semantics.exported(unit, name.toLowerCase()))
    .flatMap((procedure) => semantics.referencesTo(procedure).certain)
    .some((name) => graph.reach(program).has(semantics.moduleOf(name) as Module));
}
