import type { SourceFile } from './source-file.js';

/** Puts `text` in place of `file.text.slice(start, end)`. */
export interface Edit {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
  readonly text: string;
}
