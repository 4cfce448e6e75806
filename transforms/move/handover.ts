// An entry may stay in a cycle only because other units start through it. Another entry can take that over: one in a
// unit outside the cycle, or one in the same place for a unit that the old entry led to.
import { applyEdits, orderEdits } from '../../src/edit/apply-edits.js';
import { ORDER_COMMENT } from '../../src/edit/uses-clause/attached-comments.js';
import { checkSameMeanings, checkStillParses } from '../../src/engine/checks.js';
import type { Project } from '../../src/project/project.js';
import type { StartupOrder, UsesEdge } from '../../src/project/startup/startup.js';
import type { StartupStep, UsesOf } from '../../src/project/startup/uses-edges.js';
import type { Module, UsesEntry } from '../../src/project/units/module.js';
import { unitGraphOf } from '../../src/project/units/unit-graph.js';
import { keepFindings } from '../../src/semantics/effects/findings.js';
import type { Obstacle } from '../../src/semantics/obstacle.js';
import { semanticsOf } from '../../src/semantics/semantics.js';
import type { Edit } from '../../src/source/edit.js';
import { ALWAYS, and, implies } from '../../src/syntax/preprocessor/condition.js';
import { editsFor } from '../../src/uses/edits.js';
import { type Loss, OrderComparison } from '../../src/uses/startup/losses.js';
import { reachedFrom } from '../../src/uses/startup/redundancy.js';
import { unitsOf } from '../../src/uses/startup/units.js';
import { listOf, unique } from '../../src/util/collections.js';
import { isOpen, orderFrom, orderWith } from './analysis/startup.js';
import { checkNewEntries } from './analysis/visibility.js';
import { entriesFor, insertBefore } from './edits/entries.js';
import { orRefusal, refusingErrors, Refusal, Risks } from './refusal.js';

export interface Handover {
  /** The module that gains an entry, and the name in it. */
  readonly heir: Module;
  readonly listed: string;
  readonly edits: readonly Edit[];
  readonly after: Project;
}

/** Of each kind. Each costs a walk of the start-up order. */
const MAX_PLACES = 16;

/** What the user has told remove-unused-uses to keep. */
export function keptEntries({ settings }: Project): string[] {
  const options: unknown = settings.transforms?.['remove-unused-uses'];
  const keep: unknown = typeof options === 'object' && options !== null && 'keep' in options ? options.keep : [];
  return [keep].flat().filter((pattern) => typeof pattern === 'string');
}

export function withEntryEdits(project: Project, edits: readonly Edit[]): Project {
  const after = project.withChanges(applyEdits(edits));
  keepFindings(project, after);
  return after;
}

/** The entries that earlier handovers made. A later move may make them needless. */
export function markedEntries(project: Project): UsesEntry[] {
  const isMarked = ({ node }: UsesEntry): boolean => node?.file.text.startsWith(` ${ORDER_COMMENT}`, node.end) ?? false;
  return project.selected
    .filter(({ file }) => file.bytes.includes(ORDER_COMMENT))
    .flatMap(({ uses }) => uses.filter(isMarked));
}

/** @param obstacle Why the entry cannot just be removed. */
export function handOver(entry: UsesEntry, { code }: Obstacle, project: Project): Handover | undefined {
  const { module, target } = entry;
  if (!target || !['start-up-order', 'start-up-code'].includes(code) || isOpen(module, project)) return undefined;
  const search = new HandoverSearch(entry, target, project);
  return search.closesCycle() ? (search.outside() ?? search.bypass()) : undefined;
}

class HandoverSearch {
  /** What the entry leads to. */
  private readonly below: Set<Module>;

  constructor(
    private readonly entry: UsesEntry,
    private readonly unit: Module,
    private readonly project: Project,
  ) {
    this.below = reachedFrom([unit], this.without);
  }

  private readonly without: UsesOf = (module) => {
    const uses = unitsOf(this.project).usesOf(module);
    return module === this.entry.module ? uses.filter(({ entry }) => entry !== this.entry) : uses;
  };

  closesCycle(): boolean {
    return this.below.has(this.entry.module);
  }

  /** Lists the unit where the program comes back from the entry's module. */
  outside(): Handover | undefined {
    const { entry, unit, project } = this;
    const canInherit = ({ module: heir, node, condition }: UsesEntry): boolean =>
      !this.below.has(heir) &&
      condition === ALWAYS &&
      node?.file === heir.file &&
      project.isEditable(heir.file) &&
      !isOpen(heir, project) &&
      entriesFor(heir, unit).length === 0 &&
      heir.uses.every(({ inPath }) => inPath === undefined);
    const places = unique(this.orders().flatMap((order) => placesOnTheWay(entry.module, order))).filter(canInherit);
    const removal = editsFor('remove', [entry]);
    for (const next of removal.refusals.size > 0 ? [] : places.slice(0, MAX_PLACES)) {
      if (!next.node || !this.keepsOrder(next, unit)) continue;
      const addition = insertBefore(next.node, `${entry.name} ${ORDER_COMMENT}`);
      const handover = this.checked(next.module, entry.name, unit, [...removal.edits, addition]);
      if (handover) return handover;
    }
    return undefined;
  }

