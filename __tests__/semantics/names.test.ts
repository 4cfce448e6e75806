import { describe, expect, test } from '@jest/globals';
import { referencesTo } from '../../src/semantics/names/references.js';
import { marked, meanings, open, unit } from './support.js';

const program = (text) => ({ 'main.dpr': `program Main; ${text}` });
const withA = (a, text) => ({ 'a.pas': unit('A', a), ...program(`uses A; ${text}`) });

describe('scopes', () => {
  test('the innermost declaration wins, and only once it has been declared', () => {
    const files = withA(
      'var X, Y: Integer; const Size = 1;',
      `procedure P(X: Integer);
         const Size = {?}Size * 2;
         procedure Nested; begin {?}X := {?}Y; end;
         var Y: Integer;
       begin {?}Y := {?}Size; end;
       begin {?}X := 1; end.`,
    );
    expect(meanings(files)).toEqual(['A:Size', 'Main:local X', 'A:Y', 'Main:local Y', 'Main:local Size', 'A:X']);
  });

  test('a name deep in a chain of else if sees the with and the routine around the chain', () => {
    const chain = (last) => `if {?}X = 0 then else ${'if X = 1 then begin X := Y end else '.repeat(200)} ${last}`;
    const files = withA(
      'var X, Y: Integer; type TPair = record X: Integer end; var Pair: TPair;',
      `procedure P(Y: Integer); begin ${chain(`with Pair do ${chain('{?}X := {?}Y')}; {?}X := 1`)} end;
       begin ${chain('{?}X := {?}Y')} end.`,
    );
    expect(meanings(files)).toEqual(['A:X', 'A:TPair.X', 'A:TPair.X', 'Main:local Y', 'A:X', 'A:X', 'A:X', 'A:Y']);
  });

  test('a pointer type may name a type further down its section', () => {
    expect(meanings(withA('type TNode = Integer;', 'type PNode = ^{?}TNode; TNode = record end; begin end.'))).toEqual([
      'Main:TNode',
    ]);
  });

  test('inline variables, handlers and anonymous methods declare names', () => {
    const files = withA(
      'var E, I, N: Integer;',
      `begin
         {?}I := 0; var I := 1; {?}I := 2;
         for var N := 1 to 2 do Inc({?}N);
         try except on E: TObject do {?}E.Free; end;
         Run(procedure(E: Integer) begin Inc({?}E, {?}N) end);
       end.`,
    );
    expect(meanings(files)).toEqual(['A:I', 'Main:local I', 'Main:local N', 'Main:local E', 'Main:local E', 'A:N']);
  });

  test("a function's name is its result on the left, and a call before parentheses", () => {
    const { project, semantics } = open(
      program('function F(N: Integer): Integer; begin {?}F := {?}F(1); {?}Result := 1 end; begin end.'),
    );
    expect(marked(project, 'Name').map((name) => semantics.meaningOf(name).declaration?.kind)).toEqual([
      'result',
      'routine',
      'result',
    ]);
  });

  test('a body that leaves out its parameters has those of its declaration', () => {
    const files = {
      'a.pas': unit('A', 'function F(N: Integer): Integer;', 'function F; begin {?}Result := {?}N end;'),
    };
    expect(meanings(files)).toEqual(['A:local Result', 'A:local N']);
  });

  test('scoped enumerations keep their values to themselves', () => {
    const files = withA(
      'type TOpen = (One); {$SCOPEDENUMS ON} TShut = (Two);',
      'begin P({?}One, {?}Two, TShut.{?}Two) end.',
    );
    expect(meanings(files)).toEqual(['A:One', '?', 'A:TShut.Two']);
  });

  test('generic types are told apart by their number of parameters', () => {
    const files = {
      'b.pas': unit('B', 'type TList<T> = class end;'),
      'a.pas': unit('A', 'type TList = class end;'),
      ...program('uses A, B; var X: {?}TList; Y: {?}TList<Integer>; begin end.'),
    };
    expect(meanings(files)).toEqual(['A:TList', 'B:TList']);
  });

  test('an attribute may leave out its suffix', () => {
    expect(meanings(withA('type TestAttribute = class end;', 'type [{?}Test] T = class end; begin end.'))).toEqual([
      'A:TestAttribute',
    ]);
  });
});

