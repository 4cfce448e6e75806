// Each node's parent, and the nodes of each kind in source order.
import { lastingNaturals, type Naturals } from '../../util/compact-arrays.js';
import { nodeKinds } from '../parser/generated/parser.js';
import { LINK } from '../parser/machine.js';
import { Field } from '../parser/program.js';

/** Scratch arrays, per kind: the next free index in `ids`, and the first token of the last node placed. */
const next = new Int32Array(nodeKinds.length + 1);
const latest = new Int32Array(nodeKinds.length + 1);

export class TreeIndex {
  /** Nodes are stored children first, so 0 can stand for none. */
  readonly parents: Naturals;
  /** Node numbers grouped by kind. `startOf` sorts a group into source order: outer nodes first, twins adjacent. */
  readonly ids: Naturals;
  /** The first half holds each kind's start index in `ids`. The second half holds 1 for each kind not yet sorted. */
  private readonly kinds: Naturals;

  constructor(private readonly data: Naturals) {
    const size = data.length / Field.Size;
    const all = lastingNaturals(size * 2 + next.length * 2, size);
    [this.parents, this.ids, this.kinds] = [
      all.subarray(0, size),
      all.subarray(size, size * 2),
      all.subarray(size * 2),
    ];
    countAndLink(data, this.parents);
    for (let kind = 0, start = 0; kind <= LINK; kind++) {
      const count = next[kind];
      this.kinds[kind] = next[kind] = start;
      start += count;
    }
    distribute(data, this.ids, this.kinds.subarray(next.length));
  }

  has(kind: number): boolean {
    return this.kinds[kind] < this.kinds[kind + 1];
  }

  startOf(kind: number): number {
    const { kinds } = this;
    if (kinds[next.length + kind] === 1) {
      sort(this.data, this.ids, kinds[kind], kinds[kind + 1]);
      kinds[next.length + kind] = 0;
    }
    return kinds[kind];
  }

  endOf(kind: number): number {
    return this.kinds[kind + 1];
  }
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

function distribute(data: Naturals, ids: Naturals, isUnsorted: Naturals): void {
  latest.fill(-1);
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

let mergeBuffer = new Int32Array(1 << 12);

/** A stable merge sort. The nodes are nearly in order, which makes it many times quicker than the built-in one. */
function sort(data: Naturals, ids: Naturals, from: number, to: number): void {
  let sorted = from + 1;
  while (sorted < to && !comesBefore(data, ids[sorted], ids[sorted - 1])) sorted++;
  if (sorted >= to) return;
  const middle = Math.max(sorted, (from + to) >>> 1);
  if (middle > sorted) sort(data, ids, from, middle);
  sort(data, ids, middle, to);
  if (mergeBuffer.length < middle - from) mergeBuffer = new Int32Array(to - from);
  let buffered = 0;
  let at = middle;
  while (at > from && comesBefore(data, ids[middle], ids[at - 1])) mergeBuffer[buffered++] = ids[--at];
  for (let right = middle; buffered > 0; at++) {
    ids[at] =
      right < to && comesBefore(data, ids[right], mergeBuffer[buffered - 1]) ? ids[right++] : mergeBuffer[--buffered];
  }
}
