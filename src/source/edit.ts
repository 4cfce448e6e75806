import type { SourceFile } from './source-file.js';

/** Puts `text` in place of `file.text.slice(start, end)`. */
export interface Edit {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  readonly text: string;
  /**
   * @internal Identical edits count once, as when two units share an include. An insertion that wraps something gives the offset
   * of that thing's other end here, so that the `)` of an inner and of an outer expression both count.
   */
  readonly otherEnd?: number;
}
