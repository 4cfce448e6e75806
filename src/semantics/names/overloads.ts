// Rules out the overloads that a call cannot mean. It does not pick the best of those that remain.
import type { Node } from '../../syntax/tree/node.js';
import type { Parameter } from '../../syntax/tree/parameter.js';
import { perNode } from '../../syntax/tree/per-syntax.js';
import { directivesOf, headingOf, parametersOf } from '../../syntax/tree/shapes.js';
import { remember } from '../../util/collections.js';
import { IdMap } from '../../util/id-map.js';
import type { Resolver } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import {
  hasFamily,
  haveOneDefinition,
  isDistinct,
  isOpen,
  type Type,
  type TypeFamily,
  type Types,
  unknownType,
} from '../types/type.js';
import { Meaning } from './meaning.js';
import { membersOf } from './members.js';

/** For the family of a parameter, the families of arguments that no compiler converts to it. */
const NEVER_CONVERTS: Partial<Record<TypeFamily, readonly TypeFamily[]>> = {
  integer: ['string', 'char', 'boolean', 'real', 'class', 'interface', 'set', 'enum'],
  real: ['string', 'char', 'boolean', 'class', 'interface', 'set', 'enum'],
  string: ['integer', 'real', 'boolean', 'class', 'interface', 'set', 'enum'],
  char: ['integer', 'real', 'boolean', 'class', 'interface', 'set', 'enum'],
  boolean: ['integer', 'real', 'string', 'char', 'class', 'interface', 'set', 'enum'],
  enum: ['integer', 'real', 'string', 'char', 'boolean', 'class', 'interface', 'set'],
  class: ['integer', 'real', 'string', 'char', 'boolean', 'set', 'enum'],
};

export const neverConverts = (given: Type, wanted: Type): boolean =>
  NEVER_CONVERTS[wanted.family]?.includes(given.family) ?? false;

export function withFittingOverloads(meaning: Meaning, call: Node, semantics: Resolver): Meaning {
  // Other trees may hold other arguments, and the trees do not cover every combination.
  if (!call.isPlain) return meaning;
  const args = call.tree.childNodesOf(call.id, 1);
  const fitting = meaning.declarations.filter((declaration) => mayAccept(declaration, args, semantics));
  if (fitting.length === 0 || fitting.length === meaning.declarations.length) return meaning;

  // A routine without the overload directive ends the search, so its unit matters even if it does not fit.
  const deciding = meaning.declarations.filter(
    (each) => fitting.includes(each) || !each.hidesNothing || each.scope.kind !== 'unit',
  );
  const isDeciding = (syntax: unknown): boolean =>
    deciding.some(({ scope }) => scope.syntax === syntax || scope.kind !== 'unit');
  return new Meaning(
    meaning.bindings.filter(({ declaration }) => fitting.includes(declaration)),
    meaning.suppliers.filter(
      ({ candidates }) => candidates.length === 0 || candidates.some((unit) => isDeciding(semantics.syntaxOf(unit))),
    ),
    meaning.suspects,
    meaning.unknown,
  );
}

export function mayAccept(declaration: Declaration, args: readonly Node[], semantics: Resolver): boolean {
  if (declaration.kind !== 'routine' || semantics.isInPrelude(declaration)) return true;
  for (const node of declaration.nodes) if (headingAccepts(shapeOf(node), declaration, args, semantics)) return true;
  return false;
}

interface Shape {
  readonly takesAnything: boolean;
  readonly parameters: readonly Parameter[];
  readonly required: number;
}

const shapeOf = perNode((routine): Shape => {
  const parameters = parametersOf(routine);
  return {
    takesAnything:
      headingOf(routine).child('Parameters')?.isPlain === false || directivesOf(routine).includes('varargs'),
    parameters,
    required: parameters.findLastIndex(({ defaultValue }) => !defaultValue) + 1,
  };
});

function headingAccepts(
  { takesAnything, parameters, required }: Shape,
  routine: Declaration,
  args: readonly Node[],
  { types }: Resolver,
): boolean {
  if (takesAnything) return true;
  // The parentheses may belong to the procedure that it returns.
  if (parameters.length === 0) return args.length === 0 || types.ofDeclaration(routine).some(isProcedure);
  if (args.length > parameters.length || args.length < required) return false;
  for (let i = 0; i < args.length; i++) {
    const { type } = parameters[i];
    if (type && !mayConvert(types.of(args[i]), types.of(type))) return false;
  }
  return true;
}

const isProcedure = ({ family }: Type): boolean => family === 'procedure';

function mayConvert(given: Types, wanted: Types): boolean {
  for (const target of wanted) for (const source of given) if (!neverConverts(source, target)) return true;
  return false;
}

export function parameterTypesOf(routine: Node, { types }: Resolver): Types[] {
  return parametersOf(routine).map(({ type }) => (type ? types.of(type) : unknownType('it is untyped')));
}

/** Whether both are overloads that no call matches equally well, so that their order does not matter. */
export function areDisjointOverloads(a: Declaration, b: Declaration, semantics: Resolver): boolean {
  if (a.kind !== 'routine' || b.kind !== 'routine' || !a.hidesNothing || !b.hidesNothing) return false;
  const known =
    signatures.get(semantics) ?? remember(signatures, semantics, () => new IdMap<Declaration, Signature[]>());
  const mine = known.get(a) ?? known.set(a, signaturesOf(a, semantics));
  const theirs = known.get(b) ?? known.set(b, signaturesOf(b, semantics));
  for (const own of mine)
    for (const other of theirs) if (!acceptDifferentArguments(own, other, semantics)) return false;
  return true;
}

const signatures = new WeakMap<Resolver, IdMap<Declaration, Signature[]>>();

function signaturesOf(routine: Declaration, semantics: Resolver): Signature[] {
  return routine.nodes.map((node) => {
    const result = routine.key === 'operator :=' ? [semantics.types.ofDeclaration(routine)] : [];
    const types = [...result, ...parameterTypesOf(node, semantics)];
    return { types, required: types.length - parametersOf(node).filter(({ defaultValue }) => defaultValue).length };
  });
}

interface Signature {
  readonly types: readonly Types[];
  readonly required: number;
}

function acceptDifferentArguments(a: Signature, b: Signature, semantics: Resolver): boolean {
  const given = Math.max(a.required, b.required);
  if (given > Math.min(a.types.length, b.types.length)) return true;
  for (let i = 0; i < given; i++) if (allDiffer(a.types[i], b.types[i], semantics)) return true;
  return false;
}

function allDiffer(mine: Types, theirs: Types, semantics: Resolver): boolean {
  for (const x of mine) for (const y of theirs) if (!differ(x, y, semantics)) return false;
  return true;
}

/** Where two different types fit an argument equally well, the call does not compile, in either order. */
function differ(a: Type, b: Type, semantics: Resolver): boolean {
  if (isOpen(a) || isOpen(b)) return false;
  if (a.family !== b.family) return true;
  if (a.family !== 'set') return (isDistinct(a) || membersOf(a) !== undefined) && !haveOneDefinition(a, b);
  const [mine, theirs] = [semantics.types.targetOf(a), semantics.types.targetOf(b)];
  return !hasFamily(mine, 'set') && allDiffer(mine, theirs, semantics);
}
