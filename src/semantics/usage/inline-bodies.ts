// Delphi expands an inline routine only where the caller uses the routine's unit and the units that its body needs.
import { isMeantForDelphi } from '../../project/startup/compilers.js';
import type { Module } from '../../project/units/module.js';
import { wordNumber } from '../../syntax/lexer/words.js';
import type { Node } from '../../syntax/tree/node.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import { directivesOf, routineKeyOf } from '../../syntax/tree/shapes.js';
import { remember } from '../../util/collections.js';
import type { Declaration } from '../scopes/declaration.js';
import { scopesOf } from '../scopes/file-scopes.js';
import type { Semantics } from '../semantics.js';
import type { Mentions } from './mentions.js';
import { calledWithoutName, type NodeFinder } from './nameless-calls.js';

const unitsOfRoutine = new WeakMap<Semantics, Map<Declaration, ReadonlySet<Module>>>();

const isInline = ({ kind, nodes }: Declaration): boolean =>
  kind === 'routine' && nodes.some((node) => directivesOf(node).includes('inline'));

const inlineKeys = new WeakMap<Semantics, InlineKeys>();

const INLINE = wordNumber('inline');

/** Goes by node numbers, as a unit of bindings has tens of thousands of routines. */
const inlineKeysIn = perSyntax(({ tree }): string[] => {
  const directives = tree
    .allOfKind('Directive')
    .filter((id) => tree.firstWordOf(id) === INLINE || tree.lastTokenOf(id) > tree.firstTokenOf(id));
  return tree
    .nodesOf(directives)
    .flatMap((directive) => directive.ancestor('RoutineDeclaration') ?? [])
    .filter((routine) => directivesOf(routine).includes('inline'))
    .map(routineKeyOf);
});

/** The names of inline routines and of the properties that call them, so that no other name has to be resolved. */
class InlineKeys {
  private readonly keys = new Set<string>();
  private readonly read = new Set<Module>();

  constructor(private readonly semantics: Semantics) {}

  /** The result also has the names that other modules see, which is harmless. */
  seenFrom(module: Module): ReadonlySet<string> {
    const { keys, read } = this;
    const units = new Set(module.uses.flatMap((entry) => entry.candidates).filter((unit) => !read.has(unit)));
    for (const unit of units) {
      read.add(unit);
      for (const used of unit.interfaceUses.flatMap((entry) => entry.candidates)) if (!read.has(used)) units.add(used);
    }
    const syntaxes = [...units].map((unit) => this.semantics.syntaxOf(unit));
    for (const syntax of syntaxes) for (const key of inlineKeysIn(syntax)) keys.add(key);
    for (const property of syntaxes.flatMap((syntax) => syntax.find('Property'))) {
      if (property.find('Name').some(({ key }) => keys.has(key))) keys.add(property.identifier.key);
    }
    return keys;
  }
}

/** Each unit that an expansion in the module needs, with a routine that needs it. */
export function unitsForInlining({ module, syntax, semantics }: Mentions): Map<Module, Declaration> {
  const needed = new Map<Module, Declaration>();
  if (!isMeantForDelphi(module, semantics.project)) return needed;
  const keys = remember(inlineKeys, semantics, () => new InlineKeys(semantics)).seenFrom(module);
  const inCode: NodeFinder = (kind) => syntax.findInEveryTree(kind).filter((node) => !node.ancestor('Interface'));
  const named = inCode('Name').filter((name) => keys.has(name.key));
  const called = [...declarationsOf(named, semantics), ...(keys.size > 0 ? calledWithoutName(inCode, semantics) : [])];
  for (const routine of inlineRoutinesAmong(new Set(called), semantics)) {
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
      const inBody: NodeFinder = (kind) => routine.bodies.flatMap((body) => body.child('Block')?.find(kind) ?? []);
      const used = new Set([...declarationsOf(inBody('Name'), semantics), ...calledWithoutName(inBody, semantics)]);
      for (const { identifier } of used) units.add(semantics.moduleOf(identifier));
      for (const inner of inlineRoutinesAmong(used, semantics)) routines.add(inner);
    }
    return new Set([...units].filter((unit) => unit !== undefined));
  });
}

/**
 * The exported inline or generic routine whose body holds the node, if Free Pascal may compile it. To that compiler the
 * name of a unit in the implementation's clause is private: it stops the inlining, and is an error in a generic.
 */
export function expandedElsewhere(node: Node, semantics: Semantics): Declaration | undefined {
  const setsMode = node.syntax.tokens.directives.some(({ name }) => name === 'MODE');
  if (semantics.project.dialect !== 'fpc' && !setsMode) return undefined;
  for (let routine = node.ancestor('Routine'); routine; routine = routine.ancestor('Routine')) {
    const hasInlineBody = directivesOf(routine).includes('inline');
    const found = scopesOf(node.syntax)
      .declarationsOfBody(routine)
      .find((each) => each.isExported && (hasInlineBody || isInline(each) || isGeneric(each)));
    if (found) return found;
  }
  return undefined;
}

function isGeneric({ arity, identifier }: Declaration): boolean {
  for (let type = identifier.ancestor('TypeDeclaration'); type; type = type.ancestor('TypeDeclaration')) {
    if (type.child('TypeParameters')) return true;
  }
  return arity > 0;
}
