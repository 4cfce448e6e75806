import { describe, expect, test } from '@jest/globals';
import { transformInMemory } from '../../../src/engine/run.js';
import { defineTransform } from '../../../src/engine/transform.js';
import { move } from '../../../transforms/move/move.js';
import { examplesIn } from '../../support/docs.js';
import { describeWithFpc } from '../../support/fpc.js';
import { dproj } from '../../support/project.js';
import { moved, program, routine, unit } from './support.js';

const main = program('A, B', 'P;');
const withP = (body = '', lower = '', head = '') =>
  unit('A', 'procedure P;\nprocedure Q;', [lower, routine('P', body), routine('Q')].filter(Boolean).join('\n\n'), head);
const usual = { 'Main.dpr': main, 'A.pas': withP(), 'B.pas': unit('B') };

// It needs the source of SysUtils.
describeWithFpc('the manual', () => {
  test('shows what move does', async () => {
    const [before, after] = examplesIn('docs/transforms/move.md', 'pascal');
    const files = { 'Main.pas': program('Orders', 'Place(1);'), 'Orders.pas': before };
    const result = await moved(files, 'Orders.Price', 'Prices', { dialect: 'fpc' });
    expect(result.files['Prices.pas']).toBe(after);
    expect(result.files['Orders.pas']).toContain('uses\n  Prices;');
  });
});

