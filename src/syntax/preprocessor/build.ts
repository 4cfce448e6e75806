import { ALWAYS, type Atom, type Condition, decisionOf } from './condition.js';

/** An assignment of truth values to atoms. An unassigned atom is false, so its symbol is undefined. */
export class Build {
  /** The parts of the condition being assumed that earlier choices rule out. */
  private deadEnds: Set<Condition> | undefined = undefined;

  constructor(readonly choices: Map<Atom, boolean> = new Map()) {}

  holds(condition: Condition): boolean {
    let rest = condition;
    while (rest > ALWAYS) {
      const { atom, no, yes } = decisionOf(rest);
      rest = this.choices.get(atom) ? yes : no;
    }
    return rest === ALWAYS;
  }

  /**
   * Assigns free atoms so that the condition holds. If earlier choices prevent that, changes nothing and returns false.
   */
  assume(condition: Condition): boolean {
    this.deadEnds = undefined;
    return this.satisfy(condition);
  }

  private satisfy(rest: Condition): boolean {
    if (rest <= ALWAYS) return rest === ALWAYS;
    const { atom, no, yes } = decisionOf(rest);
    const chosen = this.choices.get(atom);
    if (chosen !== undefined) return this.satisfy(chosen ? yes : no);
    if (this.deadEnds?.has(rest)) return false;
    // Prefer a value that satisfies the condition at once, to assign the fewest atoms.
    const value = yes === ALWAYS || !this.satisfy(no);
    const holds = !value || this.satisfy(yes);
    if (holds) this.choices.set(atom, value);
    else (this.deadEnds ??= new Set()).add(rest);
    return holds;
  }
}
