// Members that the compiler ties together by name: overrides, redeclared properties, and interface methods.
import { overlap } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import { finalNameOf, parametersOf, STRUCTURED_TYPES } from '../../syntax/tree/shapes.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { listOf, remember, unique } from '../../util/collections.js';
import type { Family } from '../answers.js';
import type { Declaration } from '../scopes/declaration.js';
import { hasDirective, isVirtual } from '../scopes/directives.js';
import { scopesOf } from '../scopes/file-scopes.js';
import type { Scope } from '../scopes/scope.js';
import type { Semantics } from '../semantics.js';
import { areSameTypes, hasFamily, type Types } from '../types/type.js';
import { membersOf } from './members.js';

/** The member scopes of a file's classes, records, objects, interfaces and helpers. */
export const typesDeclaredIn = perSyntax((syntax): Scope[] =>
  unique(STRUCTURED_TYPES.flatMap((kind) => syntax.find(kind)).map((type) => scopesOf(syntax).members(type))),
);

/** Whether the member only continues an inherited one: an override, or a property that is redeclared without a type. */
export const isOverride = (member: Declaration): boolean =>
  member.kind === 'property' ? member.hidesNothing : member.kind === 'routine' && hasDirective(member, 'override');

/** The nearest inherited members that this one overrides or redeclares: more than one where builds differ. */
export function overriddenBy(member: Declaration, semantics: Semantics): Declaration[] {
  const { scope, kind } = member;
  // In an old-style object, `virtual` overrides.
  const mayOverride = isOverride(member) || (scope.nodes[0].kind === 'ObjectType' && isVirtual(member));
  if (scope.kind !== 'type' || !mayOverride) return [];
  const isBase = (each: Declaration): boolean => each.kind === kind && (kind === 'property' || isVirtual(each));
  return nearest(member, semantics.types.parentsOf(semantics.types.typeOfMembers(scope)), isBase, semantics);
}

/** The project's members that override or redeclare this one directly. */
export function overridesOf(member: Declaration, semantics: Semantics): Declaration[] {
  if (member.scope.kind !== 'type' || !(member.kind === 'property' || isVirtual(member))) return [];
  return semantics
    .syntaxesMentioning(member.key)
    .flatMap((syntax) => typesDeclaredIn(syntax).flatMap((scope) => scope.get(member.key)))
    .filter((each) => overriddenBy(each, semantics).includes(member));
}

/** A class's promise to implement interfaces, by listing them or through `implements`. */
export interface Conformance {
  /** The class that lists the interfaces, or the property that delegates them. */
  readonly node: Node;
  /** The class whose methods serve them. */
  readonly implementer: Types;
  /** The interfaces, with their ancestors. */
  readonly interfaces: Types;
}

export function conformancesIn(syntax: Syntax, semantics: Semantics): Conformance[] {
  const { types } = semantics;
  const withAncestors = (names: readonly Node[]): Types =>
    names.flatMap((name) => types.of(name)).flatMap((type) => types.ancestryOf(type));
  const listed = syntax.findInEveryTree('Ancestors').flatMap(({ parent, children }) => {
    if (parent?.kind !== 'ClassType') return [];
    const startsWithInterface = hasFamily(types.of(children[0]), 'interface');
    const interfaces = withAncestors(children.slice(startsWithInterface ? 0 : 1));
    return interfaces.length > 0 ? [{ node: parent, implementer: types.of(parent), interfaces }] : [];
  });
  const delegated = syntax.find('Specifier').flatMap(({ firstWord, parent, children }) => {
    const type = firstWord === 'implements' ? parent?.child('ResultType')?.type : undefined;
    const implementer = type ? types.of(type).filter(({ family }) => family === 'class') : [];
    return parent && implementer.length > 0 ? [{ node: parent, implementer, interfaces: withAncestors(children) }] : [];
  });
  return [...listed, ...delegated];
}

const conformances = new WeakMap<Semantics, Conformance[]>();

/** Those of the whole project. */
export const conformancesOf = (semantics: Semantics): Conformance[] =>
  remember(conformances, semantics, () => semantics.ownSyntaxes().flatMap((each) => conformancesIn(each, semantics)));

/** The methods that serve an interface's method because they have its name. None if a resolution clause picks another. */
export function implementationsIn(conformance: Conformance, method: Declaration, semantics: Semantics): Declaration[] {
  const resolves = (clause: Node): boolean =>
    listOf(finalNameOf(clause.children[0])).some((name) => semantics.meaningOf(name).declarations.includes(method));
  const owner = conformance.node.is('Property') ? conformance.node.parentOrThrow : conformance.node;
  if (owner.childrenOf('MethodResolution').some(resolves)) return [];
  return nearest(method, conformance.implementer, ({ kind }) => kind === 'routine', semantics);
}

/** The methods of that name that the conformance's interfaces declare. */
export const requiredBy = ({ interfaces }: Conformance, key: string): Declaration[] =>
  unique(interfaces.flatMap((type) => membersOf(type)?.get(key) ?? [])).filter(({ kind }) => kind === 'routine');

