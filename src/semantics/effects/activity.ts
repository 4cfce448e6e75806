// What a piece of code does with all that it calls, and whether the order of two such pieces can matter.
import { lazy } from '../../project/collections.js';
import type { Location } from '../../source/problem.js';
import type { Declaration } from '../declaration.js';
import { type Flags, NO_FLAGS } from './flags.js';
import {
  ANY_OBJECT,
  describePlace,
  isObjectPlace,
  OUTSIDE,
  type Place,
  POINTED_TO,
  type Summary,
  type Touch,
} from './place.js';
import type { Summarizer } from './summarizer.js';

/** A routine that is reached, and through which calls. */
interface Visit {
  readonly routine?: Declaration;
  readonly flags: Flags;
  readonly caller?: Visit;
  readonly isGuess: boolean;
}

interface Witness {
  readonly touch: Touch;
  readonly visit: Visit;
  readonly isGuess: boolean;
}

interface Reach {
  /** For each place, the plainest case of using it at all, and of changing it. */
  readonly uses: Map<Place, Witness>;
  readonly changes: Map<Place, Witness>;
  unknown?: { readonly what: string; readonly visit: Visit };
  manager?: string;
  /** Where it plainly halts or raises. */
  ending?: Visit;
}

export interface Conflict {
  /** Both sides plainly touch the same thing. Otherwise they only may. */
  readonly isCertain: boolean;
  /** What the first does: "the initialization of Config changes Limit". */
  readonly first: string;
  /** What the second does: "the class constructor of TCache reads Limit (through ReadLimit)". */
  readonly second: string;
}

const SHOWN_CALLS = 3;

/** Code that runs when a program starts or ends. Nothing is analysed until a question needs it. */
export class Activity {
  private readonly reach = lazy((): Reach => this.explore());

  constructor(
    /** As the subject of a sentence: "the class constructor of TCache". */
    readonly description: string,
    readonly location: Location,
    private readonly summarizer: Summarizer,
    private readonly summary: () => Summary,
    private readonly mostRoutines = Infinity,
  ) {}

  /** The same code, followed through so many routines at most. Whatever lies beyond those counts as unknown. */
  limitedTo(routines: number): Activity {
    return new Activity(this.description, this.location, this.summarizer, this.summary, routines);
  }

  /** Whether it touches nothing that other code could see. */
  get isIdle(): boolean {
    const { uses, unknown } = this.reach();
    return uses.size === 0 && !unknown;
  }

  /** Whether it may change anything but these variables. */
  changesOnly(isOwn: (variable: Declaration) => boolean): boolean {
    const { changes, unknown } = this.reach();
    return !unknown && [...changes.keys()].every((place) => !('description' in place) && isOwn(place));
  }

  /** The routine with which it replaces the memory, thread or string manager. */
  get installedManager(): string | undefined {
    return this.reach().manager;
  }

  /** Why it may matter which of the two runs first. The other is only analysed if this one does anything. */
  conflictWith(other: Activity): Conflict | undefined {
    if (this.isIdle) return undefined;
    const [mine, theirs] = [this.reach(), other.reach()];
    if (mine.manager || theirs.manager) {
      const say = (activity: Activity, { manager }: Reach): string =>
        `${activity.description} ${manager ? `uses ${manager}` : 'may depend on that'}`;
      return { isCertain: true, first: say(this, mine), second: say(other, theirs) };
    }
    if (other.isIdle) return undefined;
    const pairs = [...this.collisions(mine.changes, theirs.uses), ...this.collisions(mine.uses, theirs.changes)];
    const pair = pairs.find(([a, b]) => !a.isGuess && !b.isGuess);
    const [a, b] = pair ?? pairs[0] ?? [];
    if (a && b) return { isCertain: pair !== undefined, first: this.tell(a), second: other.tell(b) };
    if (!mine.unknown && !theirs.unknown) return undefined;
    return { isCertain: false, first: this.tellAnything(), second: other.tellAnything() };
  }

  /** A start-up that fails is followed by the shut-down code of just the units that have started by then. */
  failureShownBy(shutDown: Activity): Conflict | undefined {
    const { ending } = this.reach();
    const output = ending && shutDown.reach().changes.get(OUTSIDE);
    if (!output || output.isGuess) return undefined;
    return {
      isCertain: false,
      first: `${this.description} may end the program${through(ending)}`,
      second: shutDown.tell(output),
    };
  }

