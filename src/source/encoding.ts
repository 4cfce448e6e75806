import { isAscii, isUtf8 } from 'node:buffer';
import { createRequire } from 'node:module';
import type iconvLite from 'iconv-lite';
import { PasmodError } from './problem.js';

/** Turns offsets into a text, given in ascending order, into offsets into the bytes that it was decoded from. */
export type ByteOffsets = (offset: number) => number;

/** Works on bytes without their byte order mark. */
export interface Encoding {
  readonly name: string;
  decode(bytes: Buffer): string;
  /** Silently substitutes characters that the encoding cannot represent. */
  encode(text: string): Buffer;
  byteOffsets(bytes: Buffer, text: string): ByteOffsets;
  /** Whether encoding the decoded bytes is sure to give the same bytes. */
  restores?(bytes: Buffer): boolean;
}

/** A pure ASCII file does not show which code page its compiler assumes, so only ASCII may be written to it. */
export const ASCII: Encoding = {
  name: 'ascii',
  decode: (bytes) => bytes.toString('latin1'),
  encode: (text) => Buffer.from(text.replace(/[\x80-\uffff]/g, '?'), 'latin1'),
  restores: isAscii,
  byteOffsets: () => (offset) => offset,
};

/** For binary forms: one character for each byte, so that offsets into the text count bytes. */
export const BINARY: Encoding = {
  name: 'binary',
  decode: (bytes) => bytes.toString('latin1'),
  encode: (text) => Buffer.from(text, 'latin1'),
  byteOffsets: () => (offset) => offset,
};

// Bytes 0x80 to 0x9F, where Windows-1252 differs from Latin-1. The five unassigned bytes map to themselves.
const WINDOWS_1252_EXTRAS = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

function toWindows1252(character: string): string {
  const index = WINDOWS_1252_EXTRAS.indexOf(character);
  return index < 0 ? '?' : String.fromCharCode(0x80 + index);
}

/** Maps each byte to a distinct character, so it round-trips any single-byte code page. */
export const WINDOWS_1252: Encoding = {
  name: 'windows-1252',
  decode: (bytes) =>
    bytes.toString('latin1').replace(/[\x80-\x9f]/g, (found) => WINDOWS_1252_EXTRAS[found.charCodeAt(0) - 0x80]),
  encode: (text) => Buffer.from(text.replace(/[\x80-\x9f\u0100-\uffff]/g, toWindows1252), 'latin1'),
  restores: () => true,
  byteOffsets: () => (offset) => offset,
};

export const UTF_8: Encoding = {
  name: 'utf-8',
  decode: (bytes) => bytes.toString('utf8'),
  encode: (text) => Buffer.from(text, 'utf8'),
  restores: isUtf8,
  byteOffsets: (bytes, text) => variableWidthOffsets(UTF_8, bytes, text),
};

export const UTF_16LE: Encoding = {
  name: 'utf-16le',
  decode: (bytes) => bytes.toString('utf16le'),
  encode: (text) => Buffer.from(text, 'utf16le'),
  byteOffsets: () => (offset) => offset * 2,
};

export const UTF_16BE: Encoding = {
  name: 'utf-16be',
  decode: (bytes) => {
    const copy = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
    return copy.swap16().toString('utf16le');
  },
  encode: (text) => Buffer.from(text, 'utf16le').swap16(),
  byteOffsets: () => (offset) => offset * 2,
};

const LONGEST_CHARACTER = 4;

function variableWidthOffsets(encoding: Encoding, bytes: Buffer, text: string): ByteOffsets {
  let bytesDone = 0;
  let textDone = 0;
  return (offset) => {
    bytesDone += byteLengthOf(text.slice(textDone, offset), bytes.subarray(bytesDone), encoding);
    textDone = offset;
    return bytesDone;
  };
}

/** The length of the prefix of `bytes` that decodes to `text`. */
function byteLengthOf(text: string, bytes: Buffer, encoding: Encoding): number {
  const encoded = encoding.encode(text);
  if (encoded.equals(bytes.subarray(0, encoded.length))) return encoded.length;
  // Re-encoding differs: there is an invalid byte, or a character with two encodings in the code page.
  let low = 0;
  let high = Math.min(bytes.length, text.length * LONGEST_CHARACTER);
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (encoding.decode(bytes.subarray(0, middle)).length <= text.length) low = middle;
    else high = middle - 1;
  }
  return low;
}

function loadCodePage(name: string): Encoding {
  const iconv = createRequire(import.meta.url)('iconv-lite') as typeof iconvLite;
  const sample = 'begin {$I a+b} end.';
  if (!iconv.encodingExists(name) || iconv.encode(sample, name).toString('latin1') !== sample) {
    throw new PasmodError(
      `"${name}" is not an encoding that pasmod reads. Try utf-8, utf-16le, windows-1251, shift_jis or gbk.`,
    );
  }
  const encoding: Encoding = {
    name,
    decode: (bytes) => iconv.decode(bytes, name),
    encode: (text) => iconv.encode(text, name),
    byteOffsets: (bytes, text) => variableWidthOffsets(encoding, bytes, text),
  };
  return encoding;
}

const keyOf = (name: string): string => name.toLowerCase().replace(/[^a-z0-9]/g, '');

const encodingsByKey = new Map<string, Encoding>([
  ...[ASCII, BINARY, WINDOWS_1252, UTF_8, UTF_16LE, UTF_16BE].map(
    (encoding) => [keyOf(encoding.name), encoding] as const,
  ),
  ['cp1252', WINDOWS_1252],
  ['utf16', UTF_16LE],
]);

/** @throws PasmodError if there is no such encoding. */
export function encodingNamed(name: string): Encoding {
  const encoding = encodingsByKey.get(keyOf(name)) ?? loadCodePage(name);
  encodingsByKey.set(keyOf(name), encoding);
  return encoding;
}
