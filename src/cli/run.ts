import type { Argv } from 'yargs';
import { builtInTransforms } from '../../transforms/index.js';
import { DiskProject } from '../engine/disk-project.js';
import { type RunResult, skipsFailingCheck } from '../engine/result.js';
import { runSequence } from '../engine/run-sequence.js';
import type { Transform, TransformOptions } from '../engine/transform.js';
import { loadSettings } from '../project/settings/settings-file.js';
import { type GeneralSettings, OPTIONS, type Settings } from '../project/settings/settings.js';
import { PasmodError } from '../source/problem.js';
import type { Command } from './command.js';
import {
  addFlags,
  addPaths,
  type Arguments,
  COMPLETION_FLAG,
  flagName,
  flagValues,
  generalOptions,
  pathsOf,
  positionalWords,
  PROJECT_OPTIONS,
  rejectUnknownFlags,
  typedWords,
} from './flags.js';
import { reasonCodes } from './installation.js';
import { loadTransforms } from './load-transforms.js';
import { writePatchFolder } from './patch-folder.js';
import { printChanges } from './print-changes.js';
import { CycleWatch } from './review/cycle-watch.js';
import { overviewOf } from './review/overview.js';
import { printOutcome } from './review/print-outcome.js';
import { asSarif } from './review/sarif.js';
import { EXIT, type ExitCode, printable, printJson, shownPath, showProgress, stderr } from './terminal.js';
import { collectGarbage, tuneHeapFor } from './v8-tuning.js';

const USAGE = 'run <transforms> [paths..]';

export async function loadRunCommand(words: readonly string[]): Promise<Command> {
  const transforms = typedWords(words)[0] === 'run' ? await transformsNamedIn(words) : [];
  return {
    usage: USAGE,
    description: 'Run transforms, in the given order',
    names: builtInTransforms.map(({ name }) => name),
    prepare(yargs) {
      rejectUnknownFlags(words, { ...OPTIONS, ...optionsOf(transforms) }, ownerOfOption);
      describeUsage(yargs, transforms);
      return (args) => run(transforms, args, words);
    },
  };
}

/** The transforms are loaded before the rest of the command line is parsed, because they add options. */
async function transformsNamedIn(words: readonly string[]): Promise<Transform[]> {
  const builtInOptions = Object.assign({}, ...builtInTransforms.map(({ options }) => options)) as TransformOptions;
  const [, list] = positionalWords(typedWords(words), { ...builtInOptions, ...OPTIONS });
  // Completion loads no scripts, and tolerates a half-typed name.
  if (words.includes(COMPLETION_FLAG)) return builtInTransforms.filter(({ name }) => list?.split(',').includes(name));
  if (list) return loadTransforms(list);
  if (words.includes('--help') || words.includes('-h')) return [];
  rejectUnknownFlags(words, { ...builtInOptions, ...OPTIONS });
  throw new PasmodError('name a transform to run; "pasmod list" shows them');
}

/** A flag that several transforms have goes to each of them. */
function optionsOf(transforms: readonly Transform[]): TransformOptions {
  const all = new Map<string, TransformOptions[string]>();
  for (const [key, option] of transforms.flatMap(({ options }) => Object.entries(options))) {
    if ((all.get(key) ?? option).type !== option.type) {
      throw new PasmodError(`--${flagName(key)} has different types in these transforms, so run them one at a time`);
    }
    all.set(key, option);
  }
  return Object.fromEntries(all);
}

function notTakenBy(transforms: readonly Transform[], general: TransformOptions): TransformOptions {
  const taken = optionsOf(transforms);
  return Object.fromEntries(Object.entries(general).filter(([key]) => !Object.hasOwn(taken, key)));
}

function ownerOfOption(key: string): string | undefined {
  const owners = builtInTransforms.filter(({ options }) => Object.hasOwn(options, key)).map(({ name }) => name);
  return owners.length > 0 ? `it belongs to ${owners.join(', ')}` : undefined;
}

function describeUsage(yargs: Argv, transforms: readonly Transform[]): void {
  const described = (transforms.length > 0 ? transforms : builtInTransforms).map(({ name, description }) =>
    description ? `${name}: ${description}` : name,
  );
  yargs.usage(`pasmod ${USAGE}\n\n${described.join('\n')}`).positional('transforms', {
    type: 'string',
    description: 'Built-in names or ./my-transform.ts, with commas between',
  });
  addPaths(yargs);
  for (const { name, options } of transforms) addFlags(yargs, `Options of ${name}:`, options);
  addFlags(yargs, 'What to do:', generalOptions('dry', 'check', 'patchDir', 'verify', 'unsafe'));
  addFlags(yargs, 'Project:', PROJECT_OPTIONS);
  addFlags(yargs, 'Output:', notTakenBy(transforms, generalOptions('stat', 'html', 'format', 'verbose', 'quiet')));
}

