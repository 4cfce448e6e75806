import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { afterAll } from '@jest/globals';

export const repositoryRoot = fileURLToPath(new URL('../..', import.meta.url));

/** Relative path -> contents. Text is written as UTF-8. */
export type Files = Record<string, string | Buffer>;

const folders: string[] = [];

afterAll(() => {
  for (const folder of folders) fs.rmSync(folder, { recursive: true, force: true });
});

/** A new folder with these files in it. It is deleted when the test file ends. */
export function scratch(files: Files = {}): string {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), 'pasmod-test-')));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

export function writeFiles(folder: string, files: Files): void {
  for (const [name, contents] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    fs.writeFileSync(path.join(folder, name), contents);
  }
}

export function scratchCopy(folder: string): string {
  const copy = scratch();
  fs.cpSync(folder, copy, { recursive: true, verbatimSymlinks: true });
  return copy;
}

export const fixture = (...parts: string[]) => path.join(repositoryRoot, '__fixtures__', ...parts);

export const readText = (folder: string, name: string) => fs.readFileSync(path.join(folder, name), 'utf8');

/** Every file below the folder, but for git's own: relative path with slashes -> bytes as Latin-1. */
export function snapshot(folder: string): Record<string, string> {
  const names = fs.readdirSync(folder, { recursive: true, encoding: 'utf8' });
  const files = names
    .map((name) => name.replaceAll(path.sep, '/'))
    .filter((name) => !name.startsWith('.git/') && fs.statSync(path.join(folder, name)).isFile());
  return Object.fromEntries(files.sort().map((name) => [name, fs.readFileSync(path.join(folder, name), 'latin1')]));
}
