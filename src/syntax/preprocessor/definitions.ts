// Handles the directives that test or set conditional symbols.
import type { SourceFile } from '../../source/source-file.js';
import type { Directive } from '../lexer/directive.js';
import { wordNumber } from '../lexer/words.js';
import { and, type Condition, NEVER, not } from './condition.js';
import { conditionOfExpression, evaluate, type ExpressionContext } from './if-expression.js';
import { type Switches, turnsOff } from './switches.js';
import { type Symbols, SymbolTable } from './symbol-table.js';

/** A name that is in no parse tree, and so may refer to any declaration with that name. */
export interface PlainWord {
  readonly key: string;
  readonly token: number;
  readonly condition: Condition;
}

const MODE_SYMBOLS = ['OBJFPC', 'DELPHI', 'TP', 'MACPAS', 'ISO', 'EXTENDEDPASCAL'].map((start) => ({
  start,
  symbol: `FPC_${start}`,
}));

export class Definitions {
  readonly symbols: SymbolTable;
  /** The names in {$IF} expressions. */
  readonly plainWords: PlainWord[] = [];
  /** The symbols that are replaced by their text in code, by their word's number. */
  readonly macroNames = new Map<number, string>();
  private expressionCount = 0;

  constructor(
    private readonly main: SourceFile,
    symbols: Symbols,
    private readonly switches: Switches,
  ) {
    this.symbols = new SymbolTable(symbols);
  }

  /** The builds in which an {$IFDEF}, {$IF} or the like is true. */
  testOf(directive: Directive, builds: Condition): Condition {
    const { name, argument, symbol } = directive;
    if (name === 'IFDEF') return this.symbols.isDefined(symbol);
    if (name === 'IFNDEF') return not(this.symbols.isDefined(symbol));
    if (name === 'IFOPT') {
      const isOn = this.switches.at(symbol);
      return turnsOff(argument) ? not(isOn) : isOn;
    }
    return conditionOfExpression(argument, this.contextOf(directive, builds));
  }

  /** {$DEFINE X}, {$DEFINE X := text}, or MacPas's {$DEFINEC X text}. */
  define({ name, argument, symbol, condition }: Directive): void {
    const rest = argument.slice(symbol.length).trim();
    const text = rest.startsWith(':=') ? rest.slice(2).trim() : name === 'DEFINEC' && rest ? rest : undefined;
    this.symbols.set(symbol, true, condition, text);
    if (text !== undefined && this.switches.at('MACRO') !== NEVER) this.macroNames.set(wordNumber(symbol), symbol);
  }

  /** MacPas's {$SETC X := expression}, which takes the value that the expression has now. */
  assign(directive: Directive): void {
    const { argument, symbol, condition } = directive;
    const source = argument.slice(symbol.length).replace(/^\s*:?=/, '');
    const { numbers, truth } = evaluate(source, this.contextOf(directive, condition));
    const values = numbers.size === 0 && truth !== undefined ? new Map([[0, not(truth)]]).set(1, truth) : numbers;
    const unknown = [...values.values()].reduce((rest, builds) => and(rest, not(builds)), condition);
    if (unknown !== NEVER) this.symbols.set(symbol, true, unknown, '?');
    for (const [number, builds] of values) this.symbols.set(symbol, true, and(condition, builds), String(number));
  }

  /** Free Pascal defines a symbol for the mode. */
  defineMode(mode: string, builds: Condition): void {
    for (const { start, symbol } of MODE_SYMBOLS) this.symbols.set(symbol, mode.startsWith(start), builds);
  }

  private contextOf({ token }: Directive, condition: Condition): ExpressionContext {
    return {
      symbols: this.symbols,
      unit: this.main.path,
      // A count, unlike an offset, stays the same when the code around it is edited.
      place: `${this.main.path} ${this.expressionCount++}`,
      mention: (name) => this.plainWords.push({ key: name.toLowerCase(), token, condition }),
    };
  }
}
