// The flat arrays behind the nodes of one file, and the indexes over them.
import { didYouMean } from '../source/suggest.js';
import { type Variant, variantOf } from './forest.js';
import { type NodeKind, nodeKinds } from './generated/parser.js';
import { Field } from './inner-loop.js';
import { lastingIntegers } from './lasting-memory.js';
import { LINK } from './machine.js';
import { Node } from './node.js';
import { PagedArray } from './paged-array.js';
import type { Syntax } from './syntax.js';

const kindNumbers = new Map(nodeKinds.map((kind, number) => [kind, number]));

const NO_IDS = new Int32Array(0);

/** @internal */
export class Tree {
  readonly size: number;
  private readonly nodes: PagedArray<Node>;
  private parents: Int32Array | undefined;
  /** The nodes' numbers, grouped by kind, and where each kind's group starts. */
  private grouped: { ids: Int32Array; starts: Int32Array } | undefined;
  private readonly byKind = new Map<NodeKind, Int32Array>();

  constructor(
    readonly syntax: Syntax,
    private readonly data: Int32Array,
    readonly variants: readonly Variant[],
  ) {
    this.size = data.length / Field.Size;
    this.nodes = new PagedArray(this.size);
  }

  node(id: number): Node {
    return this.nodes.get(id) ?? this.nodes.set(id, new Node(this, id));
  }

  kindOf(id: number): NodeKind {
    return nodeKinds[this.data[id * Field.Size + Field.Kind]];
  }

  firstTokenOf(id: number): number {
    return this.data[id * Field.Size + Field.FirstToken];
  }

  lastTokenOf(id: number): number {
    return this.data[id * Field.Size + Field.LastToken];
  }

  childrenOf(id: number): Node[] {
    const children: Node[] = [];
    const start = this.subtreeStartOf(id);
    for (let child = id - 1; child >= start; child = this.subtreeStartOf(child) - 1) {
      children.push(this.node(this.followLink(child)));
    }
    return children.reverse();
  }

  childOf(id: number, kind: NodeKind | undefined): Node | undefined {
    const start = this.subtreeStartOf(id);
    let found = -1;
    for (let child = id - 1; child >= start; child = this.subtreeStartOf(child) - 1) {
      if (kind === undefined || this.kindOf(this.followLink(child)) === kind) found = child;
    }
    return found < 0 ? undefined : this.node(this.followLink(found));
  }

  parentOf(id: number): number {
    if (!this.parents) {
      const parents = (this.parents = lastingIntegers(this.size).fill(-1));
      for (let parent = 0; parent < this.size; parent++) {
        const start = this.subtreeStartOf(parent);
        for (let child = parent - 1; child >= start; child = this.subtreeStartOf(child) - 1) parents[child] = parent;
      }
    }
    return this.parents[id];
  }

  /** For each token, 1 if it lies in a node and in none of its children. */
  ownedTokens(count: number): Uint8Array {
    const owned = new Uint8Array(count);
    for (let id = 0; id < this.size; id++) {
      if (this.followLink(id) !== id) continue;
      const start = this.subtreeStartOf(id);
      let token = this.lastTokenOf(id);
      for (let child = id - 1; child >= start; child = this.subtreeStartOf(child) - 1) {
        const first = this.firstTokenOf(this.followLink(child));
        const last = this.lastTokenOf(child);
        if (last < first) continue;
        while (token > last) owned[token--] = 1;
        token = first - 1;
      }
      for (const first = this.firstTokenOf(id); token >= first; token--) owned[token] = 1;
    }
    return owned;
  }

  /** The token after this one, in the build that the node was parsed in. */
  nextToken(id: number, token: number): number {
    const { tokens } = this.syntax;
    let { index } = tokens.regionOf(token);
    if (token + 1 < tokens.regions[index].end) return token + 1;
    const { active } = variantOf(this.variants, id);
    do index++;
    while (index < active.length && !active[index]);
    return tokens.regions[index]?.first ?? tokens.count;
  }

