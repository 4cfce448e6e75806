import { dirname, join } from 'node:path';
import { unique } from '../../util/collections.js';
import { extensionOf, isSourcePath, isWithin, stemOf } from '../files/paths.js';
import type { Workspace } from '../files/workspace.js';
import type { Dialect } from './settings.js';

const FPC_EXTENSIONS = ['.lpi', '.lpk', '.lpr', '.pp'];
const DELPHI_EXTENSIONS = ['.dproj', '.groupproj', '.dpk'];
const OLD_DELPHI_EXTENSIONS = ['.dof', '.bdsproj'];
const TELLING_EXTENSIONS = new Set([...FPC_EXTENSIONS, ...DELPHI_EXTENSIONS, ...OLD_DELPHI_EXTENSIONS]);

/** Infers the compiler from the files. The files that the user named take precedence. */
export function inferDialect(workspace: Workspace): Dialect {
  const files = workspace.tree.files();
  const named = files.filter((file) => workspace.layout.named.some((path) => isWithin(file, path)));
  const decided = byExtensions(named) ?? byExtensions(files);
  if (decided) return decided;
  if (countOf(files, ['.dpr', '.dfm', '.fmx']) === 0) return 'fpc';
  const sources = files.filter((path) => isSourcePath(path) || extensionOf(path) === '.inc');
  return sources.some((path) => /\{\$mode\s/i.test(workspace.textOf(path))) ? 'fpc' : 'delphi';
}

/** Whether only one of the compilers has such a file. Without any, the dialect is a guess. */
export const namesCompiler = (path: string): boolean => TELLING_EXTENSIONS.has(extensionOf(path));

function byExtensions(files: readonly string[]): Dialect | undefined {
  const telling = files.filter(namesCompiler);
  const fpc = countOf(telling, FPC_EXTENSIONS);
  const delphi = countOf(telling, DELPHI_EXTENSIONS) + countOfOldProjects(telling);
  if (fpc + delphi === 0) return undefined;
  return fpc > delphi ? 'fpc' : 'delphi';
}

/** Delphi and Lazarus both leave the old file behind when they convert a project. It then says nothing. */
function countOfOldProjects(files: readonly string[]): number {
  const projects = (extensions: readonly string[]): string[] =>
    files.filter((path) => extensions.includes(extensionOf(path))).map((path) => join(dirname(path), stemOf(path)));
  const converted = new Set(projects([...FPC_EXTENSIONS, ...DELPHI_EXTENSIONS]));
  return unique(projects(OLD_DELPHI_EXTENSIONS)).filter((project) => !converted.has(project)).length;
}

function countOf(files: readonly string[], extensions: readonly string[]): number {
  return files.filter((path) => extensions.includes(extensionOf(path))).length;
}
