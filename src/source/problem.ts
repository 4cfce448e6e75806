/** A place in a file. Lines and columns count from 1. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

/** Something wrong with the input, which the run reports and survives. */
export interface Problem extends Location {
  readonly message: string;
}

/** A failure that the user can mend. It is shown as its message, never with a stack trace. */
export class PasmodError extends Error {
  override readonly name = 'PasmodError';

  constructor(
    message: string,
    readonly location?: Location,
  ) {
    super(message);
  }
}
