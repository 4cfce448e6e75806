// Chooses a few builds that together compile every branch of a file.
import { Build } from './build.js';
import { ALWAYS, and, type Condition, NEVER, not } from './condition.js';
import type { Failure, Forest } from './forest.js';
import type { TokenStream } from './token-stream.js';

export interface FailedBuild extends Failure {
  readonly build: Build;
}

/** How many of the branches before an error are suspected of causing it. */
const SUSPECTS = 12;
/** With no tree yet, this many branches failing at one unconditional token show that the file itself is broken. */
const FAILURES_THAT_CONVICT = 3;
/** The search stops after this many failed parses, or this many tokens read in them, whichever is later. */
const PATIENCE = { parses: 200, tokens: 40_000_000 };

/** Grows the forest until each branch is in a tree, and returns why those that are not could not be parsed. */
export function cover(
  forest: Forest,
  tokens: TokenStream,
  branches: readonly Condition[],
): Map<Condition, FailedBuild> {
  const failures = new Map<Condition, FailedBuild>();
  let pending = [...new Set(branches)].filter((branch) => branch !== NEVER);
  const spent = { parses: 0, tokens: 0 };
  const hasPatience = (): boolean => spent.parses < PATIENCE.parses || spent.tokens < PATIENCE.tokens;

  /** Parses a build that meets the demand and as many of the wishes as it can. */
  function attempt(demand: Condition, wishes: readonly Condition[]): FailedBuild | undefined {
    const build = new Build();
    build.assume(demand);
    for (const wish of wishes) build.assume(wish);
    const failure = forest.grow(build);
    if (!failure) return undefined;
    spent.parses++;
    spent.tokens += failure.token + wishes.length * 100;
    return { ...failure, build };
  }

  /** The opposite of what the build chose for the branches at and before its error, nearest first. */
  function reversals({ token, build }: FailedBuild): Set<Condition> {
    const found = new Set<Condition>();
    for (let i = tokens.regionOf(token).index; i >= 0 && found.size < SUSPECTS; i--) {
      const { condition } = tokens.regions[i];
      if (condition > ALWAYS) found.add(build.holds(condition) ? not(condition) : condition);
    }
    return found;
  }

  /** Branches may exclude each other without saying so. Reverse one at a time, for as long as the error moves on. */
  function search(goal: Condition, wishes: readonly Condition[]): FailedBuild | undefined {
    let demand = goal;
    let failure = attempt(demand, wishes);
    while (failure && !failure.isTooDeep) {
      const stuck: FailedBuild = failure;
      for (const reversal of reversals(stuck)) {
        const stricter = and(demand, reversal);
        if (stricter === NEVER || !hasPatience()) continue;
        const outcome = attempt(stricter, wishes);
        if (outcome && outcome.token <= stuck.token) continue;
        [demand, failure] = [stricter, outcome];
        // The branch that was in the way goes next, so that it is not in the way of every later build.
        if (pending.includes(not(reversal)))
          pending = [not(reversal), ...pending.filter((each) => each !== not(reversal))];
        break;
      }
      if (failure === stuck) break;
    }
    return failure;
  }

  function isBroken({ token, isTooDeep }: Failure): boolean {
    if (forest.variants.length > 0) return false;
    const alike = [...failures.values()].filter((failure) => failure.token === token).length;
    return isTooDeep || (tokens.regionOf(token).condition === ALWAYS && alike >= FAILURES_THAT_CONVICT);
  }

  while (pending.length > 0) {
    const [goal, ...wishes] = pending;
    let failure = search(goal, wishes);
    if (failure && wishes.length > 0) failure = search(goal, []);
    if (failure) failures.set(goal, failure);
    if (failure && isBroken(failure)) break;
    const build = failure ? undefined : forest.variants.at(-1)?.build;
    pending = pending.filter((branch) => branch !== goal && !build?.holds(branch));
  }
  return failures;
}
