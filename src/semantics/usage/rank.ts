// An entry that moves to the implementation outranks the interface entries that came after it. In Free Pascal,
// its helpers also outrank those of the module's own interface.
import type { Module, UsesEntry } from '../../project/units/module.js';
import { wordNumber, wordOf } from '../../syntax/lexer/words.js';
import { ALWAYS, overlap } from '../../syntax/preprocessor/condition.js';
import { isQualified } from '../../syntax/tree/shapes.js';
import { flatMap, lazy, remember, unique } from '../../util/collections.js';
import { nameIndexOf } from '../names/name-index.js';
import { asAttribute } from '../names/names.js';
import { areDisjointOverloads } from '../names/overloads.js';
import { opaqueRegionIn, plainQuery } from '../names/search.js';
import { blocked, type Obstacle, suspected } from '../obstacle.js';
import { missingCodeIn } from '../scopes/opaque-regions.js';
import type { Scope } from '../scopes/scope.js';
import type { Semantics } from '../semantics.js';
import { type Mentions, scopeOf } from './mentions.js';
import { isReadable, lacksSource } from './missing-source.js';
import { operatorsOf } from './operators.js';

/** A later entry that must keep its precedence, unless it moves too. */
export interface Rival extends Obstacle {
  readonly entry: UsesEntry;
}

export function rivalsOf(entry: UsesEntry, mentions: Mentions): Rival[] {
  const { uses } = mentions.module;
  const later = uses
    .slice(uses.indexOf(entry) + 1)
    .filter(({ section, condition }) => section === 'interface' && overlap(condition, entry.condition));
  const check = new ShadowingCheck(entry, mentions);
  const rivals: Rival[] = [];
  for (const other of later) {
    const need = check.with(other);
    if (need) rivals.push({ ...need, entry: other });
  }
  return rivals;
}

export function ownHelperHiddenBy(entry: UsesEntry, mentions: Mentions): Obstacle | undefined {
  const own = mentions.ownInterfaceHelpers();
  return own.length > 0 ? new ShadowingCheck(entry, mentions).withOwnHelpers(own) : undefined;
}

class ShadowingCheck {
  private readonly semantics: Semantics;

  constructor(
    private readonly entry: UsesEntry,
    private readonly mentions: Mentions,
  ) {
    this.semantics = mentions.semantics;
  }

  with(other: UsesEntry): Obstacle | undefined {
    const shared = this.keysSharedWith(other);
    const hidden = this.hiddenName(other, shared) ?? this.hiddenHelper(other);
    if (hidden) return { code: 'shadowing', reason: `it would hide ${hidden} of ${other.name}` };
    if (this.hasOpaqueRegions(this.entry)) {
      const reason = `it could hide any name of ${other.name}, since not all that it declares is known`;
      return { code: 'may-shadow', reason };
    }
    const suspicion = this.suspicion(other, shared);
    return suspicion === undefined ? undefined : suspected('may-shadow', suspicion);
  }

  withOwnHelpers(own: readonly Scope[]): Obstacle | undefined {
    const { entry, mentions, semantics } = this;
    const theirs = mentions.helpers().filter((helper) => helper.entry === entry);
    const contested = semantics.names.members.contestedBetween(own, theirs);
    const member = contested.length > 0 ? this.usedMemberOf(contested) : undefined;
    if (member) return blocked('shadowing', `it would hide the unit's own helper (for ${member})`);
    if (this.hasOpaqueRegions(entry))
      return blocked('may-shadow', "it could hide the unit's own helper, since not all that it declares is known");
    const include = contested.length > 0 ? missingCodeIn(mentions.syntax).at(0) : undefined;
    return (
      include &&
      suspected('may-shadow', `it could hide the unit's own helper from ${include.argument}, which is missing`)
    );
  }

  private usedMemberOf(helpers: readonly Scope[]): string | undefined {
    const { entry, mentions } = this;
    for (const { member, meaning } of mentions.helperUses(entry, 'module')) {
      if (meaning.declarations.some(({ scope }) => helpers.includes(scope))) return member;
    }
    return mentions.plainWords().find(({ key }) => helpers.some((helper) => helper.has(key)))?.key;
  }

