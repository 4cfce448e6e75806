// The unit graph of one group as it would be after some changes, judged by the names alone.
import type { Module } from '../../../src/project/units/module.js';
import type { CycleGroup } from '../../../src/reports/dependencies.js';
import type { Item } from '../../../src/semantics/scopes/items.js';
import { indexBy, remember, unique } from '../../../src/util/collections.js';
import { cyclicGroups, type Digraph, type Edge } from '../../../src/util/digraph.js';
import type { CycleGraph } from './graph.js';

export interface ItemMove {
  readonly kind: 'move';
  readonly source: Module;
  readonly items: ReadonlySet<Item>;
  /** Undefined for a new unit. */
  readonly target: Module | undefined;
}

/** The source does without its entry for a unit that it names nothing from. */
export interface EntryRemoval {
  readonly kind: 'entry';
  readonly source: Module;
  readonly unit: Module;
}

export type Change = ItemMove | EntryRemoval;

type Pair = readonly [user: Module, unit: Module];

interface EdgeChanges {
  readonly lost: readonly Edge[];
  readonly gained: readonly Edge[];
  /** A number for each two units between which a need moves. */
  readonly pairs: readonly number[];
}

/** The vertices are the group's units, and then one for each change, which stands for a target outside the group. */
export class GroupModel {
  private readonly numbers: ReadonlyMap<Module, number>;
  private readonly singles = new Map<Change, EdgeChanges>();
  private readonly users = new Map<Module, Map<Item, Module[]>>();

  constructor(
    readonly group: CycleGroup,
    private readonly graph: CycleGraph,
  ) {
    this.numbers = new Map(group.units.map((unit, number) => [unit, number]));
  }

  has(unit: Module): boolean {
    return this.numbers.has(unit);
  }

  numberOf(unit: Module): number {
    return this.numbers.get(unit) ?? -1;
  }

  /** How many fewer units would be in cycles. A new unit in a cycle counts against that. */
  freedBy(changes: readonly Change[]): number {
    return this.freedIn(this.after(changes));
  }

  freedIn(after: Digraph): number {
    return cyclicGroups(after).reduce((rest, { length }) => rest - length, this.group.units.length);
  }

  after(changes: readonly Change[]): Digraph {
    const { lost, gained } = this.edgesOf(changes);
    const edges = [...this.group.graph, ...changes.map((): number[] => [])];
    for (const [from, to] of lost) edges[from] = edges[from].filter((each) => each !== to);
    for (const [from, to] of gained) if (!edges[from].includes(to)) edges[from] = edges[from].concat(to);
    return edges;
  }

  edgesOf(changes: readonly Change[]): EdgeChanges {
    const size = this.group.units.length;
    const singles = changes.map((change) => remember(this.singles, change, () => this.findEdges([change])));
    const pairs = singles.flatMap((each) => each.pairs);
    if (new Set(pairs).size < pairs.length) return this.findEdges(changes);
    // Changes that touch different edges add up.
    const gained = singles.flatMap((each, index) =>
      each.gained.map(([from, to]): Edge => [from === size ? size + index : from, to === size ? size + index : to]),
    );
    return { lost: singles.flatMap((each) => each.lost), gained, pairs };
  }

  private findEdges(changes: readonly Change[]): EdgeChanges {
    const { units } = this.group;
    const base = units.length + changes.length;
    const lost: Edge[] = [];
    const gained = new Set<number>();
    const homes = new Map<Item | undefined, number>();
    const pairs = new Set<number>();
    for (const [index, change] of changes.entries()) {
      if (change.kind === 'entry') lost.push([this.numberOf(change.source), this.numberOf(change.unit)]);
      else {
        const home = (change.target && this.numbers.get(change.target)) ?? units.length + index;
        for (const item of change.items) homes.set(item, home);
        for (const [user, unit] of this.pairsOf(change))
          pairs.add(this.numberOf(user) * units.length + this.numberOf(unit));
      }
    }
    for (const pair of pairs) {
      const [oldFrom, oldTo] = [Math.floor(pair / units.length), pair % units.length];
      let remains = oldFrom === oldTo;
      for (const { user, item } of this.graph.needsOf(units[oldFrom]).get(units[oldTo]) ?? []) {
        const from = homes.get(user) ?? oldFrom;
        const to = homes.get(item) ?? oldTo;
        if (from === oldFrom && to === oldTo) remains = true;
        else if (from !== to) gained.add(from * base + to);
      }
      if (!remains) lost.push([oldFrom, oldTo]);
    }
    return { lost, gained: [...gained].map((id) => [Math.floor(id / base), id % base]), pairs: [...pairs] };
  }

  /** The units between which the move takes some need away. */
  private pairsOf({ source, items }: ItemMove): Pair[] {
    const users = unique([...items].flatMap((item) => this.usersIn(source).get(item) ?? []));
    const needed = [...this.graph.needsOf(source)].filter(
      ([unit, needs]) => this.has(unit) && needs.some(({ user }) => user && items.has(user)),
    );
    return [...users.map((user): Pair => [user, source]), ...needed.map(([unit]): Pair => [source, unit])];
  }

  private usersIn(source: Module): Map<Item, Module[]> {
    return remember(this.users, source, () =>
      indexBy(this.group.units, (unit) => unique((this.graph.needsOf(unit).get(source) ?? []).map(({ item }) => item))),
    );
  }
}
