// Which names in the body of a `with` are members of its subject.
import { wordOf } from '../../syntax/lexer/words.js';
import { ALWAYS, and, buildsOf, type Condition, implies, NEVER, not, or } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import type { Resolver } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import { environmentAt } from '../scopes/environment.js';
import type { Type, Types } from '../types/type.js';
import type { Meaning } from './meaning.js';
import { type MemberSearch, membersOf } from './members.js';
import { asMember, type Query, Search } from './search.js';

/** What one type of a subject has for a name. */
export interface SubjectMember {
  readonly meaning: Meaning;
  /** The builds in which the name is surely the subject's. It then hides all further out, overloads too. */
  readonly builds: Condition;
}

/** `limited` is for a protected member that some compilers let the code reach, or that they let only a `with` reach. */
export type Reach = 'open' | 'limited' | 'closed';

export class SubjectSearch {
  constructor(
    private readonly semantics: Resolver,
    private readonly members: MemberSearch,
  ) {}

  /** Searches the subject for the given builds, and returns the builds in which the search must continue. */
  lookIn(subject: Types, search: Search, builds: Condition): Condition {
    let remaining = subject.length > 0 ? NEVER : builds;
    for (const type of subject) {
      const member = this.memberOf(type, search.query, builds);
      if (member) search.include(member.meaning);
      remaining = or(remaining, and(builds, not(member?.builds ?? NEVER)));
    }
    return remaining;
  }

  /**
   * Undefined if the type surely has no such member that the code can reach.
   * @param parentsOf The ancestors to count with, where not all that the names may mean.
   */
  memberOf(
    type: Type,
    query: Query,
    builds: Condition,
    parentsOf = (each: Type): Types => this.semantics.types.parentsOf(each),
  ): SubjectMember | undefined {
    const { at } = query;
    const search = new Search(asMember(query), this.semantics);
    const remaining = this.members.lookIn([type], search, builds);
    const { hasFound } = search;
    if (search.isBlank) return undefined;
    const meaning = search.finish();
    const reachable = hasFound ? meaning.declarations.filter((each) => this.reachOf(each, type, at) !== 'closed') : [];
    if (reachable.length === 0) {
      const key = wordOf(query.word);
      if (meaning.unknown === undefined || key === 'self') return undefined;
      if (type.family === 'class' && this.isInEveryClass(key, at)) return { meaning, builds };
      // Missing source is assumed not to declare the built-in names again, but `Text` is a usual name for a member.
      return key !== 'text' && this.semantics.isBuiltInName(key) ? undefined : { meaning, builds: NEVER };
    }
    if (remaining === NEVER) return { meaning, builds: ALWAYS };
    const sure = reachable.filter((each) => this.reachOf(each, type, at) === 'open' && this.applies(each, type, at));
    // Where a class has another parent in some builds, each of them must have the member.
    const inherited = (each: Type, below: readonly Type[]): Condition => {
      const own = buildsOf(sure.filter(({ scope }) => scope === membersOf(each)));
      const parents = below.some(({ node }) => node === each.node) ? [] : parentsOf(each);
      return parents.length === 0
        ? own
        : or(own, parents.map((parent) => inherited(parent, [...below, each])).reduce(and));
    };
    const [instance] = type.family === 'classReference' ? this.semantics.types.targetOf(type) : [type];
    const ofHelpers = buildsOf(sure.filter(({ isOfHelper }) => isOfHelper));
    return { meaning, builds: [not(remaining), ofHelpers, inherited(instance, [])].reduce(or) };
  }

  /** Whether `Subject.Member` may be written at the node. */
  reachOf({ visibility, scope }: Declaration, subject: Type, at: Node): Reach {
    if (!visibility.endsWith('protected')) return 'open';
    if (visibility === 'protected' && scope.syntax === at.syntax) return 'open';
    const { types } = this.semantics;
    const [type] = subject.family === 'classReference' ? types.targetOf(subject) : [subject];
    const line = types.ancestryOf(type).map(membersOf);
    if (visibility === 'protected' && line[0]?.syntax === at.syntax) return 'open';
    let reach: Reach =
      visibility === 'protected' && line.some((each) => each?.syntax === at.syntax) ? 'limited' : 'closed';
    for (let environment = environmentAt(at); environment; environment = environment.outer) {
      for (const own of environment.layer.kind === 'members' ? environment.layer.scopes : []) {
        const ownLine = this.members.lineOf(own);
        if (ownLine.includes(scope) && line[0] === own) return 'open';
        if (ownLine.includes(scope) || own.nodes[0].kind === 'HelperType') reach = 'limited';
      }
    }
    return reach;
  }

  private isInEveryClass(key: string, at: Node): boolean {
    const members = this.semantics.types.system('tobject', at).flatMap((type) => membersOf(type)?.get(key) ?? []);
    return members.some(({ visibility }) => visibility === 'public');
  }

  /** Only one helper for a type applies, so a helper's member is sure only if all of its rivals have it too. */
  private applies({ scope, key, isOfHelper }: Declaration, subject: Type, at: Node): boolean {
    if (!isOfHelper) return true;
    const { types } = this.semantics;
    if ([subject, ...types.extendedBy(types.typeOfMembers(scope))].some(({ family }) => family === 'unknown'))
      return false;
    const rivals = this.semantics
      .importsAt(at)
      .helpers()
      .filter(({ members }) => members.syntax !== at.syntax || members.nodes[0].firstToken < at.firstToken)
      .filter((helper) => this.members.contestedBetween([scope], [helper]).length > 0);
    return rivals.every(
      ({ members, entry }) =>
        implies(at.condition, entry?.condition ?? at.condition) &&
        this.members.lineOf(members).some((each) => each.has(key)),
    );
  }
}
