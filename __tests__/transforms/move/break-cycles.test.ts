import { describe, expect, test } from '@jest/globals';
import { transformInMemory } from '../../../src/engine/run.js';
import { itemsOf } from '../../../src/semantics/scopes/items.js';
import { breakCycles } from '../../../transforms/move/break-cycles.js';
import { CycleGraph } from '../../../transforms/move/cycles/graph.js';
import { CyclePlanner } from '../../../transforms/move/cycles/planner.js';
import { nameForUnit } from '../../../transforms/move/cycles/unit-names.js';
import { move } from '../../../transforms/move/move.js';
import { cycles } from '../../../transforms/move/report/index.js';
import { planAsText, planFor } from '../../../transforms/move/report/moves.js';
import { projectOf } from '../../support/project.js';
import { reportOn } from '../../support/report.js';
import { moved, program, routine, runTwice, unit } from './support.js';

/** A unit of routines, each with what it calls. */
function calling(name: string, uses: string, routines: Record<string, string>) {
  const all = Object.entries(routines);
  const bodies = all.map(([each, body]) => routine(each, body));
  return unit(name, all.map(([each]) => `procedure ${each};`).join('\n'), [`uses\n  ${uses};`, ...bodies].join('\n\n'));
}

const shop = {
  'Main.dpr': program('Orders', 'Place;'),
  'Orders.pas': calling('Orders', 'Receipts', { Place: 'Print;', GetPrice: '' }),
  'Receipts.pas': calling('Receipts', 'Orders', { Print: 'GetPrice;' }),
};
const messagesOf = ({ notes }) => notes.map(({ message }) => message);

test('code goes to its only user', async () => {
  const result = await runTwice(breakCycles, shop);
  expect(messagesOf(result)).toEqual(['Moves GetPrice from Orders to Receipts, which frees 2 units.']);
  expect(result.files['Receipts.pas']).not.toContain('uses');
});

test('code with other users goes to a unit that is named after it, as the report says', async () => {
  const files = { ...shop, 'Main.dpr': program('Orders', 'Place; GetPrice;') };
  const { plan, remaining } = reportOn(projectOf(files, { dialect: 'delphi' }), cycles).json;
  const command = 'pasmod run move --symbol Orders.GetPrice --to PriceUtils --dialect delphi';
  expect([plan, remaining]).toMatchObject([[{ command, isNewUnit: true, frees: 2 }], []]);
  expect((await runTwice(breakCycles, files)).files).toEqual(
    (await moved(files, 'Orders.GetPrice', 'PriceUtils')).files,
  );
});

test('the smaller of two moves is made, and none over --max-lines', async () => {
  const long = 'Write(1);\n'.repeat(20);
  const files = {
    ...shop,
    'Orders.pas': calling('Orders', 'Receipts', { Place: `Print;${long}`, GetPrice: long }),
    'Receipts.pas': calling('Receipts', 'Orders', { Print: '', Total: `GetPrice;${long}` }),
  };
  expect(messagesOf(await runTwice(breakCycles, files))).toEqual([expect.stringContaining('Moves Print from')]);
  const { changed, skips } = await runTwice(breakCycles, files, { maxLines: 3 });
  expect([changed, new Set(skips.map(({ code }) => code))]).toEqual([[], new Set(['too-large'])]);
});

test('a report that runs out of its budget gives the start of the plan, and says so', () => {
  const second = {
    'Stock.pas': calling('Stock', 'Shelves', { Fill: 'Stack;', Count: '' }),
    'Shelves.pas': calling('Shelves', 'Stock', { Stack: 'Count;' }),
  };
  const project = projectOf(
    { ...shop, ...second, 'Main.dpr': program('Orders, Stock', 'Place; Fill;') },
    { dialect: 'delphi' },
  );
  const [none, some, all] = [1, 2500, Infinity].map((work) =>
    planFor({ project, shownPath: (path) => path }, 500, work),
  );
  expect([none, some, all]).toMatchObject([
    { plan: [], isPlanCutShort: true },
    { plan: [all.plan[0]], isPlanCutShort: true },
    { plan: { length: 2 }, isPlanCutShort: false },
  ]);
  expect(planAsText(some).join()).toContain('cut short');
});

test('one search tries only so many moves, and names the others', () => {
  const rest = new CyclePlanner(500, undefined, 0).next(new CycleGraph(projectOf(shop, { dialect: 'delphi' })));
  const { refused, unfinished } = 'refused' in rest ? rest : { refused: [], unfinished: [] };
  expect([new Set(refused.map(({ obstacle }) => obstacle.code)), unfinished.length]).toEqual([
    new Set(['not-tried']),
    1,
  ]);
});

