// Which files have a word, and where.
import { wordCount, wordNumber } from '../../syntax/lexer/words.js';
import type { PlainWord } from '../../syntax/preprocessor/preprocessor.js';
import type { Node } from '../../syntax/tree/node.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { indexBy } from '../../util/collections.js';
import { nameIndexOf } from './name-index.js';

/** Whether the word, in any letter case, is among the file's tokens in any branch. */
export function mentions(syntax: Syntax, key: string): boolean {
  return hasWord(syntax, wordNumber(key));
}

/** For each word, the number of the last vocabulary that had it. */
let lastSeen = new Int32Array(0);
let vocabularyCount = 0;

/** The numbers of a file's distinct words, sorted. */
const vocabularyOf = perSyntax((syntax): Int32Array => {
  if (lastSeen.length < wordCount()) lastSeen = new Int32Array(wordCount() * 2);
  const { words, count } = syntax.tokens;
  const [distinct, seen, mark]: [number[], Int32Array, number] = [[], lastSeen, ++vocabularyCount];
  for (let token = 0; token < count; token++) {
    if (seen[words[token]] === mark) continue;
    seen[words[token]] = mark;
    distinct.push(words[token]);
  }
  return new Int32Array(distinct).sort();
});

function hasWord(syntax: Syntax, word: number): boolean {
  const vocabulary = vocabularyOf(syntax);
  let low = 0;
  for (let high = vocabulary.length; low < high;) {
    const middle = (low + high) >>> 1;
    if (vocabulary[middle] < word) low = middle + 1;
    else high = middle;
  }
  return low < vocabulary.length && vocabulary[low] === word;
}

/** Searching for each of so few words is quicker than reading a whole vocabulary. */
const FEW_WORDS = 50;

/** The files that have any of the words. */
export function mentioningAny(syntaxes: readonly Syntax[], keys: Iterable<string>): Syntax[] {
  const words = new Set([...keys].map(wordNumber));
  const listed = [...words];
  const hasAny = (syntax: Syntax): boolean =>
    listed.length < FEW_WORDS
      ? listed.some((word) => hasWord(syntax, word))
      : vocabularyOf(syntax).some((word) => words.has(word));
  return words.size === 0 ? [] : syntaxes.filter(hasAny);
}

export function mentioning(syntaxes: readonly Syntax[], key: string): Syntax[] {
  const word = wordNumber(key);
  return syntaxes.filter((syntax) => hasWord(syntax, word));
}

/** More tokens than this are worth the index of the file's names. */
const LONGEST_SCAN = 2000;

/** The Name nodes with that key, in source order. Of twins, only the first. */
export function namesIn(syntax: Syntax, key: string, first = 0, last = syntax.tokens.count - 1): Node<'Name'>[] {
  const { tokens, tree } = syntax;
  const { words } = tokens;
  const [word, end] = [wordNumber(key), Math.min(last + 1, tokens.count)];
  if (end - first > LONGEST_SCAN) {
    const ids = nameIndexOf(syntax).idsOf(word);
    return tree.nodesOf<'Name'>(ids).filter(({ firstToken }) => first <= firstToken && firstToken < end);
  }
  const names: Node<'Name'>[] = [];
  for (let token = first; token < end; token++) {
    if (words[token] !== word) continue;
    const [id] = tree.within('Name', token, token);
    if (id !== undefined) names.push(tree.node<'Name'>(id));
  }
  return names;
}

const plainWordsOf = perSyntax((syntax) => indexBy(syntax.plainWords, (word) => [word.key]));

/** Where the word stands outside the trees. */
export function plainWordsIn(syntax: Syntax, key: string): readonly PlainWord[] {
  return plainWordsOf(syntax).get(key) ?? [];
}
