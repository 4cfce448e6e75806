import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { describe, test } from '@jest/globals';
import { command } from './command.js';
import { scratch } from './scratch.js';

const hasFpc = spawnSync('fpc', ['-iV']).status === 0;

/** Like `describe`, for tests that need Free Pascal. Without it they are skipped loudly, or fail in CI. */
export function describeWithFpc(name: string, tests: () => void): void {
  if (hasFpc) {
    describe(name, tests);
  } else if (process.env.PASMOD_REQUIRE_FPC) {
    test(name, () => {
      throw new Error('PASMOD_REQUIRE_FPC is set, but fpc is not on the path.');
    });
  } else {
    process.stderr.write(`\n*** SKIPPED, because fpc is not on the path: ${name} ***\n`);
    describe.skip(name, tests);
  }
}

export interface FpcOptions {
  defines?: string[];
  flags?: string[];
}

// Free Pascal flushes standard output before it finalizes units, so what they write to a pipe is lost.
// This unit makes it flush after each write, as on a terminal. It uses nothing, so start-up order stays as it is.
const UNBUFFERED = `unit pasmodunbuffered;
interface
implementation
initialization
  TextRec(Output).FlushFunc := TextRec(Output).InOutFunc;
end.
`;

/** Builds the program from scratch, writing nothing to its folder, and returns the executable's path. */
export function compile(folder: string, program = 'main.pas', { defines = [], flags = [] }: FpcOptions = {}): string {
  const output = scratch();
  const support = scratch({ 'pasmodunbuffered.pas': UNBUFFERED });
  const args = [`-Fu${support}`, '-Fapasmodunbuffered', `-FU${output}`, `-FE${output}`];
  const built = command('fpc', [...flags, ...defines.map((name) => `-d${name}`), ...args, program], folder);
  if (built.status !== 0) throw new Error(`${program} does not compile:\n${built.stdout}${built.stderr}`);
  return path.join(output, path.parse(program).name);
}

export interface Behaviour {
  status: number | null;
  /** Standard output as Latin-1 with LF line ends, including what finalization sections write. */
  output: string;
}

export function compileAndRun(folder: string, program = 'main.pas', options?: FpcOptions): Behaviour {
  const { status, bytes } = command(compile(folder, program, options), [], folder);
  return { status, output: bytes.toString('latin1').replaceAll('\r\n', '\n') };
}
