import type { Location } from '../../source/problem.js';
import type { Span } from '../lines.js';

/** Why start-up code cannot be moved. */
export interface Obstacle {
  readonly code: string;
  readonly reason: string;
  /** Where it is, if the unit's own section is not the best place to show. */
  readonly place?: Span | Location;
  /** Whether it only may do harm, so that `--unsafe` goes ahead. */
  readonly isSuspicion?: boolean;
}

export const isObstacle = (value: object): value is Obstacle => 'reason' in value;
