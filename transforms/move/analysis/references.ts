// Who names the moved items, and which units the moved code names.
import type { Module, UsesEntry } from '../../../src/project/units/module.js';
import { unitGraphOf } from '../../../src/project/units/unit-graph.js';
import type { Section } from '../../../src/project/units/written-entries.js';
import { mentions, namesIn } from '../../../src/semantics/names/mentions.js';
import { qualifierAround } from '../../../src/semantics/names/qualifiers.js';
import type { Declaration } from '../../../src/semantics/scopes/declaration.js';
import { scopesOf } from '../../../src/semantics/scopes/file-scopes.js';
import { itemOf, itemsOf } from '../../../src/semantics/scopes/items.js';
import type { Semantics } from '../../../src/semantics/semantics.js';
import { expandedElsewhere } from '../../../src/semantics/usage/inline-bodies.js';
import { lacksSource } from '../../../src/semantics/usage/missing-source.js';
import { usageOf } from '../../../src/semantics/usage/usage.js';
import { ALWAYS, and, buildsOf, NEVER, not, or } from '../../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../../src/syntax/tree/node.js';
import { isQualified } from '../../../src/syntax/tree/shapes.js';
import { publicMarkersIn } from '../../../src/uses/startup/linking.js';
import { unique } from '../../../src/util/collections.js';
import { Refusal } from '../refusal.js';
import { isBody, needsOf, needsUsesEntry } from './needs.js';
import { isExpanded, type Selection } from './selection.js';

export interface Requirement {
  readonly section: Section;
  /** No name shows the need. The entry is added for a trial, which tells whether an operator or the like needs it. */
  readonly isTentative: boolean;
}

export class References {
  /** The modules that need the target, the source and the target itself among them. */
  readonly callers = new Map<Module, Requirement>();
  /** The source's entries that the moved code needs, and the source itself, from the lowest rank to the highest. */
  readonly imports = new Map<UsesEntry | Module, Requirement>();
  /** The `Source` of each `Source.Name` whose name moves. */
  readonly qualifiers: Node[] = [];
  /** For each caller, the first token that needs a moved item. */
  readonly firstUses = new Map<Module, number>();
  /** The builds in which all that the moved code names is declared. */
  declaredIn = ALWAYS;

  /** @throws Refusal if a caller cannot be read. */
  constructor(
    private readonly selection: Selection,
    private readonly semantics: Semantics,
  ) {
    const { source } = selection;
    const users = unitGraphOf(semantics.project).usersOf(source);
    const keys = this.visibleKeys();
    for (const module of unique([source, ...users.map((entry) => entry.module)])) this.findCalls(module, keys);
    this.findImports();
  }

  moves(declaration: Declaration): boolean {
    const item = declaration.scope.syntax === this.selection.source.syntax ? itemOf(declaration) : undefined;
    return item !== undefined && this.selection.items.has(item);
  }

  isMoved({ syntax, firstToken }: Pick<Node, 'syntax' | 'firstToken'>): boolean {
    const { source, items } = this.selection;
    return (
      syntax === source.syntax &&
      !!itemsOf(syntax)
        .partAt(firstToken)
        ?.items.every((item) => items.has(item))
    );
  }

  /** The names under which other code sees the moved items. */
  private visibleKeys(): string[] {
    const { source, parts } = this.selection;
    const scopes = scopesOf(source.syntax);
    const helpers = parts.flatMap(({ nodes }) => nodes[0].find('HelperType'));
    const keys = scopes
      .unit()
      .keys()
      .filter((key) =>
        scopes
          .unit()
          .get(key)
          .some((each) => this.moves(each)),
      );
    const members = helpers.flatMap((helper) => scopes.members(helper).keys());
    return unique([...keys, ...keys.map((key) => key.replace(/attribute$/, '')), ...members]);
  }

  private findCalls(module: Module, keys: readonly string[]): void {
    const { semantics } = this;
    const { syntax } = module;
    const mentioned = keys.filter((key) => key !== '' && mentions(syntax, key));
    if (syntax.error) {
      if (mentioned.length === 0) return;
      throw new Refusal('not-editable', `${module.name} may use ${mentioned[0]}, but does not parse`, syntax.error);
    }
    let isNamedForOthers = false;
    const tokens = syntax.plainWords.filter(({ key }) => keys.includes(key)).map(({ token }) => token);
    for (const name of mentioned.flatMap((key) => namesIn(syntax, key))) {
      if (!semantics.meaningOf(name).declarations.some((each) => this.moves(each) && needsUsesEntry(each, name)))
        continue;
      tokens.push(name.firstToken);
      isNamedForOthers ||= !this.isMoved(name) && this.namesUnitForOthers(name);
      const qualifier = isQualified(name) ? qualifierAround(name, semantics, semantics.names)?.node : undefined;
      if (qualifier?.lastToken === name.firstToken - 2) this.qualifiers.push(qualifier);
    }
    const first = Math.min(...tokens.filter((firstToken) => !this.isMoved({ syntax, firstToken })));
    const { source, items } = this.selection;
    const isNeededAtHome =
      module === source &&
      needsOf(source, semantics).some(({ user, item }) => items.has(item) && !(user && items.has(user)));
    // Only the linker may know of a public symbol, so the source keeps it in every program that has it now.
    const isLinked = module === source && publicMarkersIn(syntax).some((marker) => this.isMoved(marker));
    if (first < Infinity || isNeededAtHome || isLinked) {
      const section = isNamedForOthers || first < scopesOf(syntax).interfaceEnd() ? 'interface' : 'implementation';
      this.callers.set(module, { section, isTentative: false });
      this.firstUses.set(module, first);
    } else if (module !== source && this.mayNeedUnnamed(module))
      this.callers.set(module, { section: 'implementation', isTentative: true });
  }

