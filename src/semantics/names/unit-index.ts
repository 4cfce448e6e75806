// Which units declare a word. A module sees dozens of units, and asking each for each name is most of a lookup's time.
import { wordCount } from '../../syntax/lexer/words.js';
import { append, remember, unique } from '../../util/collections.js';
import type { Scope } from '../scopes/scope.js';

const NONE: readonly never[] = [];

/** Numbers the unit scopes that it is shown, and chains their numbers by word. */
export class UnitIndex {
  private readonly numbers = new Map<Scope, number>();
  /** For each word, where its latest link starts. 0 ends a chain. */
  private heads = new Int32Array(0);
  /** Pairs of a scope's number and the previous link. */
  private links = new Int32Array(64);
  private linksEnd = 2;

  /** @param scopesOf An item's unit scopes, or undefined if it may supply any word. */
  finderFor<Item>(
    items: readonly Item[],
    scopesOf: (item: Item) => readonly Scope[] | undefined,
  ): (word: number) => readonly Item[] {
    const always: number[] = [];
    const positions = new Map<number, number[]>();
    items.forEach((item, position) => {
      const scopes = scopesOf(item);
      if (!scopes || scopes.some(({ opaqueRegions }) => opaqueRegions.length > 0)) always.push(position);
      else for (const scope of scopes) append(positions, this.numberOf(scope), position);
    });
    return (word) => {
      const { heads, links } = this;
      let found = always;
      for (let link = word < heads.length ? heads[word] : 0; link !== 0; link = links[link + 1]) {
        const more = positions.get(links[link]);
        if (more) found = found.length === 0 ? more : unique([...found, ...more]).sort((a, b) => a - b);
      }
      return found.length === 0 ? NONE : found.map((position) => items[position]);
    };
  }

  private numberOf(scope: Scope): number {
    return remember(this.numbers, scope, () => {
      const words = scope.sites.words();
      const heads = (this.heads = withRoom(this.heads, wordCount()));
      const links = (this.links = withRoom(this.links, this.linksEnd + 2 * words.length));
      for (const word of words) {
        links[this.linksEnd] = this.numbers.size;
        links[this.linksEnd + 1] = heads[word];
        heads[word] = this.linksEnd;
        this.linksEnd += 2;
      }
      return this.numbers.size;
    });
  }
}

function withRoom(array: Int32Array<ArrayBuffer>, length: number): Int32Array<ArrayBuffer> {
  if (length <= array.length) return array;
  const larger = new Int32Array(Math.ceil(length * 1.5));
  larger.set(array);
  return larger;
}
