import { IncludeLookup } from './include-lookup.js';
import type { Installations } from './libraries/installations.js';
import { LazarusPackages } from './libraries/lazarus.js';
import { Libraries } from './libraries/libraries.js';
import { ModuleParser, type SyntaxCache } from './module-parser.js';
import { ProjectFileCatalogue } from './project-files/catalogue.js';
import type { Project } from './project.js';
import { SearchPaths } from './search-path.js';
import { UnitLookup } from './unit-lookup.js';
import type { Workspace } from './workspace.js';

/** The parts that answer the questions put to one state of a project. */
export interface Services {
  readonly project: Project;
  readonly workspace: Workspace;
  readonly installed: Installations;
  readonly libraries: Libraries;
  readonly catalogue: ProjectFileCatalogue;
  readonly includes: IncludeLookup;
  readonly parser: ModuleParser;
  readonly searchPaths: SearchPaths;
  readonly units: UnitLookup;
}

export function createServices(
  project: Project,
  workspace: Workspace,
  installed: Installations,
  cache?: SyntaxCache,
): Services {
  const { dialect } = project;
  const libraries = new Libraries(workspace, dialect, installed);
  const catalogue = new ProjectFileCatalogue(workspace);
  const includes = new IncludeLookup(workspace, catalogue, libraries);
  const parser = new ModuleParser(workspace, dialect, libraries, catalogue, includes, cache);
  const lazarus = new LazarusPackages(workspace, catalogue, dialect === 'fpc' ? installed : {});
  const searchPaths = new SearchPaths(workspace, dialect, lazarus);
  const units = new UnitLookup(project, workspace, libraries, searchPaths);
  return { project, workspace, installed, libraries, catalogue, includes, parser, searchPaths, units };
}