  /** Lists, in place of the unit, one through which it led to the start-up code that would come too late. */
  bypass(): Handover | undefined {
    const { entry, unit, project } = this;
    const { module, node } = entry;
    if (node?.file !== module.file || !node.isPlain || entry.inPath !== undefined) return undefined;
    const [late] = this.programsOf(module).flatMap((program) => this.lossesIn(program, this.without)?.[0]?.units ?? []);
    const steps = late ? this.orders().flatMap((order) => order.stepsOf(late)) : [];
    const isShortcut = (other: Module): boolean =>
      other.origin === 'project' &&
      other !== module &&
      project.findUnit(other.name, module) === other &&
      entriesFor(module, other).length === 0 &&
      !reachedFrom([other], this.without).has(unit);
    const shortcuts = unique(steps.flatMap((step) => wayFrom(entry, step))).filter(isShortcut);
    for (const other of shortcuts.slice(0, MAX_PLACES)) {
      const edit = { file: node.file, start: node.start, end: node.end, text: `${other.name} ${ORDER_COMMENT}` };
      const handover = this.keepsOrder(entry, other) ? this.checked(module, other.name, other, [edit]) : undefined;
      if (handover) return handover;
    }
    return undefined;
  }

  private programsOf(module: Module): Module[] {
    return unitGraphOf(this.project)
      .productsReaching(module)
      .flatMap(({ main }) => listOf(main));
  }

  private orders(): StartupOrder[] {
    return this.programsOf(this.entry.module).flatMap((program) => listOf(orderFrom(program, this.project)));
  }

  /** Whether each program starts as it does now, if the unit is listed in front of `next` and the entry goes. */
  private keepsOrder(next: UsesEntry, unit: Module): boolean {
    const added: UsesEdge = { unit, section: next.section, condition: next.condition };
    const usesOf: UsesOf = (module) => {
      if (module !== next.module) return this.without(module);
      const uses = unitsOf(this.project).usesOf(module);
      const place = uses.findIndex(({ entry }) => entry === next);
      return uses.toSpliced(place, 0, added).filter(({ entry }) => entry !== this.entry);
    };
    const programs = unique([...this.programsOf(this.entry.module), ...this.programsOf(next.module)]);
    return programs.every((program) => this.lossesIn(program, usesOf)?.length === 0);
  }

  /** The first loss, if there is one. Undefined if the program would gain a unit, or its order is not known. */
  private lossesIn(program: Module, usesOf: UsesOf): Loss[] | undefined {
    const { project } = this;
    const [was, is] = [orderFrom(program, project), orderWith(program, project, usesOf)];
    if (!was || !is) return undefined;
    if (is.modules.some((each) => !implies(and(is.conditionOf(each), was.builds), was.conditionOf(each))))
      return undefined;
    const [loss] = new OrderComparison(was, is.steps, true, program, unitsOf(project)).losses(() => true);
    return listOf(loss);
  }

  /** Undefined if the new entry would change what a name means, or would mean another unit. */
  private checked(heir: Module, listed: string, unit: Module, edits: readonly Edit[]): Handover | undefined {
    const { project } = this;
    // The engine's check does not follow the words in assembler or in an {$IF Declared(X)}.
    const isSupplied = (key: string): boolean =>
      key === unit.key || semanticsOf(project).exported(unit, key).length > 0;
    if (heir.key === unit.key || heir.syntax.plainWords.some(({ key }) => isSupplied(key))) return undefined;
    const after = withEntryEdits(project, edits);
    const later = after.moduleAt(heir.path);
    if (!later.uses.some(({ target }) => target?.path === unit.path)) return undefined;
    const refusal = orRefusal(() =>
      refusingErrors('changes-meaning', () => {
        checkStillParses(project, after, applyEdits(edits));
        checkNewEntries(heir, later, false, after, new Risks(false));
        checkSameMeanings(project, after, orderEdits(edits));
      }),
    );
    return refusal instanceof Refusal ? undefined : { heir, listed, edits, after };
  }
}

/** The units through which the entry leads to the step, from the step's own upward. None if the way is another. */
function wayFrom(entry: UsesEntry, step: StartupStep): Module[] {
  const way: Module[] = [];
  for (let each: StartupStep | undefined = step; each; each = each.user) {
    if (each.through?.entry === entry) return way;
    way.push(each.module);
  }
  return [];
}

/** The entries through which the program comes to the module, each after the one that follows it. The nearest first. */
function placesOnTheWay(module: Module, order: StartupOrder): UsesEntry[] {
  const chain = new Set([module]);
  const places: UsesEntry[] = [];
  for (const each of chain) {
    for (const entry of order.stepsOf(each).flatMap(({ through }) => listOf(through?.entry))) {
      const { uses } = entry.module;
      places.push(...listOf(uses.at(uses.indexOf(entry) + 1)), entry);
      chain.add(entry.module);
    }
  }
  return places;
}
