import { cycles } from './cycles/index.js';
import { deadUnits } from './dead-units.js';
import { graph } from './graph.js';
import { initOrder } from './init-order.js';
import { nameClashes } from './name-clashes.js';
import type { Report } from './report.js';
import { uses } from './uses.js';
import { wrappers } from './wrappers.js';

export const reports: readonly Report[] = [cycles, deadUnits, graph, initOrder, nameClashes, uses, wrappers];
