// The loops that look at every character, in WebAssembly. The build runs this file. See ScannerProgram for what they do.
import {
  bitAnd,
  bitXor,
  block,
  call,
  type Code,
  differ,
  equal,
  get,
  isZero,
  jump,
  jumpIf,
  less,
  load,
  loadByte,
  loop,
  minus,
  moduleOf,
  type Operand,
  plus,
  returns,
  type Routine,
  select,
  set,
  shiftRight,
  store,
  storeByte,
  times,
  when,
} from '../../parser/generator/wasm.js';
import { Address, CHARACTERS, CHUNK, Entry, Form, INTEGER_BYTES, NEW_WORD, Role } from './layout.js';

const increase = (local: number, step: Operand): Code => set(local, plus(get(local), step));
const character = (offset: Code): Code => loadByte(offset, Address.Text);
const element = (array: Address, token: Code): Code => plus(load(array), times(token, INTEGER_BYTES));

const hasRole = (role: Role, form: Operand, offset: Code): Code =>
  bitAnd(loadByte(plus(times(form, CHARACTERS), character(offset)), Address.Roles), role);

function whileTrue(test: Code, ...body: Code[]): Code {
  const again = Symbol();
  return loop(again, when(test, ...body, jump(again)));
}

/** Moves the offset in a local past the characters that continue a form. */
const skip = (offset: number, form: Operand): Code =>
  whileTrue(hasRole(Role.Continues, form, get(offset)), increase(offset, 1));

function findWord(): Routine {
  const [START, END, LENGTH, AT, MASKS, HASH, SLOT, ENTRY] = [0, 1, 2, 3, 4, 5, 6, 7];
  const [start, length, at, hash, slot, entry] = [START, LENGTH, AT, HASH, SLOT, ENTRY].map(get);
  /** Half a chunk of a word, with no letter case and nothing from past the word's end. */
  const half = (word: Code, offset: number): Code =>
    bitAnd(load(plus(word, at), offset), load(get(MASKS), Address.CaseMasks + offset));
  const forEachChunk = (step: (offset: number) => Code): Code => {
    const excess = minus(plus(at, CHUNK), length);
    const masks = set(MASKS, select(excess, 0, less(0, excess)));
    return [...set(AT, 0), ...whileTrue(less(at, length), masks, step(0), step(INTEGER_BYTES), increase(AT, CHUNK))];
  };
  const mixed = bitXor(hash, shiftRight(hash, 15));
  const goTo = (offset: Code): Code => [
    ...set(SLOT, bitAnd(offset, load(Address.SlotMask))),
    ...set(ENTRY, load(plus(load(Address.Slots), slot))),
  ];
  const isOther = Symbol();
  const body = [
    set(LENGTH, minus(get(END), start)),
    forEachChunk((offset) => set(HASH, times(plus(mixed, half(start, offset)), 0x9e3779b1 | 0))),
    goTo(times(mixed, INTEGER_BYTES)),
    whileTrue(
      entry,
      block(
        isOther,
        jumpIf(differ(load(entry, Entry.Length), length), isOther),
        forEachChunk((offset) =>
          jumpIf(differ(half(start, offset), half(plus(entry, Entry.Spelling), offset)), isOther),
        ),
        returns(load(entry, Entry.Number)),
      ),
      goTo(plus(slot, INTEGER_BYTES)),
    ),
    store(Address.EmptySlot, plus(load(Address.Slots), slot)),
    returns(NEW_WORD),
  ];
  return { exportedAs: 'findWord', parameters: 2, hasResult: true, locals: 8, body: body.flat() };
}

function scan(findWordNumber: number, terminalCount: number): Routine {
  const [START, END, PAIR, FORM, KIND, WORD, COUNT] = [0, 1, 2, 3, 4, 5, 6];
  const [start, end, pair, form, kind, word, count] = [START, END, PAIR, FORM, KIND, WORD, COUNT].map(get);
  const [next, isRare] = [Symbol(), Symbol()];
  const findEnd = [
    set(END, plus(start, loadByte(form, Address.Openings))),
    skip(END, form),
    jumpIf(isZero(hasRole(Role.Ends, form, end)), isRare),
    increase(END, loadByte(form, Address.Closings)),
    jumpIf(hasRole(Role.Extends, form, end), isRare),
  ];
  const lookUpWord = [
    set(WORD, call(findWordNumber, plus(start, Address.Text), plus(end, Address.Text))),
    jumpIf(equal(word, NEW_WORD), isRare),
    set(KIND, select(word, kind, less(word, terminalCount))),
  ];
  const addToken = [
    storeByte(plus(load(Address.Kinds), count), kind),
    store(element(Address.Words, count), word),
    store(element(Address.Starts, count), start),
    store(element(Address.Ends, count), end),
    increase(COUNT, 1),
  ];
  const eachToken = loop(
    next,
    skip(START, Form.Blanks),
    set(PAIR, plus(times(character(start), CHARACTERS), character(plus(start, 1)))),
    set(FORM, loadByte(pair, Address.Forms)),
    set(KIND, loadByte(pair, Address.FormKinds)),
    set(WORD, kind),
    set(END, plus(start, 1)),
    when(differ(form, Form.OneCharacter), ...findEnd, when(equal(form, Form.Word), ...lookUpWord)),
    when(less(form, Form.Blanks), ...addToken),
    set(START, end),
    jump(next),
  );
  const body = [set(COUNT, load(Address.Count)), block(isRare, eachToken), store(Address.Count, count), start];
  return { exportedAs: 'scan', parameters: 1, hasResult: true, locals: 7, body: body.flat() };
}

function findGap(): Routine {
  const [TOKEN, END, OFFSET] = [0, 1, 2];
  const token = get(TOKEN);
  const start = load(element(Address.Starts, token));
  const eachToken = whileTrue(
    less(token, get(END)),
    set(OFFSET, load(element(Address.Ends, minus(token, 1)))),
    skip(OFFSET, Form.Blanks),
    when(differ(get(OFFSET), start), returns(token)),
    when(isZero(less(start, load(element(Address.Ends, token)))), returns(token)),
    increase(TOKEN, 1),
  );
  return { exportedAs: 'findGap', parameters: 2, hasResult: true, locals: 3, body: [...eachToken, ...token] };
}

export const scannerProgram = (terminalCount: number): Buffer =>
  moduleOf({}, [findWord(), scan(0, terminalCount), findGap()]);
