import type { Module } from '../../project/module.js';
import type { UsesEntry } from '../../project/uses-entry.js';
import type { Semantics } from '../semantics.js';

/** The part of a module that a question is about. */
export type Part = 'interface' | 'module';

/** Whether the entry may mean a unit whose source is not at hand, for some program. */
export function lacksSource(entry: UsesEntry, { project }: Semantics): boolean {
  if (!entry.variesByProgram) return entry.candidates.length === 0;
  return project.products.some((product) => entry.candidatesIn(product).length === 0);
}

export const isReadable = (unit: Module, semantics: Semantics): boolean =>
  semantics.syntaxOf(unit).roots[0]?.kind === 'Unit';
