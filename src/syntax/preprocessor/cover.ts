// Chooses a few builds that together compile every branch of a file.
import { lastOf, remember } from '../../util/collections.js';
import type { Failure, Forest, Variant } from '../parser/forest.js';
import { LARGEST_CONDITION, sizeOf } from './bounds.js';
import { Build } from './build.js';
import { ALWAYS, and, type Condition, implies, NEVER, not } from './condition.js';
import type { Preprocessed } from './preprocessor.js';
import type { Region, TokenStream } from './token-stream.js';

export interface FailedBuild extends Failure {
  readonly build: Build;
  /** Whether the search ended before this build, which may well be Pascal. */
  readonly isUntried?: boolean;
}

/** A region that is in no tree, and the failure that explains why. */
export interface Gap {
  readonly region: Region;
  readonly failure: FailedBuild;
}

export interface Coverage {
  readonly gaps: readonly Gap[];
  readonly failures: readonly FailedBuild[];
  /** The builds that fail to parse because they take no branch of some conditional group. */
  readonly brokenElses: readonly Condition[];
}

/** A set of builds, at least one of which should be parsed. */
interface Goal {
  builds: Condition;
  /** The regions that this goal would cover. Empty for an implicit {$ELSE}. */
  regions: Region[];
}

/** How to assign the atoms that the required condition leaves free. */
interface Preferences {
  /** Soft constraints: as many as possible should hold. */
  readonly preferred: readonly Condition[];
  readonly viable: Condition;
  /** Supplies values for the atoms that are still free after that. */
  readonly base?: Build;
}

/** How many of the branches before an error are suspected of causing it. */
const MAX_SUSPECTS = 12;
/** If no tree exists yet and this many goals fail at one unconditional token, the file itself is taken to be broken. */
const MAX_FAILURES_AT_TOKEN = 3;
/** The search stops after this many failed parses, or this many tokens read in them, whichever is later. */
const SEARCH_BUDGET = { parses: 200, tokens: 20_000_000 };
/** No tree is added after this many trees, or this much work on them, whichever is later. A node is one unit of work. */
export const TREE_BUDGET = { trees: 16, work: 20_000_000 };
/** The work of deciding one region or goal for a build, in tokens or nodes. */
const BRANCH_COST = 10;
const TOO_MANY_TREES =
  'a branch is not read, since too many exclude each other; pin symbols with --define or --undefine';

/** Adds trees to the forest until each branch is in one, and reports the branches that could not be parsed. */
export function cover(forest: Forest, input: Preprocessed): Coverage {
  return new Search(forest, input).run();
}

function goalsOf({ tokens, unwrittenElses }: Preprocessed): Goal[] {
  const goals = new Map<Condition, Goal>([[ALWAYS, { builds: ALWAYS, regions: [] }]]);
  const goalFor = (builds: Condition): Goal => remember(goals, builds, () => ({ builds, regions: [] }));
  for (const region of tokens.regions) {
    const isOnlyTheEnd = region.first === tokens.count - 1;
    if (region.origin !== 'stand-in' && !isOnlyTheEnd) goalFor(region.condition).regions.push(region);
  }
  unwrittenElses.forEach(goalFor);
  goals.delete(NEVER);
  return [...goals.values()];
}

class Search {
  private readonly tokens: TokenStream;
  private pending: Goal[];
  private readonly gaps: Gap[] = [];
  private readonly failures: FailedBuild[] = [];
  private readonly brokenElses: Condition[] = [];
  /** The branches that have an error in their own text. */
  private readonly broken = new Map<Condition, FailedBuild>();
  /** The builds that are not known to fail. */
  private viable: Condition;
  private readonly spent = { parses: 0, tokens: 0, onTrees: 0 };

  constructor(
    private readonly forest: Forest,
    input: Preprocessed,
  ) {
    this.tokens = input.tokens;
    this.viable = input.compiles;
    this.pending = goalsOf(input);
  }

  run(): Coverage {
    while (this.pending.length > 0) {
      if (!this.mayAddTree) {
        this.giveUp();
        break;
      }
      const [goal] = this.pending;
      const failure = this.tryGoal(goal);
      if (!failure) this.dropCovered(lastOf(this.forest.variants));
      else {
        this.markUnknown(goal, failure);
        if (this.isFileBroken(failure)) break;
      }
    }
    const { gaps, failures, brokenElses } = this;
    return { gaps: gaps.sort((a, b) => a.region.first - b.region.first), failures, brokenElses };
  }

  /**
   * Tries the goal together with the other pending goals, then alone, then with the last successful build's choices.
   */
  private tryGoal({ builds, regions }: Goal): FailedBuild | undefined {
    // Testing one sample build cheaply rules out most of the broken branches before `implies` is called.
    const example = new Build();
    example.assume(builds);
    for (const [branch, failure] of this.broken) if (example.holds(branch) && implies(builds, branch)) return failure;
    if (this.isExhausted) return this.failures.at(-1);
    const { viable } = this;
    const preferred = this.pending.slice(1).map((goal) => goal.builds);
    const known = this.forest.variants.at(-1)?.build;
    const together = this.search(builds, { preferred, viable });
    if (!together || together.limit) return together;
    const alone =
      preferred.length > 0 || viable !== ALWAYS ? this.search(builds, { preferred: [], viable: ALWAYS }) : together;
    if (!alone || !known || regions.length === 0) return alone;
    const guided = this.search(builds, { preferred: [], viable, base: known });
    return guided && (guided.token > alone.token ? guided : alone);
  }

