import { describe, expect, jest, test } from '@jest/globals';
import { Forest, NESTING_LIMIT } from '../../src/syntax/parser/forest.js';
import { TREE_BUDGET } from '../../src/syntax/preprocessor/cover.js';
import { outline, parse, problemsOf } from './support.js';

const times = (count, make, separator = ' ') => Array.from({ length: count }, (_, i) => make(i)).join(separator);
const nest = (count, opening, middle, closing) => opening.repeat(count) + middle + closing.repeat(count);

describe('nesting', () => {
  const shapes = {
    parentheses: (n) => `begin a := ${nest(n, '(', '1', ')')} end.`,
    calls: (n) => `begin ${nest(n, 'f(', '1', ')')} end.`,
    indexes: (n) => `begin ${nest(n, 'a[', '1', ']')} := 1 end.`,
    sets: (n) => `begin a := ${nest(n, '[', '1', ']')} end.`,
    negations: (n) => `begin a := ${nest(n, 'not ', 'b', '')} end.`,
    'if expressions': (n) => `begin a := ${nest(n, 'if b then 1 else ', '2', '')} end.`,
    statements: (n) => `begin ${nest(n, 'begin ', '', ' end')} end.`,
    routines: (n) => `${nest(n, 'procedure p; ', '', 'begin end; ')} begin end.`,
    records: (n) => `var a: ${nest(n, 'record a: ', 'T', ' end')}; begin end.`,
    variants: (n) => `var a: record ${nest(n, 'case T of 1: (', '', ')')} end; begin end.`,
    classes: (n) => `${nest(n, 'type T = class ', '', 'end; ')} begin end.`,
    generics: (n) => `var a: ${nest(n, 'A<', 'B', '>')}; begin end.`,
    parameters: (n) => `${nest(n, 'procedure p(', 'a: T', ')')}; begin end; begin end.`,
    'string lengths': (n) => `var a: ${nest(n, 'string[function: ', 'T', ' begin end]')}; begin end.`,
    constants: (n) => `const a: T = ${nest(n, '(', '1', ')')}; begin end.`,
  };

  test.each(Object.entries(shapes))('of %s goes up to the limit, and no further', (_, make) => {
    expect(problemsOf(parse(make(NESTING_LIMIT - 5)))).toEqual([]);
    expect(parse(make(50_000)).error.message).toBe('the code is nested too deeply (the limit is 500 levels)');
  });

  test('has no limit for else if, operators or members', () => {
    const chain = parse(`begin ${times(20_000, (i) => `if a = ${i} then b else`)} c end.`);
    expect(chain.find('If')).toHaveLength(20_000);
    expect(parse(`begin a := ${times(50_000, () => 'b.c', ' + ')} end.`).find('Binary')).toHaveLength(49_999);
  });

  test('a chain of else if has each link inside the one before, and an error in its last link is found', () => {
    const chain = (last) => `begin if a then if b then c else if d then e else f else if g then h else if ${last} end.`;
    expect(outline(parse(chain('i then j')).find('If')[0]).replaceAll(/CallStatement\((.)\)/g, '$1')).toBe(
      'If(a If(b c If(d e f)) If(g h If(i j)))',
    );
    expect(problemsOf(parse(chain('i j')))).toEqual(['1:80 expected "then", but found "j"']);
  });

  // With any repeated work for each level, these would take 2^100 steps.
  test('of anonymous methods and comparisons takes no repeated work', () => {
    const methods = (body) => `begin ${nest(100, 'f(procedure begin ', body, ' end)')} end.`;
    expect(parse(methods('a')).find('AnonymousRoutine')).toHaveLength(100);
    expect(parse(methods('a b')).error.message).toMatch(/^expected/);
    expect(parse(`begin a := ${times(300, () => 'b', ' < ')} end.`).find('Binary')).toHaveLength(299);
  });

  test('that would take for ever to backtrack over is refused', () => {
    const { error } = parse(`var a: ${nest(100, 'record var a: ', '?', ' end')}; begin end.`);
    expect(error.message).toBe('the code is nested too deeply to tell what it means');
  });
});

