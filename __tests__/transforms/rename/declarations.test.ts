import { describe, expect, test } from '@jest/globals';
import { defineTransform, runInMemory } from '../../../src/index.js';
import { binaryForm, component, wideForm } from '../../support/binary-form.js';
import { refusal, renames, unit } from './support.js';

const a = (declarations: string, implementation = '') => ({ 'A.pas': unit('A', declarations, implementation) });
const b = (declarations: string, implementation = '') => ({ 'B.pas': unit('B', declarations, implementation) });

describe('what is renamed', () => {
  test.each([
    [
      'a type, in its forward declaration and its methods',
      'A.TOld',
      a(
        'type «TOld» = class; «TOld» = class type TIn = class procedure P; end; class operator Implicit(X: Byte): «TOld»; end; TOld<T> = class procedure Q; end;',
        'procedure «TOld».TIn.P; begin end; class operator «TOld».Implicit(X: Byte): «TOld»; begin end; procedure TOld<T>.Q; begin end;',
      ),
    ],
    [
      'a parameter, in both headings',
      'A.P.Old',
      a(
        'procedure P(«Old»: Byte); procedure Q(Old: Byte);',
        'procedure P(«Old»: Byte); begin Inc(«Old») end; procedure Q; begin Inc(Old) end;',
      ),
    ],
    [
      'a type parameter',
      'A.TBox.T',
      a('type TBox<«T»> = class procedure P(X: «T»); end;', 'procedure TBox<«T»>.P(X: «T»); var Y: «T»; begin end;'),
    ],
    [
      'a field, in typed constants and accessors',
      'A.TR.Old',
      a(`type TR = record «Old»: Byte; property P: Byte read «Old»; end; TS = record Old: array[0..1] of TR; end;
        const C: array[0..0] of TS = ((Old: ((«Old»: 1), («Old»: 2))));`),
    ],
    ['a value of an enumeration', 'A.Old', a('type TE = («Old», Other); const C = [«Old», TE.«Old», A.«Old»];')],
    [
      'overloads, and the alternatives of other builds',
      'A.Old',
      {
        ...a(
          'procedure «Old»; overload; procedure «Old»(X: Byte); overload;',
          'procedure «Old»; begin end; procedure «Old»(X: Byte); begin end;',
        ),
        ...b('procedure «Old»;', 'procedure «Old»; begin end;'),
        'C.pas': unit('C', 'uses {$IFDEF X}A{$ELSE}B{$ENDIF};', 'initialization «Old»;'),
      },
    ],
    [
      'an include, for each unit that has it',
      'A.Old',
      { ...a('{$I x.inc} const C = «Old»;'), ...b('{$I x.inc} const D = «Old»;'), 'x.inc': 'const «Old» = 1;' },
    ],
    [
      'directives, and branches that are switched off',
      'A.Old',
      a(
        'const «Old» = 1; {$EXTERNALSYM «Old»} {$IF Defined(Old) or («Old» > 0)} {$IFEND} {$UNDEF X} {$IFDEF X} C = «Old»; {$ENDIF}',
      ),
    ],
    [
      'a method that a bare inherited calls',
      'A.TBase.Old',
      a(
        'type TBase = class public procedure «Old»; end; TNext = class(TBase) public procedure «Old»; end; TLast = class(TNext) public procedure Old; end;',
        'procedure TBase.«Old»; begin end; procedure TNext.«Old»; begin inherited end; procedure TLast.Old; begin inherited «Old» end;',
      ),
    ],
    [
      'an interface method with a resolution clause',
      'A.IA.Old',
      a(
        'type IA = interface procedure «Old»; end; TA = class(TInterfacedObject, IA) procedure IA.«Old» = Old; procedure Old; virtual; abstract; end;',
      ),
    ],
    [
      "an anonymous routine's parameter",
      'A.P.Old',
      a('', 'procedure P; begin Run(procedure(«Old»: Byte) begin Inc(«Old») end) end;'),
    ],
  ])('%s', (_, from, files) => renames(from, 'Fresh', files));

  test('an attribute', () =>
    renames('A.OldAttribute', 'FreshAttribute', a('type «OldAttribute» = class end; [«Old|Fresh»] TA = class end;')));

  test('only the spelling', () => renames('A.old', 'OLD', a('const «Old» = 1; C = «old»;')));
});

