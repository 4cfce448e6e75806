// Which names a change to a module's uses clauses bears on.
import { unique } from '../project/collections.js';
import type { Module } from '../project/module.js';
import type { UsesEntry } from '../project/uses-entry.js';
import type { Section } from '../project/written-entries.js';
import { wordOf } from '../syntax/words.js';
import { scopesOf } from './file-scopes.js';
import { membersOf } from './members.js';
import { vocabularyOf } from './mentions.js';
import type { Scope } from './scope.js';
import type { Semantics } from './semantics.js';

/** A uses entry, by what it can supply. */
interface Supplier {
  readonly id: string;
  supplies(key: string): boolean;
  /** The names of its helpers' members, and of those that they inherit. */
  readonly helperScopes: readonly Scope[];
}

const idOf = ({ key, condition, candidates }: UsesEntry): string =>
  [key, condition, ...candidates.map(({ path }) => path)].join(' ');

function supplierOf(entry: UsesEntry, semantics: Semantics): Supplier {
  const { key, candidates } = entry;
  const syntaxes = candidates.map(({ path }) => semantics.syntaxOf(semantics.project.moduleAt(path)));
  const scopes = syntaxes.map((syntax) => scopesOf(syntax).unit());
  const isOpaque = candidates.length === 0 || syntaxes.some(({ error }) => error);
  const words = key.split('.');
  const helpers = syntaxes.flatMap((syntax) => syntax.find('HelperType'));
  const { types } = semantics;
  return {
    id: idOf(entry),
    supplies: (name) => isOpaque || words.includes(name) || scopes.some((scope) => scope.mayDeclare(name)),
    helperScopes: helpers
      .flatMap((helper) => types.ancestryOf(types.of(helper)[0]))
      .flatMap((type) => membersOf(type) ?? []),
  };
}

/** The module's words for which a section now asks other units than it did, or asks them in another order. */
export function keysImportedAnew(before: Module, after: Module, section: Section, semantics: Semantics): Set<string> {
  const inSight = ({ uses }: Module): UsesEntry[] =>
    uses.filter((entry) => section === 'implementation' || entry.section === section);
  const entries = [inSight(before), inSight(after)];
  if (entries[0].map(idOf).join() === entries[1].map(idOf).join()) return new Set();
  const sides = entries.map((side) => side.map((entry) => supplierOf(entry, semantics)));
  const differ = (test: (supplier: Supplier) => boolean): boolean => {
    const [had, has] = sides.map((side) =>
      side
        .filter(test)
        .map(({ id }) => id)
        .join(),
    );
    return had !== has;
  };
  const helpers = differ(({ helperScopes }) => helperScopes.length > 0)
    ? unique(sides.flat().flatMap(({ helperScopes }) => helperScopes))
    : [];
  // Two lists that agree once the entries that came, went or moved are taken out can differ only through those.
  const moved = movedSuppliers(sides[0], sides[1]);
  const isAffected = (key: string): boolean =>
    helpers.some((scope) => scope.has(key)) ||
    (moved.some(({ supplies }) => supplies(key)) && differ(({ supplies }) => supplies(key)));
  const hasAttributes = before.syntax.tree.allOfKind('Attribute').length > 0;
  const keys = Array.from(vocabularyOf(before.syntax), wordOf);
  return new Set(keys.filter((key) => isAffected(key) || (hasAttributes && isAffected(`${key}attribute`))));
}

function movedSuppliers(had: readonly Supplier[], has: readonly Supplier[]): Supplier[] {
  const steady = new Set<Supplier>();
  let next = 0;
  for (const supplier of has) {
    const index = had.findIndex(({ id }, i) => i >= next && id === supplier.id);
    if (index < 0) continue;
    steady.add(supplier).add(had[index]);
    next = index + 1;
  }
  return [...had, ...has].filter((supplier) => !steady.has(supplier));
}
