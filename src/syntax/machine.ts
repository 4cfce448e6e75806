// Runs the compiled grammar over tokens. It knows nothing of Pascal. Being one small loop with stacks of its own, it is
// quick from the first file on, and no input can overflow the call stack.
import { program, terminals } from './generated/parser.js';
import { Op } from './program.js';

/** A node is four integers. Nodes are stored children first, so backtracking only has to lower `top`. */
export enum Field {
  Kind,
  FirstToken,
  LastToken,
  /** The number of the first node of the subtree. */
  SubtreeStart,
  Size,
}

/** The kind of a node that stands for one from an earlier parse. Its FirstToken field holds that node's number. */
export const LINK = -1;

/** What a call or a Try keeps on its stack. The last field is the depth of a call, and the call that a Try is in. */
enum Entry {
  Target,
  Token,
  Top,
  Context,
  Size,
}

/** A node that a later parse may take over, if the tokens up to `reach` are the same. */
export interface Shareable {
  readonly rule: number;
  readonly node: number;
  readonly kind: number;
  readonly first: number;
  readonly reach: number;
}

export interface Task {
  readonly kinds: Uint16Array;
  /** The tokens after and before each one, skipping the branches that this parse leaves out. */
  readonly next: Int32Array;
  readonly previous: Int32Array;
  readonly firstToken: number;
  /** The number of nodes from earlier parses, which stay. */
  readonly top: number;
  readonly depthLimit: number;
  /** How many nested rules may be entered. It runs out if backtracking goes over the same code again and again. */
  readonly fuel: number;
  /** A token at which to collect what was expected, or -1. */
  readonly watched: number;
  readonly findShared: ((rule: number, token: number) => Shareable | undefined) | undefined;
}

export interface Run {
  outcome: 'parsed' | 'failed' | 'too deep' | 'out of fuel' | 'out of nodes' | 'out of stack';
  /** Where it failed. */
  token: number;
  /** The number of nodes after it parsed. */
  top: number;
  readonly expected: Set<number>;
  readonly shareables: Shareable[];
}

const CODE = Uint16Array.from(program.code);

/**
 * Where the tests and jumps at an address lead, for each kind of token. Each answer is worked out when it is first
 * needed, so that a choice among any number of options costs one look-up from then on.
 */
const DECISIONS = new Uint16Array(terminals.length * CODE.length);

/** The address of the next instruction that is no test or jump. */
function decide(address: number, kind: number, expected: Set<number> | undefined): number {
  let pc = address;
  while (CODE[pc] === Op.Test || CODE[pc] === Op.Jump) {
    if (CODE[pc] === Op.Jump) pc = CODE[pc + 1];
    else if (program.sets[CODE[pc + 1]].includes(kind)) pc += 4;
    else {
      expected?.add(CODE[pc + 2]);
      pc = CODE[pc + 3];
    }
  }
  return (DECISIONS[kind * CODE.length + address] = pc);
}

/** All parses use the same arrays, so the nodes last only until another file is parsed. */
export const memory = {
  nodes: new Int32Array(1 << 20),
  calls: new Int32Array(1 << 16),
  tries: new Int32Array(1 << 16),
};

export function run(task: Task): Run {
  for (;;) {
    const result: Run = { outcome: 'failed', token: 0, top: 0, expected: new Set(), shareables: [] };
    result.outcome = execute(task, result);
    if (result.outcome === 'out of nodes') {
      const larger = new Int32Array(Math.max(memory.nodes.length * 2, task.kinds.length * 2 * Field.Size));
      larger.set(memory.nodes.subarray(0, task.top * Field.Size));
      memory.nodes = larger;
    } else if (result.outcome === 'out of stack') {
      memory.calls = new Int32Array(memory.calls.length * 4);
      memory.tries = new Int32Array(memory.calls.length);
    } else return result;
  }
}

function setEntry(array: Int32Array, at: number, a: number, b: number, c: number, d: number): void {
  array[at] = a;
  array[at + 1] = b;
  array[at + 2] = c;
  array[at + 3] = d;
}

