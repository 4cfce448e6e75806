// Splits a text into tokens and directives. What lies between them is white space and comments.
import { terminals } from './generated/parser.js';
import { endOfComment, endOfShebang } from './comments.js';
import { hashStep, JOINED_GREATER, NAME, NUMBER, OTHER, STRING, TERMINAL_COUNT, wordAt, wordNumber } from './words.js';
import { TokenList } from './token-list.js';

export interface RawDirective {
  /** In upper case: IFDEF, or the R of {$R+}. */
  readonly name: string;
  readonly argument: string;
  readonly start: number;
  readonly end: number;
  /** The token that follows it. */
  readonly token: number;
}

export interface LexedText {
  readonly tokens: TokenList;
  readonly directives: readonly RawDirective[];
  /** Whether a comment holds the start of another, so that the compiler's mode decides where it ends. */
  readonly hasNestedComment: boolean;
  /** Where a comment starts that never ends. */
  readonly openComment?: number;
}

const code = (character: string): number => character.charCodeAt(0);
const [QUOTE, DOUBLE_QUOTE, HASH, DOLLAR, PERCENT, AMPERSAND] = [...`'"#$%&`].map(code);
const [BRACE, PAREN, STAR, SLASH, DOT, GREATER, EQUALS] = [...'{(*/.>='].map(code);
const [LF, CR, CTRL_Z, SPACE, IDEOGRAPHIC_SPACE, BYTE_ORDER_MARK] = [10, 13, 26, 32, 0x3000, 0xfeff];

/** For each character that a word may hold, the same in lower case. */
const wordCharacters = new Uint8Array(128);
for (const character of 'abcdefghijklmnopqrstuvwxyz0123456789_') {
  wordCharacters[code(character)] = wordCharacters[code(character.toUpperCase())] = code(character);
}

const singles = new Uint16Array(128);
const pairs = new Uint16Array(128 * 128);
const synonyms = { '(.': '[', '.)': ']' };
for (const [spelling, terminal] of [...terminals.map((each) => [each, each]), ...Object.entries(synonyms)]) {
  if (wordCharacters[code(spelling)]) continue;
  if (spelling.length === 1) singles[code(spelling)] = wordNumber(terminal);
  if (spelling.length === 2) pairs[code(spelling) * 128 + code(spelling[1])] = wordNumber(terminal);
}
const ELLIPSIS = wordNumber('...');

const isDigit = (c: number): boolean => c >= 48 && c <= 57;
export const isWideSpace = (c: number): boolean => c === IDEOGRAPHIC_SPACE || c === BYTE_ORDER_MARK || c === 0xa0;
const isLetter = (c: number): boolean => (c < 128 ? wordCharacters[c] > 57 : c >= 128 && !isWideSpace(c));

const NUMBER_FORM =
  /\$[\da-f_]*|%[01_]+|&[0-7_]+|\d+#[\da-z]+|\d[\d_]*(?:\.(?:\d[\d_]*|(?![.)a-z_])|(?=e[-+]?\d)))?(?:e[-+]?\d+)?/iy;
