// The effects of a piece of code, including those of the routines that it calls.
import type { Syntax } from '../../syntax/tree/syntax.js';
import { lazy } from '../../util/collections.js';
import { Reach, type Visit, type Witness } from './reach.js';
import { describeResource, isTransient, isVariable } from './resource.js';
import type { Summarizer } from './summarizer.js';
import type { Summary } from './summary.js';

const SHOWN_CALLS = 3;
/** Code that may reach this many routines accesses nearly everything, so following it further gains nothing. */
const MAX_ROUTINES = 300;

/** Nothing is analysed until a question needs it. */
export class Activity {
  private readonly summary: () => Summary;

  /** The effects of the calls that surely go where they seem to. */
  readonly certain = lazy(
    (): Reach =>
      new Reach(this.summarizer, this.summary(), {
        follows: () => false,
        mostRoutines: this.mostRoutines,
        stopsAtUnknown: false,
      }),
  );

  /** The effects of its direct calls, and of overrides that are in their caller's unit or are not exported. */
  readonly direct = lazy((): Reach => {
    const isNearby = (syntax: Syntax, { routine }: Visit): boolean =>
      [this.home, routine?.scope.syntax].includes(syntax);
    return new Reach(this.summarizer, this.summary(), {
      follows: ({ routine }, caller) => !routine.isExported || isNearby(routine.scope.syntax, caller),
      mostRoutines: this.mostRoutines,
      stopsAtUnknown: false,
    });
  });

  /** An upper bound on its effects. If the result has an `unknown`, the code may do anything. */
  readonly atMost = lazy((): Reach => {
    const mostRoutines = Math.min(this.mostRoutines, MAX_ROUTINES);
    return new Reach(this.summarizer, this.summary(), { follows: () => true, mostRoutines, stopsAtUnknown: true });
  });

  constructor(
    /** As the subject of a sentence: "the class constructor of TCache". */
    readonly description: string,
    private readonly summarizer: Summarizer,
    summary: () => Summary,
    private readonly home?: Syntax,
    private readonly mostRoutines = Infinity,
  ) {
    this.summary = lazy(summary);
  }

  /** A copy of this activity that follows at most this many routines. */
  limitedTo(routines: number): Activity {
    return new Activity(this.description, this.summarizer, this.summary, this.home, routines);
  }

  /** Whether the code has no access that other code could observe. */
  get isIdle(): boolean {
    const { unknown, uses, ending } = this.atMost();
    return !unknown && !ending && [...uses.keys()].every(isTransient);
  }

  tell({ access: { place: resource, changes }, visit, isGuess }: Witness): string {
    const verb = !isVariable(resource) ? 'use' : changes ? 'change' : 'read';
    return this.say(`${isGuess ? `may ${verb}` : `${verb}s`} ${describeResource(resource)}`, visit);
  }

  /** Describes the strongest reason why the code is not idle. */
  tellAnything(): string {
    const { unknown, changes, uses, ending } = this.atMost();
    if (unknown) return this.say(unknown.what, unknown.visit);
    const witness = [...changes.values(), ...uses.values()].find(({ access }) => !isTransient(access.place));
    return witness ? this.tell(witness) : this.say('may end the program', ending);
  }

  say(what: string, visit: Visit | undefined): string {
    const names: string[] = [];
    for (let step = visit; step?.routine; step = step.caller) names.unshift(step.routine.qualifiedName);
    const shown = names.length > SHOWN_CALLS ? [...names.slice(0, SHOWN_CALLS - 1), '...', names.at(-1)] : names;
    return `${this.description} ${what}${names.length > 0 ? ` (through ${shown.join(' > ')})` : ''}`;
  }
}
