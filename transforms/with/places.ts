// Where an expression's value is stored, and what is read to find that place.
import { accessorsOf } from '../../src/semantics/effects/declaration-traits.js';
import { subjectOf } from '../../src/semantics/effects/storage.js';
import { membersOf } from '../../src/semantics/names/members.js';
import { queryFor } from '../../src/semantics/names/names.js';
import { declarationsInTree } from '../../src/semantics/resolver.js';
import type { Declaration } from '../../src/semantics/scopes/declaration.js';
import type { Semantics } from '../../src/semantics/semantics.js';
import { isConstant } from '../../src/semantics/types/constants.js';
import { elementOf } from '../../src/semantics/types/expression-types.js';
import { hasFamily, type TypeFamily, type Types } from '../../src/semantics/types/type.js';
import { ALWAYS } from '../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { isAssignedTo, parametersOf, typeNodeOf } from '../../src/syntax/tree/shapes.js';
import { knownTypesOf } from './known-types.js';
import { subjectsWith } from './members.js';
import { isAggregate, isCast } from './writes.js';

export interface Place {
  /** The variable or the field of an object that contains it. None if it is reached through an address. */
  readonly root?: Declaration;
  /** The fields of records that lead to it. */
  readonly fields: readonly Declaration[];
  readonly types: Types;
  /** Whether it is all of a variable, or all of a field of Self. */
  readonly isWhole?: boolean;
  /** Whether a cast, `absolute` or a variant part lets it share its bytes with what has another name and type. */
  readonly isOverlaid?: boolean;
  /** Whether the compiler refuses to assign to its fields: it is a property or a constant parameter. */
  readonly isReadOnly?: boolean;
  readonly isBitPacked?: boolean;
  /** Whether it may be a temporary instead, made by a conversion or by a getter that only some builds have. */
  readonly mayBeCopy?: boolean;
}

export interface Access {
  /** None for a value that is stored nowhere, such as a function's result. */
  readonly place?: Place;
  /** The places whose contents decide the result. */
  readonly inputs: readonly Place[];
  /** Whether it runs code, or takes more than reading and counting. */
  readonly isCostly?: boolean;
}

const COSTLY: Access = { inputs: [], isCostly: true };
const FIXED: Access = { inputs: [] };
const SIMPLE = new Set<TypeFamily>(['integer', 'real', 'char', 'string', 'boolean', 'wideBoolean', 'enum', 'set']);
const COUNTING = new Set(['high', 'low', 'length', 'ord', 'pred', 'succ']);

/** For what may be stored, or may be worked out. Only for a record does that matter. */
const undecided = (types: Types): Access =>
  types.some(isAggregate) ? { ...COSTLY, place: { fields: [], types, mayBeCopy: true } } : COSTLY;

export const isSimple = (types: Types): boolean => types.every(({ family }) => SIMPLE.has(family));

const combined = (parts: readonly Access[], place?: Place): Access => ({
  place,
  inputs: parts.flatMap(({ inputs }) => inputs),
  isCostly: parts.some(({ isCostly }) => isCostly),
});

/** The fields that reading or writing the property stands for. Undefined if that calls a method. */
export function fieldsBehind(
  properties: readonly Declaration[],
  access: 'read' | 'write',
  semantics: Semantics,
): Declaration[] | undefined {
  const lists = properties.map((each) => accessorsOf(each, access, semantics)).filter(({ length }) => length > 0);
  const isDirect = lists.length === 1 && lists[0].every(({ kind }) => kind === 'field' || kind === 'variable');
  return isDirect && properties.every(({ nodes }) => parametersOf(nodes[0]).length === 0) ? lists[0] : undefined;
}

export class Places {
  constructor(private readonly semantics: Semantics) {}

  /** Like `locate`, but what is stored at the place counts as an input too. */
  valueOf(expression: Node): Access {
    const access = this.locate(expression);
    return access.place ? { ...access, inputs: [...access.inputs, access.place] } : access;
  }

  locate(expression: Node): Access {
    const { semantics } = this;
    const types = knownTypesOf(expression, semantics);
    if (expression.is('Parenthesized')) return this.locate(expression.expression);
    if (expression.is('Dereference')) return combined([this.pointerOf(expression.operand)], { fields: [], types });
    if (expression.is('Index')) return this.ofElement(expression, types);
    if (expression.is('Call')) return this.ofCall(expression, types);
    if (expression.kind === 'Name' || expression.kind === 'Member') return this.ofDesignator(expression, types);
    if (semantics.namesType(expression) || isConstant(expression, semantics)) return FIXED;
    const isArithmetic =
      (expression.kind === 'Binary' || expression.kind === 'Unary') &&
      expression.children.every((operand) => semantics.typeOf(operand).every(({ family }) => family === 'integer'));
    return isArithmetic ? combined(expression.children.map((operand) => this.valueOf(operand))) : COSTLY;
  }

