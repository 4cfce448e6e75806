// Conditions over conditional symbols, as one shared binary decision diagram: equal conditions are equal numbers.

/** The builds in which a piece of code is compiled. */
export type Condition = number;

export const NEVER: Condition = 0;
export const ALWAYS: Condition = 1;

/** A question that a build answers with yes or no. */
export interface Atom {
  /** Atoms are ordered by key, so that a condition's form does not depend on which file was read first. */
  readonly key: string;
  /** The symbol, where the question is whether the build defines it. */
  readonly symbol?: string;
  /** A `{$IF}` expression that asks the same in any unit. Absent where the answer depends on the unit that asks. */
  readonly expression?: string;
}

/** A condition other than ALWAYS and NEVER: what remains of it when its first atom is false, and when true. */
export interface Decision {
  readonly atom: Atom;
  readonly no: Condition;
  readonly yes: Condition;
}

const PAIR = 2 ** 26;
const REMEMBERED_CONJUNCTIONS = 2 ** 21;
const decisions: Decision[] = new Array<Decision>(2);
const atoms = new Map<string, Atom>();
const definedSymbols = new Map<string, Condition>();
const unique = new Map<Atom, Map<number, Condition>>();
const conjunctions = new Map<number, Condition>();
const negations: Condition[] = [ALWAYS, NEVER];

function decide(atom: Atom, no: Condition, yes: Condition): Condition {
  if (no === yes) return no;
  const table = unique.get(atom) as Map<number, Condition>;
  let condition = table.get(no * PAIR + yes);
  if (condition === undefined) {
    condition = decisions.push({ atom, no, yes }) - 1;
    negations.push(-1);
    table.set(no * PAIR + yes, condition);
  }
  return condition;
}

export function decisionOf(condition: Condition): Decision {
  return decisions[condition];
}

/** The condition that the atom is true. Atoms with the same key are the same. */
export function when(atom: Atom): Condition {
  if (!atoms.has(atom.key)) {
    atoms.set(atom.key, atom);
    unique.set(atom, new Map());
  }
  return decide(atoms.get(atom.key) as Atom, NEVER, ALWAYS);
}

/** The condition that the build itself defines the symbol. */
export function defined(name: string): Condition {
  let condition = definedSymbols.get(name);
  if (condition === undefined) {
    const symbol = name.toUpperCase();
    definedSymbols.set(name, (condition = when({ key: symbol, symbol, expression: `Defined(${symbol})` })));
  }
  return condition;
}

export function not(condition: Condition): Condition {
  if (negations[condition] < 0) {
    const { atom, no, yes } = decisions[condition];
    const negation = decide(atom, not(no), not(yes));
    negations[condition] = negation;
    negations[negation] = condition;
  }
  return negations[condition];
}

export function and(a: Condition, b: Condition): Condition {
  if (a === b || b === ALWAYS) return a;
  if (a === ALWAYS) return b;
  if (a === NEVER || b === NEVER || negations[a] === b) return NEVER;
  const key = a < b ? a * PAIR + b : b * PAIR + a;
  let result = conjunctions.get(key);
  if (result === undefined) {
    const [x, y] = [decisions[a], decisions[b]];
    if (x.atom === y.atom) result = decide(x.atom, and(x.no, y.no), and(x.yes, y.yes));
    else if (x.atom.key < y.atom.key) result = decide(x.atom, and(x.no, b), and(x.yes, b));
    else result = decide(y.atom, and(a, y.no), and(a, y.yes));
    if (conjunctions.size >= REMEMBERED_CONJUNCTIONS) conjunctions.clear();
    conjunctions.set(key, result);
  }
  return result;
}

export const or = (a: Condition, b: Condition): Condition => not(and(not(a), not(b)));
export const implies = (a: Condition, b: Condition): boolean => and(a, not(b)) === NEVER;
export const overlap = (a: Condition, b: Condition): boolean => and(a, b) !== NEVER;

/** The decisions that a condition is made of. Their number is its size. */
export function decisionsIn(condition: Condition): Decision[] {
  const found = new Set<Condition>([condition]);
  const result: Decision[] = [];
  for (const each of found) {
    if (each <= ALWAYS) continue;
    result.push(decisions[each]);
    found.add(decisions[each].no).add(decisions[each].yes);
  }
  return result;
}