test('routines that call each other stay, and are named', async () => {
  const files = {
    ...shop,
    'Orders.pas': calling('Orders', 'Receipts', { Place: 'Print;', Cancel: '' }),
    'Receipts.pas': calling('Receipts', 'Orders', { Print: 'Place;', Tear: '' }),
  };
  const { changed, skips } = await runTwice(breakCycles, files);
  const reason = 'these need each other: Orders.Place > Receipts.Print > Orders.Place';
  expect([changed, skips]).toMatchObject([[], [{ code: 'mutual-need', reason }]]);
});

test('a form stays, and so does the interface of a unit that no program reaches', async () => {
  const form = unit(
    'Orders',
    'type TF = class procedure Show; end;\nvar F: TF;\nconst K = 1;',
    'uses Receipts;\n{$R *.dfm}\nprocedure TF.Show; begin Print; end;',
  );
  const receipts =
    'unit Receipts; interface procedure Print; implementation uses Orders; procedure Print; begin end; initialization F := nil; end.';
  const files = {
    'Main.dpr': program('Orders'),
    'Orders.pas': form,
    'Orders.dfm': 'object F: TF\nend\n',
    'Receipts.pas': receipts,
  };
  expect((await runTwice(breakCycles, files)).skips).toMatchObject([{ code: 'no-move' }]);
  const { changed, skips } = await runTwice(breakCycles, {
    'Orders.pas': shop['Orders.pas'],
    'Receipts.pas': shop['Receipts.pas'],
  });
  expect([changed, skips[0].code]).toEqual([[], 'no-program']);
});

test('an entry that only keeps the start-up order goes to a unit outside the cycle', async () => {
  const files = {
    'Main.dpr': program('Desk', 'Serve;'),
    'Desk.pas': calling('Desk', 'Receipts, Late', { Serve: 'Print;' }),
    'Receipts.pas': calling('Receipts', 'Orders', { Print: 'Write(Rate);' }),
    'Orders.pas': unit(
      'Orders',
      'const\n  Rate = 1;\n\nprocedure Place;',
      `uses\n  Early, Receipts;\n\n${routine('Place', 'Print;')}`,
    ),
  };
  const result = await runTwice(breakCycles, { ...files, 'Main.dpr': program('Desk, Orders', 'Serve; Place;') });
  expect(result.files['Receipts.pas']).not.toContain('Orders');
  expect(result.files['Desk.pas']).toContain('Receipts, Orders {keeps the start-up order}, Late;');
});

const lines = (count: number) => 'Write(1);\n'.repeat(count);
const codesOf = ({ skips }) => skips.map(({ code }) => code);

describe('what a move may cost', () => {
  const withClients = (count: number) => {
    const names = Array.from({ length: count }, (_, index) => `Client${index}`);
    const clients = names.map((name) => [`${name}.pas`, calling(name, 'Orders', { [`Run${name}`]: 'GetPrice;' })]);
    const orders = calling('Orders', 'Receipts', { Place: `Print;${lines(600)}`, GetPrice: '' });
    return {
      ...shop,
      'Orders.pas': orders,
      ...Object.fromEntries(clients),
      'Main.dpr': program(`Orders, ${names.join(', ')}`, 'Place;'),
    };
  };

  test('each file that it changes counts', async () => {
    expect((await runTwice(breakCycles, withClients(5))).changed).toHaveLength(8);
    const { changed, skips } = await runTwice(breakCycles, withClients(40));
    expect([changed, skips[0].reason]).toEqual([[], expect.stringContaining('changes 43 files')]);
  });

  test('so does each entry that is only copied because its source is missing', async () => {
    const using = (count: number) => {
      const uses = [...Array.from({ length: count }, (_, index) => `Vendor${index}`), 'Receipts'].join(', ');
      const orders = calling('Orders', uses, { Place: `Print;${lines(600)}`, GetPrice: 'Unseen;' });
      return { ...shop, 'Orders.pas': orders, 'Main.dpr': program('Orders', 'Place; GetPrice;') };
    };
    expect((await runTwice(breakCycles, using(3))).changed).toContain('PriceUtils.pas');
    expect((await runTwice(breakCycles, using(100))).skips[0].reason).toContain('100 entries or qualifiers');
  });

  test('so does each line, and a higher --max-lines allows more for each unit', async () => {
    const files = {
      ...shop,
      'Orders.pas': calling('Orders', 'Receipts', { Place: `Print;${lines(600)}`, GetPrice: lines(600) }),
    };
    const { changed, skips } = await runTwice(breakCycles, files);
    expect([changed, skips[0].reason]).toEqual([[], expect.stringContaining('out of proportion')]);
    expect((await runTwice(breakCycles, files, { maxLines: 2000 })).changed).not.toEqual([]);
  });
});

