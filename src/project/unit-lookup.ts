import { dirname } from 'node:path';
import { firstFound, indexBy, lazy, listOf, remember, unique } from './collections.js';
import { isDelphiUnitName } from './libraries/delphi-names.js';
import type { Libraries } from './libraries/libraries.js';
import type { Module } from './module.js';
import { isUnitPath, resolveWritten, stemOf } from './paths.js';
import type { Product } from './product.js';
import type { Project } from './project.js';
import { type SearchPath, searchPathsOf, type Surroundings } from './search-path.js';
import type { Workspace } from './workspace.js';

/** Free Vision and the LCL both have these. Only a unit that uses one of `FREE_VISION_UNITS` means Free Vision's. */
const LCL_NAMESAKES = ['dialogs', 'menus'];
const FREE_VISION_UNITS = ['app', 'drivers', 'views'];

/** Finds the files that a unit name may mean. More than one means that they are equally likely. */
export class UnitLookup {
  readonly #searchPaths = new Map<Product | undefined, readonly SearchPath[]>();
  readonly #found = new Map<Product | undefined, Map<string, Map<string, readonly Module[]>>>();
  readonly #inUse = new Map<string, readonly string[]>();
  /** A third-party unit looks for its own units where the product that first found it does. */
  readonly #foundBy = new Map<Module, Product | undefined>();
  readonly #users = lazy(() => indexBy(this.project.modules, (module) => module.uses.map((entry) => entry.key)));
  readonly #productsByModule = lazy(() => {
    const products = new Map<Module, Product[]>();
    for (const product of this.project.products) {
      for (const module of this.modulesOf(product)) remember(products, module, (): Product[] => []).push(product);
    }
    return products;
  });

  constructor(
    private readonly project: Project,
    private readonly workspace: Workspace,
    private readonly libraries: Libraries,
    private readonly surroundings: Surroundings,
  ) {}

  /** The project's own modules that a product may be built from, in any build. */
  modulesOf(product: Product): Set<Module> {
    const reached = new Set(product.main ? [product.main] : product.members);
    for (const module of reached) {
      for (const { key, inPath } of module.uses) {
        for (const unit of this.find(key, module, product, inPath)) if (unit.origin === 'project') reached.add(unit);
      }
    }
    return reached;
  }

  /** The products whose search paths apply to what a module asks for. `undefined` stands for none. */
  productsOf(module: Module): readonly (Product | undefined)[] {
    if (module.origin !== 'project') return [this.#foundBy.get(module)];
    return this.#productsByModule().get(module) ?? [undefined];
  }

  searchPathsOf(product: Product | undefined): readonly SearchPath[] {
    return remember(this.#searchPaths, product, () => searchPathsOf(product, this.surroundings));
  }

  find(key: string, asker: Module, product: Product | undefined, inPath?: string): readonly Module[] {
    const given = inPath === undefined ? [] : this.#atWrittenPath(inPath, asker, product);
    if (given.length > 0) return given;
    const context = asker.origin === 'standard' ? undefined : product;
    const byFolder = remember(this.#found, context, () => new Map<string, Map<string, readonly Module[]>>());
    const byKey = remember(byFolder, asker.folder, () => new Map<string, readonly Module[]>());
    const units = remember(byKey, key, () => {
      const paths = this.searchPathsOf(context).flatMap((path) => this.#search(key, asker, context, path));
      return this.#modulesAt(paths, context);
    });
    return this.#isMistakenForLcl(key, units, asker) ? [] : units;
  }

  #atWrittenPath(inPath: string, asker: Module, product: Product | undefined): readonly Module[] {
    const folders = [asker.folder, ...listOf(product).map(({ path }) => dirname(path))];
    const find = (folder: string): string[] => listOf(this.workspace.folders.findFile(resolveWritten(folder, inPath)));
    return this.#modulesAt(firstFound(folders, find), product);
  }

  #modulesAt(paths: readonly string[], product: Product | undefined): Module[] {
    const modules = unique(paths.map((path) => this.project.moduleAt(path)));
    for (const module of modules) if (module.origin === 'third-party') remember(this.#foundBy, module, () => product);
    return modules;
  }

  #search(name: string, asker: Module, product: Product | undefined, searchPath: SearchPath): readonly string[] {
    const keys = searchPath.meaningsOf(name);
    if (asker.origin === 'standard') return firstFound(keys, (key) => this.libraries.findUnit(key));

    const beside = (key: string): readonly string[] =>
      this.#units(listOf(this.workspace.folders.findUnit(asker.folder, key)));
    const isPathKnown = product !== undefined && product.projectFiles.length > 0 && asker.origin === 'project';
    const askers = [asker.path, ...listOf(product?.path)];
    const namesakes = (key: string): readonly string[] => (isPathKnown ? [] : this.#namesakes(key, askers));

    const certain = firstFound(keys, (key) => {
      const near = firstFound(
        [() => this.#units(searchPath.find(key)), () => (isPathKnown ? [] : beside(key))],
        (step) => step(),
      );
      if (near.length > 0) return near;
      const inLibrary = this.libraries.findUnit(key);
      if (inLibrary.length === 0) return [];
      const rivals = namesakes(key);
      const searched = rivals.filter((path) => this.#seemsOnSearchPath(path));
      return searched.length > 0 ? searched : [...rivals, ...inLibrary];
    });
    if (certain.length > 0) return certain;
    if (this.surroundings.dialect === 'delphi' && isDelphiUnitName(name)) {
      return namesakes(name).filter((path) => this.#seemsOnSearchPath(path));
    }
    // The IDE has a search path of its own, which no project file shows.
    const anywhere = (key: string): readonly string[] => this.workspace.preferOwn(this.#inProject(key), askers);
    return firstFound([beside, anywhere], (step) => firstFound(keys, step));
  }

  #inProject(key: string): readonly string[] {
    const { tree, folders } = this.workspace;
    // Of a.pp and a.pas in one folder, the compiler takes the first.
    return this.#units(unique(tree.unitsNamed(key).map((path) => folders.findUnit(dirname(path), key) ?? path)));
  }

  /** The project's units that could displace a library unit of this name. */
  #namesakes(key: string, askers: readonly string[]): readonly string[] {
    return this.#inProject(key).filter((path) => !this.workspace.isForeign(path, askers));
  }

  /** Whether another folder uses a different unit that only this unit's folder has. */
  #seemsOnSearchPath(path: string): boolean {
    const folder = dirname(path);
    const isUsedFromOutside = (key: string): boolean =>
      this.workspace.tree.unitsNamed(key).length === 1 &&
      (this.#users().get(key) ?? []).some((user) => user.folder !== folder);
    const inUse = remember(this.#inUse, folder, () =>
      this.workspace.folders.pathsIn(folder, 'file').filter(isUnitPath).map(stemOf).filter(isUsedFromOutside),
    );
    return inUse.some((key) => key !== stemOf(path));
  }

  #units(paths: readonly string[]): readonly string[] {
    return paths.filter((path) => ['unit', 'module'].includes(this.project.moduleAt(path).kind));
  }

  #isMistakenForLcl(key: string, units: readonly Module[], asker: Module): boolean {
    if (!LCL_NAMESAKES.includes(key) || !this.libraries.freePascal || units[0]?.origin !== 'standard') return false;
    return asker.origin !== 'standard' && !asker.uses.some((entry) => FREE_VISION_UNITS.includes(entry.key));
  }
}
