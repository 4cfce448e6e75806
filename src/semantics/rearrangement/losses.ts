// Compares two start-up orders of one program: what does it lose, and what starts in another order that matters?
import { unique } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import type { StartupOrder, StartupStep } from '../../project/startup.js';
import { ALWAYS, and, type Condition, NEVER, not } from '../../syntax/condition.js';
import type { Need } from '../usage/need.js';
import type { Profile, Units } from './units.js';

export interface Loss extends Need {
  /** The unit that is dropped, or the two that change places, the one that came first in front. */
  readonly units: readonly Module[];
  readonly builds: Condition;
}

const REMEDY = ' (extract-init frees such entries)';

export function lossesBetween(before: StartupOrder, after: StartupOrder, root: Module, units: Units): Loss[] {
  const [was, is] = differingSteps(before.steps, after.steps);
  const modules = unique([...was, ...is].map(({ module }) => module));
  // The unit that an entry names starts after those below it, and is the one to speak of first.
  const dropped = modules.toReversed().flatMap((unit) => {
    const builds = and(before.conditionOf(unit), not(after.conditionOf(unit)));
    const need = builds === NEVER ? undefined : whyItStays(units.profileOf(unit), root);
    return need ? [{ ...need, units: [unit], builds }] : [];
  });
  const withCode = (steps: readonly StartupStep[]): Module[] =>
    steps.map(({ module }) => module).filter((module) => units.hasCode(module));
  const swapped = swapsBetween(withCode(was), withCode(is), (first, second) => {
    const builds = and(before.before(first, second), after.before(second, first));
    const conflict = builds === NEVER ? undefined : units.conflictBetween(first, second);
    if (!conflict) return undefined;
    const [a, b] = [units.profileOf(first), units.profileOf(second)];
    const reason = `${a.name} would start after ${b.name}: ${conflict.first}, and ${conflict.second}`;
    const remedy = a.hasSections || b.hasSections ? REMEDY : '';
    return {
      code: 'start-up-order',
      reason: reason + remedy,
      isCertain: conflict.isCertain,
      units: [first, second],
      builds,
    };
  });
  return [...dropped, ...swapped];
}

/** Both lists without the steps that they start and end with alike. */
function differingSteps(a: readonly StartupStep[], b: readonly StartupStep[]): [StartupStep[], StartupStep[]] {
  const isSame = (x: StartupStep, y: StartupStep): boolean => x.module === y.module && x.condition === y.condition;
  const shorter = Math.min(a.length, b.length);
  let [head, tail] = [0, 0];
  while (head < shorter && isSame(a[head], b[head])) head++;
  while (tail < shorter - head && isSame(a[a.length - 1 - tail], b[b.length - 1 - tail])) tail++;
  return [a.slice(head, a.length - tail), b.slice(head, b.length - tail)];
}

/** For each unit that may have fallen behind others, the weightiest loss that this brings. */
function swapsBetween(
  was: readonly Module[],
  is: readonly Module[],
  judge: (first: Module, second: Module) => Loss | undefined,
): Loss[] {
  const lastPlaces = (modules: readonly Module[]): Map<Module, number> => new Map(modules.map((each, i) => [each, i]));
  const [lastBefore, lastAfter] = [lastPlaces(was), lastPlaces(is)];
  const placesBefore = is.map((module) => lastBefore.get(module) ?? -1);
  const seen = new Set<Module>();
  return was.flatMap((first, place) => {
    if (seen.has(first)) return [];
    seen.add(first);
    let suspicion: Loss | undefined;
    for (let index = (lastAfter.get(first) ?? 0) - 1; index >= 0; index--) {
      const loss = placesBefore[index] > place && is[index] !== first ? judge(first, is[index]) : undefined;
      if (loss?.isCertain) return [loss];
      suspicion ??= loss;
    }
    return suspicion ? [suspicion] : [];
  });
}

function whyItStays(profile: Profile, root: Module): Need | undefined {
  const { name, library, isMissing, start, end, linked, hasSections } = profile;
  const lose = (code: string, what: string): Need => ({
    code,
    reason: `${root.name} would lose ${what}`,
    isCertain: true,
  });
  if (library && library.setsUp !== 'program') return undefined;
  if (isMissing) return lose('start-up-code', `${name}, whose source is missing`);
  if (start.length + end.length > 0) {
    return lose(
      'start-up-code',
      `the ${start.length > 0 ? 'start-up' : 'shut-down'} code of ${name}${hasSections ? REMEDY : ''}`,
    );
  }
  if (linked) return lose('linked', `the ${linked} of ${name}`);
  const linksAllTypes = root.syntax.tokens.switches.at('STRONGLINKTYPES') === ALWAYS;
  return linksAllTypes ? lose('linked', `the types of ${name}, which {$STRONGLINKTYPES} links`) : undefined;
}
