// Bounds the size of conditions. One that grows too large is replaced by a fresh atom, which can only admit more
// builds.
import { type Condition, sizeOf, when } from './condition.js';

export { sizeOf };

export const LARGEST_CONDITION = 200;

/** A fresh atom that stands for exactly this condition. `name` sets its position in the atom order. */
export const freshAtomFor = (condition: Condition, name: string): Condition =>
  when({ key: `${name} ${sizeOf(condition)} ${condition}` });

export const withinBounds = (condition: Condition, name: string): Condition =>
  sizeOf(condition) > LARGEST_CONDITION ? freshAtomFor(condition, name) : condition;
