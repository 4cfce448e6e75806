// What a module sees of other units: their exports in the order of its uses clauses, and their helpers.
import type { Module, UsesEntry } from '../../project/units/module.js';
import { wordNumber, wordOf } from '../../syntax/lexer/words.js';
import { ALWAYS, and, type Condition, NEVER, or } from '../../syntax/preprocessor/condition.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { indexBy, lazy, listOf, unique } from '../../util/collections.js';
import type { Declaration } from '../scopes/declaration.js';
import { scopesOf } from '../scopes/file-scopes.js';
import { prelude, STAND_INS_END } from '../scopes/prelude.js';
import type { Scope } from '../scopes/scope.js';
import { isInInterface, type Sources } from '../sources.js';
import type { Meaning } from './meaning.js';
import { mentions } from './mentions.js';
import { type Query, type Route, routeThrough, Search } from './search.js';

export interface VisibleHelper {
  readonly members: Scope;
  readonly entry?: UsesEntry;
}

const IMPLICIT = routeThrough(undefined, isInInterface);

/** The imports of one section of a module. */
export class Imports {
  private readonly meanings = new Map<number | string, Meaning>();

  /** @param entries In order of precedence, highest first. */
  constructor(
    private readonly semantics: Sources,
    private readonly syntax: Syntax,
    readonly entries: readonly UsesEntry[],
  ) {}

  /** What the name means in the used units and System. */
  meaningOf(query: Query, builds: Condition): Meaning {
    const { word, arity, role } = query;
    const plain = role === 'type' ? -1 - word : word;
    const question = builds === ALWAYS && arity === 0 ? plain : `${plain} ${builds} ${arity}`;
    let meaning = this.meanings.get(question);
    if (!meaning) this.meanings.set(question, (meaning = this.search(query, builds)));
    return meaning;
  }

  private search(query: Query, builds: Condition): Meaning {
    const search = new Search(query, this.semantics);
    let remaining = builds;
    for (const entry of this.entriesWith()(search.word)) {
      remaining = this.lookInEntry(entry, search, remaining);
      if (remaining === NEVER) return search.finish();
    }
    this.lookInSystem(search, remaining);
    if (!search.hasFound) {
      for (const entry of this.entriesVaryingByTarget()) search.suspect(entry);
    }
    return search.finish();
  }

  private readonly entriesVaryingByTarget = lazy(() =>
    this.entries.filter(({ candidates }) => candidates.some((unit) => unit.variesByTarget)),
  );

  readonly entriesWithoutSource = lazy(() => this.entries.filter(({ candidates }) => candidates.length === 0));

  /** Finds the entries that may declare a word, in order. */
  private readonly entriesWith = lazy(() =>
    this.semantics.unitIndex.finderFor(this.entries, ({ candidates }) => {
      const syntaxes = candidates.map((unit) => this.semantics.syntaxOf(unit));
      const areUnits = syntaxes.length > 0 && syntaxes.every(({ roots }) => roots[0]?.kind === 'Unit');
      return areUnits ? syntaxes.map((syntax) => scopesOf(syntax).unit()) : undefined;
    }),
  );

  /** A quick test that makes no declarations. If it passes, a search of all builds finds something. */
  exportsAny(word: number, wantsType: boolean): boolean {
    for (const { condition, candidates } of this.entriesWith()(word)) {
      for (const unit of candidates) if (condition !== NEVER && this.surelyExports(unit, word, wantsType)) return true;
    }
    const { system } = this.semantics.implicitUnits();
    return system !== undefined && this.surelyExports(system, word, wantsType);
  }

  private surelyExports(unit: Module, word: number, wantsType: boolean): boolean {
    const syntax = this.semantics.syntaxOf(unit);
    return syntax.roots[0]?.kind === 'Unit' && scopesOf(syntax).surelyExports(word, wantsType);
  }

  lookInEntry(entry: UsesEntry, search: Search, builds: Condition): Condition {
    const { condition, candidates } = entry;
    if (and(builds, condition) === NEVER) return builds;
    if (candidates.length === 0) {
      search.doubt(`the source of ${entry.name} was not found`, and(builds, condition), entry);
      return builds;
    }
    let remaining = NEVER;
    for (const unit of candidates)
      remaining = or(remaining, this.lookInUnit(unit, search, builds, routeThrough(entry, isInInterface)));
    return remaining;
  }

  private lookInUnit(unit: Module, search: Search, builds: Condition, route: Route): Condition {
    const syntax = this.semantics.syntaxOf(unit);
    if (syntax.roots[0]?.kind === 'Unit') return search.lookIn(scopesOf(syntax).unit(), builds, route);
    if (mentions(syntax, wordOf(search.word)))
      search.doubt(`${unit.name} could not be read`, and(builds, route.condition), route.entry);
    return builds;
  }