describe('the text', () => {
  test('keeps its comments, conditions and directives, and leaves nothing empty behind', async () => {
    const type = [
      'type\n{$IF Defined(X)}\n  // Small.\n  T = Byte; // one\n  {$EXTERNALSYM T}\n{$ELSE}',
      '  T = Word;\n    { Two bytes. }\n{$IFEND}',
    ].join('\n');
    const { files } = await moved({ 'A.pas': unit('A', `${type}\n\nprocedure Q;`, routine('Q')) }, 'A.T', 'N');
    expect(files['A.pas']).toBe(unit('A', 'procedure Q;', routine('Q')));
    expect(files['N.pas']).toBe(unit('N', type));
  });

  test('takes the banner of a class, the licence and the symbols that it tests', async () => {
    const licence = '{\n  Copyright (c) Us\n\n  Holds T and Q.\n}\n\n';
    const method = '{ T }\n\nprocedure T.M;\nbegin\n  {$IFDEF X}Exit;{$ENDIF}\nend;';
    const type = 'type\n  T = class\n    procedure M;\n  end;';
    const text = licence + unit('A', type, `{$DEFINE X}\n{$R *.res}\n\n${method}\n\n${routine('Q')}`, '{$R+}');
    const { files } = await moved({ 'A.pas': text }, 'A.T', 'N');
    expect(files['N.pas']).toBe(`{\n  Copyright (c) Us\n}\n\n${unit('N', `{$DEFINE X}\n\n${type}`, method, '{$R+}')}`);
  });

  test("follows the target's line ends, and a new file has the source's encoding", async () => {
    const crlf = (text: string) => text.replaceAll('\n', '\r\n');
    const source = Buffer.from(crlf(withP("Write('\xe9');")), 'latin1');
    const made = await moved({ 'A.pas': source }, 'A.P', 'N');
    expect(made.files['N.pas']).toBe(crlf(unit('N', 'procedure P;', routine('P', "Write('\xe9');"))));
    const { files } = await moved({ 'A.pas': crlf(withP()), 'B.pas': unit('B') }, 'A.P', 'B');
    expect(files['B.pas']).toBe(unit('B', 'procedure P;', routine('P')));
  });

  test('gives a plain ASCII target its encoding', async () => {
    const source = Buffer.from(withP("Write('\xe9'); // \xfc"), 'latin1');
    const settings = { dialect: 'delphi' as const, transforms: { move: { symbol: ['A.P'], to: 'B' } } };
    const { changes } = await transformInMemory([move], { ...usual, 'A.pas': source }, settings);
    expect(changes.find(({ path }) => path === 'B.pas')?.after?.toString('latin1')).toContain("Write('\xe9'); // \xfc");
  });

  test('leaves no empty region behind', async () => {
    const text = unit('A', "{$REGION 'K'}\nconst K = 1;\n{$ENDREGION}\nconst L = 2;");
    expect((await moved({ 'A.pas': text }, 'A.K', 'N')).files['A.pas']).toBe(unit('A', 'const L = 2;'));
  });

  test('stays in the program if only the linker knows of it, and is exported without what only a body may have', async () => {
    const body = "procedure H; near; public name 'h'; begin end;";
    const { files } = await moved({ 'Main.pas': program('A', 'P;'), 'A.pas': withP('', body) }, 'A.H', 'N');
    expect(files['A.pas']).toContain('uses\n  N;');
    expect(files['N.pas']).toBe(unit('N', "procedure H; public name 'h';", body));
  });

  test('ends its calling convention in the target', async () => {
    const { files } = await moved({ ...usual, 'A.pas': withP('', '', '{$CALLING CDECL}') }, 'A.P', 'B');
    expect(files['B.pas']).toContain('{$CALLING CDECL}\nprocedure P;\n{$CALLING DEFAULT}');
  });

  test('leaves one semicolon where each branch of a uses clause had its own', async () => {
    const uses = 'uses\n  B\n  {$IFDEF X}\n  ,\n  C;\n  {$ELSE}\n  ;\n  {$ENDIF}';
    const bodies = `${routine('P', '{$IFDEF X}Write(K);{$ENDIF}')}\n\n${routine('Q', 'Write(L);')}`;
    const files = {
      'A.pas': unit('A', 'procedure P;', `${uses}\n\n${bodies}`),
      'B.pas': unit('B', 'const L = 1;'),
      'C.pas': unit('C', 'const K = 1;'),
    };
    expect((await moved(files, 'A.P', 'N')).files['A.pas']).toContain('uses\n  B;\n\nprocedure Q');
  });

  test("restores the project's own switch without {$PUSH}, which Delphi lacks", async () => {
    const { files } = await moved({ ...usual, 'A.pas': withP('', '{$R-}') }, 'A.P', 'B');
    expect(files['B.pas']).toContain(
      `{$IFOPT R+}{$DEFINE R_WAS_ON}{$ELSE}{$UNDEF R_WAS_ON}{$ENDIF}\n{$R-}\n${routine('P')}\n{$IFDEF R_WAS_ON}{$R+}{$ELSE}{$R-}{$ENDIF}\n`,
    );
  });

  test('leaves behind a switch that the code below relies on', async () => {
    const { files } = await moved({ 'A.pas': withP('{$I-} Flush(Output); {$I+}') }, 'A.P', 'N');
    expect(files['A.pas']).toBe(unit('A', 'procedure Q;', `{$I+}\n\n${routine('Q')}`));
  });

  test('comes out of an include, and out of a program', async () => {
    const files = { 'A.pas': unit('A', 'procedure P;', '{$I a.inc}'), 'a.inc': `${routine('P')}\n\n${routine('Q')}\n` };
    expect((await moved(files, 'A.P', 'N')).files['a.inc']).toBe(`${routine('Q')}\n`);
    const text = `program Main;\n\n{$APPTYPE CONSOLE}\n\n${routine('P')}\n\nbegin\n  P;\nend.\n`;
    const result = await moved({ 'Main.dpr': text }, 'Main.P', 'N');
    expect(result.files['N.pas']).toBe(unit('N', 'procedure P;', routine('P')));
    expect(result.files['Main.dpr']).toContain('uses\n  N;');
  });

  test('goes above its user in the interface of the target', async () => {
    const files = { 'A.pas': unit('A', 'type\n  T = Byte;'), 'B.pas': unit('B', 'uses\n  A;\n\nvar\n  V: T;') };
    expect((await moved(files, 'A.T', 'B')).files['B.pas']).toBe(unit('B', 'type\n  T = Byte;\n\nvar\n  V: T;'));
  });
});

