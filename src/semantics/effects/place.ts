import type { Declaration } from '../declaration.js';
import { type Flags, NO_FLAGS } from './flags.js';

/** State that is no variable of the project's. */
export interface SharedState {
  readonly description: string;
}

/** Something that code can read or change: a global, or a kind of shared state. */
export type Place = Declaration | SharedState;

export const OUTSIDE: SharedState = { description: 'the console, files or the system' };
export const LIBRARY: SharedState = { description: 'the state of the run-time library' };
export const POINTED_TO: SharedState = { description: 'memory behind a pointer' };
/** The part of it that is no variable. */
export const ALLOCATED: SharedState = { description: 'allocated memory' };
/** An object whose class is not known. It may be any of those that `objectsOf` stands for. */
export const ANY_OBJECT: SharedState = { description: 'a shared object' };

const objectPlaces = new Map<string, SharedState>();

/** The objects of a class and its descendants that more than one variable may refer to. */
export function objectsOf(className: string): SharedState {
  const key = className.toLowerCase();
  if (!objectPlaces.has(key)) objectPlaces.set(key, { description: `a shared ${className}` });
  return objectPlaces.get(key) as SharedState;
}

export const isObjectPlace = (place: Place): boolean =>
  'description' in place && place.description.startsWith('a shared ');
export const describePlace = (place: Place): string =>
  'description' in place ? place.description : place.qualifiedName;

export interface Touch {
  readonly place: Place;
  readonly changes: boolean;
  /** It may happen, as far as can be told, rather than being plain to see. */
  readonly isGuess: boolean;
}

export interface Callee {
  readonly routine: Declaration;
  readonly flags: Flags;
  readonly isGuess: boolean;
}

/** Work on calls may add touches too. */
type Guesswork = 'calls' | 'touches';

/** What a piece of code does by itself, leaving out what the routines that it calls do. */
export class Summary {
  readonly touches: Touch[] = [];
  readonly callees: Callee[] = [];
  /** What it does that cannot be followed, as a phrase: "calls the procedure in OnStart". */
  unknown: string | undefined;
  /** The routine with which it replaces the memory, thread or string manager, or sets the floating-point mode. */
  installsManager: string | undefined;
  /** Whether it halts or raises in so many words. */
  mayEndProgram = false;
  private readonly postponed: Record<Guesswork, (() => void)[]> = { calls: [], touches: [] };

  constructor(readonly flags: Flags = NO_FLAGS) {}

  touch(place: Place, changes: boolean, isGuess: boolean): void {
    const isCovered = (known: Touch): boolean =>
      known.place === place && known.changes >= changes && known.isGuess <= isGuess;
    if (!this.touches.some(isCovered)) this.touches.push({ place, changes, isGuess });
  }

  call(routines: Iterable<Declaration>, isGuess: boolean, flags = NO_FLAGS): void {
    for (const routine of routines) this.callees.push({ routine, isGuess, flags });
  }

  /** Notes costly work that can only add guesses. It is done if a question gets that far. */
  guess(about: Guesswork, work: () => void): void {
    this.postponed[about].push(work);
  }

  mayCall(find: () => Iterable<Declaration>): void {
    this.guess('calls', () => this.call(find(), true));
  }

  makeGuesses(about: Guesswork): void {
    for (const work of this.postponed[about].splice(0)) work();
  }

  giveUp(what: string): void {
    this.unknown ??= what;
  }
}
