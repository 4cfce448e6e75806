import { expect, test } from '@jest/globals';
import { defineTransform, runInMemory } from '../../src/index.js';
import { allForms } from '../../src/semantics/forms/form-files.js';
import { referencesIn } from '../../src/semantics/forms/form-references.js';
import { declarationsAt, pathOf } from '../../src/semantics/names/declaration-path.js';
import { referencesTo } from '../../src/semantics/names/references.js';
import { binaryForm, component } from '../support/binary-form.js';
import { open, unit } from './support.js';

const files = {
  'Parts.pas': unit(
    'Parts',
    `type TSide = (sLeft, sRight); TSides = set of TSide; TEvent = procedure of object;
    TColumn = class(TCollectionItem) published property Width: Integer; end;
    TWide = class(TColumn) published property Extra: Integer; end;
    TColumns = class(TCollection) public property Items[I: Integer]: TColumn; default; end;
    TCustomGrid = class(TControl) protected property Side: TSide; public property Data: Integer; end;
    TGrid = class(TCustomGrid)
    published property Side; property Sides: TSides; property Columns: TColumns; property OnPick: TEvent; end;`,
  ),
  'Bar.pas': unit('Bar', 'type TBar = class(TFrame) Ok: TButton; procedure Picked; end;'),
  'Data.pas': unit('Data', 'type TStore = class(TDataModule) Orders: TTable; end; var Store: TStore;'),
  'Data.dfm': 'object Store: TStore object Orders: TTable end end',
  'Base.pas': unit('Base', 'uses Parts; type TBase = class(TForm) Grid: TGrid; procedure Shown; end;'),
  'Main.pas': unit(
    'Main',
    'uses Base, Bar, Data; type TMain = class(TBase) Tools: TBar; procedure Picked; private procedure Hidden; end;',
  ),
  'Main.dfm': `inherited MainForm: TMain
    OnShow = Shown OnHide = Hidden Caption = 'It''s'#13 + 'x' Scale = -1.5E3 Icon = {0A0B} Lines = ('a' 1)
    inherited Grid: TGrid [1]
      Side = sLeft Sides = [sRight] Data = 1 OnPick = Picked
      Columns = <item Width = 1 Extra = 2 end>
    end
    inline Tools: TBar
      inherited Ok: TButton OnClick = Picked Source = Store.Orders Next = Tools.Ok end
    end
  end`,
};

function bound(given, path) {
  const { project, semantics } = open(given);
  const form = allForms(project).find((each) => each.path.endsWith(path));
  return referencesIn(form, semantics).flatMap(({ name, meaning }) => {
    const { declarations, mayBe } = meaning();
    return mayBe ? `${name.text}?` : declarations.map(pathOf);
  });
}

test('the names of a form are bound as the running program binds them', () => {
  expect(bound(files, 'Main.dfm').join(' ')).toBe(
    [
      'Main.TMain Base.TBase.Shown Hidden? Base.TBase.Grid Parts.TGrid',
      'Parts.TGrid.Side Parts.TCustomGrid.Side Parts.TSide.sLeft Parts.TGrid.Sides Parts.TSide.sRight',
      'Parts.TGrid.OnPick Main.TMain.Picked Parts.TGrid.Columns Parts.TColumn.Width Extra?',
      'Main.TMain.Tools Bar.TBar Bar.TBar.Ok Main.TMain.Picked Data.Store Data.TStore.Orders Main.TMain.Tools Bar.TBar.Ok',
    ].join(' '),
  );
});

const data = Buffer.from([10, 3, 0, 0, 0, 7, 0, 255]);
const binary = (handler, table, resource?) =>
  binaryForm(component('TMain', 'MainForm', { Icon: data, OnShow: handler, Source: `Store.${table}` }), resource);

