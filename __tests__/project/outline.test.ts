import { expect, test } from '@jest/globals';
import { mentionedUnits } from '../../src/project/files/outline.js';

test('a word of megabytes does not end the search for uses clauses', () => {
  const text = `unit A; interface const ${'a'.repeat(2e7)} = 1; implementation uses Shop.Orders; end.`;
  expect(mentionedUnits(text).map(({ name }) => name)).toEqual(['Shop.Orders']);
});
