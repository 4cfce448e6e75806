import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { WordTable } from '../../src/syntax/lexer/word-table.js';

test('a word table answers as a Map does, however it has grown', () => {
  const word = fc.oneof(fc.nat(300), fc.nat(1 << 22));
  const property = fc.property(fc.array(fc.tuple(word, fc.nat()), { maxLength: 400, size: 'max' }), (pairs) => {
    const [table, map] = [new WordTable(), new Map(pairs)];
    for (const [key, value] of pairs) table.set(key, value);
    const asked = [...map.keys(), ...Array(300).keys()];
    expect(asked.map((key) => table.get(key))).toEqual(asked.map((key) => map.get(key) ?? -1));
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});
