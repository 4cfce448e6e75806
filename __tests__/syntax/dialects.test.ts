import { describe, expect, test } from '@jest/globals';
import { nodeKinds } from '../../src/syntax/parser/generated/parser.js';
import { outline, parse, problemsOf, sample, samples, textsOf } from './support.js';

const statement = (text) => outline(parse(`begin ${text} end.`).find('StatementList')[0].children[0]);
const expression = (text) => outline(parse(`begin x := ${text} end.`).find('Assignment')[0].children[1]);

describe('the samples', () => {
  test.each(samples)('$name parses, and prints as it was', ({ text, mode }) => {
    const syntax = parse(text, { mode });
    expect(problemsOf(syntax)).toEqual([]);
    expect(syntax.print()).toBe(text);
  });

  test('together hold every kind of node', () => {
    const parsed = [
      ...samples.map(({ text, mode }) => parse(text, { mode })),
      parse('const A = {$I gone}; begin end.'),
    ];
    expect(nodeKinds.filter((kind) => parsed.every((syntax) => syntax.find(kind).length === 0))).toEqual([]);
  });
});

describe('trees', () => {
  test.each([
    ['a + b * c = d', 'Binary(Binary(a Binary(b c)) d)'],
    ['a - b - c', 'Binary(Binary(a b) c)'],
    ['not a and b', 'Binary(Unary(a) b)'],
    ['a.b[1]^(2)', 'Call(Dereference(Index(Member(a b) 1)) 2)'],
    ['f(a < b, c > d)', 'Call(f Binary(a b) Binary(c d))'],
    ['f<a, b>(c)', 'Call(Generic(f a b) c)'],
    ['a<b<c>>.d', 'Member(Generic(a Generic(b c)) d)'],
    ['[1..2, 3]', 'SetLiteral(Range(1 2) 3)'],
    ['if a then b else c + 1', 'IfExpression(a b Binary(c 1))'],
    ["'a'^M#10'b' + p^", "Binary('a'^M#10'b' Dereference(p))"],
  ])('%s', (text, expected) => expect(expression(text)).toBe(expected));

  test('an else belongs to the nearest if, and a chain nests', () => {
    const [x, y, z] = ['x', 'y', 'z'].map((name) => `CallStatement(${name})`);
    expect(statement('if a then if b then x else y')).toBe(`If(a If(b ${x} ${y}))`);
    expect(statement('if a then x else if b then y else z')).toBe(`If(a ${x} If(b ${y} ${z}))`);
  });

  test('an operator of two tokens has one key', () => {
    const keys = parse('begin x := (a >= b) or (a >> 1 is not c) end.')
      .find('Binary')
      .map((node) => node.key);
    expect(keys).toEqual(['or', '>=', 'isnot', '>>']);
  });

  test('a key has no letter case and no ampersand', () => {
    const names = parse('var &Begin, GRÖẞE, größe: T; begin end.').find('Identifier');
    expect(names.map((name) => name.key)).toEqual(['begin', 'größe', 'größe']);
  });
});

describe('rare forms', () => {
  const printable = Array.from({ length: 95 }, (_, i) => `^${String.fromCharCode(32 + i)}`);

  test.each([
    'const A = @; { one } B = 1; begin end.',
    'const A: T = (X: @; Y: 1); begin end.',
    'begin a := @; { one } end.',
    'begin if a = @ then { one } end.',
    'begin case a of @: ; end { one } end.',
    'begin f(@, 1) end.',
  ])('any character may follow a caret in %s', (template) => {
    const literalsWith = (literal) => textsOf(parse(template.split('@').join(literal)), 'StringLiteral');
    expect(printable.map(literalsWith)).toEqual(printable.map((literal) => [literal]));
  });

  test.each([
    `'a'^''b'`,
    '^M^;^[#1^{',
    '^^^J',
    '{$IFDEF A} b {$ELSE} ^[ {$ENDIF}',
    '{$IFDEF A} b {$ELSE} ^M^J {$ENDIF}',
  ])('%s is one string', (text) =>
    expect(textsOf(parse(`begin a := ${text} end.`), 'StringLiteral')).toEqual([/\S*\^\S*/.exec(text)[0]]),
  );

  test.each(['T', ' T', '\nT', '{c}T', '(*c*)T', '//c\nT', '&Type', '_T', '{$IFDEF A}T{$ELSE}U{$ENDIF}'])(
    'a caret before %j starts a type',
    (target) => {
      const syntax = parse(`type P = ^${target}; const C: ^${target} = nil; begin end.`);
      expect([problemsOf(syntax), syntax.find('StringLiteral')]).toEqual([[], []]);
    },
  );

  test.each(['p^^[1]', 'p.Type^.x', 'p.of^[1]', 'f(p^)^', 'p{$IFDEF A}.q{$ELSE}^.q{$ENDIF}', 'p^{c}+1'])(
    '%s dereferences',
    (text) => {
      const syntax = parse(`begin a := ${text}; end.`);
      expect([problemsOf(syntax), syntax.find('StringLiteral')]).toEqual([[], []]);
    },
  );

  test.each([
    [
      'begin if c = ^Mthen for c := ^Ato ^Bdo case ^Cof 1: s := ^M^Jend end.',
      'StringLiteral',
      ['^M', '^A', '^B', '^C', '^M^J'],
    ],
    ['begin while (s[1] = ^Mor b) do if p^xor 1 = 0 then end.', 'StringLiteral', ['^M']],
    ['type P = ^Land; Q = ^Tor; var a: ^Pin; begin end.', 'PointerType', ['^Land', '^Tor', '^Pin']],
    ['begin v.Add(Type := 1, End := 2) end.', 'NamedArgument', ['Type := 1', 'End := 2']],
    ['begin f(&189, &1.5e3, &&7, [&1..&7]) end.', 'NumberLiteral', ['&189', '&1.5e3', '&&7', '&1', '&7']],
    ['procedure P(const [Ref] A, [Ref] B: T); begin end; begin end.', 'Identifier', ['P', 'A', 'B']],
    ['begin var [Weak] a := b; [Weak] var c: T end.', 'InlineVariable', ['var [Weak] a := b', '[Weak] var c: T']],
    [
      'type T = class type public type end; begin end.',
      'TypeSection',
      ['type T = class type public type end;', 'type', 'type'],
    ],
    ['type T = class const private F: T end; begin end.', 'ConstSection', ['const']],
    ['type T = object; T = object end; U = object(T); begin end.', 'ObjectType', ['object end', 'object(T)']],
    ['begin {$IFDEF A} a {$ELSE} b {$ELSE} c {$ENDIF} end.', 'Name', ['a', 'b']],
    ['begin\x01a;\x1ab;\u3000c\x1f end.', 'Name', ['a', 'b', 'c']],
    ['{$DEFINE\x01A\u3000} begin {$IFDEF A} a {$ELSE} b {$ENDIF} end.', 'Name', ['a']],
  ] as const)('%j', (text, kind, expected) => {
    const syntax = parse(text);
    expect([problemsOf(syntax), textsOf(syntax, kind), syntax.print()]).toEqual([[], expected, text]);
  });

  test('an include ends at a Ctrl-Z', () => {
    expect(problemsOf(parse('begin {$I part} end.', { includes: { part: "a\r\n\x1a junk '" } }))).toEqual([]);
  });
});

