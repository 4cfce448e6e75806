const WIDTH = 120;
const INDENT = '    ';

/** A line of source with a caret below one column. A very long line is cut to the part around it. */
export function caretLines(lineText: string, column: number): string[] {
  if (lineText.trim() === '') return [];
  const start = column > WIDTH ? column - WIDTH / 2 : 0;
  const gap = lineText.slice(start, column - 1).replace(/[^\t]/gu, ' ');
  return [INDENT + lineText.slice(start, start + WIDTH), `${INDENT}${gap}^`];
}
