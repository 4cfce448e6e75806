// Checks that the new code fits where the old code stood, and each capture where its placeholder stands.
import { accessOf, refersToParts } from '../../semantics/access/access.js';
import { accessAt } from '../../semantics/access/arguments.js';
import type { Access } from '../../semantics/answers.js';
import { blocked, type Obstacle, suspected } from '../../semantics/obstacle.js';
import type { Declaration } from '../../semantics/scopes/declaration.js';
import { CONSTANT_FUNCTIONS, isFixed } from '../../semantics/types/constants.js';
import { hasFamily } from '../../semantics/types/type.js';
import type { Node } from '../../syntax/tree/node.js';
import {
  callOf,
  directivesOf,
  finalNameOf,
  isAssignedTo,
  isFirstChild,
  isInTypePosition,
  isQualified,
  looksLikeType,
  parametersOf,
} from '../../syntax/tree/shapes.js';
import { counted } from '../../util/wording.js';
import { isDesignator, LIST_ITEMS } from '../matcher.js';
import type { Placeholder } from '../pattern.js';
import { isStatement } from '../statements.js';
import { isLibraryName } from '../visible-names.js';
import type { Instance } from './instance.js';

export function positionObstacles(instance: Instance): (Obstacle | undefined)[] {
  const { template } = instance;
  return [
    template.kind === 'expression' ? misplacedExpression(instance) : undefined,
    ...template.placeholders.map((placeholder) => misplacedCapture(placeholder, instance)),
    ...template.find('Call').map((call) => wrongArgumentCount(call, instance)),
  ];
}

function misplacedExpression(instance: Instance): Obstacle | undefined {
  const { at, semantics, template } = instance;
  const [root] = template.nodes;
  const isName = isDesignator(instance.actual(root)) || root.kind === 'Generic';
  if (at.ancestor('Specifier', 'Export', 'MethodResolution', 'Absolute', 'Attribute') && at.parent?.key !== 'default')
    return blocked('declaration', 'it is part of a property, an export, an attribute or the like');
  const isType = isInTypePosition(at) || at.parent?.kind === 'Generic' || semantics.namesType(at);
  if (isType || (callOf(at) && isDesignator(at)))
    return isName ? undefined : blocked('needs-name', `only a name can stand for ${at.text} here`);
  if (at.parent?.kind === 'CallStatement') return blocked('needs-statement', 'the replacement is not a statement');
  if (isInConstant(at)) return notConstant(instance);
  // A routine's address is taken by its name.
  if (at.parent?.kind === 'Address' && isName && instance.declarationsOf(at).some(({ kind }) => kind === 'routine'))
    return undefined;
  const access = accessOf(at, semantics);
  if (access === 'unknown' && !['variable', 'unknown'].includes(storageOf(at, instance))) return undefined;
  const storage = storageOf(root, instance);
  // The rule is believed when it writes to a name whose source is missing.
  return storage === 'unknown' ? undefined : notVariable(storage, access, isAssignedTo(at), 'the replacement');
}

function isInConstant(expression: Node): boolean {
  for (let node = expression; node.parent; node = node.parent) {
    if (isStatement(node)) return false;
    if (node.parent.kind === 'CaseBranch') return true;
  }
  return true;
}

function notConstant(instance: Instance): Obstacle | undefined {
  const { template, semantics } = instance;
  const isFolded = (each: Declaration): boolean =>
    isFixed(each) || (FOLDED.has(each.key) && semantics.moduleOf(each.identifier)?.origin !== 'project');
  for (const name of template.find('Name')) {
    const designator = isQualified(name) ? name.parentOrThrow : name;
    if (designator.parent?.subject === designator && designator.parent.kind === 'Member') continue;
    const declarations = instance.declarationsOf(designator);
    const reason = `a constant is needed here, and ${name.text}`;
    if (!declarations.every(isFolded) || (declarations.length === 0 && isLibraryName(name.key)))
      return blocked('needs-constant', `${reason} is not one`);
    if (declarations.length === 0) return suspected('needs-constant', `${reason} may not be one`);
  }
  return undefined;
}

