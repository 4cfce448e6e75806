// A worker thread of `pasmod parse`. The main thread reads the project files and sends them to each worker.
import { once } from 'node:events';
import { type MessagePort, parentPort, receiveMessageOnPort, workerData } from 'node:worker_threads';
import { summarizeFile } from '../../project/files/file-summary.js';
import { setsItsMode } from '../../project/files/module-parser.js';
import type { ProjectFile } from '../../project/project-files/project-file.js';
import { Project } from '../../project/project.js';
import type { Module } from '../../project/units/module.js';
import { type WorkerData, workThrough } from './pool.js';

const { recipe, queue } = workerData as WorkerData;
const port = parentPort as MessagePort;
let projectFiles: ProjectFile[] | undefined;

const needsNoProjectFile = ({ file }: Module): boolean =>
  (recipe.dialect !== 'fpc' || setsItsMode(file)) && summarizeFile(file).includes.length === 0;

function canStartEarly(module: Module): boolean {
  projectFiles ??= receiveMessageOnPort(port)?.message as ProjectFile[] | undefined;
  return !projectFiles && needsNoProjectFile(module);
}

const early = workThrough(queue, Project.fromRecipe(recipe), { accepts: canStartEarly });
projectFiles ??= ((await once(port, 'message')) as [ProjectFile[]])[0];
port.postMessage([...early, ...workThrough(queue, Project.fromRecipe({ ...recipe, projectFiles }))]);
