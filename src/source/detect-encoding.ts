import { isAscii, isUtf8 } from 'node:buffer';
import { ASCII, type Encoding, encodingNamed, UTF_16BE, UTF_16LE, UTF_8, WINDOWS_1252 } from './encoding.js';

export interface DetectedEncoding {
  readonly encoding: Encoding;
  readonly bomLength: number;
}

const BYTE_ORDER_MARKS = [
  { encoding: UTF_8, mark: [0xef, 0xbb, 0xbf] },
  { encoding: UTF_16LE, mark: [0xff, 0xfe] },
  { encoding: UTF_16BE, mark: [0xfe, 0xff] },
];

const SAMPLE_LENGTH = 8000;

/** A byte order mark overrides `preferred`, as it does in the compilers. */
export function detectEncoding(bytes: Buffer, preferred?: string): DetectedEncoding {
  const named = preferred === undefined ? undefined : encodingNamed(preferred);
  const marked = BYTE_ORDER_MARKS.find(({ mark }) => mark.every((byte, index) => bytes[index] === byte));
  if (marked) return { encoding: marked.encoding, bomLength: marked.mark.length };
  return { encoding: unmarkedUtf16(bytes) ?? named ?? guess(bytes), bomLength: 0 };
}

function guess(bytes: Buffer): Encoding {
  if (isAscii(bytes)) return ASCII;
  return isUtf8(bytes) ? UTF_8 : WINDOWS_1252;
}

/**
 * Detects UTF-16 without a byte order mark. Pascal is mostly ASCII, so the zero bytes are mostly all even or all odd.
 */
function unmarkedUtf16(bytes: Buffer): Encoding | undefined {
  const sample = bytes.subarray(0, SAMPLE_LENGTH);
  if (!sample.includes(0)) return undefined;
  const zeros = [0, 0];
  sample.forEach((byte, index) => {
    if (byte === 0) zeros[index % 2]++;
  });
  const [even, odd] = zeros;
  if (Math.abs(even - odd) < sample.length / 4) return undefined;
  return odd > even ? UTF_16LE : UTF_16BE;
}

/** A binary form starts with its signature, or with the 16-bit or the 32-bit header of a resource. */
export const isBinaryForm = (path: string, bytes: Buffer): boolean =>
  /\.(dfm|fmx|lfm|xfm)$/i.test(path) && /^(TPF\d|\xff\n\0|\0{4} \0{3}\xff\xff)/.test(bytes.toString('latin1', 0, 10));

/** Old sources have a stray NUL in a comment, or are padded with them. Neither makes a file binary. */
export function looksBinary(text: string): boolean {
  let end = Math.min(text.length, SAMPLE_LENGTH);
  if (!text.slice(0, end).includes('\0')) return false;
  while (end > 0 && text[end - 1] === '\0') end--;
  let controls = 0;
  for (let index = 0; index < end; index++) {
    const code = text.charCodeAt(index);
    if (code < 0x09 || (code > 0x0d && code < 0x1a)) controls++;
  }
  return end === 0 || controls > Math.max(2, end / 50);
}
