// What a module needs each of its uses entries for.
import type { Project } from '../../project/project.js';
import type { Module, UsesEntry } from '../../project/units/module.js';
import { wordNumber, wordOf } from '../../syntax/lexer/words.js';
import { overlap } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { isQualified } from '../../syntax/tree/shapes.js';
import { compareText, flatMap, lazy, remember, unique } from '../../util/collections.js';
import { asAttribute } from '../names/names.js';
import { blocked, citing, type Obstacle, suspected } from '../obstacle.js';
import type { Declaration } from '../scopes/declaration.js';
import { missingCodeIn } from '../scopes/opaque-regions.js';
import type { Scope } from '../scopes/scope.js';
import { semanticsOf } from '../semantics.js';
import { hasFamily } from '../types/type.js';
import { unitsForForm } from './forms.js';
import { expandedElsewhere, unitsForInlining } from './inline-bodies.js';
import { isPortable } from './library-units.js';
import { Mentions, type Part } from './mentions.js';
import { isReadable, lacksSource } from './missing-source.js';
import { operatorsOf, OperatorUses } from './operators.js';
import { ownHelperHiddenBy, type Rival, rivalsOf } from './rank.js';
import { firstUndeclaredName } from './undeclared-names.js';

const usages = new WeakMap<Module, Usage>();

export const usageOf = (project: Project, module: Module): Usage =>
  remember(usages, module, () => new Usage(new Mentions(module, semanticsOf(project))));

export class Usage {
  private readonly operators = lazy(() => new OperatorUses(this.mentions));
  private readonly forInlining = lazy(() => unitsForInlining(this.mentions));
  private readonly forForm = lazy(() => unitsForForm(this.mentions.module, this.mentions.semantics));

  private readonly undeclaredNames = new Map<Part, Node | undefined>();

  constructor(private readonly mentions: Mentions) {}

  /** Whether the part has a name, in any build, that stands for the unit or for something that it declares. */
  isNamed(entry: UsesEntry, part: Part): boolean {
    const { semantics } = this.mentions;
    for (const name of this.namesFor(entry, part)) {
      const { suppliers, declarations } = semantics.meaningOf(name);
      // A member's suppliers are helpers.
      const isMember =
        declarations.length > 0 &&
        declarations.every(({ scope, kind }) => scope.kind === 'type' && kind !== 'enumValue');
      if (suppliers.includes(entry) && !isMember) return true;
    }
    return false;
  }

  /** Why the part needs the entry even though `isNamed` is false. Certain reasons come before suspicions. */
  hiddenNeed(entry: UsesEntry, part: Part): Obstacle | undefined {
    const inCode = (): Obstacle | undefined => this.operator(entry) ?? this.variant(entry) ?? this.inlining(entry);
    return (
      this.unreadable(entry) ??
      this.form(entry, part) ??
      this.helper(entry, part) ??
      this.plainWord(entry, part) ??
      (part === 'module' ? inCode() : (ownHelperHiddenBy(entry, this.mentions) ?? this.expandedQualifier(entry))) ??
      this.missingInclude(entry, part) ??
      this.unknownName(entry, part) ??
      this.misread(entry, part)
    );
  }

  /** The later interface entries whose names the entry would hide, if it alone moved to the implementation. */
  rivalsOf(entry: UsesEntry): Rival[] {
    return rivalsOf(entry, this.mentions);
  }

  /** The names of the unit's declarations that the module refers to through the entry, sorted. */
  symbolsOf(entry: UsesEntry): string[] {
    const { semantics } = this.mentions;
    const meanings = [
      ...[...this.namesFor(entry, 'module')].map((name) => semantics.meaningOf(name)),
      ...[...this.mentions.helperUses(entry, 'module')].map(({ meaning }) => meaning),
    ];
    const syntaxes = entry.candidates.map((unit) => semantics.syntaxOf(unit));
    const isOwn = ({ kind, identifier }: Declaration): boolean =>
      kind !== 'unit' && syntaxes.includes(identifier.syntax);
    const declarations = unique(meanings.filter(({ suppliers }) => suppliers.includes(entry))).flatMap(
      (each) => each.declarations,
    );
    const names = unique(declarations.filter(isOwn).map((declaration) => declaration.qualifiedName));
    return names.sort((a, b) => compareText(a.toLowerCase(), b.toLowerCase()));
  }

