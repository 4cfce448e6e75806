// The flat arrays behind the nodes of one file, and the indexes over them.
import { type Variant, variantOf } from './forest.js';
import { type NodeKind, nodeKinds } from './generated/parser.js';
import { Field } from './inner-loop.js';
import { LINK } from './machine.js';
import { Node } from './node.js';
import type { Syntax } from './syntax.js';
import { firstIndex } from './token-stream.js';

const kindNumbers = new Map(nodeKinds.map((kind, number) => [kind, number]));

/** @internal */
export class Tree {
  readonly size: number;
  private nodes: (Node | undefined)[] | undefined;
  private parents: Int32Array | undefined;
  private readonly byKind = new Map<NodeKind, number[]>();

  constructor(
    readonly syntax: Syntax,
    private readonly data: Int32Array,
    readonly variants: readonly Variant[],
  ) {
    this.size = data.length / Field.Size;
  }

  node(id: number): Node {
    this.nodes ??= new Array<Node | undefined>(this.size);
    return (this.nodes[id] ??= new Node(this, id));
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
      const parents = (this.parents = new Int32Array(this.size).fill(-1));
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
  allOfKind(kind: NodeKind): readonly number[] {
    let ids = this.byKind.get(kind);
    if (!ids) {
      ids = [];
      const number = kindNumbers.get(kind);
      for (let id = 0; id < this.size; id++) if (this.data[id * Field.Size + Field.Kind] === number) ids.push(id);
      ids.sort((a, b) => this.firstTokenOf(a) - this.firstTokenOf(b) || this.lastTokenOf(b) - this.lastTokenOf(a));
      this.byKind.set(kind, ids);
    }
    return ids;
  }

  /** The nodes of a kind that lie within the tokens, in all trees. */
  within(kind: NodeKind, first: number, last: number): number[] {
    const ids = this.allOfKind(kind);
    const from = firstIndex(ids, (id) => this.firstTokenOf(id) >= first);
    const to = firstIndex(ids, (id) => this.firstTokenOf(id) > last);
    return ids.slice(from, to).filter((id) => this.lastTokenOf(id) <= last);
  }

  areTwins(a: number, b: number): boolean {
    return this.firstTokenOf(a) === this.firstTokenOf(b) && this.lastTokenOf(a) === this.lastTokenOf(b);
  }

  withoutTwins(ids: readonly number[]): Node[] {
    return ids.filter((id, i) => i === 0 || !this.areTwins(id, ids[i - 1])).map((id) => this.node(id));
  }

  private subtreeStartOf(id: number): number {
    return this.data[id * Field.Size + Field.SubtreeStart];
  }

  private followLink(id: number): number {
    return this.data[id * Field.Size + Field.Kind] === LINK ? this.firstTokenOf(id) : id;
  }
}