describe('units', () => {
  const libraries = {
    'a.pas': unit('A', 'var X: Integer;', 'var Hidden: Integer;'),
    'b.pas': unit('B', 'var X: Integer;'),
  };

  test('the later unit outranks the earlier, and the implementation the interface', () => {
    const files = {
      ...libraries,
      'c.pas': unit('C', 'uses B; const P = @{?}X;', 'uses A; const Q = @{?}X; R = @{?}Hidden;'),
    };
    expect(meanings(files)).toEqual(['B:X', 'A:X', '?']);
  });

  test('a qualifier picks the unit, dotted or not, unless the file declares that name', () => {
    const files = {
      ...libraries,
      'my.util.pas': unit('My.Util', 'var X: Integer;'),
      ...program(
        'uses A, My.Util, B; procedure P; var A: record X: Byte end; begin A.{?}X := 1 end; begin {?}A.{?}X := My.Util.{?}X end.',
      ),
    };
    expect(meanings(files)).toEqual(['Main:X', 'A:A', 'A:X', 'My.Util:X']);
  });

  test('a unit without source makes unknown the names that it outranks, except the built-in ones', () => {
    const files = { ...libraries, ...program('uses A, Vendor; var N: {?}Integer; begin {?}X := A.{?}X end.') };
    expect(meanings(files)).toEqual(['System:Integer', 'A:X | ?', 'A:X']);
  });

  test('a unit that does not parse may export any word in it', () => {
    const files = {
      ...libraries,
      'b.pas': 'unit B; interface var X',
      ...program('uses A, B; begin {?}X := 1; {?}Inc(X) end.'),
    };
    expect(meanings(files, { broken: true })).toEqual(['A:X | ?', 'System:Inc']);
  });

  test('a missing include may declare anything after it', () => {
    const files = { ...libraries, ...program('uses A; const P = @{?}X; {$I gone.inc} begin {?}X := 1 end.') };
    expect(meanings(files)).toEqual(['A:X', 'A:X | ?']);
  });

  test('overloads of several units are candidates, as far as the arguments fit', () => {
    const files = {
      'a.pas': unit('A', 'procedure Show(N: Integer); overload; external;'),
      'b.pas': unit('B', 'procedure Show(S: string); overload; external;'),
      ...program("uses A, B; var V: Variant; begin {?}Show(1); {?}Show('one'); {?}Show(V) end."),
    };
    expect(meanings(files)).toEqual(['A:Show', 'B:Show', 'B:Show | A:Show']);
  });
});

describe('members', () => {
  const shapes = `type
    TBase = class private Secret: Integer; protected Kept: Integer; public Size: Integer; procedure Draw; virtual; abstract; end;
    TRow = record Size: Integer; end; PRow = ^TRow;
    TBox<T> = class Item: T; function Get(I: Integer): T; virtual; abstract; property Items[I: Integer]: T read Get; default; end;
    var Secret, Kept, Size: Integer;`;

  test("a method sees what it inherits, but not another unit's private members", () => {
    const files = withA(
      shapes,
      `type TChild = class(TBase) procedure Draw; override; end;
       procedure TChild.Draw; begin {?}Size := {?}Kept + {?}Secret; inherited {?}Draw; Self.{?}Draw; {?}Free end; begin end.`,
    );
    expect(meanings(files)).toEqual([
      'A:TBase.Size',
      'A:TBase.Kept',
      'A:Secret',
      'A:TBase.Draw',
      'Main:TChild.Draw',
      'System:TObject.Free',
    ]);
  });

  test("a method's overloads are its ancestors', and no routine of a unit", () => {
    const files = withA(
      `type TRoot = class procedure Add(B: Byte); overload; end; TLeaf = class(TRoot) procedure Add(W: Word); overload; end;
      procedure Add(C: Cardinal); overload;`,
      'var L: TLeaf; begin with L do {?}Add(1) end.',
    );
    expect(meanings(files)).toEqual(['A:TLeaf.Add | A:TRoot.Add']);
  });

  test('with opens its subjects, the last one first', () => {
    const files = withA(
      shapes,
      'var B: TBase; R: PRow; begin with B, R^ do {?}Size := 1; with R^, B do {?}Size := {?}Secret end.',
    );
    expect(meanings(files)).toEqual(['A:TRow.Size', 'A:TBase.Size', 'A:Secret']);
  });

  test("a subject's member hides overloads further out, and a protected one that is out of reach hides nothing", () => {
    const files = withA(
      'type TBase = class protected Secret: Byte; public procedure Show; overload; end; procedure Show(X: Byte); overload;',
      'var B: TBase; Secret: Byte; begin with B do begin {?}Show; {?}Secret := 1 end end.',
    );
    expect(meanings(files)).toEqual(['A:TBase.Show', 'Main:Secret']);
  });

  test('an inherited constructor without a dot makes an object of the class of Self', () => {
    const files = withA(
      'type TMine = class Size: Byte; class procedure Go; end;',
      'type TKid = class(TMine) Age: Byte; class procedure Run; end; class procedure TKid.Run; begin Create.{?}Age := 1 end; begin end.',
    );
    expect(meanings(files)).toEqual(['Main:TKid.Age']);
  });

  test('type arguments reach fields, default properties and descendants', () => {
    const files = withA(
      shapes,
      'type TRows = class(TBox<TRow>) end; var B: TBox<TBase>; R: TRows; begin B.Item.{?}Size := R[0].{?}Size + TBox<PRow>.Create.Get(1).{?}Size end.',
    );
    expect(meanings(files)).toEqual(['A:TBase.Size', 'A:TRow.Size', 'A:TRow.Size']);
  });

  test('an ancestor without source may declare any name', () => {
    const files = withA(
      shapes,
      'type TMain = class(TForm) procedure Go; end; procedure TMain.Go; begin {?}Size := 1; {?}Go end; begin end.',
    );
    expect(meanings(files)).toEqual(['A:Size | ?', 'Main:TMain.Go']);
  });

  test('a member of a helper depends on every unit with a helper for that type', () => {
    const { project, semantics } = open({
      'a.pas': unit('A', 'type TA = record helper for Integer function Twice: Integer; end;'),
      'b.pas': unit('B', 'type TB = record helper for Integer function Half: Integer; end;'),
      'c.pas': unit('C', 'type TC = record helper for string function Twice: string; end;'),
      ...program('uses B, A, C; var N: Integer; begin N := N.{?}Twice end.'),
    });
    const meaning = semantics.meaningOf(marked(project, 'Name')[0]);
    expect(meaning.declaration?.qualifiedName).toBe('TA.Twice');
    expect(meaning.suppliers.map(({ name }) => name)).toEqual(['A', 'B']);
  });
});

