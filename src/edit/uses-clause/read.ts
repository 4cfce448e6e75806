// Cuts a module into pieces, as far as its last uses clause. It reads tokens, because no tree has the branches that
// are pinned off.
import type { Directive } from '../../syntax/lexer/directive.js';
import { MISSING_INCLUDE, wordNumber } from '../../syntax/lexer/words.js';
import { ALWAYS, and, type Condition, NEVER, not, or, overlap } from '../../syntax/preprocessor/condition.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { Branches } from './branches.js';
import { isToken, type Piece, type PieceKind, type Section } from './pieces.js';

export interface Head {
  readonly pieces: readonly Piece[];
  readonly branches: Branches;
  /** The builds in which the clauses are well formed. The others did not compile before, so they do not matter. */
  readonly valid: Condition;
  /** Why the clauses cannot be edited at all. */
  readonly obstacle?: string;
  /** The name of a missing or switched-off include inside a clause. Its entries and commas are unknown. */
  readonly unread?: string;
}

const USES = wordNumber('uses');
const IMPLEMENTATION = wordNumber('implementation');
const JOINERS = ['.', 'in', '<string>'];

export const readHead = (syntax: Syntax): Head => new Reader(syntax).read();

class Reader implements Head {
  readonly pieces: Piece[] = [];
  readonly branches: Branches;
  valid = ALWAYS;
  obstacle: string | undefined;
  unread: string | undefined;

  private readonly sections = new Map<number, Section>();
  private readonly starts: ReadonlySet<number>;
  /** The last token that starts a section and is no `implementation`. */
  private readonly lastHeading: number;
  private section: Section = 'implementation';
  /** How much of the file's own text is in pieces. */
  private position = 0;
  private inInterface = NEVER;
  private wantsEntry = NEVER;
  private afterEntry = NEVER;

  constructor(private readonly syntax: Syntax) {
    this.branches = new Branches(syntax);
    const clauses = syntax.findInEveryTree('UsesClause');
    this.starts = new Set(clauses.flatMap((clause) => [clause, ...clause.children]).map((node) => node.firstToken));
    for (const root of syntax.roots) {
      if (root.kind === 'Unit') {
        this.sections.set(root.child('Interface')?.firstToken as number, 'interface');
        this.sections.set(root.child('Implementation')?.firstToken as number, 'implementation');
      } else if (root.kind === 'Program' || root.kind === 'Library') {
        const heading = root.child('UnitName') && root.ownTokens.find((token) => syntax.tokens.wordAt(token) === ';');
        this.sections.set(heading ?? -1, 'implementation');
      }
    }
    this.lastHeading = Math.max(
      ...[...this.sections.keys()].filter((token) => syntax.tokens.kinds[token] !== IMPLEMENTATION),
    );
  }

  read(): Head {
    const { tokens, file, roots } = this.syntax;
    const end = Math.max(-1, ...roots.map((root) => root.lastToken));
    const lastKeyword = tokens.kinds.subarray(0, Math.max(end, 0)).lastIndexOf(USES);
    const last = Math.max(lastKeyword, ...this.sections.keys());
    if (this.sections.has(-1)) this.push('section', 0, 0, false);
    for (let token = 0; token <= end;) {
      while (this.nextDirective?.token === token) this.readDirective(this.nextDirective);
      const isDone = token > last && !this.isInClause(ALWAYS) && this.branches.condition === ALWAYS;
      token = this.readTokens(token);
      if (isDone) break;
    }
    if (this.sections.size === 0) this.obstacle = `${file.path} is no unit or program that pasmod can read`;
    return this;
  }

  private get nextDirective(): Directive | undefined {
    return this.syntax.tokens.directives[this.branches.count];
  }

  private isInClause(condition: Condition): boolean {
    return overlap(condition, or(this.wantsEntry, this.afterEntry));
  }

  private readDirective(directive: Directive): void {
    const { syntax } = this;
    const isFixed = directive.file !== syntax.file;
    const isInclude = directive.name === 'INCLUDE' || (directive.name === 'I' && !/^[-+]/.test(directive.argument));
    const isUnread = isInclude && (directive.condition === NEVER || syntax.missingIncludes.includes(directive));
    if (isUnread && this.isInClause(this.branches.condition)) {
      this.unread = directive.argument;
      // The include may end with an entry or with a comma.
      const builds = and(this.branches.condition, or(this.wantsEntry, this.afterEntry));
      this.wantsEntry = or(this.wantsEntry, builds);
      this.afterEntry = or(this.afterEntry, builds);
    }
    if (!isFixed) this.readGap(directive.start);
    const kind = this.branches.advance(directive);
    this.push(kind, directive.start, directive.end, isFixed, { key: directive.name });
  }

