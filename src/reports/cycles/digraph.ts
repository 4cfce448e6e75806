// Algorithms on directed graphs. None recurses, because a chain of units may be thousands long.
import { remember } from '../../project/collections.js';

/** For each vertex, numbered from 0, the distinct other vertices that it points to. */
export type Digraph = readonly (readonly number[])[];

export type Edge = readonly [from: number, to: number];

export function reversed(graph: Digraph): Digraph {
  const sources = graph.map((): number[] => []);
  graph.forEach((targets, from) => targets.forEach((to) => sources[to].push(from)));
  return sources;
}

/** The given vertices with the edges between them, numbered in the order given. */
export function subgraph(graph: Digraph, vertices: readonly number[]): Digraph {
  const numbers = new Map(vertices.map((vertex, number) => [vertex, number]));
  return vertices.map((vertex) => graph[vertex].flatMap((target) => numbers.get(target) ?? []));
}

/** The groups of two or more vertices that all reach each other, by Tarjan's algorithm. */
export function cyclicGroups(graph: Digraph, [cutFrom, cutTo]: Edge = [-1, -1]): number[][] {
  const FINISHED = graph.length + 1;
  const entered = new Int32Array(graph.length);
  const lowest = new Int32Array(graph.length);
  const nextEdge = new Int32Array(graph.length);
  const groups: number[][] = [];
  const open: number[] = [];
  const path: number[] = [];
  let clock = 0;

  const enter = (vertex: number): void => {
    entered[vertex] = lowest[vertex] = ++clock;
    open.push(vertex);
    path.push(vertex);
  };
  const leave = (vertex: number): void => {
    path.pop();
    if (lowest[vertex] < entered[vertex]) {
      const parent = path[path.length - 1];
      lowest[parent] = Math.min(lowest[parent], lowest[vertex]);
      return;
    }
    const group = open.splice(open.lastIndexOf(vertex));
    for (const member of group) entered[member] = FINISHED;
    if (group.length > 1) groups.push(group);
  };

  for (let start = 0; start < graph.length; start++) {
    if (entered[start] === 0) enter(start);
    while (path.length > 0) {
      const vertex = path[path.length - 1];
      if (nextEdge[vertex] === graph[vertex].length) {
        leave(vertex);
        continue;
      }
      const target = graph[vertex][nextEdge[vertex]++];
      if (vertex === cutFrom && target === cutTo) continue;
      if (entered[target] === 0) enter(target);
      else lowest[vertex] = Math.min(lowest[vertex], entered[target]);
    }
  }
  return groups;
}

/** The vertices of a shortest cycle, `start` first. Empty if it lies on none. */
export function shortestCycle(graph: Digraph, start: number): number[] {
  const cameFrom = new Int32Array(graph.length).fill(-1);
  const queue = [start];
  for (const vertex of queue) {
    for (const target of graph[vertex]) {
      if (cameFrom[target] >= 0) continue;
      cameFrom[target] = vertex;
      queue.push(target);
    }
    if (cameFrom[start] < 0) continue;
    const backwards: number[] = [];
    for (let step = vertex; step !== start; step = cameFrom[step]) backwards.push(step);
    return [start, ...backwards.reverse()];
  }
  return [];
}

export interface CycleCount {
  readonly count: number;
  /** Whether there may be more. */
  readonly isCapped: boolean;
}

/** The cycles through a vertex that visit none twice, by Johnson's algorithm, until either limit is reached. */
export function countCycles(graph: Digraph, start: number, mostCycles: number, mostSteps: number): CycleCount {
  const isBlocked = new Uint8Array(graph.length);
  // For a vertex, those that are dead ends for as long as it is blocked.
  const waiting = new Map<number, number[]>();
  const path = [{ vertex: start, nextEdge: 0, countBefore: 0 }];
  let [count, steps] = [0, 0];

  const unblock = (vertex: number): void => {
    const pending = [vertex];
    for (const freed of pending) {
      isBlocked[freed] = 0;
      for (const other of waiting.get(freed) ?? []) if (isBlocked[other]) pending.push(other);
      waiting.delete(freed);
    }
  };

  while (path.length > 0) {
    if (count > mostCycles || steps++ > mostSteps) return { count: Math.min(count, mostCycles), isCapped: true };
    const top = path[path.length - 1];
    const targets = graph[top.vertex];
    if (top.nextEdge < targets.length) {
      const target = targets[top.nextEdge++];
      if (target === start) count++;
      if (target === start || isBlocked[target]) continue;
      isBlocked[target] = 1;
      path.push({ vertex: target, nextEdge: 0, countBefore: count });
      continue;
    }
    path.pop();
    if (count > top.countBefore) unblock(top.vertex);
    else for (const target of targets) remember(waiting, target, (): number[] => []).push(top.vertex);
    steps += targets.length;
  }
  return { count, isCapped: false };
}

/** In a graph that is one group, a short list with every edge whose removal would break it up. */
export function possibleBridges(graph: Digraph): Edge[] {
  const inward = edgesInEveryTree(reversed(graph)).map(([to, from]): Edge => [from, to]);
  return [...new Map([...edgesInEveryTree(graph), ...inward].map((edge) => [edge.join(), edge])).values()];
}

/** An edge without which vertex 0 would not reach all others is in any spanning tree, so also in two unlike ones. */
function edgesInEveryTree(graph: Digraph): Edge[] {
  const first = spanningTree(graph, []);
  return spanningTree(graph, first).flatMap((from, to): Edge[] => (to > 0 && first[to] === from ? [[from, to]] : []));
}

/** The parent of each vertex in a tree from vertex 0, which takes an edge of the `avoided` tree only if it must. */
function spanningTree(graph: Digraph, avoided: readonly number[]): number[] {
  const parents = graph.map(() => -1);
  const preferred: Edge[] = [];
  const lastResort: Edge[] = [];
  for (let edge: Edge | undefined = [0, 0]; edge; edge = preferred.pop() ?? lastResort.pop()) {
    const [parent, vertex]: Edge = edge;
    if (parents[vertex] >= 0) continue;
    parents[vertex] = parent;
    for (const target of graph[vertex]) (avoided[target] === vertex ? lastResort : preferred).push([vertex, target]);
  }
  return parents;
}
