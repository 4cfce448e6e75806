// Parses one token stream under several builds. The trees share their unchanged routines and types.
import { lastOf, lazy, remember } from '../../util/collections.js';
import { firstIndex } from '../../util/first-index.js';
import type { Build } from '../preprocessor/build.js';
import { ALWAYS, type Condition } from '../preprocessor/condition.js';
import type { TokenStream } from '../preprocessor/token-stream.js';
import { expectations } from './generated/parser.js';
import { Field } from './program.js';
import { parsedNodes, type Run, run, type Shareable, type Task } from './machine.js';

/** A successful parse. */
export interface Variant {
  readonly build: Build;
  /** For each region of the stream, 1 if this build compiles it. */
  readonly active: Uint8Array;
  /** The root node, which is also the last node that this parse added. */
  readonly root: number;
  /** The final dot. The compiler reads nothing after it. */
  readonly lastToken: number;
}

export interface Failure {
  readonly token: number;
  /** The limit that the code went past, if that is the cause. */
  readonly limit?: string;
}

/** Keeps trees shallow enough for recursive traversal. */
export const NESTING_LIMIT = 500;
/** Real code enters fewer than one nested rule for each token. */
const FUEL = { forEachToken: 20, extra: 100_000 };

const LIMIT_MESSAGES: Partial<Record<Run['outcome'], string>> = {
  'too deep': `the code is nested too deeply (the limit is ${NESTING_LIMIT} levels)`,
  'out of fuel': 'the code is nested too deeply to tell what it means',
};

const labelsOf = lazy(expectations);

/** The parse trees of one file. The nodes live in the machine's shared memory, so only the newest forest is valid. */
export class Forest {
  readonly variants: Variant[] = [];
  private readonly offers = new Map<number, { shareable: Shareable; variant: Variant }[]>();
  private readonly hasBranches: boolean;
  private readonly kinds: Uint8Array;
  /** The distinct conditions of the regions, and for each region the index of its own. */
  private readonly conditions: Condition[] = [];
  private readonly conditionOfRegion: readonly number[];
  /** The newest tree's offers. Most files have no further parse that could take them. */
  private unlisted: readonly Shareable[] = [];
  private top = 0;

  constructor(private readonly tokens: TokenStream) {
    this.kinds = tokens.kinds.subarray(0, tokens.count);
    const indexes = new Map<Condition, number>();
    this.conditionOfRegion = tokens.regions.map(({ condition }) =>
      remember(indexes, condition, () => this.conditions.push(condition) - 1),
    );
    this.hasBranches = this.conditions.some((condition) => condition > ALWAYS);
  }

  /** Parses the build and adds its tree, or returns where the parse failed. */
  grow(build: Build): Failure | undefined {
    const active = this.activeRegions(build);
    const { outcome, token, top, shareables } = this.parse(active, -1);
    if (outcome !== 'parsed') return { token, limit: LIMIT_MESSAGES[outcome] };
    const root = top - 1;
    const variant = { build, active, root, lastToken: parsedNodes()[root * Field.Size + Field.LastToken] };
    this.variants.push(variant);
    this.top = top;
    this.unlisted = shareables;
    return undefined;
  }

  /** The labels of what was expected at the token where a build's parse failed. */
  expectedAt(token: number, build: Build): string[] {
    const { expected } = this.parse(this.activeRegions(build), token);
    return [...new Set([...expected].flatMap((expectation) => labelsOf()[expectation]))];
  }

  /** The nodes where they are, valid only until another file is parsed. */
  nodes(): Int32Array {
    return parsedNodes().subarray(0, this.top * Field.Size);
  }

  private activeRegions(build: Build): Uint8Array {
    const { conditions, conditionOfRegion } = this;
    const holds = conditions.map((condition) => Number(build.holds(condition)));
    const active = new Uint8Array(conditionOfRegion.length);
    for (let i = 0; i < active.length; i++) active[i] = holds[conditionOfRegion[i]];
    return active;
  }

  private runsOf(active: Uint8Array): Task['runs'] {
    const { regions } = this.tokens;
    const runs: { first: number; end: number }[] = [];
    for (let i = 0; i < regions.length; i++) {
      if (active[i] === 0) continue;
      const { first } = regions[i];
      while (i + 1 < regions.length && active[i + 1] === 1) i++;
      runs.push({ first, end: regions[i].end });
    }
    return runs;
  }

  private parse(active: Uint8Array, watched: number): Run {
    for (const shareable of this.unlisted) this.offer(shareable, lastOf(this.variants));
    this.unlisted = [];
    return run({
      kinds: this.kinds,
      runs: this.runsOf(active),
      top: this.top,
      depthLimit: NESTING_LIMIT,
      fuel: this.tokens.count * FUEL.forEachToken + FUEL.extra,
      watched,
      findShared: this.hasBranches ? (rule, token) => this.findShared(rule, token, active) : undefined,
    });
  }

  private offer(shareable: Shareable, variant: Variant): void {
    const { node, kind, first } = shareable;
    const nodes = parsedNodes();
    // Backtracking may have dropped the node since.
    const at = node * Field.Size;
    if (node >= this.top || nodes[at + Field.Kind] !== kind || nodes[at + Field.FirstToken] !== first) return;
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
