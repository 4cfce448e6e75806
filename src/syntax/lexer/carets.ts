// Tells a control character, as in `Key = ^[`, from the carets of `P^` and `^Integer`.
//
// The compilers go by whether they are reading a type. A lexer cannot know that, so it goes by the neighbours, and leaves
// a caret before a single letter to the grammar: `^T` is a pointer type in one place and a character in another.
import type { TokenList } from './token-list.js';
import { CARET_BEFORE_LETTER, CONTROL_CHARACTER, wordNumber } from './words.js';

const wordsOf = (words: string): Set<number> => new Set(words.split(' ').map(wordNumber));

const BEFORE_TYPE = wordsOf('= : of type');
const BEFORE_VALUE = wordsOf(
  '= : := += ( [ , ; .. + < > <= <> <string> case downto else if in of then to until while and or',
).add(CONTROL_CHARACTER);
const BEFORE_COMPARISON = wordsOf('if while until case and or xor not := ( [ . + -');
const OPERAND_ENDS = wordsOf(') ] ^ <string>');
const [DOT, EQUALS] = ['.', '='].map(wordNumber);

const SINGLE_LETTER = /[a-z_](?![\p{L}\d_])/iuy;
const LETTER_AND_KEYWORD =
  /[a-z_](?:then|do|of|to|downto|else|end|until|except|finally|and|or|xor|in)(?![\p{L}\d_])/iuy;
/** These follow neither a dereference nor the caret of a type. */
const ONLY_IN_CONSTANTS = /[\d'"#!?$%`~\\}]/y;
const PRINTABLE = /(?![a-z_])[ -~]/iy;
/** A type's name, perhaps after a gap. `^{;` and `^{ then` are taken for a character rather than a comment. */
const TYPE_NAME = /\s*(?:\{(?!\s*(?:[;,)+]|:\s|then\b|do\b))|\(\*|\/\/|&?(?!then\b|do\b)[\p{L}_])/iuy;

function matchesAt(pattern: RegExp, text: string, offset: number): boolean {
  pattern.lastIndex = offset;
  return pattern.test(text);
}

export const isBeforeLetter = (text: string, caret: number): boolean => matchesAt(SINGLE_LETTER, text, caret + 1);

/**
 * Whether the caret and the sign or digit after it are one character.
 *
 * @param before The tokens so far, or undefined after a directive, where the last one may belong to another branch.
 */
export function isControlCharacter(text: string, caret: number, before: TokenList | undefined): boolean {
  if (matchesAt(ONLY_IN_CONSTANTS, text, caret + 1)) return true;
  if (!before || !matchesAt(PRINTABLE, text, caret + 1)) return false;
  const [previous, earlier] = [before.kinds[before.count - 1], before.kinds[before.count - 2]];
  if (earlier === CARET_BEFORE_LETTER && before.ends[before.count - 1] === caret) return true;
  if (!BEFORE_VALUE.has(previous) || earlier === DOT) return false;
  return !BEFORE_TYPE.has(previous) || !matchesAt(TYPE_NAME, text, caret + 1);
}

/** Whether the word after the caret is a character's letter and then a keyword, as in `if C = ^Mthen`. */
export function isBeforeLetterAndKeyword(text: string, caret: number, before: TokenList | undefined): boolean {
  if (!before || !matchesAt(LETTER_AND_KEYWORD, text, caret + 1)) return false;
  const [previous, earlier, third] = [1, 2, 3].map((back) => before.kinds[before.count - back]);
  if (earlier === CARET_BEFORE_LETTER && before.ends[before.count - 1] === caret) return true;
  if (!BEFORE_VALUE.has(previous) || earlier === DOT) return false;
  // `P = ^Land` declares a type.
  return previous === EQUALS ? OPERAND_ENDS.has(earlier) || BEFORE_COMPARISON.has(third) : !BEFORE_TYPE.has(previous);
}
