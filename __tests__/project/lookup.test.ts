import { describe, expect, test } from '@jest/globals';
import type { Project } from '../../src/project/project.js';
import { dproj, inMemory, lpi, lpk, program, projectOf, shortPath, unit } from '../support/project.js';

const entriesOf = (project: Project, name: string) => project.moduleAt(inMemory(name)).uses;
const meanings = (project: Project, name: string) =>
  entriesOf(project, name).map((entry) => entry.candidates.map((found) => shortPath(found.path)).join(' | '));
const searchPath = (paths: string) => `<DCC_UnitSearchPath>${paths}</DCC_UnitSearchPath>`;

// Among many programs, undisputed names take a shortcut. It must change no answer.
const crowd = Object.fromEntries(Array.from({ length: 20 }, (_, i) => [`crowd/p${i}.pas`, program(`P${i}`)]));

describe.each([
  ['few', {}],
  ['many', crowd],
])('units, among %s programs', (_, others) => {
  const open: typeof projectOf = (files, settings) => projectOf({ ...files, ...others }, settings);

  test('an `in` path may have backslashes and the wrong case, and holds for the whole program', () => {
    const project = open({
      'App.dpr': program('App', "Log in 'NEW\\log.PAS', Work in 'gone\\Work.pas'"),
      'new/Log.pas': unit('Log'),
      'old/Log.pas': unit('Log'),
      'old/Work.pas': unit('Work', 'Log'),
    });
    expect(meanings(project, 'App.dpr')).toEqual(['new/Log.pas', 'old/Work.pas']);
    expect(meanings(project, 'old/Work.pas')).toEqual(['new/Log.pas']);
  });

  test("with no project file: the program's folder, beside the asker, then anywhere", () => {
    const units = ['one', 'lib/one', 'lib/two', 'other/two', 'other/three'].map((name) => [`${name}.pas`, unit('X')]);
    const project = open({
      'main.pas': program('Main', 'A'),
      'lib/a.pas': unit('A', 'One, Two, Three, Four'),
      ...Object.fromEntries(units),
    });
    expect(meanings(project, 'lib/a.pas')).toEqual(['one.pas', 'lib/two.pas', 'other/three.pas', '']);
    expect(entriesOf(project, 'lib/a.pas')[3].whyMissing).toMatch(/source of Four was not found/);
  });

  test('two equal candidates are reported, until --unit-path chooses', () => {
    const files = { 'main.pas': program('Main', 'Cpu'), 'arm/cpu.pas': unit('Cpu'), 'x86/cpu.pas': unit('Cpu') };
    const [entry] = entriesOf(open(files, { dialect: 'delphi' }), 'main.pas');
    expect(entry.target).toBeUndefined();
    expect(entry.whyMissing).toMatch(/could be arm\/cpu.pas or x86\/cpu.pas/);
    expect(meanings(open(files, { unitPath: [inMemory('x86')] }), 'main.pas')).toEqual(['x86/cpu.pas']);
  });

  test("another program's unit does not rival one's own, and a shared unit follows each program", () => {
    const project = open({
      'a/A.dpr': program('A', 'Config, Shared'),
      'a/src/Config.pas': unit('Config'),
      'b/B.dpr': program('B', 'Config, Shared'),
      'b/src/Config.pas': unit('Config'),
      'Shared.pas': unit('Shared', 'Config'),
    });
    expect(meanings(project, 'a/A.dpr')).toEqual(['a/src/Config.pas', 'Shared.pas']);
    const [entry] = entriesOf(project, 'Shared.pas');
    expect(entry.target).toBeUndefined();
    expect(entry.whyMissing).toMatch(/depending on the program/);
    expect(shortPath(entry.targetIn(project.programs[1])!.path)).toBe('b/src/Config.pas');
  });

  test('a .dproj gives search paths in order, scope names and aliases', () => {
    const properties = `${searchPath('second\\..\\first;second')}<DCC_Namespace>Acme</DCC_Namespace><DCC_UnitAlias>Old=Log</DCC_UnitAlias>`;
    const project = open({
      'App.dpr': program('App', 'Log, Money, Old, Types'),
      'App.dproj': dproj('App.dpr', properties),
      'first/Log.pas': unit('Log'),
      'second/Log.pas': unit('Log'),
      'second/Acme.Money.pas': unit('Acme.Money'),
      'attic/Old.pas': unit('Old'),
      'attic/Types.pas': unit('Types'),
    });
    expect(meanings(project, 'App.dpr')).toEqual(['first/Log.pas', 'second/Acme.Money.pas', 'first/Log.pas', '']);
  });

  test('builds with different search paths give both units', () => {
    const configurations = '<BuildConfiguration Include="Win"/><BuildConfiguration Include="Mac"/>';
    const project = open({
      'App.dpr': program('App', 'Os'),
      'App.dproj': dproj('App.dpr', searchPath('$(Config)'), configurations),
      ...Object.fromEntries(['win', 'mac', 'dos'].map((folder) => [`${folder}/Os.pas`, unit('Os')])),
    });
    expect(meanings(project, 'App.dpr')).toEqual(['win/Os.pas | mac/Os.pas']);
  });

  test('required packages supply their units, and those of the packages that they require', () => {
    const project = open({
      'app/app.lpi': lpi('app.lpr', ['Top']),
      'app/app.lpr': program('App', 'Deep'),
      'top/top.lpk': lpk('Top', [], ['Base']),
      'base/base.lpk': lpk('Base', ['src/deep.pas']),
      'base/src/deep.pas': unit('Deep'),
      'rival/deep.pas': unit('Deep'),
    });
    expect(meanings(project, 'app/app.lpr')).toEqual(['base/src/deep.pas']);
  });

  test("a program of the same name is not the unit, and an ignored file is not the project's", () => {
    const project = open({
      '.gitignore': 'made.pas',
      'tool.pas': program('Tool', 'Tool, Made'),
      'lib/tool.pas': unit('Tool'),
      'made.pas': unit('Made'),
    });
    expect(meanings(project, 'tool.pas')).toEqual(['lib/tool.pas', 'made.pas']);
    expect(entriesOf(project, 'tool.pas')[1].target?.origin).toBe('third-party');
  });
});

