// Tracks the unit graph as entries are removed or demoted, and checks the effect on each program's start-up.
import type { Project } from '../../project/project.js';
import { freePascalBuildsOf } from '../../project/startup/compilers.js';
import { Walk } from '../../project/startup/startup-walk.js';
import { StartupOrder, type StartupStep, type UsesEdge } from '../../project/startup/startup.js';
import { adviceOnPinning } from '../../project/startup/symbols-to-pin.js';
import type { UsesOf } from '../../project/startup/uses-edges.js';
import type { Module, UsesEntry } from '../../project/units/module.js';
import { unitGraphOf } from '../../project/units/unit-graph.js';
import type { Obstacle } from '../../semantics/obstacle.js';
import { ALWAYS, overlap } from '../../syntax/preprocessor/condition.js';
import { lazy, listOf, remember, unique } from '../../util/collections.js';
import { workingOn } from '../../util/progress.js';
import { Closures } from './closures.js';
import { linksAllTypes, type Loss, OrderComparison, TOO_COMPLEX } from './losses.js';
import { mayAffectOrder } from './redundancy.js';
import { type Units, unitsOf } from './units.js';

export type Action = 'remove' | 'demote';

export interface Objection extends Obstacle {
  /** What the user can do about it, as a note for the whole run. */
  readonly advice?: string;
}

/** The entries whose change a trial rejects, each with the reason. */
export type Objections = Map<UsesEntry, Objection>;

/** A root's start-up with the changes made so far. Undefined if the builds differ in too many ways to follow. */
type Baseline = { readonly walk: Walk; readonly order: StartupOrder } | undefined;

export interface Proposal {
  readonly action: Action;
  readonly entries: ReadonlySet<UsesEntry>;
  /** The open units, each assessed as if a program used it first. Units that pass are deleted from the set. */
  readonly open: Set<Module>;
  /** Whether a loss blocks the change. */
  counts(need: Obstacle): boolean;
  /** Whether any reason to object will do, rather than the best one. */
  readonly stopsEarly?: boolean;
  /** The last word on changes that the start-up order allows. */
  veto(): Objections;
}

interface Trial extends Proposal {
  /** The uses with the changes. */
  readonly usesOf: UsesOf;
  readonly objections: Objections;
}

interface Assessment {
  readonly passes: boolean;
  /** The root's start-up with the changes. */
  readonly after: Baseline;
}

/** A trial that may stop early first looks for a loss after this many units, and again after four times as many. */
const FIRST_LOOK = 300;
/** A walk with no more steps than this is quicker made again than kept. */
const SHORT_WALK = 200;

export class Rearrangement {
  /** The work done so far, in the unit of `Walk.effort`. */
  effort = 0;
  /** For each root whose order was too much to follow, the objection with the symbols to pin. */
  private readonly abandoned = new Map<Module, Objection>();
  private readonly units: Units;
  private readonly uses = new Map<Module, readonly UsesEdge[]>();
  /** The start-ups of the open units that failed in this round, as they will be assessed again. */
  private readonly failedRoots = new Map<Module, Baseline>();
  private closures = lazy(() => this.closuresWithout(new Set()));
  private readonly programs = lazy((): Map<Module, Baseline> => {
    const mains = this.project.products.flatMap(({ main }) => listOf(main));
    return new Map(mains.map((main) => [main, this.baselineOf(main)]));
  });

  constructor(private readonly project: Project) {
    this.units = unitsOf(project);
  }

  /** Whether programs outside the project may use the unit: it is in a package, or no program here does. */
  isOpen(module: Module): boolean {
    const products = unitGraphOf(this.project).productsReaching(module);
    return module.kind === 'unit' && (products.length === 0 || products.some(({ kind }) => kind === 'package'));
  }

  /** @param removable The only entries that the round will propose to remove. */
  startRound(removable: readonly UsesEntry[]): void {
    this.closures = lazy(() => this.closuresWithout(new Set(removable)));
    this.failedRoots.clear();
  }

  /** Makes all the changes, or none if there are objections. A demoted entry goes to the start of the implementation. */
  attempt(proposal: Proposal): Objections {
    const { action, entries, open } = proposal;
    const modules = unique([...entries].map(({ module }) => module));
    const changed = new Map(modules.map((module) => [module, rearranged(this.usesOf(module), action, entries)]));
    const objections: Objections = new Map();
    const trial: Trial = { ...proposal, usesOf: (module) => changed.get(module) ?? this.usesOf(module), objections };
    for (const root of open) if (this.passesAsFirstUnit(root, trial)) open.delete(root);
    if (objections.size > 0) return objections;
    const results = [...this.programs()].map(
      ([root, before]) => [root, this.assess(root, before, trial).after] as const,
    );
    if (objections.size > 0) return objections;
    const vetoed = proposal.veto();
    if (vetoed.size > 0) return vetoed;
    for (const [root, before] of this.failedRoots)
      if (!before || decisiveAmong(entries, before.walk).length > 0) this.failedRoots.delete(root);
    for (const [root, after] of results) this.programs().set(root, after);
    for (const [module, uses] of changed) this.uses.set(module, uses);
    return objections;
  }

  /**
   * First leaves out what starts before the change, or a library would be walked whole from each of its units. That
   * hides no loss, but may show one for a unit that has started already.
   */
  private passesAsFirstUnit(root: Module, trial: Trial): boolean {
    if (!this.failedRoots.has(root)) {
      const { surely, perhaps } = this.closures().startedBeforeChange(root, this.usesOf, trial.usesOf);
      const rest = this.baselineOf(root, surely);
      const steps = rest?.order.steps;
      if (steps && steps.length <= SHORT_WALK && !steps.some(({ module }) => perhaps(module)))
        return this.assess(root, rest, trial).passes;
      if (this.assess(root, rest, { ...trial, objections: new Map() }).passes) return true;
    }
    const before = remember(this.failedRoots, root, () => this.baselineOf(root));
    return this.assess(root, before, trial).passes;
  }

