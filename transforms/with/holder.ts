// The local that holds a subject: what it is set to, and whether it lives as long as the compiler's own did.
import { blocked, isObstacle, type Obstacle, suspected } from '../../src/semantics/obstacle.js';
import { declarationsInTree } from '../../src/semantics/resolver.js';
import {
  componentTypesOf,
  hasManagementOperator,
  mayHoldObject,
  selfManagingPartOf,
} from '../../src/semantics/types/managed-types.js';
import { areSameTypes, type Types } from '../../src/semantics/types/type.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { callOf, designatorOf, withoutParentheses } from '../../src/syntax/tree/shapes.js';
import { compilersOf } from './compilers.js';
import { knownTypesOf } from './known-types.js';
import type { Subject } from './members.js';
import { type Access, Places } from './places.js';
import { pointerTypeFor, typeTextFor, unitToAdd } from './type-names.js';
import { type Site, sitesFor } from './variable-sites.js';
import { isPrivate, routineAround } from './writers.js';
import { isAggregate } from './writes.js';

export interface Holder {
  /** The part of the subject that the local is set to, or whose address it is set to. */
  readonly value: Node;
  readonly takesAddress: boolean;
  /** What follows the local's name, before the dot of a member. */
  readonly suffix: string;
  readonly type: string;
  readonly site: Site;
  /** Which other statements may use the same local: those that would name it alike, none, or all of its type. */
  readonly sharing: 'by name' | 'never' | 'by type';
  readonly risk?: Obstacle;
}

type Form = Pick<Holder, 'value' | 'takesAddress' | 'suffix'>;

export function holderFor(subject: Subject, access: Access, needsAddress: boolean): Holder | Obstacle {
  const { node, semantics } = subject;
  const forms = formsOf(subject, access, needsAddress);
  if (isObstacle(forms)) return forms;
  let obstacle: Obstacle | undefined;
  for (const form of forms) {
    const types = knownTypesOf(form.value, semantics);
    const isManaged = !form.takesAddress && mayRunCodeWhenDropped(types, subject);
    const risk = isManaged ? changeOfLifetime(types, subject) : undefined;
    if (risk && !risk.isSuspicion) return risk;
    const { freePascal } = compilersOf(subject);
    // Free Pascal drops its temporaries before the routine's variables, and those in their order.
    const sites = sitesFor(node, isManaged && freePascal ? 'first' : 'last');
    if (isObstacle(sites)) return sites;
    for (const site of thenWithUnit(sites, types, subject)) {
      const type = (form.takesAddress ? pointerTypeFor : typeTextFor)(form.value, site, semantics);
      const sharing = isManaged ? (freePascal ? 'by type' : 'never') : 'by name';
      if (!isObstacle(type)) return { ...form, type, site, sharing, risk };
      obstacle ??= type;
    }
  }
  return obstacle ?? blocked('no-address', `${node.text} is packed bit by bit, so no pointer can hold it`);
}

/** A unit is added to the uses clause only if no site can name the type without it. */
function* thenWithUnit(sites: readonly Site[], types: Types, { semantics }: Subject): Generator<Site> {
  yield* sites;
  const addedUnit = unitToAdd(types, sites[0], semantics);
  if (addedUnit) yield { ...sites[0], addedUnit };
}

/** The ways to hold the subject, the plainest first. */
function formsOf(subject: Subject, { place }: Access, needsAddress: boolean): Form[] | Obstacle {
  const { types, semantics } = subject;
  const value = withoutParentheses(subject.node);
  if (!types.every(isAggregate) || !place) return [{ value, takesAddress: false, suffix: '' }];
  if (place.mayBeCopy)
    return blocked('no-address', `${value.text} may be a variable, which needs a pointer, or a copy, which has none`);
  if (place.isReadOnly && compilersOf(subject).delphi)
    return blocked('no-address', `${value.text} is a property or a constant, whose address Delphi may refuse to take`);
  const address: Form[] = place.isBitPacked ? [] : [{ value, takesAddress: true, suffix: '^' }];
  if (needsAddress) return address;

  // In `Node^.Bounds`, holding Node is enough.
  const isStep = (each: Node): boolean =>
    each.kind === 'Member' && declarationsInTree(each, semantics).every(({ kind }) => kind === 'field');
  let base = value;
  while (base.is('Member') && isStep(base) && knownTypesOf(base, semantics).every(isAggregate)) base = base.subject;
  if (base.is('Dereference')) base = base.operand;
  const isReference = knownTypesOf(base, semantics).every(({ family }) => family === 'class' || family === 'pointer');
  if (base === value || !isReference || semantics.namesType(base)) return address;
  const suffix = value.file.text.slice(base.end, value.end).replace(/\s+/g, '');
  return value.comments.length > 0
    ? address
    : [{ value: withoutParentheses(base), takesAddress: false, suffix }, ...address];
}

const mayRunCodeWhenDropped = (types: Types, { semantics }: Subject): boolean =>
  componentTypesOf(types, semantics.types).some(mayHoldObject) ||
  selfManagingPartOf(types, semantics.types) !== undefined;

/** Why a local may let go of its value at another time than the compiler's temporary. */
function changeOfLifetime(types: Types, subject: Subject): Obstacle | undefined {
  const { node, statement, semantics } = subject;
  const routine = routineAround(node);
  const differs = (why: string): string => `a local might not release ${node.text} at the same time: ${why}`;
  if (componentTypesOf(types, semantics.types).some(hasManagementOperator))
    return blocked('lifetime', `a copy of ${node.text} would run the operators of a managed record`);
  if (!routine) return blocked('lifetime', differs('here it would be a global'));
  const { delphi, freePascal } = compilersOf(subject);
  if (delphi && !new Places(semantics).locate(node).isCostly)
    return suspected('lifetime', differs('Delphi may hold no reference of its own to a variable'));
  if (delphi && statement.node.ancestor('StatementList')?.parent?.parent?.kind !== 'Block')
    return suspected('lifetime', differs('Delphi may release it where the block around it ends'));
  const rival = freePascal ? routine.find('Name').find((name) => makesTemporary(name, types, subject)) : undefined;
  return rival && suspected('lifetime', differs(`Free Pascal may put ${rival.text} in the same temporary`));
}

/** Whether the name gives a value of the types that is neither stored in a local nor shares the subject's new one. */
function makesTemporary(name: Node, types: Types, { node, statement, semantics }: Subject): boolean {
  const designator = designatorOf(name);
  let value = callOf(designator) ?? designator;
  if (value.parent?.kind === 'Index' && value.parent.child() === value) value = value.parent;
  if (value.parent?.is('Binary') && value.parent.key === 'as' && value.parent.right === value) value = value.parent;
  if (!value.ancestor('StatementList') || routineAround(value) !== routineAround(node)) return false;
  if (value.lastToken === withoutParentheses(node).lastToken || !areSameTypes(knownTypesOf(value, semantics), types))
    return false;
  const places = new Places(semantics);
  const parent = value.parentOrThrow;
  if (!places.locate(value).isCostly) return false;
  const isAlone = (each: Node): boolean => each.children.length === 2 && each.find('With').length === 0;
  if (parent.kind === 'With') return !isAlone(parent) || !isAlone(statement.node);
  const target = parent.is('Assignment') ? places.locate(parent.target).place : undefined;
  return !(target?.isWhole && target.root && isPrivate(target.root, semantics));
}
