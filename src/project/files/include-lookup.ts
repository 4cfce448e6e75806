import { basename, dirname, extname, parse, sep } from 'node:path';
import { firstFound, listOf, remember, unique } from '../../util/collections.js';
import type { Libraries } from '../libraries/libraries.js';
import type { ProjectFileCatalogue } from '../project-files/catalogue.js';
import { searchTargets, type TargetPath } from '../project-files/target-macros.js';
import { resolveWritten } from './paths.js';
import type { Workspace } from './workspace.js';

const ASSUMED_EXTENSIONS = ['.inc', '.pp', '.pas'];

/** Finds the file that an `{$I}` directive names. */
export class IncludeLookup {
  constructor(
    private readonly workspace: Workspace,
    private readonly catalogue: ProjectFileCatalogue,
    private readonly libraries: Libraries,
    /** The answers so far. They hold for as long as the same files exist and the project files stay as they are. */
    readonly found = new Map<string, readonly string[]>(),
  ) {}

  /** Several paths are equally likely, unless the target chooses. `asker` is the module's file, or one that it includes. */
  find(written: string, asker: string, modulePath: string): readonly string[] {
    const name = withFileName(written, asker);
    const key = [name, dirname(asker), dirname(modulePath)].join('\0');
    return remember(this.found, key, () => {
      const found = firstFound(this.searches(asker, modulePath), (search) => firstFound(namesFor(name), search));
      return unique(found.map((path) => this.workspace.canonical(path)));
    });
  }

  /** The candidates in search order with the targets that read each, if the target alone chooses among them. */
  byTarget(written: string, asker: string, modulePath: string): readonly TargetPath[] | undefined {
    const paths = this.find(written, asker, modulePath);
    const answers = firstFound(namesFor(withFileName(written, asker)), (name) =>
      this.inEachBuild(name, modulePath).filter((found) => found.length > 0),
    );
    const isComplete = (found: readonly TargetPath[]): boolean =>
      found.length === paths.length && found.every(({ path }, i) => this.workspace.canonical(path) === paths[i]);
    return answers.every(isComplete) ? answers.at(0) : undefined;
  }

  private searches(asker: string, modulePath: string): ((name: string) => readonly string[])[] {
    const { settings, tree } = this.workspace;
    const beside = (name: string): readonly string[] => this.inFolders(name, [dirname(asker), dirname(modulePath)]);
    const precompiled = this.libraries.precompiledIn(modulePath);
    if (precompiled) {
      // A file for the target itself outranks a general one beside the asker.
      return [(name) => listOf(precompiled.findInclude(name, modulePath)), beside];
    }
    const anywhere = (paths: readonly string[], name: string): readonly string[] =>
      this.workspace.preferOwn(withFolders(paths, name), [modulePath]);
    return [
      beside,
      (name) => this.inFolders(name, settings.includePath ?? []),
      (name) => this.byProjectFiles(name, modulePath),
      (name) => this.inFolders(name, settings.unitPath ?? []),
      (name) => (this.workspace.owns(modulePath) ? [] : this.nearLibraryUnit(name, modulePath)),
      (name) => anywhere(tree.filesNamed(basename(name)), name),
      (name) => anywhere(this.libraries.filesNamed(basename(name)), name),
    ];
  }

  /** Searches the include paths of every build, so builds that disagree give several paths. */
  private byProjectFiles(name: string, modulePath: string): readonly string[] {
    return this.inEachBuild(name, modulePath).flatMap((found) => found.map(({ path }) => path));
  }

  private inEachBuild(name: string, modulePath: string): TargetPath[][] {
    return this.catalogue.covering(dirname(modulePath)).flatMap((file) =>
      file.builds.map(({ includePaths, targetSymbols }) => {
        const places = [...includePaths, dirname(file.path)].map((path) => ({
          path,
          symbols: targetSymbols?.get(path) ?? [],
        }));
        return searchTargets(places, ({ path }) => this.inFolders(name, [path]));
      }),
    );
  }

  /** A library's project files are not searched for. Its include files are mostly in a folder next to its units. */
  private nearLibraryUnit(name: string, modulePath: string): readonly string[] {
    const { folders } = this.workspace;
    const places = [dirname(modulePath), dirname(dirname(modulePath))];
    return firstFound(places, (place) =>
      [place, ...folders.pathsIn(place, 'folder')].flatMap((folder) => this.inFolders(name, [folder])),
    );
  }

  private inFolders(name: string, folders: readonly string[]): readonly string[] {
    return firstFound(folders, (folder) => listOf(this.workspace.folders.findFile(resolveWritten(folder, name))));
  }
}

/** Keeps the paths that end in the folders and file name that the directive gives. */
function withFolders(paths: readonly string[], name: string): readonly string[] {
  const ending = ['', ...name.split('/').filter((part) => part !== '.' && part !== '..')].join(sep).toLowerCase();
  return paths.filter((path) => path.toLowerCase().endsWith(ending));
}

/** In `{$I *.inc}` the star stands for the name of the file that the directive is in. */
function withFileName(written: string, asker: string): string {
  return (written.startsWith('*') ? parse(asker).name + written.slice(1) : written).replaceAll('\\', '/');
}

const namesFor = (name: string): string[] =>
  extname(name) ? [name] : [name, ...ASSUMED_EXTENSIONS.map((extension) => name + extension)];