  /** Qualifiers come first: a manager has thousands of calls that any of its units could supply. */
  private *namesFor(entry: UsesEntry, part: Part): Iterable<Node<'Name'>> {
    const { mentions } = this;
    yield* mentions.names(entry, part, qualifierWordsOf(entry));
    const isExported = mentions.exportedBy(entry);
    const isExportedOrAttribute = (word: number): boolean => isExported(word) || isExported(asAttribute(word));
    yield* mentions.names(entry, part, mentions.syntax.tree.has('Attribute') ? isExportedOrAttribute : isExported);
  }

  private unreadable(entry: UsesEntry): Obstacle | undefined {
    const { semantics } = this.mentions;
    if (lacksSource(entry, semantics)) return blocked('missing-source', 'its source was not found');
    const isRead = entry.candidates.every((unit) => isReadable(unit, semantics));
    return isRead ? undefined : blocked('unreadable-unit', 'its source could not be read as a unit');
  }

  private form({ candidates }: UsesEntry, part: Part): Obstacle | undefined {
    const { components, links } = this.forForm();
    return candidates
      .map((unit) => components.get(unit) ?? (part === 'module' ? links.get(unit) : undefined))
      .find(Boolean);
  }

  private helper(entry: UsesEntry, part: Part): Obstacle | undefined {
    for (const { at, member, meaning } of this.mentions.helperUses(entry, part)) {
      if (meaning.suppliers.includes(entry))
        return citing(at.location, (line) => blocked('helper', `its helper has a say in ${member} on ${line}`));
    }
    const hasOperators = this.mentions
      .helpers()
      .some((helper) => helper.entry === entry && declaresOperators(helper.members));
    return hasOperators && part === 'module' ? blocked('helper', 'it has a helper with operators') : undefined;
  }

  private plainWord(entry: UsesEntry, part: Part): Obstacle | undefined {
    const { mentions } = this;
    const qualifierWords = qualifierWordsOf(entry);
    const isExported = mentions.exportedBy(entry);
    // A directive in or before the implementation's clause is read before the units of that clause are.
    const last = mentions.module.uses.findLast(({ section }) => section === 'implementation');
    const beforeLoading = last?.node?.parent?.lastToken ?? -1;
    const word = mentions.plainWords().find(({ key, token, condition }) => {
      const isSeen = mentions.sees(entry, token <= beforeLoading ? 'module' : part, token);
      if (!isSeen || !overlap(condition, entry.condition)) return false;
      const number = wordNumber(key);
      return (
        isExported(number) ||
        qualifierWords.includes(number) ||
        (mentions.hasHelper(entry) && mentions.isHelperMember(number))
      );
    });
    if (!word) return undefined;
    return citing(mentions.syntax.tokens.locationOf(word.token), (line) =>
      blocked('plain-word', `${word.key} stands in a directive, in assembler or in unparsed code near ${line}`),
    );
  }

  private operator(entry: UsesEntry): Obstacle | undefined {
    const { mentions } = this;
    if (operatorsOf(entry, mentions.semantics).length === 0) return undefined;
    const hasUnparsedCode = mentions.syntax.unparsed.some(({ condition }) => overlap(condition, entry.condition));
    return (
      this.operators().needFor(entry) ??
      (hasUnparsedCode ? blocked('operator', 'unparsed code may use its operators') : undefined)
    );
  }

  private variant(entry: UsesEntry): Obstacle | undefined {
    if (!/^(system\.)?variants$/.test(entry.key)) return undefined;
    const { syntax, semantics } = this.mentions;
    const isVariant = (node: Node): boolean => hasFamily(semantics.types.of(node), 'variant');
    const value = syntax.findInEveryTree('Name').find(isVariant) ?? syntax.findInEveryTree('Index').find(isVariant);
    return value && citing(value.location, (line) => blocked('variant', `${line} works with a Variant`));
  }

