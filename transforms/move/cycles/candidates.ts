// The changes that would take an edge out of a group, each with its size.
import type { Module } from '../../../src/project/units/module.js';
import { unitGraphOf } from '../../../src/project/units/unit-graph.js';
import { type Item, itemsOf } from '../../../src/semantics/scopes/items.js';
import { semanticsOf } from '../../../src/semantics/semantics.js';
import { indexBy, lazy, listOf, remember, unique } from '../../../src/util/collections.js';
import type { Need } from '../analysis/needs.js';
import { pinnedIn } from '../analysis/obstacles.js';
import { inseparableFrom } from '../analysis/selection.js';
import { isOpen } from '../analysis/startup.js';
import { tiesIn } from '../analysis/ties.js';
import { idleEntries } from '../entry.js';
import { maxLinesOption, type Size } from './cost.js';
import type { CycleGraph } from './graph.js';
import { hostsFor, SMALL_MOVE } from './hosts.js';
import { linesOf, linesOfAll } from './items.js';
import type { EntryRemoval, GroupModel, ItemMove } from './model.js';

interface Estimate extends Size {
  /** The same in every state of the project. */
  readonly key: string;
  /** The modules that would be edited. */
  readonly edited: readonly Module[];
}

export interface MoveCandidate extends ItemMove, Estimate {
  /** The items that a `move` has to be given, the largest first. It finds the others itself. */
  readonly named: readonly Item[];
  /** Whether the items need no other unit of the cycle. */
  readonly isBelow: boolean;
}

export type Candidate = MoveCandidate | (EntryRemoval & Estimate);

/** A move of so many times --max-lines is not worth a word. */
const HOPELESS = 3;

const keyOf = (items: Iterable<Item>): string =>
  [...items]
    .map(({ key }) => key)
    .sort()
    .join();

/** Moves out of one unit of a group: of what the group needs from it, or of what makes it need the group. */
export class CandidateFinder {
  private readonly byUser: Map<Item | undefined, Need[]>;
  private readonly byItem: Map<Item, Need[]>;
  private readonly tied = lazy(() => {
    const ties = tiesIn(this.source, semanticsOf(this.graph.project));
    return indexBy(ties, ({ user, owner }) => [owner, ...listOf(user)]);
  });
  private readonly users = lazy(() => {
    const entries = unitGraphOf(this.graph.project).usersOf(this.source);
    return unique(entries.map(({ module }) => module)).filter((module) => module !== this.source);
  });

  private readonly pinned = lazy(() => pinnedIn(this.source, semanticsOf(this.graph.project)));
  /** The size of the unit, without its start-up code. */
  private readonly whole = lazy(() => {
    const all = [...itemsOf(this.source.syntax).byKey.values()];
    const own = all.filter((item) => this.pinned().get(item)?.code !== 'init-manager');
    return { lines: linesOfAll(own), exported: own.filter(({ isExported }) => isExported).length };
  });
  /** For each item, the other modules that name it. */
  private readonly usersByItem = lazy(() => indexBy(this.users(), (module) => this.takenBy(module)));
  private readonly needingGroup = lazy(() => new Set(this.needing().flat()));
  /** For each other unit of the group, the items that need it. */
  private readonly needing = lazy(() =>
    [...this.graph.needsOf(this.source)].flatMap(([unit, needs]) =>
      this.isOtherInGroup(unit) ? [unique(needs.map(({ user }) => user))] : [],
    ),
  );
  private readonly taken = new Map<Module, Item[]>();

  /** @param knots For the items that really need another unit's, how many units their knot spans. */
  constructor(
    private readonly source: Module,
    private readonly model: GroupModel,
    private readonly knots: ReadonlyMap<Item, number>,
    private readonly graph: CycleGraph,
    private readonly maxLines: number,
  ) {
    const own = graph.needsOf(source).get(source) ?? [];
    this.byUser = indexBy(own, ({ user }) => [user]);
    this.byItem = indexBy(own, ({ item }) => [item]);
  }

