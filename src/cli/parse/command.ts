import { distinct } from '../../engine/result.js';
import type { TransformOptions } from '../../engine/transform.js';
import { Project } from '../../project/project.js';
import { loadSettings, settingsFileFor } from '../../project/settings/settings-file.js';
import type { Settings } from '../../project/settings/settings.js';
import { orError, PasmodError, type Problem } from '../../source/problem.js';
import { counted } from '../../util/wording.js';
import type { Command } from '../command.js';
import {
  addFlags,
  addPaths,
  flagValues,
  FORMAT_OPTION,
  generalOptions,
  pathsOf,
  PROJECT_OPTIONS,
  rejectUnknownFlags,
} from '../flags.js';
import { printProblem, printWarnings } from '../problems.js';
import { EXIT, type ExitCode, printJson, shownMessage, shownPath, showProgress, stderr } from '../terminal.js';
import { checkModules } from './pool.js';
import { printTree } from './print-tree.js';

const OUTPUT = { ...FORMAT_OPTION, ...generalOptions('verbose', 'quiet') };
const OWN: TransformOptions = { tree: { type: 'boolean', description: 'Print the syntax trees' } };

export const parseCommand: Command = {
  usage: 'parse [paths..]',
  description: 'Check that the files parse, in every conditional branch',
  prepare(yargs, words) {
    rejectUnknownFlags(words, { ...PROJECT_OPTIONS, ...OUTPUT, ...OWN });
    addPaths(yargs);
    addFlags(yargs, 'Project:', PROJECT_OPTIONS);
    addFlags(yargs, 'Output:', { ...OWN, ...OUTPUT });
    return async (args) => {
      const given: Settings = flagValues(args, { ...PROJECT_OPTIONS, ...OUTPUT });
      if (args.tree && given.format === 'json') throw new PasmodError('--tree prints text, so leave out --format json');
      const paths = pathsOf(args);
      // The transforms are slow to load, and needed only to check their stored options.
      const transforms = settingsFileFor(paths) && (await import('../../../transforms/index.js')).builtInTransforms;
      const settings = loadSettings(paths, args.tree ? { ...given, format: 'text' } : given, transforms || []);
      return parse(Project.open(paths, settings), args.tree === true);
    };
  },
};

async function parse(project: Project, showsTrees: boolean): Promise<ExitCode> {
  const { format, verbose, quiet } = project.settings;
  const results = await checkModules(project, quiet ? undefined : showProgress);
  const errors = results.flatMap(({ error }) => error ?? []);
  const failed = [...project.problems, ...errors];
  const warnings = distinct(results.flatMap((result) => result.warnings));

  if (showsTrees) project.selected.forEach(printTree);
  if (format === 'json') {
    printJson({ files: results.length, failed: failed.map(asJson) });
  } else {
    if (!quiet) printWarnings(warnings, verbose);
    for (const problem of distinct(failed)) printProblem('error', problem, lineOf(problem, project));
  }
  if (!quiet) stderr.lines([`${results.length - errors.length} of ${counted(results.length, 'file')} parsed.`]);
  return failed.length > 0 ? EXIT.found : EXIT.done;
}

function asJson({ file, line, column, message }: Problem): Problem {
  return { file: shownPath(file), line, column, message: shownMessage(message) };
}

function lineOf({ file, line }: Problem, project: Project): string {
  const source = orError(() => project.readFile(file));
  return source instanceof PasmodError ? '' : source.lineText(line);
}
