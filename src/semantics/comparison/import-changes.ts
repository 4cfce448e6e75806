// Finds the names that a change to a module's uses clauses may affect.
import type { Module, UsesEntry } from '../../project/units/module.js';
import type { Section } from '../../project/units/written-entries.js';
import { wordNumber } from '../../syntax/lexer/words.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { flatMap, remember, unique } from '../../util/collections.js';
import { nameIndexOf } from '../names/name-index.js';
import { asAttribute } from '../names/names.js';
import { scopesOf } from '../scopes/file-scopes.js';
import type { Scope } from '../scopes/scope.js';
import type { Semantics } from '../semantics.js';

/** A uses entry, by what it can supply. */
interface Supplier {
  supplies(word: number): boolean;
  /** The parts of the unit's name. */
  readonly words: readonly number[];
  /** Undefined if it may supply any word. */
  readonly scopes: readonly Scope[] | undefined;
  /** The names of its helpers' members, and of those that they inherit. */
  readonly helperScopes: readonly Scope[];
}

const idOf = ({ key, condition, candidates }: UsesEntry): string =>
  [key, condition, ...candidates.map(({ path }) => path)].join(' ');

function supplierOf(entry: UsesEntry, semantics: Semantics): Supplier {
  const { key, candidates } = entry;
  const syntaxes = candidates.map(({ path }) =>
    semantics.syntaxOf(semantics.project.moduleAt(semantics.project.pathAfterChanges(path))),
  );
  const isOpaque = candidates.length === 0 || syntaxes.some(({ error }) => error);
  const words = key.split('.').map(wordNumber);
  const helpers = syntaxes.flatMap((syntax) => syntax.find('HelperType'));
  return {
    supplies(word) {
      for (const syntax of syntaxes) if (scopesOf(syntax).unit().mayDeclare(word)) return true;
      return isOpaque || words.includes(word);
    },
    words,
    scopes: isOpaque ? undefined : syntaxes.map((syntax) => scopesOf(syntax).unit()),
    helperScopes: helpers.flatMap((helper) => semantics.names.members.lineOf(scopesOf(helper.syntax).members(helper))),
  };
}

const suppliersById = new WeakMap<Semantics, Map<string, Supplier>>();

/** For each section, the words whose lookup now searches other units, or the same units in another order. */
export function wordsImportedAnew(before: Module, after: Module, semantics: Semantics): Record<Section, Set<number>> {
  const ids = new Map([...before.uses, ...after.uses].map((entry) => [entry, idOf(entry)]));
  const suppliers = remember(suppliersById, semantics, () => new Map<string, Supplier>());
  const supplierFor = (entry: UsesEntry): Supplier =>
    remember(suppliers, ids.get(entry) ?? idOf(entry), () => supplierOf(entry, semantics));
  const inSection = (section: Section): Set<number> => {
    const [had, has] = [before, after].map(({ uses }) =>
      uses.filter((entry) => section === 'implementation' || entry.section === section),
    );
    const isSame = had.length === has.length && had.every((entry, i) => ids.get(entry) === ids.get(has[i]));
    return new Set(isSame ? [] : affectedWords(before.syntax, had.map(supplierFor), has.map(supplierFor), semantics));
  };
  return { interface: inSection('interface'), implementation: inSection('implementation') };
}

function affectedWords(
  syntax: Syntax,
  had: readonly Supplier[],
  has: readonly Supplier[],
  { unitIndex }: Semantics,
): Int32Array {
  const differ = (test: (supplier: Supplier) => boolean): boolean => {
    for (let a = 0, b = 0; a < had.length || b < has.length; a++, b++) {
      while (a < had.length && !test(had[a])) a++;
      while (b < has.length && !test(has[b])) b++;
      if (had.at(a) !== has.at(b)) return true;
    }
    return false;
  };
  const helpers = differ(({ helperScopes }) => helperScopes.length > 0)
    ? unique(flatMap([...had, ...has], ({ helperScopes }) => helperScopes))
    : [];
  // The lists can differ for a word only if an added, removed or moved entry supplies it.
  const moved = movedSuppliers(had, has);
  const movedWith = unitIndex.finderFor(moved, ({ scopes }) => scopes);
  const all = unique([...had, ...has]);
  const allWith = unitIndex.finderFor(all, ({ scopes }) => scopes);
  const qualifiers = new Set(flatMap(all, ({ words }) => words));
  const isSuppliedAnew = (word: number): boolean => {
    const suppliers = (qualifiers.has(word) ? all : allWith(word)).filter((each) => each.supplies(word));
    return differ((supplier) => suppliers.includes(supplier));
  };
  const isAffected = (word: number): boolean => {
    for (const { sites } of helpers) if (sites.has(word)) return true;
    let isMoved = qualifiers.has(word);
    for (const supplier of movedWith(word)) isMoved ||= supplier.supplies(word);
    return isMoved && isSuppliedAnew(word);
  };
  const hasAttributes = syntax.tree.has('Attribute');
  return nameIndexOf(syntax).words.filter(
    (word) => isAffected(word) || (hasAttributes && isAffected(asAttribute(word))),
  );
}

function movedSuppliers(had: readonly Supplier[], has: readonly Supplier[]): Supplier[] {
  const moved: Supplier[] = [];
  let next = 0;
  for (const supplier of has) {
    const index = had.indexOf(supplier, next);
    moved.push(...(index < 0 ? [supplier] : had.slice(next, index)));
    if (index >= 0) next = index + 1;
  }
  return unique([...moved, ...had.slice(next)]);
}
