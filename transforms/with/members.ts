// Finds the names that belong to a subject, and what they hide.
import { writtenConditionAt } from '../../src/edit/written-conditions.js';
import { queryFor } from '../../src/semantics/names/names.js';
import { nameFor } from '../../src/semantics/names/naming.js';
import { type Query, Search } from '../../src/semantics/names/search.js';
import type { SubjectMember } from '../../src/semantics/names/with-subjects.js';
import { blocked, isObstacle, type Obstacle } from '../../src/semantics/obstacle.js';
import type { Declaration } from '../../src/semantics/scopes/declaration.js';
import { environmentAt, type Layer } from '../../src/semantics/scopes/environment.js';
import type { Semantics } from '../../src/semantics/semantics.js';
import type { Type, Types } from '../../src/semantics/types/type.js';
import { implies, NEVER } from '../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { isQualified, pointerBefore } from '../../src/syntax/tree/shapes.js';
import { indexBy, unique } from '../../src/util/collections.js';
import { isFullyKnown, knownParentsOf, knownTypesOf, whatIsMissing } from './known-types.js';
import { startsWithPrivateUnit } from './private-units.js';
import type { WithStatement } from './statement.js';

/** One subject of a statement. */
export interface Subject {
  readonly statement: WithStatement;
  readonly node: Node;
  readonly types: Types;
  readonly semantics: Semantics;
}

/** A name that is a member of the subject. */
export interface MemberUse {
  readonly name: Node<'Name'>;
  readonly members: readonly Declaration[];
  /** What the name would mean without the subject. */
  readonly hidden: readonly Declaration[];
  /** What to put before a member that needs no object, such as a constant. */
  readonly qualifier?: string;
}

export type Answer = 'yes' | 'no' | 'maybe';

/** Whether the name is looked up in the scopes around it, and not in what stands before it. */
export function isBare(name: Node, semantics: Semantics): boolean {
  if (isQualified(name) || name.parent?.kind === 'Inherited') return false;
  const pointer = pointerBefore(name);
  return !pointer || semantics.lookUpMember(semantics.typeOf(pointer), name.key, name).declarations.length === 0;
}

/** What each of the types has for the name. */
function lookIn(types: Types, query: Query, semantics: Semantics): (SubjectMember | undefined)[] {
  return types.map((type) => {
    const parentsOf = (each: Type): Types => knownParentsOf(each, semantics);
    const member = semantics.names.subjects.memberOf(type, query, query.at.condition, parentsOf);
    const isReached = (each: Declaration): boolean =>
      semantics.names.subjects.reachOf(each, type, query.at) !== 'closed';
    return member && (member.meaning.declarations.some(isReached) || !isFullyKnown(type, semantics))
      ? member
      : undefined;
  });
}

export function hasMember(types: Types, query: Query, semantics: Semantics): Answer {
  const found = lookIn(types, query, semantics);
  if (found.every((member) => !member)) return 'no';
  return found.every((member) => member && implies(query.at.condition, member.builds)) ? 'yes' : 'maybe';
}

function declares(layer: Layer, query: Query, semantics: Semantics): Answer {
  if (layer.kind === 'with') return hasMember(knownTypesOf(layer.subject, semantics), query, semantics);
  if (layer.kind === 'members') return 'no';
  const search = new Search(query, semantics);
  if (search.lookIn(layer.scope, query.at.condition) === NEVER) return 'yes';
  return search.isBlank ? 'no' : 'maybe';
}

/** Whether something between the name's place and the subject declares it. Undefined if the subject is not in sight. */
export function isTakenInside(query: Query, subject: Node, semantics: Semantics): Answer | undefined {
  let answer: Answer = 'no';
  for (let environment = environmentAt(query.at); environment; environment = environment.outer) {
    const { layer } = environment;
    if (layer.kind === 'with' && layer.subject.firstToken === subject.firstToken) return answer;
    const own = declares(layer, query, semantics);
    if (own !== 'no' && answer !== 'yes') answer = own;
  }
  return undefined;
}

/** The subjects around a bare name that it may be a member of, innermost first. */
export function subjectsWith(query: Query, semantics: Semantics): Node[] {
  const subjects: Node[] = [];
  for (let environment = environmentAt(query.at); environment; environment = environment.outer) {
    const { layer } = environment;
    const answer = declares(layer, query, semantics);
    if (answer !== 'no' && layer.kind === 'with') subjects.push(layer.subject);
    if (answer === 'yes') break;
  }
  return subjects;
}

