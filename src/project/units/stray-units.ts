import { dirname } from 'node:path';
import { indexBy, lazy, remember, unique } from '../../util/collections.js';
import { isUnitPath, stemOf } from '../files/paths.js';
import type { Workspace } from '../files/workspace.js';
import type { ModuleSet } from './module.js';

/** Heuristics for finding project units that are on no known search path. */
export class StrayUnits {
  private readonly byKey = new Map<string, readonly string[]>();
  private readonly users = lazy(() => indexBy(this.project.modules, (module) => module.uses.map((entry) => entry.key)));

  constructor(
    private readonly project: ModuleSet,
    private readonly workspace: Workspace,
    /** By folder, its units that other folders use. Removing such an entry does not change the search path. */
    readonly usedFromOutside = new Map<string, readonly string[]>(),
  ) {}

  /** Leaves out programs and the like, which may share a unit's name. */
  unitsAmong(paths: readonly string[]): readonly string[] {
    return paths.filter((path) => ['unit', 'module'].includes(this.project.moduleAt(path).kind));
  }

  inFolder(key: string, folder: string): readonly string[] {
    return this.unitsAmong(this.workspace.folders.unitsIn(folder).get(key) ?? []);
  }

  anywhere(key: string, askers: readonly string[]): readonly string[] {
    return this.workspace.preferOwn(this.named(key), askers);
  }

  /** The project units that could shadow a library unit of this name. */
  namesakes(key: string, askers: readonly string[]): readonly string[] {
    return this.named(key).filter((path) => !this.workspace.isForeign(path, askers));
  }

  /** Whether another folder uses a different unit that only this unit's folder has. */
  seemsOnSearchPath(path: string): boolean {
    const { tree, folders } = this.workspace;
    const folder = dirname(path);
    const isUsedFromOutside = (key: string): boolean =>
      tree.unitsNamed(key).length === 1 && (this.users().get(key) ?? []).some((user) => user.folder !== folder);
    const inUse = remember(this.usedFromOutside, folder, () =>
      folders.pathsIn(folder, 'file').filter(isUnitPath).map(stemOf).filter(isUsedFromOutside),
    );
    return inUse.some((key) => key !== stemOf(path));
  }

  private named(key: string): readonly string[] {
    // Looking up by folder keeps only one of a.pp and a.pas, as the compiler does.
    return remember(this.byKey, key, () =>
      unique(this.workspace.tree.unitsNamed(key).flatMap((path) => this.inFolder(key, dirname(path)))),
    );
  }
}
