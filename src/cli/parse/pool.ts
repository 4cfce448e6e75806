import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { ProgressListener } from '../../engine/read-project.js';
import { summarizeFile } from '../../project/files/file-summary.js';
import { extensionOf, isSourcePath } from '../../project/files/paths.js';
import type { Project, ProjectRecipe } from '../../project/project.js';
import type { Module } from '../../project/units/module.js';
import { orError, PasmodError } from '../../source/problem.js';
import { conditionSweeper } from '../../syntax/preprocessor/condition.js';
import { type ParseResult, parseResultOf } from './result.js';

export interface Queue {
  readonly paths: readonly string[];
  /** For each path, 1 once a thread has taken it. In shared memory. */
  readonly taken: Uint8Array;
}

export interface WorkerData {
  readonly recipe: ProjectRecipe;
  readonly queue: Queue;
}

/** A thread takes about as long to start and warm up as this many files take to parse. */
const FILES_PER_THREAD = 200;

/** Parses the selected modules on up to `jobs` threads, including this one. Results are in module order. */
export async function checkModules(project: Project, onProgress?: ProgressListener): Promise<ParseResult[]> {
  // Listing the modules reads every file, so parse all candidate files first and list the modules afterwards.
  const paths = project.files.filter((path) => isSourcePath(path) && project.isSelected(path));
  const queue = { paths, taken: new Uint8Array(new SharedArrayBuffer(paths.length)) };
  const threads = Math.min(
    project.settings.jobs ?? availableParallelism(),
    Math.floor(paths.length / FILES_PER_THREAD),
  );
  const workerData: WorkerData = { recipe: project.recipe, queue };
  const workers = Array.from(
    { length: threads - 1 },
    () => new Worker(new URL('./parse-worker.js', import.meta.url), { workerData }),
  );
  const results = new Map<string, ParseResult>();
  try {
    for (const worker of workers) worker.postMessage(project.projectFiles);
    // Listing the modules needs these too. Here, the other threads do not have to wait for them.
    if (workers.length > 0) summarizeIncludes(project);
    const own = workThrough(queue, project, { onProgress });
    const others = await Promise.all(
      workers.map(async (worker) => (await once(worker, 'message'))[0] as ParseResult[]),
    );
    for (const result of [own, ...others].flat()) results.set(result.path, result);
  } finally {
    for (const worker of workers) void worker.terminate();
  }
  for (const { path, summary } of results.values()) if (summary) project.learn(path, summary);
  return project.selected.map((module) => results.get(module.path) ?? parseResultOf(module));
}

function summarizeIncludes(project: Project): void {
  for (const path of project.files.filter((each) => extensionOf(each) === '.inc')) {
    const file = orError(() => project.readFile(path));
    if (!(file instanceof PasmodError)) project.learn(path, summarizeFile(file));
  }
}

/** Claims the path at `index`. Returns false if another thread has claimed it. */
const take = ({ taken }: Queue, index: number): boolean => Atomics.exchange(taken, index, 1) === 0;

interface WorkOptions {
  readonly onProgress?: ProgressListener;
  /** Which modules to take, if not all. */
  readonly accepts?: (module: Module) => boolean;
}

export function workThrough(queue: Queue, project: Project, { onProgress, accepts }: WorkOptions = {}): ParseResult[] {
  const sweepConditions = conditionSweeper();
  return queue.paths.flatMap((path, index) => {
    if (queue.taken[index] || accepts?.(project.moduleAt(path)) === false || !take(queue, index)) return [];
    onProgress?.('Parsing', index, queue.paths.length);
    const result = parseResultOf(project.moduleAt(path));
    project.forget(path);
    sweepConditions();
    return result;
  });
}
