// The tarball, unpacked in an empty folder with only the dependencies that it declares.
import fs from 'node:fs';
import path from 'node:path';
import { beforeAll, expect, test } from '@jest/globals';
import { command, succeeded } from './support/command.js';
import { fixture, readText, repositoryRoot, scratch, writeFiles } from './support/scratch.js';

const folder = scratch({ 'package.json': '{ "type": "module" }', 'main.pas': 'program Main;\nbegin\n  Halt(1);\nend.\n' });
const installed = path.join(folder, 'node_modules', 'pasmod');
const node = (...args: string[]) => succeeded(command(process.execPath, args, folder));

beforeAll(() => {
  // Packed from a copy without scripts, because a rebuild would pull dist away from under the other tests.
  const manifest = JSON.parse(readText(repositoryRoot, 'package.json'));
  const source = scratch({ 'package.json': JSON.stringify({ ...manifest, scripts: {} }) });
  for (const name of manifest.files) fs.cpSync(path.join(repositoryRoot, name), path.join(source, name), { recursive: true });
  const [{ filename }] = JSON.parse(succeeded(command('npm', ['pack', '--json'], source)).stdout);
  fs.mkdirSync(installed, { recursive: true });
  succeeded(command('tar', ['-xzf', path.join(source, filename), '--strip-components=1'], installed));

  for (const name of Object.keys(manifest.dependencies)) {
    const link = path.join(folder, 'node_modules', name);
    fs.mkdirSync(path.dirname(link), { recursive: true });
    fs.symlinkSync(path.join(repositoryRoot, 'node_modules', name), link, 'junction');
  }
  writeFiles(folder, { 'numbers.ts': fs.readFileSync(fixture('transforms', 'numbers.ts')) });
});

test('the command runs a TypeScript transform', () => {
  expect(node(path.join(installed, 'bin/pasmod.js'), 'run', './numbers.ts', '--dry').stdout).toContain('+  Halt(2);');
});

test('a program can use the API, and its types resolve', () => {
  writeFiles(folder, {
    'use.ts': `import { defineTransform, runInMemory } from 'pasmod';
      import { checkTransform } from 'pasmod/testing';
      import numbers from './numbers.js';

      await checkTransform(numbers, { before: 'begin Halt(1) end.', after: 'begin Halt(2) end.' });
      const { files } = await runInMemory([numbers], { 'a.pas': 'begin Halt(1) end.' });
      console.log(files['a.pas'].toUpperCase());

      defineTransform({
        name: 'typed',
        options: { side: { type: 'string', choices: ['left', 'right'], default: 'left', description: '' } },
        run({ options, find }) {
          options.side satisfies 'left' | 'right';
          // @ts-expect-error: there is no such option
          options.other;
          // @ts-expect-error: there is no such kind
          find('Nonsense');
        },
      });`,
  });
  const tsc = path.join(repositoryRoot, 'node_modules/typescript/bin/tsc');
  node(tsc, '--strict', '--module', 'nodenext', '--target', 'es2022', '--outDir', 'out', 'use.ts');
  expect(node('out/use.js').stdout).toBe('BEGIN HALT(2) END.\n');
});
