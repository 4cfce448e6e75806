// Puts a file's text together again from its parts. Whatever no part accounts for is left out, so that it shows.
import type { SourceFile } from '../source/source-file.js';
import { endOfComment, endOfShebang } from './comments.js';
import { isWideSpace } from './lexer.js';
import type { Syntax } from './syntax.js';

const code = (character: string): number => character.charCodeAt(0);
const [BRACE, PAREN, STAR, SLASH, SPACE, CTRL_Z] = [...'{(*/ \x1a'].map(code);

/** For each token, 1 if a node owns it, or if it lies where no tree is meant to reach. */
export function accountedTokens({ tokens, tree, unparsed }: Syntax): Uint8Array {
  const accounted = tree.ownedTokens(tokens.count);
  for (const { first, end } of unparsed) accounted.fill(1, first, end);
  for (const { index, first, end } of tokens.regions) {
    const readers = tree.variants.filter(({ active }) => active[index]);
    const lastRead = readers.reduce((last, { lastToken }) => Math.max(last, lastToken), -1);
    accounted.fill(1, Math.max(first, lastRead + 1), end);
  }
  return accounted;
}

/** The end of the white space, comments and directives that start here. */
function endOfTrivia(text: string, start: number, commentsNest: boolean): number {
  let i = start === 0 ? endOfShebang(text) : start;
  while (i < text.length) {
    const c = text.charCodeAt(i);
    if (c === CTRL_Z) return text.length;
    if (c <= SPACE || (c >= 128 && isWideSpace(c))) {
      i++;
      continue;
    }
    const following = text.charCodeAt(i + 1);
    if (c !== BRACE && !(c === PAREN && following === STAR) && !(c === SLASH && following === SLASH)) break;
    i = endOfComment(text, i, commentsNest);
    if (i < 0) return text.length;
  }
  return i;
}

export function print({ tokens }: Syntax, accounted: Uint8Array, file: SourceFile, commentsNest: boolean): string {
  const { text } = file;
  const { starts, ends } = tokens;
  let printed = '';
  // Parts that touch are copied in one piece, from `pieceStart` up to `position`.
  let pieceStart = 0;
  let position = endOfTrivia(text, 0, commentsNest);
  let furthest = -1;
  for (const { first, end, file: owner, isExpansion } of tokens.regions) {
    if (owner !== file || isExpansion) continue;
    for (let token = first; token < end; token++) {
      const start = starts[token];
      // A file that is included twice is printed once.
      if (!accounted[token] || start <= furthest || start === ends[token]) continue;
      if (start !== position) {
        printed += text.slice(pieceStart, position);
        pieceStart = start;
      }
      furthest = start;
      position = endOfTrivia(text, ends[token], commentsNest);
    }
  }
  return printed + text.slice(pieceStart, position);
}