export function usesOf(subject: Subject): MemberUse[] | Obstacle {
  const { statement, node, semantics } = subject;
  const names = statement.nodesUnder(node, 'Name').filter((name) => isBare(name, semantics));
  const uses: MemberUse[] = [];
  for (const twins of indexBy(names, ({ firstToken }) => [firstToken]).values()) {
    const found = twins.map((name) => useOf(name, subject));
    const use = found.find(isObstacle) ?? found.find(Boolean);
    if (!use) continue;
    if (isObstacle(use)) return use;
    const { name } = use;
    const [branch, own] = [name, node].map(({ firstToken }) => writtenConditionAt(node.syntax, firstToken));
    if (found.includes(undefined) || !implies(branch, own))
      return blocked('conditional', `${name.text} is under this with only in some builds`);
    if (name.file !== node.file || !name.isPlain)
      return blocked('unseen-code', `${name.text} comes from an include file or a macro`);
    uses.push(use);
  }
  return uses;
}

function useOf(name: Node<'Name'>, subject: Subject): MemberUse | Obstacle | undefined {
  const { node, types, semantics } = subject;
  const query = queryFor(name);
  const answer = hasMember(types, query, semantics);
  const inside = answer === 'no' ? undefined : isTakenInside(query, node, semantics);
  if (inside === undefined || inside === 'yes') return undefined;
  if (inside === 'maybe') return blocked('ambiguous', `${name.text} may belong to an inner with instead`);

  const meanings = lookIn(types, query, semantics).flatMap((member) => member?.meaning ?? []);
  const members = unique(meanings.flatMap(({ declarations }) => declarations));
  const outer = semantics.names.unqualified({ ...query, at: node });
  if (answer === 'maybe' && members.length === 0)
    return blocked(
      'unknown-type',
      `${name.text} may be a member of ${node.text}: ${whatIsMissing(types, semantics) ?? meanings[0].unknown}`,
    );
  // Any helper may fit a type or an ancestor that is not known, so that shows nothing.
  const doubt = meanings.find(({ unknown }) => unknown)?.unknown;
  const isGuess = members.length > 0 && members.every(({ isOfHelper }) => isOfHelper);
  if (doubt && isGuess && outer.declarations.length > 0)
    return blocked('unknown-type', `${name.text} may come from a helper for ${node.text}: ${doubt}`);
  const isReachable = (member: Declaration): boolean =>
    types.every((type) => semantics.names.subjects.reachOf(member, type, name) === 'open');
  const meant = semantics.meaningInTree(name);
  const isOverloadInDoubt = (member: Declaration): boolean =>
    member.kind === 'routine' &&
    meant.declarations.includes(member) &&
    types.some((type) => semantics.names.subjects.reachOf(member, type, name) === 'limited');
  if ((members.length > 0 && !members.some(isReachable)) || members.some(isOverloadInDoubt))
    return blocked('protected-member', `${name.text} is protected, and may be out of reach after a dot`);
  // Where the subject lacks it and nothing else has it, the code does not compile.
  if (answer === 'maybe' && (outer.declarations.length > 0 || outer.unknown))
    return blocked(
      'ambiguous',
      `${name.text} is a member of ${node.text} only in some builds, or through some helpers`,
    );
  const isNarrowed = meant.unknown !== undefined && members.includes(meant.declarations[0]);
  if (!isNarrowed && meant.declarations.some((each) => !members.includes(each)))
    return blocked('ambiguous', `${name.text} may also mean something outside ${node.text}`);
  if (name.parent?.is('For') && name.parent.counter === name)
    return blocked('member-kind', `${name.text} counts a for loop, which needs a plain name`);

  const use = { name, members, hidden: outer.declarations };
  const isSame = (each: Declaration): boolean => members.some((member) => member.isSameAs(each));
  if (members.length === 0 || !members.every(({ kind }) => ['type', 'enumValue', 'constant'].includes(kind)))
    return use;
  if (outer.declarations.length > 0 && outer.declarations.every(isSame)) return { ...use, qualifier: '' };
  const text = members.length === 1 ? nameFor(members[0], node, semantics) : undefined;
  if (typeof text === 'string' && !startsWithPrivateUnit(text, node, semantics))
    return { ...use, qualifier: text.slice(0, text.lastIndexOf('.') + 1) };
  return blocked('member-kind', `${name.text} is a constant or type of a class that cannot be named here`);
}