  /** Branches may be mutually exclusive without saying so. Flips one at a time, as long as the error moves forward. */
  private search(goal: Condition, preferences: Preferences): FailedBuild | undefined {
    let required = goal;
    let failure = this.attempt(required, preferences);
    while (failure && !failure.limit) {
      const stuck: FailedBuild = failure;
      for (const flip of this.flips(stuck)) {
        if (!this.hasBudget) break;
        const stricter = and(required, flip);
        if (stricter === NEVER || sizeOf(stricter) > 10 * LARGEST_CONDITION) continue;
        const outcome = this.attempt(stricter, preferences);
        if (outcome && outcome.token <= stuck.token) continue;
        [required, failure] = [stricter, outcome];
        this.promote(not(flip));
        break;
      }
      if (failure === stuck) break;
    }
    return failure;
  }

  private attempt(required: Condition, { preferred, viable, base }: Preferences): FailedBuild | undefined {
    const choose = (...first: Condition[]): Build => {
      const build = new Build();
      for (const condition of first) build.assume(condition);
      for (const each of preferred) build.assume(each);
      return build;
    };
    // Assume `viable` last if possible, so that more of the preferred conditions can hold.
    let build = choose(required);
    if (!build.assume(viable)) build = choose(required, viable);
    for (const [atom, value] of base?.choices ?? []) if (!build.choices.has(atom)) build.choices.set(atom, value);
    const failure = this.forest.grow(build);
    const choosing = (preferred.length + this.tokens.regions.length) * BRANCH_COST;
    if (!failure) {
      this.spent.onTrees += choosing;
      return undefined;
    }
    this.spent.parses++;
    this.spent.tokens += failure.token + choosing;
    return { ...failure, build };
  }

  private get mayAddTree(): boolean {
    const { variants } = this.forest;
    return variants.length < TREE_BUDGET.trees || lastOf(variants).root + this.spent.onTrees < TREE_BUDGET.work;
  }

  /** Leaves the pending goals unparsed, with one reason for all. */
  private giveUp(): void {
    const regions = this.pending.flatMap((goal) => goal.regions);
    const failure = { token: regions[0]?.first ?? 0, limit: TOO_MANY_TREES, build: new Build(), isUntried: true };
    for (const region of regions) this.gaps.push({ region, failure });
  }

  private get hasBudget(): boolean {
    return this.spent.parses < SEARCH_BUDGET.parses || this.spent.tokens < SEARCH_BUDGET.tokens;
  }

  /** Past SEARCH_BUDGET each goal is still tried without flipping branches. At twice the budget that stops too. */
  private get isExhausted(): boolean {
    return (
      this.failures.length > 0 &&
      this.spent.parses > 2 * SEARCH_BUDGET.parses &&
      this.spent.tokens > 2 * SEARCH_BUDGET.tokens
    );
  }

  /** The conditions that flip each branch at or before the build's error, nearest first. */
  private flips({ token, build }: FailedBuild): Set<Condition> {
    const found = new Set<Condition>();
    for (let i = this.tokens.regionOf(token).index; i >= 0 && found.size < MAX_SUSPECTS; i--) {
      const { condition } = this.tokens.regions[i];
      if (condition > ALWAYS) found.add(build.holds(condition) ? not(condition) : condition);
    }
    return found;
  }

  /** Moves the goal of a conflicting branch up to be next, so that it does not conflict with every later build. */
  private promote(builds: Condition): void {
    const index = this.pending.findIndex((goal) => goal.builds === builds);
    if (index > 1) this.pending.splice(1, 0, ...this.pending.splice(index, 1));
  }

  /**
   * Drops the goals that the new tree covers. Code after its final dot stays pending, for builds that do not end there.
   */
  private dropCovered({ build, lastToken }: Variant): void {
    const ended = this.tokens.regionOf(lastToken).condition;
    this.pending = this.pending.filter((goal) => {
      if (!build.holds(goal.builds)) return true;
      goal.regions = goal.regions.filter(({ first }) => first > lastToken);
      if (goal.regions.length === 0) return false;
      goal.builds = and(goal.builds, not(ended));
      return goal.builds !== NEVER;
    });
  }

  private markUnknown(goal: Goal, failure: FailedBuild): void {
    this.pending.shift();
    this.failures.push(failure);
    if (goal.regions.length === 0) this.brokenElses.push(goal.builds);
    for (const region of goal.regions) this.gaps.push({ region, failure });
    if (this.tokens.regionOf(failure.token).condition === goal.builds && goal.builds !== ALWAYS) {
      this.broken.set(goal.builds, failure);
    }
    if (this.isExhausted) return;
    const viable = and(this.viable, not(goal.builds));
    if (viable !== NEVER && sizeOf(viable) <= LARGEST_CONDITION) this.viable = viable;
  }

  private isFileBroken({ token, limit }: Failure): boolean {
    if (this.forest.variants.length > 0) return false;
    if (this.tokens.regionOf(token).condition !== ALWAYS) return false;
    return limit !== undefined || this.failures.filter((each) => each.token === token).length >= MAX_FAILURES_AT_TOKEN;
  }
}
