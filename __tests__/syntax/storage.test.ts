// The flat arrays behind tokens, trees, words and conditions, at the sizes where they change their form.
import { expect, test } from '@jest/globals';
import fc from 'fast-check';
import { wordNumber, wordOf } from '../../src/syntax/lexer/words.js';
import { nodeKinds } from '../../src/syntax/parser/generated/parser.js';
import { AtomList } from '../../src/syntax/preprocessor/atoms.js';
import { and, conditionSweeper, defined, not, or, sizeOf } from '../../src/syntax/preprocessor/condition.js';
import { parse, problemsOf, samples } from './support.js';

const below = (node) => [node, ...node.children.flatMap(below)];

test.each(samples)('the index of $name agrees with a walk through its trees', ({ text, mode }) => {
  const syntax = parse(text, { mode });
  const all = [...new Set(syntax.roots.flatMap(below))];
  all.sort((a, b) => a.firstToken - b.firstToken || b.lastToken - a.lastToken || a.id - b.id);
  const idsOf = (nodes) => nodes.map(({ id }) => id);
  for (const kind of nodeKinds) {
    expect(idsOf(syntax.findInEveryTree(kind))).toEqual(idsOf(all.filter((node) => node.kind === kind)));
  }
  const routines = all.filter(({ kind }) => kind === 'Routine');
  for (const { lastToken } of routines) {
    const ending = routines.filter((routine) => routine.lastToken === lastToken);
    expect(syntax.tree.endingWith('Routine', lastToken)).toEqual(idsOf(ending));
  }
});

test.each([65_534, 65_535, 65_536, 65_537])('an include of %d characters keeps its offsets', (length) => {
  const syntax = parse('begin {$I a} end.', { includes: { a: 'Last'.padStart(length) } });
  expect(syntax.find('Name')[0]).toMatchObject({ text: 'Last', end: length });
});

test.each([
  ['nodes', 'a;', 32_764],
  ['nodes', 'a;', 32_767],
  ['tokens', ';', 65_530],
  ['tokens', ';', 65_536],
  ['tokens', ';', 1_100_000],
])('a tree with many %s (%s %d times) keeps its last ones', (_, statement, count) => {
  const syntax = parse(`begin ${statement.repeat(count)} Last end.`);
  const last = syntax.find('Name').at(-1);
  expect([problemsOf(syntax), last.text, last.ancestor('Program').words]).toEqual([[], 'Last', ['.']]);
});

test('a word has one number, whether it is lexed or asked for first', () => {
  const asked = wordNumber('AskedFirst');
  const { words } = parse('begin ASKEDFIRST; LexedFirst; Größe end.').tokens;
  expect([words[1], words[3], words[5]]).toEqual([asked, wordNumber('lexedFIRST'), wordNumber('GRÖßE')]);
  expect(wordOf(words[3])).toBe('lexedfirst');
});

test('atoms rank by key, also when hundreds crowd into one gap', () => {
  const crowd = Array.from({ length: 200 }, (_, i) => `m${String(i).padStart(3, '0')}`);
  fc.assert(
    fc.property(fc.uniqueArray(fc.string({ maxLength: 3 })), (others) => {
      const keys = [...others, '~~~~', ...crowd];
      const atoms = new AtomList();
      const numbers = keys.map((key) => atoms.add({ key }));
      numbers.sort((a, b) => Number(atoms.isBefore(b, a)) - Number(atoms.isBefore(a, b)) || b - a);
      expect(numbers.map((number) => atoms.at(number).key)).toEqual(keys.toSorted());
    }),
    { seed: 1, numRuns: 20 },
  );
});

test('swept conditions leave their room to later ones, and earlier ones keep their meaning', () => {
  const [a, z] = [defined('KeptA'), defined('KeptZ')];
  const both = and(a, z);
  const sweep = conditionSweeper();
  const newest = ['X', 'Y'].map((file) => {
    const pairs = Array.from({ length: 16 }, (_, i) => and(defined(`${file}A${i}`), defined(`${file}B${i}`)));
    const large = and(pairs.reduce(or), not(both));
    expect(sizeOf(large)).toBeGreaterThan(100_000);
    sweep();
    return large;
  });
  expect(new Set(newest).size).toBe(1);
  expect([defined('KeptA'), not(or(not(z), not(a))), sizeOf(not(both))]).toEqual([a, both, 2]);
});

test.each([false, true])('the best reading of a file outlasts those tried after it (transient: %s)', (isTransient) => {
  // Without nested comments the file is no Pascal at all, which is tried because of the broken branch.
  const text = 'begin { { } ( } First; {$IFDEF A} b c {$ENDIF} end.';
  const syntax = parse(text, { dialect: 'fpc', isTransient });
  expect([syntax.error, syntax.find('Name').map((name) => name.text), syntax.print()]).toEqual([
    undefined,
    ['First'],
    text,
  ]);
});