describe('capture', () => {
  test('qualifies the other name too', () =>
    renames('B.Old', 'Fresh', {
      ...a('const Fresh = 1;'),
      ...b('uses A; const «Old» = 2; C = «Old» + «Fresh|A.Fresh»;'),
    }));

  test('qualifies a type that a variable would hide', () =>
    renames('A.Old', 'Byte', a('var «Old»: Word; Other: «Byte|System.Byte»;')));

  test('qualifies a member with Self', () =>
    renames(
      'A.TA.Old',
      'Fresh',
      a(
        'type TA = class «Old»: Byte; procedure P(Fresh: Byte); end;',
        'procedure TA.P; begin «Old|Self.Fresh» := Fresh end;',
      ),
    ));

  test("qualifies a name that the library's ancestor would take", () =>
    renames(
      'A.Old',
      'Close',
      a(
        "procedure «Old»; external name 'x'; type TA = class(TForm) procedure P; end;",
        'procedure TA.P; begin «Old|A.Close» end;',
      ),
    ));
});

describe("without Delphi's source", () => {
  const items = a(
    'uses Generics.Collections; type TItem = class «Count»: Byte; end; TItems = class(TObjectList<TItem>) end;',
  );

  test('the elements of collections are followed, and the library keeps its own members', () =>
    renames('A.TItem.Count', 'Amount', {
      ...items,
      ...b(
        'uses A, Classes, Generics.Collections; var L: TItems; D: TDictionary<string, TItem>; S: TStringList;',
        `initialization L[0].«Count» := L.Count + L.Last.«Count» + D['x'].«Count» + D.Keys.Count + S.Count + S.Objects[0].Count;
          for var Pair in D do Inc(Pair.Value.«Count»);`,
      ),
    }));

  test("a form's constructor gives the form", () =>
    renames(
      'A.TA.Old',
      'Fresh',
      a('type TA = class(TForm) «Old»: TEdit; end;', 'initialization with TA.Create(nil) do «Old».Clear;'),
    ));

  test('a global is renamed inside a form, with a note', async () => {
    const { steps } = await renames('A.Total', 'Sum', {
      ...a('var «Total»: Byte;'),
      ...b('uses A, Forms; type TB = class(TForm) procedure P; end;', 'procedure TB.P; begin Inc(«Total») end;'),
    });
    expect(steps[0].notes).toMatchObject([{ message: expect.stringContaining('--unit-path') }]);
  });
});

describe('forms', () => {
  const form = (handler: string, type = 'TMain') =>
    binaryForm(component(type, 'Main', { OnShow: handler }), type.toUpperCase());
  const code = (type: string, method: string) =>
    a(`type ${type} = class(TForm) procedure ${method}; end;`, `procedure ${type}.${method}; begin end;`);

  test('a binary form gets the handler and the class', async () => {
    await renames(
      'A.TMain.Old',
      'TenLetters',
      { ...code('TMain', '«Old»'), 'A.dfm': form('Old') },
      { after: { 'A.dfm': form('TenLetters') } },
    );
    await renames(
      'A.TMain',
      'TStart',
      { ...code('«TMain»', 'P'), 'A.dfm': form('P') },
      { after: { 'A.dfm': form('P', 'TStart') } },
    );
  });

  const shown = (type: string, handler: string) => component(type, 'Main', { OnShow: handler });
  const tpf1 = (type: string, handler: string, isLong: boolean) => {
    const [length, ...rest] = shown(`A/${type}`, handler);
    return Buffer.from([...Buffer.from('TPF1'), ...(isLong ? [12, length, 0, 0, 0] : [6, length]), ...rest]);
  };

  test.each<[string, (type: string, handler: string) => Buffer]>([
    ['a 32-bit header', (type, handler) => wideForm(shown(type, handler), type.toUpperCase())],
    ['a padded 32-bit header', (type, handler) => wideForm(shown(type, handler), type.toUpperCase(), true)],
    ['TPF1', (type, handler) => tpf1(type, handler, false)],
    ['TPF1 and a long string', (type, handler) => tpf1(type, handler, true)],
  ])('so does one with %s', async (_, formOf) => {
    const before = formOf('TMenü1', 'Old');
    await renames(
      'A.TMenü1.Old',
      'TenLetters',
      { ...code('TMenü1', '«Old»'), 'A.dfm': before },
      { after: { 'A.dfm': formOf('TMenü1', 'TenLetters') } },
    );
    for (const type of ['TÄpfel12', 'TÄpfel123'])
      await renames(
        'A.TMenü1',
        type,
        { ...code('«TMenü1»', 'Old'), 'A.dfm': before },
        { after: { 'A.dfm': formOf(type, 'Old') } },
      );
    // A name that needs no padding, so that none shows.
    await renames(
      'A.TMenü12',
      'TMenü1',
      { ...code('«TMenü12»', 'Old'), 'A.dfm': formOf('TMenü12', 'Old') },
      { after: { 'A.dfm': before } },
    );
  });

  test("an inherited form's handler of the same name goes along", () =>
    renames('A.TMain.Old', 'Fresh', {
      ...code('TMain', '«Old»'),
      'A.dfm': 'object Main: TMain OnShow = «Old» end',
      ...b('uses A; type TNext = class(TMain) procedure «Old»; end;', 'procedure TNext.«Old»; begin end;'),
    }));

  test("a form's variable takes its name along, also in links and project files", () =>
    renames('A.Store', 'Data', {
      ...a('type TStore = class(TDataModule) Orders: TTable; end; var «Store»: TStore;'),
      'A.dfm': 'object «Store»: TStore object Orders: TTable end end',
      ...b('uses A; type TB = class(TForm) end;'),
      'B.dfm': 'object B1: TB Source = «Store».Orders end',
      'P.dpr': "program P; uses A in 'A.pas' {«Store»: TDataModule}, B; begin end.",
      'P.dproj':
        '<Project><ItemGroup><DCCReference Include="A.pas"><Form>«Store»</Form></DCCReference></ItemGroup></Project>',
    }));
});

