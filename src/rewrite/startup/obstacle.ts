import type { Obstacle as AnyObstacle } from '../../semantics/obstacle.js';
import type { Location } from '../../source/problem.js';
import type { Span } from '../lines.js';

export { isObstacle } from '../../semantics/obstacle.js';

/** Why start-up code cannot be moved. */
export interface Obstacle extends AnyObstacle {
  /** Where it is, if the unit's own section is not the best place to show. */
  readonly place?: Span | Location;
}
