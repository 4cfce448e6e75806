import { resolve } from 'node:path';
import { encodingNamed } from '../source/encoding.js';
import type { FileChange } from '../source/file-change.js';
import { PasmodError, type Problem } from '../source/problem.js';
import type { SourceFile } from '../source/source-file.js';
import { indexBy, lazy, listOf, remember, unique } from '../util/collections.js';
import type { FileSummary } from './files/file-summary.js';
import { diskFileSystem, type FileSystem } from './files/file-system.js';
import { Folders } from './files/folders.js';
import { findLayout, type ProjectLayout } from './files/layout.js';
import { FileSelection } from './files/selection.js';
import { SourceTree } from './files/source-tree.js';
import { Workspace } from './files/workspace.js';
import { FreePascalLibrary } from './libraries/free-pascal.js';
import { type Installations, locateInstallations, withDelphi } from './libraries/installations.js';
import { withInstallations } from './libraries/libraries.js';
import type { ProjectFile } from './project-files/project-file.js';
import { isProjectFilePath } from './project-files/read.js';
import { type CarriedOver, carriedOver, createServices, type Services } from './services.js';
import { inferDialect } from './settings/dialect.js';
import type { Dialect, Settings } from './settings/settings.js';
import { listModules } from './units/module-list.js';
import { Module, type Product } from './units/module.js';
import { filesOfNamedProjects } from './units/named-projects.js';
import { findProducts } from './units/product.js';

/** @internal Plain data from which another thread can open the same project without searching for it again. */
export interface ProjectRecipe {
  readonly layout: ProjectLayout;
  readonly settings: Settings;
  readonly dialect: Dialect;
  readonly installed: Installations;
  readonly files: readonly string[];
  /** If absent, the thread reads the project files itself. */
  readonly projectFiles?: readonly ProjectFile[];
}

/** An immutable snapshot of a code base. Files are read and parsed on demand. */
export class Project {
  readonly root: string;
  readonly settings: Settings;
  private readonly services: Services;
  private readonly selection: FileSelection;
  private readonly modulesByPath = new Map<string, Module>();
  private readonly knownModules = lazy(() => listModules(this.services));
  private readonly knownSelected = lazy(() => this.findSelected());
  private readonly knownProducts = lazy(() =>
    findProducts(this.modules, this.projectFiles, (path) => this.moduleAtWrittenPath(path)),
  );
  private readonly productsByMain = lazy(() => indexBy(this.products, (product) => listOf(product.main)));
  private readonly packages = lazy(() => indexBy(this.products, (product) => product.members));
  private readonly includers = lazy(() =>
    indexBy(this.modules, (module) => module.syntax.files.map((file) => file.path)),
  );

  private constructor(
    workspace: Workspace,
    readonly dialect: Dialect,
    installed: Installations,
    carried?: CarriedOver,
    private readonly newPaths: ReadonlyMap<string, string> = new Map(),
  ) {
    this.root = workspace.layout.root;
    this.settings = workspace.settings;
    this.services = createServices(this, dialect, workspace, installed, carried);
    this.selection = new FileSelection(
      workspace,
      lazy(() => filesOfNamedProjects(this.services)),
    );
  }

  /**
   * @internal Opens the project containing the paths. Only they may be edited, but all related code is analysed.
   * @throws PasmodError if a path or a setting is wrong.
   */
  static open(paths: readonly string[], settings: Settings = {}, fileSystem: FileSystem = diskFileSystem): Project {
    let installed = locateInstallations(resolve(paths[0] ?? '.'));
    const folders = new Folders(withInstallations(fileSystem, () => installed));
    const library = installed.freePascal ? new FreePascalLibrary(installed.freePascal, folders) : undefined;
    const layout = findLayout(paths, folders, (name) => library?.findUnit(name) !== undefined);
    if (settings.encoding !== undefined) encodingNamed(settings.encoding);
    const unitPath = existingFolders(settings.unitPath, '--unit-path', folders);
    const includePath = existingFolders(settings.includePath, '--include-path', folders);
    const workspace = new Workspace(layout, { ...settings, unitPath, includePath }, folders);
    const dialect = settings.dialect ?? inferDialect(workspace);
    if (dialect === 'delphi') installed = withDelphi(installed, workspace);
    return new Project(workspace, dialect, installed);
  }

  /** @internal The project as it is on disk. */
  static fromRecipe({ layout, settings, dialect, installed, files, projectFiles }: ProjectRecipe): Project {
    return new Project(
      new Workspace(layout, settings, new Folders(diskFileSystem), new SourceTree(() => files)),
      dialect,
      installed,
      { projectFiles },
    );
  }

  /** @internal */
  get recipe(): ProjectRecipe {
    const { workspace, installed } = this.services;
    return {
      layout: workspace.layout,
      settings: this.settings,
      dialect: this.dialect,
      installed,
      files: workspace.tree.files(),
    };
  }

  /** All the project's own modules, sorted by path. */
  get modules(): readonly Module[] {
    return this.knownModules();
  }

  /** The modules that the user selected. */
  get selected(): readonly Module[] {
    return this.knownSelected();
  }

  /** The project's programs and DLLs. */
  get programs(): readonly Module[] {
    return this.modules.filter((module) => module.kind === 'program' || module.kind === 'library');
  }

