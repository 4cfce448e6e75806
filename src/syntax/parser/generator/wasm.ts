// Writes WebAssembly's binary format, as far as the parser and the scanner need it: functions of 32-bit integers over one memory.

/** A jump to the label of a block goes to its end, and to that of a loop, to its start. */
export type Label = symbol;

export interface Block {
  readonly opcode: number;
  readonly label: Label | undefined;
  readonly body: readonly Instruction[];
}

interface Jump {
  readonly opcode: number;
  readonly target: Label;
}

/** A symbol is a marker for later passes, and is not written. */
export type Instruction = number | Block | Jump | symbol;
export type Code = readonly Instruction[];

export interface Signature {
  readonly parameters: number;
  readonly hasResult: boolean;
}

export interface Routine extends Signature {
  readonly exportedAs?: string;
  /** Parameters included. */
  readonly locals: number;
  readonly body: Code;
}

const [I32, NO_RESULT, END] = [0x7f, 0x40, 0x0b];

/** Signed LEB128. For a number that is not negative, that is also a valid unsigned form. */
function integer(value: number): number[] {
  const [low, rest] = [value & 0x7f, value >> 7];
  return rest === (low & 0x40 ? -1 : 0) ? [low] : [low | 0x80, ...integer(rest)];
}

/** Code that leaves one value, or a constant. */
export type Operand = Code | number;

const valuesOf = (...operands: Operand[]): Code =>
  operands.flatMap((operand) => (typeof operand === 'number' ? [0x41, ...integer(operand)] : operand));
const operator =
  (opcode: number) =>
  (...operands: Operand[]): Code => [...valuesOf(...operands), opcode];

export const isZero = operator(0x45);
export const equal = operator(0x46);
export const differ = operator(0x47);
export const less = operator(0x48);
export const plus = operator(0x6a);
export const minus = operator(0x6b);
export const times = operator(0x6c);
export const bitAnd = operator(0x71);
export const bitXor = operator(0x73);
/** Fills with zeros. */
export const shiftRight = operator(0x76);
/** The first operand if the third is not zero, and else the second. */
export const select = operator(0x1b);
export const returns = operator(0x0f);
export const trap: Code = [0x00];

export const get = (local: number): Code => [0x20, ...integer(local)];
export const set = (local: number, value: Operand): Code => [...valuesOf(value), 0x21, ...integer(local)];
export const call = (routine: number, ...args: Operand[]): Code => [...valuesOf(...args), 0x10, ...integer(routine)];

/** The zero says that the address may have any alignment. */
const access = (opcode: number, offset: number): Code => [opcode, 0, ...integer(offset)];
export const load = (address: Operand, offset = 0): Code => [...valuesOf(address), ...access(0x28, offset)];
export const loadByte = (address: Operand, offset: number): Code => [...valuesOf(address), ...access(0x2d, offset)];
export const store = (address: Operand, value: Operand, offset = 0): Code => [
  ...valuesOf(address, value),
  ...access(0x36, offset),
];
export const storeByte = (address: Operand, value: Operand): Code => [...valuesOf(address, value), ...access(0x3a, 0)];

export const block = (label: Label, ...body: Code[]): Code => [{ opcode: 0x02, label, body: body.flat() }];
export const loop = (label: Label, ...body: Code[]): Code => [{ opcode: 0x03, label, body: body.flat() }];
export const when = (test: Code, ...body: Code[]): Code => [
  ...test,
  { opcode: 0x04, label: undefined, body: body.flat() },
];
export const jump = (target: Label): Code => [{ opcode: 0x0c, target }];
export const jumpIf = (test: Code, target: Label): Code => [...test, { opcode: 0x0d, target }];

export const isBlock = (instruction: Instruction): instruction is Block =>
  typeof instruction === 'object' && 'body' in instruction;

/** @param labels Those of the enclosing blocks, the innermost first. */
function bytesOf(code: Code, labels: readonly (Label | undefined)[]): number[] {
  return code.flatMap((each) => {
    if (typeof each !== 'object') return typeof each === 'number' ? each : [];
    if (isBlock(each)) return [each.opcode, NO_RESULT, ...bytesOf(each.body, [each.label, ...labels]), END];
    return [each.opcode, ...integer(labels.indexOf(each.target))];
  });
}

const list = (items: readonly (number | readonly number[])[]): number[] => [...integer(items.length), ...items.flat()];
const text = (name: string): number[] => list([...Buffer.from(name)]);
const section = (id: number, items: readonly number[][]): number[] => [id, ...list(list(items))];

/** A module that imports `host.memory` and each `host.NAME`. Functions are numbered from 0, the imported ones first. */
export function moduleOf(imports: Readonly<Record<string, Signature>>, routines: readonly Routine[]): Buffer {
  const names = Object.keys(imports);
  const types = [...Object.values(imports), ...routines].map(({ parameters, hasResult }) => [
    0x60,
    ...list(Array(parameters).fill(I32)),
    ...list(hasResult ? [I32] : []),
  ]);
  const imported = names.map((name, i) => [...text('host'), ...text(name), 0, ...integer(i)]);
  const memory = [...text('host'), ...text('memory'), 2, 0, 0];
  const numbers = routines.map((_, i) => integer(names.length + i));
  const exported = routines.flatMap(({ exportedAs }, i) =>
    exportedAs ? [[...text(exportedAs), 0, ...numbers[i]]] : [],
  );
  const bodies = routines.map(({ parameters, locals, body }) =>
    list([...list([[...integer(locals - parameters), I32]]), ...bytesOf(body, []), END]),
  );
  return Buffer.from([
    ...Buffer.from('\0asm\x01\0\0\0'),
    ...section(1, types),
    ...section(2, [...imported, memory]),
    ...section(3, numbers),
    ...section(7, exported),
    ...section(10, bodies),
  ]);
}
