const EMPTY = -1;

/** Maps word numbers to other non-negative numbers. A lookup reads one place in memory, where a Map reads three. */
export class WordTable {
  /** Pairs of a word and its value, at most two thirds of them in use. */
  private slots: number[] = new Array<number>(64).fill(EMPTY);
  private size = 0;

  /** -1 for a word that has no value. */
  get(word: number): number {
    return this.slots[this.slotOf(word) + 1];
  }

  set(word: number, value: number): void {
    const { slots } = this;
    const slot = this.slotOf(word);
    if (slots[slot] === EMPTY) this.size++;
    slots[slot] = word;
    slots[slot + 1] = value;
    if (this.size * 3 > slots.length) this.enlarge();
  }

  private slotOf(word: number): number {
    const { slots } = this;
    const mask = slots.length - 2;
    let slot = (Math.imul(word, 0x9e3779b1) >>> 9) & mask;
    while (slots[slot] !== word && slots[slot] !== EMPTY) slot = (slot + 2) & mask;
    return slot;
  }

  private enlarge(): void {
    const old = this.slots;
    this.slots = new Array<number>(old.length * 2).fill(EMPTY);
    this.size = 0;
    for (let slot = 0; slot < old.length; slot += 2) if (old[slot] !== EMPTY) this.set(old[slot], old[slot + 1]);
  }
}
