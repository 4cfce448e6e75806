// Takes a uses entry that names nothing out of its module, with the start-up order kept.
import type { TransformContext } from '../../src/engine/context.js';
import type { Project } from '../../src/project/project.js';
import type { Module, UsesEntry } from '../../src/project/units/module.js';
import { usageOf } from '../../src/semantics/usage/usage.js';
import type { Edit } from '../../src/source/edit.js';
import { entriesOf } from '../../src/uses/analysis/entries.js';
import { entryMatcher } from '../../src/uses/analysis/kept-entries.js';
import { obstacleTo } from '../../src/uses/analysis/obstacles.js';
import { planChanges } from '../../src/uses/analysis/plan.js';
import { handOver, keptEntries, withEntryEdits } from './handover.js';
import { Refusal } from './refusal.js';

export interface EntryPlan {
  readonly entry: UsesEntry;
  readonly edits: readonly Edit[];
  readonly after: Project;
  /** The module that gains an entry to keep the start-up order, and the name in that entry. */
  readonly heir?: Module;
  readonly listed?: string;
}

/** The module's entries for the unit, if nothing but the start-up can need them. */
export function idleEntries(module: Module, unit: Module, project: Project): UsesEntry[] {
  const entries = unnamedEntries(module, unit, project);
  const isKept = entryMatcher(keptEntries(project), project);
  return entries.some((entry) => obstacleTo('remove', entry, project, isKept)) ? [] : entries;
}

function unnamedEntries(module: Module, unit: Module, project: Project): UsesEntry[] {
  const entries = module.syntax.error ? [] : entriesOf([module], project).filter(({ target }) => target === unit);
  return entries.some((entry) => usageOf(project, module).isNamed(entry, 'module')) ? [] : entries;
}

/** @throws Refusal */
export function planEntryMove(module: Module, unit: Module, project: Project): EntryPlan {
  if (module.syntax.error) throw new Refusal('not-editable', `${module.name} does not parse`);
  if (entriesOf([module], project).length === 0)
    throw new Refusal('entry-stays', `${module.name} lists ${unit.name} to have it compiled`);
  const entries = unnamedEntries(module, unit, project);
  if (entries.length === 0) throw new Refusal('entry-stays', `${module.name} needs ${unit.name}`);
  const [entry] = entries;
  const { edits, staying } = planChanges('remove', entries, project, { keep: keptEntries(project), unsafe: false });
  const [obstacle] = staying.values();
  if (!obstacle) return { entry, edits, after: withEntryEdits(project, edits) };
  const handover = entries.length === 1 ? handOver(entry, obstacle, project) : undefined;
  if (!handover) throw new Refusal('entry-stays', `${module.name} has to keep ${entry.name}: ${obstacle.reason}`);
  return { entry, ...handover };
}

export function describeEntryMove({ entry: { name, module }, heir, listed }: EntryPlan): string {
  if (!heir) return `Removes ${name} from the uses of ${module.name}`;
  return heir === module
    ? `Replaces ${name} with ${listed} in the uses of ${module.name}`
    : `Moves the entry for ${name} from ${module.name} to ${heir.name}`;
}

export function carryOutEntryMove(plan: EntryPlan, context: TransformContext): void {
  const { entry, edits } = plan;
  context.edit(...edits);
  context.keepsAllCode();
  const why = `No build of ${entry.module.name} uses anything from it, and each program starts as it did.`;
  context.describe(entry.location, {
    what: describeEntryMove(plan),
    why,
    counts: ['entry removed', 'entries removed'],
  });
}
