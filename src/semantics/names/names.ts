// Resolves a Name according to its position in the tree.
import { wordNumber, wordOf } from '../../syntax/lexer/words.js';
import { type Condition, NEVER } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import {
  callOf,
  designatorOf,
  isFirstChild,
  isInTypePosition,
  isQualified,
  pointerBefore,
} from '../../syntax/tree/shapes.js';
import { listOf } from '../../util/collections.js';
import type { Resolver } from '../resolver.js';
import { type Environment, environmentAt } from '../scopes/environment.js';
import { scopesOf } from '../scopes/file-scopes.js';
import type { Scope } from '../scopes/scope.js';
import type { Types } from '../types/type.js';
import { anyOf, Meaning } from './meaning.js';
import { MemberSearch } from './members.js';
import { withFittingOverloads } from './overloads.js';
import { meaningIn, qualifierAround, unitMeaning } from './qualifiers.js';
import { asMember, type Query, Search } from './search.js';
import { SubjectSearch } from './with-subjects.js';

export function queryFor(name: Node): Query {
  const designator = designatorOf(name);
  const parent = designator.parentOrThrow;
  const arity = designator.is('Generic') ? designator.typeArguments.length : 0;
  let token = name.firstToken;
  let role: Query['role'] = 'value';
  if (isInTypePosition(designator)) role = 'type';
  else if (callOf(designator) || parent.kind === 'Address' || parent.kind === 'CallStatement') role = 'callee';
  else if (parent.kind === 'Assignment' && parent.firstToken === name.firstToken) role = 'target';
  // Pointer types, class references and method resolutions may refer to later declarations.
  if (parent.kind === 'PointerType' || parent.kind === 'ClassReference')
    token = parent.ancestor('TypeSection')?.lastToken ?? token;
  if (parent.kind === 'MethodResolution') token = parent.parentOrThrow.lastToken;
  return { word: name.tree.firstWordOf(name.id), at: name, token, arity, role, isMember: false };
}

/** `[Test]` may mean TestAttribute. */
export const asAttribute = (word: number): number => wordNumber(`${wordOf(word)}attribute`);

interface Lookup {
  readonly environment: Environment;
  readonly word: number;
  readonly role: Query['role'];
  readonly condition: Condition;
  readonly meaning: Meaning;
}

const CACHED_LOOKUPS = 256;

export class Names {
  /** The latest lookups, by their words. The statements of a routine use the same few names repeatedly. */
  private readonly lookups = new Array<Lookup | undefined>(CACHED_LOOKUPS);
  readonly members: MemberSearch;
  readonly subjects: SubjectSearch;

  constructor(private readonly semantics: Resolver) {
    this.members = new MemberSearch(semantics);
    this.subjects = new SubjectSearch(semantics, this.members);
  }

  /** The meaning of a name in the one tree that it is in. */
  resolve(name: Node): Meaning {
    const query = queryFor(name);
    const meaning = this.resolveByRole(name, query);
    if (meaning.declarations.length === 0 && !meaning.unknown) {
      const missing = new Meaning([], meaning.suppliers, meaning.suspects, `no declaration of ${name.text} was found`);
      missing.isUndeclared = meaning.suspects.length === 0;
      return missing;
    }
    const call = meaning.declarations.length > 1 ? callOf(designatorOf(name)) : undefined;
    return call ? withFittingOverloads(meaning, call, this.semantics) : meaning;
  }

  private resolveByRole(name: Node, query: Query): Meaning {
    const parent = name.parentOrThrow;
    if (parent.kind === 'Inherited') return this.inherited(query);
    if (parent.is('Member')) {
      const qualifier = qualifierAround(name, this.semantics, this);
      if (qualifier && name.firstToken <= qualifier.node.lastToken) return unitMeaning(qualifier, this.semantics);
      if (isQualified(name)) {
        const { subject } = parent;
        if (subject === qualifier?.node) return meaningIn(qualifier, query, this.semantics);
        return this.member(this.semantics.types.of(subject), query);
      }
    }
    const pointer = parent.kind === 'Call' ? pointerBefore(name) : undefined;
    const method = pointer && this.member(this.semantics.types.of(pointer), query);
    if (method?.declarations.some(({ kind }) => kind === 'routine')) return method;
    const meaning = this.unqualified(query);
    const isAttribute =
      parent.kind === 'Attribute' ||
      (parent.kind === 'Call' && parent.parent?.kind === 'Attribute' && isFirstChild(name));
    if (!isAttribute) return meaning;
    const long = this.unqualified({ ...query, word: asAttribute(query.word) });
    return meaning.declarations.length === 0 ? long : anyOf([long, meaning]);
  }

  unqualified(query: Query): Meaning {
    const environment = environmentAt(query.at);
    if (!environment?.isSettled || query.arity > 0) return this.searchOutward(query, environment);
    const { word, role } = query;
    const { condition } = query.at;
    const known = this.lookups[word % CACHED_LOOKUPS];
    if (
      known?.word === word &&
      known.environment === environment &&
      known.role === role &&
      known.condition === condition
    )
      return known.meaning;
    const meaning = this.searchOutward(query, environment);
    this.lookups[word % CACHED_LOOKUPS] = { environment, word, role, condition, meaning };
    return meaning;
  }

  private searchOutward(query: Query, environment: Environment): Meaning {
    const search = new Search(query, this.semantics);
    const remaining = this.lookInFile(search, environment);
    if (remaining === NEVER) return search.finish();
    const imported = this.semantics.importsAt(query.at).meaningOf(query, remaining);
    if (search.isBlank) return imported;
    search.include(imported);
    return search.finish();
  }

  /** Looks outward as far as the top of the file, and returns the builds that must look in other units. */
  lookInFile(search: Search, innermost = environmentAt(search.query.at)): Condition {
    const { at } = search.query;
    const { types } = this.semantics;
    let builds = at.condition;
    for (let environment = innermost; environment && builds !== NEVER; environment = environment.outer) {
      const { layer } = environment;
      if (layer.kind === 'scope') builds = search.lookIn(layer.scope, builds);
      else if (layer.kind === 'with') builds = this.subjects.lookIn(types.of(layer.subject), search, builds);
      else builds = this.members.lookIn(this.typesOfMembers(layer.scopes), search, builds);
    }
    return builds === NEVER ? NEVER : search.lookIn(scopesOf(at.syntax).unit(), builds);
  }

  private typesOfMembers(scopes: readonly Scope[]): Types {
    const { types } = this.semantics;
    return scopes.length === 1 ? [types.typeOfMembers(scopes[0])] : scopes.map(types.typeOfMembers, types);
  }

  member(subject: Types, query: Query): Meaning {
    const search = new Search(asMember(query), this.semantics);
    this.members.lookIn(subject, search, query.at.condition);
    // A unit without source may hold a helper.
    if (!search.hasFound) {
      for (const entry of this.semantics.importsAt(query.at).entriesWithoutSource()) search.suspect(entry);
    }
    return search.finish();
  }

  inherited(query: Query): Meaning {
    const { at } = query;
    const search = new Search(asMember(query), this.semantics);
    let routine = at.ancestor('Routine');
    while (routine?.ancestor('Routine')) routine = routine.ancestor('Routine');
    for (const owner of listOf(routine).flatMap((method) => scopesOf(at.syntax).ownersOf(method))) {
      this.members.lookAbove(this.semantics.types.typeOfMembers(owner), search, at.condition);
    }
    return search.finish();
  }
}
