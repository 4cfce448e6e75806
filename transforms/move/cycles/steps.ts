// Finds the steps that would free units of a group: single changes, and those that only pay together.
import { indexBy, remember } from '../../../src/util/collections.js';
import { cyclicGroups, type Digraph, type Edge } from '../../../src/util/digraph.js';
import { workingOn } from '../../../src/util/progress.js';
import { type Candidate, CandidateFinder } from './candidates.js';
import { type Limits, totalOf } from './cost.js';
import type { CycleGraph } from './graph.js';
import type { GroupModel } from './model.js';

export interface Step {
  /** In the order in which they are made. */
  readonly candidates: readonly Candidate[];
  readonly freed: number;
}

const MAX_CHANGES = 3;
/** For a move that frees nothing by itself. */
const MAX_FILES = 20;
/** How many edges the search may look at in one group. */
const SEARCH_BUDGET = 40_000_000;

export interface Search {
  /** The best first. */
  readonly steps: readonly Step[];
  /** False if the budget ran out. */
  readonly isComplete: boolean;
}

export function stepsIn(model: GroupModel, graph: CycleGraph, limits: Limits): Search {
  const { group } = model;
  const knots = new Map(
    graph.knotsOf(group).flatMap(({ items, unitCount }) => items.map((item) => [item, unitCount] as const)),
  );
  const candidates = group.units
    .filter((unit) => unit.kind === 'unit' && !unit.syntax.error && graph.project.isEditable(unit.file))
    .flatMap((source) => {
      workingOn('looking for moves from', source.name);
      return new CandidateFinder(source, model, knots, graph, limits.maxLines).candidates();
    });
  const { steps, isComplete } = new StepSearch(model, limits).run(candidates);
  const worthOf = ({ candidates: all, freed }: Step): number =>
    all.reduce((rest, each) => rest - drawbackOf(each), limits.gainOf(totalOf(all), freed));
  return { steps: steps.toSorted((a, b) => worthOf(b) - worthOf(a)), isComplete };
}

/**
 * What speaks against a change besides its size, in lines. Code that needs the rest of the cycle tends to be what its
 * unit is about, so it is the second choice.
 */
function drawbackOf(candidate: Candidate): number {
  return candidate.kind === 'entry' ? 0 : 30 + (candidate.target ? 0 : 20) + (candidate.isBelow ? 0 : 20);
}

export const pays = ({ candidates, freed }: Step, limits: Limits): boolean =>
  limits.gainOf(totalOf(candidates), freed) >= 0 && freed >= candidates.filter(({ kind }) => kind === 'move').length;

/** An entry goes last, so that the start-up order is judged once the code is in its place. */
const inOrder = (candidates: readonly Candidate[]): Candidate[] =>
  candidates.toSorted((a, b) => Number(a.kind === 'entry') - Number(b.kind === 'entry') || a.lines - b.lines);

/** Two moves that both take from a unit, or of which one brings code to the other's unit, cannot be planned apart. */
function interfere(a: Candidate, b: Candidate): boolean {
  if (a.kind === 'entry' || b.kind === 'entry') return a === b;
  return a.target === b.source || b.target === a.source || a.source === b.source;
}

class StepSearch {
  /** The changes that may be combined, by the edge that they remove. */
  private options = new Map<number, Candidate[]>();
  private readonly numbers = new Map<Candidate, number>();
  private readonly freed = new Map<string, number>();
  private readonly found = new Map<string, Step>();
  private readonly size: number;
  private readonly edgeCount: number;
  private work = 0;

  constructor(
    private readonly model: GroupModel,
    private readonly limits: Limits,
  ) {
    this.size = model.group.units.length;
    this.edgeCount = model.group.graph.reduce((sum, { length }) => sum + length, 0);
  }

