// Splits a text into tokens and directives. What lies between them is white space and comments.
import { isBeforeLetter, isBeforeLetterAndKeyword, isControlCharacter } from './carets.js';
import { CharCode } from './character-codes.js';
import { endOfComment, endOfShebang } from './comments.js';
import { partsOf, type RawDirective } from './directive.js';
import { endOfNumber, endOfQuoted, endOfString } from './literals.js';
import { SYMBOLS } from './scanner/forms.js';
import { scannerWith } from './scanner/scanner.js';
import { tokenArrays, TokenList } from './token-list.js';
import {
  CARET_BEFORE_LETTER,
  CONTROL_CHARACTER,
  JOINED_GREATER,
  NAME,
  NUMBER,
  OTHER,
  STRING,
  TERMINAL_COUNT,
  wordAt,
  wordNumber,
} from './words.js';

export interface LexedText {
  readonly tokens: TokenList;
  readonly directives: readonly RawDirective[];
  /** Whether a comment holds the start of another, so that the compiler's mode decides where it ends. */
  readonly hasNestedComment: boolean;
  /** The start offset of an unterminated comment. */
  readonly openComment: number | undefined;
}

const LONGEST_SYMBOL = '...'.length;
const CARET = wordNumber('^');

const isDigit = (c: number): boolean => c >= CharCode.Zero && c <= CharCode.Nine;
const isAsciiLetter = (c: number): boolean =>
  ((c | 0x20) >= CharCode.LowerA && (c | 0x20) <= CharCode.LowerZ) || c === CharCode.Underscore;
const isLetter = (c: number): boolean => isAsciiLetter(c) || c === CharCode.Wide;

const mainScratch = new TokenList(tokenArrays(1 << 16));

/** Lexes a module's main file. The tokens are valid only until the next call, which saves allocating them. */
export function lexIntoScratch(text: string, commentsNest: boolean): LexedText {
  mainScratch.count = 0;
  return copyInto(mainScratch, lexInScanner(text, commentsNest, false));
}

/** Lexes an include or a macro. */
export function lex(text: string, commentsNest: boolean): LexedText {
  const lexed = lexInScanner(text, commentsNest, true);
  return copyInto(new TokenList(tokenArrays(lexed.tokens.count)), lexed);
}

function copyInto(
  tokens: TokenList,
  { tokens: from, directives, hasNestedComment, openComment }: LexedText,
): LexedText {
  tokens.append(from, 0, from.count);
  return { tokens, directives, hasNestedComment, openComment };
}

/** @param endsAtCtrlZ DOS editors left junk after a Ctrl-Z. A main file ends at its final dot, and has it as white space. */
function lexInScanner(text: string, commentsNest: boolean, endsAtCtrlZ: boolean): LexedText {
  const scanner = scannerWith(text);
  const { codes, tokens } = scanner;
  const lexer = new Lexer(text, codes, commentsNest, tokens);
  tokens.count = 0;
  let i = scanner.scan(endOfShebang(text));
  while (i < text.length && !(endsAtCtrlZ && codes[i] === CharCode.CtrlZ)) i = scanner.scan(lexer.rareToken(i));
  return lexer;
}

/** Reads what the scanner leaves. Each method takes the token or comment at an offset, and returns its end offset. */
class Lexer implements LexedText {
  readonly directives: RawDirective[] = [];
  hasNestedComment = false;
  openComment: number | undefined = undefined;
  private readonly unclosedStrings = new Set<string>();

  constructor(
    private readonly text: string,
    private readonly codes: Uint8Array,
    private readonly commentsNest: boolean,
    readonly tokens: TokenList,
  ) {}

  rareToken(start: number): number {
    const c = this.codes[start];
    const following = this.codes[start + 1];
    switch (c) {
      case CharCode.Caret:
        return this.caret(start);
      case CharCode.OpenBrace:
        return this.comment(start, '{');
      case CharCode.OpenParen:
        return following === CharCode.Star ? this.comment(start, '(*') : this.symbol(start);
      case CharCode.Slash:
        return following === CharCode.Slash ? endOfComment(this.text, start, false) : this.symbol(start);
      case CharCode.Quote:
      case CharCode.Hash:
        return this.literal(STRING, start, endOfString(this.text, this.codes, start, this.unclosedStrings));
      case CharCode.DoubleQuote:
        return this.doubleQuoted(start);
      case CharCode.Ampersand:
        if (endOfNumber(this.text, start) > start) return this.number(start);
        return isLetter(following) || following === c ? this.escapedOrWideWord(start) : this.symbol(start);
      case CharCode.Dollar:
      case CharCode.Percent:
        return this.number(start);
      default:
        if (c <= CharCode.Space) return start + 1;
        if (isDigit(c)) return this.number(start);
        return isLetter(c) ? this.word(start) : this.symbol(start);
    }
  }

