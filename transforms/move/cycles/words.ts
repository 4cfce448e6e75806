// The words in a name, however the project joins them.
import type { Module } from '../../../src/project/units/module.js';
import { itemsOf } from '../../../src/semantics/scopes/items.js';
import { perSyntax } from '../../../src/syntax/tree/per-syntax.js';

/** `TSSHFileName` has `T`, `SSH`, `File` and `Name`. */
export const splitName = (name: string): string[] =>
  name.replace(/^([TIEP])(?=\p{Lu}{2})/u, '$1_').match(/\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[\p{Ll}\d]+/gu) ?? [];

export const capitalized = (word: string): string => word.charAt(0).toUpperCase() + word.slice(1);

const SHORTEST_WORD = 3;

const wordsIn = perSyntax((syntax) =>
  [...itemsOf(syntax).byKey.values()]
    .map(({ name }) => splitName(name))
    .filter((words) => words.length > 1)
    .flat()
    .map((word) => word.toLowerCase()),
);

/** The words that some units' own names set apart, by which it takes apart a name such as `getrealtime`. */
export class Vocabulary {
  private readonly counts = new Map<string, number>();

  constructor(units: readonly Module[]) {
    for (const word of units.flatMap(({ syntax }) => (syntax.error ? [] : wordsIn(syntax))))
      this.counts.set(word, this.countOf(word) + 1);
  }

  wordsOf(name: string): string[] {
    return splitName(name).flatMap((word) => this.piecesOf(word) ?? word);
  }

  private countOf(word: string): number {
    return this.counts.get(word) ?? 0;
  }

  /** The fewest known words that make up the text, if all are more common than the whole. */
  private piecesOf(text: string): string[] | undefined {
    const best: (string[] | undefined)[] = [[]];
    for (let end = SHORTEST_WORD; end <= text.length; end++) {
      for (let start = 0; start <= end - SHORTEST_WORD; start++) {
        const [before, word] = [best[start], text.slice(start, end)];
        const isKnown = this.countOf(word) > 2 * this.countOf(text) + 1;
        if (before && isKnown && before.length + 1 < (best[end]?.length ?? Infinity)) best[end] = [...before, word];
      }
    }
    return best[text.length];
  }
}
