// The steps that every compiled rule is made of: look at a token, take it, make a node, go back.
import { Address, Field, type Host, KINDS_PER_SET, Limit, Register } from '../program.js';
import {
  call,
  type Code,
  differ,
  equal,
  get,
  isZero,
  less,
  load,
  loadByte,
  minus,
  type Operand,
  plus,
  select,
  set,
  type Signature,
  store,
  times,
  trap,
  when,
} from './wasm.js';

/** A rule takes `Token` and `Depth`, and returns the token after its match. Its marks follow these locals. */
export enum Local {
  Token,
  Depth,
  Scratch,
  /** See recursion.ts. */
  OwnCalls,
  IsResuming,
  FirstMark,
}

/** Two locals that hold a token and a number of nodes: where a node starts, or where backtracking goes. */
export interface Mark {
  readonly token: number;
  readonly top: number;
}

export const HOST: Readonly<Record<keyof Host, Signature>> = {
  stop: { parameters: 2, hasResult: false },
  expect: { parameters: 1, hasResult: false },
  recall: { parameters: 2, hasResult: true },
  remember: { parameters: 2, hasResult: false },
  reuse: { parameters: 2, hasResult: true },
  offer: { parameters: 3, hasResult: false },
  push: { parameters: 1, hasResult: false },
  pop: { parameters: 0, hasResult: true },
};

export const callHost = (name: keyof Host, ...args: Operand[]): Code => call(Object.keys(HOST).indexOf(name), ...args);
export const callRule = (rule: number, ...args: Operand[]): Code => call(Object.keys(HOST).length + rule, ...args);

const INTEGER_BYTES = 4;

export const token = get(Local.Token);
export const read = (register: Register): Code => load(register * INTEGER_BYTES);
const write = (register: Register, value: Operand): Code => store(register * INTEGER_BYTES, value);
const skipsAtToken = (array: Register): Code => load(plus(read(array), times(token, INTEGER_BYTES)));

const kind = loadByte(token, Address.Kinds);
export const isNotKind = (wanted: number): Code => differ(kind, wanted);
export const isNotInSet = (number: number): Code => isZero(loadByte(kind, Address.Sets + number * KINDS_PER_SET));

export const take = set(Local.Token, plus(plus(token, 1), skipsAtToken(Register.Skips)));
export const previousToken = minus(minus(token, 1), skipsAtToken(Register.SkipsBack));

export const place = (mark: Mark): Code => [...set(mark.token, token), ...set(mark.top, read(Register.Top))];
export const backTo = (mark: Mark): Code => [
  ...set(Local.Token, get(mark.token)),
  ...write(Register.Top, get(mark.top)),
];

export function noteLookedAt(seen: Code): Code {
  const farthest = read(Register.Farthest);
  return write(Register.Farthest, select(seen, farthest, less(farthest, seen)));
}

/** The trap after the call is never reached. It tells V8 that no value need be saved for it. */
const stopIf = (test: Code, limit: Limit): Code => when(test, callHost('stop', limit, token), trap);

export const nestDeeper: Code = [
  set(Local.Depth, plus(get(Local.Depth), 1)),
  stopIf(less(read(Register.DepthLimit), get(Local.Depth)), Limit.Depth),
  stopIf(less(read(Register.Fuel), 0), Limit.Fuel),
  write(Register.Fuel, minus(read(Register.Fuel), 1)),
].flat();

export function addNode(nodeKind: number, first: Code, last: Code, subtreeStart: Code): Code {
  const top = read(Register.Top);
  const fill = (field: Field, value: Operand): Code => store(get(Local.Scratch), value, field * INTEGER_BYTES);
  return [
    stopIf(equal(top, read(Register.NodeRoom)), Limit.NodeRoom),
    set(Local.Scratch, plus(read(Register.Nodes), times(top, Field.Size * INTEGER_BYTES))),
    fill(Field.Kind, nodeKind),
    fill(Field.FirstToken, first),
    fill(Field.LastToken, last),
    fill(Field.SubtreeStart, subtreeStart),
    write(Register.Top, plus(top, 1)),
  ].flat();
}
