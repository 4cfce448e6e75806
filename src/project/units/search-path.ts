import { dirname } from 'node:path';
import { indexBy, listOf, remember, unique } from '../../util/collections.js';
import type { UnitListing } from '../files/folders.js';
import { extensionOf, resolveWritten, stemOf } from '../files/paths.js';
import type { Workspace } from '../files/workspace.js';
import { DEFAULT_ALIASES, DEFAULT_SCOPE_NAMES } from '../libraries/delphi-names.js';
import type { LazarusPackages } from '../libraries/lazarus.js';
import type { NamedBuild, ProjectFile } from '../project-files/project-file.js';
import { searchTargets } from '../project-files/target-macros.js';
import type { Dialect } from '../settings/settings.js';
import type { Product } from './module.js';

/** One build's unit aliases and scope names. Builds that agree share an instance; there may be hundreds. */
export class Naming {
  private readonly meanings = new Map<string, readonly string[]>();

  constructor(
    readonly scopeNames: readonly string[],
    private readonly aliases: ReadonlyMap<string, string>,
  ) {}

  /** The keys of the units that a name may stand for, the most direct first. */
  meaningsOf(key: string): readonly string[] {
    return remember(this.meanings, key, () => {
      const unit = this.aliases.get(key)?.toLowerCase() ?? key;
      return [unit, ...this.scopeNames.map((scope) => `${scope.toLowerCase()}.${unit}`)];
    });
  }
}

/** One place on a search path. */
export interface SearchStep {
  readonly origin: 'in-path' | 'program' | 'unit-path' | 'project-file' | 'listed' | 'package';
  /** A folder, or the file that lists the units. For a path that cannot be evaluated, its text. */
  readonly path: string;
  /** The symbols of the targets that search here. None means all targets. */
  readonly symbols: readonly string[];
  /** Whether these are the units that a project file lists. */
  readonly isList?: boolean;
  /** Undefined if the path cannot be evaluated. */
  readonly listing: UnitListing | undefined;
}

/** The locations that the compiler searches, in order, in one build of one product. */
export class SearchPath {
  readonly listings: readonly UnitListing[];

  constructor(
    readonly naming: Naming,
    readonly steps: readonly SearchStep[],
  ) {
    this.listings = unique(steps.flatMap(({ listing }) => listing ?? []));
  }

  /** More than one file means that the target chooses, or that a project file lists several. */
  find(key: string): readonly string[] {
    if (!this.listings.some((listing) => listing.has(key))) return NONE;
    // A project file lists the units of all targets, which adds nothing to those that their folders gave.
    const byFolder = this.steps.some(({ symbols, listing }) => symbols.length > 0 && listing?.has(key));
    const found = searchTargets(this.steps, ({ listing, isList }) =>
      isList && byFolder ? NONE : (listing?.get(key) ?? NONE),
    );
    return found.map(({ path }) => path);
  }

  /** A path that cannot be evaluated, and that may hold another unit of the name than the one found after it. */
  unresolvedBefore(name: string): string | undefined {
    const keys = this.naming.meaningsOf(name);
    const found = this.steps.findIndex(({ listing }) => keys.some((key) => listing?.has(key)));
    return this.steps.slice(0, Math.max(found, 0)).find(({ listing }) => !listing)?.path;
  }
}

const NONE: readonly string[] = [];

/** Works out the search paths of a project's products. */
export class SearchPaths {
  private readonly byProduct = new Map<Product | undefined, readonly SearchPath[]>();
  private readonly namings = new Map<string, Naming>();
  private readonly members = new Map<string, UnitListing>();

  constructor(
    private readonly workspace: Workspace,
    private readonly dialect: Dialect,
    private readonly lazarus: LazarusPackages,
  ) {}

