// Finds a member of a type: through helpers, ancestors, pointers and constraints.
import { ALWAYS, and, type Condition, NEVER, not, or } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { isStructuredType } from '../../syntax/tree/shapes.js';
import { remember } from '../../util/collections.js';
import { IdMap } from '../../util/id-map.js';
import type { Resolver } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import { environmentAt } from '../scopes/environment.js';
import { scopesOf } from '../scopes/file-scopes.js';
import type { Scope } from '../scopes/scope.js';
import { hasFamily, isOpen, isSameType, type Type, type Types } from '../types/type.js';
import type { Imports, VisibleHelper } from './imports.js';
import { type Admission, type Route, routeThrough, type Search } from './search.js';

/** Deeper than any real hierarchy. Ends the search in a class that is its own ancestor. */
const MAX_HIERARCHY_DEPTH = 100;

export function membersOf(type: Type): Scope | undefined {
  const { node } = type;
  return (type.members ??= node && isStructuredType(node.kind) ? scopesOf(node.syntax).members(node) : undefined);
}

export class MemberSearch {
  private readonly helpersWith = new Map<Imports, Map<number, VisibleHelper[]>>();
  private readonly lines = new IdMap<Scope, Scope[]>();

  constructor(private readonly semantics: Resolver) {}

  /** Searches each type for the given builds, and returns the builds in which the search must continue. */
  lookIn(types: Types, search: Search, builds: Condition, depth = 0): Condition {
    if (types.length === 1) return this.lookInType(types[0], search, builds, depth);
    let remaining = NEVER;
    for (const type of types) remaining = or(remaining, this.lookInType(type, search, builds, depth));
    return types.length > 0 ? remaining : builds;
  }

  /** Like `lookIn`, for the members that a type inherits. */
  lookAbove(type: Type, search: Search, builds: Condition, depth = 0): Condition {
    const { types } = this.semantics;
    const remaining = this.lookIn(types.parentsOf(type), search, builds, depth + 1);
    return type.family === 'helper' && remaining !== NEVER
      ? this.lookIn(types.extendedBy(type), search, remaining, depth + 1)
      : remaining;
  }

  private lookInType(type: Type, search: Search, builds: Condition, depth: number): Condition {
    if (depth > MAX_HIERARCHY_DEPTH) return builds;
    if (type.family !== 'helper' && (search.mayMeetHelper ??= this.mayMeetHelper(search)))
      this.lookInHelpers(type, search, builds);
    const members = membersOf(type);
    if (members) {
      if (!members.mayDeclare(search.word)) return this.lookAbove(type, search, and(builds, members.condition), depth);
      const remaining = search.lookIn(members, and(builds, members.condition), this.routeTo(type));
      // A method's overloads are those of its ancestors, and never the routines around its class.
      const answered = type.family === 'helper' ? NEVER : search.overloadedIn;
      return remaining === NEVER ? NEVER : and(this.lookAbove(type, search, remaining, depth), not(answered));
    }
    const { types } = this.semantics;
    switch (type.family) {
      case 'unknown':
        search.doubt(type.unknown as string, ALWAYS);
        return builds;
      case 'variant':
        search.doubt('the members of a Variant are looked up when the program runs', ALWAYS);
        return builds;
      case 'enum':
        return type.node?.kind === 'EnumType'
          ? search.lookIn(scopesOf(type.node.syntax).values(type.node), builds)
          : builds;
      case 'pointer':
      case 'procedure':
      case 'classReference':
        return type.node ? this.lookIn(types.targetOf(type), search, builds, depth + 1) : builds;
      case 'typeParameter': {
        let remaining = builds;
        for (const constraint of types.constraintsOf(type))
          remaining = this.lookInType(constraint, search, remaining, depth + 1);
        // Free Pascal looks the member up anew for each type argument.
        if (remaining !== NEVER) search.doubt(`${type.name} is a type parameter`, ALWAYS);
        return remaining;
      }
      default:
        return builds;
    }
  }

  private routeTo({ substitution }: Type): Route {
    return { entry: undefined, substitution, condition: ALWAYS, admits: this.admits };
  }

  /** A class constructor cannot be referenced by name, so it hides no inherited `Create`. */
  private readonly admits: Admission = (member, at) => !member.isClassRoutine && this.canSee(member, at);

  private mayMeetHelper({ query, word }: Search): boolean {
    const imports = this.semantics.importsAt(query.at);
    return imports.mayHaveHelperFor(word) && this.helpersWithMember(imports, word).length > 0;
  }

  private helpersWithMember(imports: Imports, word: number): VisibleHelper[] {
    return this.helpersWith.get(imports)?.get(word) ?? this.findHelpersWith(imports, word);
  }

