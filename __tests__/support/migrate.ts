import { expect } from '@jest/globals';
import { gitApply, pasmod, succeeded } from './command.js';
import { scratchCopy, snapshot } from './scratch.js';

/**
 * Runs `pasmod run` for real, and checks what every run promises: --dry writes nothing, its patch gives the same bytes,
 * and a second run has nothing to do.
 */
export function migrate(folder: string, args: string[]) {
  const before = snapshot(folder);
  const patched = scratchCopy(folder);

  const dry = succeeded(pasmod(['run', ...args, '--dry'], folder));
  expect(snapshot(folder)).toEqual(before);
  gitApply(dry.bytes, patched);

  const real = succeeded(pasmod(['run', ...args], folder));
  const after = snapshot(folder);
  expect(snapshot(patched)).toEqual(after);

  succeeded(pasmod(['run', ...args, '--check'], folder));
  return { before, after, stderr: real.stderr };
}
