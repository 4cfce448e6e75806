import type { Obstacle } from '../../src/semantics/obstacle.js';
import { type Location, orError, PasmodError } from '../../src/source/problem.js';

/** Stops the planning of a move. A move is all or nothing, so any step may throw it. */
export class Refusal extends Error implements Obstacle {
  constructor(
    readonly code: string,
    readonly reason: string,
    readonly location?: Location,
  ) {
    super(reason);
  }
}

/** Returns the action's result, or the `Refusal` that it throws. */
export function orRefusal<T>(action: () => T): T | Refusal {
  try {
    return action();
  } catch (error) {
    if (error instanceof Refusal) return error;
    throw error;
  }
}

/** Turns the error of one of the engine's checks into a refusal. */
export function refusingErrors<T>(code: string, action: () => T): T {
  const result = orError(action);
  if (result instanceof PasmodError) throw new Refusal(code, result.message.split('\n')[0], result.location);
  return result;
}

/** The suspicions of one move. Without `--unsafe`, the first one refuses it. */
export class Risks {
  readonly taken: Refusal[] = [];

  constructor(readonly unsafe: boolean) {}

  suspect(code: string, reason: string, location?: Location): void {
    const risk = new Refusal(code, reason, location);
    if (!this.unsafe) throw risk;
    this.taken.push(risk);
  }
}
