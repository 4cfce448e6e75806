import type { Location } from '../../source/problem.js';
import type { SourceFile } from '../../source/source-file.js';
import { lastOf } from '../../util/collections.js';
import { firstIndex } from '../../util/first-index.js';
import type { Directive } from '../lexer/directive.js';
import { type TokenArrays, tokenArrays, TokenList } from '../lexer/token-list.js';
import { wordOf } from '../lexer/words.js';
import type { Condition } from './condition.js';
import { Switches } from './switches.js';

/**
 * Where tokens come from: the file's text; a macro's name, in builds that do not expand it; a macro's text or {$I
 * %DATE%}; or the placeholder for a missing include, which a build has only if it does not parse without it.
 */
export type RegionOrigin = 'text' | 'macro name' | 'expansion' | 'stand-in';

/** A run of tokens from one file, compiled under one condition. */
export interface Region {
  readonly index: number;
  readonly first: number;
  /** One past its last token. */
  end: number;
  readonly file: SourceFile;
  readonly condition: Condition;
  readonly origin: RegionOrigin;
  /**
   * Whether the tokens are not in the file's text. All then have the position of the macro or directive they replace.
   */
  readonly isExpansion: boolean;
}

/** Reusable scratch arrays, which a stream uses until it is kept or the next one starts. */
let spareArrays: TokenArrays | undefined;

/** The tokens of a file and its includes, in all branches, in the order in which a compiler meets them. */
export class TokenStream extends TokenList {
  readonly regions: Region[] = [];
  readonly directives: Directive[] = [];
  readonly switches = new Switches();
  private recent: Region | undefined;

  constructor() {
    super(spareArrays ?? tokenArrays(1 << 16));
    spareArrays = undefined;
  }

  /** Starts or continues the region for the tokens added next. `offset` is where the first of them starts. */
  continueIn(file: SourceFile, condition: Condition, origin: RegionOrigin = 'text', offset = Infinity): void {
    const last = this.regions.at(-1);
    if (last) last.end = this.count;
    // Offsets never go back within a region, as they would where a file is included twice in a row.
    const isInOrder = last?.first === this.count || this.starts[this.count - 1] <= offset;
    if (isInOrder && last?.file === file && last.condition === condition && last.origin === origin) return;
    if (last?.first === this.count) this.regions.pop();
    const { regions, count } = this;
    const isExpansion = origin === 'expansion' || origin === 'stand-in';
    regions.push({ index: regions.length, first: count, end: count, file, condition, origin, isExpansion });
  }

  /** Ends the stream. No tokens may be added afterwards. */
  close(): void {
    lastOf(this.regions).end = this.count;
    const { kinds, words, starts, ends } = this;
    spareArrays = { kinds, words, starts, ends };
  }

  /** Makes a closed stream outlast the next one. */
  keep(): void {
    this.shrink(this.regions.reduce((longest, { file }) => Math.max(longest, file.text.length), 0));
  }

  regionOf(token: number): Region {
    if (this.recent && this.recent.first <= token && token < this.recent.end) return this.recent;
    return (this.recent = this.searchRegion(token));
  }

  /** Kept separate from `regionOf`, which would otherwise allocate the closure's context at every call. */
  private searchRegion(token: number): Region {
    return this.regions[firstIndex(this.regions, (region) => region.first > token) - 1];
  }

  /** The token in lower case, or '' if out of range. A literal gives the name of its class, such as "<string>". */
  wordAt(token: number): string {
    return token >= 0 && token < this.count ? wordOf(this.words[token]) : '';
  }

  textAt(token: number): string {
    const { file, isExpansion } = this.regionOf(token);
    return isExpansion ? this.wordAt(token) : file.text.slice(this.starts[token], this.ends[token]);
  }

  locationOf(token: number): Location {
    return this.regionOf(token).file.location(this.starts[token]);
  }

  /** Whether these tokens are one run of a file's own text, with no directive between them. */
  isPlain(first: number, last: number): boolean {
    const region = this.regionOf(Math.max(first, 0));
    return region.origin === 'text' && last < region.end && this.directivesBetween(first, last).length === 0;
  }

  /** The directives that stand after one token and before another. */
  directivesBetween(after: number, before: number): Directive[] {
    const from = firstIndex(this.directives, ({ token }) => token > after);
    const to = firstIndex(this.directives, ({ token }) => token > before);
    return this.directives.slice(from, to);
  }
}
