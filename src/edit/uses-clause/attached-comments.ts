// Finds the comments attached to a uses entry, which are moved or deleted with it.
import { commentLinesAbove, headingAt, isComment, isCommentLine, isMovable } from './headings.js';
import {
  endOfBranch,
  firstIndexOfLine,
  isBlank,
  isPunctuation,
  newlineIndexOf,
  type Piece,
  piecesOnLine,
  seek,
} from './pieces.js';

export interface AttachedComments {
  readonly above: Piece[];
  readonly after: Piece[];
}

/** Marks an entry that is only there for the start-up order. It is about that entry alone, wherever it stands. */
export const ORDER_COMMENT = '{keeps the start-up order}';

const isEntry = ({ kind }: Piece): boolean => kind === 'entry';
const allEntriesRemoved = (line: readonly Piece[]): boolean => line.filter(isEntry).every(({ isRemoved }) => isRemoved);

/**
 * The comments of each removed entry, by its index. A comment shared by several entries is attached only if all of them
 * are removed.
 */
export function attachedComments(
  pieces: readonly Piece[],
  isOneALine: (entry: Piece) => boolean,
): Map<number, AttachedComments> {
  const attached = new Map<number, AttachedComments>();
  const taken = new Set<Piece>();
  const take = (comments: readonly Piece[]): Piece[] => {
    const free = comments.filter((comment) => isMovable(comment) && !taken.has(comment));
    for (const comment of free) taken.add(comment);
    return free;
  };
  pieces.forEach((piece, index) => {
    if (!isEntry(piece) || !piece.isRemoved) return;
    const above = take(leadingComments(pieces, index, isOneALine(piece)));
    attached.set(index, { above, after: take(trailingComments(pieces, index)) });
  });
  for (const [comment, entry] of commentsOfEmptiedBranches(pieces)) {
    const { above, after } = attached.get(entry) as AttachedComments;
    const follows = comment > entry && comment < newlineIndexOf(pieces, entry);
    (follows ? after : above).push(...take([pieces[comment]]));
    above.sort((a, b) => pieces.indexOf(a) - pieces.indexOf(b));
  }
  return attached;
}

function trailingComments(pieces: readonly Piece[], entry: number): Piece[] {
  const rest = pieces.slice(entry + 1, newlineIndexOf(pieces, entry));
  const isTail = rest.every(
    (piece) => isBlank(piece) || isComment(piece) || isPunctuation(piece) || piece.kind === 'endif',
  );
  if (isTail && allEntriesRemoved(piecesOnLine(pieces, entry))) return rest.filter(isComment);
  const next = rest.findIndex((piece) => !isBlank(piece) && !isComment(piece));
  return next < 0 ? rest.filter(({ text }) => text === ORDER_COMMENT) : rest.slice(0, next).filter(isComment);
}

function leadingComments(pieces: readonly Piece[], entry: number, isOneALine: boolean): Piece[] {
  const lineStart = firstIndexOfLine(pieces, entry);
  const [before, line] = [pieces.slice(lineStart, entry), piecesOnLine(pieces, entry)];
  const mayLead = (piece: Piece): boolean =>
    isBlank(piece) || isComment(piece) || piece.kind === 'comma' || piece.kind === 'if';
  if (!before.every(mayLead) || !allEntriesRemoved(line)) return [];
  const isAlone = line.filter(isEntry).length === 1;
  const isOwn = (isAlone && !headingAt(pieces, lineStart, isOneALine)) || isGroupRemoved(pieces, entry);
  return [...(isOwn ? commentLinesAbove(pieces, lineStart) : []), ...before.filter(isComment)];
}

/** Whether all entries are removed, from this piece to the next heading or the end of the clause. */
function isGroupRemoved(pieces: readonly Piece[], first: number): boolean {
  for (let index = first; index < pieces.length; index = newlineIndexOf(pieces, index) + 1) {
    const line = piecesOnLine(pieces, index);
    if (isCommentLine(line)) return true;
    if (!allEntriesRemoved(line)) return false;
    if (line.some(({ kind }) => kind === 'semicolon')) return true;
  }
  return true;
}