  /** @internal The project's programs, DLLs and packages. */
  get products(): readonly Product[] {
    return this.knownProducts();
  }

  /** @internal */
  get projectFiles(): readonly ProjectFile[] {
    return this.services.catalogue.all();
  }

  /** @internal The paths of all the project's files, of any kind. */
  get files(): readonly string[] {
    return this.services.workspace.tree.files();
  }

  /** @internal The project files that could not be read. */
  get problems(): readonly Problem[] {
    return this.services.catalogue.problems;
  }

  /** @internal Where the project looks for what its files name. */
  get lookup(): Pick<Services, 'workspace' | 'installed' | 'libraries' | 'catalogue' | 'includes' | 'searchPaths'> {
    return this.services;
  }

  /** @internal Stores a file summary from another thread, so that listing the modules need not read the file. */
  learn(path: string, summary: FileSummary): void {
    this.services.fileSummaries.set(path, summary);
  }

  /** @internal Frees a file that nothing has kept a module or syntax of. It is read again if it is asked for. */
  forget(path: string): void {
    this.modulesByPath.delete(path);
    this.services.workspace.forget(path);
  }

  /** @internal What a program, library or package module builds. */
  productOf(main: Module): Product {
    const product = this.productsByMain().get(main)?.[0];
    if (!product) throw new Error(`${main.path} is not a program or package of this project`);
    return product;
  }

  /** @internal The packages that list the unit. */
  packagesOf(unit: Module): readonly Product[] {
    return this.packages().get(unit) ?? [];
  }

  /** @internal The project's modules that have the file as their main file or as an include. */
  includersOf(file: SourceFile | string): readonly Module[] {
    return this.includers().get(typeof file === 'string' ? file : file.path) ?? [];
  }

  /** @internal The module whose main file this is. */
  moduleAt(path: string): Module {
    return remember(this.modulesByPath, path, () => {
      const canonical = this.services.workspace.canonical(path);
      return canonical === path ? new Module(path, this.services) : this.moduleAt(canonical);
    });
  }

  /** The unit that the name would mean in a uses clause of `from`, if that is certain. */
  findUnit(name: string, from: Module): Module | undefined {
    const [units, ...others] = this.services.units.meaningsOf(name.toLowerCase(), from);
    return units.length === 1 && others.length === 0 ? units[0] : undefined;
  }

  /** @internal The units of that name in the compiler's library and under `--unit-path`. */
  libraryUnitsNamed(name: string): readonly Module[] {
    const units = this.services.libraries.findUnit(name.toLowerCase()).map((path) => this.moduleAt(path));
    return units.filter((unit) => unit.origin !== 'project');
  }

  /** @internal Whether the user asked for the file. */
  isSelected(path: string): boolean {
    return this.selection.isSelected(path);
  }

  /** Whether a run may change the file, or create it if there is none. */
  isEditable(file: SourceFile | string): boolean {
    return this.selection.isEditable(typeof file === 'string' ? resolve(this.root, file) : file.path);
  }

  /** @internal The path in its on-disk letter case, if there is such a file in any letter case. */
  findFile(path: string): string | undefined {
    return this.services.workspace.folders.findFile(resolve(this.root, path));
  }

  /** @throws PasmodError if the file cannot be read as text. */
  readFile(path: string): SourceFile {
    return this.services.workspace.readFile(resolve(this.root, path));
  }

  /** @internal For files that are not text, such as binary forms. */
  get fileSystem(): FileSystem {
    return this.services.workspace.folders.fileSystem;
  }

  /** @internal The project after the changes. Modules whose files are untouched are not parsed again. */
  withChanges(changes: readonly FileChange[]): Project {
    const { workspace, installed } = this.services;
    const newPaths = new Map(changes.flatMap(({ renamedFrom, path }) => (renamedFrom ? [[renamedFrom, path]] : [])));
    return new Project(
      workspace.withChanges(changes),
      this.dialect,
      installed,
      carriedOver(this.services, changes),
      newPaths,
    );
  }

  /** @internal Where a file is now, given its path before the changes that made this project. */
  pathAfterChanges(path: string): string {
    return this.newPaths.get(path) ?? path;
  }

  /** @internal */
  pathBeforeChanges(path: string): string {
    return [...this.newPaths].find(([, newPath]) => newPath === path)?.[0] ?? path;
  }

  private moduleAtWrittenPath(path: string): Module | undefined {
    const found = this.findFile(path);
    return found ? this.moduleAt(found) : undefined;
  }

  private findSelected(): readonly Module[] {
    const { layout, folders } = this.services.workspace;
    const direct = this.modules.filter((module) => this.selection.isSelected(module.path));
    const paths = new Set(direct.map((module) => module.path));
    const namedFragments = layout.named.filter(
      (path) => !paths.has(path) && !isProjectFilePath(path) && folders.fileSystem.kind(path) === 'file',
    );
    const includers = namedFragments.filter((path) => this.isEditable(path)).flatMap((path) => this.includersOf(path));
    return unique([...direct, ...includers]);
  }
}

function existingFolders(paths: readonly string[] = [], option: string, folders: Folders): string[] {
  return paths.map((path) => {
    const found = folders.findFolder(resolve(path));
    if (!found) throw new PasmodError(`there is no folder ${path}, which ${option} names`);
    return found;
  });
}
