import { readFileSync } from 'node:fs';
import yargs, { type Argv } from 'yargs';
import { builtInTransforms } from '../../transforms/index.js';
import { PasmodError } from '../source/problem.js';
import { didYouMean } from '../source/suggest.js';
import type { Command, Handler } from './command.js';
import { COMPLETION_FLAG, PARSER_CONFIGURATION } from './flags.js';
import { listCommand } from './list.js';
import { parseCommand } from './parse.js';
import { printError } from './problems.js';
import { runCommand } from './run.js';
import { clearProgress, EXIT, type ExitCode, surviveClosedPipes } from './terminal.js';

const COMMANDS: readonly Command[] = [runCommand, parseCommand, listCommand];

export async function main(words: readonly string[]): Promise<void> {
  surviveClosedPipes();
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
  checkCommandName(words);
  let exitCode: ExitCode = EXIT.done;
  const parser = createParser();
  for (const command of COMMANDS) {
    let handler: Handler;
    parser.command(
      command.usage,
      command.description,
      async (flags) => void (handler = await command.prepare(flags, words)),
      async (args) => void (exitCode = await handler(args)),
    );
  }
  parser.completion('completion', 'Print a completion script for bash or zsh');
  await parser.parseAsync([...words]);
  return exitCode;
}

function checkCommandName([first]: readonly string[]): void {
  const names = [...COMMANDS.map((command) => command.usage.split(' ')[0]), 'completion'];
  if ([...names, 'help', '--help', '-h', '--version', COMPLETION_FLAG].includes(first)) return;
  if (first === undefined || first.startsWith('-')) {
    throw new PasmodError(`start with a command: ${names.join(', ')}; see pasmod --help`);
  }
  const isTransform = builtInTransforms.some((transform) => transform.name === first);
  const hint = isTransform ? `; did you mean "pasmod run ${first}"?` : didYouMean(first, names);
  throw new PasmodError(`unknown command "${first}"${hint || '; see pasmod --help'}`);
}

function createParser(): Argv {
  const { version } = JSON.parse(readFileSync(new URL('../package.json', import.meta.url), 'utf8')) as {
    version: string;
  };
  return yargs()
    .scriptName('pasmod')
    .usage('A codemod toolkit for Delphi and Free Pascal')
    .epilogue('"pasmod run <transform> --help" shows the options of a transform.')
    .locale('en')
    .exitProcess(false)
    .version(version)
    .alias('help', 'h')
    .wrap(Math.min(process.stdout.columns || 100, 120))
    .parserConfiguration(PARSER_CONFIGURATION)
    .fail((message, error) => {
      throw message ? new PasmodError(message) : error;
    });
}