/** The comments in and around the branches that lose all their entries, each with the entry that it goes with. */
function* commentsOfEmptiedBranches(pieces: readonly Piece[]): Generator<[comment: number, entry: number]> {
  for (const [opening, piece] of pieces.entries()) {
    if (piece.kind !== 'if' && piece.kind !== 'else') continue;
    const end = endOfBranch(pieces, opening);
    if (!isEmptied(pieces, opening, end)) continue;
    const closing = piece.kind === 'if' ? endOfGroup(pieces, opening) : end;
    const isWhole = piece.kind === 'if' && isEmptied(pieces, opening, closing);
    const comments = [
      ...pieces.slice(opening, end).filter(isComment),
      ...(isWhole ? commentsAroundGroup(pieces, opening, closing) : []),
    ];
    for (const index of comments.map((comment) => pieces.indexOf(comment))) {
      if (namesCondition(pieces, index)) continue;
      const [previous, next] = [seek(pieces, Math.min(index, end), -1, isEntry), seek(pieces, index, 1, isEntry)];
      const isOnPreviousLine = previous > opening && index < newlineIndexOf(pieces, previous);
      yield [index, next >= 0 && next < end && !isOnPreviousLine ? next : previous];
    }
  }
}

function isEmptied(pieces: readonly Piece[], from: number, to: number): boolean {
  const inside = pieces.slice(from, to);
  const hasMore = inside.some(({ kind, isFixed }) => isFixed || ['code', 'section', 'directive'].includes(kind));
  return to < pieces.length && !hasMore && inside.some(isEntry) && allEntriesRemoved(inside);
}

function endOfGroup(pieces: readonly Piece[], opening: number): number {
  let end = endOfBranch(pieces, opening);
  while (pieces[end]?.kind === 'else') end = endOfBranch(pieces, end);
  return end;
}

/** The comments above an {$IFDEF} that starts its line, and after an {$ENDIF} that does. */
function commentsAroundGroup(pieces: readonly Piece[], opening: number, closing: number): Piece[] {
  const startsLine = (index: number): boolean => pieces.slice(firstIndexOfLine(pieces, index), index).every(isBlank);
  const lineStart = firstIndexOfLine(pieces, opening);
  const isShared =
    !allEntriesRemoved(piecesOnLine(pieces, closing)) ||
    (headingAt(pieces, lineStart, false) !== undefined && !isGroupRemoved(pieces, opening));
  // A comment between a program's heading and its clause is about the program.
  const isAboveClause = pieces.slice(opening, closing).some(({ kind }) => kind === 'keyword');
  const isOwn = startsLine(opening) && !isShared && (!isAboveClause || pieces[opening].section === 'interface');
  const rest = pieces.slice(closing + 1, newlineIndexOf(pieces, closing));
  return [
    ...(isOwn ? commentLinesAbove(pieces, lineStart) : []),
    ...(startsLine(closing) && isCommentLine(rest) ? rest.filter(isComment) : []),
  ];
}

const wordsIn = ({ text }: Piece): string[] => text.toLowerCase().match(/\w+/g) ?? [];

/** Whether a comment after a directive only repeats a test, as in `{$ENDIF} // DEBUG`. */
function namesCondition(pieces: readonly Piece[], comment: number): boolean {
  const { kind } = pieces[seek(pieces, comment, -1, (piece) => piece.kind !== 'space')];
  if (kind !== 'else' && kind !== 'endif') return false;
  const tests = pieces.slice(0, comment).filter((piece) => piece.kind === 'if' || piece.kind === 'else');
  const known = new Set(['not', 'end', 'endif', 'of', ...tests.flatMap(wordsIn)]);
  return wordsIn(pieces[comment]).every((word) => known.has(word));
}
