export enum CharCode {
  Tab = 9,
  LineFeed = 10,
  CarriageReturn = 13,
  CtrlZ = 26,
  Space = 32,
  DoubleQuote = 34,
  Hash = 35,
  Dollar = 36,
  Percent = 37,
  Ampersand = 38,
  Quote = 39,
  OpenParen = 40,
  Star = 42,
  Dot = 46,
  Slash = 47,
  Zero = 48,
  Nine = 57,
  Equals = 61,
  Greater = 62,
  Caret = 94,
  Underscore = 95,
  LowerA = 97,
  LowerZ = 122,
  OpenBrace = 123,
  /** Stands for any character outside ASCII but white space. */
  Wide = 128,
}

const WIDE = /[^\0-\x7f]+/g;
/** A no-break space, an ideographic space, or a byte order mark in the middle of a text. */
const isWideSpace = (code: number): boolean => code === 0xa0 || code === 0x3000 || code === 0xfeff;
/** Quoted text, or else a control character other than tabs and line ends, or a wide space. */
const QUOTED_OR_ODD_SPACE = /'[^']*'|[^\P{Cc}\t\r\n\x7f-\x9f]|[\xa0\u3000\ufeff]/gu;

/** Replaces all that the compilers take for white space, and `\s` may not, by plain spaces. Quoted file names stay. */
export const withPlainSpaces = (text: string): string =>
  text.replace(QUOTED_OR_ODD_SPACE, (found) => (found.length > 1 ? found : ' '));

/** Writes one byte for each character, and then two zeros. */
export function writeCodes(text: string, codes: Buffer): void {
  codes.write(text, 'latin1');
  codes[text.length] = codes[text.length + 1] = 0;
  if (Buffer.byteLength(text) === text.length) return;
  for (const { 0: run, index } of text.matchAll(WIDE)) {
    for (let i = 0; i < run.length; i++)
      codes[index + i] = isWideSpace(run.charCodeAt(i)) ? CharCode.Space : CharCode.Wide;
  }
}