describe('the callers', () => {
  test('list the target where it captures nothing, and else qualify', async () => {
    const c = unit('C', 'procedure R;', routine('R'));
    const b = unit('B', 'procedure R;', routine('R'));
    const user = (uses: string) => unit('U', '', `uses\n  ${uses};\n\n${routine('S', 'P; Q; R;')}`);
    const files = { 'A.pas': withP(), 'B.pas': b, 'C.pas': c };
    expect((await moved({ ...files, 'U.pas': user('C, A') }, 'A.P', 'B')).files['U.pas']).toBe(user('B, C, A'));
    const rival = unit('C', 'procedure P;\nprocedure R;', `${routine('P')}\n\n${routine('R')}`);
    const result = await moved({ ...files, 'C.pas': rival, 'U.pas': user('C, A') }, 'A.P', 'B');
    expect(result.files['U.pas']).toContain('P; Q; C.R;');
  });

  test('gain it in the builds and the section that need it', async () => {
    const a = unit('A', 'type\n  T = Byte;\n  W = Word;');
    const user = unit('U', 'uses\n  {$IFDEF X}A,{$ENDIF} B;\n\n{$IFDEF X}var V: T;{$ENDIF}');
    const { files } = await moved(
      { 'A.pas': a, 'B.pas': unit('B'), 'U.pas': user, 'Main.dpr': program('U') },
      'A.T',
      'N',
    );
    expect(files['U.pas']).toBe(user.replace('A,', 'N,'));
  });

  test('an exported generic that names a unit has it in the interface, as Free Pascal demands', async () => {
    const heading = 'generic procedure G<T>;';
    const a = unit('A', `uses\n  B;\n\n${heading}`, `${heading}\nbegin\n  B.R;\nend;`, '{$MODE OBJFPC}');
    const files = { 'A.pas': a, 'B.pas': unit('B', 'procedure R;', routine('R')) };
    expect((await moved(files, 'A.G', 'N')).files['N.pas']).toBe(a.replace('unit A', 'unit N'));
    expect((await moved(files, 'B.R', 'N')).files['A.pas']).toBe(a.replace('  B;', '  N;').replace('B.R', 'N.R'));
  });

  test('gain it for the body of an inline routine, which Delphi expands in them', async () => {
    const a = unit('A', 'procedure P;\nprocedure Q; inline;', `${routine('P')}\n\n${routine('Q', 'P;')}`);
    const { files } = await moved({ 'A.pas': a, 'Main.dpr': program('A', 'Q;') }, 'A.P', 'N');
    expect(files['Main.dpr']).toBe(program('A, N', 'Q;'));
  });

  test('without the source of a unit, the target lists it too, and names that it could hide are qualified', async () => {
    const a = unit('A', 'const\n  K = 1;\n  L = K;\n\nprocedure P;', `uses\n  Vendor;\n\n${routine('P', 'Show(K);')}`);
    expect((await moved({ 'A.pas': a }, 'A.K', 'N')).files['A.pas']).toContain('Show(N.K);');
    expect((await moved({ 'A.pas': a }, 'A.P', 'N')).files['N.pas']).toContain('uses\n  Vendor, A;');
  });
});

describe('a new unit joins', () => {
  const a = { 'src/A.pas': withP() };

  test('a Delphi project and package', async () => {
    const list = (more = '') => `A in 'src\\A.pas' {Data}${more};`;
    const files = {
      ...a,
      'Main.dpr': `program Main;\nuses\n  ${list()}\nbegin Q; end.`,
      'Main.dproj': dproj('Main.dpr', '', '<DCCReference Include="src\\A.pas"/>'),
      'Pack.dpk': `package Pack;\ncontains\n  ${list()}\nend.`,
    };
    const result = await moved(files, 'A.P', 'N');
    for (const name of ['Main.dpr', 'Pack.dpk']) expect(result.files[name]).toContain(list(",\n  N in 'src\\N.pas'"));
    expect(result.files['Main.dproj']).toContain('<DCCReference Include="src\\N.pas"/>');
  });

  test('a Lazarus package and its generated unit', async () => {
    const item = (n: number, name: string) =>
      `\n  <Item${n}>\n    <Filename Value="src/${name}.pas"/>\n    <UnitName Value="${name}"/>\n  </Item${n}>`;
    const lpk = (count: number, items: string) =>
      `<CONFIG><Package><Name Value="Pack"/><Files Count="${count}">${items}\n</Files><RequiredPkgs Count="1"><Item1><PackageName Value="FCL"/></Item1></RequiredPkgs></Package></CONFIG>`;
    const files = { ...a, 'Pack.lpk': lpk(1, item(1, 'A')), 'Pack.pas': unit('Pack', 'uses\n  A;') };
    const result = await moved(files, 'A.P', 'N');
    expect(result.files['Pack.lpk']).toBe(lpk(2, item(1, 'A') + item(2, 'N')));
    expect(result.files['Pack.pas']).toBe(unit('Pack', 'uses\n  A, N;'));
  });
});

