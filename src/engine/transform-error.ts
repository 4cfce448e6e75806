import { PasmodError } from '../source/problem.js';

/** A transform threw, or its edits failed a check. */
export class TransformError extends PasmodError {
  constructor(transform: string, cause: unknown) {
    const message = cause instanceof Error ? cause.message : String(cause);
    super(`${transform} failed: ${message}`, cause instanceof PasmodError ? cause.location : undefined);
    this.cause = cause;
  }
}
