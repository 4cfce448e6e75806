// Compares what one name means before and after a round. A lookup that gets surer may lose what it had only guessed.
import type { Node } from '../../syntax/tree/node.js';
import { isQualified } from '../../syntax/tree/shapes.js';
import type { Meaning } from '../names/meaning.js';
import { membersOf } from '../names/members.js';
import { isDeclaredThroughout } from '../names/visibility.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Semantics } from '../semantics.js';
import type { Type } from '../types/type.js';
import { mayUseUnseenHelper } from '../usage/unseen-helpers.js';
import { changedChoice } from './choice-check.js';
import { type Correspondence, describe } from './correspondence.js';

/** Says how the edits change what a name means. */
export function changedMeaning(name: Node<'Name'>, edits: Correspondence): string | undefined {
  const later = edits.follow(name);
  if (!later || edits.hasMoved(name)) return undefined;
  const was = edits.before.meaningOf(name);
  const is = edits.after.meaningOf(later);

  const isUnchanged =
    was.declarations.length === is.declarations.length &&
    (was.unknown !== undefined || is.unknown === undefined) &&
    was.declarations.every((old, i) => edits.isSame(old, is.declarations[i]));
  return (isUnchanged ? undefined : changedDeclarations(name, later, edits)) ?? changedChoice(name, later, edits);
}

function changedDeclarations(name: Node<'Name'>, later: Node<'Name'>, edits: Correspondence): string | undefined {
  const [was, is] = [edits.before.meaningOf(name), edits.after.meaningOf(later)];
  const survivors = was.declarations.filter((each) => edits.survives(each));
  // An uncertain lookup covers more builds. Once it is certain, a unit's alternative for such a build drops out.
  const isAlternative = (old: Declaration): boolean =>
    was.unknown !== undefined &&
    old.kind !== 'routine' &&
    is.declarations.some(({ scope }) => scope.syntax.file.path === old.scope.syntax.file.path);
  // A rename sheds what was listed only for its name, and a qualifier that it adds may end a doubt with its guesses.
  const isNamesake = (old: Declaration): boolean => {
    if (is.declarations.length === 0 || edits.renamedKeys().length === 0) return false;
    if (later.key !== name.key && edits.before.isInPrelude(old)) return true;
    // A name and its declaration are respelled together or not at all.
    const declaredKey = edits.isEdited(old.identifier.syntax) ? edits.follow(old.identifier)?.key : old.key;
    const isOwn = edits.before.moduleOf(old.identifier)?.origin === 'project';
    if (isOwn && (declaredKey !== old.key) !== (later.key !== name.key)) return false;
    // What the name means in the builds that lack the others is no guess.
    if (!old.isOfHelper && !isDeclaredThroughout(is.declarations, later, edits.after, old.condition)) return false;
    const keepsOverload =
      old.kind === 'routine' &&
      survivors.some(
        (each) => each.scope === old.scope && is.declarations.some((current) => edits.isSame(each, current)),
      );
    return was.unknown !== undefined && (is.unknown === undefined || keepsOverload || old.isOfHelper);
  };
  // A lookup that was unsure of a subject of `with` guessed at helpers and went on outward. That ends with the subject.
  const wasGuess = (old: Declaration): boolean =>
    was.unknown !== undefined &&
    subjectsAround(later) < subjectsAround(name) &&
    (old.isOfHelper ||
      (isQualified(later) && old !== was.declarations[0] && !extendsPlainValue(was.declarations[0], edits.before)));
  // The arguments' types get surer with it, which rules out more overloads.
  const isRuledOut = (old: Declaration): boolean =>
    old.kind === 'routine' &&
    subjectsAround(later) < subjectsAround(name) &&
    is.declarations.some(
      (each) =>
        isQualified(name) ||
        (old.scope.kind === 'unit' && !isQualified(later)) ||
        each.qualifiedName === old.qualifiedName,
    );
  // A subject has the types of all its builds. Written out in a branch of the body, it has only that branch's.
  const isNarrowed = (): boolean =>
    subjectsAround(later) < subjectsAround(name) && is.declarations.length > 0 && isInBranchOfWith(name);
  const lost = survivors.find(
    (old) =>
      !is.declarations.some((each) => edits.isSame(old, each)) &&
      !isAlternative(old) &&
      !wasGuess(old) &&
      !isRuledOut(old) &&
      !isNarrowed() &&
      !isNamesake(old),
  );
  const gained = is.declarations.find(
    (each) => !survivors.some((old) => edits.isSame(old, each)) && !isIdleHelper(each, was, later, edits.after),
  );
  // A declaration that the edits removed may be replaced by one that they inserted.
  const isReplaced = survivors.length < was.declarations.length && gained !== undefined && edits.isInserted(gained);
  const [earlier] = was.declarations;
  const meant = (): string => (earlier ? describe(lost ?? earlier) : 'nothing that could be found');
  if (gained && !isReplaced) {
    const where = describe(gained) === meant() ? `, on line ${gained.identifier.location.line},` : '';
    return `${later.text} would mean ${describe(gained)}${where} instead of ${where ? 'the one that it means now' : meant()}`;
  }
  if (lost || (earlier && is.declarations.length === 0 && !wasGuess(earlier)))
    return `${later.text} would no longer mean ${meant()}`;
  if (is.unknown && !was.unknown && !isBeyondNewStandardUnit(was.declarations, name, later, edits))
    return `${later.text} might no longer mean ${meant()}: ${is.unknown}`;
  return undefined;
}

