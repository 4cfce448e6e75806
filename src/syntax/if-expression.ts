// Turns the expression of an {$IF} into a condition. What cannot be worked out becomes an open question of its own.
import { ALWAYS, and, type Condition, NEVER, not, or, when } from './condition.js';

export interface ExpressionContext {
  isDefined(name: string): Condition;
  valueOf(name: string): string | undefined;
  /** Names the unit, whose constants the expression may read. */
  readonly unit: string;
  /** Names the directive, for questions whose answer changes within a unit. */
  readonly place: string;
  /** Told of each name that may refer to a declaration. */
  mention(name: string): void;
}

/** A part of the expression: its text, and its value as a truth or a number where that is known. */
interface Operand {
  readonly text: string;
  readonly truth?: Condition;
  readonly number?: number;
}

const PIECE = /[\p{L}_][\p{L}\d_.]*|\$[\dA-F]+|\d+(?:\.\d+)?|'[^']*'|<>|<=|>=|\S/gu;
const SAME_IN_EVERY_UNIT =
  /^(FPC_(FULLVERSION|VERSION|RELEASE|PATCH)|(COMPILER|RTL)VERSION|SIZEOF\(POINTER\)) \S+ [\d.]+$/;
const LEVELS = [
  ['=', '<>', '<', '>', '<=', '>=', 'IN'],
  ['OR', 'XOR', '|', '+', '-'],
  ['AND', '&', '*', '/', 'DIV', 'MOD', 'SHL', 'SHR'],
];
const OPPOSITES: Readonly<Record<string, string>> = { '<>': '=', '<': '>=', '<=': '>' };
const truthOfBoolean = (value: boolean): Condition => (value ? ALWAYS : NEVER);
const differ = (a: Condition, b: Condition): Condition => or(and(a, not(b)), and(not(a), b));

export function conditionOfExpression(source: string, context: ExpressionContext): Condition {
  const pieces = source.toUpperCase().match(PIECE) ?? [];
  let position = 0;
  const take = (piece: string): boolean => pieces[position] === piece && ++position > 0;

  function truthOf({ text, truth, number }: Operand): Condition {
    if (truth !== undefined) return truth;
    if (number !== undefined) return truthOfBoolean(number !== 0);
    if (SAME_IN_EVERY_UNIT.test(text)) return when({ key: `~${text}`, expression: `(${text})` });
    return when({ key: `~${text} in ${text.startsWith('DECLARED') ? context.place : context.unit}` });
  }

  function combine(left: Operand, operator: string, right: Operand): Operand {
    const text = `${left.text} ${operator} ${right.text}`;
    if (operator in OPPOSITES) return { text, truth: not(truthOf(combine(left, OPPOSITES[operator], right))) };
    if (operator === 'AND' || operator === '&') return { text, truth: and(truthOf(left), truthOf(right)) };
    if (operator === 'OR' || operator === '|') return { text, truth: or(truthOf(left), truthOf(right)) };
    if (operator === 'XOR') return { text, truth: differ(truthOf(left), truthOf(right)) };
    if (operator === '=' && left.truth !== undefined) return { text, truth: not(differ(left.truth, truthOf(right))) };
    const [a, b] = [left.number, right.number];
    if (a === undefined || b === undefined) return { text };
    const comparison = { '=': a === b, '>': a > b, '>=': a >= b }[operator];
    if (comparison !== undefined) return { text, truth: truthOfBoolean(comparison) };
    return { text, number: { '+': a + b, '-': a - b, '*': a * b }[operator] };
  }

  function expression(level = 0): Operand {
    if (level === LEVELS.length) return factor();
    let left = expression(level + 1);
    while (LEVELS[level].includes(pieces[position])) left = combine(left, pieces[position++], expression(level + 1));
    return left;
  }

  function factor(): Operand {
    if (take('NOT') || take('!')) {
      const operand = factor();
      return { text: `NOT ${operand.text}`, truth: not(truthOf(operand)) };
    }
    if (take('(')) {
      const inner = expression();
      take(')');
      return inner;
    }
    const piece = pieces[position++] ?? '';
    if (piece === 'DEFINED' || piece === 'UNDEFINED') {
      const isParenthesized = take('(');
      const name = pieces[position++] ?? '';
      if (isParenthesized) take(')');
      const truth = context.isDefined(name);
      return { text: `${piece}(${name})`, truth: piece === 'DEFINED' ? truth : not(truth) };
    }
    if (take('(')) {
      const argument = expression();
      take(')');
      return { text: `${piece}(${argument.text})` };
    }
    return literalOrName(piece);
  }

  function literalOrName(piece: string): Operand {
    const text = context.valueOf(piece)?.toUpperCase() ?? piece;
    if (text === 'TRUE' || text === 'FALSE') return { text, truth: truthOfBoolean(text === 'TRUE') };
    if (/^[\d$]/.test(text) && Number(text.replace('$', '0x')) >= 0)
      return { text, number: Number(text.replace('$', '0x')) };
    if (/^[\p{L}_]/u.test(text)) text.split('.').forEach((name) => context.mention(name));
    return { text };
  }

  const result = expression();
  // Whatever was not understood leaves the whole expression open.
  if (position >= pieces.length) return truthOf(result);
  pieces.slice(position).forEach(literalOrName);
  return truthOf({ text: pieces.join(' ') });
}
