// A worker thread of `pasmod parse`. While it starts, the main thread reads the project files for it.
import { once } from 'node:events';
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import type { ProjectFile } from '../../project/project-files/project-file.js';
import { Project } from '../../project/project.js';
import { type WorkerData, workThrough } from './pool.js';

const { recipe, queue } = workerData as WorkerData;
const port = parentPort as MessagePort;
const [projectFiles] = (await once(port, 'message')) as [ProjectFile[]];
port.postMessage(workThrough(queue, Project.fromRecipe({ ...recipe, projectFiles })));