describe("without the library's source", () => {
  test('an exception class leaves the code that raises it', async () => {
    const text = unit(
      'A',
      'uses SysUtils;\ntype EBad = class(Exception);',
      routine('P', "raise EBad.CreateFmt('', []);"),
    );
    expect((await moved({ 'A.pas': text }, 'A.EBad', 'N')).changed).toEqual(['A.pas', 'N.pas']);
  });

  test("the target's standard units hide no name of System, though others may", async () => {
    const movedTo = async (uses: string) =>
      (await moved({ ...usual, 'A.pas': withP('Halt(Ord(True));'), 'B.pas': unit('B', `uses ${uses};`) }, 'A.P', 'B'))
        .files['B.pas'];
    expect(await movedTo('StrUtils')).toContain('  Halt(Ord(True));');
    expect(await movedTo('Vendor')).not.toContain('  Halt(Ord(True));');
  });
});

describe('nothing moves', () => {
  const type = (members: string, more = '') => `type\n  T = class\n  ${members}\n  end;\n${more}\nprocedure P(X: T);`;
  const reads = (member: string) => `procedure P(X: T);\nbegin\n  X.${member};\nend;`;
  const starts = (name: string, uses: string, code: string, more = '') =>
    unit(name, `${uses && `uses ${uses};`}${more}`, `initialization ${code};`);
  const counted = (init: string) =>
    `unit A; interface uses G; type T = class class constructor Create; end; implementation class constructor T.Create; begin ${init} end; end.`;

  test.each([
    [
      'shared-private',
      'A.P',
      {
        'A.pas': unit('A', 'procedure P;', `const K = 1;\n${routine('P', 'Write(K);')}\n${routine('Q', 'Write(K);')}`),
      },
    ],
    ['private-access', 'A.P', { 'A.pas': unit('A', type('private F: Byte;'), reads('F := 1')) }],
    ['private-access', 'A.T', { 'A.pas': unit('A', type('protected F: Byte;'), reads('F := 1')) }],
    ['private-access', 'A.P', { 'A.pas': unit('A', `uses Vcl.Forms;\n${type('(TForm)')}`, reads('DoShow')) }],
    [
      'private-access',
      'A.U',
      {
        'A.pas': unit(
          'A',
          'type T = class private procedure M; virtual; abstract; end;\nU = class(T) procedure M; override; abstract; end;',
        ),
      },
    ],
    ['one-declaration', 'A.V', { 'A.pas': unit('A', 'var V, W: array[0..1] of Byte;') }],
    ['interface-cycle', 'A.U', { 'A.pas': unit('A', 'type T = Byte; U = ^T; V = ^U;') }],
    ['form', 'A.TF', { 'A.pas': unit('A', 'type TF = class end;', '{$R *.dfm}'), 'A.dfm': 'object F: TF\nend\n' }],
    ['form', 'A.TF', { 'A.pas': unit('A', 'type TF = class end;', '{$R *.dfm}') }],
    ['kept', 'A.K', { 'A.pas': unit('A', 'const K = 1; // pasmod:keep') }],
    ['name-taken', 'A.P', { 'B.pas': unit('B', '', routine('P')) }],
    ['name-taken', 'A.B', { 'A.pas': unit('A', 'const B = 1;') }],
    ['missing-include', 'A.P', { 'A.pas': withP('', 'const K = 1;\n{$I gone.inc}') }],
    ['mode-differs', 'A.P', { 'B.pas': unit('B', '', '', '{$MODE OBJFPC}') }],
    ['switches-differ', 'A.P', { 'B.pas': unit('B', '', '', '{$R+}') }],
    ['conditions-differ', 'A.P', { 'A.pas': withP('{$IFDEF X}Exit;{$ENDIF}', '', '{$DEFINE X}') }],
    [
      'unseen-part',
      'A.K',
      { 'A.pas': unit('A', '{$DEFINE X}\nconst L = 0;\n{$IFDEF X}\nK = 1;\n{$ELSE}\nK = 2;\n{$ENDIF}') },
    ],
    ['other-builds', 'A.P', { 'Main.dpr': program('A {$IFDEF X}, B{$ENDIF}', 'P;') }],
    ['start-up-code', 'A.P', { 'Main.dpr': program('A', 'P;'), 'B.pas': starts('B', '', "WriteLn('b')") }],
    [
      'start-up-order',
      'A.T',
      {
        'Main.dpr': program('A, C, B'),
        'G.pas': unit('G', 'var V: Byte;'),
        'A.pas': counted('V := 1'),
        'C.pas': starts('C', 'G', 'V := 2'),
      },
    ],
    ['name-as-data', 'A.S', { 'A.pas': unit('A', "resourcestring S = 's';"), 'main.po': '#: a.s\nmsgid "s"\n' }],
    [
      'name-as-data',
      'A.T',
      { 'A.pas': unit('A', 'type T = class end;'), 'Main.dpr': program('A, B', 'Write(T.UnitName);') },
    ],
    ['object-file', 'A.P', { 'A.pas': unit('A', 'procedure P; external;', '{$L p.obj}') }],
    ['object-file', 'A._free', { 'A.pas': unit('A', '', `{$L p.obj}\n${routine('_free')}`) }],
    [
      'one-declaration',
      'A.G',
      { 'A.pas': unit('A', 'function G: Byte; property V: Byte read G;', 'function G: Byte; begin end;') },
    ],
    ['conditions-differ', 'A.P', { 'C.pas': unit('C', 'uses B;', '{$IF Declared(P)}const K = 1;{$IFEND}') }],
    [
      'conditions-differ',
      'A.P',
      {
        'A.pas': withP('Write(K);', '', '{$MACRO ON}{$DEFINE K := 1}'),
        'B.pas': unit('B', '', '', '{$MACRO ON}{$DEFINE K := 2}'),
      },
    ],
    ['cannot-edit', 'A.H', { 'A.pas': unit('A', '', "procedure H; [alias: 'h']; begin end;") }],
    ['encoding', 'A.P', { 'A.pas': `\ufeff${withP("Write('é');")}` }],
    ['encoding', 'A.P', { 'A.pas': withP("Write('é');"), 'B.pas': Buffer.from(`{ \xe9 }${unit('B')}`, 'latin1') }],
    [
      'cannot-edit',
      'A.P',
      { 'A.pas': unit('A', 'procedure P;', '{$I p.inc}'), 'C.pas': unit('C', '', '{$I p.inc}'), 'p.inc': routine('P') },
    ],
  ])('%s, case %#', async (code, symbol, files) => {
    const { changed, skips } = await moved({ ...usual, ...files }, symbol, 'B');
    expect([changed, skips.map((skip) => skip.code)]).toEqual([[], [code]]);
  });

  test.each([
    ['Write({$I v.inc});', '1', '2'],
    ['{$I v.inc}', '{$R+}', '{$R-}'],
  ])('if %s would be another file', async (body, own, other) => {
    const files = { 'A.pas': withP(body), 'v.inc': own, 'lib/B.pas': unit('B'), 'lib/v.inc': other };
    expect((await moved(files, 'A.P', 'B')).skips).toMatchObject([{ code: 'conditions-differ' }]);
  });

  test('if the interfaces would need each other, and it says what has to go along', async () => {
    const { skips } = await moved({ 'A.pas': unit('A', 'type P = ^T; T = record Next: P end;') }, 'A.T', 'N');
    expect(skips[0].reason).toContain('unless it takes P along');
  });

  test('if a caller may not be edited', async () => {
    const { skips } = await moved(usual, 'A.P', 'N', { exclude: ['Main.dpr'] });
    expect(skips).toMatchObject([{ code: 'not-editable', file: 'Main.dpr' }]);
  });

  test('unless --unsafe accepts the risk', async () => {
    const files = { 'A.pas': unit('A', "resourcestring S = 's';"), 'main.po': '#: a.s\n' };
    const { changed, risks } = await moved(files, 'A.S', 'N', { unsafe: true });
    expect([changed, risks.map(({ code }) => code)]).toEqual([['A.pas', 'N.pas'], ['name-as-data']]);
  });
});

