import type { Edit } from './edit.js';

/** The text from `start` to `end` was replaced by text that runs from `newStart` to `newEnd`. */
export interface Move {
  readonly start: number;
  readonly end: number;
  readonly newStart: number;
  readonly newEnd: number;
}

/** Where a file's edits, given in the order of the text, leave their new text. */
export function movesOf(edits: readonly Edit[]): Move[] {
  let shift = 0;
  return edits.map(({ start, end, text }) => {
    const newStart = start + shift;
    shift += text.length - (end - start);
    return { start, end, newStart, newEnd: newStart + text.length };
  });
}