describe('an existing unit', () => {
  const long = { Place: `Print;${lines(200)}` };

  test('does not get code just because its other users have that unit', async () => {
    const files = {
      ...shop,
      'Orders.pas': calling('Orders', 'Receipts', { ...long, GetPrice: '' }),
      'Main.dpr': program('Orders, Receipts', 'Place; GetPrice;'),
    };
    expect(messagesOf(await runTwice(breakCycles, files))).toEqual([expect.stringContaining('new unit PriceUtils')]);
  });

  test('does not get longer code that bears the name of its old unit', async () => {
    const files = {
      ...shop,
      'Orders.pas': calling('Orders', 'Receipts', { ...long, OrderTotal: lines(30) }),
      'Receipts.pas': calling('Receipts', 'Orders', { Print: 'OrderTotal;' }),
    };
    expect(messagesOf(await runTwice(breakCycles, files))).toEqual([expect.stringContaining('unit OrderTotalUtils')]);
  });

  test.each([
    ['record Cents: Integer; end', 'to Money,'],
    ['Integer', 'to the new unit'],
  ])('gets routines for its type if that is a structure: %s', async (type, target) => {
    const show = 'procedure Show(M: TMoney);';
    const files = {
      'Main.dpr': program('Money, Orders', 'Place; Show(Total);'),
      'Money.pas': unit('Money', `type\n  TMoney = ${type};\n\nvar\n  Total: TMoney;`),
      'Orders.pas': unit(
        'Orders',
        `uses\n  Money;\n\nprocedure Place;\n${show}`,
        `uses\n  Receipts;\n\n${routine('Place', long.Place)}\n\n${show}\nbegin\nend;`,
      ),
      'Receipts.pas': calling('Receipts', 'Money, Orders', { Print: 'Show(Total);' }),
    };
    expect(messagesOf(await runTwice(breakCycles, files))).toEqual([expect.stringContaining(target)]);
  });
});

test('a private variable is not exported', async () => {
  const orders = calling('Orders', 'Receipts', { Place: `Print; Count := 0;${lines(600)}`, GetPrice: 'Count := 1;' });
  const files = { ...shop, 'Orders.pas': orders.replace('Receipts;', 'Receipts;\n\nvar\n  Count: Integer;') };
  const result = await runTwice(breakCycles, files);
  expect([result.changed, codesOf(result)]).toEqual([[], expect.arrayContaining(['shared-private'])]);
});

describe('changes that only pay together', () => {
  // Core and Types need each other. Each of them, and Dump, leads to Parser, which leads back through three units.
  const passes = ['PassA', 'PassB', 'PassC', 'PassD'];
  const files = {
    'Main.dpr': program('Core, Types2, Parser', 'Work; Reparse; Expand;'),
    'Core.pas': calling('Core', 'Types2, Parser', { Work: 'Check;', Reparse: 'Parse;' }),
    'Types2.pas': calling('Types2', 'Core, Dump, Parser', { Check: 'Work; Log;', Expand: 'Parse;' }),
    'Dump.pas': calling('Dump', 'Core, Parser', { Log: 'Work;' }),
    'Parser.pas': calling('Parser', passes.join(', '), { Parse: passes.map((name) => `Run${name};`).join(' ') }),
    ...Object.fromEntries(passes.map((name) => [`${name}.pas`, calling(name, 'Core', { [`Run${name}`]: 'Work;' })])),
  };

  test('are made as one step, which the commands of the report repeat', async () => {
    const result = await runTwice(breakCycles, files);
    expect(messagesOf(result)).toEqual([
      expect.stringMatching(
        /^Moves .*\. Moves .*\. Removes Parser from the uses of Dump\. Together that frees 5 units\.$/,
      ),
    ]);
    const { plan } = reportOn(projectOf(files, { dialect: 'delphi' }), cycles).json;
    expect(plan.map(({ frees }) => frees)).toEqual([0, 0, 5]);
    expect(plan[2].command).toBe('pasmod run move --entry Dump:Parser --dialect delphi');
    let current = files;
    for (const { symbols, to, entry } of plan)
      current = (await runTwice(move, current, entry ? { entry } : { symbol: symbols, to })).files;
    expect(current).toEqual(result.files);
  });

  test('leave an entry that remove-unused-uses is told to keep', async () => {
    const transforms = { 'remove-unused-uses': { keep: ['Dump:Parser'] } };
    const result = await transformInMemory([breakCycles], files, { dialect: 'delphi', transforms });
    expect(result.files['Dump.pas']).toContain('Parser');
  });
});