describe('include files', () => {
  const included = (project: Project) =>
    project
      .moduleAt(inMemory('src/a.pas'))
      .syntax.files.slice(1)
      .map((file) => shortPath(file.path));
  const including = (name: string) => ({ 'src/a.pas': `{$I ${name}}${unit('A')}` });
  const rivals = { 'one/defs.inc': '', 'two/defs.inc': '' };

  test.each([
    ['DEFS.inc', { 'src/defs.inc': '' }, 'src/defs.inc'],
    ['defs', { 'src/defs.inc': '' }, 'src/defs.inc'],
    ['..\\Two\\defs.inc', {}, 'two/defs.inc'],
    ['two\\defs.inc', {}, 'two/defs.inc'],
    ["'my defs.inc'", { 'far/my defs.inc': '' }, 'far/my defs.inc'],
    ['defs.inc', { 'App.dproj': dproj('App.dpr', searchPath('src;two')) }, 'two/defs.inc'],
    ['defs.inc', { 'one/tool.dpr': program('Tool') }, 'two/defs.inc'],
  ])('{$I %s} with %j', (name, files, expected) => {
    expect(included(projectOf({ ...including(name), ...rivals, ...files }))).toEqual([expected]);
  });

  test('two equal candidates are reported, until --include-path chooses', () => {
    const files = { ...including('defs.inc'), ...rivals };
    expect(projectOf(files).modules[0].syntax.warnings[0].message).toMatch(/could be one\/defs.inc or two\/defs.inc/);
    expect(included(projectOf(files, { includePath: [inMemory('one')] }))).toEqual(['one/defs.inc']);
  });
});
