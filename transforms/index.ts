import type { Transform } from '../src/engine/transform.js';

/** In the order that `pasmod list` shows them. */
export const builtInTransforms: readonly Transform[] = [];
