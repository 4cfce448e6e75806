import { expect, jest, test } from '@jest/globals';
import fc from 'fast-check';
import { lex } from '../../src/syntax/lexer/lexer.js';
import { scanner } from '../../src/syntax/lexer/scanner/scanner.js';
import { wordNumber, wordOf } from '../../src/syntax/lexer/words.js';
import { parse, problemsOf, samples } from './support.js';

function expectSameWithoutScanner(text: string) {
  // The first time, the lexer has to number the new words.
  lex(text, true);
  const scanned = lex(text, true);
  const idle = jest.spyOn(scanner(), 'scan').mockImplementation((offset) => offset);
  const unaided = lex(text, true);
  idle.mockRestore();
  expect(scanned).toEqual(unaided);
}

test.each(samples)('the scanner reads $name as the lexer does alone', ({ text }) => expectSameWithoutScanner(text));

test('the scanner reads any text as the lexer does alone', () => {
  const piece = fc.constantFrom(
    ...'aEfz_019$#%&\'"{}()*/.:=<>^+-@[];,?\\ \t\r\n\0\x1a\x7fé\xa0',
    '//',
    '..',
    "'''",
    'end',
  );
  const text = fc.string({ unit: piece, maxLength: 24, size: 'max' });
  fc.assert(fc.property(text, expectSameWithoutScanner), { seed: 2, numRuns: 2000 });
});

test('words of any length differ in any one character, but not in case', () => {
  for (let length = 1; length <= 26; length++) {
    const word = 'q'.repeat(length);
    const others = [...word].flatMap((_, i) =>
      [...'r_1'].map((other) => `${word.slice(0, i)}${other}${word.slice(i + 1)}`),
    );
    const names = others.filter((other) => !other.startsWith('1'));
    const { words } = lex([word, word.toUpperCase(), ...names].join(' '), false).tokens;
    expect([...words].map(wordOf)).toEqual([word, word, ...names]);
  }
});

test('words keep their numbers when the memory is enlarged, also in the middle of a text', () => {
  const [early, before] = [wordNumber('Early'), scanner()];
  const names = Array.from({ length: 530_000 }, (_, i) => `w${i}`);
  const { words } = lex(`${names.join(' ')} W0 W529999 EARLY`, false).tokens;
  expect(scanner() === before).toBe(false);
  expect([...words.subarray(-3)]).toEqual([words[0], words[529_999], early]);
  expect([new Set(words).size, wordOf(words[5]), wordOf(words[529_998])]).toEqual([530_001, 'w5', 'w529998']);

  const long = 'x'.repeat(9_000_000);
  const syntax = parse(`begin Early; ${long} end.`);
  expect([problemsOf(syntax), syntax.tokens.words[1], syntax.tokens.wordAt(3) === long]).toEqual([[], early, true]);
});
