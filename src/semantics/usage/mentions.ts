// The places where a module may refer to its units. Only names that a unit could supply are ever resolved.
import { lazy, remember } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import type { UsesEntry } from '../../project/uses-entry.js';
import { overlap } from '../../syntax/condition.js';
import type { Node } from '../../syntax/node.js';
import type { PlainWord } from '../../syntax/preprocessor.js';
import type { Syntax } from '../../syntax/syntax.js';
import { wordOf } from '../../syntax/words.js';
import { defaultPropertiesOf } from '../expression-types.js';
import { scopesOf } from '../file-scopes.js';
import type { HelperInSight } from '../imports.js';
import type { Meaning } from '../meaning.js';
import { membersOf } from '../members.js';
import type { Scope } from '../scope.js';
import { plainQuery } from '../search.js';
import type { Semantics } from '../semantics.js';
import { routineKeyOf } from '../shapes.js';
import { isForIn } from '../shapes.js';
import { unknownType } from '../type.js';

/** The part of a module that a question is about. */
export type Part = 'interface' | 'module';

/** A use of a member that a helper may supply. */
export interface HelperUse {
  readonly at: Node;
  readonly member: string;
  readonly meaning: Meaning;
}

/** The names at the top of a unit. Those that it exports are among them. */
export const scopeOf = (unit: Module, semantics: Semantics): Scope => scopesOf(semantics.syntaxOf(unit)).unit();

/** The numbers of the Name nodes before a token, by key. Of twins, only the first. */
function indexOfNames({ tree, tokens }: Syntax, end: number): Map<string, number[]> {
  const byWord = new Map<number, number[]>();
  let previous = -1;
  for (const id of tree.allOfKind('Name')) {
    const token = tree.firstTokenOf(id);
    if (token >= end) break;
    if (token === previous) continue;
    previous = token;
    const ids = byWord.get(tokens.words[token]);
    if (ids) ids.push(id);
    else byWord.set(tokens.words[token], [id]);
  }
  return new Map([...byWord].map(([word, ids]) => [wordOf(word), ids]));
}

export class Mentions {
  readonly syntax: Syntax;
  private readonly scopes = new Map<UsesEntry, Scope[]>();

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

  /** The names in a part whose key passes the test, in the builds that have the entry. */
  *names(entry: UsesEntry, part: Part, accepts: (key: string) => boolean): Iterable<Node<'Name'>> {
    const { tree } = this.syntax;
    for (const [key, ids] of this.indexes[part]()) {
      if (!accepts(key)) continue;
      for (const id of ids) {
        const name = tree.node(id) as Node<'Name'>;
        if (overlap(name.condition, entry.condition)) yield name;
      }
    }
  }

  private readonly indexes = {
    interface: lazy(() => indexOfNames(this.syntax, scopesOf(this.syntax).interfaceEnd())),
    module: lazy(() => indexOfNames(this.syntax, Infinity)),
  };

  exports(entry: UsesEntry, key: string): boolean {
    const scopes = remember(this.scopes, entry, () => entry.candidates.map((unit) => scopeOf(unit, this.semantics)));
    if (!scopes.some((scope) => scope.has(key))) return false;
    return entry.candidates.some((unit) => this.semantics.exported(unit, key).length > 0);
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
  readonly helpers = lazy((): HelperInSight[] => {
    const last = this.syntax.find('UsesEntry').at(-1);
    return last ? this.semantics.importsAt(last).helpers() : [];
  });

  hasHelper(entry: UsesEntry): boolean {
    return this.helpers().some((helper) => helper.entry === entry);
  }

  /** The members of all those helpers. One that lacks a member still hides another that has it. */
  readonly helperKeys = lazy((): Set<string> => {
    const { types } = this.semantics;
    const lines = this.helpers().flatMap(({ members }) => types.ancestryOf(types.typeOfMembers(members)));
    return new Set(lines.flatMap((type) => [...(membersOf(type)?.keys() ?? [])]));
  });

  *helperUses(entry: UsesEntry, part: Part): Iterable<HelperUse> {
    if (!this.hasHelper(entry)) return;
    for (const name of this.names(entry, part, (key) => this.helperKeys().has(key))) {
      yield { at: name, member: name.text, meaning: this.semantics.meaningOf(name) };
    }
    if (part === 'module') yield* this.namelessHelperUses();
  }

  /** A for-in loop calls GetEnumerator, MoveNext and Current, X[I] a default property, and `inherited` a namesake. */
  private readonly namelessHelperUses = lazy((): HelperUse[] => {
    const { semantics, syntax } = this;
    const use = (at: Node, member: string, subject?: Node): HelperUse[] => {
      if (!this.helperKeys().has(member.toLowerCase())) return [];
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
        ...use(loop, 'GetEnumerator', loop.children[1]),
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
    if (key === undefined || !this.helperKeys().has(key)) return [];
    return [{ at: call, member: 'inherited', meaning: this.semantics.names.inherited(plainQuery(key, call)) }];
  }
}
