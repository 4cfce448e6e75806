// The existing units in which a maintainer would look for some declarations. That their users have a unit is no reason.
import { isManager } from '../../../src/project/startup/managers.js';
import type { Module } from '../../../src/project/units/module.js';
import { formsOf } from '../../../src/semantics/forms/form-files.js';
import type { Item } from '../../../src/semantics/scopes/items.js';
import { unique } from '../../../src/util/collections.js';
import type { Need } from '../analysis/needs.js';
import type { CycleGraph } from './graph.js';
import { isStructure, linesOfAll } from './items.js';
import { isNamedAfter } from './unit-names.js';

/** More lines than this are worth a unit of their own. */
export const SMALL_MOVE = 100;
/** So few lines are at home with their user, whatever they are called. */
const TINY_MOVE = 20;

/** @param users The modules that name the items, which the source may be among. */
export function hostsFor(
  items: ReadonlySet<Item>,
  source: Module,
  users: readonly Module[],
  graph: CycleGraph,
): Module[] {
  const { project } = graph;
  const lines = linesOfAll(items);
  if (lines > SMALL_MOVE) return [];
  const exported = [...items].filter(({ isExported }) => isExported);
  const others = users.filter((user) => user !== source);
  const staysWithName = lines > TINY_MOVE && isNamedAfter(exported, source, project);
  const onlyUser = others.length === 1 && !staysWithName ? others : [];
  return unique([...subjectsOf(items, source, graph), ...onlyUser]).filter(
    (unit) =>
      unit.kind === 'unit' &&
      // A unit that another target's build replaces with its own cannot take code from a common one.
      unit.folder === source.folder &&
      project.isEditable(unit.file) &&
      !isManager(unit) &&
      users.every((user) => user === unit || (graph.uses(user, unit) && formsOf(unit, project).length === 0)),
  );
}

/** The units whose classes or records most of the declarations work on, and that have all that they need. */
function subjectsOf(items: ReadonlySet<Item>, source: Module, graph: CycleGraph): Module[] {
  const exported = [...items].filter(({ isExported }) => isExported);
  // A class is not about the types of its fields.
  if (exported.length === 0 || exported.some(isStructure)) return [];
  const moves = ({ user, item }: Need): boolean => user !== undefined && items.has(user) && !items.has(item);
  const needed = [...graph.needsOf(source)].filter(([, needs]) => needs.some(moves));
  const hasAllNeeded = (unit: Module): boolean => needed.every(([other]) => other === unit || graph.uses(unit, other));
  const isAbout = (needs: readonly Need[]): boolean => {
    const about = needs.filter(({ item, isInDeclaration }) => isInDeclaration && isStructure(item));
    return exported.filter((item) => about.some(({ user }) => user === item)).length * 2 >= exported.length;
  };
  return needed
    .filter(([unit, needs]) => unit !== source && isAbout(needs) && hasAllNeeded(unit))
    .map(([unit]) => unit);
}
