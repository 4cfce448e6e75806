import { dirname } from 'node:path';
import { firstFound, indexBy, listOf, remember, unique } from './collections.js';
import type { Folders } from './folders.js';
import { DEFAULT_ALIASES, DEFAULT_SCOPE_NAMES } from './libraries/delphi-names.js';
import { resolveWritten, stemOf } from './paths.js';
import type { Product } from './product.js';
import type { NamedBuild, ProjectFile } from './project-files/project-file.js';
import type { Dialect } from './settings.js';

type Step = (key: string) => readonly string[];

/** The places that the compiler is known to look in, in its order, in one build of one product. */
export class SearchPath {
  readonly #found = new Map<string, readonly string[]>();

  constructor(
    private readonly steps: readonly Step[],
    readonly scopeNames: readonly string[],
    private readonly aliases: ReadonlyMap<string, string>,
  ) {}

  /** The keys of the units that a name may stand for, the most direct first. */
  meaningsOf(key: string): string[] {
    const unit = this.aliases.get(key)?.toLowerCase() ?? key;
    return [unit, ...this.scopeNames.map((scope) => `${scope.toLowerCase()}.${unit}`)];
  }

  find(key: string): readonly string[] {
    return remember(this.#found, key, () => firstFound(this.steps, (step) => step(key)));
  }
}

export interface Surroundings {
  readonly folders: Folders;
  readonly dialect: Dialect;
  /** From `--unit-path`. */
  readonly unitPaths: readonly string[];
  packagesRequiredBy(files: readonly ProjectFile[]): readonly ProjectFile[];
}

/** One search path for each of the product's builds that searches differently. */
export function searchPathsOf(product: Product | undefined, surroundings: Surroundings): SearchPath[] {
  const { folders, dialect, unitPaths } = surroundings;
  const projectFiles = product?.projectFiles ?? [];
  const packages = surroundings.packagesRequiredBy(projectFiles);
  const ownFolders = [...listOf(product), ...projectFiles].map(({ path }) => dirname(path));
  const pathsInMain = (product?.main?.uses ?? []).flatMap(({ inPath }) =>
    inPath ? resolveWritten(ownFolders[0], inPath) : [],
  );

  const before = [amongFiles(indexByStem(pathsInMain), folders), inFolders(ownFolders, folders)];
  const after = [
    ...projectFiles.map((file) => amongFiles(membersOf(file), folders)),
    ...packages.flatMap((file) => [inFolders(foldersOf(file), folders), amongFiles(membersOf(file), folders)]),
  ];
  const isDelphi = dialect === 'delphi';
  const pathFor = (build: NamedBuild | undefined): SearchPath =>
    new SearchPath(
      [...before, inFolders([...unitPaths, ...(build?.unitPaths ?? [])], folders), ...after],
      isDelphi ? unique([...(build?.scopeNames ?? []), ...DEFAULT_SCOPE_NAMES]) : (build?.scopeNames ?? []),
      new Map([...(isDelphi ? DEFAULT_ALIASES : []), ...(build?.aliases ?? [])]),
    );

  const builds = indexBy(product?.builds ?? [], (build) => [
    [build.unitPaths, build.scopeNames, ...build.aliases].join('|'),
  ]);
  return builds.size > 0 ? [...builds.values()].map(([build]) => pathFor(build)) : [pathFor(undefined)];
}

const memberIndexes = new WeakMap<ProjectFile, Map<string, string[]>>();

function membersOf(file: ProjectFile): Map<string, string[]> {
  return remember(memberIndexes, file, () => indexByStem(file.members));
}

function indexByStem(paths: readonly string[]): Map<string, string[]> {
  return indexBy(paths, (path) => [stemOf(path)]);
}

function foldersOf(file: ProjectFile): string[] {
  return [dirname(file.path), ...file.builds.flatMap((build) => build.unitPaths)];
}

function amongFiles(byStem: ReadonlyMap<string, readonly string[]>, folders: Folders): Step {
  return (key) => byStem.get(key)?.flatMap((path) => folders.findFile(path) ?? []) ?? [];
}

function inFolders(paths: readonly string[], folders: Folders): Step {
  return (key) => firstFound(paths, (folder) => listOf(folders.findUnit(folder, key)));
}
