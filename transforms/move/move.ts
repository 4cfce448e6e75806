// Moves routines, types, constants and variables to another unit, with all that has to follow them.
//
// Before:
//   unit Orders;                      unit Receipts;
//   interface                         ...
//   function Price(...): string;      uses Orders;
//   procedure Place(...);             ... Orders.Price(Cents) ...
//
// After `--symbol Orders.Price --to Prices`:
//   unit Prices;                      unit Receipts;
//   interface                         ...
//   function Price(...): string;      uses Prices;
//                                     ... Prices.Price(Cents) ...
import { defineTransform, type TransformContext } from '../../src/engine/transform.js';
import type { Project } from '../../src/project/project.js';
import type { Module } from '../../src/project/units/module.js';
import { Dependencies } from '../../src/reports/dependencies.js';
import { declarationsAt, findDeclarations } from '../../src/semantics/names/declaration-path.js';
import { type Item, itemOf, itemsOf } from '../../src/semantics/scopes/items.js';
import { semanticsOf } from '../../src/semantics/semantics.js';
import { PasmodError } from '../../src/source/problem.js';
import { unique } from '../../src/util/collections.js';
import { locationOf, namesOf } from './analysis/selection.js';
import { isUnitName } from './cycles/unit-names.js';
import { carryOutEntryMove, describeEntryMove, planEntryMove } from './entry.js';
import { carryOut, planMove } from './plan.js';
import { orRefusal, Refusal, Risks } from './refusal.js';

export const move = defineTransform({
  name: 'move',
  description: 'Move declarations to another unit',
  options: {
    symbol: { type: 'list', description: 'A routine, type, constant or variable to move, as Unit.Name' },
    to: { type: 'string', description: 'The unit to move it to, which is created if there is none' },
    entry: { type: 'string', description: 'In place of those: a uses entry that names nothing, as Module:Unit' },
  },

  run(context) {
    const { project, options } = context;
    const { symbol: symbols, to, entry } = options;
    if (entry !== undefined) {
      if (symbols.length > 0 || to !== undefined) throw new PasmodError('--entry cannot go with --symbol or --to');
      return moveEntry(entry, context);
    }
    if (symbols.length === 0 || to === undefined) throw new PasmodError('it needs --symbol Unit.Name and --to Unit');
    const items = unique(symbols.flatMap((symbol) => itemAt(symbol, to, project) ?? []));
    const sources = unique(items.map(({ syntax }) => project.moduleAt(syntax.file.path)));
    if (sources.length > 1) throw new PasmodError('the symbols of one move have to be in one unit');
    const [source] = sources;
    if (!source || source.key === to.toLowerCase()) return;

    const request = { source, items, target: targetNamed(to, source, project) };
    const plan = orRefusal(() => planMove(request, project, new Risks(context.unsafe)));
    if (plan instanceof Refusal) {
      const reason = `${namesOf(items)} cannot move to ${to}: ${plan.reason}`;
      context.skip(
        plan.location && project.findFile(plan.location.file) ? plan.location : locationOf(items[0]),
        plan.code,
        reason,
      );
      return;
    }
    carryOut(plan, context);
    const { items: all, promoted } = plan.draft.selection;
    const taken = [...all].filter((item) => !items.includes(item));
    if (taken.length > 0) context.note(`Nothing else needs ${namesOf(taken)}, so that moves too.`);
    if (promoted.size > 0) context.note(`${to} exports ${namesOf(promoted)}, which ${source.name} kept private.`);
    const group = new Dependencies(plan.trial.after).groupOf(plan.trial.after.moduleAt(plan.draft.target.path));
    if (group && (plan.draft.isNew || !new Dependencies(project).groupOf(plan.draft.target)))
      context.note(`${to} is now in a cycle of ${group.units.length} units.`);
    const [pack] = items.some(({ isExported }) => isExported) ? project.packagesOf(source) : [];
    if (pack) context.note(`Code outside the project that uses the package ${pack.name} may have to add ${to}.`);
  },
});

