// Decides which uses entries can be removed or demoted together. Changes that are each safe may not be safe at once.
import type { Project } from '../../project/project.js';
import type { Module, UsesEntry } from '../../project/units/module.js';
import { blocked, type Obstacle } from '../../semantics/obstacle.js';
import { libraryUnitNamed } from '../../semantics/usage/library-units.js';
import type { Rival } from '../../semantics/usage/rank.js';
import { usageOf } from '../../semantics/usage/usage.js';
import type { Edit } from '../../source/edit.js';
import { indexBy, remember, unique } from '../../util/collections.js';
import { type EarlierEdits, editsFor } from '../edits.js';
import { type Action, type Objection, type Objections, Rearrangement } from '../startup/rearrangement.js';
import { entryMatcher } from './kept-entries.js';
import { obstacleTo } from './obstacles.js';

export interface PlanOptions {
  /** Patterns of unit names to leave alone. */
  readonly keep: readonly string[];
  readonly unsafe: boolean;
}

export interface Plan {
  readonly edits: readonly Edit[];
  readonly changed: ReadonlySet<UsesEntry>;
  readonly staying: ReadonlyMap<UsesEntry, Obstacle>;
  /** The entries that change in spite of a suspicion. */
  readonly risks: ReadonlyMap<UsesEntry, Obstacle>;
  /** The symbols to pin, where entries stay because the builds differ in too many ways. */
  readonly advice: readonly string[];
}

/** How much effort a round may spend while it retries, one at a time, the changes that failed together. */
const SINGLE_TRIAL_BUDGET = 6_000_000;

/** Codes for an entry that is the only path to a unit. Removing other entries cannot lift these obstacles. */
const PERMANENT_CODES = ['start-up-code', 'linked'];

export function planChanges(
  action: Action,
  candidates: readonly UsesEntry[],
  project: Project,
  options: PlanOptions,
): Plan {
  const isKept = entryMatcher(options.keep, project);
  const obstacles = new Map<UsesEntry, Obstacle>();
  for (const entry of candidates) {
    const found = project.isEditable(entry.module.file)
      ? obstacleTo(action, entry, project, isKept)
      : blocked('not-editable', 'its file may not be edited');
    if (found) obstacles.set(entry, found);
  }
  const earlierEdits: EarlierEdits = new Map();
  // The editor may still refuse an entry because of later changes to its clause. The rest is then planned again.
  for (;;) {
    const planner = new Planner(action, project, obstacles, earlierEdits);
    planner.runToFixedPoint(candidates, () => true);
    const suspicions = new Map(planner.staying);
    if (options.unsafe)
      planner.runToFixedPoint([...suspicions.keys()].sort(inOrderOf(candidates)), ({ isSuspicion }) => !isSuspicion);
    const { edits, refusals } = editsFor(action, planner.changed, earlierEdits);
    for (const [entry, obstacle] of refusals) obstacles.set(entry, obstacle);
    if (refusals.size > 0) continue;
    const risks = new Map([...suspicions].filter(([entry]) => !planner.staying.has(entry)));
    return {
      edits,
      changed: new Set(planner.changed),
      staying: planner.staying,
      risks,
      advice: unique([...planner.staying.values()].flatMap(({ advice }) => advice ?? [])),
    };
  }
}

function inOrderOf(entries: readonly UsesEntry[]): (a: UsesEntry, b: UsesEntry) => number {
  const positions = new Map(entries.map((entry, index) => [entry, index]));
  return (a, b) => (positions.get(a) as number) - (positions.get(b) as number);
}

/**
 * Of several entries that lead to the same start-up code, the last one tried stays. This order prefers to keep the
 * program's entry, and SysUtils itself rather than a unit that happens to use it.
 */
function inPriorityGroups(entries: readonly UsesEntry[]): UsesEntry[][] {
  const priorityOf = ({ module, key }: UsesEntry): number =>
    (module.kind === 'unit' ? 0 : 2) + Number(libraryUnitNamed(key, true)?.setsUp === 'program');
  return [0, 1, 2, 3].map((priority) => entries.filter((entry) => priorityOf(entry) === priority));
}

/** Works in rounds, each just like a new run on the result of the one before, until a round changes nothing. */
class Planner {
  readonly staying = new Map<UsesEntry, Objection>();
  private readonly batches: UsesEntry[][] = [];
  private readonly done = new Set<UsesEntry>();
  /** In the order of `changed`. */
  private readonly doneIn = new Map<Module, UsesEntry[]>();
  private readonly permanentlyBlocked = new Set<UsesEntry>();
  private readonly graph: Rearrangement;
  private readonly rivals = new Map<UsesEntry, Rival[]>();
  private counts: (need: Obstacle) => boolean = () => true;

