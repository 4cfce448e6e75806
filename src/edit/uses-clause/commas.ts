// Puts exactly one comma between adjacent entries in every build, choosing the placement with the lowest edit cost.
import { and, type Condition, implies, NEVER, not, or, overlap } from '../../syntax/preprocessor/condition.js';
import { entriesPassed } from './bounds.js';
import {
  endOfEntry,
  firstIndexOfLine,
  isBlank,
  isFirstOnLine,
  isSplit,
  isVisible,
  newPiece,
  type Piece,
  Refusal,
  type Section,
  seek,
  widthOf,
} from './pieces.js';
import type { Head } from './read.js';
import type { ClauseStyle } from './style.js';

/** Where a comma is or could be: in place of a comma, or next to an entry. */
interface Slot {
  readonly piece: Piece;
  readonly side: 'here' | 'before' | 'after';
  readonly costWith: number;
  readonly costWithout: number;
}

/** A choice of commas for the slots so far, as a linked list that starts with the last comma. */
interface Placement {
  readonly cost: number;
  readonly comma?: { readonly slot: Slot; readonly text: string; readonly earlier: Placement };
}

/** The cheapest placement for each state. A state is the set of builds with an entry since their last comma. */
type Placements = Map<Condition, Placement>;

const COST = {
  delete: 1,
  addToNewEntry: 0.1,
  add: 2,
  addAgainstStyle: 2.2,
  keepWithoutItsEntry: 2.5,
  addDirectives: 20,
};
const BEAM_WIDTH = 32;

export function repairCommas(pieces: Piece[], head: Head, styles: Record<Section, ClauseStyle>): Piece[] {
  const later = entriesPassed(pieces.toReversed());
  const orphans = commasOfRemovedEntries(pieces);
  let placements: Placements = new Map([[NEVER, { cost: 0 }]]);
  pieces.forEach((piece, index) => {
    if (piece.isRemoved) return;
    const builds = and(piece.condition, head.valid);
    const offer = (slot: Slot, following: Condition): void =>
      void (placements = fill(placements, slot, following, head));
    if (piece.kind === 'comma') offer(existingSlot(piece, orphans.has(piece)), later.get(piece) as Condition);
    if (piece.kind === 'semicolon') placements = advance(placements, (state) => and(state, not(builds)));
    if (piece.kind !== 'entry') return;
    const leads = styles[piece.section].commaIndent !== undefined;
    if (hasRoom(pieces, index, -1)) offer(newSlot(piece, 'before', leads && isFirstOnLine(pieces, index)), builds);
    placements = advance(placements, (state) => (overlap(state, builds) ? undefined : or(state, builds)));
    if (hasRoom(pieces, index, 1)) offer(newSlot(piece, 'after', !leads), later.get(piece) as Condition);
  });
  const [best] = [...placements.values()].sort((a, b) => a.cost - b.cost);
  if (!best) throw new Refusal('the commas of the uses clause cannot be kept right in every build');
  return withCommas(pieces, best, styles);
}

/**
 * Repairs a clause with an unread include. A removed entry takes the comma after it. An appended entry needs only
 * a comma before it, because every build already has an entry before the semicolon.
 */
export function repairCommasLocally(pieces: Piece[]): Piece[] {
  const isCode = (piece: Piece): boolean => isVisible(piece) && piece.kind !== 'comment';
  for (const entry of pieces.filter(({ kind }) => kind === 'entry')) {
    const index = pieces.indexOf(entry);
    if (entry.isRemoved) {
      const comma = pieces[seek(pieces, index, 1, isCode)];
      if (comma.kind !== 'comma') throw new Refusal('the comma after it may be in an include that was not read');
      comma.isRemoved = true;
    } else if (entry.start === undefined) {
      const last = seek(pieces, index, -1, isCode);
      if (pieces[last].kind === 'keyword') continue;
      const place = pieces[last].kind === 'entry' ? endOfEntry(pieces, last) : last + 1;
      const needsSpace = pieces[last].kind !== 'entry' && widthOf(pieces.slice(place, index)) === 0;
      pieces.splice(place, 0, newPiece('comma', ',', entry), newPiece('space', needsSpace ? ' ' : '', entry));
    }
  }
  return pieces;
}

function existingSlot(piece: Piece, isOrphan: boolean): Slot {
  if (piece.isFixed) return { piece, side: 'here', costWith: 0, costWithout: Infinity };
  return {
    piece,
    side: 'here',
    costWith: isOrphan ? COST.keepWithoutItsEntry : 0,
    costWithout: isOrphan ? 0 : COST.delete,
  };
}

