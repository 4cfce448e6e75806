import { lazy } from '../../project/collections.js';
import type { Edit } from '../../source/edit.js';
import { ALWAYS, and, type Condition, NEVER, not, or, overlap } from '../../syntax/condition.js';
import type { Node } from '../../syntax/node.js';
import type { Syntax } from '../../syntax/syntax.js';
import { layoutOf } from '../layout.js';
import { belongingsOf } from './belongings.js';
import { mendBounds } from './bounds.js';
import { mendCommas } from './commas.js';
import type { Arrival } from './flow.js';
import { insertEntries } from './insert.js';
import { editsOf, isSplit, type Piece, Refusal, type Section } from './pieces.js';
import { type Head, readHead } from './read.js';
import { type Style, styleOf } from './style.js';
import { tidy } from './tidy.js';

export interface NewEntry {
  readonly name: string;
  /** A program's only clause counts as `implementation`. */
  readonly section: Section;
  readonly at: 'start' | 'end';
  /** The path of `Name in 'path'`. */
  readonly inPath?: string;
  /** The builds that need it. All, by default. */
  readonly condition?: Condition;
}

type Change =
  | { readonly kind: 'remove' | 'demote'; readonly index: number }
  | { readonly kind: 'add'; readonly entry: NewEntry; readonly arrival: Arrival };

/**
 * Collects changes to the uses clauses of one module, and turns them into edits that keep the layout and are right in
 * every build. Each change returns undefined, or the reason why it cannot be made. Includes are never edited.
 */
export class UsesEditor {
  private readonly head: Head;
  private readonly entries = new Map<number, number>();
  private readonly changes: Change[] = [];
  /** The indices of the entries that leave their place. */
  private readonly leaving = new Set<number>();

  private readonly styles = lazy((): Record<Section, Style> => ({
    interface: styleOf(this.head.pieces, 'interface', layoutOf(this.syntax)),
    implementation: styleOf(this.head.pieces, 'implementation', layoutOf(this.syntax)),
  }));

  constructor(private readonly syntax: Syntax) {
    this.head = readHead(syntax);
    this.head.pieces.forEach(({ token }, index) => token !== undefined && this.entries.set(token, index));
  }

  /** Lists a unit in the builds that do not list it yet. */
  add(entry: NewEntry): string | undefined {
    const { name, section, inPath } = entry;
    const text =
      inPath === undefined ? name : `${name} ${layoutOf(this.syntax).keyword('in')} '${inPath.replaceAll("'", "''")}'`;
    if (!this.syntax.file.canHold(text)) return `the file's encoding cannot hold ${text}`;
    const listed = this.buildsListing(name.toLowerCase());
    const wanted = entry.condition ?? ALWAYS;
    if (section === 'interface' && overlap(wanted, listed.implementation))
      return `the implementation already uses ${name}`;
    const condition = and(wanted, not(or(listed.interface, listed.implementation)));
    if (condition === NEVER) return undefined;
    return this.attempt({ kind: 'add', entry, arrival: { text, condition, above: [], after: [] } });
  }

  /** Deletes an entry with its comments. */
  remove(entry: Node): string | undefined {
    return this.takeOut('remove', entry);
  }

  /** Moves an interface entry to the start of the implementation's clause, after those moved earlier, with its comments and condition. */
  demote(entry: Node): string | undefined {
    return this.takeOut('demote', entry);
  }

  edits(): Edit[] {
    return this.changes.length === 0 ? [] : editsOf(this.draft(), this.syntax.file);
  }

  private takeOut(kind: 'remove' | 'demote', entry: Node): string | undefined {
    const { pieces, valid } = this.head;
    const index = this.entries.get(entry.firstToken);
    if (entry.file !== this.syntax.file) return 'it is in an include';
    if (index === undefined || !entry.isPlain || isSplit(pieces, index, -1) || isSplit(pieces, index, 1))
      return this.head.obstacle ?? 'a directive splits the entry';
    if (!overlap(pieces[index].condition, valid)) return 'the uses clause is not well formed in its builds';
    if (kind === 'demote' && pieces[index].section !== 'interface') return 'it is not in the interface';
    if (this.leaving.has(index)) return 'another change to it has been made';
    const reason = this.attempt({ kind, index });
    if (reason === undefined) this.leaving.add(index);
    return reason;
  }

