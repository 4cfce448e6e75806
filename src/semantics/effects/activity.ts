// What a piece of code does with all that it calls, and whether the order of two such pieces can matter.
import { firstFound, lazy, listOf, pairsOf } from '../../project/collections.js';
import { ANY_OBJECT, describePlace, isObjectPlace, OUTSIDE, type Place, POINTED_TO, type Summary } from './place.js';
import { Reach, type Visit, type Witness } from './reach.js';
import type { Summarizer } from './summarizer.js';

export interface Conflict {
  /** Both sides plainly touch the same thing. Otherwise they only may. */
  readonly isCertain: boolean;
  /** What the first does: "the initialization of Config changes Limit". */
  readonly first: string;
  /** What the second does: "the class constructor of TCache reads Limit (through ReadLimit)". */
  readonly second: string;
}

type Pair = [mine: Witness, theirs: Witness];

const SHOWN_CALLS = 3;

/** Code that runs when a program starts or ends. Nothing is analysed until a question needs it. */
export class Activity {
  /** What it plainly does, and whatever else has been followed so far. */
  private readonly reach = lazy(() => new Reach(this.summarizer, this.summary(), this.mostRoutines));

  constructor(
    /** As the subject of a sentence: "the class constructor of TCache". */
    readonly description: string,
    private readonly summarizer: Summarizer,
    private readonly summary: () => Summary,
    private readonly mostRoutines = Infinity,
  ) {}

  /** The same code, followed through so many routines at most. Whatever lies beyond those counts as unknown. */
  limitedTo(routines: number): Activity {
    return new Activity(this.description, this.summarizer, this.summary, routines);
  }

  /** Whether it touches nothing that other code could see. */
  get isIdle(): boolean {
    const isEmpty = ({ uses, unknown }: Reach): boolean => uses.size === 0 && !unknown;
    return isEmpty(this.reach()) && isEmpty(this.reach().withGuesses());
  }

  /** The routine with which it replaces the memory, thread or string manager, or sets the floating-point mode. */
  get installedManager(): string | undefined {
    return this.reach().manager;
  }

  /** Why it plainly matters which of the two runs first. The other is only analysed if this one does anything. */
  certainConflictWith(other: Activity): Conflict | undefined {
    if (this.isIdle) return undefined;
    const [mine, theirs] = [this.reach(), other.reach()];
    if (mine.manager || theirs.manager) {
      const say = (activity: Activity, { manager }: Reach): string =>
        `${activity.description} ${manager ? `uses ${manager}` : 'may depend on that'}`;
      return { isCertain: true, first: say(this, mine), second: say(other, theirs) };
    }
    const certain = sharedBy(mine, theirs).find(([a, b]) => !a.isGuess && !b.isGuess);
    return certain && { isCertain: true, first: this.tell(certain[0]), second: other.tell(certain[1]) };
  }

  /** Why it may matter. Following all that the two may do takes many times longer. */
  conflictWith(other: Activity): Conflict | undefined {
    const certain = this.certainConflictWith(other);
    if (certain || this.isIdle || other.isIdle) return certain;
    const [mine, theirs] = [this.reach(), other.reach()];
    const isKnown = !mine.unknown && !theirs.unknown && !mine.withGuesses().unknown && !theirs.withGuesses().unknown;
    const [pair] = isKnown ? [...sharedBy(mine, theirs), ...this.aliasesOf(mine, theirs)] : sharedBy(mine, theirs);
    if (pair) return { isCertain: false, first: this.tell(pair[0]), second: other.tell(pair[1]) };
    return isKnown ? undefined : { isCertain: false, first: this.tellAnything(), second: other.tellAnything() };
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

  private aliasesOf(mine: Reach, theirs: Reach): Pair[] {
    const eitherWay = (a: Map<Place, Witness>, b: Map<Place, Witness>): Pair[] => [
      ...this.aliases(a, b),
      ...this.aliases(b, a).map(([second, first]): Pair => [first, second]),
    ];
    return [...eitherWay(mine.changes, theirs.uses), ...eitherWay(mine.uses, theirs.changes)];
  }

  /** An object of unknown class may be any shared one, and a pointer may lead into one, or to a variable whose address is taken. */
  private aliases(vague: Map<Place, Witness>, others: Map<Place, Witness>): Pair[] {
    const isPointedTo = (place: Place): boolean =>
      'description' in place ? isObjectPlace(place) : this.summarizer.addresses.isTaken(place);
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
}

/** What a module runs when its program starts, and when it ends. */
export interface Code {
  readonly atStart: readonly Activity[];
  readonly atEnd: readonly Activity[];
}

/** The first certain conflict or, if there is none and suspicions count, the first that is suspected. */
export function conflictBetween(first: Code, second: Code, countsSuspicions = true): Conflict | undefined {
  const pairs = [...pairsOf(first.atStart, second.atStart), ...pairsOf(first.atEnd, second.atEnd)];
  const certain = firstFound(pairs, ([a, b]) => listOf(a.certainConflictWith(b))).at(0);
  if (certain || !countsSuspicions) return certain;
  const failures = [...pairsOf(second.atStart, first.atEnd), ...pairsOf(first.atStart, second.atEnd)];
  return (
    firstFound(pairs, ([a, b]) => listOf(a.conflictWith(b))).at(0) ??
    firstFound(failures, ([start, end]) => listOf(start.failureShownBy(end))).at(0)
  );
}

/** The places that one changes and the other uses. */
function sharedBy(mine: Reach, theirs: Reach): Pair[] {
  const pairs: Pair[] = [];
  for (const [own, other] of [
    [mine.changes, theirs.uses],
    [mine.uses, theirs.changes],
  ]) {
    for (const place of (own.size <= other.size ? own : other).keys()) {
      const [a, b] = [own.get(place), other.get(place)];
      if (a && b) pairs.push([a, b]);
    }
  }
  return pairs;
}

function through(visit: Visit): string {
  const names: string[] = [];
  for (let step: Visit | undefined = visit; step?.routine; step = step.caller)
    names.unshift(step.routine.qualifiedName);
  const shown = names.length > SHOWN_CALLS ? [...names.slice(0, SHOWN_CALLS - 1), '...', names.at(-1)] : names;
  return names.length > 0 ? ` (through ${shown.join(' > ')})` : '';
}