  /** The nodes of a kind in all trees, in source order, outer ones first. Twins are neighbours. */
  allOfKind(kind: NodeKind): Int32Array {
    let ids = this.byKind.get(kind);
    if (!ids) {
      const number = kindNumbers.get(kind);
      // A transform in JavaScript has no types to catch a slip.
      if (number === undefined) throw new TypeError(`there is no node kind "${kind}"${didYouMean(kind, nodeKinds)}`);
      const { ids: all, starts } = (this.grouped ??= this.groupByKind());
      ids =
        starts[number] === starts[number + 1]
          ? NO_IDS
          : this.inSourceOrder(all.subarray(starts[number], starts[number + 1]));
      this.byKind.set(kind, ids);
    }
    return ids;
  }

  /** The nodes of a kind that lie within the tokens, in all trees. */
  within(kind: NodeKind, first: number, last: number): number[] {
    const ids = this.allOfKind(kind);
    let [low, high] = [0, ids.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.firstTokenOf(ids[middle]) < first) low = middle + 1;
      else high = middle;
    }
    const found: number[] = [];
    for (let i = low; i < ids.length && this.firstTokenOf(ids[i]) <= last; i++) {
      if (this.lastTokenOf(ids[i]) <= last) found.push(ids[i]);
    }
    return found;
  }

  areTwins(a: number, b: number): boolean {
    return this.firstTokenOf(a) === this.firstTokenOf(b) && this.lastTokenOf(a) === this.lastTokenOf(b);
  }

  withoutTwins(ids: ArrayLike<number>): Node[] {
    const nodes: Node[] = [];
    for (let i = 0; i < ids.length; i++)
      if (i === 0 || !this.areTwins(ids[i], ids[i - 1])) nodes.push(this.node(ids[i]));
    return nodes;
  }

  /** A counting sort. Links have the kind -1, and are left out. */
  private groupByKind(): { ids: Int32Array; starts: Int32Array } {
    const { data, size } = this;
    const starts = new Int32Array(nodeKinds.length + 1);
    for (let id = 0; id < size; id++) starts[data[id * Field.Size + Field.Kind] + 1]++;
    starts[0] = 0;
    for (let kind = 1; kind < starts.length; kind++) starts[kind] += starts[kind - 1];
    const [ids, next] = [lastingIntegers(size), starts.slice()];
    for (let id = 0; id < size; id++) {
      const kind = data[id * Field.Size + Field.Kind];
      if (kind !== LINK) ids[next[kind]++] = id;
    }
    return { ids, starts };
  }

  private inSourceOrder(ids: Int32Array): Int32Array {
    let ordered = 1;
    while (ordered < ids.length && this.firstTokenOf(ids[ordered - 1]) < this.firstTokenOf(ids[ordered])) ordered++;
    if (ordered === ids.length) return ids;
    // Sorting plain numbers is many times faster than sorting with a function, which is left to settle the ties.
    const keys = Float64Array.from(ids)
      .map((id) => this.firstTokenOf(id) * this.size + id)
      .sort();
    keys.forEach((key, i) => (ids[i] = key % this.size));
    for (let start = 0, end = 1; start < ids.length; start = end++) {
      while (end < ids.length && this.firstTokenOf(ids[end]) === this.firstTokenOf(ids[start])) end++;
      const isEven = this.lastTokenOf(ids[start]) === this.lastTokenOf(ids[end - 1]) && end - start <= 2;
      if (!isEven) ids.subarray(start, end).sort((a, b) => this.lastTokenOf(b) - this.lastTokenOf(a) || a - b);
    }
    return ids;
  }

  private subtreeStartOf(id: number): number {
    return this.data[id * Field.Size + Field.SubtreeStart];
  }

  private followLink(id: number): number {
    return this.data[id * Field.Size + Field.Kind] === LINK ? this.firstTokenOf(id) : id;
  }
}
