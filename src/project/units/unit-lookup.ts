import { dirname } from 'node:path';
import { firstFound, indexBy, lazy, listOf, remember, unique } from '../../util/collections.js';
import { resolveWritten } from '../files/paths.js';
import type { Workspace } from '../files/workspace.js';
import type { Libraries } from '../libraries/libraries.js';
import { GnuModules } from './gnu-modules.js';
import type { Module, ModuleSet, Product } from './module.js';
import type { SearchPaths } from './search-path.js';
import type { StrayUnits } from './stray-units.js';
import { UndisputedUnits } from './undisputed-units.js';
import { UnitSearch } from './unit-search.js';

/** Free Vision and the LCL both have these. Only a unit that uses one of `FREE_VISION_UNITS` means Free Vision's. */
const LCL_NAMESAKES = new Set(['dialogs', 'menus']);
const FREE_VISION_UNITS = new Set(['app', 'drivers', 'views']);
/** `UndisputedUnits` has to list the whole library, which pays off only from this many products. */
const MANY_PRODUCTS = 20;

/** Finds the units that a name may mean. The answer depends on the product that is being built. */
export class UnitLookup {
  private readonly gnuModules = lazy(() => new GnuModules(this.project.modules));
  private readonly searches = new Map<Product | undefined, UnitSearch>();
  /** A third-party unit resolves its uses with the search path of the product that first found it. */
  private readonly foundBy = new Map<Module, Product | undefined>();
  private readonly productsByModule = lazy(() => indexBy(this.project.products, (product) => this.modulesOf(product)));
  private readonly undisputed = lazy(() => {
    const isWorthIt = this.project.products.length >= MANY_PRODUCTS;
    return isWorthIt ? new UndisputedUnits(this.project, this.workspace, this.libraries, this.searchPaths) : undefined;
  });

  constructor(
    private readonly project: ModuleSet,
    private readonly workspace: Workspace,
    private readonly libraries: Libraries,
    private readonly searchPaths: SearchPaths,
    readonly strays: StrayUnits,
  ) {}

  /** The project's own modules that a product may be built from, in any build. */
  modulesOf(product: Product): Set<Module> {
    const reached = new Set(product.main ? [product.main] : product.members);
    for (const module of reached) {
      for (const part of module.secondParts) reached.add(part);
      for (const { key, inPath } of module.uses) {
        for (const unit of this.find(key, module, product, inPath)) if (unit.origin === 'project') reached.add(unit);
      }
    }
    return reached;
  }

  /** A search path that cannot be evaluated, and that some product searches before it finds the unit. */
  unresolvedPathBefore(key: string, asker: Module): string | undefined {
    const searchPaths = this.productsOf(asker).flatMap((product) => this.searchPaths.of(product));
    return searchPaths.map((each) => each.unresolvedBefore(key)).find(Boolean);
  }

  secondPartsOf(module: Module): readonly Module[] {
    return this.gnuModules().secondPartsOf(module);
  }

  /** The products whose search paths apply to the module's uses. `undefined` stands for no product. */
  productsOf(module: Module): readonly (Product | undefined)[] {
    if (module.origin !== 'project') return [this.foundBy.get(module)];
    return this.productsByModule().get(module) ?? [undefined];
  }

  /** The distinct resolutions of the name across the products that reach `asker`. */
  meaningsOf(key: string, asker: Module, inPath?: string): (readonly Module[])[] {
    const isUndisputed = inPath === undefined && this.findUndisputed(key, asker) !== undefined;
    const meanings: (readonly Module[])[] = [];
    for (const product of isUndisputed ? [undefined] : this.productsOf(asker)) {
      const units = this.find(key, asker, product, inPath);
      const isSame = (known: readonly Module[]): boolean =>
        known.length === units.length && known.every((unit) => units.includes(unit));
      if (!meanings.some(isSame)) meanings.push(units);
    }
    return meanings;
  }

  find(key: string, asker: Module, product: Product | undefined, inPath?: string): readonly Module[] {
    const given = inPath === undefined ? undefined : this.atWrittenPath(inPath, asker, product);
    if (given?.length) return given;
    const context = asker.origin === 'standard' ? undefined : product;
    const units = this.findUndisputed(key, asker) ?? this.searchOf(context).find(key, asker);
    return this.isMistakenForLcl(key, units, asker) ? [] : units;
  }

  private findUndisputed(key: string, asker: Module): readonly Module[] | undefined {
    return asker.origin === 'project' ? (this.gnuModules().find(key) ?? this.undisputed()?.find(key)) : undefined;
  }

  private searchOf(product: Product | undefined): UnitSearch {
    return remember(this.searches, product, () => {
      const searchPaths = this.searchPaths.of(product);
      return new UnitSearch(product, searchPaths, this.libraries, this.strays, (paths) =>
        this.modulesAt(paths, product),
      );
    });
  }

  private atWrittenPath(inPath: string, asker: Module, product: Product | undefined): readonly Module[] {
    const folders = [asker.folder, ...listOf(product).map(({ path }) => dirname(path))];
    const find = (folder: string): string[] => listOf(this.workspace.folders.findFile(resolveWritten(folder, inPath)));
    return this.modulesAt(firstFound(folders, find), product);
  }

  private modulesAt(paths: readonly string[], product: Product | undefined): Module[] {
    const modules = unique(paths.map((path) => this.project.moduleAt(path)));
    for (const module of modules) if (module.origin === 'third-party') remember(this.foundBy, module, () => product);
    return modules;
  }

  private isMistakenForLcl(key: string, units: readonly Module[], asker: Module): boolean {
    if (units[0]?.origin !== 'standard' || !LCL_NAMESAKES.has(key) || !this.libraries.freePascal) return false;
    return asker.origin !== 'standard' && !asker.uses.some((entry) => FREE_VISION_UNITS.has(entry.key));
  }
}
