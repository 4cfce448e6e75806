import { parentPort, workerData } from 'node:worker_threads';
import { Project } from '../project/project.js';
import { type WorkerData, workThrough } from './parse-pool.js';

const { recipe, queue } = workerData as WorkerData;
parentPort?.postMessage(workThrough(queue, Project.fromRecipe(recipe)));
