// V8's defaults suit a server that runs for days. Only the command changes them, never the API.
import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import type { Project } from '../project/project.js';

const MANY_MODULES = 1000;
/** With forms come a widget set and its libraries, which are several times the size of the project. */
const MANY_FORMS = 100;

const LARGE_HEAP = 250 * 2 ** 20;

export function tuneCompiler(): void {
  // The work is many small functions that each run briefly. Optimizing them thoroughly costs more time than it saves.
  setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
  setFlagsFromString('--no-turbo-inline-array-builtins');
  setFlagsFromString('--no-turbo-loop-peeling');
}

export function tuneHeapFor(project: Project): void {
  // The heap would grow to several times its size between collections, which on a large project is gigabytes.
  const forms = project.files.filter((path) => /\.(lfm|dfm|fmx)$/i.test(path));
  if (project.modules.length >= MANY_MODULES) setFlagsFromString('--heap-growing-percent=25');
  else if (forms.length >= MANY_FORMS) setFlagsFromString('--heap-growing-percent=60');
}

/**
 * For when a state of the project has just become garbage. V8 has sized the heap for two states, and would keep the dead
 * one until a third has joined them.
 */
export function collectGarbage(): void {
  if (getHeapStatistics().used_heap_size < LARGE_HEAP) return;
  setFlagsFromString('--expose-gc');
  runInNewContext('gc()');
}