/** @throws PasmodError if the path names no entry, and none that may have gone already. */
function moveEntry(path: string, context: TransformContext): void {
  const { project } = context;
  const keys = path.toLowerCase().split(':');
  if (keys.length !== 2 || keys.includes('')) throw new PasmodError(`--entry takes Module:Unit, not "${path}"`);
  const [modules, units] = keys.map((name) => project.modules.filter(({ key }) => key === name));
  const isUnit = units.length > 0 || modules.some((module) => project.findUnit(keys[1], module));
  const entries = modules.flatMap(({ uses }) => uses.filter(({ key }) => key === keys[1]));
  if (modules.length === 0 || (entries.length === 0 && !isUnit))
    throw new PasmodError(`the project has no ${path.split(':')[modules.length === 0 ? 0 : 1]}`);
  if (unique(entries.map(({ module }) => module)).length > 1)
    throw new PasmodError(`several units are named ${modules[0].name}; pass the folder of one project`);
  if (entries.length === 0) return;
  const [{ module, target, name, location, whyMissing }] = entries;
  if (!target) throw new PasmodError(`${name} cannot move: ${whyMissing}`);
  const plan = orRefusal(() => planEntryMove(module, target, project));
  if (plan instanceof Refusal) return context.skip(location, plan.code, plan.reason);
  carryOutEntryMove(plan, context);
  context.note(`${describeEntryMove(plan)}.`);
}

/**
 * Undefined if it has moved already.
 * @throws PasmodError if the path names nothing that can move.
 */
function itemAt(symbol: string, to: string, project: Project): Item | undefined {
  const semantics = semanticsOf(project);
  const [unit, name] = [symbol.slice(0, symbol.lastIndexOf('.')), symbol.slice(symbol.lastIndexOf('.') + 1)];
  if (name.startsWith('operator ')) return operatorIn(unit, name, to, project);
  // A library may have a unit of the same name, which still declares the symbol.
  const exists = (path: string): boolean =>
    findDeclarations(path, semantics).some(({ identifier }) => semantics.moduleOf(identifier)?.origin === 'project');
  if (!exists(symbol) && exists(unit) && exists(`${to}.${name}`)) return undefined;
  const declarations = declarationsAt(symbol, semantics);
  const [first] = declarations;
  const module = semantics.moduleOf(first.identifier);
  if (first.kind === 'unit')
    throw new PasmodError(`${symbol} is a unit; name a declaration in it, as in ${symbol}.Name`);
  if (module?.origin !== 'project') throw new PasmodError(`${symbol} is not part of the project`);
  const items = unique(declarations.flatMap((declaration) => itemOf(declaration) ?? []));
  if (items.length !== 1)
    throw new PasmodError(`several units are named ${module.name}; pass the folder of one project`);
  if (first.scope.kind !== 'unit' || first.kind === 'enumValue')
    throw new PasmodError(`${symbol} is part of ${items[0].name}; move ${module.name}.${items[0].name} as a whole`);
  return items[0];
}

/** An operator has no name that a path could hold. It is written `Unit.operator +`. */
function operatorIn(unit: string, name: string, to: string, project: Project): Item | undefined {
  const find = (owner: string): Item | undefined =>
    project.modules
      .filter(({ key }) => key === owner.toLowerCase())
      .map(({ syntax }) => itemsOf(syntax).byKey.get(name.toLowerCase()))
      .find(Boolean);
  if (!find(unit) && !find(to)) throw new PasmodError(`${unit} declares no ${name}`);
  return find(unit);
}

/** @throws PasmodError if no unit of the project can have that name. */
function targetNamed(name: string, source: Module, project: Project): Module | string {
  const namesakes = project.modules.filter(({ key }) => key === name.toLowerCase());
  const found = project.findUnit(name, source);
  const unit =
    found?.origin === 'project' || namesakes.length === 0 ? found : namesakes.length === 1 ? namesakes[0] : undefined;
  if (unit?.origin === 'project' && unit.kind === 'unit') return unit;
  if (unit || project.libraryUnitsNamed(name).length > 0 || project.lookup.libraries.isShipped(name))
    throw new PasmodError(
      `${name} is ${unit?.origin === 'project' ? `a ${unit.kind}, not a unit` : 'a unit of a library'}`,
    );
  if (namesakes.length > 0) throw new PasmodError(`several units are named ${name}; pass the folder of one project`);
  if (project.modules.some(({ uses }) => uses.some(({ key }) => key === name.toLowerCase())))
    throw new PasmodError(`${name} is a unit whose source was not found`);
  if (!isUnitName(name)) throw new PasmodError(`"${name}" cannot be the name of a unit`);
  return name;
}
