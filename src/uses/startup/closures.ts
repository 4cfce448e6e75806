// What the unit graph alone says about the start-up order, whatever the build. It shortens walks, and stands in for a
// walk that would run over its budget.
import type { UsesEdge, UsesOf } from '../../project/startup/uses-edges.js';
import type { Module } from '../../project/units/module.js';
import { ALWAYS } from '../../syntax/preprocessor/condition.js';
import { BitSet } from '../../util/bit-set.js';
import { lastOf, lazy, remember } from '../../util/collections.js';
import { type Digraph, transitiveClosure } from '../../util/digraph.js';

export interface Started {
  surely(unit: Module): boolean;
  perhaps(unit: Module): boolean;
}

/** Stays true while entries are demoted, and while the edges that are not permanent are removed. */
export class Closures {
  private readonly numbers: ReadonlyMap<Module, number>;
  /** For each module, those that it reaches in some build, and those that it reaches in all. */
  private readonly may: readonly BitSet[];
  private readonly must: readonly BitSet[];
  private readonly startedByClauses = new WeakMap<readonly UsesEdge[], BitSet[]>();

  private readonly relevant = lazy(() => {
    const relevant = this.emptySet();
    for (const [module, number] of this.numbers) if (this.matters(module)) relevant.add(number);
    return relevant;
  });

  /** @param matters Whether a program can tell if and when the unit starts. */
  constructor(
    modules: readonly Module[],
    private readonly usesOf: UsesOf,
    private readonly isPermanent: (use: UsesEdge) => boolean,
    private readonly matters: (unit: Module) => boolean,
  ) {
    this.numbers = new Map(modules.map((module, number) => [module, number]));
    const graphOf = (counts: (use: UsesEdge) => boolean): Digraph =>
      modules.map((module) =>
        usesOf(module)
          .filter(counts)
          .map(({ unit }) => this.numberOf(unit)),
      );
    this.may = transitiveClosure(graphOf(() => true));
    this.must = transitiveClosure(graphOf((use) => use.condition === ALWAYS && isPermanent(use)));
  }

  mayReach(from: Module, to: Module): boolean {
    return this.may[this.numberOf(from)].has(this.numberOf(to));
  }

  /** What has started, with all that it uses, before a change can affect the root's order. */
  startedBeforeChange(root: Module, before: UsesOf, after: UsesOf): Started {
    const [surely, perhaps] = [this.emptySet(), this.emptySet()];
    const entered = new Set([root]);
    for (const module of entered) {
      const later = after(module);
      for (const [index, { unit, condition }] of before(module).entries()) {
        if (later.at(index)?.unit !== unit || later[index].condition !== condition) break;
        const isInCycle = this.mayReach(unit, root);
        if (condition === ALWAYS && isInCycle) entered.add(unit);
        if (isInCycle) break;
        if (condition === ALWAYS) surely.addAll(this.must[this.numberOf(unit)]);
        perhaps.addAll(this.may[this.numberOf(unit)]);
      }
    }
    return { surely: (unit) => surely.has(this.numberOf(unit)), perhaps: (unit) => perhaps.has(this.numberOf(unit)) };
  }

  /** The uses, without those that come too late to start any unit that matters. */
  effectiveUses(root: Module, module: Module, uses: readonly UsesEdge[]): UsesEdge[] {
    const started = this.emptySet().addAll(this.startedBefore(module, root));
    return uses.filter(({ unit, condition }) => {
      const number = this.numberOf(unit);
      if (started.has(number) || started.hasAllCommonTo(this.may[number], this.relevant())) return false;
      // In a cycle, a unit may be waiting for this one.
      if (condition === ALWAYS && !this.mayReach(unit, module)) started.addAll(this.must[number]);
      return true;
    });
  }

  /** The units that a program's first entries have started, before any entry can lead to the module. */
  private startedBefore(module: Module, root: Module): BitSet {
    // A unit's entries may be demoted, and so change their places.
    const uses = root.kind === 'unit' || root === module ? [] : this.usesOf(root);
    const sets = remember(this.startedByClauses, uses, () => [this.emptySet()]);
    const count = Math.max(
      0,
      uses.findIndex(({ unit }) => this.mayReach(unit, module)),
    );
    for (const use of uses.slice(sets.length - 1, count)) {
      const set = this.emptySet().addAll(lastOf(sets));
      sets.push(
        use.condition === ALWAYS && this.isPermanent(use) ? set.addAll(this.must[this.numberOf(use.unit)]) : set,
      );
    }
    return sets[count];
  }

  private numberOf(module: Module): number {
    return this.numbers.get(module) as number;
  }

  private emptySet(): BitSet {
    return new BitSet(this.numbers.size);
  }
}
