// Reads a file with its includes and macros once, for all builds, and gives each token its condition.
import { PasmodError, type Problem } from '../source/problem.js';
import type { SourceFile } from '../source/source-file.js';
import { ALWAYS, and, type Condition, NEVER, not } from './condition.js';
import { conditionOfExpression } from './if-expression.js';
import { lex, type LexedText, type RawDirective } from './lexer.js';
import { type Symbols, SymbolTable, withinBounds } from './symbol-table.js';
import type { TokenList } from './token-list.js';
import { type Directive, TokenStream } from './token-stream.js';
import { END_OF_FILE, STRING, wordNumber } from './words.js';

export interface ReadOptions {
  readonly symbols: Symbols;
  /** Finds the file that {$I name} means. It may throw a PasmodError, which counts as a missing include. */
  readInclude(name: string, from: SourceFile): SourceFile | undefined;
  /** Reads a unit as if its implementation were empty. */
  readonly interfaceOnly?: boolean;
  readonly skipMacros?: boolean;
}

/** A name that stands outside the trees, and may be a use of anything by that name. */
export interface PlainWord {
  readonly key: string;
  readonly token: number;
  readonly condition: Condition;
}

export interface Preprocessed {
  readonly tokens: TokenStream;
  readonly files: readonly SourceFile[];
  /** The conditions of all branches that hold tokens, and of the unwritten {$ELSE} beside them. */
  readonly branches: readonly Condition[];
  /** The builds that no {$ERROR} or {$FATAL} stops. */
  readonly compiles: Condition;
  readonly missingIncludes: readonly Directive[];
  readonly plainWords: readonly PlainWord[];
  readonly warnings: readonly Problem[];
  /** Errors, unless they lie after the final dot. */
  readonly faults: readonly { token: number; problem: Problem }[];
  readonly hasNestedComment: boolean;
  /** Whether comments nest in the mode that the file sets, if it sets one. */
  readonly modeNestsComments: boolean | undefined;
}

/** An {$IFDEF} with its further branches, up to the {$ENDIF}. */
interface Group {
  readonly opening: Directive;
  /** The builds that no branch has taken yet. */
  untaken: Condition;
}

const INCLUDE_DEPTH_LIMIT = 32;
const INCLUDE_COUNT_LIMIT = 50_000;
const TOKEN_LIMIT = 20_000_000;
const MACRO_DEPTH_LIMIT = 16;
const IMPLEMENTATION = wordNumber('implementation');
const lexedIncludes = [new WeakMap<SourceFile, LexedText>(), new WeakMap<SourceFile, LexedText>()];

const firstWord = (argument: string): string => (/^[\p{L}\d_]*/u.exec(argument) as RegExpExecArray)[0].toUpperCase();

/** @throws PasmodError if includes or macros go past a limit. */
export function preprocess(file: SourceFile, options: ReadOptions, commentsNest: boolean): Preprocessed {
  return new Preprocessor(file, options, commentsNest).result();
}

class Preprocessor implements Preprocessed {
  readonly tokens: TokenStream;
  readonly files: SourceFile[] = [];
  readonly branches: Condition[] = [];
  readonly missingIncludes: Directive[] = [];
  readonly plainWords: PlainWord[] = [];
  readonly warnings: Problem[] = [];
  readonly faults: { token: number; problem: Problem }[] = [];
  compiles = ALWAYS;
  hasNestedComment = false;
  modeNestsComments: boolean | undefined;

  private readonly symbols: SymbolTable;
  private readonly groups: Group[] = [];
  /** The names of the macros, by their word's number. */
  private readonly macroNames = new Map<number, string>();
  private condition = ALWAYS;
  private includeCount = 0;
  private isFinished = false;

  constructor(
    private readonly main: SourceFile,
    private readonly options: ReadOptions,
    private readonly commentsNest: boolean,
  ) {
    this.tokens = new TokenStream(0);
    this.symbols = new SymbolTable(options.symbols);
  }

  result(): Preprocessed {
    const { tokens, main } = this;
    this.read(main, lex(main.text, this.commentsNest), 0);
    for (const { opening } of this.groups) this.fault(opening, `{$${opening.name}} has no {$ENDIF}`);
    tokens.continueIn(main, ALWAYS);
    const closing = this.isFinished ? ['end', '.'].map(wordNumber) : [];
    for (const kind of [...closing, END_OF_FILE]) tokens.add(kind, kind, main.text.length, main.text.length);
    tokens.continueIn(main, ALWAYS);
    this.branches.unshift(...new Set(tokens.regions.map(({ condition }) => condition)));
    return this;
  }

