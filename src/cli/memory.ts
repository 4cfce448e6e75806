import { setFlagsFromString } from 'node:v8';
import type { Project } from '../project/project.js';

const MANY_MODULES = 1000;

/** V8 lets the heap grow to several times its size between collections. On a large project that is gigabytes. */
export function collectSoonerIfLarge(project: Project): void {
  if (project.modules.length >= MANY_MODULES) setFlagsFromString('--heap-growing-percent=25');
}
