import { describe, expect, test } from '@jest/globals';
import { deadUnits } from '../../src/reports/dead-units.js';
import { graph } from '../../src/reports/graph.js';
import { nameClashes } from '../../src/reports/name-clashes.js';
import { tableAsCsv } from '../../src/reports/table.js';
import { lpk, program, projectOf, unit } from '../support/project.js';
import { reportOn } from '../support/report.js';

test.each([
  ['=1+1', "'=1+1"],
  [' @x', "' @x"],
  ['a;-2', `"a;'-2"`],
  ['say "a,b"', '"say ""a,b"""'],
  [-2, '-2'],
  [['+a', 'b'], `"'+a, b"`],
])('in CSV, %j stays what it is', (cell, written) => {
  expect(tableAsCsv({ columns: ['x'], rows: [[cell]] })).toBe(`x\r\n${written}\r\n`);
});

describe('graph', () => {
  const chain = projectOf({
    'main.pas': program('Main', 'A, Side'),
    'a.pas': unit('A', 'B, Side'),
    'b.pas': unit('B', 'C'),
    'c.pas': unit('C', '', 'B, {$IFDEF X} D, {$ENDIF} Missing'),
    'd.pas': unit('D'),
    'side.pas': unit('Side'),
  });

  test('tells sections, cycles and conditions apart', () => {
    expect(
      reportOn(chain, graph, { focus: ['c'] })
        .as('csv')
        .split('\r\n'),
    ).toEqual([
      'from,to,section,inCycle,conditional',
      'B,C,interface,true,false',
      'C,B,implementation,true,false',
      'C,D,implementation,false,true',
      '',
    ]);
  });

  test('--depth follows users and uses, but not sideways', () => {
    const { nodes } = reportOn(chain, graph, { focus: ['B'], depth: 2 }).json;
    expect(nodes.map(({ id }: { id: string }) => id)).toEqual(['A', 'B', 'C', 'D', 'Main']);
    expect(() => reportOn(chain, graph, { focus: ['Sido'] })).toThrow('did you mean "Side"');
  });

  test('namesakes are told apart, and their paths stay text', () => {
    const report = reportOn(projectOf({ 'x"]/a.pas': unit('A', 'B'), 'a.pas': unit('A'), 'b.pas': unit('B') }), graph);
    expect(report.as('dot')).toContain('"A (x\\"]/a.pas)" -> "B";');
    expect(report.as('mermaid')).toContain('u1("A (x#34;#93;/a.pas)")\n  u2("B")\n  u1 --> u2');
  });
});

describe('dead-units', () => {
  test('a unit lives if any build of any program or package reaches it, even through a broken file', () => {
    const project = projectOf({
      'main.pas': program('Main', '{$IFDEF X} A, {$ENDIF} Broken'),
      'a.pas': unit('A', '', '{$IFNDEF X} Never, {$ENDIF} Broken'),
      'broken.pas': 'unit Broken; interface uses Behind; ?',
      'p.lpk': lpk('P', ['member.pas']),
      ...Object.fromEntries(['Never', 'Behind', 'Member'].map((name) => [`${name}.pas`, unit(name)])),
    });
    expect(reportOn(project, deadUnits).json.dead).toEqual([{ unit: 'Never', file: 'Never.pas', usedBy: ['A'] }]);
  });

  test('namesakes that nothing decides between are both alive', () => {
    const project = projectOf({ 'main.pas': program('Main', 'A'), 'x/a.pas': unit('A'), 'y/a.pas': unit('A') });
    const undecided = { winsIn: [], undecidedIn: ['Main'] };
    expect(reportOn(project, deadUnits).json).toMatchObject({ dead: [], duplicates: [undecided, undecided] });
  });

  test('says when it cannot know', () => {
    const library = reportOn(projectOf({ 'a.pas': unit('A') }), deadUnits);
    expect([library.json.dead, library.warnings]).toEqual([[], [expect.stringContaining('no program or package')]]);
    const project = projectOf({
      'main.pas': program('Main', 'B {$I more.inc}'),
      'a.pas': unit('A'),
      'b.pas': unit('B'),
    });
    expect(reportOn(project, deadUnits).warnings).toEqual([expect.stringContaining('may be used there')]);
  });
});

describe('name-clashes', () => {
  const exporting = (name: string, declarations: string) =>
    `unit ${name}; interface ${declarations} implementation end.`;
  function placesIn(uses: string, body: string, a = 'const X = 1;', b = 'const X = 2;') {
    const files = {
      'main.pas': `program Main; uses ${uses}; ${body}.`,
      'a.pas': exporting('A', a),
      'b.pas': exporting('B', b),
    };
    return reportOn(projectOf(files, { dialect: 'delphi' }), nameClashes).json.places;
  }

  test('the later entry wins', () => {
    expect(placesIn('B, A', 'begin Write(X, X) end')).toMatchObject([
      { name: 'X', means: ['A'], hides: ['B'], times: 2 },
    ]);
  });

  test.each<[string, ...Parameters<typeof placesIn>]>([
    ['a qualified name', 'A, B', 'begin Write(B.X) end'],
    ['a name of its own', 'A, B', 'const X = 3; begin Write(X) end'],
    ['entries in different builds', '{$IFDEF Y} A {$ELSE} B {$ENDIF}', 'begin Write(X) end'],
    ['a name that is handed on', 'A, B', 'begin Write(X) end', 'const X = 1;', 'uses A; const X = A.X;'],
    ['overloads', 'A, B', 'begin X(1) end', 'procedure X(I: Integer); overload;', 'procedure X(S: string); overload;'],
  ])('order decides nothing for %s', (_, ...source) => {
    expect(placesIn(...source)).toEqual([]);
  });
});
