import yargs, { type Argv } from 'yargs';
import { PasmodError } from '../source/problem.js';
import { didYouMean } from '../util/suggest.js';
import type { Command, Handler } from './command.js';
import { addCompletion } from './completion.js';
import { COMPLETION_FLAG, PARSER_CONFIGURATION } from './flags.js';
import { version } from './installation.js';
import { printError } from './problems.js';
import { clearProgress, EXIT, type ExitCode, stdout, surviveClosedPipes } from './terminal.js';
import { tuneCompiler } from './v8-tuning.js';

/** Each is loaded only when it is needed, since loading them all takes longer than a small run. */
const COMMANDS = new Map<string, (words: readonly string[]) => Promise<Command>>([
  ['run', async (words) => (await import('./run.js')).loadRunCommand(words)],
  ['report', async () => (await import('./report.js')).reportCommand],
  ['parse', async () => (await import('./parse/command.js')).parseCommand],
  ['doctor', async () => (await import('./doctor/command.js')).doctorCommand],
  ['explain', async () => (await import('./review/explain.js')).explainCommand],
  ['list', async () => (await import('./list.js')).listCommand],
]);

export async function main(words: readonly string[]): Promise<void> {
  surviveClosedPipes();
  // A user's transform can fail outside any call of ours, in a timer or a promise that it does not await.
  process.on('uncaughtException', (error) => {
    printError(error, words.includes('--verbose'));
    process.exit(EXIT.failed);
  });
  try {
    const exitCode = await dispatch(words);
    process.exitCode ??= exitCode;
  } catch (error) {
    printError(error, words.includes('--verbose'));
    process.exitCode = EXIT.failed;
  }
  clearProgress();
}

async function dispatch(words: readonly string[]): Promise<ExitCode> {
  await checkCommandName(words);
  let exitCode: ExitCode = EXIT.done;
  const parser = createParser();
  // yargs formats a command's help before running it, which takes longer than a small run. It skips that for `$0`.
  const asksForHelp = words.some((word) => ['--help', '-h', 'help'].includes(word));
  const chosen = asksForHelp ? undefined : COMMANDS.get(words[0]);
  const commands = await Promise.all((chosen ? [chosen] : [...COMMANDS.values()]).map((load) => load(words)));
  for (const command of commands) {
    let handler: Handler;
    parser.command(
      chosen ? command.usage.replace(words[0], '$0') : command.usage,
      command.description,
      (flags) => void (handler = command.prepare(flags, words)),
      async (args) => {
        tuneCompiler();
        exitCode = await handler(args);
      },
    );
  }
  if (!chosen) addCompletion(parser, commands, words);
  // With a callback, yargs hands over its help in place of printing it to the console, which may be redirected.
  await parser.parseAsync(words.slice(chosen ? 1 : 0), {}, (_error, _args, output) =>
    stdout.lines(output ? [output] : []),
  );
  return exitCode;
}

async function checkCommandName([first]: readonly string[]): Promise<void> {
  const names = [...COMMANDS.keys(), 'completion'];
  if ([...names, 'help', '--help', '-h', '--version', COMPLETION_FLAG].includes(first)) return;
  if (first === undefined || first.startsWith('-')) {
    throw new PasmodError(`start with a command: ${names.join(', ')}; see pasmod --help`);
  }
  const { builtInTransforms } = await import('../../transforms/index.js');
  const isTransform = builtInTransforms.some((transform) => transform.name === first);
  const hint = isTransform ? `; did you mean "pasmod run ${first}"?` : didYouMean(first, names);
  throw new PasmodError(`unknown command "${first}"${hint || '; see pasmod --help'}`);
}

/** For a locale that has no file, yargs uses the English texts in its code. */
const BUILT_IN_TEXTS = 'pasmod';

function createParser(): Argv {
  return yargs()
    .scriptName('pasmod')
    .usage('A codemod toolkit for Delphi and Free Pascal')
    .epilogue('"pasmod run <transform> --help" shows the options of a transform.')
    .locale(BUILT_IN_TEXTS)
    .version(version())
    .alias('help', 'h')
    .wrap(Math.min(process.stdout.columns || 100, 120))
    .parserConfiguration(PARSER_CONFIGURATION)
    .fail((message, error) => {
      throw message ? new PasmodError(message) : error;
    });
}
