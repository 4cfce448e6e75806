import { detectEncoding, isBinaryForm, looksBinary } from './detect-encoding.js';
import { BINARY, encodingNamed } from './encoding.js';
import { type Location, PasmodError } from './problem.js';

const MEGABYTE = 1024 * 1024;
export const MAX_FILE_BYTES = 64 * MEGABYTE;

/** A file's bytes and decoded text. Immutable: an edit creates a new SourceFile. */
export class SourceFile {
  /** Absolute. */
  readonly path: string;
  declare readonly bytes: Buffer;
  /** Without the byte order mark. */
  declare readonly text: string;
  /** Such as `utf-8` or `windows-1252`. It is `ascii` when nothing shows which encoding is meant. */
  readonly encoding: string;
  /** @internal How many bytes the byte order mark takes, or 0. */
  readonly bomLength: number;
  /** At least one of these two is there. Most files can be encoded again to the same bytes, and keep only their text. */
  private cachedBytes: Buffer | undefined;
  private cachedText: string | undefined;
  private lineStarts: Int32Array | undefined;
  private cachedLineEnd: string | undefined;

  /** Own properties rather than prototype getters, so that `{ ...file }` copies them. */
  private static readonly CONTENT: PropertyDescriptorMap = {
    bytes: {
      enumerable: true,
      get(this: SourceFile): Buffer {
        return (this.cachedBytes ??= encodingNamed(this.encoding).encode(
          (this.bomLength > 0 ? '\ufeff' : '') + this.text,
        ));
      },
    },
    text: {
      enumerable: true,
      get(this: SourceFile): string {
        return (this.cachedText ??= encodingNamed(this.encoding).decode(this.bytes.subarray(this.bomLength)));
      },
    },
  };

  /** @internal Use `decodeFile`. */
  constructor(path: string, bytes: Buffer | undefined, text: string, encoding: string, bomLength: number) {
    this.path = path;
    this.cachedBytes = bytes;
    this.cachedText = text;
    Object.defineProperties(this, SourceFile.CONTENT);
    this.encoding = encoding;
    this.bomLength = bomLength;
  }

  /** @internal Drops what a rarely used file can rebuild: its line table, and its text if it has its bytes. */
  spareMemory(): void {
    if (this.cachedBytes) this.cachedText = undefined;
    this.lineStarts = undefined;
  }

  /** The line end that the file uses most, and LF if it has none. */
  get lineEnd(): string {
    if (this.cachedLineEnd === undefined && !this.text.includes('\r')) this.cachedLineEnd = '\n';
    if (this.cachedLineEnd === undefined) {
      const counts = { '\n': 0, '\r\n': 0, '\r': 0 };
      for (const start of this.lines.subarray(1)) {
        if (this.text[start - 1] === '\r') counts['\r']++;
        else counts[this.text[start - 2] === '\r' ? '\r\n' : '\n']++;
      }
      this.cachedLineEnd = Object.entries(counts).sort((a, b) => b[1] - a[1])[0][0];
    }
    return this.cachedLineEnd;
  }

  /** The line and column of an offset into `text`. */
  location(offset: number): Location {
    const starts = this.lines;
    let low = 0;
    let high = starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >>> 1;
      if (starts[middle] <= offset) low = middle;
      else high = middle - 1;
    }
    return { file: this.path, line: low + 1, column: offset - starts[low] + 1 };
  }

  /** The offset at which a line starts. Lines count from 1; those past the last one start at the end of the text. */
  lineStart(line: number): number {
    return this.lines[line - 1] ?? this.text.length;
  }

  /** A line without its line end. Lines count from 1. */
  lineText(line: number): string {
    return this.text.slice(this.lineStart(line), this.lineStart(line + 1)).replace(/\r?\n$|\r$/, '');
  }

  /** Whether this text can be written in the file's encoding. */
  canHold(text: string): boolean {
    const encoding = encodingNamed(this.encoding);
    // U+FFFD stands for bytes that could not be read. Writing it would not bring them back.
    return !text.includes('\ufffd') && encoding.decode(encoding.encode(text)) === text;
  }

  private get lines(): Int32Array {
    return (this.lineStarts ??= lineStartsOf(this.text));
  }
}

/** Searching for each character is several times quicker than a regular expression. */
function lineStartsOf(text: string): Int32Array {
  const starts = [0];
  let [lf, cr] = [text.indexOf('\n'), text.indexOf('\r')];
  while (lf >= 0 || cr >= 0) {
    const isLoneCr = cr >= 0 && (lf < 0 || cr < lf - 1);
    const start = (isLoneCr ? cr : lf) + 1;
    starts.push(start);
    if (!isLoneCr) lf = text.indexOf('\n', start);
    if (cr >= 0 && cr < start) cr = text.indexOf('\r', start);
  }
  return new Int32Array(starts);
}

/**
 * Reads bytes as text. Without a byte order mark or an `encoding`, that is UTF-8 if they are valid as such, and
 * otherwise a single-byte code page.
 * @param keepsBytes For bytes that stay in memory anyway, so that no second copy is ever made.
 * @throws PasmodError if the file is too big, or binary but not a form, or if the encoding is unknown.
 */
export function decodeFile(path: string, bytes: Buffer, encoding?: string, keepsBytes = false): SourceFile {
  const start = { file: path, line: 1, column: 1 };
  if (bytes.length > MAX_FILE_BYTES) {
    throw new PasmodError(`the file is larger than the limit of ${MAX_FILE_BYTES / MEGABYTE} MB`, start);
  }
  if (isBinaryForm(path, bytes)) return new SourceFile(path, bytes, BINARY.decode(bytes), BINARY.name, 0);
  const detected = detectEncoding(bytes, encoding);
  const text = detected.encoding.decode(bytes.subarray(detected.bomLength));
  if (looksBinary(text)) throw new PasmodError('the file is binary, or in an encoding that pasmod cannot read', start);
  const kept = !keepsBytes && detected.encoding.restores?.(bytes) ? undefined : bytes;
  return new SourceFile(path, kept, text, detected.encoding.name, detected.bomLength);
}

/** @internal A map key for a position in a file, independent of which module includes the file. */
export const positionKey = ({ path }: SourceFile, offset: number): string => `${offset} ${path}`;