  /** Looks in the units that every module uses implicitly. */
  lookInSystem(search: Search, builds: Condition): void {
    let remaining = builds;
    const { system, objpas } = this.semantics.implicitUnits();
    if (objpas)
      remaining = this.lookInUnit(
        objpas,
        search,
        remaining,
        routeThrough(undefined, isInInterface, this.hasObjectPascal()),
      );
    if (system) remaining = this.lookInUnit(system, search, remaining, IMPLICIT);
    for (const unit of this.sysInit()) remaining = this.lookInUnit(unit, search, remaining, IMPLICIT);
    search.lookIn(scopesOf(prelude()).unit(), remaining, routeThrough(undefined, this.applies));
  }

  /** Delphi's second implicit unit, which has HInstance. */
  private readonly sysInit = lazy(() => {
    const { project } = this.semantics;
    return project.dialect === 'delphi' ? project.libraryUnitsNamed('SysInit') : [];
  });

  /** Whether a declaration of the prelude counts. Free Pascal's System declares Round and its like; Delphi's does not. */
  private readonly applies = (declaration: Declaration): boolean => {
    const { semantics } = this;
    const { system } = semantics.implicitUnits();
    if (!system) return declaration.identifier.start < STAND_INS_END;
    if (semantics.isBuiltIn(declaration)) return true;
    return semantics.project.dialect === 'delphi' && semantics.exported(system, declaration.key).length === 0;
  };

  /** The builds in which Free Pascal adds its objpas unit. */
  readonly hasObjectPascal = lazy((): Condition => {
    const isOn = (mode: string): Condition => this.syntax.tokens.switches.at(`MODE ${mode}`);
    return this.semantics.underThisCompiler(['OBJFPC', 'DELPHI', 'DELPHIUNICODE'].map(isOn).reduce(or));
  });

  mayStartUnitName(word: number): boolean {
    return this.firstWords().has(word);
  }

  private readonly firstWords = lazy(() => {
    const words = new Set<number>();
    const addStartOf = (name: string): unknown => words.add(wordNumber(name.includes('.') ? name.split('.')[0] : name));
    for (const name of ['system', 'objpas', scopesOf(this.syntax).unitName()?.key ?? '']) addStartOf(name);
    for (const entry of this.entries) for (const name of qualifiersOf(entry)) addStartOf(name);
    return words;
  });

  /** The entries that a qualifier such as `SysUtils` or `System.SysUtils` names. */
  readonly entriesByName = lazy(() => indexBy(this.entries, qualifiersOf));

  /** False if no visible helper has a member of that name, or inherits from one that may. */
  mayHaveHelperFor(word: number): boolean {
    const units = this.unitsWithHelpers();
    if (!helperWords.has(word) && !this.seesInheritingHelper()) return false;
    return units.some(({ helpers }) => helpers.mayInherit || helpers.words.has(word));
  }

  private readonly seesInheritingHelper = lazy(() => this.unitsWithHelpers().some(({ helpers }) => helpers.mayInherit));

  /** The module's own and imported helpers. Compilers rank them differently, so the order is not significant. */
  readonly helpers = lazy((): VisibleHelper[] =>
    this.unitsWithHelpers().flatMap(({ syntax, helpers, entry }) =>
      (syntax === this.syntax ? helpers.all : helpers.exported).map((members) => ({ members, entry })),
    ),
  );

  /** Free Pascal ranks these helpers below those of the implementation's units, unlike other own declarations. */
  ownInterfaceHelpers(): readonly Scope[] {
    return this.syntax.tree.has('HelperType') ? helpersDeclaredIn(this.syntax).exported : [];
  }

  private readonly unitsWithHelpers = lazy(() => {
    const { semantics } = this;
    const units: { syntax: Syntax; entry: UsesEntry | undefined; helpers: ReturnType<typeof helpersDeclaredIn> }[] = [];
    const add = (syntax: Syntax, entry?: UsesEntry): void => {
      const helpers = helpersDeclaredIn(syntax);
      if (helpers.all.length > 0) units.push({ syntax, entry, helpers });
    };
    add(this.syntax);
    for (const entry of this.entries) for (const unit of entry.candidates) add(semantics.syntaxOf(unit), entry);
    for (const unit of listOf(semantics.implicitUnits().system)) add(semantics.syntaxOf(unit));
    return units;
  });
}

function qualifiersOf({ key, candidates }: UsesEntry): string[] {
  const isPlain = !key.includes('.') && candidates.every((unit) => unit.key === key);
  return isPlain ? [key] : unique([key, ...candidates.map((unit) => unit.key), key.slice(key.lastIndexOf('.') + 1)]);
}

/** The members of all the helpers that have been read. They are few, so this one set rules out nearly every word. */
const helperWords = new Set<number>();

const helpersDeclaredIn = perSyntax((syntax) => {
  const scopes = scopesOf(syntax);
  const nodes = syntax.find('HelperType').reverse();
  const all = nodes.map((helper) => scopes.members(helper));
  const words = new Set(all.flatMap(({ sites }) => sites.words()));
  for (const word of words) helperWords.add(word);
  return {
    all,
    exported: all.filter((_, i) => scopes.isInInterface(nodes[i])),
    words,
    mayInherit: all.some((members) => members.nodes[0].child('Ancestors')),
  };
});
