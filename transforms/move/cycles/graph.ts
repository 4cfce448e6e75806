// The unit graph with the declarations behind its edges.
import type { Project } from '../../../src/project/project.js';
import type { Module } from '../../../src/project/units/module.js';
import { type CycleGroup, Dependencies } from '../../../src/reports/dependencies.js';
import { type Item, itemsOf } from '../../../src/semantics/scopes/items.js';
import { semanticsOf } from '../../../src/semantics/semantics.js';
import { indexBy, lazy, remember, unique } from '../../../src/util/collections.js';
import { cyclicGroups, type Digraph, subgraph } from '../../../src/util/digraph.js';
import { type Need, needsOf } from '../analysis/needs.js';
import { shortestCycle } from '../report/counting.js';

export const countInCycles = ({ groups }: Dependencies): number =>
  groups.reduce((sum, { units }) => sum + units.length, 0);

/** Declarations of several units that all need each other. No move can part them. */
export interface Knot {
  readonly items: readonly Item[];
  readonly unitCount: number;
  /** A shortest cycle among them that leads through another unit. */
  readonly cycle: readonly Item[];
}

export class CycleGraph {
  readonly dependencies: Dependencies;
  private readonly needsByUnit = new Map<Module, Map<Module, Need[]>>();
  private readonly knots = new Map<CycleGroup, Knot[]>();
  readonly unitsInCycles = lazy(() => countInCycles(this.dependencies));

  constructor(readonly project: Project) {
    this.dependencies = new Dependencies(project);
  }

  homeOf({ syntax }: Item): Module {
    return this.project.moduleAt(syntax.file.path);
  }

  /** What a module needs, by the unit that declares it. Its own unit is among them. */
  needsOf(module: Module): ReadonlyMap<Module, readonly Need[]> {
    return remember(this.needsByUnit, module, () => {
      const needs = module.syntax.error ? [] : needsOf(module, semanticsOf(this.project));
      return indexBy(needs, ({ item }) => [this.homeOf(item)]);
    });
  }

  uses(module: Module, unit: Module): boolean {
    return this.dependencies.from(module).some(({ to }) => to === unit);
  }

  /** The largest first. */
  knotsOf(group: CycleGroup): readonly Knot[] {
    return remember(this.knots, group, () => {
      const items = group.units.flatMap(({ syntax }) => [...itemsOf(syntax).byKey.values()]);
      const numbers = new Map(items.map((item, number) => [item, number]));
      const graph = items.map((): number[] => []);
      for (const { user, item } of group.units.flatMap((unit) => [...this.needsOf(unit).values()].flat())) {
        const [from, to] = [user && numbers.get(user), numbers.get(item)];
        if (from !== undefined && to !== undefined) graph[from].push(to);
      }
      return cyclicGroups(graph)
        .filter((vertices) => vertices.some((vertex) => items[vertex].syntax !== items[vertices[0]].syntax))
        .sort((a, b) => b.length - a.length)
        .map((vertices) =>
          knotOf(
            vertices.sort((a, b) => a - b).map((vertex) => items[vertex]),
            subgraph(graph, vertices),
          ),
        );
    });
  }
}

/** Looking at every start is quadratic, and any short cycle will do as an example. */
const MAX_STARTS = 50;

function knotOf(items: readonly Item[], graph: Digraph): Knot {
  const findCycle = (): Item[] => {
    const leavesUnit = (from: number, to: number): boolean => items[from].syntax !== items[to].syntax;
    const starts = [...graph.keys()].filter((from) => graph[from].some((to) => leavesUnit(from, to)));
    const cycles = starts.slice(0, MAX_STARTS).map((start) =>
      shortestCycle(
        graph.with(
          start,
          graph[start].filter((to) => leavesUnit(start, to)),
        ),
        start,
      ),
    );
    return cycles.sort((a, b) => a.length - b.length)[0].map((vertex) => items[vertex]);
  };
  return {
    items,
    unitCount: unique(items.map(({ syntax }) => syntax)).length,
    get cycle() {
      return findCycle();
    },
  };
}