  private caret(start: number): number {
    const { text, tokens } = this;
    const before = this.directives.at(-1)?.token === tokens.count ? undefined : tokens;
    if (isControlCharacter(text, start, before)) return this.literal(CONTROL_CHARACTER, start, start + 2);
    const splitsWord = isBeforeLetterAndKeyword(text, start, before);
    tokens.add(splitsWord || isBeforeLetter(text, start) ? CARET_BEFORE_LETTER : CARET, CARET, start, start + 1);
    return splitsWord ? this.asciiWord(start + 1, start + 2) : start + 1;
  }

  private word(start: number): number {
    const { codes } = this;
    let end = start;
    while (isAsciiLetter(codes[end]) || isDigit(codes[end])) end++;
    return codes[end] === CharCode.Wide ? this.escapedOrWideWord(start) : this.asciiWord(start, end);
  }

  private asciiWord(start: number, end: number): number {
    const word = wordAt(this.codes, start, end);
    this.tokens.add(word < TERMINAL_COUNT ? word : NAME, word, start, end);
    return end;
  }

  /** A word with letters outside ASCII, or with an ampersand, which makes a reserved word a name. */
  private escapedOrWideWord(start: number): number {
    const { codes } = this;
    let end = start;
    while (codes[end] === CharCode.Ampersand) end++;
    const wordStart = end;
    while (isLetter(codes[end]) || isDigit(codes[end])) end++;
    if (end === wordStart) this.tokens.add(OTHER, OTHER, start, end);
    else this.tokens.add(NAME, wordNumber(this.text.slice(wordStart, end)), start, end);
    return end;
  }

  /** A double-quoted string gets the word STRING but the kind OTHER, since only assembler and some modes allow it. */
  private doubleQuoted(start: number): number {
    const end = endOfQuoted(this.codes, start, this.text.length);
    if (end < 0) return this.literal(OTHER, start, start + 1);
    this.tokens.add(OTHER, STRING, start, end);
    return end;
  }

  private number(start: number): number {
    return this.literal(NUMBER, start, endOfNumber(this.text, start));
  }

  /** Adds a token. A malformed one (`end <= start`) gets the kind OTHER, which no rule accepts. */
  private literal(kind: number, start: number, end: number): number {
    const actualKind = end > start ? kind : OTHER;
    const actualEnd = Math.max(Math.abs(end), start + 1);
    this.tokens.add(actualKind, actualKind, start, actualEnd);
    return actualEnd;
  }

  private symbol(start: number): number {
    const { text, codes } = this;
    let end = Math.min(start + LONGEST_SYMBOL, text.length);
    while (end > start + 1 && !SYMBOLS.has(text.slice(start, end))) end--;
    const word = SYMBOLS.get(text.slice(start, end)) ?? OTHER;
    const following = codes[start + 1];
    const isJoined =
      codes[start] === CharCode.Greater && (following === CharCode.Greater || following === CharCode.Equals);
    this.tokens.add(isJoined ? JOINED_GREATER : word, word, start, end);
    return end;
  }

  private comment(start: number, opening: string): number {
    const { text, codes } = this;
    const inside = start + opening.length;
    let end = endOfComment(text, start, false);
    if (end > 0 && text.slice(inside, end - opening.length).includes(opening)) {
      this.hasNestedComment = true;
      end = endOfComment(text, start, this.commentsNest);
    }
    if (end < 0) {
      this.openComment = start;
      return text.length;
    }
    if (codes[inside] === CharCode.Dollar) this.directive(text.slice(inside + 1, end - opening.length), start, end);
    return end;
  }

  private directive(content: string, start: number, end: number): void {
    const { name, argument, symbol } = partsOf(content);
    this.directives.push({ name, argument, symbol, start, end, token: this.tokens.count, latest: undefined });
  }
}
