import type { Project } from '../project/project.js';
import type { Problem } from '../source/problem.js';
import { distinct } from './result.js';

export type ProgressListener = (activity: string, done?: number, total?: number) => void;

/** Parses the modules that the user asked for, and says what is wrong with them. */
export function readProject(
  project: Project,
  onProgress?: ProgressListener,
): { failed: Problem[]; warnings: Problem[] } {
  const { selected } = project;
  const syntaxes = selected.map((module, index) => {
    onProgress?.('Parsing', index, selected.length);
    return module.syntax;
  });
  return {
    failed: distinct([...project.problems, ...syntaxes.flatMap((syntax) => syntax.error ?? [])]),
    warnings: distinct(syntaxes.flatMap((syntax) => syntax.warnings)),
  };
}
