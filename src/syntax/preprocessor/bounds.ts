// Bounds the size of conditions. One that grows too large is replaced by a fresh atom, which can only admit more
// builds.
import { PagedArray } from '../../util/paged-array.js';
import { ALWAYS, type Condition, subconditionsOf, when } from './condition.js';

export const LARGEST_CONDITION = 200;
const sizes = new PagedArray<number>(0);

/** The number of decisions in a condition. */
export function sizeOf(condition: Condition): number {
  if (condition <= ALWAYS) return 0;
  return sizes.get(condition) ?? sizes.set(condition, subconditionsOf(condition).size);
}

/** A fresh atom that stands for exactly this condition. `name` sets its position in the atom order. */
export const freshAtomFor = (condition: Condition, name: string): Condition =>
  when({ key: `${name} ${sizeOf(condition)} ${condition}` });

export const withinBounds = (condition: Condition, name: string): Condition =>
  sizeOf(condition) > LARGEST_CONDITION ? freshAtomFor(condition, name) : condition;
