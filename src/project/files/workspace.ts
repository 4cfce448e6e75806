import { dirname } from 'node:path';
import { comesOrGoes, type FileChange } from '../../source/file-change.js';
import { orError, PasmodError } from '../../source/problem.js';
import { decodeFile, type SourceFile } from '../../source/source-file.js';
import { compareText, indexBy, lazy, remember, unique } from '../../util/collections.js';
import type { Settings } from '../settings/settings.js';
import { discoverFiles } from './discovery.js';
import type { FileSystem } from './file-system.js';
import type { Folders } from './folders.js';
import type { ProjectLayout } from './layout.js';
import { isWithin, portablePath, upwardsFrom } from './paths.js';
import { holdsProduct } from './root.js';
import { SourceTree } from './source-tree.js';

type ReadResult = SourceFile | PasmodError;

/** The files of a project, before anything is known of the Pascal in them. Each is read once. */
export class Workspace {
  private readonly holdsProduct = new Map<string, boolean>();
  private readonly owned = lazy(() => new Set(this.tree.files()));
  private readonly byRealPath = lazy(() => indexBy(this.tree.files(), (path) => [this.folders.realPath(path)]));

  constructor(
    readonly layout: ProjectLayout,
    readonly settings: Settings,
    readonly folders: Folders,
    /** The project's own files. */
    readonly tree = discoveredTree(layout, folders),
    /** The files that no change has touched, for all states of the project. */
    private readonly originals = new Map<string, ReadResult>(),
    private readonly changed: ReadonlyMap<string, () => ReadResult> = new Map(),
  ) {}

  /** A file that has not changed is the same object in the workspace that results. */
  withChanges(changes: readonly FileChange[]): Workspace {
    const { layout, settings } = this;
    const folders = this.folders.withChanges(changes);
    const changed = new Map(this.changed);
    for (const { path, encoding } of changes)
      changed.set(path, lazy(readerOf(path, folders.fileSystem, encoding ?? settings.encoding, true)));
    const tree = changes.some(comesOrGoes) ? treeWith(this.tree, changes) : this.tree;
    return new Workspace(layout, settings, folders, tree, this.originals, changed);
  }

  /** @throws PasmodError if the file cannot be read as text. */
  readFile(path: string): SourceFile {
    const file = this.tryToRead(path);
    if (file instanceof PasmodError) throw file;
    return file;
  }

  tryToRead(path: string): ReadResult {
    return (
      this.changed.get(path)?.() ??
      remember(this.originals, path, readerOf(path, this.folders.fileSystem, this.settings.encoding))
    );
  }

  forget(path: string): void {
    this.originals.delete(path);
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
    return this.owned().has(path);
  }

  /** The name by which the project knows a file, which may have been reached through a link. */
  canonical(path: string): string {
    if (this.owns(path)) return path;
    const realPath = this.folders.realPath(path);
    if (this.owns(realPath)) return realPath;
    // The root may itself be reached through a link, or a drive letter from `subst`.
    const roots = [this.layout.root, this.folders.realPath(this.layout.root)];
    const isPlainlyOutside = realPath === path && !roots.some((root) => isWithin(path, root));
    return isPlainlyOutside ? path : (this.byRealPath().get(realPath)?.[0] ?? path);
  }

  /** Whether the file is under the folder of a program or package that contains none of `askers`. */
  isForeign(path: string, askers: readonly string[]): boolean {
    const isShared = (folder: string): boolean => askers.some((asker) => isWithin(asker, folder));
    return upwardsFrom(dirname(path)).some(
      (folder) =>
        isWithin(folder, this.layout.root) &&
        !isShared(folder) &&
        remember(this.holdsProduct, folder, () => holdsProduct(this.folders.pathsIn(folder, 'file'), this.folders)),
    );
  }

  /** Of several files of one name, those that are not another program's, if there are any. */
  preferOwn(paths: readonly string[], askers: readonly string[]): readonly string[] {
    const own = paths.length > 1 ? paths.filter((path) => !this.isForeign(path, askers)) : paths;
    return own.length > 0 ? own : paths;
  }
}

// The functions below are outside the class, so that their closures keep no earlier project state alive.
function readerOf(
  path: string,
  fileSystem: FileSystem,
  encoding: string | undefined,
  keepsBytes = false,
): () => ReadResult {
  return () => orError(() => decodeFile(path, fileSystem.read(path), encoding, keepsBytes));
}

const discoveredTree = (layout: ProjectLayout, folders: Folders): SourceTree =>
  new SourceTree(() => discover(layout, folders));

function treeWith(tree: SourceTree, changes: readonly FileChange[]): SourceTree {
  const deleted = new Set(changes.filter(({ after }) => !after).map(({ path }) => path));
  const paths = unique([...tree.files(), ...changes.map(({ path }) => path)]);
  return new SourceTree(() => paths.filter((path) => !deleted.has(path)).sort(compareText));
}

function discover({ parts, named }: ProjectLayout, folders: Folders): string[] {
  const found = parts.flatMap((part) =>
    discoverFiles(
      part,
      folders,
      named.filter((path) => isWithin(path, part)),
    ),
  );
  return unique(found).sort(compareText);
}
