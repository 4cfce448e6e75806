import type { Argv } from 'yargs';
import type { Command } from './command.js';
import { typedWords } from './flags.js';

type Done = (candidates: string[]) => void;

/** yargs knows the commands and flags. Where there are no candidates, the shell offers file names. */
export function addCompletion(parser: Argv, commands: readonly Command[], words: readonly string[]): void {
  const complete = (current: string, _args: unknown, completeAsUsual: () => void, done: Done): void => {
    const [commandName, ...rest] = typedWords(words);
    if (rest.length === 0 || current.startsWith('-')) return completeAsUsual();
    const names = rest.length === 1 ? commands.find(({ usage }) => usage.startsWith(`${commandName} `))?.names : [];
    const earlierNames = current.slice(0, current.lastIndexOf(',') + 1);
    done(names?.map((name) => earlierNames + name) ?? []);
  };
  parser.completion('completion', 'Print a completion script for bash or zsh', complete as never);
}