  /** What the entry's unit exports and the module may use: by a name, as an operator, or in code that is not read. */
  private readonly exposedWords = lazy((): number[] => {
    const { entry, mentions, semantics } = this;
    const { syntax } = mentions;
    const scopes = entry.candidates.map((unit) => scopeOf(unit, semantics));
    const isExported = mentions.exportedBy(entry);
    if (missingCodeIn(syntax).length > 0)
      return unique(flatMap(scopes, ({ sites }) => sites.words())).filter(isExported);
    const { words } = nameIndexOf(syntax);
    const unnamed = [...operatorsOf(entry, semantics), ...mentions.plainWords()].map(({ key }) => wordNumber(key));
    const attributes = syntax.tree.has('Attribute') ? words.map(asAttribute) : [];
    return unique([...words.filter(isExported), ...[...attributes, ...unnamed].filter(isExported)]);
  });

  /** The words that both units export, where the order of the units may decide which declaration is meant. */
  private keysSharedWith(other: UsesEntry): string[] {
    const { entry, semantics } = this;
    const shared: string[] = [];
    for (const theirs of other.candidates) {
      const { sites } = scopeOf(theirs, semantics);
      for (const word of this.exposedWords()) {
        if (sites.has(word) && entry.candidates.some((mine) => clash(mine, theirs, word, semantics)))
          shared.push(wordOf(word));
      }
    }
    return shared;
  }

  private hiddenName(other: UsesEntry, shared: readonly string[]): string | undefined {
    const { entry, mentions, semantics } = this;
    if (shared.length === 0) return undefined;
    const words = new Set(shared.flatMap((key) => [key, key.replace(/attribute$/, '')]).map(wordNumber));
    const isShared = (word: number): boolean => words.has(word);
    for (const name of mentions.names(entry, 'module', isShared)) {
      if (isQualified(name) || name.twins.every((twin) => twin.ancestor('Interface'))) continue;
      if (semantics.meaningOf(name).suppliers.includes(other)) return `the ${name.text}`;
    }
    const key =
      shared.find((each) => each.startsWith('operator ')) ??
      mentions.plainWords().find((word) => shared.includes(word.key))?.key;
    return key && `the ${key}`;
  }

  private hiddenHelper(other: UsesEntry): string | undefined {
    const { entry, mentions } = this;
    if (!mentions.hasHelper(entry) || !mentions.hasHelper(other)) return undefined;
    for (const { member, meaning } of mentions.helperUses(entry, 'module')) {
      if (meaning.suppliers.includes(other) && meaning.suppliers.includes(entry)) return `the helper (for ${member})`;
    }
    return undefined;
  }

  private suspicion(other: UsesEntry, shared: readonly string[]): string | undefined {
    const { entry, mentions, semantics } = this;
    const include = missingCodeIn(mentions.syntax).find(({ token }) => mentions.sees(entry, 'module', token));
    if (include && (shared.length > 0 || (mentions.hasHelper(entry) && mentions.hasHelper(other)))) {
      return `it could hide names of ${other.name} from ${include.argument}, which is missing`;
    }
    if (!lacksSource(other, semantics) && !this.hasOpaqueRegions(other)) return undefined;
    const unseen = `${other.name}, whose source is ${other.candidates.length > 0 ? 'incomplete' : 'missing'}`;
    if (mentions.hasHelper(entry)) return `its helper could hide one in ${unseen}`;
    if (operatorsOf(entry, semantics).length > 0) return `its operators could hide those of ${unseen}`;
    for (const name of mentions.names(entry, 'module', mentions.exportedBy(entry))) {
      if (isQualified(name) || !semantics.meaningOf(name).suspects.includes(other)) continue;
      return `its ${name.text} could hide one in ${unseen}`;
    }
    return undefined;
  }

  private hasOpaqueRegions({ candidates }: UsesEntry): boolean {
    for (const unit of candidates) {
      if (!isReadable(unit, this.semantics)) return true;
      const scope = scopeOf(unit, this.semantics);
      if (
        scope.opaqueRegions.length > 0 &&
        opaqueRegionIn(scope, plainQuery('', this.mentions.syntax.roots[0]), ALWAYS)
      )
        return true;
    }
    return false;
  }
}

const clashes = new WeakMap<Module, Map<Module, Map<number, boolean>>>();

function clash(mine: Module, theirs: Module, word: number, semantics: Semantics): boolean {
  const byUnit = remember(clashes, mine, () => new Map<Module, Map<number, boolean>>());
  const known = remember(byUnit, theirs, () => new Map<number, boolean>());
  return remember(known, word, () => {
    const [own, others] = [mine, theirs].map((unit) => semantics.exported(unit, wordOf(word)));
    return own.some((a) => others.some((b) => !areDisjointOverloads(a, b, semantics)));
  });
}
