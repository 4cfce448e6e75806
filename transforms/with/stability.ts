// Whether a subject stands for the same object or record at each of its uses, so that its text can be repeated.
import { accessesOfRoutine, INSPECTING } from '../../src/semantics/effects/library.js';
import { declarationsInTree } from '../../src/semantics/resolver.js';
import type { Semantics } from '../../src/semantics/semantics.js';
import { componentTypesOf, mayHoldObject, selfManagingPartOf } from '../../src/semantics/types/managed-types.js';
import { areSameTypes, hasFamily } from '../../src/semantics/types/type.js';
import type { Node, NodeKind } from '../../src/syntax/tree/node.js';
import { callOf, designatorOf, isAssignedTo, isFirstChild, isForIn } from '../../src/syntax/tree/shapes.js';
import { lazy } from '../../src/util/collections.js';
import type { Subject } from './members.js';
import { fieldsBehind, isSimple, mayOverwrite, type Place, Places } from './places.js';
import type { SwitchedOff } from './unseen-code.js';
import { isChangedByCalls, isPrivate } from './writers.js';
import { isAggregate, ownAccessOf } from './writes.js';

const LOOPS = new Set<NodeKind>(['For', 'While', 'Repeat']);

/** @param inputs The places whose contents decide what the subject stands for. */
export function isStable(
  subject: Subject,
  inputs: readonly Place[],
  uses: readonly Node[],
  switchedOff: SwitchedOff,
): boolean {
  const { statement, node, semantics } = subject;
  if (inputs.length === 0 || uses.length + switchedOff.uses.length === 0) return true;
  const places = new Places(semantics);
  const jumps = switchedOff.uses.length > 0 || statement.nodesUnder(node, 'Labeled').length > 0;
  const comesFirst = (event: Node): boolean => jumps || uses.some((use) => mayPrecede(event, use, statement.node));
  const isOwn = ({ root }: Place): boolean => root !== undefined && isPrivate(root, semantics);
  const isOutOfReach = (input: Place): boolean => isOwn(input) && !switchedOff.keys.has(input.root?.key ?? '');
  if (switchedOff.keys.size > 0 && !inputs.every(isOutOfReach)) return false;

  for (const target of statement.nodesUnder(node, 'Name', 'Member', 'Index', 'Dereference', 'Call', 'Parenthesized')) {
    if (target.kind === 'Name' && designatorOf(target) !== target) continue;
    const access = ownAccessOf(target, semantics);
    const { place } = access === 'read' ? {} : places.locate(target);
    // Taking an address changes nothing yet, but makes the variable one that others may change.
    if (!place || access === 'address') continue;
    const isHit = (input: Place): boolean =>
      (isOwn(input) || isOwn(place) ? input.root?.key === place.root?.key : true) && mayOverwrite(place, input);
    if (inputs.some(isHit) && comesFirst(isAssignedTo(target) ? target.parentOrThrow : target)) return false;
  }

  const callsFirst = lazy(() =>
    statement
      .nodesUnder(node, 'Name', 'Inherited', 'Index', 'Binary', 'Unary', 'Assignment', 'For', 'Asm')
      .some((each) => {
        const call = callAt(each, semantics);
        return call && comesFirst(call);
      }),
  );
  return inputs.every((input) => isOwn(input) || !callsFirst() || !isChangedByCalls(input, statement.node, semantics));
}

/** Whether the event may be over before the use is worked out. */
function mayPrecede(event: Node, use: Node, statement: Node): boolean {
  let [common, branch] = [use, use];
  while (!common.contains(event) && common.parent) [common, branch] = [common.parent, common];
  for (let outer: Node | undefined = common; outer && statement.contains(outer); outer = outer.parent) {
    if (LOOPS.has(outer.kind)) return true;
  }
  if (event.contains(use)) return false;
  if (common.kind === 'If' || common.kind === 'Case') {
    const [test] = common.children;
    return branch !== test && (test.contains(event) || !common.isPlain);
  }
  const isInOrder = ['StatementList', 'Try', 'With'].includes(common.kind);
  return !isInOrder || event.firstToken < use.firstToken;
}

/** The call, written or not, that the node makes of code that may do anything. */
function callAt(node: Node, semantics: Semantics): Node | undefined {
  const { types } = semantics;
  const isScalar = (each: Node): boolean =>
    each.kind === 'SetLiteral' ||
    types.of(each).every((type) => isSimple([type]) || ['pointer', 'class', 'classReference'].includes(type.family));
  const orAssignment = (each: Node): Node => (isAssignedTo(each) ? each.parentOrThrow : each);
  const isBuiltInList = (each: Node): boolean =>
    types.of(each).every(({ family }) => ['array', 'string', 'pointer', 'set', 'enum'].includes(family));
  if (node.is('Index')) return isBuiltInList(node.subject) ? undefined : orAssignment(node);
  if (node.is('For')) return isForIn(node) && !isBuiltInList(node.source) ? node : undefined;
  if (node.kind === 'Binary' || node.kind === 'Unary') return node.children.every(isScalar) ? undefined : node;
  if (node.is('Assignment')) {
    const target = types.of(node.target);
    const isCopy =
      target.every(isAggregate) &&
      areSameTypes(target, types.of(node.value)) &&
      !selfManagingPartOf(target, types) &&
      !componentTypesOf(target, types).some(mayHoldObject);
    return isCopy || node.children.every(isScalar) ? undefined : node;
  }
  if (node.kind !== 'Name') return node.member ? undefined : node;

  const designator = designatorOf(node);
  const declarations = declarationsInTree(node, semantics);
  const call = callOf(designator) ?? designator;
  if (declarations.some(({ kind }) => kind === 'property')) {
    const isIndexed = designator.parent?.kind === 'Index' && isFirstChild(designator);
    if (!fieldsBehind(declarations, isAssignedTo(designator) ? 'write' : 'read', semantics))
      return isIndexed ? designator : orAssignment(designator);
  }
  if (declarations.length > 0 && declarations.every(({ kind }) => kind !== 'routine'))
    return hasFamily(types.of(designator), 'procedure') ? call : undefined;
  const isLibrary = declarations.every(
    ({ identifier, scope }) =>
      scope.kind === 'unit' && (semantics.moduleOf(identifier)?.origin ?? 'standard') === 'standard',
  );
  const isHarmless =
    declarations.length > 0 &&
    isLibrary &&
    (INSPECTING.has(node.key) ||
      (accessesOfRoutine(node.key) !== undefined && (call.arguments ?? []).every((each) => isSimple(types.of(each)))));
  return isHarmless ? undefined : call;
}