describe('modes', () => {
  test('Turbo Pascal needs no directive to use later keywords as names', () => {
    const syntax = parse(sample('tp.pas'));
    expect(problemsOf(syntax)).toEqual([]);
    expect(textsOf(syntax, 'CallStatement')).toContain('Raise(1)');
  });

  test('a word that the mode reserves is no name', () => {
    expect(parse('{$MODE DELPHI} var Class: Byte; begin end.').error).toBeDefined();
    expect(parse('{$MODE FPC} var Class: Byte; begin end.').error).toBeUndefined();
    expect(parse('{$MODE FPC}{$MODESWITCH CLASS} var Class: Byte; begin end.').error).toBeDefined();
  });

  test('a mode that only some builds set leaves the others their keywords', () => {
    const syntax = parse('{$IFDEF FPC}{$MODE TP}{$ENDIF} begin {$IFNDEF FPC} try a finally b end {$ENDIF} end.');
    expect([problemsOf(syntax), syntax.find('Try').length]).toEqual([[], 1]);
  });

  test('only MacPas lets a unit go without an implementation, or return a value', () => {
    for (const text of ['unit A; interface end.', 'begin return 1 end.']) {
      expect(parse(`{$MODE MACPAS} ${text}`).error).toBeUndefined();
      expect(parse(text).error).toBeDefined();
    }
  });

  test('comments nest as the mode says, and else as they must', () => {
    const calls = (text, options) => textsOf(parse(text, options), 'CallStatement');
    const either = 'begin { { } a; // }\n end.';
    expect(calls(`{$MODE DELPHI} ${either}`, { dialect: 'fpc' })).toEqual(['a']);
    expect(calls(`{$MODE OBJFPC} ${either}`, { dialect: 'delphi' })).toEqual([]);
    expect(calls(`{$MODE DELPHI}{$MODESWITCH NESTEDCOMMENTS} ${either}`, {})).toEqual([]);
    expect(calls(either, { dialect: 'fpc', mode: 'delphi' })).toEqual(['a']);
    expect(calls('begin { { } a end.', { dialect: 'fpc' })).toEqual(['a']);
    expect(calls('begin { { } b } a end.', { dialect: 'delphi' })).toEqual(['a']);
  });

  test('a script may name its interpreter', () => {
    const text = '#!/usr/bin/instantfpc\nbegin end.';
    expect([parse(text).error, parse(text).print()]).toEqual([undefined, text]);
  });
});

describe('modules', () => {
  test('imports are uses entries', () => {
    const syntax = parse(sample('extendedpascal.pas'));
    const entries = syntax.find('UsesEntry');
    expect(entries.map((entry) => [entry.child('UnitName').text, entry.parent.parent.kind])).toEqual([
      ['StandardOutput', 'Interface'],
      ['Memory', 'Interface'],
      ['Logs', 'Implementation'],
    ]);
    expect(entries[1].child('StringLiteral').text).toBe("'memory.pas'");
  });

  test.each([
    ['module M interface; export M = all; end.', ['Interface']],
    ['module M implementation; to begin do Start; end.', ['Implementation']],
    ['module M(Output); export M = (A); var A: T; end; procedure B; begin end; end.', ['Interface', 'Implementation']],
    ['module M; procedure B; begin end; end.', ['Implementation']],
  ])('%s', (text, parts) => {
    const [root] = parse(text).roots;
    expect([root.kind, ...root.children.map((child) => child.kind)]).toEqual(['Module', 'UnitName', ...parts]);
  });

  test('a program can import', () => {
    expect(textsOf(parse('program P; import A; B only (C); var V: Vector(3); begin end.'), 'UsesEntry')).toHaveLength(
      2,
    );
  });
});