const CHARACTER_CODE = /#(?:\$[\da-f_]+|%[01_]+|&[0-7_]+|\d[\d_]*)/iy;
const MULTI_LINE_OPENING = /('(?:'')+)[ \t]*[\r\n]/y;
const DIRECTIVE_PARTS = /^(\w*)\s*([^]*)$/;

function endOfMatch(form: RegExp, text: string, start: number): number {
  form.lastIndex = start;
  return form.test(text) ? form.lastIndex : start;
}

/** The end of the quoted text that starts here, or minus the end of the line if it is not closed. */
function endOfQuoted(text: string, start: number, quote: number): number {
  for (let i = start + 1; i < text.length; i++) {
    const c = text.charCodeAt(i);
    if (c === quote) return i + 1;
    if (c === LF || c === CR) return -i;
  }
  return -text.length;
}

function endOfMultiLineString(text: string, start: number): number {
  MULTI_LINE_OPENING.lastIndex = start;
  const quotes = MULTI_LINE_OPENING.exec(text)?.[1];
  if (!quotes) return start;
  return Math.max(start, endOfMatch(new RegExp(`[^]*?[\\r\\n][ \\t]*${quotes}`, 'y'), text, start));
}

/** A string is any run of quoted texts and character codes. Negative where a quote is not closed. */
function endOfString(text: string, start: number): number {
  let end = text.charCodeAt(start + 1) === QUOTE ? endOfMultiLineString(text, start) : start;
  for (;;) {
    const c = text.charCodeAt(end);
    const next = c === QUOTE ? endOfQuoted(text, end, c) : c === HASH ? endOfMatch(CHARACTER_CODE, text, end) : end;
    if (next <= end) return next;
    end = next;
  }
}

function directiveAt(text: string, start: number, end: number, token: number): RawDirective {
  const bracket = text.charCodeAt(start) === BRACE ? 1 : 2;
  const [, name, argument] = DIRECTIVE_PARTS.exec(text.slice(start + bracket + 1, end - bracket)) as RegExpExecArray;
  return { name: name.toUpperCase(), argument: argument.trimEnd(), start, end, token };
}

export function lex(text: string, commentsNest: boolean): LexedText {
  const tokens = new TokenList(16 + (text.length >> 3));
  const directives: RawDirective[] = [];
  const { length } = text;
  let hasNestedComment = false;

  for (let i = endOfShebang(text); i < length;) {
    let c = text.charCodeAt(i);
    if (c <= SPACE) {
      if (c === CTRL_Z) break;
      i++;
      continue;
    }
    const start = i;
    const following = i + 1 < length ? text.charCodeAt(i + 1) : 0;

    if (isLetter(c) || (c === AMPERSAND && (isLetter(following) || following === AMPERSAND))) {
      // An ampersand makes a reserved word a name.
      while (text.charCodeAt(i) === AMPERSAND) i++;
      const wordStart = i;
      let hash = 0;
      let isAscii = true;
      for (; i < length; i++) {
        c = text.charCodeAt(i);
        if (c < 128) {
          const lower = wordCharacters[c];
          if (lower === 0) break;
          hash = hashStep(hash, lower);
        } else if (isWideSpace(c)) break;
        else isAscii = false;
      }
      const word = isAscii ? wordAt(text, wordStart, i, hash) : wordNumber(text.slice(wordStart, i));
      tokens.add(word < TERMINAL_COUNT && wordStart === start ? word : NAME, word, start, i);
      continue;
    }

    if (c === BRACE || (c === PAREN && following === STAR) || (c === SLASH && following === SLASH)) {
      i = endOfComment(text, start, false);
      const opening = c === BRACE ? '{' : '(*';
      if (c !== SLASH && i > 0 && text.lastIndexOf(opening, i - 1 - opening.length) > start) {
        hasNestedComment = true;
        i = endOfComment(text, start, commentsNest);
      }
      if (i < 0) return { tokens, directives, hasNestedComment, openComment: start };
      if (c !== SLASH && text.charCodeAt(start + opening.length) === DOLLAR) {
        directives.push(directiveAt(text, start, i, tokens.count));
      }
      continue;
    }

    let kind = OTHER;
    if (c >= 128) {
      i++;
      continue;
    } else if (c === QUOTE || c === HASH || c === DOUBLE_QUOTE) {
      const end = c === DOUBLE_QUOTE ? Math.max(start, endOfQuoted(text, start, c)) : endOfString(text, start);
      if (end > start) kind = STRING;
      i = Math.max(Math.abs(end), start + 1);
    } else if (isDigit(c) || c === DOLLAR || ((c === PERCENT || c === AMPERSAND) && isDigit(following))) {
      const end = endOfMatch(NUMBER_FORM, text, start);
      if (end > start) kind = NUMBER;
      i = Math.max(end, start + 1);
    } else if (c === DOT && text.startsWith('...', i)) {
      kind = ELLIPSIS;
      i += 3;
    } else if (following < 128 && pairs[c * 128 + following]) {
      kind = pairs[c * 128 + following];
      i += 2;
    } else {
      kind = c === GREATER && (following === GREATER || following === EQUALS) ? JOINED_GREATER : singles[c];
      i++;
    }
    tokens.add(kind, kind === JOINED_GREATER ? singles[GREATER] : kind, start, i);
  }
  return { tokens, directives, hasNestedComment };
}
