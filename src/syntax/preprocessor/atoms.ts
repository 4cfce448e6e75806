import { firstIndex } from '../../util/first-index.js';

/** A boolean variable of a condition. Each build makes it true or false. */
export interface Atom {
  /** Atoms are ordered by key, so that a condition's form does not depend on which file was read first. */
  readonly key: string;
  /** The symbol, if the atom means that the build defines it. */
  readonly symbol?: string;
  /** The `{$IF}` expression, if its value is the same in every unit. */
  readonly expression?: string;
}

const SMALLEST_STEP = 2 ** -10;

/** Numbers atoms in order of creation, and ranks them by key to avoid repeated string comparisons. */
export class AtomList {
  private readonly atoms: Atom[] = [];
  private sorted: number[] = [];
  private readonly ranks: number[] = [];

  get count(): number {
    return this.atoms.length;
  }

  add(atom: Atom): number {
    const { atoms, sorted, ranks } = this;
    const number = atoms.push(atom) - 1;
    const position = firstIndex(sorted, (other) => atoms[other].key > atom.key);
    const below = position > 0 ? ranks[sorted[position - 1]] : 0;
    const above = position < sorted.length ? ranks[sorted[position]] : below + 2;
    sorted.splice(position, 0, number);
    ranks.push((below + above) / 2);
    if (ranks[number] === below || ranks[number] === above) this.spreadRanks(position);
    return number;
  }

  /** Evens out the ranks around a position, as far as is needed to make room there. */
  private spreadRanks(position: number): void {
    const { sorted, ranks } = this;
    for (let reach = 2; ; reach *= 2) {
      const [from, to] = [Math.max(position - reach, 0), Math.min(position + reach, sorted.length - 1)];
      const low = ranks[sorted[from]];
      const step = to === sorted.length - 1 ? 1 : (ranks[sorted[to]] - low) / (to - from);
      if (step < SMALLEST_STEP) continue;
      for (let i = from; i <= to; i++) ranks[sorted[i]] = low + (i - from) * step;
      return;
    }
  }

  /** Removes all but the first atoms. */
  truncate(count: number): void {
    this.atoms.length = this.ranks.length = count;
    this.sorted = this.sorted.filter((number) => number < count);
  }

  at(number: number): Atom {
    return this.atoms[number];
  }

  isBefore(a: number, b: number): boolean {
    return this.ranks[a] < this.ranks[b];
  }
}