test.each([undefined, 'TMAIN'])('a name in a binary form is replaced with its lengths (header %s)', async (header) => {
  const rename = defineTransform({
    name: 'rename-members',
    run({ find, declarationsOf, referencesTo, replace }) {
      for (const name of find('Identifier').filter(({ key }) => key === 'shown' || key === 'orders'))
        for (const span of [name, ...referencesTo(declarationsOf(name)[0]).forms]) replace(span, `${name.text}Again`);
    },
  });
  const result = await runInMemory([rename], { ...files, 'Main.dfm': binary('Shown', 'Orders', header) });
  expect(result.files['Main.dfm']).toEqual(binary('ShownAgain', 'OrdersAgain', header));
});

test('the engine refuses edits that take a handler from its form', async () => {
  const careless = defineTransform({
    name: 'careless',
    run: ({ find, replace }) =>
      replace(
        find('Identifier').find(({ key }) => key === 'shown'),
        'Other',
      ),
  });
  await expect(runInMemory([careless], files)).rejects.toThrow("the form's Shown would no longer mean TBase.Shown");
});

const linked = {
  ...files,
  'Main.pas': unit('Main', 'uses Data; type TMain = class(TForm) published procedure Shown; end;'),
  'Main.dfm': 'object MainForm: TMain OnShow = Shown Source = Store.Orders end',
  'Other.pas': unit('Other', 'type TOther = class(TDataModule) end;'),
  'Other.dfm': 'object Store: TOther end',
};

const inMain = (find, kind) => find(kind).find(({ file }) => file.path.endsWith('Main.pas'));

test.each([
  ['another unit for a linked form', ({ find, replace }) => replace(inMain(find, 'UsesEntry'), 'Other'), 'Orders'],
  ['a handler made private', ({ find, replace }) => replace(inMain(find, 'Visibility'), 'private'), 'Shown'],
  [
    'a comment around a handler',
    ({ find, insertBefore, insertAfter }) => {
      insertBefore(inMain(find, 'RoutineDeclaration'), '{ ');
      insertAfter(inMain(find, 'RoutineDeclaration'), ' }');
    },
    'Shown',
  ],
])('the engine refuses %s, though no edit spells the name', async (_, run, name) => {
  await expect(runInMemory([defineTransform({ name: 'careless', run })], linked)).rejects.toThrow(
    `the form's ${name} would`,
  );
});

test.each([
  ['object MainForm: TMain\n OnShow = Shown\n Source = Store.Orders\n Caption = ?', 4, 'expected a value'],
  [`object A: B OnShow = Shown X = Store.Orders L = ${'('.repeat(1e5)}`, 1, 'levels of nesting'],
  [binary('Shown', 'Orders').subarray(0, -1), 1, 'the file ends too early'],
])('a form that does not parse warns, and may use any name in it (%#)', async (text, line, message) => {
  const given = { ...files, 'Main.dfm': text };
  const { semantics } = open(given);
  expect(referencesTo(declarationsAt('Base.TBase.Shown', semantics)[0], semantics).unparsed).toHaveLength(1);
  const { warnings, steps } = await runInMemory(['remove-unused-uses'], given);
  expect(warnings).toMatchObject([{ file: 'Main.dfm', line, message: expect.stringContaining(message) }]);
  expect(steps[0].skips.map(({ code }) => code)).toContain('form-link');
});

test('a path leads to any declaration, and a wrong one gets a suggestion', () => {
  const { semantics } = open({
    ...files,
    'Shop.Sums.pas': unit(
      'Shop.Sums',
      'type TList = class end; TList<T> = class end;',
      'procedure Add(X: Byte); begin end;',
    ),
  });
  for (const path of ['Shop.Sums', 'Shop.Sums.Add.X', 'Parts.TSide.sLeft', 'Base.TBase.Grid'])
    expect(declarationsAt(path.toLowerCase(), semantics).map(pathOf)).toEqual([path]);
  expect(declarationsAt('Shop.Sums.TList<T>', semantics).map(({ arity }) => arity)).toEqual([1]);
  for (const path of ['Base.TBase.Gird', 'Bsae.TBase.Grid', 'TBase.Grid', 'Base.Grid', 'Main.TMain.Grid'])
    expect(() => declarationsAt(path, semantics)).toThrow('did you mean "Base.TBase.Grid"?');
});
