// Reads a file with its includes and macros once, for all builds, and gives each token its condition.
import { PasmodError, type Problem } from '../../source/problem.js';
import type { SourceFile } from '../../source/source-file.js';
import type { Directive, RawDirective } from '../lexer/directive.js';
import { lexIntoScratch } from '../lexer/lexer.js';
import { END_OF_FILE, INSERTED_STRING, MISSING_INCLUDE, wordNumber } from '../lexer/words.js';
import { LARGEST_CONDITION, sizeOf } from './bounds.js';
import { ALWAYS, and, type Condition, NEVER, not, when } from './condition.js';
import { Conditionals, ROLES } from './conditionals.js';
import { Definitions, type PlainWord } from './definitions.js';
import { isIncludeSelector } from './include-selector.js';
import { findInclude, includeLexerFor, type LexInclude, type ReadInclude } from './includes.js';
import { MacroExpander, type Source, type TokenRange } from './macros.js';
import { type ModeSettings, nestsComments } from './modes.js';
import { turnsOff } from './switches.js';
import type { Symbols } from './symbol-table.js';
import { TokenStream } from './token-stream.js';

export type { PlainWord };

export interface ReadOptions {
  readonly symbols: Symbols;
  readonly readInclude: ReadInclude;
  /** Reads a unit as if its implementation were empty. */
  readonly interfaceOnly?: boolean;
}

export interface Preprocessed extends ModeSettings {
  readonly tokens: TokenStream;
  /** The file and its includes, each with whether its comments were taken to nest. */
  readonly files: ReadonlyMap<SourceFile, boolean>;
  /** For each group of branches, the builds that take none of them. */
  readonly unwrittenElses: readonly Condition[];
  /** The builds that no {$ERROR} or {$FATAL} stops. */
  readonly compiles: Condition;
  readonly missingIncludes: readonly Directive[];
  readonly plainWords: readonly PlainWord[];
  readonly warnings: readonly Problem[];
  /** Errors, unless they lie after the final dot. */
  readonly faults: readonly { token: number; problem: Problem }[];
  /** The error for the limit that stopped preprocessing, if any. */
  readonly refusal: Problem | undefined;
  readonly hasNestedComment: boolean;
}

const INCLUDE_DEPTH_LIMIT = 32;
/** Limits on the total expansion of one file's includes and macros. */
const LIMITS = { tokens: 20_000_000, steps: 500_000 };
const IMPLEMENTATION = wordNumber('implementation');

/** @param commentsNest Whether comments nest in the file, and in its includes until a directive says otherwise. */
export function preprocess(file: SourceFile, options: ReadOptions, commentsNest: boolean): Preprocessed {
  return new Preprocessor(file, options, commentsNest).result();
}

/**
 * Positions a raw directive in the stream. A shared include is mostly at the same token in each unit, so the last
 * result is reused when it matches.
 */
function placeDirective(raw: RawDirective, { file, macro }: Source, token: number, condition: Condition): Directive {
  const { name, argument, symbol, latest } = raw;
  if (!macro && latest?.token === token && latest.condition === condition) return latest;
  const { start, end } = macro?.place ?? raw;
  return (raw.latest = { name, argument, symbol, file, start, end, token, condition });
}

class Preprocessor {
  private readonly tokens = new TokenStream();
  private readonly files = new Map<SourceFile, boolean>();
  private readonly missingIncludes: Directive[] = [];
  private readonly warnings: Problem[] = [];
  private readonly faults: { token: number; problem: Problem }[] = [];
  private readonly features = new Set<string>();
  private readonly definitions: Definitions;
  private readonly conditionals: Conditionals;
  private readonly macros: MacroExpander;
  private readonly lexInclude: LexInclude;
  private mode: string | undefined;
  private compiles = ALWAYS;
  private hasNestedComment = false;
  private steps = 0;
  private isFinished = false;

  constructor(
    private readonly main: SourceFile,
    private readonly options: ReadOptions,
    private readonly commentsNest: boolean,
  ) {
    this.lexInclude = includeLexerFor(main);
    this.definitions = new Definitions(main, options.symbols, this.tokens.switches);
    this.conditionals = new Conditionals(
      (directive, builds) => this.definitions.testOf(directive, builds),
      (directive, message) => this.fault(directive, message),
    );
    this.macros = new MacroExpander(this.tokens, this.definitions, this.conditionals, (source, place) => {
      this.checkSize(source.file, place);
      this.read(source);
    });
  }

  result(): Preprocessed {
    const { tokens, main, files, missingIncludes, warnings, faults, features } = this;
    const refusal = this.readMain();
    tokens.continueIn(main, ALWAYS, this.isFinished ? 'expansion' : 'text');
    const closing = this.isFinished ? ['end', '.'].map(wordNumber) : [];
    for (const kind of [...closing, END_OF_FILE]) tokens.add(kind, kind, main.text.length, main.text.length);
    tokens.close();
    const { mode, compiles, hasNestedComment } = this;
    const { unwrittenElses } = this.conditionals;
    const { plainWords } = this.definitions;
    const found = { files, missingIncludes, warnings, faults, refusal, plainWords, hasNestedComment };
    return { tokens, unwrittenElses, compiles, mode, features, ...found };
  }