test.each([
  ['A.Pp', 'N', 'did you mean "A.P"'],
  ['A', 'N', 'A is a unit'],
  ['B.T.F', 'N', 'move B.T as a whole'],
  ['A.P,B.T', 'N', 'in one unit'],
  ['A.P', 'begin', 'cannot be the name of a unit'],
  ['A.P', '../x', 'cannot be the name of a unit'],
  ['A.P', 'Main', 'a program, not a unit'],
  ['A.P', 'Classes', 'a unit of a library'],
])('--symbol %s --to %s is an error', async (symbol, to, message) => {
  const files = { ...usual, 'B.pas': unit('B', 'type T = record F: Byte; end;') };
  await expect(moved(files, symbol, to)).rejects.toThrow(message);
});

test('the engine checks the names in moved text', async () => {
  const careless = defineTransform({
    name: 'careless',
    run({ project, edit, relocate }) {
      const [a, b] = project.modules;
      const [constant] = a.syntax.find('Constant').slice(-1);
      const end = b.syntax.find('Constant')[0].end;
      edit({ file: a.file, start: constant.start, end: constant.end, text: '' });
      edit({ file: b.file, start: end, end, text: constant.text });
      relocate({ from: a.path, to: b.path, keys: ['l'] });
    },
  });
  const files = { 'A.pas': unit('A', 'const K = 1; L = K;'), 'B.pas': unit('B', 'const K = 2;') };
  await expect(transformInMemory([careless], files, { dialect: 'delphi' })).rejects.toThrow('K would mean K of B');
});

