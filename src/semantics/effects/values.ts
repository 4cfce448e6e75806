// The implicit effects that a value has because of its type: operators, releases and conversions.
import type { Node } from '../../syntax/tree/node.js';
import { parametersOf, typeNodeOf } from '../../syntax/tree/shapes.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { flatMap, listOf, remember } from '../../util/collections.js';
import { IdMap } from '../../util/id-map.js';
import { membersOf } from '../names/members.js';
import type { Declaration } from '../scopes/declaration.js';
import { scopesOf } from '../scopes/file-scopes.js';
import type { Scope } from '../scopes/scope.js';
import type { Semantics } from '../semantics.js';
import { componentTypesOf, hasManagementOperator, mayHoldObject } from '../types/managed-types.js';
import type { Type, TypeFamily, Types } from '../types/type.js';
import type { Dispatch } from './dispatch.js';
import { CODE_PAGE, FLOATING_POINT_MODE, FORMAT_SETTINGS } from './resource.js';
import type { Summary } from './summary.js';

const SIMPLE = new Set(['integer', 'real', 'char', 'string', 'set', 'array', 'pointer']);
/** The families whose values need no code to be made or dropped. */
const UNMANAGED = new Set<TypeFamily>([
  'boolean',
  'integer',
  'real',
  'char',
  'string',
  'enum',
  'set',
  'pointer',
  'class',
]);
const isUnmanaged = ({ family }: Type): boolean => UNMANAGED.has(family);

const UNUSUAL_TEXT = { fpc: /wide|unicode|utf|raw/i, delphi: /ansi|short|utf|raw/i };

/** By a record's members, or the family of any other type. */
type OperatorsByType = Map<Scope | TypeFamily | undefined, Declaration[]>;
const newOperatorsByType = (): OperatorsByType => new Map();

const isRecord = ({ family }: Type): boolean => family === 'record' || family === 'object';

export class Values {
  private readonly operands = new Map<Declaration, Types[]>();
  private readonly releases = new Map<Scope | undefined, boolean>();
  private readonly operators = new Map<Syntax, readonly Declaration[]>();
  private readonly operatorsByType = new Map<Syntax, OperatorsByType>();
  private recent: { syntax: Syntax; known: OperatorsByType } | undefined = undefined;
  private readonly managedFields = new IdMap<Scope, Types[]>();
  private readonly managedParts = new Map<Types, Type[]>();

  constructor(
    private readonly semantics: Semantics,
    private readonly dispatch: Dispatch,
  ) {}

  /** Records the effects of computing with, converting or copying the value. */
  use(value: Node, summary: Summary): void {
    const types = this.semantics.types.of(value);
    for (const type of types) {
      const { family } = type;
      if (family === 'typeParameter') summary.markUnknown(`works with ${type.name}, which may be any type`);
      if (family === 'real') summary.access(FLOATING_POINT_MODE, false);
      if (family === 'variant') summary.access(FORMAT_SETTINGS, false);
      if ((family === 'string' || family === 'char') && this.isConvertedText(type)) summary.access(CODE_PAGE, false);
    }
    this.convert(value, summary, types);
  }

  /** Records possible calls to the overloaded operators of a value or a type. */
  convert(value: Node, summary: Summary, types = this.semantics.types.of(value)): void {
    for (const type of types) {
      const operators = this.operatorsOf(type, value);
      if (operators.length > 0) summary.callOperators(operators);
    }
  }

  /** Records the effects of creating, overwriting or dropping a value of these types. */
  drop(types: Types, summary: Summary): void {
    if (types.every(isUnmanaged)) return;
    for (const part of this.managedParts.get(types) ?? this.findManagedParts(types)) {
      if (part.family === 'typeParameter') summary.markUnknown(`works with ${part.name}, which may be any type`);
      if (hasManagementOperator(part)) summary.call(membersOf(part)?.operators() ?? [], true);
      if (mayHoldObject(part)) this.release(part, summary);
    }
  }

  /** Records the effects of dropping the fields that a class of the project declares. */
  dropFields(members: Scope, summary: Summary): void {
    if (this.dispatch.isLibrary(members)) return;
    const find = (): Types[] =>
      flatMap(members.nodes[0].find('Field'), (field) => listOf(typeNodeOf(field)))
        .map((written) => this.semantics.types.of(written))
        .filter((types) => !types.every(isUnmanaged));
    for (const types of remember(this.managedFields, members, find)) this.drop(types, summary);
  }

  private findManagedParts(types: Types): Type[] {
    const parts = componentTypesOf(types, this.semantics.types).filter(
      (part) => part.family === 'typeParameter' || hasManagementOperator(part) || mayHoldObject(part),
    );
    this.managedParts.set(types, parts);
    return parts;
  }

  /** A released object may hold others in turn, so the destructor of any reference-counted class may run. */
  private release(type: Type, summary: Summary): void {
    const { dispatch } = this;
    const hasDestructor = (members: Scope): boolean => dispatch.destructorsOf(members).length > 0;
    const runsCode = (): boolean =>
      dispatch.classesBehind(type).length > 0 && dispatch.classesBehind({ family: 'variant' }).some(hasDestructor);
    if (remember(this.releases, membersOf(type), runsCode))
      summary.markUnknown(`may run the destructor of an object behind ${type.name ?? 'a reference'}`);
  }

  /** Text that is not of the compiler's usual width, and so is converted where it meets a `string`. */
  private isConvertedText({ name }: Type): boolean {
    return name !== undefined && UNUSUAL_TEXT[this.semantics.project.dialect].test(name);
  }

  /** Free Pascal also has operators for types other than records, which may convert what they are given. */
  private operatorsOf(type: Type, at: Node): Declaration[] {
    const { syntax } = at;
    if (this.recent?.syntax !== syntax)
      this.recent = { syntax, known: remember(this.operatorsByType, syntax, newOperatorsByType) };
    const { known } = this.recent;
    const key = isRecord(type) ? membersOf(type) : type.family;
    let operators = known.get(key);
    if (!operators) known.set(key, (operators = this.findOperators(type, at)));
    return operators;
  }

  private findOperators(type: Type, at: Node): Declaration[] {
    const isFor = (operator: Declaration): boolean => {
      const [result, ...operands] = this.operandsOf(operator);
      if (isRecord(type)) return [...result, ...operands.flat()].some((each) => membersOf(each) === membersOf(type));
      const isCompatible = ({ family }: Type): boolean =>
        family === type.family || (SIMPLE.has(family) && SIMPLE.has(type.family));
      return !result.some(isRecord) && !operands.flat().some(isRecord) && operands.flat().some(isCompatible);
    };
    return [...((isRecord(type) && membersOf(type)?.operators()) || []), ...this.globalOperatorsAt(at).filter(isFor)];
  }

  private globalOperatorsAt(at: Node): readonly Declaration[] {
    return remember(this.operators, at.syntax, () => {
      const entries = this.semantics.moduleOf(at)?.uses ?? [];
      const units = flatMap(entries, ({ candidates }) => candidates).filter(({ origin }) => origin !== 'standard');
      return flatMap([at, ...units], ({ syntax }) => scopesOf(syntax).unit().operators());
    });
  }

  /** The types of its result, and then those of each parameter. */
  private operandsOf(operator: Declaration): Types[] {
    return remember(this.operands, operator, () => {
      const [node] = operator.nodes;
      const written = [typeNodeOf(node), ...parametersOf(node).map(({ type }) => type)];
      return written.map((each) => (each ? this.semantics.types.of(each) : []));
    });
  }
}