  run(candidates: readonly Candidate[]): Search {
    const { model, limits } = this;
    const singles: Step[] = [];
    // The smallest first, and pairs before threes, so that the budget cuts off the least likely.
    for (const candidate of this.withEffect(candidates).sort((a, b) => limits.gainOf(b, 0) - limits.gainOf(a, 0))) {
      if (this.work > SEARCH_BUDGET) break;
      this.work += this.edgeCount;
      this.numbers.set(candidate, this.numbers.size);
      singles.push({ candidates: [candidate], freed: model.freedBy([candidate]) });
    }
    const parts = singles.filter((step) => !pays(step, limits)).flatMap((step) => step.candidates);
    this.options = this.byEdge(parts.filter((each) => limits.allows(each) && each.files <= MAX_FILES));
    for (let most = 2; most <= MAX_CHANGES && this.options.size > 0; most++) {
      for (const [vertex, { name }] of model.group.units.entries()) {
        workingOn('looking for moves that free', name);
        this.extend([], model.group.graph, vertex, most);
      }
    }
    const steps = [...singles.filter(({ freed }) => freed > 0), ...this.found.values()];
    return { steps, isComplete: this.work <= SEARCH_BUDGET };
  }

  /** Those that remove an edge between units which other edges, that nothing removes, do not hold together. */
  private withEffect(candidates: readonly Candidate[]): Candidate[] {
    const removable = this.byEdge(candidates);
    const firm = this.model.group.graph.map((targets, from) =>
      targets.filter((to) => !removable.has(this.idOf(from, to))),
    );
    const cores = new Map(cyclicGroups(firm).flatMap((core) => core.map((vertex) => [vertex, core] as const)));
    const isLoose = ([from, to]: Edge): boolean => !cores.has(from) || cores.get(from) !== cores.get(to);
    return candidates.filter((each) => this.model.edgesOf([each]).lost.some(isLoose));
  }

  private byEdge(candidates: readonly Candidate[]): Map<number, Candidate[]> {
    return indexBy(candidates, (each) => this.model.edgesOf([each]).lost.map((edge) => this.idOf(...edge)));
  }

  private idOf(from: number, to: number): number {
    return from * (this.size + MAX_CHANGES) + to;
  }

  /**
   * A unit is free only once each cycle through it has lost an edge. So this takes the cycle with the fewest edges that
   * a change could remove, tries each such change, and goes on with the cycles that are left.
   */
  private extend(chosen: readonly Candidate[], graph: Digraph, vertex: number, most: number): void {
    if (this.work > SEARCH_BUDGET) return;
    const edges = this.weakEdgesThrough(vertex, graph) ?? [];
    for (const next of new Set(edges.flatMap((edge) => this.options.get(edge) ?? []))) {
      if (chosen.some((other) => interfere(other, next))) continue;
      const candidates = [...chosen, next];
      const key = String(candidates.map((each) => this.numbers.get(each)).sort());
      const isLast = candidates.length === most;
      if (this.found.has(key) || (isLast && this.freed.has(key))) continue;
      const after = this.model.after(candidates);
      const freed = remember(this.freed, key, () => {
        this.work += this.edgeCount;
        return this.model.freedIn(after);
      });
      const step = { candidates: inOrder(candidates), freed };
      if (pays(step, this.limits)) this.found.set(key, step);
      else if (!isLast) this.extend(candidates, after, vertex, most);
    }
  }

  /** The removable edges of the cycle through the vertex that has the fewest. Undefined if it is on no cycle. */
  private weakEdgesThrough(start: number, graph: Digraph): number[] | undefined {
    const ways = new Array<number[] | undefined>(graph.length);
    let level: [vertex: number, way: number[]][] = [[start, []]];
    for (let isFirst = true; level.length > 0;) {
      const next: typeof level = [];
      for (const [vertex, way] of level) {
        if (vertex === start && !isFirst) return way;
        isFirst = false;
        if (ways[vertex]) continue;
        ways[vertex] = way;
        this.work += graph[vertex].length;
        for (const target of graph[vertex]) {
          if (ways[target] && target !== start) continue;
          const edge = this.idOf(vertex, target);
          if (this.options.has(edge)) next.push([target, [...way, edge]]);
          else level.push([target, way]);
        }
      }
      level = next;
    }
    return undefined;
  }
}
