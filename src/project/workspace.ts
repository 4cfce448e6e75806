import { dirname } from 'node:path';
import type { FileChange } from '../source/file-change.js';
import { PasmodError } from '../source/problem.js';
import { decodeFile, type SourceFile } from '../source/source-file.js';
import { compareText, indexBy, lazy, remember, unique } from './collections.js';
import { discoverFiles } from './discovery.js';
import { withChanges } from './file-system.js';
import { Folders } from './folders.js';
import type { Layout } from './layout.js';
import { isWithin, portablePath, upwardsFrom } from './paths.js';
import { holdsProduct } from './root.js';
import type { Settings } from './settings.js';
import { SourceTree } from './source-tree.js';

/** The files of a project, before anything is known of the Pascal in them. Each is read once. */
export class Workspace {
  /** The project's own files. */
  readonly tree: SourceTree;
  readonly #files = new Map<string, SourceFile | PasmodError>();
  readonly #holdsProduct = new Map<string, boolean>();
  readonly #owned = lazy(() => new Set(this.tree.files()));
  readonly #byRealPath = lazy(() => indexBy(this.tree.files(), (path) => [this.folders.fileSystem.realPath(path)]));

  constructor(
    readonly layout: Layout,
    readonly settings: Settings,
    readonly folders: Folders,
    listFiles: () => readonly string[] = () => discover(layout, folders),
    private readonly decode = (path: string): SourceFile =>
      decodeFile(path, folders.fileSystem.read(path), settings.encoding),
  ) {
    this.tree = new SourceTree(listFiles);
  }

  /** A file that has not changed is the same object in the workspace that results. */
  withChanges(changes: readonly FileChange[]): Workspace {
    const changed = new Map(changes.map((change) => [change.path, change]));
    const written = changes.filter((change) => change.after).map((change) => change.path);
    const folders = new Folders(withChanges(this.folders.fileSystem, changes));
    const listFiles = (): string[] =>
      [...this.tree.files().filter((path) => !changed.has(path)), ...written].sort(compareText);
    const decode = (path: string): SourceFile => {
      const change = changed.get(path);
      if (!change) return this.readFile(path);
      return decodeFile(path, folders.fileSystem.read(path), change.encoding ?? this.settings.encoding);
    };
    return new Workspace(this.layout, this.settings, folders, listFiles, decode);
  }

  /** @throws PasmodError if the file cannot be read as text. */
  readFile(path: string): SourceFile {
    const file = this.tryToRead(path);
    if (file instanceof PasmodError) throw file;
    return file;
  }

  tryToRead(path: string): SourceFile | PasmodError {
    return remember(this.#files, path, () => orError(() => this.decode(path)));
  }

  /** Empty if the file cannot be read. */
  textOf(path: string): string {
    const file = this.tryToRead(path);
    return file instanceof PasmodError ? '' : file.text;
  }

  /** For a message: the first few of the paths, with "or" between them. */
  describeChoice(paths: readonly string[]): string {
    const { root } = this.layout;
    const shown = paths.slice(0, 3).map((path) => (isWithin(path, root) ? portablePath(root, path) : path));
    return [...shown, ...(paths.length > 3 ? [`${paths.length - 3} more`] : [])].join(' or ');
  }

  owns(path: string): boolean {
    return this.#owned().has(path);
  }

  /** The name by which the project knows a file, which may have been reached through a link. */
  canonical(path: string): string {
    if (this.owns(path)) return path;
    const realPath = this.folders.fileSystem.realPath(path);
    if (this.owns(realPath)) return realPath;
    const isPlainlyOutside = realPath === path && !isWithin(path, this.layout.root);
    return isPlainlyOutside ? path : (this.#byRealPath().get(realPath)?.[0] ?? path);
  }

  /** Whether the file lies with a program or package whose folder holds none of the askers. */
  isForeign(path: string, askers: readonly string[]): boolean {
    const isShared = (folder: string): boolean => askers.some((asker) => isWithin(asker, folder));
    return upwardsFrom(dirname(path)).some(
      (folder) =>
        isWithin(folder, this.layout.root) &&
        !isShared(folder) &&
        remember(this.#holdsProduct, folder, () => holdsProduct(this.folders.pathsIn(folder, 'file'), this.folders)),
    );
  }

  /** Of several files of one name, those that are not another program's, if there are any. */
  preferOwn(paths: readonly string[], askers: readonly string[]): readonly string[] {
    const own = paths.length > 1 ? paths.filter((path) => !this.isForeign(path, askers)) : paths;
    return own.length > 0 ? own : paths;
  }
}

function discover({ parts, named }: Layout, folders: Folders): string[] {
  const found = parts.flatMap((part) =>
    discoverFiles(
      part,
      folders,
      named.filter((path) => isWithin(path, part)),
    ),
  );
  return unique(found).sort(compareText);
}

/** What the action gives, or the failure that the user can mend. */
export function orError<T>(action: () => T): T | PasmodError {
  try {
    return action();
  } catch (error) {
    if (error instanceof PasmodError) return error;
    throw error;
  }
}