  private readMain(): Problem | undefined {
    const { main, tokens } = this;
    const lexed = lexIntoScratch(main.text, this.commentsNest);
    this.files.set(main, this.commentsNest);
    try {
      this.read({ file: main, lexed, includeDepth: 0 });
      if (!this.isFinished) this.conditionals.finish();
      return undefined;
    } catch (error) {
      if (!(error instanceof PasmodError)) throw error;
      // The file still counts as using every name in it, so the tokens that were not reached must be there too.
      tokens.continueIn(main, ALWAYS);
      const last = tokens.regions.findLast(({ file, first, end }) => file === main && first < end);
      const reached = last ? tokens.ends[last.end - 1] : 0;
      const from = lexed.tokens.starts.subarray(0, lexed.tokens.count).findIndex((start) => start >= reached);
      if (from >= 0) tokens.append(lexed.tokens, from, lexed.tokens.count);
      return { ...(error.location ?? main.location(0)), message: error.message };
    }
  }

  private read(source: Source): void {
    const { file, lexed } = source;
    this.hasNestedComment ||= lexed.hasNestedComment;
    this.steps += 1 + lexed.directives.length;
    let position = 0;
    for (const raw of lexed.directives) {
      if (raw.token > position) this.copy(source, position, raw.token);
      if (this.isFinished) return;
      position = raw.token;
      this.handleDirective(raw, source);
      if (this.isFinished) return;
    }
    this.copy(source, position, lexed.tokens.count);
    if (lexed.openComment !== undefined && !this.isFinished) {
      const start = source.macro?.place.start ?? lexed.openComment;
      this.fault({ file, start, token: this.tokens.count }, 'this comment is never closed');
    }
  }

  private copy(source: Source, from: number, to: number): void {
    const mayFinish = this.options.interfaceOnly && this.conditionals.condition === ALWAYS;
    const found = mayFinish ? source.lexed.tokens.kinds.subarray(from, to).indexOf(IMPLEMENTATION) : -1;
    this.macros.copy(source, from, found < 0 ? to : from + found + 1);
    this.isFinished ||= found >= 0;
  }

  private handleDirective(raw: RawDirective, source: Source): void {
    const { name, argument, symbol } = raw;
    const role = ROLES.get(name);
    const condition = this.conditionals.reaching(role);
    const directive = placeDirective(raw, source, this.tokens.count, condition);
    if (!source.macro) this.tokens.directives.push(directive);
    if (role) return this.conditionals.apply(directive, role);
    if (condition === NEVER) return;

    switch (name) {
      case 'DEFINE':
      case 'DEFINEC':
        return this.definitions.define(directive);
      case 'SETC':
        return this.definitions.assign(directive);
      case 'UNDEF':
      case 'UNDEFC':
        return this.definitions.symbols.set(symbol, false, condition);
      case 'I':
      case 'INCLUDE':
        if (!/^[-+]/.test(argument)) return this.include(directive, source);
        break;
      case 'ERROR':
      case 'ERRORC':
      case 'FATAL':
        return this.excludeBuilds(condition);
      case 'MESSAGE':
        return symbol === 'ERROR' || symbol === 'FATAL' ? this.excludeBuilds(condition) : undefined;
      case 'MODE':
        this.definitions.defineMode(symbol, condition);
        this.mode ??= symbol;
        break;
      case 'MODESWITCH':
        if (!turnsOff(argument)) this.features.add(symbol);
    }
    this.tokens.switches.apply(raw, this.tokens.count, condition);
  }

  private excludeBuilds(builds: Condition): void {
    const compiles = and(this.compiles, not(builds));
    if (sizeOf(compiles) <= LARGEST_CONDITION) this.compiles = compiles;
  }

  private include(directive: Directive, { includeDepth }: Source): void {
    const { file, start, end, argument, condition } = directive;
    // {$I %DATE%} stands for a string.
    if (/^%\w+%$/.test(argument)) {
      this.tokens.continueIn(file, condition, 'expansion', start);
      return this.tokens.add(INSERTED_STRING, INSERTED_STRING, start, end);
    }
    if (includeDepth >= INCLUDE_DEPTH_LIMIT) {
      const message = `the include file ${argument} is in a loop, or more than ${INCLUDE_DEPTH_LIMIT} includes deep`;
      throw new PasmodError(message, file.location(start));
    }
    this.checkSize(file, directive);
    const included = findInclude(directive, this.options.readInclude);
    if (typeof included === 'string') return this.addMissingInclude(directive, included);
    const nests = this.files.get(included) ?? this.includesNestComments();
    if (!isIncludeSelector(included)) this.files.set(included, nests);
    this.read({ file: included, lexed: this.lexInclude(included, nests), includeDepth: includeDepth + 1 });
  }

  private includesNestComments(): boolean {
    return this.features.has('NESTEDCOMMENTS') || (this.mode ? nestsComments(this.mode) : this.commentsNest);
  }

  private addMissingInclude(directive: Directive, message: string): void {
    const { file, start, end, condition } = directive;
    const place = `missing include ${this.missingIncludes.push(directive)}, ${directive.argument} in ${file.path}`;
    this.warnings.push({ ...file.location(start), message });
    this.definitions.symbols.forgetAfter(`after ${place}`, condition);
    this.tokens.continueIn(file, and(condition, when({ key: `~code in ${place}` })), 'stand-in');
    this.tokens.add(MISSING_INCLUDE, MISSING_INCLUDE, start, end);
  }

  private checkSize(file: SourceFile, { start }: TokenRange): void {
    if (this.tokens.count <= LIMITS.tokens && this.steps <= LIMITS.steps) return;
    const limits = `${LIMITS.tokens / 1e6} million tokens and ${LIMITS.steps.toLocaleString('en')} directives and macro uses`;
    throw new PasmodError(`the includes and macros make too much code (the limit is ${limits})`, file.location(start));
  }

  private fault({ file, start, token }: Pick<Directive, 'file' | 'start' | 'token'>, message: string): void {
    this.faults.push({ token, problem: { ...file.location(start), message } });
  }
}