  constructor(
    private readonly action: Action,
    private readonly project: Project,
    private readonly obstacles: ReadonlyMap<UsesEntry, Obstacle>,
    private readonly earlierEdits: EarlierEdits,
  ) {
    this.graph = new Rearrangement(project);
  }

  /** The latest batch first, which is the order that demoted entries end up in. */
  get changed(): UsesEntry[] {
    return this.batches.toReversed().flat();
  }

  /** @param counts Whether an obstacle blocks the change of an entry. */
  runToFixedPoint(candidates: readonly UsesEntry[], counts: (need: Obstacle) => boolean): void {
    this.counts = counts;
    this.permanentlyBlocked.clear();
    let waiting = candidates.filter((entry) => {
      const found = this.obstacles.get(entry);
      if (found) this.staying.set(entry, found);
      return !found || !counts(found);
    });
    for (let before = Infinity; waiting.length < before; waiting = waiting.filter((entry) => !this.done.has(entry))) {
      before = waiting.length;
      this.graph.startRound(this.action === 'remove' ? waiting : []);
      for (const batch of this.action === 'remove' ? inPriorityGroups(waiting) : [waiting]) this.changeTogether(batch);
      this.changeSingly(waiting.filter((entry) => !this.done.has(entry)));
    }
  }

  /** Drops rejected entries from the batch until the rest passes. */
  private changeTogether(entries: readonly UsesEntry[], stopsEarly = false): void {
    const { action, counts } = this;
    const batch = new Set(entries);
    const unassessed = new Set(entries.map(({ module }) => module).filter((module) => this.graph.isOpen(module)));
    const veto = (): Objections => this.editorsObjections(batch);
    while (batch.size > 0) {
      let objections = this.shadowingObjections(batch);
      if (objections.size === 0)
        objections = this.graph.attempt({ action, entries: batch, open: unassessed, counts, stopsEarly, veto });
      if (objections.size === 0) return this.record([...batch]);
      for (const [entry, need] of objections) {
        batch.delete(entry);
        this.staying.set(entry, need);
        if (this.graph.isOpen(entry.module)) unassessed.add(entry.module);
      }
    }
  }

  /**
   * Retries entries singly, as a batch may reject one because of another. Reverse order keeps demoted entries in order.
   */
  private changeSingly(entries: readonly UsesEntry[]): void {
    const limit = this.graph.effort + SINGLE_TRIAL_BUDGET;
    for (const entry of entries.toReversed()) {
      if (this.graph.effort > limit) return;
      if (this.permanentlyBlocked.has(entry)) continue;
      if (this.staying.get(entry)?.code === 'cannot-edit' && this.editorsObjections(new Set([entry])).size > 0)
        continue;
      // Only a whole walk shows that a unit is dropped.
      this.changeTogether([entry], !this.dropsUnit(entry));
      if (this.dropsUnit(entry)) this.permanentlyBlocked.add(entry);
    }
  }

  private dropsUnit(entry: UsesEntry): boolean {
    return PERMANENT_CODES.includes(this.staying.get(entry)?.code ?? '');
  }

  private shadowingObjections(batch: ReadonlySet<UsesEntry>): Objections {
    const objections: Objections = new Map();
    if (this.action === 'remove') return objections;
    const stays = ({ entry }: Rival): boolean => objections.has(entry) || !(batch.has(entry) || this.done.has(entry));
    for (const entry of [...batch].reverse()) {
      const rivals = remember(this.rivals, entry, () => usageOf(this.project, entry.module).rivalsOf(entry));
      const blocking = rivals.filter((rival) => stays(rival) && this.counts(rival));
      if (blocking.length > 0) objections.set(entry, blocking.find(({ isSuspicion }) => !isSuspicion) ?? blocking[0]);
    }
    return objections;
  }

  private editorsObjections(batch: ReadonlySet<UsesEntry>): Objections {
    const modules = unique([...batch].map(({ module }) => module));
    const changed = [...batch, ...modules.flatMap((module) => this.doneIn.get(module) ?? [])];
    const { refusals } = editsFor(this.action, changed, this.earlierEdits);
    return new Map([...refusals].filter(([entry]) => batch.has(entry)));
  }

  private record(batch: UsesEntry[]): void {
    this.batches.push(batch);
    for (const [module, entries] of indexBy(batch, ({ module }) => [module]))
      this.doneIn.set(module, [...entries, ...(this.doneIn.get(module) ?? [])]);
    for (const entry of batch) {
      this.done.add(entry);
      this.staying.delete(entry);
    }
  }
}