  private findHelpersWith(imports: Imports, word: number): VisibleHelper[] {
    const known = remember(this.helpersWith, imports, () => new Map<number, VisibleHelper[]>());
    return remember(known, word, () =>
      imports.helpers().filter(({ members }) => this.lineOf(members).some(({ sites }) => sites.has(word))),
    );
  }

  /** Only the last helper for a type applies, so the name depends on each unit that has one. */
  private lookInHelpers(type: Type, search: Search, builds: Condition): void {
    const imports = this.semantics.importsAt(search.query.at);
    const withMember = this.helpersWithMember(imports, search.word);
    for (const helper of withMember)
      if (this.fit(helper, type)) return this.lookInRivals(type, withMember, search, builds);
  }

  private lookInRivals(type: Type, withMember: readonly VisibleHelper[], search: Search, builds: Condition): void {
    const imports = this.semantics.importsAt(search.query.at);
    const rivals = this.helpersFor(type, imports.helpers());
    const applicable = rivals.filter((helper) => withMember.includes(helper));
    for (const { members, entry } of applicable) {
      for (const scope of this.lineOf(members)) search.lookIn(scope, builds, routeThrough(entry));
    }
    // Whatever an unknown type is, only helpers for one and the same type compete.
    for (const rival of rivals) {
      const competes = (helper: VisibleHelper): boolean => !isOpen(type) || this.mayCompete(helper, rival);
      if (rival.entry && applicable.some(competes)) search.dependOn(rival.entry);
    }
  }

  private mayCompete({ members }: VisibleHelper, rival: VisibleHelper): boolean {
    const { types } = this.semantics;
    const targets = types.extendedBy(types.typeOfMembers(members));
    return members === rival.members || targets.some((target) => this.fit(rival, target) !== undefined);
  }

  private helpersFor(type: Type, helpers: readonly VisibleHelper[]): VisibleHelper[] {
    const fits = helpers.map((helper) => this.fit(helper, type));
    const isSure = fits.includes('exact');
    return helpers.filter((_, i) => fits[i] !== undefined && !(isSure && fits[i] === 'similar'));
  }

  /** The helpers of either side that may be for the same type as one of the other's, with those that they inherit from. */
  contestedBetween(helpers: readonly Scope[], others: readonly VisibleHelper[]): Scope[] {
    const { types } = this.semantics;
    return helpers.flatMap((helper) => {
      const rivals = types.extendedBy(types.typeOfMembers(helper)).flatMap((type) => this.helpersFor(type, others));
      return rivals.flatMap(({ members }) => [...this.lineOf(helper), ...this.lineOf(members)]);
    });
  }

  /** The members of a type or helper, and of those that it inherits from. */
  lineOf(members: Scope): Scope[] {
    return this.lines.get(members) ?? this.lines.set(members, this.findLine(members));
  }

  private findLine(members: Scope): Scope[] {
    const { types } = this.semantics;
    return types
      .ancestryOf(types.typeOfMembers(members))
      .map(membersOf)
      .filter((scope) => scope !== undefined);
  }

  private fit({ members }: VisibleHelper, type: Type): 'exact' | 'similar' | 'unknown' | undefined {
    const { types } = this.semantics;
    const targets = types.extendedBy(types.typeOfMembers(members));
    for (const target of targets) if (isSameType(target, type)) return 'exact';
    // Free Pascal picks the helper anew for each type argument.
    if (isOpen(type) || hasFamily(targets, 'unknown')) return 'unknown';
    if (membersOf(type)) return undefined;
    // Compilers differ in which of the simple types are the same.
    const isUnnamedText = !type.identity && (type.family === 'string' || type.family === 'char');
    const isSimilar = isUnnamedText
      ? hasFamily(targets, 'string') || hasFamily(targets, 'char')
      : hasFamily(targets, type.family);
    return isSimilar ? 'similar' : undefined;
  }

  private canSee({ visibility, scope }: Declaration, at: Node): boolean | 'maybe' {
    if (visibility === 'public' || visibility === 'published') return true;
    const isOwnUnit = scope.syntax === at.syntax;
    if (visibility === 'private') return isOwnUnit;
    if (visibility === 'protected' && isOwnUnit) return true;
    for (let environment = environmentAt(at); environment; environment = environment.outer) {
      if (environment.layer.kind !== 'members') continue;
      for (const own of environment.layer.scopes) {
        if (own === scope || (visibility !== 'strict private' && this.lineOf(own).includes(scope))) return true;
      }
    }
    // If a descendant is declared in this unit, the protected members of its instances are accessible.
    return visibility === 'strict private' ? false : 'maybe';
  }
}
