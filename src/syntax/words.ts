// Every word gets a number, the same in any letter case and any file. The grammar's terminals come first, so that a
// keyword's number is its token kind.
import { terminals } from './generated/parser.js';

const words: string[] = [];
let hashes = new Int32Array(1 << 14);
let slots = new Int32Array(1 << 15).fill(-1);

export const hashStep = (hash: number, lowerCaseCode: number): number => (Math.imul(hash, 31) + lowerCaseCode) | 0;
const slotOf = (hash: number): number => (Math.imul(hash, 0x9e3779b1) >>> 8) & (slots.length - 1);

function place(number: number): void {
  let slot = slotOf(hashes[number]);
  while (slots[slot] >= 0) slot = (slot + 1) & (slots.length - 1);
  slots[slot] = number;
}

function add(word: string, hash: number): number {
  if (words.length === hashes.length) {
    const larger = new Int32Array(hashes.length * 2);
    larger.set(hashes);
    hashes = larger;
    slots = new Int32Array(slots.length * 2).fill(-1);
    words.forEach((_, number) => place(number));
  }
  const number = words.push(word) - 1;
  hashes[number] = hash;
  place(number);
  return number;
}

export const lowerCase = (code: number): number => (code >= 65 && code <= 90 ? code + 32 : code);

/** The number of the word at that place in the text, found without copying it. Only ASCII letters are folded. */
export function wordAt(text: string, start: number, end: number, hash: number): number {
  for (let slot = slotOf(hash); slots[slot] >= 0; slot = (slot + 1) & (slots.length - 1)) {
    const number = slots[slot];
    if (hashes[number] !== hash) continue;
    const word = words[number];
    if (word.length !== end - start) continue;
    let i = 0;
    while (i < word.length && word.charCodeAt(i) === lowerCase(text.charCodeAt(start + i))) i++;
    if (i === word.length) return number;
  }
  return add(text.slice(start, end).toLowerCase(), hash);
}

export function wordNumber(word: string): number {
  const lower = word.toLowerCase();
  let hash = 0;
  for (let i = 0; i < lower.length; i++) hash = hashStep(hash, lower.charCodeAt(i));
  return wordAt(lower, 0, lower.length, hash);
}

/** The word in lower case. */
export const wordOf = (number: number): string => words[number];

terminals.forEach(wordNumber);

export const TERMINAL_COUNT = terminals.length;
export const OTHER = wordNumber('<other>');
export const NAME = wordNumber('<name>');
export const NUMBER = wordNumber('<number>');
export const STRING = wordNumber('<string>');
export const JOINED_GREATER = wordNumber('<joined >>');
export const INSERTED_STRING = wordNumber('<inserted string>');
export const MISSING_INCLUDE = wordNumber('<missing include>');
export const END_OF_FILE = wordNumber('<end of file>');

/** Whether it is a name or a keyword, rather than a symbol or a class of literals. */
export const isWord = (number: number): boolean => number >= TERMINAL_COUNT || /^[a-z]/.test(words[number]);
