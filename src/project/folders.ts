import { basename, dirname, join } from 'node:path';
import { compareText, indexBy, listOf, remember } from './collections.js';
import type { FileSystem, FolderEntry } from './file-system.js';
import { extensionOf, stemOf, UNIT_EXTENSIONS } from './paths.js';

/** The files for each unit name, in lower case. */
export type UnitListing = ReadonlyMap<string, readonly string[]>;

/** Finds files as Windows does, whatever their letter case. Each folder is listed once. */
export class Folders {
  readonly #entries = new Map<string, readonly FolderEntry[]>();
  readonly #entriesByName = new Map<string, Map<string, FolderEntry[]>>();
  readonly #units = new Map<string, UnitListing>();
  readonly #spellings = new Map<string, string | undefined>();

  constructor(readonly fileSystem: FileSystem) {}

  /** Sorted by name. */
  list(folder: string): readonly FolderEntry[] {
    return remember(this.#entries, folder, () =>
      this.fileSystem.list(folder).toSorted((a, b) => compareText(a.name, b.name)),
    );
  }

  /** The paths of the folder's own files, or of its own subfolders. */
  pathsIn(folder: string, kind: FolderEntry['kind']): string[] {
    return this.list(folder)
      .filter((entry) => entry.kind === kind)
      .map((entry) => join(folder, entry.name));
  }

  /** The path as it is really spelled, if there is such a file. */
  findFile(path: string): string | undefined {
    const folder = this.findFolder(dirname(path));
    return folder && this.#child(folder, basename(path), 'file');
  }

  /** The path as it is really spelled, if there is such a folder. */
  findFolder(path: string): string | undefined {
    return remember(this.#spellings, path, () => {
      const parent = dirname(path) === path ? undefined : this.findFolder(dirname(path));
      const listed = parent && this.#child(parent, basename(path), 'folder');
      // A drive, a short 8.3 name and a folder whose parent may not be listed appear in no listing.
      return listed ?? (this.fileSystem.kind(path) === 'folder' ? path : undefined);
    });
  }

  /** The files in the folder itself that a compiler would take for units. */
  unitsIn(folder: string): UnitListing {
    return remember(this.#units, folder, () => {
      const paths = listOf(this.findFolder(folder)).flatMap((spelled) => this.pathsIn(spelled, 'file'));
      const worstFirst = UNIT_EXTENSIONS.toReversed().flatMap((extension) =>
        paths.filter((path) => extensionOf(path) === extension),
      );
      return new Map(worstFirst.map((path) => [stemOf(path), [path]]));
    });
  }

  #child(folder: string, name: string, kind: FolderEntry['kind']): string | undefined {
    const byName = remember(this.#entriesByName, folder, () =>
      indexBy(this.list(folder), (entry) => [entry.name.toLowerCase()]),
    );
    const matches = byName.get(name.toLowerCase())?.filter((entry) => entry.kind === kind);
    const best = matches?.find((entry) => entry.name === name) ?? matches?.[0];
    return best && join(folder, best.name);
  }
}
