// Rebuilds a file's text from its tokens and trivia. Unaccounted text is omitted, so a round trip exposes the loss.
import type { SourceFile } from '../../source/source-file.js';
import { CharCode } from '../lexer/character-codes.js';
import { endOfComment, endOfShebang, startsComment } from '../lexer/comments.js';
import { scannerWith } from '../lexer/scanner/scanner.js';
import type { Variant } from '../parser/forest.js';
import type { TokenStream } from '../preprocessor/token-stream.js';

/** For each token, 1 if it is in a tree or an unparsed branch, or if no parsed build reads it. */
export function accountedTokens(
  tokens: TokenStream,
  variants: readonly Variant[],
  covered: readonly { first: number; end: number }[],
): Uint8Array {
  const accounted = new Uint8Array(tokens.count);
  for (const { first, end } of covered) accounted.fill(1, first, end);
  for (const { index, first, end } of tokens.regions) {
    let lastRead = -1;
    for (const { active, lastToken } of variants) if (active[index]) lastRead = Math.max(lastRead, lastToken);
    if (lastRead + 1 < end) accounted.fill(1, Math.max(first, lastRead + 1), end);
  }
  return accounted;
}

/** The end of the white space, comments and directives that start here. */
function endOfTrivia(
  text: string,
  codes: Uint8Array,
  start: number,
  commentsNest: boolean,
  endsAtCtrlZ: boolean,
): number {
  const { length } = text;
  let i = start;
  while (i >= 0 && i < length) {
    const c = codes[i];
    if (c === CharCode.CtrlZ && endsAtCtrlZ) break;
    if (c <= CharCode.Space) i++;
    else if (startsComment(c, codes[i + 1])) i = endOfComment(text, i, commentsNest);
    else return i;
  }
  return length;
}

/** Up to this many tokens are not worth copying to the scanner. */
const SHORT_REGION = 16;

export function print(tokens: TokenStream, accounted: Uint8Array, file: SourceFile, commentsNest: boolean): string {
  const { text } = file;
  const scanner = scannerWith(text);
  const { codes } = scanner;
  const { starts, ends } = tokens;
  const isInclude = tokens.regionOf(tokens.count - 1).file !== file;
  const afterTrivia = (start: number): number => endOfTrivia(text, codes, start, commentsNest, isInclude);
  let printed = '';
  // Adjacent tokens and trivia are copied in one piece, from `pieceStart` up to `position`.
  let pieceStart = 0;
  let position = afterTrivia(endOfShebang(text));
  let furthest = -1;
  for (const { first, end, file: owner, isExpansion } of tokens.regions) {
    if (owner !== file || isExpansion) continue;
    const isLong = end - first > SHORT_REGION && !accounted.subarray(first, end).includes(0);
    if (isLong) {
      scanner.tokens.starts.set(starts.subarray(first, end));
      scanner.tokens.ends.set(ends.subarray(first, end));
    }
    for (let token = first; token < end; token++) {
      const start = starts[token];
      // A file that is included twice is printed once.
      if (!accounted[token] || start <= furthest || start === ends[token]) continue;
      if (start !== position) {
        printed += text.slice(pieceStart, position);
        pieceStart = start;
      }
      // The piece goes on over all the tokens that have only blanks between them.
      if (isLong) token = first + scanner.program.findGap(token + 1 - first, end - first) - 1;
      furthest = starts[token];
      position = afterTrivia(ends[token]);
    }
  }
  return printed + text.slice(pieceStart, position);
}
