// Parses one token stream under several builds. The trees share their unchanged routines and types.
import type { Build } from './build.js';
import { expectations, start } from './generated/parser.js';
import { FIRST_TOKEN, KIND, LAST_TOKEN, machine, NODE_SIZE, PastLimit, type Shareable } from './machine.js';
import { firstIndex, type TokenStream } from './token-stream.js';

/** A successful parse. */
export interface Variant {
  readonly build: Build;
  /** For each region of the stream, 1 if this build compiles it. */
  readonly active: Uint8Array;
  /** Its root, which is also the last of the nodes that it added. */
  readonly root: number;
  /** The final dot. The compiler reads nothing after it. */
  readonly lastToken: number;
}

export interface Failure {
  readonly token: number;
  /** The limit that the code went past, if that is the cause. */
  readonly limit?: string;
}

/** Real code enters fewer than one nested rule for each token. */
const FUEL = { forEachToken: 20, extra: 1_000_000 };

function linksOfLength(length: number): { next: Int32Array; previous: Int32Array } {
  const [next, previous] = [new Int32Array(length), new Int32Array(length)];
  for (let i = 0; i < length; i++) {
    next[i] = i + 1;
    previous[i] = i - 1;
  }
  return { next, previous };
}

/** Each parse changes the links between regions and puts them back, so all files can use the same arrays. */
let links = linksOfLength(0);

/** Takes over the parser's global state, so only the newest forest can be used. */
export class Forest {
  readonly variants: Variant[] = [];
  private readonly offers = new Map<number, { shareable: Shareable; variant: Variant }[]>();
  private top = 0;

  constructor(private readonly tokens: TokenStream) {
    if (links.next.length <= tokens.count) links = linksOfLength(tokens.count * 2);
    Object.assign(machine, links, { kinds: tokens.kinds });
  }

  /** Adds the build's tree, or says where it stops being Pascal. */
  grow(build: Build): Failure | undefined {
    const active = this.activeRegions(build);
    const failure = this.run(active);
    if (failure) return failure;
    const root = machine.top - 1;
    const variant = { build, active, root, lastToken: machine.nodes[root * NODE_SIZE + LAST_TOKEN] };
    this.variants.push(variant);
    this.top = machine.top;
    for (const shareable of machine.shareables) this.offer(shareable, variant);
    return undefined;
  }

  /** What could have stood at the token where a build's parse failed. */
  expectedAt(token: number, build: Build): string[] {
    machine.watched = token;
    machine.expected.clear();
    this.run(this.activeRegions(build));
    machine.watched = -1;
    return [...new Set([...machine.expected].flatMap((expectation) => expectations[expectation]))];
  }

  nodes(): Int32Array {
    return machine.nodes.slice(0, this.top * NODE_SIZE);
  }

  private activeRegions(build: Build): Uint8Array {
    return Uint8Array.from(this.tokens.regions, ({ condition }) => Number(build.holds(condition)));
  }

  private run(active: Uint8Array): Failure | undefined {
    const { next, previous } = machine;
    const regions = this.tokens.regions.filter(({ index }) => active[index]);
    regions.forEach(({ first, end }, i) => {
      // The last token is the end of the file, which follows itself.
      next[end - 1] = regions[i + 1]?.first ?? end - 1;
      previous[first] = i > 0 ? regions[i - 1].end - 1 : -1;
    });
    const fuel = this.tokens.count * FUEL.forEachToken + FUEL.extra;
    Object.assign(machine, { top: this.top, depth: 0, fuel, farthest: 0, shareables: [] });
    machine.failures.clear();
    const hasBranches = this.tokens.regions.some(({ condition }) => condition !== regions[0].condition);
    machine.findShared = hasBranches ? (rule, position) => this.findShared(rule, position, active) : undefined;
    try {
      return start(regions[0].first) < 0 ? { token: machine.farthest } : undefined;
    } catch (error) {
      if (!(error instanceof PastLimit)) throw error;
      return { token: error.token, limit: error.message };
    } finally {
      for (const { first, end } of regions) [next[end - 1], previous[first]] = [end, first - 1];
    }
  }

  private offer(shareable: Shareable, variant: Variant): void {
    const { node, kind, first } = shareable;
    // Backtracking may have dropped the node since.
    const at = node * NODE_SIZE;
    if (node >= this.top || machine.nodes[at + KIND] !== kind || machine.nodes[at + FIRST_TOKEN] !== first) return;
    const offers = this.offers.get(first);
    if (offers) offers.push({ shareable, variant });
    else this.offers.set(first, [{ shareable, variant }]);
  }

  private findShared(rule: number, position: number, active: Uint8Array): Shareable | undefined {
    const offers = this.offers.get(position);
    if (!offers) return undefined;
    const { regions } = this.tokens;
    const from = this.tokens.regionOf(position).index;
    return offers.find(({ shareable, variant }) => {
      if (shareable.rule !== rule) return false;
      for (let i = from; i < regions.length && regions[i].first <= shareable.reach; i++) {
        if (active[i] !== variant.active[i]) return false;
      }
      return true;
    })?.shareable;
  }
}

/** The variant that added a node. */
export const variantOf = (variants: readonly Variant[], node: number): Variant =>
  variants[firstIndex(variants, ({ root }) => root >= node)];