  private read(file: SourceFile, lexed: LexedText, depth: number): void {
    if (!this.files.includes(file)) this.files.push(file);
    this.hasNestedComment ||= lexed.hasNestedComment;
    let position = 0;
    for (const raw of lexed.directives) {
      if (raw.token > position) this.copy(file, lexed.tokens, position, raw.token);
      if (this.isFinished) return;
      position = raw.token;
      this.obey(raw, file, depth);
    }
    if (!this.isFinished) this.copy(file, lexed.tokens, position, lexed.tokens.count);
    if (lexed.openComment !== undefined && !this.isFinished) {
      this.fault({ file, start: lexed.openComment, token: this.tokens.count }, 'this comment is never closed');
    }
  }

  private copy(file: SourceFile, source: TokenList, from: number, to: number): void {
    const { tokens, condition } = this;
    if (this.options.interfaceOnly && condition === ALWAYS) {
      const found = source.kinds.subarray(from, to).indexOf(IMPLEMENTATION);
      if (found >= 0) [to, this.isFinished] = [from + found + 1, true];
    }
    if (this.macroNames.size > 0 && condition !== NEVER) {
      for (let i = from; i < to; i++) {
        if (!this.macroNames.has(source.words[i])) continue;
        tokens.continueIn(file, condition);
        tokens.append(source, from, i);
        this.expand(file, source, i, { start: source.starts[i], end: source.ends[i] }, condition, 0);
        from = i + 1;
      }
    }
    tokens.continueIn(file, condition);
    tokens.append(source, from, to);
  }

  /** Adds a token, or the texts that it stands for in the builds where it is a macro. */
  private expand(
    file: SourceFile,
    source: TokenList,
    token: number,
    place: { start: number; end: number },
    builds: Condition,
    depth: number,
  ): void {
    if (this.tokens.count > TOKEN_LIMIT) throw new PasmodError('this macro never ends', file.location(place.start));
    const name = depth < MACRO_DEPTH_LIMIT ? this.macroNames.get(source.words[token]) : undefined;
    let remaining = builds;
    for (const { condition, text } of (name && this.symbols.macros.get(name)) || []) {
      if (and(builds, condition) === NEVER) continue;
      const body = lex(text, false).tokens;
      for (let i = 0; i < body.count; i++) this.expand(file, body, i, place, and(builds, condition), depth + 1);
      remaining = and(remaining, not(condition));
    }
    if (remaining === NEVER) return;
    this.tokens.continueIn(file, remaining, depth > 0);
    this.tokens.add(source.kinds[token], source.words[token], place.start, place.end);
  }

  private obey(raw: RawDirective, file: SourceFile, depth: number): void {
    const { name, argument, start, end } = raw;
    const continuesGroup = name.startsWith('EL') || name === 'ENDIF' || name === 'IFEND' || name === 'ENDC';
    const condition = (continuesGroup ? this.groups.at(-1)?.opening.condition : undefined) ?? this.condition;
    const directive = { name, argument, file, start, end, token: this.tokens.count, condition };
    this.tokens.directives.push(directive);
    switch (name) {
      case 'IFDEF':
      case 'IFNDEF':
      case 'IFOPT':
      case 'IF':
      case 'IFC':
        this.groups.push({ opening: directive, untaken: condition });
        return this.enterBranch(directive);
      case 'ELSEIF':
      case 'ELIFC':
      case 'ELSE':
      case 'ELSEC':
        return this.enterBranch(directive);
      case 'ENDIF':
      case 'IFEND':
      case 'ENDC':
        return this.leaveGroup(directive);
    }
    if (condition === NEVER) return;
    if (name === 'DEFINE' || name === 'DEFINEC' || name === 'SETC') this.define(directive);
    else if (name === 'UNDEF' || name === 'UNDEFC') this.symbols.set(firstWord(argument), false, condition);
    else if (name === 'INCLUDE' || (name === 'I' && !/^[-+]/.test(argument))) this.include(directive, depth);
    else if (name === 'ERROR' || name === 'FATAL' || (name === 'MESSAGE' && /^(error|fatal)\b/i.test(argument))) {
      const compiles = and(this.compiles, not(condition));
      if (withinBounds(compiles, name) === compiles) this.compiles = compiles;
    } else {
      if (name === 'MODE') this.setMode(firstWord(argument));
      this.tokens.switches.apply(raw, this.tokens.count, condition);
    }
  }

