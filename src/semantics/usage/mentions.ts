// The places where a module may refer to its units. Only names that a unit could supply are ever resolved.
import type { Module, UsesEntry } from '../../project/units/module.js';
import { wordNumber } from '../../syntax/lexer/words.js';
import { overlap } from '../../syntax/preprocessor/condition.js';
import type { PlainWord } from '../../syntax/preprocessor/preprocessor.js';
import type { Node } from '../../syntax/tree/node.js';
import { isForIn, routineKeyOf } from '../../syntax/tree/shapes.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { flatMap, lazy } from '../../util/collections.js';
import type { Imports, VisibleHelper } from '../names/imports.js';
import type { Meaning } from '../names/meaning.js';
import { nameIndexOf, type WordTest } from '../names/name-index.js';
import { plainQuery } from '../names/search.js';
import { scopesOf } from '../scopes/file-scopes.js';
import type { Scope } from '../scopes/scope.js';
import type { Semantics } from '../semantics.js';
import { isInInterface } from '../sources.js';
import { defaultPropertiesOf } from '../types/expression-types.js';
import { unknownType } from '../types/type.js';

/** The part of a module that a query covers. */
export type Part = 'interface' | 'module';

/** A use of a member that a helper may supply. */
export interface HelperUse {
  readonly at: Node;
  readonly member: string;
  readonly meaning: Meaning;
}

/** A unit's top-level scope, which includes its exports. */
export const scopeOf = (unit: Module, semantics: Semantics): Scope => scopesOf(semantics.syntaxOf(unit)).unit();

export class Mentions {
  readonly syntax: Syntax;

  constructor(
    readonly module: Module,
    readonly semantics: Semantics,
  ) {
    this.syntax = semantics.syntaxOf(module);
  }

  /** Whether something at this token lies in the part, and after the entry. */
  sees(entry: UsesEntry, part: Part, token: number): boolean {
    const isInPart = part === 'module' || token <= scopesOf(this.syntax).interfaceEnd();
    return isInPart && token > (entry.node?.firstToken ?? 0);
  }

  /** The names in a part whose word is listed or passes the test, in the builds that have the entry. */
  *names(entry: UsesEntry, part: Part, wanted: WordTest | readonly number[]): Iterable<Node<'Name'>> {
    const { tree } = this.syntax;
    const index = nameIndexOf(this.syntax);
    const { ids, starts } = index;
    const end = part === 'module' ? Infinity : scopesOf(this.syntax).interfaceEnd();
    for (const place of typeof wanted === 'function' ? index.placesOfAccepted(wanted, end) : index.placesOf(wanted)) {
      for (let i = starts[place]; i < starts[place + 1] && tree.firstTokenOf(ids[i]) < end; i++) {
        const name = tree.node<'Name'>(ids[i]);
        if (overlap(name.condition, entry.condition)) yield name;
      }
    }
  }

  /** A test for the words that the entry's unit exports. */
  exportedBy({ candidates }: UsesEntry): WordTest {
    const scopes = candidates.map((unit) => scopesOf(this.semantics.syntaxOf(unit)));
    const sites = scopes.map((each) => each.unit().sites);
    return (word) => {
      for (let i = 0; i < sites.length; i++)
        if (sites[i].has(word) && scopes[i].unit().named(word).some(isInInterface)) return true;
      return false;
    };
  }

  /** Words outside the trees, those of directives that take a constant included. */
  readonly plainWords = lazy((): PlainWord[] => {
    const flags = this.syntax.tokens.directives.filter(({ name }) => name.startsWith('SETPE'));
    const inFlags = flags.flatMap(({ argument, token, condition }) =>
      (argument.toLowerCase().match(/\w+/g) ?? []).map((key) => ({ key, token, condition })),
    );
    return [...this.syntax.plainWords, ...inFlags];
  });

  /** The helpers that the end of the module sees. */
  helpers(): VisibleHelper[] {
    return this.imports()?.helpers() ?? [];
  }

  ownInterfaceHelpers(): readonly Scope[] {
    return this.imports()?.ownInterfaceHelpers() ?? [];
  }

  private readonly imports = lazy((): Imports | undefined => {
    const last = this.syntax.find('UsesEntry').at(-1);
    return last && this.semantics.importsAt(last);
  });

  private readonly entriesWithHelpers = lazy(() => new Set(this.helpers().map(({ entry }) => entry)));

  hasHelper(entry: UsesEntry): boolean {
    return this.entriesWithHelpers().has(entry);
  }

  /** Whether any visible helper has the member. A helper that lacks it still hides another that has it. */
  isHelperMember(word: number): boolean {
    if (!this.imports()?.mayHaveHelperFor(word)) return false;
    return this.helperScopes().some(({ sites }) => sites.has(word));
  }

  private readonly helperScopes = lazy(() =>
    flatMap(this.helpers(), ({ members }) => this.semantics.names.members.lineOf(members)),
  );

  *helperUses(entry: UsesEntry, part: Part): Iterable<HelperUse> {
    if (!this.hasHelper(entry)) return;
    for (const name of this.names(entry, part, (word) => this.isHelperMember(word))) {
      yield { at: name, member: name.text, meaning: this.semantics.meaningOf(name) };
    }
    if (part === 'module') yield* this.namelessHelperUses();
  }

  /** A for-in loop calls GetEnumerator, MoveNext and Current, X[I] a default property, and `inherited` a namesake. */
  private readonly namelessHelperUses = lazy((): HelperUse[] => {
    const { semantics, syntax } = this;
    const use = (at: Node, member: string, subject?: Node): HelperUse[] => {
      if (!this.isHelperMember(wordNumber(member))) return [];
      const types = subject ? semantics.typeOf(subject) : unknownType('it is an enumerator');
      return [{ at, member, meaning: semantics.lookUpMember(types, member.toLowerCase(), at) }];
    };
    const loops = syntax.findInEveryTree('For').filter(isForIn);
    const defaults = this.helpers().flatMap(({ members }) =>
      defaultPropertiesOf(semantics.types.typeOfMembers(members), semantics.types),
    );
    return [
      ...syntax.findInEveryTree('Inherited').flatMap((call) => this.bareInheritedUse(call)),
      ...loops.flatMap((loop) => [
        ...use(loop, 'GetEnumerator', loop.source),
        ...use(loop, 'MoveNext'),
        ...use(loop, 'Current'),
      ]),
      ...defaults.flatMap(({ declaration }) =>
        syntax.findInEveryTree('Index').flatMap((index) => use(index, declaration.name, index.child())),
      ),
    ];
  });

  private bareInheritedUse(call: Node): HelperUse[] {
    const method = call.child() ? undefined : call.ancestor('Routine');
    const key = method && routineKeyOf(method);
    if (key === undefined || !this.isHelperMember(wordNumber(key))) return [];
    return [{ at: call, member: 'inherited', meaning: this.semantics.names.inherited(plainQuery(key, call)) }];
  }
}
