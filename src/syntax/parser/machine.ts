// Runs the compiled grammar, a WebAssembly program, over tokens. It knows nothing of Pascal.
import { lazy } from '../../util/collections.js';
import { explainingProgram, nodeKinds, program, tokenSets } from './generated/parser.js';
import { Address, Field, type Host, KINDS_PER_SET, Limit, NO_MATCH, Register } from './program.js';

/** The kind of a node that refers to a node from an earlier parse. Its FirstToken field holds that node's number. */
export const LINK = nodeKinds.length;

/** A node that a later parse may reuse, if the tokens up to `reach` are the same. */
export interface Shareable {
  readonly rule: number;
  readonly node: number;
  readonly kind: number;
  readonly first: number;
  readonly reach: number;
}

export interface Task {
  readonly kinds: Uint8Array;
  /** The runs of tokens to parse, in order. The last token is the end of the file. */
  readonly runs: readonly { readonly first: number; readonly end: number }[];
  /** The number of nodes from earlier parses, which are kept. */
  readonly top: number;
  readonly depthLimit: number;
  /** How many nested rules may be entered. It runs out if backtracking goes over the same code again and again. */
  readonly fuel: number;
  /** A token at which to collect what was expected, or -1. */
  readonly watched: number;
  readonly findShared: ((rule: number, token: number) => Shareable | undefined) | undefined;
}

export interface Run {
  readonly outcome: 'parsed' | 'failed' | 'too deep' | 'out of fuel';
  /** The token at which the parse failed. */
  readonly token: number;
  /** The number of nodes after a successful parse. */
  readonly top: number;
  readonly expected: Set<number>;
  readonly shareables: Shareable[];
}

/** Thrown through the program to end it. Not an Error, which would cost a stack trace. */
class Stop {
  constructor(
    readonly limit: Limit,
    readonly token: number,
  ) {}
}

type StartRule = (token: number, depth: number) => number;

const PAGE_BYTES = 65_536;
const compiled = (base64: string): (() => WebAssembly.Module) =>
  lazy(() => new WebAssembly.Module(Buffer.from(base64, 'base64')));
const [quickModule, explainingModule] = [compiled(program), compiled(explainingProgram)];

/** The programs with a memory of a fixed size. Letting it grow would slow down every typed array in the process. */
class Machine {
  readonly nodes: Int32Array;
  private readonly registers: Int32Array;
  private readonly kinds: Uint8Array;
  private readonly skips: Int32Array;
  private readonly skipsBack: Int32Array;
  private readonly quick: () => StartRule;
  private readonly explaining: () => StartRule;
  /** The kinds do not change between the builds of a file, so they are copied only once. */
  private loadedKinds: Uint8Array | undefined;
  private findShared: Task['findShared'];
  private expected = new Set<number>();
  private shareables: Shareable[] = [];
  private readonly failures = new Set<number>();

  /** Both sizes are multiples of a page. */
  constructor(
    readonly tokenRoom: number,
    readonly nodeRoom: number,
  ) {
    const skips = Address.Kinds + tokenRoom;
    const skipsBack = skips + tokenRoom * 4;
    const nodes = skipsBack + tokenRoom * 4;
    const memory = new WebAssembly.Memory({ initial: (nodes + nodeRoom * Field.Size * 4) / PAGE_BYTES });
    const { buffer } = memory;
    this.registers = new Int32Array(buffer, 0, Register.Count);
    this.kinds = new Uint8Array(buffer, Address.Kinds, tokenRoom);
    this.skips = new Int32Array(buffer, skips, tokenRoom);
    this.skipsBack = new Int32Array(buffer, skipsBack, tokenRoom);
    this.nodes = new Int32Array(buffer, nodes);
    this.registers[Register.Skips] = skips;
    this.registers[Register.SkipsBack] = skipsBack;
    this.registers[Register.Nodes] = nodes;
    this.registers[Register.NodeRoom] = nodeRoom;
    const sets = new Uint8Array(buffer, Address.Sets);
    tokenSets.forEach((kinds, set) => kinds.forEach((kind) => (sets[set * KINDS_PER_SET + kind] = 1)));
    const imports = { host: { ...this.host(), memory } };
    const startOf = (module: WebAssembly.Module): StartRule =>
      new WebAssembly.Instance(module, imports).exports.start as StartRule;
    this.quick = lazy(() => startOf(quickModule()));
    this.explaining = lazy(() => startOf(explainingModule()));
  }

