import { dirname } from 'node:path';
import { firstFound, indexBy, lazy, listOf, remember, unique } from './collections.js';
import type { Folders } from './folders.js';
import { DEFAULT_ALIASES, DEFAULT_SCOPE_NAMES } from './libraries/delphi-names.js';
import { resolveWritten, stemOf } from './paths.js';
import type { Product } from './product.js';
import type { NamedBuild, ProjectFile } from './project-files/project-file.js';
import type { Dialect } from './settings.js';

type Step = (key: string) => readonly string[];

const NOTHING: readonly string[] = [];

/** How one build reads unit names. Hundreds of project files may agree on this, and then share it. */
class Naming {
  readonly #meanings = new Map<string, readonly string[]>();

  constructor(
    readonly scopeNames: readonly string[],
    private readonly aliases: ReadonlyMap<string, string>,
  ) {}

  /** The keys of the units that a name may stand for, the most direct first. */
  meaningsOf(key: string): readonly string[] {
    return remember(this.#meanings, key, () => {
      const unit = this.aliases.get(key)?.toLowerCase() ?? key;
      return [unit, ...this.scopeNames.map((scope) => `${scope.toLowerCase()}.${unit}`)];
    });
  }
}

/** The places that the compiler is known to look in, in its order, in one build of one product. */
export interface SearchPath {
  readonly naming: Naming;
  find(key: string): readonly string[];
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
  const pathFor = (build: NamedBuild | undefined): SearchPath => {
    const steps = [...before, inFolders([...unitPaths, ...(build?.unitPaths ?? [])], folders), ...after];
    return { naming: namingOf(build, dialect), find: (key) => firstFound(steps, (step) => step(key)) };
  };

  const builds = indexBy(product?.builds ?? [], (build) => [
    [build.unitPaths, build.scopeNames, ...build.aliases].join('|'),
  ]);
  return builds.size > 0 ? [...builds.values()].map(([build]) => pathFor(build)) : [pathFor(undefined)];
}

const namings = new Map<string, Naming>();

function namingOf(build: NamedBuild | undefined, dialect: Dialect): Naming {
  const isDelphi = dialect === 'delphi';
  const scopeNames = unique([...(build?.scopeNames ?? []), ...(isDelphi ? DEFAULT_SCOPE_NAMES : [])]);
  const aliases = new Map([...(isDelphi ? DEFAULT_ALIASES : []), ...(build?.aliases ?? [])]);
  return remember(namings, [scopeNames, ...aliases].join('|'), () => new Naming(scopeNames, aliases));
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
  return (key) => byStem.get(key)?.flatMap((path) => folders.findFile(path) ?? []) ?? NOTHING;
}

function inFolders(paths: readonly string[], folders: Folders): Step {
  const listings = lazy(() => unique(paths).map((folder) => folders.unitsIn(folder)));
  return (key) => {
    for (const listing of listings()) {
      const path = listing.get(key);
      if (path) return [path];
    }
    return NOTHING;
  };
}
