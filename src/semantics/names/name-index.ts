// The Name nodes of a file by their word, in three flat arrays.
import { wordCount } from '../../syntax/lexer/words.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import type { Tree } from '../../syntax/tree/tree.js';
import { lastingNaturals, type Naturals } from '../../util/compact-arrays.js';
import { firstIndex } from '../../util/first-index.js';

/** For each word, its position in the index that is being built, counting from 1. */
let positions = new Int32Array(0);

/** Picks names by the number of their word. */
export type WordTest = (word: number) => boolean;

export class NameIndex {
  /** The distinct words, in the order in which they first occur. */
  readonly words: Int32Array;
  /** The nodes' numbers, word by word and in source order. Of twins, only the first. */
  readonly ids: Naturals;
  /** Where each word starts among the `ids`, and where the last one ends. */
  readonly starts: Naturals;

  constructor(private readonly tree: Tree) {
    if (positions.length < wordCount()) positions = new Int32Array(wordCount() * 2);
    const names = tree.allOfKind('Name');
    const tokenWords = tree.syntax.tokens.words;
    const words: number[] = [];
    const next = [0];
    for (let i = 0, latest = -1; i < names.length; i++) {
      // A twin has the same token.
      const token = tree.firstTokenOf(names[i]);
      if (token === latest) continue;
      latest = token;
      const word = tokenWords[latest];
      if (positions[word] === 0) next[(positions[word] = words.push(word))] = 0;
      next[positions[word]]++;
    }
    for (let position = 1; position < next.length; position++) next[position] += next[position - 1];
    const count = next[words.length];
    const all = lastingNaturals(count + next.length, tree.size);
    [this.words, this.ids, this.starts] = [new Int32Array(words), all.subarray(0, count), all.subarray(count)];
    this.starts.set(next);
    for (let i = 0, latest = -1; i < names.length; i++) {
      const token = tree.firstTokenOf(names[i]);
      if (token !== latest) all[next[positions[tokenWords[token]] - 1]++] = names[i];
      latest = token;
    }
    for (const word of words) positions[word] = 0;
  }

  idsOf(word: number): Naturals {
    const position = this.words.indexOf(word);
    return position < 0 ? this.ids.subarray(0, 0) : this.ids.subarray(this.starts[position], this.starts[position + 1]);
  }

  placesOf(words: readonly number[]): number[] {
    return words.map((word) => this.words.indexOf(word)).filter((position) => position >= 0);
  }

  /** The positions of the accepted words that occur before token `end`. Words are tested lazily. */
  *placesOfAccepted(accepts: WordTest, end: number): Iterable<number> {
    const { tree, words, ids, starts } = this;
    const count = firstIndex(starts.subarray(0, words.length), (start) => tree.firstTokenOf(ids[start]) >= end);
    for (let position = 0; position < count; position++) if (accepts(words[position])) yield position;
  }
}

export const nameIndexOf = perSyntax(({ tree }) => new NameIndex(tree));
