// One search for a name. It goes outward from scope to scope, and ends when every build has its declaration.
import type { UsesEntry } from '../../project/units/module.js';
import { wordNumber, wordOf } from '../../syntax/lexer/words.js';
import { ALWAYS, and, type Condition, NEVER, not, or, overlap } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { appended, concatenated } from '../../util/collections.js';
import type { Declaration } from '../scopes/declaration.js';
import { environmentAt } from '../scopes/environment.js';
import { scopesOf } from '../scopes/file-scopes.js';
import { mayHold, type OpaqueRegion } from '../scopes/opaque-regions.js';
import type { Scope } from '../scopes/scope.js';
import type { Sources } from '../sources.js';
import type { Substitution } from '../types/type.js';
import { type Binding, Meaning } from './meaning.js';

export interface Query {
  /** The number of the name's word. */
  readonly word: number;
  /** Where the name stands. */
  readonly at: Node;
  /** Declarations after this token are not visible. */
  readonly token: number;
  /** How many type arguments follow the name. */
  readonly arity: number;
  /** What the name is used as. Inside a function, that tells its result variable from a call to it. */
  readonly role: 'type' | 'callee' | 'target' | 'value';
  /** Whether it follows the dot after an object, record or type. */
  readonly isMember: boolean;
}

export const plainQuery = (key: string, at: Node): Query => ({
  word: wordNumber(key),
  at,
  token: at.firstToken,
  arity: 0,
  role: 'callee',
  isMember: false,
});

export const asMember = ({ word, at, token, arity, role }: Query): Query => ({
  word,
  at,
  token,
  arity,
  role,
  isMember: true,
});

/** How a scope is reached. */
export interface Route {
  readonly entry: UsesEntry | undefined;
  readonly substitution: Substitution | undefined;
  /** The builds in which the scope is visible. */
  readonly condition: Condition;
  readonly admits: Admission | undefined;
}

/** Whether a declaration counts at a place: "maybe" makes it a candidate that hides nothing. */
export type Admission = (declaration: Declaration, at: Node) => boolean | 'maybe';

export const routeThrough = (
  entry: UsesEntry | undefined,
  admits?: Admission,
  condition = entry?.condition ?? ALWAYS,
): Route => ({
  entry,
  substitution: undefined,
  condition,
  admits,
});

/** The opaque region of the scope that may declare the name, if there is one. */
export function opaqueRegionIn(
  { syntax, kind, opaqueRegions }: Scope,
  { word, at, token }: Query,
  builds: Condition,
): OpaqueRegion | undefined {
  if (opaqueRegions.length === 0) return undefined;
  const limit = syntax === at.syntax ? token : kind === 'unit' ? scopesOf(syntax).interfaceEnd() : Infinity;
  return opaqueRegions.find(
    (opaqueRegion) =>
      opaqueRegion.token <= limit && overlap(opaqueRegion.condition, builds) && mayHold(opaqueRegion, word),
  );
}

/** Inside a type that is declared with `generic`, its bare name means the type itself. */
function isOwnGeneric({ nodes, identifier }: Declaration, at: Node): boolean {
  if (identifier.syntax !== at.syntax || !nodes[0].words.includes('generic')) return false;
  for (let environment = environmentAt(at); environment; environment = environment.outer) {
    const { layer } = environment;
    if (layer.kind === 'members' && layer.scopes.some((scope) => nodes[0].contains(scope.nodes[0]))) return true;
  }
  return false;
}

const DIRECT = routeThrough(undefined);
const RESULT = wordNumber('result');
const NO_BINDINGS: readonly Binding[] = [];
const NO_ENTRIES: readonly UsesEntry[] = [];

export class Search {
  private bindings = NO_BINDINGS;
  /** Declarations of the name with another number of type parameters, which count if nothing else does. */
  private nearMiss: { binding: Binding; entry?: UsesEntry } | undefined = undefined;
  private suppliers = NO_ENTRIES;
  private suspects = NO_ENTRIES;
  private unknown: string | undefined = undefined;
  readonly word: number;
  /** The builds in which the scope that was searched last has an overload or a redeclaration of the name. */
  overloadedIn = NEVER;
  /** Whether a visible helper has a member of the name, once that is known. */
  mayMeetHelper: boolean | undefined = undefined;

  constructor(
    readonly query: Query,
    private readonly sources: Sources,
  ) {
    this.word = query.word;
  }

