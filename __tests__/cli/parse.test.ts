import { expect, test } from '@jest/globals';
import iconv from 'iconv-lite';
import { pasmod } from '../support/command.js';
import { scratch } from '../support/scratch.js';
import { smallProject, unit } from './project.js';

test('a sound project gets one line', () => {
  expect(pasmod(['parse'], smallProject())).toMatchObject({ status: 0, stdout: '', stderr: '4 of 4 files parsed.\n' });
});

test('an error has its place, what was expected, and a caret', () => {
  const folder = smallProject({ 'my units/bad.pas': unit('Bad', '\t1 + ') });
  const { status, stderr } = pasmod(['parse'], folder);
  const message = 'expected an expression, but found ";"';
  expect([status, stderr.split('\n')]).toEqual([
    1,
    [
      `my units/bad.pas:4:16: error: ${message}`,
      '      Value = \t1 + ;',
      '              \t    ^',
      '4 of 5 files parsed.',
      '',
    ],
  ]);
  expect(JSON.parse(pasmod(['parse', '--format', 'json'], folder).stdout)).toEqual({
    files: 5,
    failed: [{ file: 'my units/bad.pas', line: 4, column: 16, message }],
  });
});

test('--tree shows the nodes of the named file', () => {
  const { stdout } = pasmod(['parse', 'a.pas', '--tree'], smallProject());
  expect(stdout).toMatch(/^a.pas\nUnit 1:1 unit ; end .\n {2}UnitName 1:6 A\n.*\n {8}NumberLiteral 4:11 1\n/s);
});

test('--encoding reads code pages whose trail bytes look like braces', () => {
  const folder = scratch({ 'a.pas': iconv.encode(unit('A', '{ マ + } 1'), 'shift_jis') });
  expect(pasmod(['parse'], folder)).toMatchObject({ status: 1, stderr: expect.stringContaining('pass --encoding') });
  expect(pasmod(['parse', '--encoding', 'shift_jis'], folder).status).toBe(0);
});

test('the output is the same on one thread and on several', () => {
  const long = '1 + '.repeat(2000);
  const units = Array.from({ length: 700 }, (_, i) => [`u${i}.pas`, unit(`U${i}`, i % 7 ? `${long} 1` : long)]);
  // These need the project file for their mode and their include, and the last is only a part of another.
  const dependent = Array.from({ length: 50 }, (_, i) => [
    `v${i}.pas`,
    `unit V${i}; interface {$I defs} implementation end.`,
  ]);
  const folder = scratch({
    ...Object.fromEntries([...units, ...dependent]),
    'all.lpk':
      '<CONFIG><Package><CompilerOptions><SearchPaths><IncludeFiles Value="right"/></SearchPaths></CompilerOptions></Package></CONFIG>',
    'right/defs.inc': '{$I part.pas}',
    'wrong/defs.inc': '?',
    'right/part.pas': 'const X = 1;',
  });
  const [one, several] = ['1', '3'].map((jobs) => pasmod(['parse', '--format', 'json', '--jobs', jobs], folder));
  expect(JSON.parse(one.stdout).failed).toHaveLength(100);
  expect(JSON.parse(one.stdout).files).toBe(750);
  expect(several).toEqual(one);
});