test("a new unit's uses clauses are laid out like the old unit's", async () => {
  const others = { 'C.pas': unit('C', 'const K = 1;'), 'D.pas': unit('D', 'const L = 2;') };
  const files = { ...usual, ...others, 'A.pas': withP('Write(K, L);', '  uses\n     C,\n     D;') };
  expect((await moved(files, 'A.P', 'N')).files['N.pas']).toContain('\n  uses\n     C,\n     D;\n');
});

test("a new unit gets the licence without the old unit's name", async () => {
  const files = { ...usual, 'A.pas': `{\n Unit Name: A\n Copyright 2001\n}\n${withP()}` };
  expect((await moved(files, 'A.P', 'N')).files['N.pas']).toMatch(/^\{\n Copyright 2001\n\}/);
});

test('nothing leaves a unit that other targets must have their own of', async () => {
  const files = {
    'Main.dpr': program("B, A in 'arm/A.pas'"),
    'arm/A.pas': withP(),
    'B.pas': unit('B', '', `uses A;\n\n${routine('R', 'P;')}`),
  };
  expect((await moved(files, 'A.P', 'N')).skips).toEqual([]);
  expect((await moved(files, 'A.P', 'N', { define: ['ARM'] })).skips).toMatchObject([{ code: 'other-builds' }]);
});

test('below an ancestor without source, a type is qualified, but not a variable', async () => {
  const upper =
    'uses Forms;\n\ntype\n  TRank = Byte;\n  TF = class(TForm) R: TRank; procedure M; end;\n\nvar\n  Tally: Byte;';
  const lower = 'uses Vendor;\n\nprocedure TF.M;\nbegin\n  R := High(TRank) + Tally;\nend;';
  const files = { 'Main.dpr': program('A'), 'A.pas': unit('A', upper, lower) };
  expect((await moved(files, 'A.TRank', 'N')).files['A.pas']).toContain('High(N.TRank)');
  expect((await moved(files, 'A.TRank,A.Tally', 'N')).skips).toMatchObject([{ code: 'unknown-name' }]);
});

test('an entry that once kept the start-up order goes with its comment when it no longer does', async () => {
  const files = {
    ...usual,
    'C.pas': unit('C'),
    'B.pas': unit('B', '', 'uses\n  A, C {keeps the start-up order}\n  ;'),
  };
  expect((await moved(files, 'A.P', 'N')).files['B.pas']).toContain('uses\n  A\n  ;');
});
