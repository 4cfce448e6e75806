// Finds the units that were moved for one program, and that another has begun to use since.
import type { Module } from '../../project/module.js';
import type { Project } from '../../project/project.js';
import { unitGraphOf } from '../../project/unit-graph.js';
import { semanticsOf } from '../../semantics/semantics.js';
import { isManager, managersOf, readManager } from './manager.js';
import { isObstacle } from './obstacle.js';
import type { ManagedUnit } from './unit-move.js';

/** The units that any manager calls. */
export function managedUnitsOf(project: Project): Map<Module, ManagedUnit> {
  const managed = managersOf(project)
    .map(readManager)
    .flatMap((manager) => (isObstacle(manager) ? [] : manager.units));
  return new Map(managed.map((each) => [each.unit, each]));
}

export function programsUsing(unit: Module, project: Project): Module[] {
  return unitGraphOf(project)
    .productsReaching(unit)
    .flatMap(({ kind, main }) => (kind !== 'package' && main) || []);
}

export function programsNotStarting(managed: ManagedUnit, project: Project): Module[] {
  return programsUsing(managed.unit, project).filter((program) => !isLookedAfter(managed, program, project));
}

/** Whether the program's manager lists the unit, or other code of the program mentions its procedures. */
function isLookedAfter({ unit, procedures }: ManagedUnit, program: Module, project: Project): boolean {
  const graph = unitGraphOf(project);
  const users = graph.usersOf(unit).flatMap(({ module }) => (graph.reach(program).has(module) ? module : []));
  if (users.some(isManager)) return true;
  const semantics = semanticsOf(project);
  return Object.values(procedures)
    .flatMap((name) => semantics.exported(unit, name.toLowerCase()))
    .flatMap((procedure) => semantics.referencesTo(procedure).certain)
    .filter((name) => !name.ancestor('Initialization', 'Finalization') || name.syntax !== unit.syntax)
    .some((name) => graph.reach(program).has(semantics.moduleOf(name) as Module));
}
