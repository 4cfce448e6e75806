import { dirname } from 'node:path';
import { lazy, remember } from '../../util/collections.js';
import { pathMatcher } from './globs.js';
import { upwardsFrom } from './paths.js';
import type { Workspace } from './workspace.js';

/** Which files the user lets a run edit. */
export class FileSelection {
  private readonly named: ReadonlySet<string>;
  private readonly besideNamed: ReadonlySet<string>;
  private readonly isIncluded: (path: string) => boolean;
  private readonly isExcluded: (path: string) => boolean;
  /** Whether each folder is named, or lies in one that is. */
  private readonly namedFolders = new Map<string, boolean>();
  private readonly editable = new Map<string, boolean>();
  private readonly realFolders = lazy(() => {
    const { layout, folders } = this.workspace;
    return new Set([...layout.parts, ...layout.named].map((path) => folders.realPath(path)));
  });

  /** `filesOfNamedProjects` gives the files that make up the projects whose project files were named. */
  constructor(
    private readonly workspace: Workspace,
    private readonly filesOfNamedProjects: () => ReadonlySet<string>,
  ) {
    const { layout, settings, folders } = workspace;
    const { include = [], exclude = [] } = settings;
    const namedFiles = layout.named.filter((path) => folders.fileSystem.kind(path) === 'file');
    this.named = new Set([...layout.named, ...namedFiles.map((path) => workspace.canonical(path))]);
    this.besideNamed = new Set(namedFiles.map((path) => dirname(path)));
    this.isIncluded = include.length > 0 ? pathMatcher(include, layout.root) : () => true;
    this.isExcluded = exclude.length > 0 ? pathMatcher(exclude, layout.root) : () => false;
  }

  /** Whether the user asked for the file, even if it only links to one outside the project. */
  isSelected(path: string): boolean {
    const isAskedFor = this.isNamed(path) || this.filesOfNamedProjects().has(path);
    return isAskedFor && this.workspace.owns(path) && this.isIncluded(path) && !this.isExcluded(path);
  }

  /** For a file that does not exist, whether it may be created. */
  isEditable(path: string): boolean {
    return remember(this.editable, path, () => {
      if (!this.workspace.owns(path) && !this.workspace.folders.fileSystem.kind(path)) return this.mayCreate(path);
      return this.isSelected(path) && this.liesInside(path);
    });
  }

  private mayCreate(path: string): boolean {
    const folder = dirname(path);
    const isBesideSelected =
      this.besideNamed.has(folder) || [...this.filesOfNamedProjects()].some((file) => dirname(file) === folder);
    return (this.isNamed(path) || isBesideSelected) && !this.isExcluded(path);
  }

  private isNamed(path: string): boolean {
    const folder = dirname(path);
    if (this.named.has(path)) return true;
    return folder !== path && remember(this.namedFolders, folder, () => this.isNamed(folder));
  }

  private liesInside(path: string): boolean {
    return upwardsFrom(this.workspace.folders.realPath(path)).some((above) => this.realFolders().has(above));
  }
}
