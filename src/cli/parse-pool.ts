import { once } from 'node:events';
import { availableParallelism } from 'node:os';
import { Worker } from 'node:worker_threads';
import type { ProgressListener } from '../engine/read-project.js';
import type { Module } from '../project/module.js';
import { isSourcePath } from '../project/paths.js';
import type { Project, ProjectRecipe } from '../project/project.js';
import type { Problem } from '../source/problem.js';
import type { Syntax } from '../syntax/syntax.js';

export interface Verdict {
  readonly path: string;
  readonly error: Problem | undefined;
  readonly warnings: readonly Problem[];
}

/** Each thread takes the next module from this, until there are none left. */
export interface Queue {
  readonly paths: readonly string[];
  /** One number, in shared memory. */
  readonly next: Int32Array;
}

export interface Assignment {
  readonly recipe: ProjectRecipe;
  readonly queue: Queue;
}

/** A thread takes about as long to start and warm up as this many files take to parse. */
const FILES_PER_THREAD = 200;

/** Parses the selected modules on up to `jobs` threads, this one among them. The verdicts come in their order. */
export async function checkModules(project: Project, onProgress?: ProgressListener): Promise<Verdict[]> {
  // Telling modules from fragments takes a while, so the other threads start on all files that may be modules.
  const paths = project.files.filter((path) => isSourcePath(path) && project.isEditable(path));
  const queue = { paths, next: new Int32Array(new SharedArrayBuffer(4)) };
  // They start up while this thread reads the project files for them.
  const workers = startWorkers(paths.length, project.settings.jobs);
  const helpers = workers.map((worker) => assign(worker, { recipe: project.recipe, queue }));
  const { selected } = project;
  const own = workThrough(queue, project, onProgress);
  const verdicts = new Map([own, ...(await Promise.all(helpers))].flat().map((verdict) => [verdict.path, verdict]));
  return selected.map((module) => verdicts.get(module.path) ?? verdictOn(module));
}

function startWorkers(files: number, jobs = availableParallelism()): Worker[] {
  const threads = Math.min(jobs, Math.floor(files / FILES_PER_THREAD));
  return Array.from({ length: threads - 1 }, () => new Worker(new URL('./parse-worker.js', import.meta.url)));
}

async function assign(worker: Worker, assignment: Assignment): Promise<Verdict[]> {
  worker.postMessage(assignment);
  const [verdicts] = await once(worker, 'message');
  return verdicts as Verdict[];
}

export function workThrough({ paths, next }: Queue, project: Project, onProgress?: ProgressListener): Verdict[] {
  const verdicts: Verdict[] = [];
  for (let index = Atomics.add(next, 0, 1); index < paths.length; index = Atomics.add(next, 0, 1)) {
    onProgress?.('Parsing', index, paths.length);
    verdicts.push(verdictOn(project.moduleAt(paths[index])));
  }
  return verdicts;
}

function verdictOn(module: Module): Verdict {
  const syntax = module.parse();
  const error = syntax.error ?? roundTripError(syntax);
  module.file.spareMemory();
  return { path: module.path, error, warnings: syntax.warnings };
}

/** Printing the trees must give the files back. If it does not, the parser has lost some text. */
function roundTripError(syntax: Syntax): Problem | undefined {
  for (const file of syntax.files) {
    const printed = syntax.print(file);
    if (printed === file.text) continue;
    let offset = 0;
    while (printed[offset] === file.text[offset]) offset++;
    return {
      ...file.location(offset),
      message: 'the syntax tree does not print back as this text, which is a bug in pasmod',
    };
  }
  return undefined;
}
