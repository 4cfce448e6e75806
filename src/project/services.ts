import { comesOrGoes, type FileChange } from '../source/file-change.js';
import type { FileSummary } from './files/file-summary.js';
import { IncludeLookup } from './files/include-lookup.js';
import { ModuleParser, type SyntaxCache } from './files/module-parser.js';
import { isSourcePath } from './files/paths.js';
import type { Workspace } from './files/workspace.js';
import type { FreePascalLibrary } from './libraries/free-pascal.js';
import type { Installations } from './libraries/installations.js';
import { LazarusPackages } from './libraries/lazarus.js';
import { Libraries } from './libraries/libraries.js';
import { ProjectFileCatalogue } from './project-files/catalogue.js';
import type { ProjectFile } from './project-files/project-file.js';
import type { Dialect } from './settings/settings.js';
import type { ModuleServices, ModuleSet } from './units/module.js';
import { SearchPaths } from './units/search-path.js';
import { StrayUnits } from './units/stray-units.js';
import { UnitLookup } from './units/unit-lookup.js';

/** The lookup services of one state of a project. */
export interface Services extends ModuleServices {
  readonly installed: Installations;
  readonly catalogue: ProjectFileCatalogue;
  readonly includes: IncludeLookup;
  readonly searchPaths: SearchPaths;
  readonly units: UnitLookup;
  /** The summaries that other threads have supplied, by path. */
  readonly fileSummaries: Map<string, FileSummary>;
}

/** What one state of a project hands to the next, or to another thread. */
export interface CarriedOver {
  readonly syntaxes?: SyntaxCache;
  readonly includes?: IncludeLookup['found'];
  readonly usedFromOutside?: StrayUnits['usedFromOutside'];
  readonly freePascal?: FreePascalLibrary;
  readonly projectFiles?: readonly ProjectFile[];
}

export function carriedOver(
  { parser, includes, units, libraries: { freePascal } }: Services,
  changes: readonly FileChange[],
): CarriedOver {
  const isUntouched = !changes.some(({ path }) => freePascal?.holds(path));
  const editsOnlySource = changes.every((change) => !comesOrGoes(change) && isSourcePath(change.path));
  return {
    syntaxes: parser.cache,
    includes: editsOnlySource ? includes.found : undefined,
    usedFromOutside: editsOnlySource ? units.strays.usedFromOutside : undefined,
    freePascal: isUntouched ? freePascal : undefined,
  };
}

export function createServices(
  project: ModuleSet,
  dialect: Dialect,
  workspace: Workspace,
  installed: Installations,
  carried?: CarriedOver,
): Services {
  const libraries = new Libraries(workspace, dialect, installed, carried?.freePascal);
  const catalogue = new ProjectFileCatalogue(workspace, carried?.projectFiles);
  const includes = new IncludeLookup(workspace, catalogue, libraries, carried?.includes);
  const parser = new ModuleParser(workspace, dialect, libraries, catalogue, includes, carried?.syntaxes);
  const lazarus = new LazarusPackages(workspace, catalogue, dialect === 'fpc' ? installed : {});
  const searchPaths = new SearchPaths(workspace, dialect, lazarus);
  const strays = new StrayUnits(project, workspace, carried?.usedFromOutside);
  const units = new UnitLookup(project, workspace, libraries, searchPaths, strays);
  return {
    project,
    workspace,
    installed,
    libraries,
    catalogue,
    includes,
    parser,
    searchPaths,
    units,
    fileSummaries: new Map(),
  };
}