  get hasFound(): boolean {
    return this.bindings.length > 0;
  }

  /** Searches the scope for the given builds, and returns the builds in which the search must continue. */
  lookIn(scope: Scope, builds: Condition, route = DIRECT): Condition {
    this.overloadedIn = NEVER;
    if (!scope.mayDeclare(this.word)) return builds;
    const visibleBuilds = and(builds, route.condition);
    if (visibleBuilds === NEVER) return builds;
    const { word, at, token, role, arity } = this.query;
    let settled = NEVER;
    for (const declaration of scope.named(this.word)) {
      const { kind } = declaration;
      if (scope.syntax === at.syntax && declaration.visibleFrom > token) continue;
      if (role === 'type' && kind !== 'type' && kind !== 'typeParameter') continue;
      const isOwnName = kind === 'result' && word !== RESULT && declaration.identifier.parent?.kind === 'RoutineName';
      if (isOwnName && role === 'callee') continue;
      const declared = and(visibleBuilds, declaration.condition);
      const admitted = declared !== NEVER && (route.admits?.(declaration, at) ?? true);
      if (!admitted) continue;
      const binding = { declaration, substitution: route.substitution };
      // Delphi infers a routine's type arguments, while Free Pascal passes over it to a plain namesake.
      const mayBeInferred = kind === 'routine' && arity === 0 && declaration.arity > 0;
      if (declaration.arity !== arity && !mayBeInferred && !(arity === 0 && isOwnGeneric(declaration, at))) {
        this.nearMiss ??= { binding, entry: route.entry };
        continue;
      }
      this.add(binding, route.entry);
      if (admitted === true && declaration.hidesNothing) this.overloadedIn = or(this.overloadedIn, declared);
      // Reading a function's own name gives its result in Free Pascal, and calls it in Delphi.
      if (admitted === true && !declaration.hidesNothing && !mayBeInferred && !(isOwnName && role === 'value'))
        settled = or(settled, declared);
    }
    const remaining = and(builds, not(settled));
    if (remaining === NEVER || scope.opaqueRegions.length === 0) return remaining;
    const opaqueRegion = opaqueRegionIn(scope, this.query, and(remaining, visibleBuilds));
    if (opaqueRegion)
      this.doubt(opaqueRegion.reason, and(opaqueRegion.condition, and(remaining, visibleBuilds)), route.entry);
    return remaining;
  }

  add(binding: Binding, entry?: UsesEntry): void {
    this.bindings = appended(this.bindings, binding);
    if (entry) this.dependOn(entry);
  }

  dependOn(entry: UsesEntry): void {
    if (!this.suppliers.includes(entry)) this.suppliers = appended(this.suppliers, entry);
  }

  /** Records that, in some builds, the name may be declared in source that is missing or unreadable. */
  doubt(reason: string, builds: Condition, entry?: UsesEntry): void {
    const { sources, query } = this;
    if (builds !== ALWAYS && !overlap(builds, sources.buildsThatCompile())) return;
    if (!query.isMember && sources.isBuiltInName(wordOf(query.word))) return;
    this.unknown ??= reason;
    if (entry) this.suspect(entry);
  }

  suspect(entry: UsesEntry): void {
    if (!this.suspects.includes(entry)) this.suspects = appended(this.suspects, entry);
  }

  /** Merges in the result of another search. */
  include(meaning: Meaning): void {
    this.bindings = concatenated(this.bindings, meaning.bindings);
    for (const entry of meaning.suppliers) this.dependOn(entry);
    for (const entry of meaning.suspects) this.suspect(entry);
    this.unknown ??= meaning.unknown;
  }

  get isBlank(): boolean {
    return !this.hasFound && !this.unknown && !this.nearMiss;
  }

  finish(): Meaning {
    if (!this.hasFound && this.nearMiss) this.add(this.nearMiss.binding, this.nearMiss.entry);
    const { bindings, suppliers, suspects, unknown } = this;
    // Most names simply mean one local or member, and can share one object.
    const isSimple = bindings.length === 1 && !bindings[0].substitution && suppliers.length === 0 && !unknown;
    if (!isSimple) return new Meaning(bindings, suppliers, suspects, unknown);
    const { soleMeanings } = this.sources;
    const { declaration } = bindings[0];
    return soleMeanings.get(declaration) ?? soleMeanings.set(declaration, new Meaning(bindings, suppliers, suspects));
  }
}
