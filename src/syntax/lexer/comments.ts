import { CharCode } from './character-codes.js';

const REST_OF_LINE = /[^\r\n]*/y;

export function lineEndIn(text: string, start: number): number {
  REST_OF_LINE.lastIndex = start;
  REST_OF_LINE.test(text);
  return REST_OF_LINE.lastIndex;
}

/** The end of a leading `#!` line, or 0 if there is none. */
export const endOfShebang = (text: string): number => (text.startsWith('#!') ? lineEndIn(text, 0) : 0);

export const startsComment = (c: number, following: number): boolean =>
  c === CharCode.OpenBrace ||
  (c === CharCode.OpenParen && following === CharCode.Star) ||
  (c === CharCode.Slash && following === c);

/** The end of the comment or directive at `start`, or -1 if it is unterminated. */
export function endOfComment(text: string, start: number, commentsNest: boolean): number {
  if (text[start] === '/') return lineEndIn(text, start);
  const opening = text[start] === '{' ? '{' : '(*';
  const closing = opening === '{' ? '}' : '*)';
  let position = start + opening.length;
  for (let depth = 1; depth > 0; depth--) {
    const close = text.indexOf(closing, position);
    if (close < 0) return -1;
    const inside = commentsNest ? text.slice(position, close) : '';
    for (let at = inside.indexOf(opening); at >= 0; at = inside.indexOf(opening, at + 1)) depth++;
    position = close + closing.length;
  }
  return position;
}

export interface Comment {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly isDirective: boolean;
}

/** The comments and directives in a range that contains no token, such as the gap between two tokens. */
export function commentsBetween(text: string, from: number, to: number, commentsNest: boolean): Comment[] {
  const comments: Comment[] = [];
  for (let start = from; start < to; start++) {
    if (!startsComment(text.charCodeAt(start), text.charCodeAt(start + 1))) continue;
    const end = endOfComment(text, start, commentsNest);
    if (end < 0) break;
    const isDirective = text.startsWith('{$', start) || text.startsWith('(*$', start);
    comments.push({ start, end, text: text.slice(start, end), isDirective });
    start = end - 1;
  }
  return comments;
}
