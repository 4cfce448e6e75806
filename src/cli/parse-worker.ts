import { parentPort } from 'node:worker_threads';
import { Project } from '../project/project.js';
import { type Assignment, workThrough } from './parse-pool.js';

parentPort?.once('message', ({ recipe, queue }: Assignment) => {
  parentPort?.postMessage(workThrough(queue, Project.fromRecipe(recipe)));
});