  private pointerOf(expression: Node): Access {
    const isCalled = hasFamily(this.semantics.typeOf(expression), 'procedure');
    return isCalled ? COSTLY : this.valueOf(expression);
  }

  private ofElement(element: Node<'Index'>, types: Types): Access {
    const { semantics } = this;
    const { subject, indexes } = elementOf(element, semantics.types);
    const containers = knownTypesOf(subject, semantics);
    const isProperty = declarationsInTree(subject, semantics).some(
      ({ kind, nodes }) => kind === 'property' && parametersOf(nodes[0]).length > 0,
    );
    const builtIn = containers.filter(({ family }) => ['array', 'pointer', 'string'].includes(family));
    if (isProperty || builtIn.length === 0) return COSTLY;
    if (builtIn.length < containers.length) return undecided(types);
    const positions = indexes.map((index) => this.valueOf(index));
    const isBitPacked = containers.some(({ node }) => node && packsBits(node));
    // In `A[I, J]`, A[I] may be a dynamic array or a pointer itself.
    const isNested = containers.some(({ node }) => indexes.length > Math.max(1, (node?.children.length ?? 0) - 1));
    const row: Access[] = isNested ? [{ inputs: [{ fields: [], types: containers, isOverlaid: true }] }] : [];
    if (isNested || !containers.every(isAggregate))
      return combined([this.valueOf(subject), ...row, ...positions], { fields: [], types, isBitPacked });
    const array = this.locate(subject);
    return combined([array, ...positions], array.place && { ...array.place, types, isWhole: false, isBitPacked });
  }

  private ofCall(call: Node<'Call'>, types: Types): Access {
    const { semantics } = this;
    const [argument] = call.arguments;
    if (!isCast(call, semantics)) {
      const callees = declarationsInTree(call.callee, semantics);
      const isCounting =
        callees.length > 0 && callees.every((each) => COUNTING.has(each.key) && semantics.isBuiltIn(each));
      if (isConstant(call, semantics)) return FIXED;
      return isCounting && argument ? combined([this.valueOf(argument)]) : COSTLY;
    }
    const sources = knownTypesOf(argument, semantics);
    const isToRecord = types.some(isAggregate);
    // `TMethod(Event)` and `TVarData(Value)` are the variable itself.
    const converts = [...types, ...sources].some(
      (type) =>
        (!isToRecord && ['interface', 'variant', 'procedure'].includes(type.family)) ||
        ['explicit', 'implicit', ':='].some((operator) => membersOf(type)?.has(`operator ${operator}`)),
    );
    const [target] = types;
    const isGlobalOperator = (operator: string): boolean =>
      semantics
        .lookUp(`operator ${operator}`, call)
        .declarations.some((each) => semantics.types.ofDeclaration(each).some(({ node }) => node === target.node));
    const mayConvert = converts || (membersOf(target) && [':=', 'explicit'].some(isGlobalOperator));
    if (mayConvert && !isToRecord) return COSTLY;
    const operand = this.locate(argument);
    if (!operand.place) return isToRecord ? COSTLY : operand;
    if (mayConvert) return { ...COSTLY, place: { ...operand.place, isOverlaid: true, mayBeCopy: true } };
    const isOverlaid = operand.place.isOverlaid || [...types, ...sources].some(isAggregate);
    return { ...operand, place: { ...operand.place, isOverlaid } };
  }

  private ofDesignator(designator: Node, types: Types): Access {
    const { semantics } = this;
    const declarations = declarationsInTree(designator, semantics);
    const [declaration] = declarations;
    if (!declaration || declarations.some(({ kind }) => kind !== declaration.kind)) {
      // A function's own name, which may be its result.
      const result = declarations.find(({ kind }) => kind === 'result');
      return result ? { inputs: [], place: { root: result, fields: [], types, isWhole: true } } : undecided(types);
    }
    const { kind, nodes } = declaration;
    if (kind === 'routine') return COSTLY;
    if (kind === 'field') return this.ofFields(designator, [declaration], types);
    if (kind === 'property') {
      const use = isAssignedTo(designator) ? 'write' : 'read';
      const fields = fieldsBehind(declarations, use, semantics);
      const accessors = declarations.flatMap((each) => accessorsOf(each, use, semantics));
      if (!fields) return accessors.every((each) => each.kind === 'routine') ? COSTLY : undecided(types);
      const access = this.ofFields(designator, fields, types);
      return { ...access, place: access.place && { ...access.place, isReadOnly: true } };
    }
    const elsewhere: Place = { fields: [], types };
    if (kind === 'self')
      return types.every(({ family }) => family === 'class') ? FIXED : { inputs: [], place: elsewhere };
    if (kind === 'constant' ? !nodes[0].child('Initializer') : !['variable', 'parameter', 'result'].includes(kind))
      return FIXED;
    const passing = kind === 'parameter' ? nodes[0].words[0] : undefined;
    if (passing === 'const' || passing === 'constref') {
      const isCopy =
        passing === 'const' && typeNodeOf(nodes[0]) && !nodes[0].child('Attribute') && !types.some(isAggregate);
      return isCopy ? FIXED : { inputs: [], place: { ...elsewhere, isReadOnly: true } };
    }
    if (passing === 'var' || passing === 'out') return { inputs: [], place: elsewhere };
    if (declarations.some((each) => each.nodes.some((node) => node.child('Absolute') ?? node.child('Placement'))))
      return { inputs: [], place: { ...elsewhere, isOverlaid: true } };
    return { inputs: [], place: { root: declaration, fields: [], types, isWhole: declarations.length === 1 } };
  }