  private collisions(mine: Map<Place, Witness>, theirs: Map<Place, Witness>): [Witness, Witness][] {
    const pairs: [Witness, Witness][] = [];
    const isMineSmaller = mine.size <= theirs.size;
    for (const place of (isMineSmaller ? mine : theirs).keys()) {
      const [a, b] = [mine.get(place), theirs.get(place)];
      if (a && b) pairs.push([a, b]);
    }
    if (pairs.length > 0) return pairs;
    return [...this.aliases(mine, theirs), ...this.aliases(theirs, mine).map(([b, a]): [Witness, Witness] => [a, b])];
  }

  /** An object of unknown class may be any shared one, and a pointer may lead to any variable whose address is taken. */
  private aliases(vague: Map<Place, Witness>, others: Map<Place, Witness>): [Witness, Witness][] {
    const isPointedTo = (place: Place): boolean =>
      !('description' in place) && this.summarizer.ownership.isAddressTaken(place);
    for (const [place, covers] of [
      [ANY_OBJECT, isObjectPlace],
      [POINTED_TO, isPointedTo],
    ] as const) {
      const witness = vague.get(place);
      const covered = witness && [...others.keys()].find(covers);
      if (witness && covered) return [[witness, others.get(covered) as Witness]];
    }
    return [];
  }

  private tell({ touch, visit, isGuess }: Witness): string {
    const verb = touch.changes ? 'change' : 'read';
    const action = 'description' in touch.place ? 'use' : verb;
    return `${this.description} ${isGuess ? `may ${action}` : `${action}s`} ${describePlace(touch.place)}${through(visit)}`;
  }

  private tellAnything(): string {
    const { unknown, changes, uses } = this.reach();
    if (unknown) return `${this.description} ${unknown.what}${through(unknown.visit)}`;
    const [witness] = changes.size > 0 ? changes.values() : uses.values();
    return this.tell(witness);
  }

  /** Follows the plain calls first, so that each witness is the plainest and its chain the shortest. */
  private explore(): Reach {
    const reach: Reach = { uses: new Map(), changes: new Map() };
    const seen = new Set<Summary>();
    const plain: Visit[] = [{ isGuess: false, flags: NO_FLAGS }];
    const guessed: Visit[] = [];
    for (const queue of [plain, guessed]) {
      for (const visit of queue) {
        const summary = visit.routine ? this.summarizer.ofRoutine(visit.routine, visit.flags) : this.summary();
        if (seen.has(summary)) continue;
        seen.add(summary);
        if (seen.size > this.mostRoutines) {
          reach.unknown ??= { what: 'calls too much code to follow', visit };
          return reach;
        }
        record(summary, visit, reach);
        for (const { routine, isGuess, flags } of summary.callees) {
          if (routine.bodies.length === 0) continue;
          const next = { routine, flags, caller: visit, isGuess: isGuess || visit.isGuess };
          (next.isGuess ? guessed : plain).push(next);
        }
      }
    }
    return reach;
  }
}

function record(summary: Summary, visit: Visit, reach: Reach): void {
  if (summary.unknown) reach.unknown ??= { what: summary.unknown, visit };
  if (!visit.isGuess) reach.manager ??= summary.installsManager;
  if (!visit.isGuess && summary.mayEndProgram) reach.ending ??= visit;
  for (const touch of summary.touches) {
    const isGuess = touch.isGuess || visit.isGuess;
    for (const witnesses of touch.changes ? [reach.uses, reach.changes] : [reach.uses]) {
      const known = witnesses.get(touch.place);
      if (!known || (known.isGuess && !isGuess)) witnesses.set(touch.place, { touch, visit, isGuess });
    }
  }
}

function through(visit: Visit): string {
  const names: string[] = [];
  for (let step: Visit | undefined = visit; step?.routine; step = step.caller)
    names.unshift(step.routine.qualifiedName);
  const shown = names.length > SHOWN_CALLS ? [...names.slice(0, SHOWN_CALLS - 1), '...', names.at(-1)] : names;
  return names.length > 0 ? ` (through ${shown.join(' > ')})` : '';
}