describe('includes and macros', () => {
  test('a loop of includes is refused, and the names after it still count', () => {
    const syntax = parse('begin {$I a} Later end.', { includes: { a: '{$I b}', b: '{$I a}' } });
    expect(syntax.error.message).toBe('the include file a is in a loop, or more than 32 includes deep');
    expect(syntax.plainWords.map(({ key }) => key)).toContain('later');
  });

  test('a guard ends a loop', () => {
    const includes = { a: '{$IFNDEF SEEN} {$DEFINE SEEN} x; {$I a} {$ENDIF}' };
    expect(problemsOf(parse('begin {$I a} end.', { includes }))).toEqual([]);
  });

  test('includes that multiply are refused', () => {
    const entries = Array.from({ length: 30 }, (_, i) => [`f${i}`, `{$I f${i + 1}}{$I f${i + 1}}`]);
    const includes = { ...Object.fromEntries(entries), f30: '' };
    expect(parse('begin {$I f0} end.', { includes }).error.message).toMatch(/make too much code/);
  });

  test('macros that multiply or go too deep are refused', () => {
    const macros = (count, uses) => times(count, (i) => `{$DEFINE m${i} := ${`m${i + 1} `.repeat(uses)}}`);
    expect(parse(`${macros(12, 8)} begin m0 end.`).error.message).toMatch(/make too much code/);
    expect(parse(`${macros(20, 1)} begin m0 end.`).error.message).toMatch(/macros are nested too deeply/);
  });

  test('a macro that names itself ends', () => {
    expect(problemsOf(parse('{$DEFINE a := b}{$DEFINE b := a + a} begin x := a end.'))).toEqual([]);
  });
});

describe('conditions', () => {
  const inBranch = (expression) => parse(`begin {$IF ${expression}} a {$ELSE} b {$IFEND} end.`);

  test.each([
    ['deep', nest(20_000, '(', 'X', ')')],
    ['negated', `${'not '.repeat(20_000)}X`],
    ['exponential', times(40, (i) => `(Defined(A${i}) and Defined(B${i}))`, ' or ')],
    ['not an expression', ') ( and ,'],
    ['empty', ''],
  ])('an expression that is %s leaves both branches open', (_, expression) => {
    expect(inBranch(expression).find('CallStatement')).toHaveLength(2);
  });

  test('definitions that would grow exponentially stay small', () => {
    const defines = times(60, (i) => `{$IFDEF A${i}}{$IFDEF B${i}}{$DEFINE X}{$ENDIF}{$ENDIF}`);
    expect(parse(`${defines} begin {$IFDEF X} a {$ELSE} b {$ENDIF} end.`).find('CallStatement')).toHaveLength(2);
  });

  test('a chain that would grow exponentially has all its branches', () => {
    const chain = times(60, (i) => `{$ELSEIF Defined(A${i}) and Defined(B${i})} a`);
    expect(parse(`begin {$IF False} ${chain} {$IFEND} end.`).find('CallStatement')).toHaveLength(60);
  });

  test('branches that exclude each other get trees within a budget, and the rest stay unread', () => {
    const chain = times(300, (i) => `{$ELSEIF Defined(A${i})} only${i};`);
    const make = (count) => `begin {$IF False} ${chain} {$IFEND} ${'{$IFDEF B} b; {$ENDIF} c;'.repeat(count)} end.`;
    expect(parse(make(1)).find('Name')).toHaveLength(302);

    const syntax = parse(make(4000));
    expect(syntax.tree.size).toBeLessThan(TREE_BUDGET.work);
    expect(syntax.roots.length).toBeLessThan(250);
    expect(problemsOf(syntax)).toEqual([expect.stringMatching(/^1:\d+ a branch is not read, since too many exclude/)]);
    const read = syntax.roots.map((root) => root.child('Compound').children[0].children[0].text);
    const names = [...read, ...syntax.plainWords.map(({ key }) => key)].filter((name) => name.startsWith('only'));
    expect(new Set(names).size).toBe(300);
  });

  test('branches that fail are tried within a budget, however many they are', () => {
    const grow = jest.spyOn(Forest.prototype, 'grow');
    const syntax = parse(`begin ${times(3000, (i) => `{$IFDEF A${i}} a b {$ENDIF};`)} end.`);
    const parses = grow.mock.calls.length;
    grow.mockRestore();
    expect([syntax.error, syntax.unparsed.length]).toEqual([undefined, 3000]);
    expect(parses).toBeLessThan(1000);
  });

  test('a branch under too many tests is refused', () => {
    const text = `begin ${times(1100, (i) => `{$IFDEF S${9999 - i}}`)} a ${'{$ENDIF}'.repeat(1100)} end.`;
    expect(parse(text).error.message).toBe('this branch depends on too many conditions (the limit is 1000)');
  });
});
