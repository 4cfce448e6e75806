// Follows the calls of a piece of code and collects what they touch: first the plain calls, and only on demand the rest.
import type { Declaration } from '../declaration.js';
import { type Flags, NO_FLAGS } from './flags.js';
import type { Place, Summary, Touch } from './place.js';
import type { Summarizer } from './summarizer.js';

/** A routine that is reached, and through which calls. */
export interface Visit {
  readonly routine?: Declaration;
  readonly flags: Flags;
  readonly caller?: Visit;
  readonly isGuess: boolean;
}

export interface Witness {
  readonly touch: Touch;
  readonly visit: Visit;
  readonly isGuess: boolean;
}

/** Code that may reach this many routines touches nearly everything, so following it further would free nothing. */
const MOST_GUESSES = 300;

export class Reach {
  /** For each place, the plainest case of using it at all, and of changing it. */
  readonly uses = new Map<Place, Witness>();
  readonly changes = new Map<Place, Witness>();
  unknown: { readonly what: string; readonly visit: Visit } | undefined;
  manager: string | undefined;
  /** Where it plainly halts or raises. */
  ending: Visit | undefined;
  private readonly visited = new Map<Summary, Visit>();
  private hasGuessed = false;

  /** Breadth first, so that each witness has the shortest chain. */
  constructor(
    private readonly summarizer: Summarizer,
    start: Summary,
    private readonly mostRoutines: number,
  ) {
    this.visited.set(start, { isGuess: false, flags: NO_FLAGS });
    for (const [summary, visit] of this.visited) {
      this.record(summary, visit);
      this.manager ??= summary.installsManager;
      if (summary.mayEndProgram) this.ending ??= visit;
      if (!this.follow(summary, visit, false, mostRoutines)) return;
    }
  }

  /** Adds what it only may do. Once anything is unknown it conflicts with everything, and there is no need to go on. */
  withGuesses(): this {
    if (this.hasGuessed) return this;
    this.hasGuessed = true;
    const limit = Math.min(this.mostRoutines, this.visited.size + MOST_GUESSES);
    for (const [summary, visit] of this.visited) {
      if (this.unknown) break;
      summary.makeGuesses('calls');
      this.record(summary, visit);
      this.follow(summary, visit, true, limit);
    }
    // Which objects are shared takes longest to tell, so it waits until all calls are known.
    for (const [summary, visit] of this.unknown ? [] : this.visited) {
      summary.makeGuesses('touches');
      this.record(summary, visit);
    }
    return this;
  }

  /** Returns false if that goes past the limit. */
  private follow(summary: Summary, caller: Visit, guessing: boolean, limit: number): boolean {
    for (const { routine, isGuess, flags } of summary.callees) {
      if ((isGuess && !guessing) || routine.bodies.length === 0) continue;
      if (this.visited.size >= limit) {
        this.unknown ??= { what: 'calls too much code to follow', visit: caller };
        return false;
      }
      const next = this.summarizer.ofRoutine(routine, flags);
      if (!this.visited.has(next)) this.visited.set(next, { routine, flags, caller, isGuess: guessing });
      if (guessing && next.unknown) {
        this.unknown ??= { what: next.unknown, visit: this.visited.get(next) as Visit };
        return true;
      }
    }
    return true;
  }

  private record(summary: Summary, visit: Visit): void {
    if (summary.unknown) this.unknown ??= { what: summary.unknown, visit };
    for (const touch of summary.touches) {
      const isGuess = touch.isGuess || visit.isGuess;
      for (const witnesses of touch.changes ? [this.uses, this.changes] : [this.uses]) {
        const known = witnesses.get(touch.place);
        if (!known || (known.isGuess && !isGuess)) witnesses.set(touch.place, { touch, visit, isGuess });
      }
    }
  }
}