  /** Operators, helpers and the bodies of inline routines need a unit without naming it, and so may a missing include. */
  private mayNeedUnnamed(module: Module): boolean {
    const { source, items, parts } = this.selection;
    const { project } = this.semantics;
    if (
      module.kind === 'package' ||
      !project.isEditable(module.file) ||
      ![...items].some(({ isExported }) => isExported)
    )
      return false;
    const hasInline = project.dialect === 'delphi' && mentions(source.syntax, 'inline');
    const isImplicit = parts.some(
      ({ nodes, items: [{ key }] }) => key.startsWith('operator ') || nodes[0].child('HelperType'),
    );
    return hasInline || isImplicit || module.syntax.missingIncludes.some(({ argument }) => !/\.lrs'?$/i.test(argument));
  }

  /** Whether the name has its unit in front, in a body that Free Pascal expands elsewhere. That unit may not be private. */
  private namesUnitForOthers(name: Node): boolean {
    const { semantics } = this;
    if (name.parent?.kind !== 'Member' || !qualifierAround(name, semantics, semantics.names)) return false;
    return this.isExpandedElsewhere(name);
  }

  isExpandedElsewhere(name: Node): boolean {
    const items = itemsOf(name.syntax).partAt(name.firstToken)?.items ?? [];
    const isPromoted = items.some((item) => this.selection.promoted.has(item) && isExpanded(item));
    return isPromoted || expandedElsewhere(name, this.semantics) !== undefined;
  }

  private findImports(): void {
    const { semantics } = this;
    const { source, parts, promoted, items } = this.selection;
    const { syntax } = source;
    const found = new Map<UsesEntry | Module, Section>();
    const need = (unit: UsesEntry | Module, section: Section): void =>
      void found.set(unit, found.get(unit) === 'interface' ? 'interface' : section);
    for (const part of parts) {
      const isPromoted = part.items.some((item) => promoted.has(item));
      const exportedUpTo = isBody(part) ? (part.nodes[0].child('Heading')?.lastToken ?? 0) : part.last;
      const isOwnHeading = !isBody(part) || part.items[0].parts[0].nodes[0].kind !== 'TypeDeclaration';
      for (const name of syntax.tree.withoutTwins<'Name'>(syntax.tree.within('Name', part.first, part.last))) {
        const isExported =
          part.section === 'interface' || (isPromoted && isOwnHeading && name.firstToken <= exportedUpTo);
        const section = isExported || this.namesUnitForOthers(name) ? 'interface' : 'implementation';
        const { suppliers, suspects, declarations } = semantics.meaningOf(name);
        const stays = (each: Declaration): boolean =>
          each.scope.syntax === syntax && needsUsesEntry(each, name) && !this.moves(each);
        for (const entry of [...suppliers, ...suspects]) if (entry.module === source) need(entry, section);
        const declared = buildsOf(declarations);
        if (declared !== NEVER) this.declaredIn = and(this.declaredIn, or(not(name.condition), declared));
        if (declarations.some(stays)) need(source, section);
      }
    }
    const staysAtHome = needsOf(source, semantics).some(
      ({ user, item }) => user && items.has(user) && item.syntax === syntax && !items.has(item),
    );
    if (staysAtHome) need(source, 'implementation');
    for (const unit of [...source.uses, source]) {
      const section = found.get(unit);
      if (section) this.imports.set(unit, { section, isTentative: false });
      else if ('candidates' in unit) this.addUnnamed(unit);
    }
  }

  private addUnnamed(entry: UsesEntry): void {
    const { semantics } = this;
    const { source, parts } = this.selection;
    const hasCode = parts.some(isBody);
    if (lacksSource(entry, semantics)) {
      // Only Free Pascal has global operators.
      const mayServe = semantics.project.dialect === 'fpc' || /^(system\.)?variants$/.test(entry.key);
      if (hasCode && mayServe) this.imports.set(entry, { section: 'implementation', isTentative: false });
      return;
    }
    const hasWords = source.syntax.plainWords.some(({ token }) =>
      this.isMoved({ syntax: source.syntax, firstToken: token }),
    );
    if ((hasCode || hasWords) && usageOf(semantics.project, source).hiddenNeed(entry, 'module'))
      this.imports.set(entry, { section: hasWords && !hasCode ? 'interface' : 'implementation', isTentative: true });
  }
}
