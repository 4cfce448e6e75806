import path from 'node:path';
import { afterEach, expect, test } from '@jest/globals';
import { runInMemory } from '../../src/index.js';
import { diskFileSystem } from '../../src/project/files/file-system.js';
import { Project } from '../../src/project/project.js';
import { describeWithFpc } from '../support/fpc.js';
import { inMemory, lpi, lpk, program, projectOf, unit } from '../support/project.js';
import { scratch } from '../support/scratch.js';

const environment = { ...process.env };
afterEach(() => {
  for (const name of ['BDS', 'FPCDIR', 'LAZARUSDIR']) delete process.env[name];
  Object.assign(process.env, environment);
});

const targets = (project: Project) => project.programs[0].uses.map((entry) => entry.target);
const origins = (project: Project) => targets(project).map((found) => found?.origin);

test("Delphi's source is found through BDS or --unit-path, and Free Pascal's never stands in for it", () => {
  const delphi = scratch({
    'source/rtl/sys/System.SysUtils.pas': unit('System.SysUtils'),
    'source/vcl/Vcl.Forms.pas': unit('Vcl.Forms', 'SysUtils'),
  });
  const files = { 'App.dpr': program('App', 'SysUtils, Vcl.Forms, Zip'), '../lib/deep/Zip.pas': unit('Zip') };
  expect(origins(projectOf(files, { unitPath: [inMemory('../lib')] }))).toEqual([undefined, undefined, 'third-party']);
  expect(projectOf(files).programs[0].uses[0].whyMissing).toMatch(/set BDS/);

  const folder = scratch({ 'App.dpr': files['App.dpr'] });
  expect(origins(Project.open([folder], { unitPath: [delphi] }))).toEqual(['standard', 'standard', undefined]);

  process.env.BDS = delphi;
  const [sysUtils, forms] = targets(projectOf(files));
  expect(sysUtils?.name).toBe('System.SysUtils');
  expect(forms?.interfaceUses[0].target).toBe(sysUtils);
});

test('FPCDIR names an installation, whose units are read with all other symbols undefined', () => {
  process.env.FPCDIR = scratch({
    'source/rtl/inc/systemh.inc': '',
    'source/compiler/version.pas': "version_nr = '3'; release_nr = '4'; patch_nr = '1';",
    'source/rtl/objpas/math.pp': unit('Math', '{$IF FPC_FULLVERSION = 30401} A, {$ENDIF} {$IFDEF DEBUG} B, {$ENDIF} C'),
  });
  const [math] = targets(projectOf({ 'main.pas': program('Main', 'Math') }, { define: ['DEBUG'] }));
  expect(math?.uses.map((entry) => entry.name)).toEqual(['A', 'C']);
  expect(math?.variesByTarget).toBe(false);
});

test('the packages that an .lpi requires are found in Lazarus', () => {
  process.env.LAZARUSDIR = scratch({
    'lcl/lclbase.lpk': lpk('LCLBase', ['forms.pp'], ['Odd']),
    'lcl/forms.pp': `{$I forms.inc}${unit('Forms', 'Oddity')}`,
    'lcl/include/forms.inc': '',
    'components/any/where/odd.lpk': lpk('Odd', ['oddity.pas']),
    'components/any/where/oddity.pas': unit('Oddity'),
  });
  const [forms] = targets(projectOf({ 'app.lpi': lpi('app.lpr', ['LCLBase']), 'app.lpr': program('App', 'Forms') }));
  expect(forms?.origin).toBe('third-party');
  expect(forms?.syntax.warnings).toEqual([]);
  expect(forms?.uses[0].target?.name).toBe('Oddity');
});

describeWithFpc("Free Pascal's source", () => {
  test('is found with no settings, and its interfaces parse with all their includes', () => {
    const names = 'System, ObjPas, SysUtils, Classes, Math, StrUtils, Process, Generics.Collections, Windows, BaseUnix';
    for (const found of targets(projectOf({ 'main.pas': program('Main', names) }))) {
      const { error, warnings } = found!.interfaceSyntax;
      expect([found!.origin, error, warnings]).toEqual(['standard', undefined, []]);
      expect(found!.variesByTarget || found!.key !== 'sysutils').toBe(true);
    }
  });

  test('finding SysUtils and Classes lists none of its packages', () => {
    const listed: string[] = [];
    const watched = { ...diskFileSystem, list: (folder: string) => (listed.push(folder), diskFileSystem.list(folder)) };
    const project = Project.open([scratch({ 'main.pas': program('Main', 'SysUtils, Classes') })], {}, watched);
    expect(origins(project)).toEqual(['standard', 'standard']);
    expect(listed.filter((folder) => folder.includes(`${path.sep}packages`))).toEqual([]);
  });

  test("a project's namesake of a library unit wins only where the search path has it", () => {
    const files = { 'main.pas': program('Main', 'StrUtils'), 'attic/strutils.pas': unit('StrUtils') };
    expect(origins(projectOf({ ...files, 'main.lpi': lpi('main.pas') }))).toEqual(['standard']);
    const elsewhere = {
      'main.pas': files['main.pas'],
      'tool/strutils.pas': unit('StrUtils'),
      'tool/t.pas': program('T'),
    };
    expect(origins(projectOf(elsewhere))).toEqual(['standard']);
    expect(origins(projectOf(files, { unitPath: [inMemory('attic')] }))).toEqual(['project']);
    expect(projectOf(files).programs[0].uses[0].candidates.map((found) => found.origin)).toEqual([
      'project',
      'standard',
    ]);
    const inUse = { ...files, 'main.pas': program('Main', 'StrUtils, Own'), 'attic/own.pas': unit('Own') };
    expect(origins(projectOf(inUse))).toEqual(['project', 'project']);
  });

  test('a folder stays on the search path when a run removes the entry that showed it to be there', async () => {
    const { files } = await runInMemory(['remove-unused-uses'], {
      'main.pas': "program Main; uses StrUtils, Own; begin WriteLn(LeftStr('ab', 1)) end.",
      'attic/strutils.pas':
        'unit StrUtils; interface function LeftStr(S: string; N: Byte): string; implementation end.',
      'attic/own.pas': unit('Own'),
    });
    expect(files['main.pas']).toContain('uses StrUtils;');
  });

  test("Free Vision's Dialogs is not taken for the LCL's", () => {
    expect(origins(projectOf({ 'main.pas': program('Main', 'Dialogs') }))).toEqual([undefined]);
    expect(origins(projectOf({ 'main.pas': program('Main', 'Dialogs, Views') }))).toEqual(['standard', 'standard']);
  });
});
