import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { decodeFile, MAX_FILE_BYTES } from '../../src/source/source-file.js';

const decode = (bytes: Buffer | string, encoding?: string) => decodeFile('/a.pas', Buffer.from(bytes), encoding);
const TEXT = "unit Größe; // '€'\r\n";

describe('decoding', () => {
  test.each([
    ['utf-8', false],
    ['utf-8', true],
    ['utf-16le', false],
    ['utf-16le', true],
    ['utf-16be', false],
    ['utf-16be', true],
    ['windows-1252', false],
  ])('recognises %s (byte order mark: %s)', (encoding, addBOM) => {
    expect(decode(iconv.encode(TEXT, encoding, { addBOM }))).toMatchObject({ text: TEXT, encoding });
  });

  test.each([
    ['shift_jis', '{ ボマ }'],
    ['gbk', '{ 亄亇 }'],
  ])('does not take the trail bytes of %s for braces', (encoding, text) => {
    const bytes = iconv.encode(text, encoding);
    expect(bytes.toString('latin1').match(/[{}]/g)).toHaveLength(4);
    expect(decode(bytes, encoding).text).toBe(text);
  });

  test('lets a byte order mark outrank the given encoding', () => {
    expect(decode(`\ufeff${TEXT}`, 'gbk').text).toBe(TEXT);
  });

  test('reads old files with a stray NUL, or padding after Ctrl-Z', () => {
    expect(decode(`{\0} end.\x1a${'\0'.repeat(100)}`).encoding).toBe('ascii');
  });

  test('refuses binary files, huge files and unknown encodings', () => {
    expect(() => decode(Buffer.from([0x7f, 69, 76, 70, 2, 1, 1, 0, 0, 0, 0, 0, 3, 0, 62]))).toThrow('binary');
    expect(() => decode(iconv.encode(TEXT, 'utf-32le', { addBOM: true }))).toThrow('binary');
    expect(() => decode(Buffer.alloc(MAX_FILE_BYTES + 1))).toThrow('64 MB');
    expect(() => decode('a', 'klingon')).toThrow('"klingon" is not an encoding');
    expect(() => decode('a', 'base64')).toThrow('"base64" is not an encoding');
  });

  test('knows what a file can hold', () => {
    expect(decode('a').canHold('ö')).toBe(false);
    expect(decode('a', 'utf-8').canHold('ö')).toBe(true);
    expect(decode(Buffer.from([0xf6])).canHold('ö€')).toBe(true);
    expect(decode(Buffer.from([0xf6])).canHold('ж')).toBe(false);
  });
});

describe('lines', () => {
  const file = decode('a\r\nbc\rd\n\r\ne');

  test('end in CRLF, CR or LF', () => {
    expect([1, 2, 3, 4, 5, 6].map((line) => file.lineText(line))).toEqual(['a', 'bc', 'd', '', 'e', '']);
    expect(file.location(4)).toEqual({ file: '/a.pas', line: 2, column: 2 });
    expect(file.location(file.text.length)).toMatchObject({ line: 5, column: 2 });
  });

  test('have a dominant line end', () => {
    expect([file, decode('a\rb\r'), decode('a')].map((each) => each.lineEnd)).toEqual(['\r\n', '\r', '\n']);
  });
});

test('a file gives back the bytes that it was read from, whatever they are', () => {
  const mark = fc.constantFrom([], [0xef, 0xbb, 0xbf], [0xef, 0xbb, 0xbf, 0xef, 0xbb, 0xbf]);
  const content = fc.oneof(fc.array(fc.integer({ min: 32, max: 255 })), fc.string({ unit: 'grapheme' }));
  const encoding = fc.constantFrom(undefined, 'ascii', 'utf-8', 'windows-1252', 'shift_jis');
  const property = fc.property(mark, content, encoding, (mark, content, encoding) => {
    const bytes = Buffer.concat([Buffer.from(mark), Buffer.from(content)]);
    const file = decodeFile('/a.pas', bytes, encoding);
    file.spareMemory();
    expect({ ...file }.bytes.equals(bytes)).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test('a file that has spared its memory still has its text, also in a copy', () => {
  const file = decodeFile('/a.pas', Buffer.from('\ufeffGröße\nend.'));
  file.spareMemory();
  expect([{ ...file }.text, file.location(6).line]).toEqual(['Größe\nend.', 2]);
});