  /** Assesses the changes for one root, and adds any objections to the trial. */
  private assess(root: Module, before: Baseline, trial: Trial): Assessment {
    const { entries, counts, objections } = trial;
    // An entry whose unit the walk had already visited does not affect the order.
    const decisive = before ? decisiveAmong(entries, before.walk) : this.mayBeDecisive(root, trial);
    const undecided = new Set(decisive.filter((entry) => !objections.has(entry)));
    const reject = (causes: readonly UsesEntry[], need: Obstacle): void => {
      for (const entry of causes) {
        remember(objections, entry, () => need);
        undecided.delete(entry);
      }
    };
    if (undecided.size === 0) return { passes: decisive.length === 0, after: before };
    const walk = before?.walk.fork(decisive, trial.usesOf);
    const needOf = (loss: Loss): Obstacle => (root.kind === 'unit' ? asExternalRisk(loss, root) : loss);
    for (let more = trial.stopsEarly ? FIRST_LOOK : Infinity; before && walk; more *= 4) {
      if (!this.follow(root, walk, more)) break;
      const comparison = new OrderComparison(before.order, walk.steps, walk.hasEnded, root, this.units);
      let passes = true;
      for (const loss of comparison.losses((each) => counts(needOf(each)))) {
        const need = loss.units.length > 0 ? needOf(loss) : this.abandon(root, walk);
        // A loss with no direct cause is blamed on all decisive entries, unless rejected entries may explain it.
        reject(causesOf(loss, before.order, entries) ?? (objections.size > 0 ? [] : decisive), need);
        passes = false;
        if (undecided.size === 0) break;
      }
      this.effort += comparison.effort;
      if (!passes) return { passes, after: undefined };
      if (walk.hasEnded) return { passes, after: { walk, order: new StartupOrder(walk.steps, before.order.builds) } };
    }
    if (!counts(TOO_COMPLEX)) return { passes: true, after: undefined };
    reject(decisive, this.abandoned.get(root) ?? TOO_COMPLEX);
    return { passes: false, after: undefined };
  }

  private readonly usesOf: UsesOf = (module) => this.uses.get(module) ?? this.units.usesOf(module);

  private closuresWithout(removable: ReadonlySet<UsesEntry | undefined>): Closures {
    const { units, project } = this;
    const allMatter = project.modules.some(linksAllTypes);
    const matters = (unit: Module): boolean => allMatter || units.matters(unit);
    return new Closures(units.all(), this.usesOf, ({ entry }) => !removable.has(entry), matters);
  }

  private baselineOf(root: Module, hasStarted?: (unit: Module) => boolean): Baseline {
    const [freePascal, builds] = [freePascalBuildsOf(root, this.project), this.units.buildsOf(root)];
    const walk = Walk.from({ program: root, freePascal, builds, usesOf: this.usesOf, hasStarted });
    return this.follow(root, walk, Infinity) ? { walk, order: new StartupOrder(walk.steps, builds) } : undefined;
  }

  /** False if the walk runs over its budget. */
  private follow(root: Module, walk: Walk, more: number): boolean {
    workingOn('following the start-up of', root.name);
    const { effort } = walk;
    this.effort += walk.run(more).effort - effort;
    if (walk.isOverBudget) this.abandon(root, walk);
    return !walk.isOverBudget;
  }

  private abandon(root: Module, walk: Walk): Objection {
    return remember(this.abandoned, root, () => ({ ...TOO_COMPLEX, advice: adviceOnPinning(root, walk) }));
  }

  private mayBeDecisive(root: Module, { entries, usesOf }: Trial): UsesEntry[] {
    const isFreePascal = freePascalBuildsOf(root, this.project) === ALWAYS;
    return mayAffectOrder({
      root,
      isFreePascal,
      entries,
      before: this.usesOf,
      after: usesOf,
      closures: this.closures(),
    });
  }
}

function rearranged(uses: readonly UsesEdge[], action: Action, entries: ReadonlySet<UsesEntry>): UsesEdge[] {
  const changes = ({ entry }: UsesEdge): boolean => entry !== undefined && entries.has(entry);
  const staying = uses.filter((use) => !changes(use));
  if (action === 'remove') return staying;
  return [
    ...staying.filter(({ section }) => section === 'interface'),
    ...uses.filter(changes).map((use): UsesEdge => ({ ...use, section: 'implementation' })),
    ...staying.filter(({ section }) => section === 'implementation'),
  ];
}

function decisiveAmong(entries: ReadonlySet<UsesEntry>, { decisive }: Walk): UsesEntry[] {
  if (decisive.size < entries.size) return [...decisive.keys()].filter((entry) => entries.has(entry));
  return [...entries].filter((entry) => decisive.has(entry));
}

/** The changed entries through which the root reached the unit that is now dropped or starts too late. */
function causesOf(loss: Loss, before: StartupOrder, entries: ReadonlySet<UsesEntry>): UsesEntry[] | undefined {
  for (const unit of loss.units) {
    const chain = new Set<StartupStep>(before.stepsOf(unit).filter(({ condition }) => overlap(condition, loss.builds)));
    const causes: UsesEntry[] = [];
    for (const { through, user } of chain) {
      if (through?.entry && entries.has(through.entry)) causes.push(through.entry);
      if (user) chain.add(user);
    }
    if (causes.length > 0) return causes;
  }
  return undefined;
}

function asExternalRisk({ code, reason }: Obstacle, unit: Module): Obstacle {
  return { code, reason: `${reason}; a program outside the project may use ${unit.name}`, isSuspicion: true };
}