  candidates(): Candidate[] {
    const users = this.users().filter((unit) => this.isOtherInGroup(unit));
    const needed = users.map((unit) => this.takenBy(unit));
    const needing = this.needing();
    const sets = [
      ...[...needed, needed.flat()].map((seed) => this.closureOf(seed, 'down')),
      ...[...needing, needing.flat()].map((seed) => this.closureOf(seed, 'up')),
    ].flatMap(listOf);
    const distinct = new Map(sets.map((items) => [keyOf(items), items]));
    return [...this.removals(), ...[...distinct.values()].flatMap((items) => this.movesOf(items))];
  }

  private isOtherInGroup(unit: Module): boolean {
    return unit !== this.source && this.model.has(unit);
  }

  private takenBy(module: Module): Item[] {
    return remember(this.taken, module, () =>
      unique((this.graph.needsOf(module).get(this.source) ?? []).map(({ item }) => item)),
    );
  }

  private removals(): Candidate[] {
    const { source, graph } = this;
    if (!graph.project.isSelected(source.path) || isOpen(source, graph.project)) return [];
    return graph.dependencies
      .from(source)
      .map(({ to }) => to)
      .filter((unit) => this.isOtherInGroup(unit) && !graph.needsOf(source).has(unit))
      .filter((unit) => idleEntries(source, unit, graph.project).length > 0)
      .map((unit) => ({
        kind: 'entry',
        source,
        unit,
        key: `${source.path}\n\n${unit.path}`,
        lines: 0,
        files: 1,
        edited: [source],
      }));
  }

  /**
   * The items with those of the unit that they need, to go below it, or with those that need them, to go above it.
   * Undefined if that takes in something that has to stay, or all that the unit has.
   */
  private closureOf(seed: readonly (Item | undefined)[], direction: 'down' | 'up'): Set<Item> | undefined {
    const all = new Set(seed);
    const items = new Set<Item>();
    const { lines, exported } = this.whole();
    let [moved, movedExports] = [0, 0];
    for (const item of all) {
      if (!item || this.pinned().has(item)) return undefined;
      items.add(item);
      moved += linesOf(item);
      movedExports += Number(item.isExported);
      // To move nearly all would only rename the unit, or merge it into another.
      const isMost = movedExports === exported || moved > (moved > SMALL_MOVE ? 4 : 10) * (lines - moved);
      if (isMost || moved > Math.max(this.maxLines, maxLinesOption.default) * HOPELESS) return undefined;
      for (const need of this.byUser.get(item) ?? [])
        if (direction === 'down' || !need.item.isExported) all.add(need.item);
      for (const { user } of direction === 'up' ? (this.byItem.get(item) ?? []) : []) if (user) all.add(user);
      for (const other of inseparableFrom(item)) all.add(other);
      for (const { user, owner } of this.tied().get(item) ?? []) all.add(user).add(owner);
    }
    return items.size > 0 ? items : undefined;
  }

  private movesOf(items: ReadonlySet<Item>): MoveCandidate[] {
    const { source, graph } = this;
    const isFoundByMove = (item: Item): boolean => {
      const users = this.byItem.get(item)?.map(({ user }) => user) ?? [];
      return !item.isExported && users.length > 0 && users.every((user) => user && items.has(user));
    };
    const chosen = [...items].filter((item) => !isFoundByMove(item));
    const named = (chosen.length > 0 ? chosen : [...items]).sort((a, b) => linesOf(b) - linesOf(a));
    const isBelow = ![...items].some((item) => this.needingGroup().has(item));
    const isNeededAtHome = [...items].some((item) =>
      this.byItem.get(item)?.some(({ user }) => !user || !items.has(user)),
    );
    const others = unique([...items].flatMap((item) => this.usersByItem().get(item) ?? []));
    const users = isNeededAtHome ? [source, ...others] : others;
    // To join two declarations that need each other would only hide their cycle.
    const isOfPair = [...items].some((item) => this.knots.get(item) === 2);
    return [...(isOfPair ? [] : hostsFor(items, source, users, graph)), undefined].map((target) => {
      const isEdited = (user: Module): boolean => !target || this.takenBy(user).every((item) => items.has(item));
      const edited = unique([source, ...listOf(target), ...users.filter(isEdited)]);
      const key = [source.path, keyOf(items), target?.path].join('\n');
      const size = { lines: linesOfAll(items), files: edited.length + Number(!target) };
      return { kind: 'move', source, items, named, target, key, edited, isBelow, ...size };
    });
  }
}
