// Which files have a word, and where.
import { indexBy, remember } from '../project/collections.js';
import type { Node } from '../syntax/node.js';
import type { PlainWord } from '../syntax/preprocessor.js';
import type { Syntax } from '../syntax/syntax.js';
import { wordNumber } from '../syntax/words.js';

/** Below this many questions, searching the tokens each time is cheaper than indexing them. */
const QUESTIONS_BEFORE_INDEXING = 12;

const vocabularies = new WeakMap<Syntax, Set<number> | number>();
const plainWords = new WeakMap<Syntax, Map<string, PlainWord[]>>();

/** Whether the word, in lower case, is among the file's tokens in any branch. */
export function mentions(syntax: Syntax, key: string): boolean {
  return hasWord(syntax, wordNumber(key));
}

function hasWord(syntax: Syntax, word: number): boolean {
  const known = vocabularies.get(syntax) ?? 0;
  if (typeof known !== 'number') return known.has(word);
  const words = syntax.tokens.words.subarray(0, syntax.tokens.count);
  vocabularies.set(syntax, known < QUESTIONS_BEFORE_INDEXING ? known + 1 : new Set(words));
  return words.includes(word);
}

export function mentioning(syntaxes: readonly Syntax[], key: string): Syntax[] {
  const word = wordNumber(key);
  return syntaxes.filter((syntax) => hasWord(syntax, word));
}

/** The Name nodes with that key, in source order. Of twins, only the first. */
export function namesIn(syntax: Syntax, key: string, first = 0, last = syntax.tokens.count - 1): Node<'Name'>[] {
  const { tokens, tree } = syntax;
  const [words, word] = [tokens.words.subarray(0, last + 1), wordNumber(key)];
  const names: Node<'Name'>[] = [];
  for (let token = words.indexOf(word, first); token >= 0; token = words.indexOf(word, token + 1)) {
    const [id] = tree.within('Name', token, token);
    if (id !== undefined) names.push(tree.node(id) as Node<'Name'>);
  }
  return names;
}

/** Where the word stands outside the trees. */
export function plainWordsIn(syntax: Syntax, key: string): readonly PlainWord[] {
  return remember(plainWords, syntax, () => indexBy(syntax.plainWords, (word) => [word.key])).get(key) ?? [];
}