test('it warns where the name may be data', async () => {
  const files = a(
    "type «TOld» = class procedure P; end; const S = 'TOld'; T = 'a TOld';",
    'procedure «TOld».P; begin Write(ClassName) end;',
  );
  const { steps } = await renames('A.TOld', 'TFresh', files);
  expect(steps[0].notes.map(({ message }) => message)).toEqual([
    'ClassName may give the name of TOld',
    'this string spells TOld, and is not changed',
  ]);
});

const member = 'type TA = class public Old: Byte; end;';

test.each([
  ['library-member', 'A.TA.Destroy', a('type TA = class destructor Destroy; override; end;')],
  ['library-member', 'A.TA.Paint', a('type TA = class(TForm) procedure Paint; override; end;')],
  ['unseen-interface', 'A.TA.Old', a('type TA = class(TObject, IDropTarget) procedure Old; end;')],
  ['name-taken', 'A.Old', a('const Old = 1; Fresh = 2;')],
  ['name-taken', 'A.TA.Old', { ...a(member), ...b('uses A; type TB = class(TA) Fresh: Byte; end;') }],
  [
    'captured',
    'A.P.Old',
    a('type TR = record Fresh: Byte end;', 'procedure P(Old: Byte; R: TR); begin with R do Inc(Old) end;'),
  ],
  [
    'captured',
    'A.TA.Old',
    a(
      'type TA = class Old: Byte; procedure P; end; TR = record Fresh: Byte end;',
      'procedure TA.P; var O: TA; R: TR; begin with O, R do Inc(Old) end;',
    ),
  ],
  ['captured', 'A.TA.Old', a('type TA = class(TForm) Old: Byte; end; var X: TA;', 'initialization X.Fresh;')],
  ['possible-use', 'A.TA.Old', a(`uses Spring; ${member} var L: IList<TA>;`, 'initialization L.First.Old := 1;')],
  [
    'possible-use',
    'A.Caption',
    a('var Caption: string; type TA = class(TForm) procedure P; end;', "procedure TA.P; begin Caption := '' end;"),
  ],
  ['possible-use', 'A.TA.Old', a(`uses Globals; ${member}`, 'initialization Manager.Old := 1;')],
  ['possible-use', 'A.TA.Old', a(`uses SysUtils; ${member} var F: TFunc<TA>;`, 'initialization F.Old := 1;')],
  ['possible-use', 'A.Old', a('uses SysUtils; {$IFNDEF UNICODE} const Old = 1; {$ENDIF} const C = Old;')],
  ['linker-name', 'A.Old', a("procedure Old; external 'x.dll';")],
  ['linker-name', 'L.Old', { 'L.dpr': 'library L; procedure Old; begin end; exports Old; begin end.' }],
  ['called-by-name', 'A.TA.GetEnumerator', a('type TA = class function GetEnumerator: TA; end;')],
  ['assembler', 'A.Old', a('var Old: Byte;', 'procedure P; asm mov al, Old end;')],
  ['unparsed-use', 'A.Old', { ...a('var Old: Byte;'), ...b('uses A; const C = Old ) ;') }],
  [
    'switched-off-use',
    'A.TA.Old',
    a(`${member} TB = record Old: Byte end;`, '{$UNDEF X} initialization {$IFDEF X} Y.Old {$ENDIF}'),
  ],
  ['macro', 'A.Old', a('{$MACRO ON} {$DEFINE M := Old} const Old = 1; C = M;')],
])('%s stops %s (%#)', async (code, from, files) => {
  expect(await refusal(from, 'Fresh', files)).toMatch(new RegExp(`^  \\w+\\.\\w+:1:\\d+: .* \\[${code}\\]$`, 'm'));
});