  private buildsListing(key: string): Record<Section, Condition> {
    const listed = { interface: NEVER, implementation: NEVER };
    const note = (section: Section, condition: Condition): void =>
      void (listed[section] = or(listed[section], condition));
    for (const index of this.entries.values()) {
      const piece = this.head.pieces[index];
      if (piece.key !== key) continue;
      const change = this.changes.find((each) => each.kind !== 'add' && each.index === index);
      if (change?.kind !== 'remove') note(change ? 'implementation' : piece.section, piece.condition);
    }
    for (const change of this.changes) {
      if (change.kind === 'add' && change.entry.name.toLowerCase() === key)
        note(change.entry.section, change.arrival.condition);
    }
    return listed;
  }

  private attempt(change: Change): string | undefined {
    if (this.head.obstacle) return this.head.obstacle;
    this.changes.push(change);
    try {
      // A program may list thousands of units, so a draft for each removal is made only where one could fail.
      if (change.kind !== 'remove' || this.changes.some(({ kind }) => kind !== 'remove') || this.isDelicate)
        this.draft();
      return undefined;
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      this.changes.pop();
      return error.message;
    }
  }

  /** Whether so few plain entries are left that a removal may need new directives, or an edit to an include. */
  private get isDelicate(): boolean {
    const { pieces } = this.head;
    const last = this.changes[this.changes.length - 1];
    if (last.kind === 'add') return true;
    const stays = (index: number): boolean => index !== last.index && !this.leaving.has(index);
    const isAnchor = (index: number): boolean =>
      stays(index) && pieces[index].section === pieces[last.index].section && pieces[index].condition === ALWAYS;
    const isAwkward = ({ kind, isFixed }: Piece): boolean =>
      kind === 'prefix' || kind === 'suffix' || (isFixed === true && kind === 'entry');
    return pieces.some(isAwkward) || ![...this.entries.values()].some(isAnchor);
  }

  private draft(): Piece[] {
    const { head } = this;
    const styles = this.styles();
    const pieces = head.pieces.map((piece) => ({ ...piece }));
    const demoted = this.takeOutEntries(pieces, styles);
    for (const section of ['interface', 'implementation'] as const) {
      const atStart = [...this.added(section, 'start'), ...(section === 'implementation' ? demoted : [])];
      const atEnd = this.added(section, 'end');
      if (atStart.length + atEnd.length === 0) continue;
      insertEntries(pieces, { section, atStart, atEnd, style: styles[section], branches: head.branches });
    }
    mendBounds(pieces, head);
    return tidy(mendCommas(pieces, head, styles));
  }

  private added(section: Section, at: NewEntry['at']): Arrival[] {
    return this.changes.flatMap((change) =>
      change.kind === 'add' && change.entry.section === section && change.entry.at === at ? [change.arrival] : [],
    );
  }

  /** Removes the entries that leave, and returns the demoted ones in the order of the calls. */
  private takeOutEntries(pieces: Piece[], styles: Record<Section, Style>): Arrival[] {
    const leaving = this.changes.flatMap((change) => (change.kind === 'add' ? [] : [change]));
    for (const { index } of leaving) pieces[index].isRemoved = true;
    return leaving.flatMap(({ kind, index }) => {
      const { text, condition, section } = pieces[index];
      const { above, after } = belongingsOf(pieces, index, styles[section].isOneALine);
      for (const comment of [...above, ...after]) comment.isRemoved = true;
      const texts = (comments: readonly Piece[]): string[] => comments.map((comment) => comment.text);
      return kind === 'demote' ? [{ text, condition, above: texts(above), after: texts(after) }] : [];
    });
  }
}
