import { lastingBuffer } from './lasting-memory.js';

/** Tokens as parallel arrays, which may be longer than `count`. */
export class TokenList {
  count = 0;
  kinds: Uint16Array;
  /** The word's number for names and keywords, and the kind again for other tokens. */
  words: Int32Array;
  starts: Int32Array;
  ends: Int32Array;

  constructor(capacity: number) {
    // One buffer is much cheaper to allocate than four.
    const buffer = lastingBuffer(capacity * 14);
    this.words = new Int32Array(buffer, 0, capacity);
    this.starts = new Int32Array(buffer, capacity * 4, capacity);
    this.ends = new Int32Array(buffer, capacity * 8, capacity);
    this.kinds = new Uint16Array(buffer, capacity * 12, capacity);
  }

  add(kind: number, word: number, start: number, end: number): void {
    if (this.count === this.kinds.length) this.makeRoom(1);
    const index = this.count++;
    this.kinds[index] = kind;
    this.words[index] = word;
    this.starts[index] = start;
    this.ends[index] = end;
  }

  append(other: TokenList, from: number, to: number): void {
    if (this.count + to - from > this.kinds.length) this.makeRoom(to - from);
    // For a few tokens, making the views costs more than copying.
    if (to - from < 64) {
      for (let i = from; i < to; i++) this.add(other.kinds[i], other.words[i], other.starts[i], other.ends[i]);
      return;
    }
    this.kinds.set(other.kinds.subarray(from, to), this.count);
    this.words.set(other.words.subarray(from, to), this.count);
    this.starts.set(other.starts.subarray(from, to), this.count);
    this.ends.set(other.ends.subarray(from, to), this.count);
    this.count += to - from;
  }

  makeRoom(extra: number): void {
    const larger = new TokenList(Math.max(this.count + extra + 16, this.count * 2));
    larger.append(this, 0, this.count);
    ({ kinds: this.kinds, words: this.words, starts: this.starts, ends: this.ends } = larger);
  }
}