  private enterBranch(directive: Directive): void {
    const group = this.groups.at(-1);
    if (!group) return this.fault(directive, `{$${directive.name}} has no {$IF} before it`);
    const test = group.untaken === NEVER ? NEVER : this.testOf(directive, group.untaken);
    this.condition = and(group.untaken, test);
    group.untaken = and(group.untaken, not(test));
  }

  private leaveGroup(directive: Directive): void {
    const group = this.groups.pop();
    if (!group) return this.fault(directive, `{$${directive.name}} has no {$IF} before it`);
    if (group.opening.token < this.tokens.count) this.branches.push(group.untaken);
    this.condition = group.opening.condition;
  }

  private testOf(directive: Directive, builds: Condition): Condition {
    const { name, argument } = directive;
    if (name === 'ELSE' || name === 'ELSEC') return ALWAYS;
    if (name === 'IFDEF') return this.symbols.isDefined(firstWord(argument));
    if (name === 'IFNDEF') return not(this.symbols.isDefined(firstWord(argument)));
    if (name !== 'IFOPT') return this.evaluate(argument, directive, builds);
    const isOn = this.tokens.switches.at(firstWord(argument));
    return argument.includes('-') ? not(isOn) : isOn;
  }

  private evaluate(expression: string, { file, start, token }: Directive, builds: Condition): Condition {
    const condition = conditionOfExpression(expression, {
      isDefined: (name) => this.symbols.isDefined(name),
      valueOf: (name) => this.symbols.valueOf(name, builds),
      unit: this.main.path,
      place: `${this.main.path} ${file === this.main ? '' : start} ${this.plainWords.length}`,
      mention: (name) => this.plainWords.push({ key: name.toLowerCase(), token, condition: builds }),
    });
    return withinBounds(condition, '~IF');
  }

  private define({ name, argument, condition }: Directive): void {
    const symbol = firstWord(argument);
    const text = /^\S+?\s*:?=([^]*)$/.exec(argument)?.[1].trim();
    this.symbols.set(symbol, true, condition, text);
    const expands = text !== undefined && name !== 'SETC' && this.tokens.switches.at('MACRO') !== NEVER;
    if (expands && !this.options.skipMacros) this.macroNames.set(wordNumber(symbol), symbol);
  }

  private setMode(mode: string): void {
    for (const each of ['OBJFPC', 'DELPHI', 'TP', 'MACPAS', 'ISO']) {
      this.symbols.set(`FPC_${each}`, mode.startsWith(each), this.condition);
    }
    this.modeNestsComments ??= mode === 'FPC' || mode === 'OBJFPC';
  }

  private include(directive: Directive, depth: number): void {
    const { file, start, end, argument, condition } = directive;
    // {$I %DATE%} stands for a string.
    if (argument.startsWith('%')) {
      this.tokens.continueIn(file, condition, true);
      return this.tokens.add(STRING, STRING, start, end);
    }
    if (depth >= INCLUDE_DEPTH_LIMIT || ++this.includeCount > INCLUDE_COUNT_LIMIT || this.tokens.count > TOKEN_LIMIT) {
      throw new PasmodError(
        `the includes never end: ${argument} is in a loop, or past the limit`,
        file.location(start),
      );
    }
    const name = /^(['"])(.*?)\1/.exec(argument)?.[2] ?? argument;
    const included = this.findInclude(name, directive);
    if (!included) return;
    const nests = this.modeNestsComments ?? this.commentsNest;
    const cache = lexedIncludes[Number(nests)];
    if (!cache.has(included)) cache.set(included, lex(included.text, nests));
    this.read(included, cache.get(included) as LexedText, depth + 1);
  }

  private findInclude(name: string, directive: Directive): SourceFile | undefined {
    let message = `the include file ${name} was not found`;
    try {
      const included = this.options.readInclude(name, directive.file);
      if (included) return included;
    } catch (error) {
      if (!(error instanceof PasmodError)) throw error;
      message = `the include file ${name} cannot be read: ${error.message}`;
    }
    this.missingIncludes.push(directive);
    this.warnings.push({ ...directive.file.location(directive.start), message });
    this.symbols.forgetAfter(`after ${name}`, directive.condition);
    return undefined;
  }

  private fault({ file, start, token }: Pick<Directive, 'file' | 'start' | 'token'>, message: string): void {
    this.faults.push({ token, problem: { ...file.location(start), message } });
  }
}
