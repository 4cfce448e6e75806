import { lastingBuffer, lastingNaturals, type Naturals } from '../../util/compact-arrays.js';

/** Tokens as parallel arrays, which may be longer than `count`. */
export interface TokenArrays {
  kinds: Uint8Array;
  /** The interned word number for names and keywords; equal to the kind for other tokens. */
  words: Int32Array;
  starts: Naturals;
  ends: Naturals;
}

/** One buffer is much cheaper to allocate than four. */
export function tokenArrays(capacity: number, buffer = new ArrayBuffer(capacity * 13), offset = 0): TokenArrays {
  return {
    words: new Int32Array(buffer, offset, capacity),
    starts: new Int32Array(buffer, offset + capacity * 4, capacity),
    ends: new Int32Array(buffer, offset + capacity * 8, capacity),
    kinds: new Uint8Array(buffer, offset + capacity * 12, capacity),
  };
}

export class TokenList implements TokenArrays {
  count = 0;
  kinds: Uint8Array;
  words: Int32Array;
  starts: Naturals;
  ends: Naturals;

  constructor(arrays: TokenArrays) {
    ({ kinds: this.kinds, words: this.words, starts: this.starts, ends: this.ends } = arrays);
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
    copy(other, from, to, this, this.count);
    this.count += to - from;
  }

  /** Copies the tokens into minimal arrays. No token may be added afterwards. */
  protected shrink(largestOffset: number): void {
    const { count } = this;
    const [buffer, offsets] = [lastingBuffer(count * 5), lastingNaturals(count * 2, largestOffset)];
    this.moveTo({
      words: new Int32Array(buffer, 0, count),
      kinds: new Uint8Array(buffer, count * 4, count),
      starts: offsets.subarray(0, count),
      ends: offsets.subarray(count),
    });
  }

  private makeRoom(extra: number): void {
    this.moveTo(tokenArrays(Math.max(this.count + extra, this.count * 2)));
  }

  private moveTo(arrays: TokenArrays): void {
    copy(this, 0, this.count, arrays, 0);
    ({ kinds: this.kinds, words: this.words, starts: this.starts, ends: this.ends } = arrays);
  }
}

function copy(source: TokenArrays, from: number, to: number, target: TokenArrays, at: number): void {
  target.kinds.set(source.kinds.subarray(from, to), at);
  target.words.set(source.words.subarray(from, to), at);
  target.starts.set(source.starts.subarray(from, to), at);
  target.ends.set(source.ends.subarray(from, to), at);
}
