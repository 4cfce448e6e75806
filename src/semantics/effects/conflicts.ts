// Whether it can matter which of two pieces of code runs first.
import { firstFound, flatMap, listOf, pairsOf } from '../../util/collections.js';
import type { Activity } from './activity.js';
import { isIncidental, type IsLibrary, isLibraryInternal } from './library-internals.js';
import type { Reach, Visit, Witness } from './reach.js';
import { CONSOLE, DISPLAY, FILES, isTransient, OUTSIDE, type Resource, wholeOf } from './resource.js';

export interface Conflict {
  /** True if both sides definitely access the same resource, false if they only may. */
  readonly isCertain: boolean;
  /** What the first does: "the initialization of Config changes Limit". */
  readonly first: string;
  /** What the second does: "the class constructor of TCache reads Limit (through ReadLimit)". */
  readonly second: string;
}

/** What a module runs when its program starts, and when it ends. */
export interface Code {
  readonly atStart: readonly Activity[];
  readonly atEnd: readonly Activity[];
}

/**
 * What counts as a conflict: only what is `certain`; also what can be `named`, which is a variable, a setting or an
 * output that both reach; or `any` doubt.
 */
export type Evidence = 'certain' | 'named' | 'any';

type Pair = [Witness, Witness];

/** The most certain conflict between the two, if there is any. */
export function conflictBetween(
  first: Code,
  second: Code,
  evidence: Evidence = 'any',
  isLibrary?: IsLibrary,
): Conflict | undefined {
  const pairs = [...pairsOf(first.atStart, second.atStart), ...pairsOf(first.atEnd, second.atEnd)];
  const search = (find: typeof possibleConflict): readonly Conflict[] =>
    firstFound(pairs, ([a, b]) => listOf(find(a, b)));
  const named = flatMap(pairs, ([a, b]) => listOf(namedConflict(a, b, isLibrary)));
  const certain = named.find(({ isCertain }) => isCertain);
  if (certain || evidence === 'certain') return certain;
  const failures = [second, first].flatMap((one, i, both) =>
    pairsOf(one.atStart, [...both[1 - i].atStart, ...both[1 - i].atEnd]),
  );
  return (
    named.at(0) ??
    (evidence === 'any' ? search(possibleConflict).at(0) : undefined) ??
    firstFound(failures, ([start, end]) => listOf(failureShownBy(start, end, evidence, isLibrary))).at(0)
  );
}

/** The conflict between two activities, with `any` evidence. */
export const conflictOfTwo = (first: Activity, second: Activity): Conflict | undefined =>
  namedConflict(first, second) ?? possibleConflict(first, second);

function namedConflict(first: Activity, second: Activity, isLibrary?: IsLibrary): Conflict | undefined {
  const [mine, theirs] = [first.direct(), second.direct()];
  if ((mine.manager && !second.isIdle) || (theirs.manager && !first.isIdle)) {
    const say = ({ description }: Activity, { manager }: Reach): string =>
      `${description} ${manager ? `uses ${manager}` : 'may depend on that'}`;
    return { isCertain: true, first: say(first, mine), second: say(second, theirs) };
  }
  const pairs = sharedBy(mine, theirs).filter(
    (pair) =>
      pair.every(({ access }) => !access.isGuess) && !(isLibrary && isLibraryInternal(pair, mine, theirs, isLibrary)),
  );
  const certain = pairs.find((pair) => pair.every(({ isGuess }) => !isGuess));
  const pair = certain ?? pairs.at(0);
  return pair && { isCertain: pair === certain, first: first.tell(pair[0]), second: second.tell(pair[1]) };
}

function possibleConflict(first: Activity, second: Activity): Conflict | undefined {
  if (first.isIdle || second.isIdle) return undefined;
  const [mine, theirs] = [first.atMost(), second.atMost()];
  if (mine.unknown || theirs.unknown)
    return { isCertain: false, first: first.tellAnything(), second: second.tellAnything() };
  const [pair] = [
    ...sharedBy(mine, theirs),
    ...partsAccessed(mine, theirs),
    ...partsAccessed(theirs, mine).map(swapped),
  ];
  if (pair) return { isCertain: false, first: first.tell(pair[0]), second: second.tell(pair[1]) };
  const shown = endingShownBy(first, mine.ending, second, theirs);
  const reversed = endingShownBy(second, theirs.ending, first, mine);
  return shown ?? (reversed && { ...reversed, first: reversed.second, second: reversed.first });
}

/** When start-up code fails, later start-up code is skipped, and only earlier units run their shut-down code. */
function failureShownBy(
  start: Activity,
  other: Activity,
  evidence: Evidence,
  isLibrary?: IsLibrary,
): Conflict | undefined {
  const { halt, ending } = start.direct();
  const isPlain = (output: Witness): boolean => !output.isGuess && !(isLibrary && isIncidental(output, isLibrary));
  return endingShownBy(start, evidence === 'any' ? ending : halt, other, other.direct(), isPlain);
}

/** Code that ends the program decides whether other code gets to write its output. */
function endingShownBy(
  terminator: Activity,
  ending: Visit | undefined,
  writer: Activity,
  { changes }: Reach,
  counts: (output: Witness) => boolean = () => true,
): Conflict | undefined {
  const output = [CONSOLE, DISPLAY, FILES, OUTSIDE].flatMap((resource) => changes.get(resource) ?? []).find(counts);
  return (
    ending &&
    output && { isCertain: false, first: terminator.say('may end the program', ending), second: writer.tell(output) }
  );
}

const swapped = ([a, b]: Pair): Pair => [b, a];

/** The accesses to resources that one side changes and the other uses. */
const sharedBy = (mine: Reach, theirs: Reach): Pair[] => conflictingAccesses(mine, theirs, (resource) => resource);

/** Like `sharedBy`, where the first side accesses a part of a resource and the second the whole. */
const partsAccessed = (mine: Reach, theirs: Reach): Pair[] => conflictingAccesses(mine, theirs, wholeOf);

function conflictingAccesses(
  mine: Reach,
  theirs: Reach,
  counterpartOf: (resource: Resource) => Resource | undefined,
): Pair[] {
  const pairs: Pair[] = [];
  for (const [own, other] of [
    [mine.changes, theirs.uses],
    [mine.uses, theirs.changes],
  ]) {
    for (const [resource, witness] of other.size > 0 ? own : []) {
      const counterpart = counterpartOf(resource);
      const otherWitness = counterpart && other.get(counterpart);
      if (otherWitness && !isTransient(resource)) pairs.push([witness, otherWitness]);
    }
  }
  return pairs;
}