/** An instruction that succeeds continues the loop, and one that fails breaks out of the switch. */
function execute(task: Task, result: Run): Run['outcome'] {
  const code = CODE;
  const decisions = DECISIONS;
  const { nodes, calls, tries } = memory;
  const { kinds, next, previous, findShared } = task;
  const failures = new Set<number>();
  // With "| 0", the optimizer keeps these in registers as integers.
  const size = code.length | 0;
  const depthLimit = task.depthLimit | 0;
  const watched = task.watched | 0;
  let token = task.firstToken | 0;
  let top = task.top | 0;
  let fuel = task.fuel | 0;
  let pc = 0;
  let call = 0;
  let attempt = 0;
  let farthest = 0;

  for (;;) {
    const known = decisions[kinds[token] * size + pc];
    if (known !== 0 && token !== watched) pc = known;
    else pc = decide(pc, kinds[token], token === watched ? result.expected : undefined) | 0;
    const operand = code[pc + 1];
    switch (code[pc] as Op) {
      case Op.Take:
        token = next[token];
        pc += 1;
        continue;
      case Op.Leaf:
        if (top * Field.Size >= nodes.length) return 'out of nodes';
        setEntry(nodes, top * Field.Size, operand, token, token, top++);
        token = next[token];
        pc += 2;
        continue;
      case Op.Try:
        if ((attempt += Entry.Size) >= tries.length) return 'out of stack';
        setEntry(tries, attempt, operand, token, top, call);
        pc += 2;
        continue;
      case Op.Commit:
        attempt -= Entry.Size;
        pc = operand;
        continue;
      case Op.Rewind:
        farthest = Math.max(farthest, previous[token]);
        token = tries[attempt + Entry.Token];
        top = tries[attempt + Entry.Top];
        attempt -= Entry.Size;
        pc = operand;
        continue;
      case Op.Fail:
        break;
      case Op.Call: {
        const depth = calls[call + Entry.Context] + code[pc + 2];
        fuel -= code[pc + 2];
        if (depth > depthLimit || fuel < 0) {
          result.token = token;
          return fuel < 0 ? 'out of fuel' : 'too deep';
        }
        if ((call += Entry.Size) >= calls.length) return 'out of stack';
        setEntry(calls, call, pc + 3, token, top, depth);
        pc = operand;
        continue;
      }
      case Op.Return:
        pc = calls[call + Entry.Target];
        call -= Entry.Size;
        continue;
      case Op.Close:
        if (top * Field.Size >= nodes.length) return 'out of nodes';
        setEntry(
          nodes,
          top++ * Field.Size,
          operand,
          calls[call + Entry.Token],
          previous[token],
          calls[call + Entry.Top],
        );
        pc += 2;
        continue;
      case Op.Recall:
        if (failures.has(token * size + operand)) break;
        pc += 2;
        continue;
      case Op.Remember:
        failures.add(token * size + operand);
        break;
      case Op.Reuse: {
        const earlier = findShared?.(operand, token);
        pc = earlier ? code[pc + 2] : pc + 3;
        if (!earlier) continue;
        if (top * Field.Size >= nodes.length) return 'out of nodes';
        const last = nodes[earlier.node * Field.Size + Field.LastToken];
        setEntry(nodes, top * Field.Size, LINK, earlier.node, last, top++);
        farthest = Math.max(farthest, previous[earlier.reach]);
        token = next[last];
        continue;
      }
      case Op.Offer:
        pc += 2;
        if (!findShared) continue;
        result.shareables.push({
          rule: operand,
          node: top - 1,
          kind: nodes[(top - 1) * Field.Size + Field.Kind],
          first: calls[call + Entry.Token],
          // A test looks at one token more than was taken.
          reach: next[Math.max(farthest, previous[token])],
        });
        continue;
      case Op.Accept:
        result.top = top;
        return 'parsed';
    }

    if (token > farthest) farthest = token;
    if (attempt === 0) {
      result.token = farthest;
      return 'failed';
    }
    pc = tries[attempt + Entry.Target];
    token = tries[attempt + Entry.Token];
    top = tries[attempt + Entry.Top];
    call = tries[attempt + Entry.Context];
    attempt -= Entry.Size;
  }
}