const writesNothing = ({ dry, check, patchDir }: GeneralSettings): boolean => Boolean(dry || check || patchDir);

async function run(transforms: readonly Transform[], args: Arguments, words: readonly string[]): Promise<ExitCode> {
  const paths = pathsOf(args);
  const given: GeneralSettings = flagValues(args, notTakenBy(transforms, OPTIONS));
  const settings = withTransformFlags(
    loadSettings(paths, given, [...transforms, ...builtInTransforms]),
    transforms,
    args,
  );
  const isPreview = writesNothing(settings);
  if (given.verify && isPreview) {
    throw new PasmodError('--verify needs the files to be written, which --dry, --check and --patch-dir prevent');
  }
  const { html } = settings;
  // `--html Orders.pas` is an easy slip for someone who takes it for a switch.
  if (html !== undefined && !/\.html?$/i.test(html))
    throw new PasmodError(`--html needs the name of a file that ends in .html, not ${html}`);

  const disk = await DiskProject.open(paths, settings, () => {
    stderr.lines(['An earlier run was interrupted. Its files have been put back as they were.']);
  });
  tuneHeapFor(disk.project);
  const { root } = disk.project;
  const onProgress = settings.quiet ? undefined : showProgress;
  const showsSummary = !settings.quiet && (settings.format ?? 'text') === 'text';
  const watch = new CycleWatch(disk.project);
  const result = await runSequence(disk.project, transforms, {
    places: isPreview ? 'before' : 'after',
    onProgress,
    onRelease: collectGarbage,
    onChange: showsSummary || html ? watch.onChange : undefined,
    listsEdits: settings.format === 'sarif' || html !== undefined,
  });
  const written = !isPreview;
  const overview = overviewOf(result, transforms, reasonCodes());
  const outcome = { result, overview, cycles: watch.ifChanged(), written };

  if (settings.patchDir) await writePatchFolder(settings.patchDir, outcome, transforms, root, settings);
  const commit = async (): Promise<void> => {
    if (written) await write(disk, result, given.verify ? process.cwd() : undefined);
  };
  if (html) {
    const { writePage } = await import('./page/write-page.js');
    const cycles = outcome.cycles ?? watch.cycles();
    await writePage(html, { ...outcome, cycles, project: disk.project, transforms, words }, commit);
    if (!settings.quiet) stderr.lines([`Wrote ${printable(shownPath(html))}`]);
  } else await commit();
  if (settings.format !== 'sarif') printChanges(result, root, settings, written);
  else printJson(asSarif(result, transforms, { root, written, withSkips: settings.verbose === true }));
  printOutcome(outcome, settings);
  const needsWork = result.changes.length > 0 || skipsFailingCheck(result).length > 0;
  return result.failed.length > 0 || (settings.check && needsWork) ? EXIT.found : EXIT.done;
}

function withTransformFlags(settings: Settings, transforms: readonly Transform[], args: Arguments): Settings {
  const values = { ...settings.transforms };
  for (const { name, options } of transforms) {
    const merged = { ...values[name] };
    for (const [key, value] of Object.entries(flagValues(args, options))) {
      const stored = merged[key];
      // `--keep` adds to the list in the settings file instead of replacing it.
      merged[key] = key === 'keep' && Array.isArray(stored) ? [...stored, ...(value as string[])] : value;
    }
    values[name] = merged;
  }
  return { ...settings, transforms: values };
}

const STOP_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGBREAK'] as const;

/** Handles signals while writing, so that an interruption restores the files before the process ends. */
async function write(disk: DiskProject, { changes }: RunResult, verifyIn?: string): Promise<void> {
  const { verify, verbose, quiet } = disk.project.settings;
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort(new PasmodError('the run was interrupted.'));
  for (const signal of STOP_SIGNALS) process.on(signal, interrupt);
  try {
    if (!quiet) showProgress(verify ? 'Writing and verifying' : 'Writing');
    const onOutput = verbose ? (bytes: Buffer) => stderr.write(bytes) : undefined;
    await disk.commit(changes, { verifyIn, onOutput, signal: interruption.signal });
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, interrupt);
  }
}