  private inlining(entry: UsesEntry): Obstacle | undefined {
    const routine = entry.candidates.map((unit) => this.forInlining().get(unit)).find(Boolean);
    return routine && blocked('inline-body', `Delphi needs it to expand the inline routine ${routine.qualifiedName}`);
  }

  private expandedQualifier(entry: UsesEntry): Obstacle | undefined {
    const { semantics } = this.mentions;
    for (const name of this.mentions.names(entry, 'module', qualifierWordsOf(entry))) {
      const { suppliers, declarations } = semantics.meaningOf(name);
      if (!suppliers.includes(entry) || declarations.some(({ kind }) => kind !== 'unit')) continue;
      const routine = expandedElsewhere(name, semantics);
      if (!routine) continue;
      return citing(name.location, (line) =>
        blocked(
          'inline-body',
          `${routine.qualifiedName} names it on ${line}, and Free Pascal expands that routine in other units`,
        ),
      );
    }
    return undefined;
  }

  private missingInclude(entry: UsesEntry, part: Part): Obstacle | undefined {
    const include = missingCodeIn(this.mentions.syntax).find(
      ({ token, condition }) => this.mentions.sees(entry, part, token) && overlap(condition, entry.condition),
    );
    return include && suspected('missing-include', `${include.argument} is missing, and may need it`);
  }

  private misread(entry: UsesEntry, part: Part): Obstacle | undefined {
    const path = entry.unresolvedPathBefore;
    if (path)
      return suspected(
        'unknown-path',
        `${path} on the search path cannot be evaluated, and may hold another ${entry.name}`,
      );
    const name = remember(this.undeclaredNames, part, () => firstUndeclaredName(this.mentions, part));
    if (!name || !this.mentions.sees(entry, part, name.firstToken)) return undefined;
    return citing(name.location, (line) =>
      suspected('unknown-name', `${name.text} on ${line} has no declaration, so a unit was misread, perhaps this one`),
    );
  }

  private unknownName(entry: UsesEntry, part: Part): Obstacle | undefined {
    const { mentions } = this;
    const { semantics } = mentions;
    const mayExportMore = entry.candidates.some((unit) => {
      const { missingIncludes, unparsed } = semantics.syntaxOf(unit);
      return (unit.variesByTarget && !isPortable(unit.key)) || missingIncludes.length + unparsed.length > 0;
    });
    const isStandard = ({ identifier }: Declaration): boolean => semantics.moduleOf(identifier)?.origin === 'standard';
    const isExported = mentions.exportedBy(entry);
    // What the compiler itself declares is found in every build.
    const mayBeItsOwn = (word: number): boolean =>
      isExported(word) || (mayExportMore && !semantics.isBuiltInName(wordOf(word)));
    for (const name of mentions.names(entry, part, mayBeItsOwn)) {
      if (isQualified(name)) continue;
      const { suspects, declarations } = semantics.meaningOf(name);
      // Free Pascal's SysUtils hides the GetTickCount of Windows, but Delphi's does not.
      const mayWin = (): boolean => declarations.length === 0 || (mayExportMore && declarations.every(isStandard));
      if (suspects.includes(entry) || (isExported(wordNumber(name.key)) && mayWin())) {
        return citing(name.location, (line) =>
          suspected('unknown-name', `${name.text} on ${line} may come from it in some build`),
        );
      }
    }
    return undefined;
  }
}

const withOperators = new WeakMap<Scope, boolean>();

const declaresOperators = (helper: Scope): boolean =>
  remember(withOperators, helper, () => helper.keys().some((key) => /^(operator |op_)/.test(key)));

/** The words that a qualifier for the unit may be made of. */
function qualifierWordsOf({ key, candidates }: UsesEntry): readonly number[] {
  const others = candidates.filter((unit) => unit.key !== key).map((unit) => unit.key);
  if (others.length === 0 && !key.includes('.')) return [wordNumber(key)];
  return flatMap(unique([key, ...others]), (name) => name.split('.').map(wordNumber));
}
