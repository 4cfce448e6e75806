// The edges that the start-up order follows. An entry that may mean several units has one for each, in different builds.
import { ALWAYS, and, type Condition, not, when } from '../../syntax/preprocessor/condition.js';
import { compareText } from '../../util/collections.js';
import type { Module, Product, UsesEntry } from '../units/module.js';
import type { Section } from '../units/written-entries.js';
import { buildsFinding } from './targets.js';

/** One module's use of a unit. */
export interface UsesEdge {
  readonly unit: Module;
  readonly section: Section;
  readonly condition: Condition;
  /** Absent for a hypothetical use that is not in the source. */
  readonly entry?: UsesEntry;
}

export type UsesOf = (module: Module) => readonly UsesEdge[];

/** In these builds, the module starts here. No two steps of a module share a build. */
export interface StartupStep {
  readonly module: Module;
  readonly condition: Condition;
  /** The edge through which the module is reached, and the visit to the module that has it. The program has neither. */
  readonly through?: UsesEdge;
  readonly user?: StartupStep;
}

/**
 * One edge per candidate unit. Unless the target selects the unit, the choice becomes a new build condition.
 * @param products The products that the edges have to hold for.
 */
export function usesThrough(
  entry: UsesEntry,
  units: readonly Module[],
  products: readonly Product[],
  mayGoByTarget = true,
): UsesEdge[] {
  const choices =
    units.length > 1 ? (byTarget(units, mayGoByTarget ? products : []) ?? byChoice(entry, units, products)) : [ALWAYS];
  return units.map((unit, i) => ({ unit, section: entry.section, condition: and(entry.condition, choices[i]), entry }));
}

function byTarget(units: readonly Module[], products: readonly Product[]): Condition[] | undefined {
  const [first, ...others] = products.map((product) => buildsFinding(units, product));
  return others.every((other) => first?.every((builds, i) => builds === other?.[i])) ? first : undefined;
}

/**
 * A search path decides alike for all names that the same folders offer, so those share their atoms. Two widget sets
 * with thirty names in common then make two kinds of build, rather than a billion.
 */
function byChoice({ key }: UsesEntry, units: readonly Module[], products: readonly Product[]): Condition[] {
  const isListed = products.some(({ main }) =>
    main?.uses.some((each) => each.key === key && each.inPath !== undefined),
  );
  const sorted = units.toSorted((a, b) => compareText(a.path, b.path));
  const places = sorted.map(({ path, folder }) => (isListed ? path : folder)).join(' or ');
  const choices = new Map<Module, Condition>();
  let undecided = ALWAYS;
  sorted.forEach((unit, index) => {
    const isChosen = index === units.length - 1 ? ALWAYS : when({ key: `~~${places}: ${index}` });
    choices.set(unit, and(undecided, isChosen));
    undecided = and(undecided, not(isChosen));
  });
  return units.map((unit) => choices.get(unit) ?? ALWAYS);
}

/** Those of the interface first, as the walk needs them. */
export function interfaceFirst(uses: readonly UsesEdge[]): UsesEdge[] {
  return uses.filter(isInInterface).concat(uses.filter((use) => !isInInterface(use)));
}

export const isInInterface = (use: UsesEdge): boolean => use.section === 'interface';
