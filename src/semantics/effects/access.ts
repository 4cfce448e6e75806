// How an expression is used: read, or possibly changed.
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import type { Semantics } from '../semantics.js';
import { finalNameOf, isQualified, parametersOf } from '../shapes.js';
import type { Types } from '../type.js';
import { becomesPointer } from '../wanted-types.js';
import { accessorsOf, propertiesIndexedOn } from './accessors.js';
import { isDispatched } from './dispatch.js';
import { changesEveryArgument, effectOfRoutine, onlyInspects } from './library.js';

export const isFirstChild = (node: Node): boolean => node.parent?.child() === node;
export const isAssignedTo = (node: Node): boolean =>
  (node.parent?.kind === 'Assignment' || node.parent?.kind === 'For') && isFirstChild(node);

const REFERENCE_FAMILIES = new Set(['class', 'interface', 'pointer', 'unknown', 'variant']);
const isReference = (types: Types): boolean => types.some(({ family }) => REFERENCE_FAMILIES.has(family));

/** The name of the routine that the node is an argument of. */
export function calleeNameAround(argument: Node): Node<'Name'> | undefined {
  const { parent } = argument;
  return parent?.kind === 'Call' && !isFirstChild(argument) ? finalNameOf(parent.child() as Node) : undefined;
}

function isCastAround(node: Node, semantics: Semantics): boolean {
  const callee = calleeNameAround(node);
  if (callee) return semantics.meaningInTree(callee).declarations.some(({ kind }) => kind === 'type');
  const { parent } = node;
  return (
    parent?.kind === 'Parenthesized' || (parent?.kind === 'Binary' && isFirstChild(node) && parent.words[0] === 'as')
  );
}

/** The expression with the casts and parentheses around it. */
export function withCasts(node: Node, semantics: Semantics): Node {
  let outer = node;
  while (isCastAround(outer, semantics)) outer = outer.parent as Node;
  return outer;
}

/** Whether the code around the expression may change it, a part of it, or the object that it refers to. */
export function mayBeChanged(expression: Node, semantics: Semantics): boolean {
  for (let node = withCasts(expression, semantics); ; node = withCasts(node.parent as Node, semantics)) {
    const parent = node.parent as Node;
    if (isAssignedTo(node) || parent.kind === 'Address' || parent.kind === 'With') return true;
    if (parent.kind === 'Call') return !isFirstChild(node) && mayChangeArgument(node, semantics);
    if (!isFirstChild(node) || !['Member', 'Index', 'Dereference'].includes(parent.kind)) return false;
    if (parent.kind === 'Member') {
      const { declarations, unknown } = semantics.meaningInTree(parent.children[1]);
      if (unknown || declarations.some((each) => mayChangeItsObject(each, semantics))) return true;
    } else if (parent.kind === 'Index') {
      if (propertiesIndexedOn(node, semantics).some((each) => mayChangeItsObject(each, semantics))) return true;
    }
  }
}

/** Getters that are being looked at, which may call each other. */
const openGetters = new Set<Declaration>();

/** A method may, and so may a property whose getter does more than read. The library's getters are taken not to. */
function mayChangeItsObject(member: Declaration, semantics: Semantics): boolean {
  if (member.kind !== 'property') return member.kind === 'routine';
  if (semantics.moduleOf(member.identifier)?.origin === 'standard') return false;
  const changesIt = (name: Node): boolean =>
    semantics.meaningInTree(name).declarations.some((each) => {
      if (each.kind === 'self' || (each.kind === 'field' && !isQualified(name))) return mayBeChanged(name, semantics);
      return (
        each.scope.kind === 'type' && !isQualified(name) && (isAssignedTo(name) || mayChangeItsObject(each, semantics))
      );
    });
  return accessorsOf(member, 'read', semantics).some((getter) => {
    if (getter.kind !== 'routine') return false;
    if (getter.bodies.length === 0 || isDispatched(getter) || openGetters.has(getter)) return true;
    openGetters.add(getter);
    const changes = getter.bodies.some((body) => body.child('Block')?.find('Name').some(changesIt));
    openGetters.delete(getter);
    return changes;
  });
}

function mayChangeArgument(argument: Node, semantics: Semantics): boolean {
  const callee = calleeNameAround(argument);
  if (!callee || changesEveryArgument(callee.key)) return true;
  const { declarations } = semantics.meaningInTree(callee);
  const isBuiltIn = declarations.every((each) => semantics.isInPrelude(each));
  if (isBuiltIn && onlyInspects(callee.key)) return false;
  if (isReference(semantics.types.of(argument)) || becomesPointer(argument, semantics)) return true;
  if (declarations.length === 0) return effectOfRoutine(callee.key, undefined) !== 'reads settings';
  const position = (argument.parent as Node).children.indexOf(argument) - 1;
  return declarations.some(
    ({ kind, nodes }) =>
      kind !== 'routine' || nodes.some((node) => ['var', 'out'].includes(parametersOf(node)[position]?.passing)),
  );
}