  /** One for each of the product's builds that searches differently. */
  of(product: Product | undefined): readonly SearchPath[] {
    return remember(this.byProduct, product, () => {
      const projectFiles = product?.projectFiles ?? [];
      const ownFolders = [...listOf(product), ...projectFiles].map(({ path }) => dirname(path));
      const inPaths = (product?.main?.uses ?? []).flatMap(({ inPath }) =>
        inPath ? resolveWritten(ownFolders[0], inPath) : [],
      );
      // Delphi takes a listed unit before it searches. Lazarus's list is only for the IDE.
      const isListFirst = (file: ProjectFile): boolean => extensionOf(file.path) === '.dproj';
      const before = [
        ...listOf(product).map(({ path }) => listed('in-path', path, this.ofFiles(inPaths))),
        ...unique(ownFolders).map((folder) => this.ofFolder('program', folder)),
        ...(this.workspace.settings.unitPath ?? []).map((folder) => this.ofFolder('unit-path', folder)),
        ...projectFiles.filter(isListFirst).map((file) => this.ofMembers('listed', file)),
      ];
      const after = [
        ...projectFiles.filter((file) => !isListFirst(file)).map((file) => this.ofMembers('listed', file)),
        ...this.lazarus.requiredBy(projectFiles).flatMap((file) => this.ofPackage(file)),
      ];
      const pathFor = (build: NamedBuild | undefined): SearchPath =>
        new SearchPath(this.namingOf(build, product), [
          ...before,
          ...(build ? this.ofBuild('project-file', build) : []),
          ...after,
        ]);

      const alike = indexBy(product?.builds ?? [], (build) => [
        JSON.stringify([build.unitPaths, build.unresolvedPaths, build.scopeNames, ...build.aliases]),
      ]);
      return alike.size > 0 ? [...alike.values()].map(([build]) => pathFor(build)) : [pathFor(undefined)];
    });
  }

  private namingOf(build: NamedBuild | undefined, product: Product | undefined): Naming {
    const isDelphi = this.dialect === 'delphi';
    const given = build?.scopeNames ?? [];
    // `program Acme.Shop` has the default namespace `Acme`.
    const namespace = listOf(product?.name.match(/^.+(?=\.)/)?.[0]);
    const scopeNames = unique(isDelphi ? [...namespace, ...given, ...DEFAULT_SCOPE_NAMES] : given);
    const aliases = new Map([...(isDelphi ? DEFAULT_ALIASES : []), ...(build?.aliases ?? [])]);
    return remember(this.namings, [scopeNames, ...aliases].join('|'), () => new Naming(scopeNames, aliases));
  }

  private ofBuild(
    origin: SearchStep['origin'],
    { unitPaths, unresolvedPaths = [], targetSymbols }: NamedBuild,
  ): SearchStep[] {
    const steps = unitPaths.map((folder) => this.ofFolder(origin, folder, targetSymbols?.get(folder)));
    for (const { written, position } of unresolvedPaths.toReversed()) {
      const inLazarus = this.lazarus
        .foldersAt(written)
        ?.map(({ path, symbols }) => this.ofFolder(origin, path, symbols));
      steps.splice(position, 0, ...(inLazarus ?? [{ origin, path: written, symbols: NONE, listing: undefined }]));
    }
    return steps;
  }

  private ofPackage(file: ProjectFile): SearchStep[] {
    const ofBuilds = file.builds.flatMap((build) => this.ofBuild('package', build));
    return [this.ofFolder('package', dirname(file.path)), ...ofBuilds, this.ofMembers('package', file)];
  }

  private ofMembers(origin: SearchStep['origin'], file: ProjectFile): SearchStep {
    return {
      ...listed(
        origin,
        file.path,
        remember(this.members, file.path, () => this.ofFiles(file.members)),
      ),
      isList: true,
    };
  }

  private ofFiles(written: readonly string[]): UnitListing {
    const paths = written.flatMap((path) => this.workspace.folders.findFile(path) ?? []);
    return indexBy(paths, (path) => [stemOf(path)]);
  }

  private ofFolder(origin: SearchStep['origin'], path: string, symbols = NONE): SearchStep {
    return { origin, path, symbols, listing: this.workspace.folders.unitsIn(path) };
  }
}

const listed = (origin: SearchStep['origin'], path: string, listing: UnitListing): SearchStep => ({
  origin,
  path,
  symbols: NONE,
  listing,
});
