import fs from 'node:fs';
import path from 'node:path';
import type { FileChange } from '../source/file-change.js';
import { PasmodError } from '../source/problem.js';

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative !== '..' && !relative.startsWith(`..${path.sep}`) && !path.isAbsolute(relative);
}

/** The folder itself, then each one above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = path.dirname(current)) {
    yield current;
    if (path.dirname(current) === current) return;
  }
}

/** The nearest folder, from `start` upwards, that holds all the changed files. */
export function folderHolding(start: string, changes: readonly FileChange[]): string {
  for (const folder of foldersUpFrom(start)) {
    if (changes.every((change) => isInside(folder, change.path))) return folder;
  }
  throw new PasmodError(`the files to change are not all on the same drive as ${start}`);
}

/** With forward slashes on every system, as patches and the journal need. */
export const portablePath = (folder: string, file: string): string =>
  path.relative(folder, file).replaceAll(path.sep, '/');

/** Follows symbolic links, also for a file that does not exist yet. */
export function realPath(file: string): string {
  const existing = [...foldersUpFrom(file)].find((each) => fs.existsSync(each));
  return existing === undefined ? file : path.join(fs.realpathSync.native(existing), path.relative(existing, file));
}

export const sameBytes = (a: Buffer | undefined, b: Buffer | undefined): boolean => (a && b ? a.equals(b) : a === b);

/** The same changes, made to what any symbolic links point at, so that the links survive. */
export function throughLinks(changes: readonly FileChange[]): FileChange[] {
  const byRealPath = new Map<string, FileChange>();
  for (const change of changes) {
    const real = realPath(change.path);
    const other = byRealPath.get(real);
    if (other && !sameBytes(other.after, change.after)) {
      throw new PasmodError(`${real} would be changed in two ways, because ${change.path} is the same file`);
    }
    byRealPath.set(real, { ...change, path: real });
  }
  return [...byRealPath.values()];
}
