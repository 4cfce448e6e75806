import type { Argv } from 'yargs';
import type { Arguments } from './flags.js';
import type { ExitCode } from './terminal.js';

/** One command of `pasmod`. They are listed in main.ts. */
export interface Command {
  /** In the notation of yargs, such as `parse [paths..]`. */
  readonly usage: string;
  readonly description: string;
  /** What completion offers for its first argument. */
  readonly names?: readonly string[];
  /** Declares the flags. `words` is the whole command line, for flags that depend on the name of a transform or report. */
  prepare(yargs: Argv, words: readonly string[]): Handler;
}

export type Handler = (args: Arguments) => ExitCode | Promise<ExitCode>;
