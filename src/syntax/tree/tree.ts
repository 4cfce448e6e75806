// The flat arrays behind the nodes of one file, and the indexes over them.
import { lastingNaturals, type Naturals } from '../../util/compact-arrays.js';
import { PagedArray } from '../../util/paged-array.js';
import { didYouMean } from '../../util/suggest.js';
import { type Variant, variantOf } from '../parser/forest.js';
import { type NodeKind, nodeKinds } from '../parser/generated/parser.js';
import { LINK } from '../parser/machine.js';
import { Field } from '../parser/program.js';
import { Node } from './node.js';
import type { Syntax } from './syntax.js';
import { TreeIndex } from './tree-index.js';

const kindNumbers = new Map(nodeKinds.map((kind, number) => [kind, number]));

function numberOfKind(kind: NodeKind): number {
  const number = kindNumbers.get(kind);
  // A transform written in JavaScript has no type checker to catch a typo.
  if (number === undefined) throw new TypeError(`there is no node kind "${kind}"${didYouMean(kind, nodeKinds)}`);
  return number;
}

/** @internal */
export class Tree {
  readonly size: number;
  private readonly nodes: PagedArray<Node>;
  private cachedIndex: TreeIndex | undefined;

  constructor(
    readonly syntax: Syntax,
    private data: Naturals,
    readonly variants: readonly Variant[],
  ) {
    this.size = data.length / Field.Size;
    this.nodes = new PagedArray(this.size);
  }

  /** Copies the nodes out of the parser's memory. */
  keep(): void {
    const nodes = lastingNaturals(this.data.length, Math.max(this.size, this.syntax.tokens.count));
    nodes.set(this.data);
    this.data = nodes;
  }

  /** The node with this number. `K` is unchecked, so pass it only if the number came from a lookup by kind. */
  node<K extends NodeKind = NodeKind>(id: number): Node<NoInfer<K>> {
    return (this.nodes.get(id) ?? this.nodes.set(id, new Node(this, id))) as Node<K>;
  }

  kindOf(id: number): NodeKind {
    return nodeKinds[this.data[id * Field.Size + Field.Kind]];
  }

  kindNumberOf(id: number): number {
    return this.data[id * Field.Size + Field.Kind];
  }

  firstTokenOf(id: number): number {
    return this.data[id * Field.Size + Field.FirstToken];
  }

  lastTokenOf(id: number): number {
    return this.data[id * Field.Size + Field.LastToken];
  }

  childIdsOf(id: number): number[] {
    const start = this.subtreeStartOf(id);
    let count = this.childCountOf(id);
    const children = new Array<number>(count);
    for (let child = id - 1; child >= start; child = this.subtreeStartOf(child) - 1)
      children[--count] = this.followLink(child);
    return children;
  }

  /** The children of a kind, or all but the first few. */
  childNodesOf<K extends NodeKind = NodeKind>(id: number, from = 0, kind?: K): Node<K>[] {
    let count = Math.max(0, this.childCountOf(id, kind) - from);
    const children = new Array<Node<K>>(count);
    for (let child = id - 1; count > 0; child = this.subtreeStartOf(child) - 1) {
      const target = this.followLink(child);
      if (kind === undefined || this.kindOf(target) === kind) children[--count] = this.node<K>(target);
    }
    return children;
  }

  childCountOf(id: number, kind?: NodeKind): number {
    const start = this.subtreeStartOf(id);
    let count = 0;
    for (let child = id - 1; child >= start; child = this.subtreeStartOf(child) - 1) {
      if (kind === undefined || this.kindOf(this.followLink(child)) === kind) count++;
    }
    return count;
  }

  /** A negative position counts from the end. -1 if there is no such child. */
  childAt(id: number, position: number): number {
    const start = this.subtreeStartOf(id);
    let later = position < 0 ? -1 - position : this.childCountOf(id) - 1 - position;
    for (let child = id - 1; child >= start && later >= 0; child = this.subtreeStartOf(child) - 1) {
      if (later-- === 0) return this.followLink(child);
    }
    return -1;
  }

  /** The token of a node that is just two children with one token between them, as most of `A + B` are. Otherwise -1. */
  infixOf(id: number): number {
    const left = this.childAt(id, -2);
    if (left < 0 || this.firstTokenOf(left) !== this.firstTokenOf(id)) return -1;
    const right = this.childAt(id, -1);
    const token = this.lastTokenOf(left) + 1;
    return this.firstTokenOf(right) === token + 1 && this.lastTokenOf(right) === this.lastTokenOf(id) ? token : -1;
  }

