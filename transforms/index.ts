import type { Transform } from '../src/engine/transform.js';
import { extractInit } from './extract-init/index.js';
import { removeUnusedLocals } from './remove-unused-locals.js';
import { removeWrappers } from './remove-wrappers.js';
import { simplifyBooleans } from './simplify-booleans.js';
import { traceInit } from './trace-init.js';
import { demoteUses } from './uses/demote-uses.js';
import { removeUnusedUses } from './uses/remove-unused-uses.js';

/** In the order that `pasmod list` shows them. */
export const builtInTransforms: readonly Transform[] = [
  extractInit,
  traceInit,
  removeUnusedUses,
  demoteUses,
  removeWrappers,
  simplifyBooleans,
  removeUnusedLocals,
];
