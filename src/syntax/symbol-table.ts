// The conditional symbols and compiler switches at one point of a file, in all builds at once.
import { ALWAYS, and, type Condition, decisionsIn, defined, NEVER, not, or, when } from './condition.js';

/** What is known of the symbols before a file is read. */
export interface Symbols {
  /** By upper-case name: whether it is defined, or the value that it is defined with. */
  readonly pinned: ReadonlyMap<string, boolean | string>;
  /** Whether all other symbols are undefined, rather than open. */
  readonly closed?: boolean;
}

export interface MacroText {
  readonly condition: Condition;
  readonly text: string;
}

/** A larger condition is replaced by a new open symbol, which admits more builds and keeps the work bounded. */
const LARGEST_CONDITION = 200;
const bounded = new Map<Condition, Condition>();

export function withinBounds(condition: Condition, name: string): Condition {
  if (condition <= ALWAYS) return condition;
  let result = bounded.get(condition);
  if (result === undefined) {
    result = decisionsIn(condition).length > LARGEST_CONDITION ? when({ key: `${name} ${condition}` }) : condition;
    bounded.set(condition, result);
  }
  return result;
}

export class SymbolTable {
  private readonly states = new Map<string, Condition>();
  readonly macros = new Map<string, MacroText[]>();
  /** The builds that met a missing include, which may have changed any symbol that is not pinned. */
  private unknown: { readonly since: string; readonly builds: Condition } | undefined;

  constructor(private readonly symbols: Symbols) {}

  /** The builds in which the symbol is defined here. */
  isDefined(name: string): Condition {
    const state = this.states.get(name);
    if (state !== undefined) return state;
    const pin = this.symbols.pinned.get(name);
    if (pin !== undefined) return pin === false ? NEVER : ALWAYS;
    if (this.symbols.closed) return NEVER;
    return this.blurred(name, defined(name));
  }

  /** The symbol's value, if it is the same in all the given builds. */
  valueOf(name: string, builds: Condition): string | undefined {
    const texts = this.macros.get(name);
    if (texts) return texts.find(({ condition }) => and(builds, condition) === builds)?.text;
    const pin = this.symbols.pinned.get(name);
    return typeof pin === 'string' ? pin : undefined;
  }

  set(name: string, isDefined: boolean, builds: Condition, text?: string): void {
    const before = this.isDefined(name);
    this.states.set(name, withinBounds(isDefined ? or(before, builds) : and(before, not(builds)), name));
    if (text === undefined && !this.macros.has(name)) return;
    const kept = (this.macros.get(name) ?? [])
      .map((macro) => ({ ...macro, condition: and(macro.condition, not(builds)) }))
      .filter(({ condition }) => condition !== NEVER);
    this.macros.set(name, text === undefined ? kept : [...kept, { condition: builds, text }]);
  }

  forgetAfter(include: string, builds: Condition): void {
    if (this.symbols.closed) return;
    this.unknown = { since: include, builds: withinBounds(or(this.unknown?.builds ?? NEVER, builds), include) };
    // A symbol that the file itself has set, in all builds, is taken to stay so.
    for (const [name, state] of this.states) if (state > ALWAYS) this.states.set(name, this.blurred(name, state));
  }

  private blurred(name: string, state: Condition): Condition {
    if (!this.unknown) return state;
    const { since, builds } = this.unknown;
    return withinBounds(or(and(builds, when({ key: `${name} ${since}` })), and(not(builds), state)), name);
  }
}
