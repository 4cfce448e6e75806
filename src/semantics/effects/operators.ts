// No name shows where a record's operators run, so they are told from how the record is used.
import { remember } from '../../project/collections.js';
import type { Node } from '../../syntax/node.js';
import type { Syntax } from '../../syntax/syntax.js';
import type { Declaration } from '../declaration.js';
import { scopesOf } from '../file-scopes.js';
import { membersOf } from '../members.js';
import type { Scope } from '../scope.js';
import type { Semantics } from '../semantics.js';
import { isInTypePosition, parametersOf, typeNodeOf } from '../shapes.js';
import type { Type, Types } from '../type.js';
import { isFirstChild } from './access.js';
import type { Summary } from './place.js';

const MANAGING = /^operator (initialize|finalize|assign|copy|addref)$/;
const CONVERTING = /^operator (:=|implicit)$/;

const recordOf = (type: Type): Scope | undefined =>
  type.family === 'record' || type.family === 'object' ? membersOf(type) : undefined;

/** The operators that a module can use. */
interface InSight {
  readonly global: readonly Declaration[];
  readonly withoutRecord: readonly Declaration[];
  readonly byRecord: Map<Scope, Declaration[]>;
}

export class Operators {
  private readonly inSight = new Map<Syntax, InSight>();

  constructor(private readonly semantics: Semantics) {}

  /** `use` is an expression of these types, or the name of one. */
  read(types: Types, use: Node, summary: Summary): void {
    for (const type of types) {
      const record = recordOf(type);
      const operators = record ? this.operatorsOf(record, use) : [];
      if (!record || operators.length === 0) continue;
      const makesOne = ({ key, nodes }: Declaration): boolean =>
        MANAGING.test(key) || (CONVERTING.test(key) && this.is(record, typeNodeOf(nodes[0])));
      summary.call(this.isOnlyHeld(use, record) ? operators.filter(makesOne) : operators, true);
    }
  }

  /** Free Pascal also has operators for other types. They may run wherever their symbol stands, and a conversion anywhere. */
  readSymbols(code: Node, summary: Summary): void {
    const { withoutRecord } = this.inSightOf(code);
    if (withoutRecord.length === 0) return;
    const expressions = [...code.find('Binary'), ...code.find('Unary'), ...code.find('Assignment')];
    const symbols = new Set(expressions.flatMap(({ key }) => [key, key.replace(/=$/, ''), key.replace('<>', '=')]));
    summary.call(
      withoutRecord.filter(
        ({ key }) => /^operator (:=|explicit|enumerator)$/.test(key) || symbols.has(key.replace('operator ', '')),
      ),
      true,
    );
  }

  /** Whether the record is declared, stored, copied or opened here, rather than computed with or converted. */
  private isOnlyHeld(use: Node, record: Scope): boolean {
    const parent = use.parent as Node;
    // Nobody knows what a caller does with a function's result, but an operator's goes where its operands were going.
    if (parent.kind === 'ResultType') return parent.parent?.child('OperatorName') !== undefined;
    if (parent.kind === 'Assignment')
      return parent.key === ':=' && (isFirstChild(use) || this.is(record, parent.child()));
    return isInTypePosition(use) || (parent.kind === 'Member' && isFirstChild(use));
  }

  private is(record: Scope, node: Node | undefined): boolean {
    const types = node ? this.semantics.types.of(node) : [];
    return types.length > 0 && types.every((type) => membersOf(type) === record);
  }

  private operatorsOf(record: Scope, at: Node): Declaration[] {
    const { global, byRecord } = this.inSightOf(at);
    return remember(byRecord, record, () => [
      ...record.operators(),
      ...global.filter((operator) => this.recordsOf(operator).includes(record)),
    ]);
  }

  private inSightOf(at: Node): InSight {
    return remember(this.inSight, at.syntax, () => {
      const entries = this.semantics.moduleOf(at)?.uses ?? [];
      const units = entries.flatMap(({ candidates }) => candidates.filter(({ origin }) => origin !== 'standard'));
      const global = [at.syntax, ...units.map(({ syntax }) => syntax)].flatMap((syntax) =>
        scopesOf(syntax).unit().operators(),
      );
      return {
        global,
        withoutRecord: global.filter((operator) => this.recordsOf(operator).length === 0),
        byRecord: new Map(),
      };
    });
  }

  private recordsOf({ nodes: [node] }: Declaration): Scope[] {
    return [typeNodeOf(node), ...parametersOf(node).map(({ type }) => type)]
      .flatMap((each) => (each ? this.semantics.types.of(each) : []))
      .flatMap((type) => recordOf(type) ?? []);
  }
}
