// What the generated parser runs on. It knows nothing of Pascal.

/** A node is four integers. Nodes are stored children first, so backtracking only has to lower `top`. */
export const NODE_SIZE = 4;
export const KIND = 0;
export const FIRST_TOKEN = 1;
export const LAST_TOKEN = 2;
/** The number of the first node of the subtree. */
export const SUBTREE_START = 3;
/** The kind of a node that stands for one from an earlier parse. Its FIRST_TOKEN field holds that node's number. */
export const LINK = -1;

/** Low enough that the stack has room to spare, so the limit is the same everywhere. */
export const NESTING_LIMIT = 500;

/** A node that a later parse may take over, if the tokens up to `reach` are the same. */
export interface Shareable {
  readonly rule: number;
  readonly node: number;
  readonly kind: number;
  readonly first: number;
  readonly reach: number;
}

export class PastLimit extends Error {
  constructor(
    message: string,
    readonly token: number,
  ) {
    super(message);
  }
}

/** One parse runs at a time, so its state is global, which is measurably faster than passing it around. */
export const machine = {
  kinds: new Uint16Array(0) as Uint16Array,
  /** The tokens after and before each one, skipping the branches that this parse leaves out. */
  next: new Int32Array(0) as Int32Array,
  previous: new Int32Array(0) as Int32Array,
  nodes: new Int32Array(1 << 16) as Int32Array,
  /** The number of nodes so far. */
  top: 0,
  depth: 0,
  /** How many more nested rules may be entered. It runs out only if backtracking goes over the same code again and again. */
  fuel: 0,
  /** The last token that was looked at and did not fit. After a failed parse, the error is there. */
  farthest: 0,
  /** A token at which to collect what was expected. */
  watched: -1,
  expected: new Set<number>(),
  failures: new Set<number>(),
  shareables: [] as Shareable[],
  findShared: undefined as ((rule: number, position: number) => Shareable | undefined) | undefined,
};

type Parse = (position: number) => number;

export function miss(position: number, expectation: number): void {
  machine.farthest = position;
  if (position === machine.watched) machine.expected.add(expectation);
}

function push(kind: number, first: number, last: number, subtreeStart: number): void {
  const at = machine.top++ * NODE_SIZE;
  if (at >= machine.nodes.length) {
    const larger = new Int32Array(at * 2);
    larger.set(machine.nodes);
    machine.nodes = larger;
  }
  const { nodes } = machine;
  nodes[at + KIND] = kind;
  nodes[at + FIRST_TOKEN] = first;
  nodes[at + LAST_TOKEN] = last;
  nodes[at + SUBTREE_START] = subtreeStart;
}

export function addNode(kind: number, first: number, following: number, subtreeStart: number): void {
  push(kind, first, machine.previous[following], subtreeStart);
}

export function descend(position: number): void {
  if (++machine.depth > NESTING_LIMIT) {
    throw new PastLimit(`the code is nested too deeply (the limit is ${NESTING_LIMIT} levels)`, position);
  }
  if (--machine.fuel < 0) throw new PastLimit('the code is nested too deeply to tell what it means', position);
}

export function memoized(parse: Parse, position: number, rule: number): number {
  const key = position * 1024 + rule;
  if (machine.failures.has(key)) return -1;
  const end = parse(position);
  if (end < 0) machine.failures.add(key);
  return end;
}

export function shared(parse: Parse, position: number, rule: number): number {
  if (!machine.findShared) return parse(position);
  const earlier = machine.findShared(rule, position);
  if (earlier) {
    const last = machine.nodes[earlier.node * NODE_SIZE + LAST_TOKEN];
    push(LINK, earlier.node, last, machine.top);
    machine.farthest = Math.max(machine.farthest, earlier.reach);
    return machine.next[last];
  }
  const end = parse(position);
  if (end >= 0) {
    const node = machine.top - 1;
    const reach = Math.max(machine.farthest, machine.previous[end]);
    machine.shareables.push({ rule, node, kind: machine.nodes[node * NODE_SIZE + KIND], first: position, reach });
  }
  return end;
}

/** Sets of token kinds, as one table of flags with a row for each set. */
export function tokenSetTable(sets: readonly (readonly number[])[], kindCount: number): Uint8Array {
  const table = new Uint8Array(sets.length * kindCount);
  sets.forEach((set, row) => set.forEach((kind) => (table[row * kindCount + kind] = 1)));
  return table;
}
