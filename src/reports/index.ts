import { deadUnits } from './dead-units.js';
import { graph } from './graph.js';
import type { Report } from './report.js';

export const reports: readonly Report[] = [deadUnits, graph];