  private ofFields(designator: Node, [first, ...rest]: readonly Declaration[], types: Types): Access {
    const { semantics } = this;
    const written = subjectOf(designator, semantics);
    const owners = designator.kind === 'Name' ? subjectsWith(queryFor(designator), semantics) : [];
    const owner = written ?? owners.at(0);
    if (owners.length > 1) return undecided(types);
    const isOverlaid = [first, ...rest].some(({ identifier }) => identifier.ancestor('VariantPart'));
    if (first.kind === 'variable' || first.isClassVariable)
      return { inputs: [], place: { root: first, fields: rest, types, isOverlaid, isWhole: rest.length === 0 } };
    // An enclosing `with` has worked its subject out already.
    const reach = (access: Access): Access =>
      written || !access.isCostly ? access : { ...access, isCostly: false, inputs: [] };
    const container = first.scope.nodes[0];
    if (container.kind === 'ClassType') {
      const isWhole = rest.length === 0 && (!owner || owner.key === 'self');
      return combined(owner ? [reach(this.pointerOf(owner))] : [], {
        root: first,
        fields: rest,
        types,
        isOverlaid,
        isWhole,
      });
    }
    const loose: Place = { fields: [first, ...rest], types, isOverlaid, isBitPacked: packsBits(container) };
    if (!owner) return { inputs: [], place: loose };
    if (!knownTypesOf(owner, semantics).every(isAggregate)) return combined([this.pointerOf(owner)], loose);
    const record = reach(this.locate(owner));
    if (!record.place) return written ? record : { inputs: [], place: loose };
    const { root, fields, isReadOnly } = record.place;
    const isBitPacked = loose.isBitPacked || record.place.isBitPacked;
    const mayBeCopy = written && record.place.mayBeCopy;
    const place = { ...loose, root, isReadOnly, isBitPacked, mayBeCopy, fields: [...fields, ...loose.fields] };
    return { ...record, place: { ...place, isOverlaid: isOverlaid || record.place.isOverlaid } };
  }
}

const packsBits = ({ firstWord, firstToken, syntax }: Node): boolean =>
  firstWord === 'bitpacked' ||
  (firstWord === 'packed' &&
    ['BITPACKING', 'MODE MACPAS'].some((name) => syntax.tokens.switches.at(name, firstToken) === ALWAYS));

/** Whether writing the first place may change the second. Locals that nothing points to are the caller's to rule out. */
export function mayOverwrite(written: Place, read: Place): boolean {
  const isOverlaid = written.isOverlaid || read.isOverlaid;
  if (written.root && read.root) {
    const isOnPath = written.fields.every((field, i) => field.key === (read.fields.at(i) ?? field).key);
    return written.root.key === read.root.key && (isOnPath || isOverlaid === true);
  }
  const isUnnamed = ({ root, fields }: Place): boolean => !root && fields.length === 0;
  if (written.types.some((type) => isAggregate(type) || type.family === 'unknown')) return true;
  const [last, other] = [written, read].map(({ root, fields }) => fields.at(-1) ?? root);
  if (last && other) {
    const areInOneRecord = last.scope === other.scope && isOverlaid === true;
    return last.key === other.key || areInOneRecord || [written, read].some(isCastOver);
  }
  // Pointers, objects and numbers are often cast to each other.
  const isText = ({ types }: Place): boolean =>
    types.every(({ family }) => ['string', 'real', 'boolean'].includes(family));
  return [written, read].some(isUnnamed) && (isText(written) === isText(read) || isOverlaid === true);
}

/** Whether it is overlaid for another reason than lying in a variant part, which only its own record shares. */
const isCastOver = ({ isOverlaid, fields }: Place): boolean =>
  isOverlaid === true && !fields.some(({ identifier }) => identifier.ancestor('VariantPart'));
