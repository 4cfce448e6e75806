import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { repositoryRoot } from './scratch.js';

export interface Outcome {
  status: number | null;
  stdout: string;
  stderr: string;
  /** Standard output, undecoded. */
  bytes: Buffer;
}

export interface CommandOptions {
  input?: Buffer | string;
  env?: Record<string, string | undefined>;
}

export function command(program: string, args: string[], cwd: string, options: CommandOptions = {}): Outcome {
  const env = { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...options.env };
  const result = spawnSync(program, args, { cwd, env, input: options.input, maxBuffer: 2 ** 30, timeout: 110_000 });
  if (result.error) throw result.error;
  return { status: result.status, stdout: `${result.stdout}`, stderr: `${result.stderr}`, bytes: result.stdout };
}

export const launcher = path.join(repositoryRoot, 'bin', 'pasmod.js');

/** Runs the real command, as it was last built. */
export function pasmod(args: string[], cwd: string, options?: CommandOptions): Outcome {
  return command(process.execPath, [launcher, ...args], cwd, options);
}

/** Runs git, whatever the machine's own settings are, and throws if it fails. */
export function git(args: string[], cwd: string, input?: Buffer): Outcome {
  const settings = ['user.name=Test', 'user.email=test@example.com', 'core.autocrlf=false', 'commit.gpgsign=false'];
  return succeeded(command('git', [...settings.flatMap((setting) => ['-c', setting]), ...args], cwd, { input }));
}

export function gitApply(patch: Buffer, cwd: string): void {
  if (patch.length > 0) git(['apply', '--whitespace=nowarn', '-'], cwd, patch);
}

export function commitAll(folder: string): void {
  git(['init', '-q'], folder);
  git(['add', '-A'], folder);
  git(['commit', '-qm', 'Start'], folder);
}

/** Returns the outcome, or throws with all that the command said if it failed. */
export function succeeded(outcome: Outcome): Outcome {
  if (outcome.status !== 0) throw new Error(`exit ${outcome.status}\n${outcome.stdout}${outcome.stderr}`);
  return outcome;
}
