// Delphi expands an inline routine only where the caller uses the routine's unit and the units that its body needs.
import { remember } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import { ALWAYS, defined, implies } from '../../syntax/condition.js';
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import type { Semantics } from '../semantics.js';
import { directivesOf } from '../shapes.js';
import type { Mentions } from './mentions.js';

const unitsOfRoutine = new WeakMap<Semantics, Map<Declaration, ReadonlySet<Module>>>();

const isInline = ({ kind, nodes }: Declaration): boolean =>
  kind === 'routine' && nodes.some((node) => directivesOf(node).includes('inline'));

/** Each unit that an expansion in the module needs, with a routine that needs it. */
export function unitsForInlining({ syntax, semantics }: Mentions): Map<Module, Declaration> {
  const needed = new Map<Module, Declaration>();
  // A module that picks its mode only under Free Pascal is also meant for Delphi.
  const isForBoth = syntax.tokens.directives.some(
    ({ name, condition }) => name === 'MODE' && condition !== ALWAYS && implies(condition, defined('FPC')),
  );
  if (semantics.project.dialect !== 'delphi' && !isForBoth) return needed;
  const code = syntax.findInEveryTree('Name').filter((name) => !name.ancestor('Interface'));
  for (const routine of inlineRoutinesAmong(declarationsOf(code, semantics), semantics)) {
    if (routine.identifier.syntax === syntax) continue;
    for (const unit of unitsOf(routine, semantics)) remember(needed, unit, () => routine);
  }
  return needed;
}

const declarationsOf = (names: readonly Node[], semantics: Semantics): Set<Declaration> =>
  new Set(names.flatMap((name) => semantics.meaningInTree(name).declarations));

/** A property counts as its accessors. */
function inlineRoutinesAmong(declarations: ReadonlySet<Declaration>, semantics: Semantics): Declaration[] {
  const properties = [...declarations].filter(({ kind }) => kind === 'property').flatMap(({ nodes }) => nodes);
  const accessors = properties.flatMap((node) => node.childrenOf('Specifier')).flatMap((each) => each.find('Name'));
  return [...declarations, ...declarationsOf(accessors, semantics)].filter(isInline);
}

function unitsOf(start: Declaration, semantics: Semantics): ReadonlySet<Module> {
  const known = remember(unitsOfRoutine, semantics, () => new Map<Declaration, ReadonlySet<Module>>());
  return remember(known, start, () => {
    const units = new Set<Module | undefined>();
    const routines = new Set([start]);
    for (const routine of routines) {
      const home = semantics.moduleOf(routine.identifier);
      // Free Pascal's library says nothing about what Delphi's needs.
      if (home?.origin === 'standard' && semantics.project.dialect === 'fpc') continue;
      units.add(home);
      // The bodies of the compiler's own units are not read, so each unit that they use counts.
      if (home?.origin === 'standard')
        for (const unit of home.uses.flatMap((entry) => entry.candidates)) units.add(unit);
      const used = declarationsOf(
        routine.bodies.flatMap((body) => body.child('Block')?.find('Name') ?? []),
        semantics,
      );
      for (const { identifier } of used) units.add(semantics.moduleOf(identifier));
      for (const inner of inlineRoutinesAmong(used, semantics)) routines.add(inner);
    }
    return new Set([...units].filter((unit) => unit !== undefined));
  });
}