  /** The first child, or the first of that kind. -1 if there is none. */
  childOf(id: number, kind?: NodeKind): number {
    const start = this.subtreeStartOf(id);
    let found = -1;
    for (let child = id - 1; child >= start; child = this.subtreeStartOf(child) - 1) {
      if (kind === undefined || this.kindOf(this.followLink(child)) === kind) found = child;
    }
    return found < 0 ? found : this.followLink(found);
  }

  /** -1 for a root. */
  parentOf(id: number): number {
    return this.index.parents[id] || -1;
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
  allOfKind(kind: NodeKind): Naturals {
    const { index } = this;
    const number = numberOfKind(kind);
    return index.ids.subarray(index.startOf(number), index.endOf(number));
  }

  has(kind: NodeKind): boolean {
    return this.index.has(numberOfKind(kind));
  }

  /** The nodes of a kind that lie within the tokens, in all trees. */
  within(kind: NodeKind, first: number, last: number): number[] {
    const { index } = this;
    const { ids } = index;
    const number = numberOfKind(kind);
    const end = index.endOf(number);
    const low = this.firstPositionFrom(number, first);
    // There is usually one result, and a push onto `[]` would allocate 17 slots.
    let found: number[] | undefined;
    for (let i = low; i < end && this.firstTokenOf(ids[i]) <= last; i++) {
      if (this.lastTokenOf(ids[i]) > last) continue;
      if (found) found.push(ids[i]);
      else found = [ids[i]];
    }
    return found ?? [];
  }

  /** The nodes with the same kind and tokens in all trees, this one included. */
  twinsOf(id: number): number[] {
    const { ids } = this.index;
    const [kind, first] = [this.kindNumberOf(id), this.firstTokenOf(id)];
    const end = this.index.endOf(kind);
    let found: number[] | undefined;
    for (let i = this.firstPositionFrom(kind, first); i < end && this.firstTokenOf(ids[i]) === first; i++) {
      if (this.lastTokenOf(ids[i]) !== this.lastTokenOf(id)) continue;
      if (found) found.push(ids[i]);
      else found = [ids[i]];
    }
    return found ?? [id];
  }

  /** The nodes of a kind that end with the token, in all trees and in source order. */
  endingWith(kind: NodeKind, token: number): number[] {
    const found: number[] = [];
    let low = 0;
    for (const { root } of this.variants) {
      // Within one tree, nodes are stored in the order of their ends.
      for (let high = root + 1; low < high;) {
        const middle = (low + high) >>> 1;
        if (this.lastTokenOf(middle) < token) low = middle + 1;
        else high = middle;
      }
      for (; low <= root && this.lastTokenOf(low) === token; low++) if (this.kindOf(low) === kind) found.push(low);
      low = root + 1;
    }
    return found.sort((a, b) => this.firstTokenOf(a) - this.firstTokenOf(b));
  }

  /** The word number of the node's first token. */
  firstWordOf(id: number): number {
    return this.syntax.tokens.words[this.firstTokenOf(id)];
  }

  areTwins(a: number, b: number): boolean {
    return this.firstTokenOf(a) === this.firstTokenOf(b) && this.lastTokenOf(a) === this.lastTokenOf(b);
  }

  withoutTwins<K extends NodeKind = NodeKind>(ids: ArrayLike<number>): Node<NoInfer<K>>[] {
    const nodes: Node<K>[] = [];
    for (let i = 0; i < ids.length; i++)
      if (i === 0 || !this.areTwins(ids[i], ids[i - 1])) nodes.push(this.node<K>(ids[i]));
    return nodes;
  }

  /** The nodes of a kind in source order. Of twins, only the first. */
  find<K extends NodeKind>(kind: K): Node<K>[] {
    return this.has(kind) ? this.withoutTwins<K>(this.allOfKind(kind)) : [];
  }

  nodesOf<K extends NodeKind = NodeKind>(ids: ArrayLike<number>): Node<NoInfer<K>>[] {
    const nodes = new Array<Node<K>>(ids.length);
    for (let i = 0; i < ids.length; i++) nodes[i] = this.node<K>(ids[i]);
    return nodes;
  }

  private get index(): TreeIndex {
    return (this.cachedIndex ??= new TreeIndex(this.data));
  }

  /** Where the index has the first node of a kind that starts at the token or later. */
  private firstPositionFrom(kind: number, token: number): number {
    const { index } = this;
    const { ids } = index;
    let low = index.startOf(kind);
    for (let high = index.endOf(kind); low < high;) {
      const middle = (low + high) >>> 1;
      if (this.firstTokenOf(ids[middle]) < token) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  private subtreeStartOf(id: number): number {
    return this.data[id * Field.Size + Field.SubtreeStart];
  }

  private followLink(id: number): number {
    return this.data[id * Field.Size + Field.Kind] === LINK ? this.firstTokenOf(id) : id;
  }
}