export function familyOf(declaration: Declaration, semantics: Semantics): Family {
  const members = new Set([declaration]);
  if (declaration.scope.kind !== 'type') return { members: [declaration], unknown: undefined };
  const { key, kind } = declaration;
  const links = (kind === 'routine' ? conformancesOf(semantics) : []).flatMap((conformance) =>
    requiredBy(conformance, key).map((method) => [method, ...implementationsIn(conformance, method, semantics)]),
  );
  for (const member of members) {
    const linked = links.filter((link) => link.includes(member)).flat();
    for (const each of [...overriddenBy(member, semantics), ...overridesOf(member, semantics), ...linked])
      members.add(each);
  }
  const unknown = [...members].map((member) => unseenRelativeOf(member, semantics)).find(Boolean);
  return { members: [...members], unknown };
}

function unseenRelativeOf(member: Declaration, semantics: Semantics): string | undefined {
  const { qualifiedName, scope, kind } = member;
  if (isOverride(member) && overriddenBy(member, semantics).length === 0)
    return `what ${qualifiedName} overrides was not found`;
  if (kind !== 'routine') return undefined;
  const isInterface = scope.nodes[0].kind === 'InterfaceType';
  for (const conformance of conformancesOf(semantics)) {
    const line = conformance.implementer.flatMap((type) => semantics.types.ancestryOf(type));
    // An unknown type without a name only says that a unit without source might hide the one that was found.
    const isUnseen = ({ family, name }: Types[number]): boolean => family === 'unknown' && name !== undefined;
    const [unseenInterface, unseenClass] = [conformance.interfaces.find(isUnseen), line.find(isUnseen)];
    if (unseenInterface && !isInterface && line.some((type) => membersOf(type) === scope))
      return `${qualifiedName} may implement a method of ${unseenInterface.name}, whose source was not found`;
    const isRequired = isInterface && requiredBy(conformance, member.key).includes(member);
    const isServed = (): boolean =>
      implementationsIn(conformance, member, semantics).length > 0 || isRedirected(conformance, member);
    if (isRequired && unseenClass && !isServed())
      return `${unseenClass.name}, whose source was not found, may implement ${qualifiedName}`;
  }
  return undefined;
}

/** Whether a resolution clause or a delegate may serve the method. */
function isRedirected({ node }: Conformance, method: Declaration): boolean {
  return (
    node.is('Property') ||
    node.find('MethodResolution').some((clause) => finalNameOf(clause.children[0])?.key === method.key) ||
    node.find('Specifier').some(({ firstWord }) => firstWord === 'implements')
  );
}

/** Whether the class may lack a method of that name, as far as its source shows, and still compile. */
export function mayBeServedElsewhere(conformance: Conformance, method: Declaration, semantics: Semantics): boolean {
  const line = conformance.implementer.flatMap((type) => semantics.types.ancestryOf(type));
  const isUnseen = line.some((type) => membersOf(type)?.opaqueRegions.length !== 0);
  return isUnseen || semantics.isInPrelude(method) || isRedirected(conformance, method);
}

/** The namesakes with the member's parameters, in the first of each type's ancestors that has any. */
function nearest(
  member: Declaration,
  types: Types,
  isEligible: (candidate: Declaration) => boolean,
  semantics: Semantics,
): Declaration[] {
  const isCandidate = (each: Declaration): boolean =>
    isEligible(each) && !each.isClassRoutine && overlap(each.condition, member.condition);
  const found = types.flatMap((type) => {
    const line = semantics.types
      .ancestryOf(type)
      .map((each) => (membersOf(each)?.get(member.key) ?? []).filter(isCandidate));
    // The loosest test comes last: a type parameter, or an alias without source, may stand for anything.
    for (const fits of [haveSameParameters, mayHaveSameParameters]) {
      const matches = line.map((declared) => declared.filter((each) => fits(member, each, semantics)));
      const first = matches.find((each) => each.length > 0);
      if (first) return first;
    }
    return [];
  });
  return unique(found);
}

type TypeTest = (a: Node, b: Node, semantics: Semantics) => boolean;

const parametersPass =
  (test: TypeTest) =>
  (a: Declaration, b: Declaration, semantics: Semantics): boolean => {
    if (a.kind === 'property') return true;
    const [mine, theirs] = [a, b].map(({ nodes }) => nodes.map(parametersOf));
    return mine.some((own) =>
      theirs.some(
        (other) =>
          own.length === other.length &&
          own.every(({ type }, i) => {
            const otherType = other[i].type;
            return type && otherType ? test(type, otherType, semantics) : type === otherType;
          }),
      ),
    );
  };

const isSameType: TypeTest = (a, b, semantics) => {
  if (a.kind === 'ArrayType' && b.kind === 'ArrayType') {
    const [first, second] = [a.child(), b.child()];
    return first && second ? isSameType(first, second, semantics) : first === second;
  }
  const isSpelledAlike = a.kind !== 'Generic' && (finalNameOf(a)?.key ?? a.kind) === (finalNameOf(b)?.key ?? b.kind);
  return isSpelledAlike || areSameTypes(semantics.typeOf(a), semantics.typeOf(b));
};

const mayBeSameType: TypeTest = (a, b, semantics) => {
  const [mine, theirs] = [a, b].map((type) => semantics.typeOf(type).map(({ family }) => family));
  const mayBeAny = [...mine, ...theirs].some((family) => family === 'unknown' || family === 'typeParameter');
  return mayBeAny || mine.some((family) => theirs.includes(family));
};

const haveSameParameters = parametersPass(isSameType);
const mayHaveSameParameters = parametersPass(mayBeSameType);