const FOLDED = new Set([...CONSTANT_FUNCTIONS, ...'abs hi length lo odd pred round succ trunc'.split(' ')]);

/** A `property` and a `function` by its name can be assigned to, and nothing more. */
type Storage = 'variable' | 'property' | 'function' | 'value' | 'unknown';

function storageOf(expression: Node, instance: Instance): Storage {
  const node = instance.actual(expression);
  const partOf = (subject: Node): Storage => {
    if (instance.typesOf(subject).every(refersToParts)) return 'variable';
    const whole = storageOf(subject, instance);
    if (whole === 'variable') return whole;
    return hasFamily(instance.typesOf(subject), 'unknown') ? 'unknown' : 'value';
  };
  if (node.is('Dereference')) return 'variable';
  if (node.is('Call')) {
    const callees = instance.declarationsOf(node.callee);
    const isCast = callees.length > 0 ? callees[0].kind === 'type' : looksLikeType(node.callee);
    return isCast && node.arguments.length === 1 ? storageOf(node.arguments[0], instance) : 'value';
  }
  if (node.is('Index')) {
    const isIndexed = ({ kind, nodes }: Declaration): boolean =>
      kind === 'property' && parametersOf(nodes[0]).length > 0;
    const families = instance.typesOf(node.subject).map(({ family }) => family);
    if (instance.declarationsOf(node.subject).some(isIndexed)) return 'property';
    if (families.includes('unknown')) return 'unknown';
    return families.every((each) => ['array', 'string', 'pointer'].includes(each)) ? partOf(node.subject) : 'property';
  }
  if (!isDesignator(node) && !node.is('Inherited')) return 'value';
  if (instance.isUnseenVariable(node)) return 'variable';
  const kinds = instance.declarationsOf(node).map((declaration): Storage => {
    const { kind, key, nodes, isClassVariable } = declaration;
    if (kind === 'field') return node.is('Member') && !isClassVariable ? partOf(node.subject) : 'variable';
    if (kind === 'parameter') return ['const', 'constref'].includes(nodes[0].words[0]) ? 'value' : 'variable';
    if (kind === 'result') return key === 'result' ? 'variable' : 'function';
    if (kind === 'property') return isReadOnly(declaration) ? 'value' : 'property';
    return kind === 'variable' || kind === 'self' || (kind === 'constant' && !isFixed(declaration))
      ? 'variable'
      : 'value';
  });
  return (['value', 'property', 'function', 'variable'] as const).find((each) => kinds.includes(each)) ?? 'unknown';
}

const isReadOnly = ({ nodes, hidesNothing }: Declaration): boolean =>
  !hidesNothing && nodes.every((node) => node.childrenOf('Specifier').every(({ firstWord }) => firstWord !== 'write'));

function notVariable(storage: Storage, access: Access, isAssigned: boolean, what: string): Obstacle | undefined {
  if (access === 'read' || storage === 'variable' || (isAssigned && storage !== 'value')) return undefined;
  if (storage === 'unknown') return suspected('needs-variable', `${what} may be a property, and a variable is needed`);
  const is = storage === 'value' ? 'cannot be written to' : `is a ${storage}`;
  if (access === 'unknown') return suspected('needs-variable', `${what} ${is}, and a variable may be needed`);
  return blocked('needs-variable', `${what} ${is}, and a variable is needed`);
}

