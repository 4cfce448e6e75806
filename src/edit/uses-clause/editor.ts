import { blocked, type Obstacle } from '../../semantics/obstacle.js';
import type { Edit } from '../../source/edit.js';
import { ALWAYS, and, type Condition, NEVER, not, or, overlap } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { layoutOf } from '../layout.js';
import { attachedComments, type AttachedComments } from './attached-comments.js';
import { repairBounds } from './bounds.js';
import { repairCommas, repairCommasLocally } from './commas.js';
import type { PendingEntry } from './flow.js';
import { headingOf } from './headings.js';
import { insertEntries } from './insert.js';
import { editsOf, isSplit, isToken, type Piece, piecesOnLine, Refusal, type Section, seek } from './pieces.js';
import { type Head, readHead } from './read.js';
import { type ClauseStyle, stylesOf } from './style.js';
import { tidy } from './tidy.js';

export interface NewEntry {
  readonly name: string;
  /** A program's only clause counts as `implementation`. */
  readonly section: Section;
  readonly at: 'start' | 'end';
  /** The path of `Name in 'path'`. */
  readonly inPath?: string;
  /** The builds that need the unit. Defaults to all builds. */
  readonly condition?: Condition;
  /** Set if no include can list the unit, which may then be appended to a clause with an unread include. */
  readonly isUnlisted?: boolean;
  /** Whether an entry of another name lists this unit too, as `System.SysUtils` does `SysUtils`. See `areSameUnit`. */
  isAlsoNamed?(key: string): boolean;
}

const headOf = perSyntax(readHead);
const clauseStylesOf = perSyntax((syntax) => stylesOf(headOf(syntax).pieces, layoutOf(syntax)));

const cannotEdit = (reason: string): Obstacle => blocked('cannot-edit', reason);

type Change =
  | { readonly kind: 'remove' | 'demote'; readonly index: number }
  | { readonly kind: 'add'; readonly entry: NewEntry; readonly pending: PendingEntry };

/**
 * Collects changes to the uses clauses of one module, and turns them into edits that keep the layout and are right in
 * every build. Each change returns undefined, or why it cannot be made. Includes are never edited.
 */
export class UsesEditor {
  private readonly head: Head;
  private readonly entries = new Map<number, number>();
  private changes: readonly Change[] = [];
  private result: readonly Piece[] = [];

  /** @param model For a new module, the one whose clauses show how to lay out its own. */
  constructor(
    private readonly syntax: Syntax,
    private readonly model = syntax,
  ) {
    this.head = headOf(syntax);
    this.head.pieces.forEach(({ token }, index) => token !== undefined && this.entries.set(token, index));
  }

  /** Lists a unit in the builds that do not list it yet. */
  add(entry: NewEntry): Obstacle | undefined {
    const { name, section, inPath } = entry;
    const text =
      inPath === undefined ? name : `${name} ${layoutOf(this.syntax).keyword('in')} '${inPath.replaceAll("'", "''")}'`;
    if (!this.syntax.file.canHold(text)) return cannotEdit(`the file's encoding cannot hold ${text}`);
    const listed = this.buildsListing(entry);
    const wanted = entry.condition ?? ALWAYS;
    if (section === 'interface' && overlap(wanted, listed.implementation))
      return cannotEdit(`the implementation already uses ${name}`);
    const condition = and(wanted, not(or(listed.interface, listed.implementation)));
    if (condition === NEVER) return undefined;
    const change: Change = { kind: 'add', entry, pending: { text, condition, above: [], after: [] } };
    return this.attempt([change], entry.isUnlisted && entry.at === 'end' && condition === ALWAYS);
  }

  /** Deletes an entry, and lists its unit last. */
  moveToEnd(node: Node, entry: Omit<NewEntry, 'at' | 'isUnlisted'>): Obstacle | undefined {
    const { changes, result } = this;
    const refusal = this.removeOrDemote('remove', [node], true) ?? this.add({ ...entry, at: 'end', isUnlisted: true });
    if (refusal) [this.changes, this.result] = [changes, result];
    return refusal;
  }

  /** Deletes entries with their comments: all of them, or none. */
  remove(...entries: readonly Node[]): Obstacle | undefined {
    return this.removeOrDemote('remove', entries);
  }

  /** Moves interface entries, with their comments and conditions, to the start of the implementation's clause. */
  demote(...entries: readonly Node[]): Obstacle | undefined {
    return this.removeOrDemote('demote', entries);
  }

  edits(): Edit[] {
    return editsOf(this.result, this.syntax.file);
  }

  /** The cost of new commas between existing entries: 1 for a plain comma, 2 for one in its own {$IFDEF}. */
  get cost(): number {
    const pieces = this.result;
    const isOld = (index: number, step: 1 | -1): boolean =>
      pieces[seek(pieces, index, step, isToken)]?.start !== undefined;
    return pieces.reduce((sum, { kind, start, text }, index) => {
      if (kind !== 'comma' || start !== undefined || !isOld(index, -1) || !isOld(index, 1)) return sum;
      return sum + (text === ',' ? 1 : 2);
    }, 0);
  }

  /** Whether a unit is now listed both in a new clause and in an old one that only other builds have. */
  get isScattered(): boolean {
    const added = this.result.filter(({ start, isRemoved }) => start === undefined && !isRemoved);
    const names = added.filter(({ kind }) => kind === 'entry').map(({ text }) => text);
    const isRepeated = names.length > this.changes.filter(({ kind }) => kind !== 'remove').length;
    return isRepeated && added.some(({ kind }) => kind === 'keyword');
  }