describe('builds', () => {
  test('a conditional declaration hides the outer one only in its own builds', () => {
    const files = withA(
      'var X: Integer;',
      '{$IFDEF D} var X: Byte; {$ENDIF} begin {?}X := 1; {$IFDEF D} {?}X := 2 {$ELSE} {?}X := 3 {$ENDIF} end.',
    );
    expect(meanings(files)).toEqual(['Main:X | A:X', 'Main:X', 'A:X']);
  });

  test('a conditional type, ancestor or with gives the members of each alternative', () => {
    const files = withA(
      'type TOne = class N: Integer; end; TTwo = class N: Integer; end; var N: Integer;',
      `type TEither = class({$IFDEF D}TOne{$ELSE}TTwo{$ENDIF}) end;
       var V: {$IFDEF E}TOne{$ELSE}TTwo{$ENDIF}; W: TEither; O: TOne;
       begin V.{?}N := W.{?}N; {$IFDEF F} with O do {$ENDIF} {?}N := 1 end.`,
    );
    expect(meanings(files)).toEqual(['A:TOne.N | A:TTwo.N', 'A:TOne.N | A:TTwo.N', 'A:TOne.N | A:N']);
  });
});

test('references are certain, possible or unparsed', () => {
  const { project, semantics } = open(
    withA(
      'type T = class {?}Size: Integer; end; var Size: Byte;',
      'var V: T; begin V.Size := Size; Other.Size := 1; asm mov eax, Size end end.',
    ),
  );
  const [field] = semantics.declarationsOf(marked(project, 'Identifier')[0]);
  const { certain, possible, unparsed } = referencesTo(field, semantics);
  expect([certain, possible].map((names) => names.map((name) => name.parent?.text))).toEqual([
    ['V.Size'],
    ['Other.Size'],
  ]);
  expect(unparsed).toHaveLength(1);
});

describe('generics', () => {
  const files = (body) => ({
    'a.pas': unit('A', 'type generic TList<T> = class end; generic function Pick<T>(X: T): T;'),
    'b.pas': unit('B', 'type TList = class end; function Pick: Byte;'),
    ...program(`uses A, B; ${body}`),
  });

  test('a name with type arguments passes over namesakes with another number of them', () => {
    const body = `type X = specialize {?}TList<Byte>; Y = specialize {?}A.{?}TList<Byte>; Z = {?}TList;
      begin specialize {?}Pick<Byte>(1); {?}Pick<Byte>(1); {?}Pick end.`;
    expect(meanings(files(body))).toEqual(['A:TList', 'A:A', 'A:TList', 'B:TList', 'A:Pick', 'A:Pick', 'B:Pick']);
  });

  test("inside one of Free Pascal's generics, its bare name is itself", () => {
    const body = `type generic TList<T> = class Next: {?}TList; procedure P; end;
      procedure TList.P; var L: {?}TList; begin end; var Plain: {?}TList; begin end.`;
    expect(meanings(files(body))).toEqual(['Main:TList', 'Main:TList', 'B:TList']);
  });
});

describe('what uses entries supply', () => {
  test('each build may have an implementation section of its own', () => {
    const files = {
      'a.pas': unit('A', 'const X = 1;'),
      'b.pas': `unit B; interface {$IFDEF ONE} implementation uses A; const Y = {?}X; {$ELSE} implementation {$ENDIF} end.`,
      ...program('uses B; const Z = {?}Y; begin end.'),
    };
    expect(meanings(files)).toEqual(['A:X', '?']);
  });

  test('a value of a type parameter may get any helper', () => {
    const files = withA(
      'type THelper = record helper for Integer procedure Show; end;',
      'type TBox<T> = class procedure Run(V: T); end; procedure TBox<T>.Run(V: T); begin V.{?}Show; end; begin end.',
    );
    expect(meanings(files)).toEqual(['A:THelper.Show | ?']);
  });

  test('a missing include before the uses clause declares nothing', () => {
    const files = {
      'b.pas': unit('B', 'const X = 1;'),
      'a.pas': 'unit A; {$I gone.inc} interface {$I gone.inc} uses B; implementation end.',
      ...program('uses B, A; const Y = {?}X; begin end.'),
    };
    expect(meanings(files)).toEqual(['B:X']);
  });
});