function newSlot(piece: Piece, side: Slot['side'], isInStyle: boolean): Slot {
  const inStyle = piece.start === undefined ? COST.addToNewEntry : COST.add;
  const costWith = isInStyle ? inStyle : COST.addAgainstStyle + (side === 'before' ? 0.1 : 0);
  return { piece, side, costWith, costWithout: 0 };
}

function hasRoom(pieces: readonly Piece[], entry: number, step: 1 | -1): boolean {
  return !pieces[entry].isFixed && !isSplit(pieces, entry, step);
}

/** For each removed entry, the comma after it on its line, or else the one before it. */
function commasOfRemovedEntries(pieces: readonly Piece[]): Set<Piece> {
  const orphans = new Set<Piece>();
  pieces.forEach((piece, index) => {
    if (piece.kind !== 'entry' || !piece.isRemoved) return;
    const comma = ([1, -1] as const)
      .map((step) => pieces[seek(pieces, index, step, ({ kind }) => kind !== 'space' && kind !== 'comment')])
      .find((neighbour) => neighbour?.kind === 'comma');
    if (comma) orphans.add(comma);
  });
  return orphans;
}

function keepCheapest(placements: Placements, state: Condition, placement: Placement): void {
  if (placement.cost < (placements.get(state)?.cost ?? Infinity)) placements.set(state, placement);
}

function advance(placements: Placements, next: (state: Condition) => Condition | undefined): Placements {
  const result: Placements = new Map();
  for (const [state, placement] of placements) {
    const after = next(state);
    if (after !== undefined) keepCheapest(result, after, placement);
  }
  return result.size > BEAM_WIDTH
    ? new Map([...result].sort((a, b) => a[1].cost - b[1].cost).slice(0, BEAM_WIDTH))
    : result;
}

/** Tries a slot empty, with a comma, and with a comma guarded to the builds that have entries on both sides. */
function fill(placements: Placements, slot: Slot, following: Condition, head: Head): Placements {
  const result: Placements = new Map();
  const builds = and(slot.piece.condition, head.valid);
  for (const [state, earlier] of placements) {
    const allowed = and(builds, and(state, following));
    const take = (text: string, cost: number): void =>
      keepCheapest(result, and(state, not(allowed)), { cost: earlier.cost + cost, comma: { slot, text, earlier } });
    if (implies(builds, allowed)) take(',', slot.costWith);
    else if (allowed !== NEVER && slot.side !== 'here') {
      const guard = head.branches.guardAt(slot.piece, allowed, builds);
      if (guard) take(`${guard.opening},${guard.closing}`, slot.costWith + COST.addDirectives);
    }
    keepCheapest(result, state, { ...earlier, cost: earlier.cost + slot.costWithout });
  }
  return result;
}

function withCommas(pieces: readonly Piece[], best: Placement, styles: Record<Section, ClauseStyle>): Piece[] {
  const chosen = { here: new Map<Piece, string>(), before: new Map<Piece, string>(), after: new Map<Piece, string>() };
  for (let { comma } = best; comma; { comma } = comma.earlier)
    chosen[comma.slot.side].set(comma.slot.piece, comma.text);
  const inserted = new Map<number, Piece[]>();
  const insert = (index: number, ...more: Piece[]): void =>
    void inserted.set(index, [...(inserted.get(index) ?? []), ...more]);
  const indent = (index: number, text: string): void => {
    for (const piece of pieces.slice(firstIndexOfLine(pieces, index), index))
      if (isBlank(piece)) piece.isRemoved = true;
    insert(firstIndexOfLine(pieces, index), newPiece('space', text, pieces[index]));
  };
  pieces.forEach((piece, index) => {
    const style = styles[piece.section];
    const leadsLine = (): boolean => style.commaIndent !== undefined && isFirstOnLine(pieces, index);
    if (piece.kind === 'comma' && !chosen.here.has(piece)) {
      if (leadsLine()) indent(index, style.indent);
      piece.isRemoved = true;
    }
    const [before, after] = [chosen.before.get(piece), chosen.after.get(piece)];
    if (before && leadsLine()) indent(index, style.commaIndent as string);
    if (before) insert(index, newPiece('comma', before, piece), newPiece('space', style.afterComma, piece));
    if (after) insert(endOfEntry(pieces, index), newPiece('comma', after, piece));
  });
  const result: Piece[] = [];
  pieces.forEach((piece, index) => result.push(...(inserted.get(index) ?? []), piece));
  return result;
}
