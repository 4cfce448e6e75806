// Each node's parent, and the nodes of each kind in source order.
import { nodeKinds } from './generated/parser.js';
import { Field } from './inner-loop.js';
import { lastingNaturals, type Naturals } from './lasting-memory.js';
import { LINK } from './machine.js';

export interface TreeIndex {
  /** Nodes are stored children first, so 0 can stand for none. */
  readonly parents: Naturals;
  /** The nodes by kind, then in source order, outer ones first. Twins are neighbours. */
  readonly ids: Naturals;
  /** Where each kind starts among the `ids`. */
  readonly starts: Naturals;
}

/** The first token of the last node of each kind, and whether one has come out of turn. */
const latest = new Int32Array(nodeKinds.length + 1);
const isUnsorted = new Uint8Array(nodeKinds.length + 1);
const next = new Int32Array(nodeKinds.length + 1);

export function indexTree(data: Naturals): TreeIndex {
  const size = data.length / Field.Size;
  const all = lastingNaturals(size * 2 + next.length, size);
  const [parents, ids, starts] = [all.subarray(0, size), all.subarray(size, size * 2), all.subarray(size * 2)];
  countAndLink(data, parents);
  for (let kind = 0, start = 0; kind <= LINK; kind++) {
    starts[kind] = start;
    start += next[kind];
    next[kind] = starts[kind];
  }
  distribute(data, ids);
  for (let kind = 0; kind < LINK; kind++) if (isUnsorted[kind]) sort(data, ids, starts[kind], starts[kind + 1]);
  return { parents, ids, starts };
}

function countAndLink(data: Naturals, parents: Naturals): void {
  next.fill(0);
  for (let id = 0; id < parents.length; id++) {
    next[data[id * Field.Size + Field.Kind]]++;
    const start = data[id * Field.Size + Field.SubtreeStart];
    for (let child = id - 1; child >= start; child = data[child * Field.Size + Field.SubtreeStart] - 1)
      parents[child] = id;
  }
}

function distribute(data: Naturals, ids: Naturals): void {
  latest.fill(-1);
  isUnsorted.fill(0);
  for (let id = 0; id < ids.length; id++) {
    const kind = data[id * Field.Size + Field.Kind];
    const first = data[id * Field.Size + Field.FirstToken];
    ids[next[kind]++] = id;
    if (first <= latest[kind]) isUnsorted[kind] = 1;
    latest[kind] = first;
  }
}

function comesBefore(data: Naturals, a: number, b: number): boolean {
  const lead = data[b * Field.Size + Field.FirstToken] - data[a * Field.Size + Field.FirstToken];
  return lead === 0 ? data[a * Field.Size + Field.LastToken] > data[b * Field.Size + Field.LastToken] : lead > 0;
}

let spare = new Int32Array(1 << 12);

/** A stable merge sort. The nodes are nearly in order, which makes it many times quicker than the built-in one. */
function sort(data: Naturals, ids: Naturals, from: number, to: number): void {
  if (to - from < 2) return;
  const middle = (from + to) >>> 1;
  sort(data, ids, from, middle);
  sort(data, ids, middle, to);
  if (spare.length < middle - from) spare = new Int32Array(to - from);
  let waiting = 0;
  let at = middle;
  while (at > from && comesBefore(data, ids[middle], ids[at - 1])) spare[waiting++] = ids[--at];
  for (let right = middle; waiting > 0; at++) {
    ids[at] = right < to && comesBefore(data, ids[right], spare[waiting - 1]) ? ids[right++] : spare[--waiting];
  }
}