function misplacedCapture(placeholder: Placeholder, instance: Instance): Obstacle | undefined {
  const { node, role, key } = placeholder;
  const parent = node.parentOrThrow;
  const original = instance.pattern.placeholders.find((each) => each.key === key);
  for (const [index, capture] of instance.capturedFor(placeholder).entries()) {
    if (role === 'statement' && original?.role === 'expression' && !isCall(capture, instance))
      return blocked('needs-statement', `${capture.text} is not a statement`);
    if (LIST_ITEMS.has(capture.kind) && !takesItem(parent, capture, instance))
      return blocked('arguments', `${capture.text} cannot stand in the new list`);
    if (role !== 'expression' || node.kind !== 'Name' || capture.kind === 'Identifier') continue;
    const access = accessInTemplate(node, index, instance);
    // What the old code passed by reference is a variable.
    const wasVariable = !isAssignedTo(capture) && ['write', 'address'].includes(accessOf(capture, instance.semantics));
    const isRoutine = access === 'address' && instance.declarationsOf(capture).some(({ kind }) => kind === 'routine');
    if (access === 'unknown' || wasVariable || isRoutine) continue;
    const obstacle = notVariable(storageOf(capture, instance), access, isAssignedTo(node), capture.text);
    if (obstacle) return obstacle;
  }
  return undefined;
}

function accessInTemplate(node: Node, offset: number, instance: Instance): Access {
  const parent = node.parentOrThrow;
  if (isAssignedTo(node)) return 'write';
  if (parent.is('Address')) return 'address';
  if (!parent.is('Call') || isFirstChild(node)) return 'read';
  const routines = instance.declarationsOf(parent.callee);
  const name = finalNameOf(instance.actual(parent.callee));
  if (!name || routines.some(({ kind }) => kind !== 'routine')) return 'unknown';
  const before = parent.arguments.slice(0, parent.arguments.indexOf(node)).flatMap((each) => instance.expand(each));
  const fitting = routines.filter((routine) => takes(routine, argumentCount(parent, instance), instance));
  return accessAt(before.length + offset, name.key, fitting, instance.semantics);
}

function isCall(expression: Node, instance: Instance): boolean {
  if (expression.is('Call')) return !instance.semantics.namesType(expression.callee);
  const isProcedure = hasFamily(instance.typesOf(expression), 'procedure');
  const isRoutine = instance.declarationsOf(expression).some(({ kind }) => kind === 'routine');
  return isProcedure || isRoutine || expression.is('Inherited') || expression.parent?.kind === 'CallStatement';
}

function takesItem(list: Node, item: Node, instance: Instance): boolean {
  if (list.kind !== item.parent?.kind) return false;
  const callee = list.callee && finalNameOf(instance.actual(list.callee));
  return item.kind !== 'Formatted' || ['write', 'writeln', 'writestr', 'str'].includes(callee?.key ?? '');
}

const argumentCount = (call: Node<'Call'>, instance: Instance): number =>
  call.arguments.flatMap((each) => instance.expand(each)).length;

function takes(routine: Declaration, count: number, { semantics }: Instance): boolean {
  const fits = (node: Node): boolean => {
    const parameters = parametersOf(node);
    if (directivesOf(node).includes('varargs')) return true;
    return count <= parameters.length && parameters.slice(count).every(({ defaultValue }) => defaultValue);
  };
  const returnsProcedure = hasFamily(semantics.types.ofDeclaration(routine), 'procedure');
  return semantics.isInPrelude(routine) || returnsProcedure || routine.nodes.some(fits);
}

function wrongArgumentCount(call: Node<'Call'>, instance: Instance): Obstacle | undefined {
  const routines = instance.declarationsOf(call.callee);
  const count = argumentCount(call, instance);
  const isKnown = routines.length > 0 && routines.every(({ kind }) => kind === 'routine');
  if (!isKnown || routines.some((routine) => takes(routine, count, instance))) return undefined;
  const reason = `${routines[0].qualifiedName} does not take ${counted(count, 'argument')}`;
  // Further overloads may lie in source that is missing.
  return routines.some(({ hidesNothing }) => hidesNothing)
    ? suspected('arguments', reason)
    : blocked('arguments', reason);
}