test('a use in an excluded file stops it', async () => {
  const files = { ...a('const Old = 1;'), ...b('uses A; const C = Old;') };
  expect(await refusal('A.Old', 'Fresh', files, { exclude: ['B.pas'] })).toMatch(/B\.pas:1:\d+: .*\[not-editable\]/);
});

test.each([
  ['A.Odl', 'Fresh', 'A declares no Odl; did you mean "A.Old"?'],
  ['A.Old', 'begin', '"begin" cannot be the name of A.Old'],
  ['A.Old', 'Property', '"Property" cannot be the name of A.Old'],
  ['A.Old', 'Static', '"Static" cannot be the name of A.Old'],
  ['A.Old', 'A.Fresh', 'give only its last part'],
  ['A.Old', '', 'give --from Unit.Name and --to NewName'],
])('%s to "%s" is an error', async (from, to, message) => {
  expect(await refusal(from, to, a('const Old = 1;'))).toContain(message);
});

test("a user's transform can rename", async () => {
  const prefix = defineTransform({
    name: 'prefix-fields',
    run({ find, declarationsOf, rename }) {
      for (const field of find('Field').flatMap((each) => each.childrenOf('Identifier')))
        rename(declarationsOf(field)[0], field.text.startsWith('F') ? field.text : `F${field.text}`);
    },
  });
  const { files, steps } = await runInMemory(
    [prefix],
    a('type TA = class X, Y, FY: Byte; property P: Byte read X; end;'),
    { dialect: 'delphi' },
  );
  expect(files['A.pas']).toContain('FX, Y, FY: Byte; property P: Byte read FX;');
  expect(steps[0].skips.map(({ code }) => code)).toEqual(['name-taken']);
});

describe('a label', () => {
  const withLabel = (rest: string) => a('procedure P;', `procedure P; label Old; ${rest}`);

  test('is renamed in its routine, but not where a nested one has its own', () =>
    renames(
      'A.P.Old',
      'Done',
      a(
        'procedure P;',
        `procedure P; label «Old», 1;
      procedure Inner; label Old; begin goto Old; Old: end;
      begin {$IFDEF X} goto «Old»; {$ENDIF} Other.Old := 1; «Old»: 1: end;`,
      ),
    ));

  test('may be a number, or belong to a program', async () => {
    await renames(
      'A.P.99',
      'Done',
      a('procedure P;', 'procedure P; label «99»; begin goto «099»; Write(99); «99»: end;'),
    );
    await renames('M.Old', 'Done', { 'M.dpr': 'program M; label «Old»; begin goto «Old»; «Old»: end.' });
  });

  test.each([
    ['name-taken', 'var Done: Byte; begin Old: end;'],
    ['name-taken', 'begin Old: Done; end;'],
    ['name-taken', 'var R: record Done: Byte end; begin with R do begin Old: end; goto Old; end;'],
    ['possible-use', 'begin {$IF Declared(Old)} Halt; {$IFEND} Old: end;'],
    ['possible-use', 'begin {$IF Declared(Done)} Halt; {$IFEND} Old: end;'],
    ['possible-use', 'begin asm jmp Old end; Old: end;'],
    ['possible-use', 'begin Write(@Old); Old: end;'],
    ['possible-use', 'begin {$UNDEF X} {$IFDEF X} goto Old; {$ENDIF} Old: end;'],
    ['possible-use', 'begin {$I missing.inc} Old: end;'],
  ])('stays with %s in %s', async (code, rest) =>
    expect(await refusal('A.P.Old', 'Done', withLabel(rest))).toContain(`[${code}]`),
  );

  test('stays if another routine has the same include', async () => {
    const body = 'begin {$I Jump.inc} Old: end;';
    const files = { ...withLabel(`${body} procedure Q; label Old; ${body}`), 'Jump.inc': 'goto Old;' };
    expect(await refusal('A.P.Old', 'Done', files)).toContain('[not-editable]');
  });

  test('of a program cannot be named like a unit', async () => {
    const files = { 'M.dpr': 'program M; label Old; begin Old: end.' };
    expect(await refusal('M.Old', 'System', files)).toContain('[name-taken]');
  });

  test('keeps its name from what it would hide, or be hidden by', async () => {
    const files = a(
      'type R = record F, G: Byte end; var V, W: Byte; X: R; procedure P;',
      'procedure P; label Old; begin V := 1; with X do begin Old: end; end;',
    );
    for (const from of ['A.V', 'A.R.F']) expect(await refusal(from, 'Old', files)).toContain('Old is taken by a label');
    expect(await refusal('A.W', 'Old', files)).toBe('it went ahead');
  });

  test('needs a name', async () =>
    expect(await refusal('A.P.Old', 'begin', withLabel('begin Old: end;'))).toContain('cannot be the name'));
});
