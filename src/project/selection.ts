import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import type picomatch from 'picomatch';
import { lazy, remember } from './collections.js';
import { portablePath, upwardsFrom } from './paths.js';
import type { Workspace } from './workspace.js';

/** Which files the user lets a run edit. */
export class Selection {
  readonly #named: ReadonlySet<string>;
  readonly #besideNamed: ReadonlySet<string>;
  readonly #isIncluded: (path: string) => boolean;
  readonly #isExcluded: (path: string) => boolean;
  readonly #editable = new Map<string, boolean>();
  readonly #realFolders = lazy(() => {
    const { layout, folders } = this.workspace;
    return new Set([...layout.parts, ...layout.named].map((path) => folders.fileSystem.realPath(path)));
  });

  /** `filesOfNamedProjects` gives the files that make up the projects whose project files were named. */
  constructor(
    private readonly workspace: Workspace,
    private readonly filesOfNamedProjects: () => ReadonlySet<string>,
  ) {
    const { layout, settings, folders } = workspace;
    const { include = [], exclude = [] } = settings;
    const namedFiles = layout.named.filter((path) => folders.fileSystem.kind(path) === 'file');
    this.#named = new Set([...layout.named, ...namedFiles.map((path) => workspace.canonical(path))]);
    this.#besideNamed = new Set(namedFiles.map((path) => dirname(path)));
    this.#isIncluded = include.length > 0 ? matcher(include, layout.root) : () => true;
    this.#isExcluded = exclude.length > 0 ? matcher(exclude, layout.root) : () => false;
  }

  /** Whether the user asked for the file, even if it only links to one outside the project. */
  isSelected(path: string): boolean {
    const isAskedFor = this.#isNamed(path) || this.filesOfNamedProjects().has(path);
    return isAskedFor && this.workspace.owns(path) && this.#isIncluded(path) && !this.#isExcluded(path);
  }

  /** For a file that does not exist, whether it may be created. */
  isEditable(path: string): boolean {
    return remember(this.#editable, path, () => {
      if (!this.workspace.folders.fileSystem.kind(path)) return this.#mayCreate(path);
      return this.isSelected(path) && this.#liesInside(path);
    });
  }

  #mayCreate(path: string): boolean {
    const folder = dirname(path);
    const isBesideSelected =
      this.#besideNamed.has(folder) || [...this.filesOfNamedProjects()].some((file) => dirname(file) === folder);
    return (this.#isNamed(path) || isBesideSelected) && !this.#isExcluded(path);
  }

  #isNamed(path: string): boolean {
    return upwardsFrom(path).some((above) => this.#named.has(above));
  }

  #liesInside(path: string): boolean {
    return upwardsFrom(this.workspace.folders.fileSystem.realPath(path)).some((above) =>
      this.#realFolders().has(above),
    );
  }
}

/** As in .gitignore, a glob without a slash matches at any depth, and one that matches a folder matches all in it. */
function matcher(globs: readonly string[], root: string): (path: string) => boolean {
  const compile = createRequire(import.meta.url)('picomatch') as typeof picomatch;
  const patterns = globs.flatMap((written) => {
    const glob = written.replaceAll('\\', '/').replace(/\/+$/, '');
    return glob.includes('/') ? [glob, `${glob}/**`] : [`**/${glob}`, `**/${glob}/**`];
  });
  const options = { nocase: true, dot: true };
  const matches = compile(patterns, options);
  const matchesFromElsewhere = compile(
    patterns.filter((pattern) => !pattern.startsWith('**/')),
    options,
  );
  return (path) =>
    matches(portablePath(root, path)) ||
    matchesFromElsewhere(portablePath(process.cwd(), path)) ||
    matchesFromElsewhere(path.replaceAll('\\', '/'));
}