  /** Undefined if the nodes do not fit. */
  run(task: Task): Run | undefined {
    const { kinds, runs } = task;
    const { registers, skips, skipsBack } = this;
    if (kinds !== this.loadedKinds) this.kinds.set((this.loadedKinds = kinds));
    for (let i = 0; i < runs.length; i++) {
      // The end of the file follows itself.
      skips[runs[i].end - 1] = i + 1 < runs.length ? runs[i + 1].first - runs[i].end : -1;
      skipsBack[runs[i].first] = runs[i].first - (i > 0 ? runs[i - 1].end : 0);
    }
    registers[Register.Top] = task.top;
    registers[Register.Farthest] = 0;
    registers[Register.Fuel] = task.fuel;
    registers[Register.DepthLimit] = task.depthLimit;
    registers[Register.Watched] = task.watched;
    this.findShared = task.findShared;
    this.expected = new Set();
    this.shareables = [];
    this.failures.clear();
    try {
      const end = (task.watched < 0 ? this.quick() : this.explaining())(runs[0].first, 0);
      return this.result(end === NO_MATCH ? 'failed' : 'parsed', registers[Register.Farthest]);
    } catch (stop) {
      if (!(stop instanceof Stop)) throw stop;
      if (stop.limit === Limit.NodeRoom) return undefined;
      return this.result(stop.limit === Limit.Depth ? 'too deep' : 'out of fuel', stop.token);
    } finally {
      for (const { first, end } of runs) skips[end - 1] = skipsBack[first] = 0;
    }
  }

  private result(outcome: Run['outcome'], token: number): Run {
    return { outcome, token, top: this.registers[Register.Top], expected: this.expected, shareables: this.shareables };
  }

  private host(): Host {
    const stack: number[] = [];
    const keyOf = (rule: number, token: number): number => rule * this.tokenRoom + token;
    return {
      stop(limit, token) {
        stack.length = 0;
        throw new Stop(limit, token);
      },
      expect: (expectation) => this.expected.add(expectation),
      recall: (rule, token) => Number(this.failures.has(keyOf(rule, token))),
      remember: (rule, token) => this.failures.add(keyOf(rule, token)),
      reuse: (rule, token) => this.reuse(rule, token),
      offer: (rule, first, next) => this.offer(rule, first, next),
      push: (value) => stack.push(value),
      pop: () => stack.pop() ?? 0,
    };
  }

  private after(token: number): number {
    return token + 1 + this.skips[token];
  }

  private before(token: number): number {
    return token - 1 - this.skipsBack[token];
  }

  private reuse(rule: number, token: number): number {
    const earlier = this.findShared?.(rule, token);
    if (!earlier) return NO_MATCH;
    const { registers, nodes } = this;
    const top = registers[Register.Top]++;
    if (top === this.nodeRoom) throw new Stop(Limit.NodeRoom, token);
    const last = nodes[earlier.node * Field.Size + Field.LastToken];
    nodes[top * Field.Size + Field.Kind] = LINK;
    nodes[top * Field.Size + Field.FirstToken] = earlier.node;
    nodes[top * Field.Size + Field.LastToken] = last;
    nodes[top * Field.Size + Field.SubtreeStart] = top;
    registers[Register.Farthest] = Math.max(registers[Register.Farthest], this.before(earlier.reach));
    return this.after(last);
  }

  private offer(rule: number, first: number, next: number): void {
    if (!this.findShared) return;
    const node = this.registers[Register.Top] - 1;
    const kind = this.nodes[node * Field.Size + Field.Kind];
    // A test looks one token beyond those consumed.
    const reach = this.after(Math.max(this.registers[Register.Farthest], this.before(next)));
    this.shareables.push({ rule, node, kind, first, reach });
  }
}

/** Shared by all parses. It starts large, since untouched pages cost no memory. */
let machine = new Machine(1 << 20, 1 << 20);

/** The nodes of the current file, valid only until another file is parsed. */
export const parsedNodes = (): Int32Array => machine.nodes;

export function run(task: Task): Run {
  for (;;) {
    const { tokenRoom, nodeRoom, nodes } = machine;
    const fits = task.kinds.length <= tokenRoom;
    const result = fits ? machine.run(task) : undefined;
    if (result) return result;
    machine = fits ? new Machine(tokenRoom, nodeRoom * 2) : new Machine(tokenRoom * 2, nodeRoom);
    machine.nodes.set(nodes.subarray(0, task.top * Field.Size));
  }
}
