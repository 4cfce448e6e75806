import fs from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from '@jest/globals';
import { command, launcher, pasmod, succeeded } from '../support/command.js';
import { fixture, readText, scratch, snapshot } from '../support/scratch.js';
import { BANNER, NUMBERS, smallProject, unit } from './project.js';

// Plain JavaScript with no imports, so that these many runs need no compiling.
const scripts = scratch({
  'nothing.mjs': `export default { name: 'nothing', run() {} };`,
  'change.mjs': `export default { name: 'change', run(context) {
    for (const number of context.find('NumberLiteral')) context.replace(number, '2');
    context.createFile('new/note.txt', 'new');
  } };`,
  'meddle.mjs': `import fs from 'node:fs';
    export default { name: 'meddle', run: () => fs.appendFileSync('main.pas', '// mine') };`,
  'exit.mjs': `import fs from 'node:fs';
    console.log(fs.readFileSync('a.pas', 'utf8'));
    console.error('the build says no');
    process.exit(Number(process.argv[2]));`,
});
const script = (name: string) => path.join(scripts, `${name}.mjs`);
const node = (...args: string[]) => [process.execPath, ...args].map((word) => `"${word}"`).join(' ');

function signalled(folder: string, env: Record<string, string>) {
  const hook = pathToFileURL(fixture('kill-at-write.mjs')).href;
  return command(process.execPath, ['--import', hook, launcher, 'run', script('change')], folder, { env });
}

describe('--verify', () => {
  test('keeps the changes if the command succeeds', () => {
    const folder = smallProject();
    const { stderr } = succeeded(pasmod(['run', NUMBERS, '--verify', node(script('exit'), '0')], folder));
    expect(stderr).toContain('2 files changed and verified');
    expect(readText(folder, 'a.pas')).toBe(unit('A', '2'));
  });

  test('shows the output and restores everything if it fails', () => {
    const folder = smallProject();
    const before = snapshot(folder);
    const { status, stderr } = pasmod(['run', `${NUMBERS},${BANNER}`, '--verify', node(script('exit'), '3')], folder);
    for (const part of ['exited with 3', 'Value = 2', 'the build says no', 'put back']) expect(stderr).toContain(part);
    expect([status, snapshot(folder), fs.existsSync(path.join(folder, 'notes'))]).toEqual([2, before, false]);
  });

  test('holds off a second run', () => {
    const second = node(launcher, 'run', script('nothing'), 'lib');
    const { stderr } = pasmod(['run', script('change'), '--verify', second], smallProject());
    expect(stderr).toContain('another pasmod run is writing to this project');
  });
});

test('a file that changed since it was read stops the run, even if the run would not edit it', () => {
  const folder = smallProject();
  const before = snapshot(folder);
  const { status, stderr } = pasmod(['run', `${script('change')},${script('meddle')}`], folder);
  expect([status, stderr]).toEqual([2, 'error: main.pas has changed since pasmod read it.\nNo file was changed.\n']);
  expect(snapshot(folder)).toEqual({ ...before, 'main.pas': `${before['main.pas']}// mine` });
});

(process.platform === 'win32' ? describe.skip : describe)('signals', () => {
  const before = snapshot(smallProject());

  test.each(['SIGINT', 'SIGTERM'])('%s between two files restores them at once', (signal) => {
    const folder = smallProject();
    const { status, stderr } = signalled(folder, { SIGNAL: signal, OPERATION: 'rename', AT: '2' });
    expect([status, stderr]).toEqual([2, 'error: the run was interrupted.\nAll files were put back as they were.\n']);
    expect(snapshot(folder)).toEqual(before);
  });

  test('Ctrl-C stops the verify command and restores the files', () => {
    const folder = smallProject();
    const { status } = pasmod(['run', script('change'), '--verify', 'kill -INT $PPID; sleep 60; touch late'], folder);
    expect([status, snapshot(folder)]).toEqual([2, before]);
  });

  test('a kill during the verify command is undone by the next run, from whichever folder', () => {
    const folder = smallProject();
    pasmod(['run', NUMBERS, '--verify', 'kill -KILL $PPID'], path.join(folder, 'lib'));
    expect(readText(folder, 'lib/b.pas')).toContain('Value = 2');
    expect(pasmod(['report', 'cycles'], folder).stderr).toContain('may be half changed');
    expect(pasmod(['run', script('nothing')], folder).stderr).toContain('An earlier run was interrupted');
    expect(snapshot(folder)).toEqual(before);
  });

  test.each([
    ['writeFile', 3],
    ['writeFile', 8],
    ['rename', 0],
    ['rename', 1],
    ['rename', 2],
    ['rename', 4],
  ])('a kill at %s number %i is undone by the next run', (operation, number) => {
    const folder = smallProject();
    expect(signalled(folder, { SIGNAL: 'SIGKILL', OPERATION: operation, AT: `${number}` }).status).toBeNull();
    expect(snapshot(folder)).not.toEqual(before);
    succeeded(pasmod(['run', script('nothing')], folder));
    expect(snapshot(folder)).toEqual(before);
    expect(fs.readdirSync(folder).sort()).toEqual(['a.pas', 'c.pas', 'lib', 'main.pas']);
  });
});
