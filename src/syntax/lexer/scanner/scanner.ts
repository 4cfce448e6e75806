// The scanner's program with its memory, which holds one text, that text's tokens, and all the words so far.
import { scannerProgram } from '../../parser/generated/scanner.js';
import { writeCodes } from '../character-codes.js';
import { tokenArrays, TokenList } from '../token-list.js';
import { writeForms } from './forms.js';
import { Address, CHUNK, Entry, INTEGER_BYTES, NEW_WORD, type ScannerProgram } from './layout.js';

/** Each is a power of two, and at least a page. */
interface Sizes {
  readonly characters: number;
  readonly slotBytes: number;
  readonly entryBytes: number;
}

const PAGE_BYTES = 65_536;
/** Room for the zeros after a text or a word, and for reading a little past them. */
const PADDING = 4 * CHUNK;

const sizeOfEntry = (length: number): number => Entry.Spelling + Math.ceil(length / INTEGER_BYTES) * INTEGER_BYTES;

const compiled = new WebAssembly.Module(Buffer.from(scannerProgram, 'base64'));

/** Its memory has a fixed size. Letting it grow would slow down every typed array in the process. */
class Scanner {
  readonly program: ScannerProgram;
  /** The text as one byte for each character, followed by two zeros. */
  readonly codes: Buffer;
  /** There is room for a token at each character. */
  readonly tokens: TokenList;
  /** An Entry for each ASCII word, as it was first written. */
  private readonly entries: Buffer;
  private readonly integers: Int32Array;
  private text = '';
  private entriesEnd = 0;
  private wordCount = 0;

  constructor(private readonly sizes: Sizes) {
    const { characters, slotBytes, entryBytes } = sizes;
    const tokens = Address.Text + characters;
    const slots = tokens + characters * 13;
    const memory = new WebAssembly.Memory({ initial: (slots + slotBytes + entryBytes) / PAGE_BYTES });
    const { buffer } = memory;
    const { scan, findWord, findGap } = new WebAssembly.Instance(compiled, { host: { memory } }).exports;
    this.program = { scan, findWord, findGap } as ScannerProgram;
    this.codes = Buffer.from(buffer, Address.Text, characters);
    this.tokens = new TokenList(tokenArrays(characters, buffer, tokens));
    this.entries = Buffer.from(buffer, slots + slotBytes);
    this.integers = new Int32Array(buffer);
    this.write(Address.Kinds, this.tokens.kinds.byteOffset);
    this.write(Address.Words, this.tokens.words.byteOffset);
    this.write(Address.Starts, this.tokens.starts.byteOffset);
    this.write(Address.Ends, this.tokens.ends.byteOffset);
    this.write(Address.Slots, slots);
    this.write(Address.SlotMask, slotBytes - 1);
    writeForms(new Uint8Array(buffer));
    // A letter's two cases differ only in this bit.
    new Uint8Array(buffer, Address.CaseMasks, CHUNK).fill(~0x20);
  }

  load(text: string): this {
    if (text !== this.text) writeCodes((this.text = text), this.codes);
    return this;
  }

  /** Adds the plain tokens from an offset on, and returns the offset of the first other one. */
  scan(offset: number): number {
    this.write(Address.Count, this.tokens.count);
    const end = this.program.scan(offset);
    this.tokens.count = this.read(Address.Count);
    return end;
  }

  /** The number of an ASCII word. `numberNew` gives one to a new word, from the offset of its entry. */
  intern(codes: Uint8Array, start: number, end: number, numberNew: (entry: number) => number): number {
    const { entries, entriesEnd } = this;
    const [address, length] = [entries.byteOffset + entriesEnd, end - start];
    for (let i = 0; i < length; i++) entries[entriesEnd + Entry.Spelling + i] = codes[start + i];
    const found = this.program.findWord(address + Entry.Spelling, address + Entry.Spelling + length);
    if (found !== NEW_WORD) return found;
    const number = numberNew(entriesEnd);
    this.write(address + Entry.Number, number);
    this.write(address + Entry.Length, length);
    this.write(this.read(Address.EmptySlot), address);
    this.entriesEnd += sizeOfEntry(length);
    this.wordCount++;
    return number;
  }

  spellingOf(entry: number): string {
    const start = entry + Entry.Spelling;
    return this.entries.toString('latin1', start, start + this.read(this.entries.byteOffset + entry + Entry.Length));
  }

  /** This scanner if it has room for such a text and one more such word, or else a larger one with the same words. */
  withRoomFor(textLength: number, wordLength: number): Scanner {
    const { characters, slotBytes, entryBytes } = this.sizes;
    const fitsText = textLength + PADDING <= characters;
    const fitsSlot = this.wordCount * 2 * INTEGER_BYTES < slotBytes;
    const fitsEntry = this.entriesEnd + wordLength + PADDING <= entryBytes;
    if (fitsText && fitsSlot && fitsEntry) return this;
    const atLeast = (bytes: number): number => 2 ** Math.ceil(Math.log2(bytes + PADDING));
    const larger = new Scanner({
      characters: fitsText ? characters : atLeast(textLength),
      slotBytes: fitsSlot ? slotBytes : slotBytes * 4,
      entryBytes: fitsEntry ? entryBytes : atLeast(2 * this.entriesEnd + wordLength),
    });
    // In the same order, so that each word keeps its offset.
    for (let entry = 0; entry < this.entriesEnd;) {
      const [address, start] = [this.entries.byteOffset + entry, entry + Entry.Spelling];
      const length = this.read(address + Entry.Length);
      larger.intern(this.entries, start, start + length, () => this.read(address + Entry.Number));
      entry += sizeOfEntry(length);
    }
    return larger;
  }

  private read(address: number): number {
    return this.integers[address >> 2];
  }

  private write(address: number, value: number): void {
    this.integers[address >> 2] = value;
  }
}

export type { Scanner };

/** It starts with room for half a million words: untouched pages cost no memory, and moving words is slow. */
let current = new Scanner({ characters: 1 << 22, slotBytes: 1 << 22, entryBytes: 1 << 24 });

/** The scanner, with room for a text and a new word of these lengths. An earlier one lacks only the later words. */
export const scanner = (textLength = 0, wordLength = 0): Scanner =>
  (current = current.withRoomFor(textLength, wordLength));

/** The scanner with this text in it, until the next call. */
export const scannerWith = (text: string): Scanner => scanner(text.length).load(text);
