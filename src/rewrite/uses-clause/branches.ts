// The conditions of a module's branches as its text shows them, whatever is pinned or defined. Commas that are right
// in all these builds stay right when a symbol is set otherwise one day, and the conditions can be written down again.
import {
  ALWAYS,
  and,
  type Atom,
  type Condition,
  decisionOf,
  decisionsIn,
  defined,
  not,
  when,
} from '../../syntax/condition.js';
import { conditionOfExpression } from '../../syntax/if-expression.js';
import type { Syntax } from '../../syntax/syntax.js';
import type { Directive } from '../../syntax/token-stream.js';
import { layoutOf } from '../layout.js';
import { type Guard, writeCondition } from '../write-condition.js';
import type { PieceKind, Place } from './pieces.js';

const KINDS: Readonly<Record<string, PieceKind>> = {
  ...{ IF: 'if', IFC: 'if', IFDEF: 'if', IFNDEF: 'if', IFOPT: 'if' },
  ...{ ELSE: 'else', ELSEC: 'else', ELSEIF: 'else', ELIFC: 'else' },
  ...{ ENDIF: 'endif', IFEND: 'endif', ENDC: 'endif' },
};
const SETTERS = new Set(['DEFINE', 'DEFINEC', 'SETC', 'UNDEF', 'UNDEFC']);
const ANY_SYMBOL = '*';

const symbolIn = (argument: string): string => (/^[\p{L}\d_]*/u.exec(argument) as RegExpExecArray)[0].toUpperCase();

export class Branches {
  /** The builds that compile what follows the last directive. */
  condition = ALWAYS;
  count = 0;
  private readonly groups: { readonly outer: Condition; untaken: Condition }[] = [];
  /** For each symbol, the numbers of the directives that may have changed it. */
  private readonly changes = new Map<string, number[]>();
  private readonly questions = new Map<Atom, { symbols: readonly string[]; version: number }>();

  constructor(private readonly syntax: Syntax) {}

  /** Takes note of the next directive, and says what kind of piece it is. */
  pass(directive: Directive): PieceKind {
    const kind = KINDS[directive.name] ?? 'directive';
    if (kind === 'if') this.groups.push({ outer: this.condition, untaken: this.condition });
    const group = this.groups.at(-1);
    if (group && (kind === 'if' || kind === 'else')) {
      const test = this.testOf(directive);
      this.condition = and(group.untaken, test);
      group.untaken = and(group.untaken, not(test));
    }
    if (kind === 'endif') this.condition = this.groups.pop()?.outer ?? ALWAYS;
    if (SETTERS.has(directive.name)) this.noteChange(symbolIn(directive.argument));
    if (this.syntax.missingIncludes.includes(directive)) this.noteChange(ANY_SYMBOL);
    this.count++;
    return kind;
  }

  /** The directives that limit a place to the given builds, if the questions mean the same there. */
  guardAt(place: Place, condition: Condition, within = place.condition): Guard | undefined {
    const canAsk = (atom: Atom): boolean => {
      const { symbols, version } = this.questions.get(atom) ?? {
        symbols: atom.symbol ? [atom.symbol] : [],
        version: 0,
      };
      return this.versionOf(symbols, place.directivesBefore) === version;
    };
    return writeCondition(condition, { layout: layoutOf(this.syntax), within, canAsk });
  }

  private testOf({ name, argument }: Directive): Condition {
    if (name === 'ELSE' || name === 'ELSEC') return ALWAYS;
    if (name === 'IFDEF') return this.symbolTest(symbolIn(argument));
    if (name === 'IFNDEF') return not(this.symbolTest(symbolIn(argument)));
    const test = name === 'IF' || name === 'ELSEIF' ? this.expressionTest(argument) : undefined;
    return test ?? when({ key: `~directive ${this.count}` });
  }

  private symbolTest(symbol: string): Condition {
    const version = this.versionOf([symbol], this.count);
    if (version === 0) return defined(symbol);
    return this.ask({ key: `${symbol} #${version}`, symbol, expression: `Defined(${symbol})` }, [symbol]);
  }

  /** Undefined where the answer depends on what is declared so far. */
  private expressionTest(text: string): Condition | undefined {
    const symbols = new Set<string>();
    const condition = conditionOfExpression(text, {
      symbols: {
        isDefined: (symbol) => (symbols.add(symbol), defined(symbol)),
        valuesOf: (symbol) => (symbols.add(symbol), []),
      },
      mention: () => undefined,
      unit: '',
      place: '',
    });
    const atoms = decisionsIn(condition).map(({ atom }) => atom);
    if (atoms.some(({ expression }) => expression === undefined) || /[{}\r\n]/.test(text)) return undefined;
    // A test of symbols sorts first, so that it still guards a test of a version, which other compilers cannot read.
    const rank = atoms.every(({ symbol }) => symbol !== undefined) ? '}' : '~';
    const key = `${rank}${text} #${this.versionOf([...symbols], this.count)}`;
    return this.ask({ key, expression: `(${text})` }, [...symbols]);
  }

  private ask(atom: Atom, symbols: readonly string[]): Condition {
    const condition = when(atom);
    this.questions.set(decisionOf(condition).atom, { symbols, version: this.versionOf(symbols, this.count) });
    return condition;
  }

  private noteChange(symbol: string): void {
    this.changes.set(symbol, [...(this.changes.get(symbol) ?? []), this.count]);
  }

  /** How often any of the symbols may have changed before a directive. */
  private versionOf(symbols: readonly string[], before: number): number {
    if (symbols.length === 0) return 0;
    const changes = [...symbols, ANY_SYMBOL].flatMap((symbol) => this.changes.get(symbol) ?? []);
    return changes.filter((index) => index < before).length;
  }
}