/**
 * Any helper may fit a subject of unknown type. But if no helper supplied the member before, the subject's type has it,
 * and so is not a string, a number or a record without it. That holds unless a helper without source supplied it.
 */
function isIdleHelper(member: Declaration, { unknown, declarations }: Meaning, name: Node, after: Semantics): boolean {
  const { types } = after;

  if (!unknown || !member.isOfHelper || declarations.some(({ isOfHelper }) => isOfHelper)) return false;
  const lacksMember = (type: Type): boolean =>
    !['class', 'unknown', 'variant'].includes(type.family) && !membersOf(type)?.has(member.key);
  const extended = types.extendedBy(types.typeOfMembers(member.scope));
  return extended.every(lacksMember) && !mayUseUnseenHelper(name, extended, after);
}

/** A unit of Delphi's that the edits list, and whose source is missing, is taken to hide no name of System and no member. */
function isBeyondNewStandardUnit(
  declarations: readonly Declaration[],
  name: Node,
  later: Node,
  { before, after }: Correspondence,
): boolean {
  const missingAt = (at: Node, semantics: Semantics): string[] =>
    semantics.importsAt(at).entries.flatMap(({ key, candidates }) => (candidates.length === 0 ? key : []));
  const [was, is] = [missingAt(name, before), missingAt(later, after)];
  return (
    is.some((key) => !was.includes(key)) &&
    is.every((key) => after.project.lookup.libraries.isShipped(key)) &&
    subjectsAround(later) <= subjectsAround(name) &&
    declarations.every((each) => after.isInPrelude(each) || each.scope.kind === 'type')
  );
}

function isInBranchOfWith(name: Node): boolean {
  for (let each = name.ancestor('With'); each; each = each.ancestor('With')) {
    if (each.condition !== name.condition) return true;
  }
  return false;
}

/** Whether it is a member of a helper for strings, numbers or the like, which are never the subject of a `with`. */
function extendsPlainValue({ scope, isOfHelper }: Declaration, { types }: Semantics): boolean {
  const extended = isOfHelper ? types.extendedBy(types.typeOfMembers(scope)) : [];
  const plain = ['string', 'char', 'integer', 'real', 'boolean', 'enum', 'set', 'array'];
  return extended.length > 0 && extended.every(({ family }) => plain.includes(family));
}

function subjectsAround(name: Node): number {
  let count = 0;
  for (let each = name.ancestor('With'); each; each = each.ancestor('With')) count += each.children.length - 1;
  return count;
}