  private removeOrDemote(
    kind: 'remove' | 'demote',
    entries: readonly Node[],
    allowsUnread = false,
  ): Obstacle | undefined {
    const obstacle = entries.map((entry) => this.obstacleToChange(kind, entry, allowsUnread)).find(Boolean);
    return (
      obstacle ??
      this.attempt(
        entries.map(({ firstToken }) => ({ kind, index: this.entries.get(firstToken) as number })),
        allowsUnread,
      )
    );
  }

  private obstacleToChange(kind: 'remove' | 'demote', entry: Node, allowsUnread: boolean): Obstacle | undefined {
    const { pieces, valid } = this.head;
    const obstacle = this.obstacle(allowsUnread);
    const index = this.entries.get(entry.firstToken);
    if (entry.file !== this.syntax.file) return cannotEdit('it is in an include');
    if (obstacle) return obstacle;
    const isWhole = index !== undefined && entry.isPlain && !isSplit(pieces, index, -1) && !isSplit(pieces, index, 1);
    if (!isWhole) return cannotEdit('a directive splits the entry');
    if (!overlap(pieces[index].condition, valid)) return cannotEdit('the uses clause is not well formed in its builds');
    if (kind === 'demote' && pieces[index].section !== 'interface') return cannotEdit('it is not in the interface');
    return this.changeTo(index) ? cannotEdit('another change to it has been made') : undefined;
  }

  private changeTo(index: number): Change | undefined {
    return this.changes.find((change) => change.kind !== 'add' && change.index === index);
  }

  private buildsListing({ name, isAlsoNamed }: NewEntry): Record<Section, Condition> {
    const isListing = (key = ''): boolean => key === name.toLowerCase() || isAlsoNamed?.(key) === true;
    const listed = { interface: NEVER, implementation: NEVER };
    const note = (section: Section, condition: Condition): void =>
      void (listed[section] = or(listed[section], condition));
    for (const index of this.entries.values()) {
      const piece = this.head.pieces[index];
      if (!isListing(piece.key)) continue;
      const change = this.changeTo(index);
      if (change?.kind !== 'remove') note(change ? 'implementation' : piece.section, piece.condition);
    }
    for (const change of this.changes) {
      if (change.kind === 'add' && isListing(change.entry.name.toLowerCase()))
        note(change.entry.section, change.pending.condition);
    }
    return listed;
  }

  private obstacle(allowsUnread: boolean): Obstacle | undefined {
    const { obstacle, unread } = this.head;
    if (obstacle) return cannotEdit(obstacle);
    return unread && !allowsUnread ? cannotEdit(`a uses clause includes ${unread}, which was not read`) : undefined;
  }

  private attempt(changes: readonly Change[], allowsUnread = false): Obstacle | undefined {
    const obstacle = this.obstacle(allowsUnread);
    if (obstacle) return obstacle;
    const earlier = this.changes;
    this.changes = [...earlier, ...changes];
    try {
      this.result = this.applyChanges();
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.changes = earlier;
      return cannotEdit(error.message);
    }
  }

  private applyChanges(): Piece[] {
    const { head } = this;
    const styles = clauseStylesOf(this.model);
    const pieces = head.pieces.map((piece) => ({ ...piece }));
    const demoted = this.markRemovedEntries(pieces, styles);
    for (const section of ['interface', 'implementation'] as const) {
      const atStart = [...this.added(section, 'start'), ...(section === 'implementation' ? demoted : [])];
      const atEnd = this.added(section, 'end');
      if (atStart.length + atEnd.length === 0) continue;
      insertEntries(pieces, { section, atStart, atEnd, style: styles[section], branches: head.branches });
    }
    if (head.unread) return tidy(repairCommasLocally(pieces), head.branches, styles);
    repairBounds(pieces, head);
    return tidy(repairCommas(pieces, head, styles), head.branches, styles);
  }

  private added(section: Section, at: NewEntry['at']): PendingEntry[] {
    return this.changes.flatMap((change) =>
      change.kind === 'add' && change.entry.section === section && change.entry.at === at ? [change.pending] : [],
    );
  }

  /** Marks removed and demoted entries as removed, and returns the demoted ones in call order. */
  private markRemovedEntries(pieces: Piece[], styles: Record<Section, ClauseStyle>): PendingEntry[] {
    const removals = this.changes.flatMap((change) => (change.kind === 'add' ? [] : [change]));
    for (const { index } of removals) pieces[index].isRemoved = true;
    const isOneALine = ({ section }: Piece): boolean => styles[section].isOneALine;
    const attached = attachedComments(pieces, isOneALine);
    for (const { above, after } of attached.values()) for (const each of [...above, ...after]) each.isRemoved = true;
    const texts = (comments: readonly Piece[]): string[] => comments.map((comment) => comment.text);
    return removals.flatMap(({ kind, index }): PendingEntry[] => {
      if (kind !== 'demote') return [];
      const { text, condition } = pieces[index];
      const comments = attached.get(index) as AttachedComments;
      const title = headingOf(pieces, index, isOneALine(pieces[index]));
      const heading = title && { text: title.text, isMoved: title.isRemoved === true };
      const [above, after] = [texts(comments.above.filter((each) => each !== title)), texts(comments.after)];
      const hasOwnLine =
        above.length > 0 && piecesOnLine(pieces, index).filter((each) => each.kind === 'entry').length === 1;
      return [{ text, condition, above, after, hasOwnLine, heading }];
    });
  }
}
