// What the scanner's program and the code that runs it agree on.

/** The shapes of text that the scanner knows. See forms.ts. */
export enum Form {
  /** Left to the lexer. */
  Rare,
  OneCharacter,
  TwoCharacters,
  Word,
  Decimal,
  Hexadecimal,
  Quoted,
  /** From here on, no token is made. */
  Blanks,
  BraceComment,
  LineComment,
}

/** What a character does in a form, as bits. */
export enum Role {
  Continues = 1,
  /** It may be the first character that does not continue the form. */
  Ends = 2,
  /** Directly after the form, it makes a longer token, which is left to the lexer. */
  Extends = 4,
}

export const CHARACTERS = 256;

export enum Address {
  // Integers: the number of tokens, and the addresses of their arrays.
  Count = 0,
  Kinds = 4,
  Words = 8,
  Starts = 12,
  Ends = 16,
  // Integers: the address of the hash table of words, its size in bytes less one, and the slot that was found empty.
  Slots = 20,
  SlotMask = 24,
  EmptySlot = 28,
  /** CHUNK bytes that mask a letter's case, and as many zeros. */
  CaseMasks = 32,
  /** For each form, how many characters open it, and how many close it. */
  Openings = 64,
  Closings = 128,
  /** For each form and character, its Role. */
  Roles = 256,
  /** For each two characters, the form that starts with them, and its token kind. The first counts 256 times. */
  Forms = 1 << 16,
  FormKinds = 2 << 16,
  /** One byte for each character of the text. */
  Text = 3 << 16,
}

/** A slot of the hash table holds 0, or the address of an entry. These are the offsets in an entry. */
export enum Entry {
  Number = 0,
  Length = 4,
  Spelling = 8,
}

export const INTEGER_BYTES = 4;
/** Words are hashed and compared this many characters at a time. */
export const CHUNK = 8;
export const NEW_WORD = -1;

export interface ScannerProgram {
  /** Adds tokens from an offset of the text on, and returns the offset of what it leaves to the lexer. */
  scan(offset: number): number;
  /** The number of the ASCII word between two addresses, or NEW_WORD. */
  findWord(start: number, end: number): number;
  /** The first token from `token` on that is empty, or that is not parted from the one before by blanks alone. */
  findGap(token: number, end: number): number;
}
