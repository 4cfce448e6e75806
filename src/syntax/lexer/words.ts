// Interns words: each gets a number, independent of letter case and file. The grammar's terminals come first, so that
// a keyword's number is its token kind.
import { terminals } from '../parser/generated/parser.js';
import { scanner } from './scanner/scanner.js';

/** Each word's lower-case text, or the offset of the scanner's entry for it until the text is needed. Most never are. */
const words: (string | number)[] = [];
/** Caches the results of `wordNumber`. */
const numbers = new Map<string, number>();
/** The word that was converted last, in either direction. It is mostly the next to be asked for. */
const recent: { word: string | undefined; number: number } = { word: undefined, number: 0 };

export function wordNumber(word: string): number {
  if (word === recent.word) return recent.number;
  let number = numbers.get(word);
  if (number === undefined) numbers.set(word, (number = numberOfText(word)));
  recent.word = word;
  return (recent.number = number);
}

function numberOfText(word: string): number {
  const lower = word.toLowerCase();
  if (lower !== word) return wordNumber(lower);
  if (!/^[a-z_]\w*$/.test(word)) return words.push(word) - 1;
  return wordAt(Buffer.from(word, 'latin1'), 0, word.length);
}

const numberNew = (entry: number): number => words.push(entry) - 1;

/** Interns the ASCII word from `start` to `end`. The scanner then finds it without making a string. */
export const wordAt = (codes: Uint8Array, start: number, end: number): number =>
  scanner(0, end - start).intern(codes, start, end, numberNew);

/** The word in lower case. */
export function wordOf(number: number): string {
  const word = words[number];
  if (typeof word === 'string') {
    recent.number = number;
    return (recent.word = word);
  }
  return (words[number] = scanner().spellingOf(word).toLowerCase());
}

terminals.forEach(wordNumber);

export const TERMINAL_COUNT = terminals.length;
export const OTHER = wordNumber('<other>');
export const NAME = wordNumber('<name>');
export const NUMBER = wordNumber('<number>');
export const STRING = wordNumber('<string>');
export const JOINED_GREATER = wordNumber('<joined >>');
export const CARET_BEFORE_LETTER = wordNumber('<^ before letter>');
export const CONTROL_CHARACTER = wordNumber('<control character>');
export const INSERTED_STRING = wordNumber('<inserted string>');
export const MISSING_INCLUDE = wordNumber('<missing include>');
export const END_OF_FILE = wordNumber('<end of file>');

/** Whether the word is a name or a keyword, rather than a symbol or a class of literals. */
export const isWord = (number: number): boolean => number >= TERMINAL_COUNT || /^[a-z]/.test(wordOf(number));

export const wordCount = (): number => words.length;
