// The declarations that must get a new name together with another.
import { mayBePublished } from '../../semantics/forms/published.js';
import { copiesOf } from '../../semantics/names/copies.js';
import { typesDeclaredIn } from '../../semantics/names/families.js';
import type { Declaration } from '../../semantics/scopes/declaration.js';
import { hasDirective } from '../../semantics/scopes/directives.js';
import { scopesOf } from '../../semantics/scopes/file-scopes.js';
import type { Scope } from '../../semantics/scopes/scope.js';
import type { Semantics } from '../../semantics/semantics.js';
import { isClassRoutine } from '../../syntax/tree/shapes.js';
import { listOf } from '../../util/collections.js';

/** Its overloads, its alternatives in other builds, and itself as the other units that include its file read it. */
export function twinsOf(declaration: Declaration, semantics: Semantics): Declaration[] {
  const { key, kind, scope, arity, identifier, nodes } = declaration;
  const scopes = scopesOf(scope.syntax);
  const isTwin = (each: Declaration): boolean => each.arity === arity && each.kind !== 'result' && each.kind !== 'self';
  const copies = (copiesOf(identifier, semantics.project) ?? []).filter((copy) => copy !== identifier);
  // An enumeration's value is declared in its type, and around it.
  const values =
    kind === 'enumValue' ? [scopes.values(nodes[0].parentOrThrow), scopes.unit()].flatMap((each) => each.get(key)) : [];
  // The bodies of one routine in different builds share the parameters of its declaration.
  const routines =
    kind === 'parameter'
      ? scope.nodes.flatMap((body) => (body.is('Routine') ? scopes.declarationsOfBody(body) : []))
      : [];
  return [
    ...scope.get(key),
    ...copies.flatMap((copy) => semantics.declarationsOf(copy)),
    ...[...values, ...(kind === 'enumValue' ? semantics.declarationsOf(identifier) : [])].filter((each) =>
      each.isSameAs(declaration),
    ),
    ...routines.flatMap(({ bodies }) => bodies).flatMap((body) => scopes.locals(body).get(key)),
  ].filter(isTwin);
}

export const ancestorsOf = (members: Scope, { names }: Semantics): Scope[] =>
  names.members.lineOf(members).filter((scope) => scope !== members);

/** The project's types below this one that declare the key. */
export function descendantsWith(key: string, members: Scope, semantics: Semantics): Scope[] {
  return semantics
    .syntaxesMentioning(key)
    .flatMap(typesDeclaredIn)
    .filter((scope) => scope.has(key) && ancestorsOf(scope, semantics).includes(members));
}

/** A message handler's `inherited` goes by the message's number. */
export const callsInheritedByName = (method: Declaration): boolean =>
  !hasDirective(method, 'message') &&
  method.bodies.some((body) => !isClassRoutine(body) && body.find('Inherited').some(({ member }) => !member));

/**
 * The members above and below that only their name ties to this one. A bare `inherited` calls the nearest namesake,
 * and an inherited form finds its handlers and components in the descendant first.
 */
export function tiedByName(member: Declaration, semantics: Semantics): Declaration[] {
  const { scope, key, kind } = member;
  if (scope.kind !== 'type') return [];
  const namesakesIn = (members: Scope): Declaration[] =>
    members.get(key).filter((each) => each.kind === kind && !each.isClassRoutine);
  const nearestAbove = (members: Scope): Scope | undefined =>
    ancestorsOf(members, semantics).find((each) => namesakesIn(each).length > 0);
  const areTied = (lower: Declaration, upper: Declaration): boolean =>
    callsInheritedByName(lower) || (mayBePublished(lower) && mayBePublished(upper));
  const below = descendantsWith(key, scope, semantics).filter((each) => nearestAbove(each) === scope);
  return [
    ...listOf(nearestAbove(scope))
      .flatMap(namesakesIn)
      .filter((upper) => areTied(member, upper)),
    ...below.flatMap(namesakesIn).filter((lower) => areTied(lower, member)),
  ];
}
