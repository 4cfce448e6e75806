import { PasmodError } from '../source/problem.js';
import type { SourceFile } from '../source/source-file.js';
import { lazy, remember } from './collections.js';
import type { Module } from './module.js';
import { hasFinalEnd, headingOf, mentionedIncludes, startsLikeFragment } from './outline.js';
import { extensionOf, isSourcePath, isUnitPath } from './paths.js';
import { isProjectFilePath } from './project-files/read.js';
import type { Services } from './services.js';

const includeNames = new WeakMap<SourceFile, string[]>();

const includesIn = (file: SourceFile | PasmodError): string[] =>
  file instanceof PasmodError ? [] : remember(includeNames, file, () => mentionedIncludes(file.text));

/** The project's source files, but for those that are only fragments of others. Few of them need to be parsed. */
export function listModules({ project, workspace, includes }: Services): Module[] {
  const named = new Set(workspace.layout.named);
  const paths = workspace.tree
    .files()
    .filter((path) => isSourcePath(path) || (named.has(path) && !isProjectFilePath(path)));

  const included = lazy(() => {
    const wantsAll = paths.some((path) => !isSourcePath(path));
    const includers = workspace.tree.files().filter((path) => isSourcePath(path) || extensionOf(path) === '.inc');
    const includedBy = (path: string): string[] =>
      includesIn(workspace.tryToRead(path))
        .filter((name) => wantsAll || isSourcePath(name) || extensionOf(name) === '')
        .flatMap((name) => includes.find(name, path, path))
        .filter((found) => found !== path);
    return new Set(includers.flatMap(includedBy));
  });

  const isModule = (path: string): boolean => {
    const file = workspace.tryToRead(path);
    if (file instanceof PasmodError || (isSourcePath(path) && !isUnitPath(path))) return true;
    const parses = (): boolean => !project.moduleAt(path).syntax.error;
    const hasHeading = headingOf(file.text) !== undefined;
    if (included().has(path)) return hasHeading && parses();
    if (hasHeading || named.has(path) || hasFinalEnd(file.text) || /^\s*implementation\b/im.test(file.text))
      return true;
    if (includesIn(file).length > 0) return parses();
    // Other languages have .pp and .p files too, but a .pas file that is no fragment is a broken module.
    return extensionOf(path) === '.pas' && !startsLikeFragment(file.text);
  };
  return paths.filter(isModule).map((path) => project.moduleAt(path));
}