test('an entry that leads to start-up code in time gives way to one for that code', async () => {
  const starting = (name: string) =>
    unit(name, `procedure Use${name};`, `${routine(`Use${name}`)}\n\ninitialization\n  WriteLn('${name}');`);
  const files = {
    'Main.dpr': program('Core, Tools', 'Work; Help;'),
    'Core.pas': calling('Core', 'Tools, Late', { Work: 'UseLate;' }),
    'Tools.pas': calling('Tools', 'Early, Core', { Help: 'Work; UseEarly;' }),
    'Early.pas': starting('Early'),
    'Late.pas': starting('Late'),
  };
  const { files: after, notes } = await runTwice(
    move,
    { ...files, 'Main.dpr': program("Core in 'Core.pas', Tools", 'Work; Help;') },
    { entry: 'Core:Tools' },
  );
  expect(after['Core.pas']).toContain('Early {keeps the start-up order}, Late;');
  expect(notes).toMatchObject([{ message: 'Replaces Tools with Early in the uses of Core.' }]);
  expect((await runTwice(move, files, { entry: 'Tools:Core' })).skips).toMatchObject([{ code: 'entry-stays' }]);
  for (const entry of ['Core', 'Core:', 'Core:Nothing', 'Nothing:Core'])
    await expect(transformInMemory([move], files, { transforms: { move: { entry } } })).rejects.toThrow(
      /Module:Unit|has no Nothing/,
    );
});

describe('an entry that names nothing', () => {
  const pair = (n: number | string = '') => ({
    [`Core${n}.pas`]: calling(`Core${n}`, `Tools${n}`, { Work: 'Help;' }),
    [`Tools${n}.pas`]: calling(`Tools${n}`, `Core${n}`, { Help: '' }),
  });

  test.each([
    ['Main', 'Help;', []],
    ['Main', '{$IF Declared(Work)} Halt; {$IFEND}', ['entry-stays']],
    ['Core', 'Help;', ['entry-stays']],
  ])('goes to the program %s with %s only if that changes nothing there', async (name, body, codes) => {
    const files = { ...pair(), 'Main.dpr': program('Tools', body, name) };
    files['Core.pas'] = files['Core.pas'].replace('end.', "initialization\n  WriteLn('Core');\nend.");
    const { skips } = await runTwice(move, files, { entry: 'Tools:Core' });
    expect(skips.map(({ code }) => code)).toEqual(codes);
  });

  test('does not count against the limit on rounds', async () => {
    const numbers = [...Array(101).keys()];
    const main = program(numbers.map((n) => `Core${n}`).join(', '));
    const { changed } = await runTwice(breakCycles, Object.assign({ 'Main.dpr': main }, ...numbers.map(pair)));
    expect(changed).toHaveLength(101);
  });
});

test.each([
  ['uFiles uNet uMain', 'type TPageMargins = record end;', 'uPageMargins'],
  ['uFiles uNet uMain', 'procedure GetIconIndexFromFile; external;', 'uIconIndexUtils'],
  ['uFiles uNet uMain', 'procedure ShowOpenWithDialog; external;', 'uOpenWithDialog'],
  ['uFiles uNet uMain', 'procedure GetAppCacheDir; external; procedure GetAppDataDir; external;', 'uAppDirUtils'],
  ['uFiles uNet uMain', 'type TColour = Byte; TShape = Byte;', 'uFilesTypes'],
  ['uFiles uNet uMain uFilesTypes', 'type TColour = Byte; TShape = Byte;', 'uFilesDefs'],
  ['Db.UMain Db.UQuery UNet', 'type TRecordSet = class end;', 'Db.URecordSet'],
  ['RarFunc RarLng RarDlg', 'var IniFileName: string;', 'RarGlobals'],
  ['UnRARFunc RarFunc RarLng RarDlg', 'var Info: string;', 'UnRARGlobals'],
  ['PasDoc_Types PasDoc_Gen PasDoc_Tags', 'procedure SplitNames; external;', 'PasDoc_SplitNamesUtils'],
  ['optloop optcse opttail node', 'procedure unroll_loop; external;', 'optunroll'],
  ['symcreat symdef symsym', 'procedure add_synthetic_method_implementations; external;', 'symsynthetic'],
])('beside %s, the unit for `%s` is %s', (names, declarations, expected) => {
  const files = names.split(' ').map((name, index) => [`${name}.pas`, unit(name, index === 0 ? declarations : '')]);
  const project = projectOf(Object.fromEntries(files), { dialect: 'delphi' });
  const source = project.modules.find(({ name }) => name === names.split(' ')[0])!;
  expect(nameForUnit([...itemsOf(source.syntax).byKey.values()], source, project)).toBe(expected);
});