  /** Makes one piece, and returns the token after it. */
  private readTokens(first: number): number {
    const { tokens, file } = this.syntax;
    const region = tokens.regionOf(first);
    const limit = Math.min(region.end, this.nextDirective?.token ?? Infinity);
    let kind = this.kindOf(first);
    let last = first;
    if (kind === 'code') while (last + 1 < limit && !this.startsPart(last + 1)) last++;
    if (kind === 'entry') while (last + 1 < limit && this.continuesEntry(last + 1)) last++;
    if (kind === 'entry' && tokens.wordAt(last) === '.') kind = 'prefix';
    if (kind === 'entry' && JOINERS.includes(tokens.wordAt(first))) kind = 'suffix';
    const isMissing = tokens.kinds[first] === MISSING_INCLUDE;
    if (kind !== 'code' && region.isExpansion && !isMissing) this.obstacle = 'a macro stands in a uses clause';

    if (region.file === file) this.readGap(tokens.starts[first]);
    // Inside a clause, every directive has to stay a piece, even between branches that no build takes.
    if ((kind === 'code' || kind === 'section') && !this.isInClause(ALWAYS)) this.joinWithCode();
    if (kind === 'section' || kind === 'keyword') this.enterSection(kind === 'section' ? first : undefined);
    const entry = kind === 'entry' ? { token: first, key: this.nameOf(first, last) } : {};
    this.push(kind, tokens.starts[first], tokens.ends[last], region.file !== file, { ...entry, isMissing });
    if (!isMissing || kind !== 'entry') this.advanceState(kind);
    return last + 1;
  }

  /** One branch may have reached its implementation while the next is still in the interface. */
  private enterSection(token: number | undefined): void {
    const { condition } = this.branches;
    if (token !== undefined) {
      const isInterface = this.sections.get(token) === 'interface';
      this.inInterface = isInterface ? or(this.inInterface, condition) : and(this.inInterface, not(condition));
    }
    this.section = overlap(condition, this.inInterface) ? 'interface' : 'implementation';
  }

  /** Merges adjacent code into one piece. No clause borders the text in between, so it needs no pieces of its own. */
  private joinWithCode(): void {
    const { pieces } = this;
    const index = pieces.findLastIndex(isToken);
    if (pieces[index]?.kind !== 'code') return;
    const first = pieces[index - 1]?.kind === 'code' ? index - 1 : index;
    const code = pieces[first];
    pieces.length = first;
    pieces.push({ ...code, text: this.syntax.file.text.slice(code.start, this.position) });
  }

  private kindOf(token: number): PieceKind {
    const word = this.syntax.tokens.wordAt(token);
    if (this.startsPart(token)) return word === 'uses' ? 'keyword' : 'section';
    if (!this.isInClause(this.branches.condition)) return 'code';
    if (this.syntax.tokens.kinds[token] === MISSING_INCLUDE) return 'entry';
    if (word === ',') return 'comma';
    if (word === ';') return 'semicolon';
    return this.starts.has(token) || this.isInNoTree(token) || this.continuesEntry(token) ? 'entry' : 'code';
  }

  private startsPart(token: number): boolean {
    const kind = this.syntax.tokens.kinds[token];
    if (kind !== USES && kind !== IMPLEMENTATION) return token <= this.lastHeading && this.sections.has(token);
    return this.starts.has(token) || this.sections.has(token) || this.isInNoTree(token);
  }

  private isInNoTree(token: number): boolean {
    const region = this.syntax.tokens.regionOf(token);
    return region.condition === NEVER || this.syntax.unparsed.includes(region);
  }

  private continuesEntry(token: number): boolean {
    const { tokens } = this.syntax;
    return JOINERS.includes(tokens.wordAt(token)) || tokens.wordAt(token - 1) === '.';
  }

  private nameOf(first: number, last: number): string {
    const words = Array.from({ length: last - first + 1 }, (_, index) => this.syntax.tokens.wordAt(first + index));
    return words.slice(0, words.includes('in') ? words.indexOf('in') : undefined).join('');
  }

  /** Advances the state machine for `uses entry, entry;` in all builds at once. */
  private advanceState(kind: PieceKind): void {
    if (kind === 'prefix' || kind === 'suffix') return;
    const { wantsEntry, afterEntry } = this;
    const here = and(this.branches.condition, this.valid);
    const outside = not(or(wantsEntry, afterEntry));
    const allowed = kind === 'entry' ? wantsEntry : kind === 'comma' || kind === 'semicolon' ? afterEntry : outside;
    const passing = and(here, allowed);
    this.valid = and(this.valid, or(not(here), allowed));
    this.wantsEntry = or(and(wantsEntry, not(here)), kind === 'keyword' || kind === 'comma' ? passing : NEVER);
    this.afterEntry = or(and(afterEntry, not(here)), kind === 'entry' ? passing : NEVER);
  }

  private readGap(end: number): void {
    if (end <= this.position) return;
    const { syntax } = this;
    for (const comment of syntax.commentsBetween(syntax.file, this.position, end)) {
      this.readBlanks(comment.start);
      this.push('comment', comment.start, comment.end, false);
    }
    this.readBlanks(end);
  }

  private readBlanks(end: number): void {
    for (const [blank] of this.syntax.file.text.slice(this.position, end).matchAll(/\r\n?|\n|[^\r\n]+/g)) {
      this.push(/^[\r\n]/.test(blank) ? 'newline' : 'space', this.position, this.position + blank.length, false);
    }
  }

  private push(kind: PieceKind, from: number, to: number, isFixed: boolean, more: Partial<Piece> = {}): void {
    const { position, section, branches } = this;
    // The tokens of a macro all have the position of its name.
    const start = isFixed ? position : Math.max(from, position);
    const text = isFixed ? '' : this.syntax.file.text.slice(start, to);
    const { condition, count: directivesBefore } = branches;
    const { key, token, isMissing } = more;
    this.pieces.push({ kind, text, start, isFixed, condition, section, directivesBefore, key, token, isMissing });
    this.position = start + text.length;
  }
}
