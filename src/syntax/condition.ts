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

const decisions: Decision[] = new Array<Decision>(2);
const negations: Condition[] = [ALWAYS, NEVER];
/** For each decision, a number for its atom. */
const atomNumbers: number[] = [0, 0];
const atoms = new Map<string, Condition>();
const definedSymbols = new Map<string, Condition>();
/** A hash table of all decisions, at most half full. */
let unique = new Int32Array(1 << 12);
/** Recent conjunctions, as two operands and their result. A new one replaces whichever was in its slot. */
const REMEMBERED = 1 << 18;
const conjunctions = new Int32Array(REMEMBERED * 3);

const hashOf = (a: number, b: number, c: number): number =>
  (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) >>> 5;

/** Where the decision is in the table, or would be. */
function slotOf(atomNumber: number, no: Condition, yes: Condition): number {
  for (let slot = hashOf(atomNumber, no, yes) & (unique.length - 1); ; slot = (slot + 1) & (unique.length - 1)) {
    const found = unique[slot];
    if (found === 0) return slot;
    if (atomNumbers[found] === atomNumber && decisions[found].no === no && decisions[found].yes === yes) return slot;
  }
}

function decide(atom: Atom, atomNumber: number, no: Condition, yes: Condition): Condition {
  if (no === yes) return no;
  const slot = slotOf(atomNumber, no, yes);
  if (unique[slot] !== 0) return unique[slot];
  const condition = (unique[slot] = decisions.push({ atom, no, yes }) - 1);
  atomNumbers.push(atomNumber);
  negations.push(-1);
  if (decisions.length * 2 > unique.length) {
    unique = new Int32Array(unique.length * 4);
    decisions.forEach((decision, each) => (unique[slotOf(atomNumbers[each], decision.no, decision.yes)] = each));
  }
  return condition;
}

export function decisionOf(condition: Condition): Decision {
  return decisions[condition];
}

/** The condition that the atom is true. Atoms with the same key are the same. */
export function when(atom: Atom): Condition {
  let condition = atoms.get(atom.key);
  if (condition === undefined) atoms.set(atom.key, (condition = decide(atom, atoms.size + 1, NEVER, ALWAYS)));
  return condition;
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
    const negation = decide(atom, atomNumbers[condition], not(no), not(yes));
    negations[condition] = negation;
    negations[negation] = condition;
  }
  return negations[condition];
}

export function and(a: Condition, b: Condition): Condition {
  if (a === b || b === ALWAYS) return a;
  if (a === ALWAYS) return b;
  if (a === NEVER || b === NEVER || negations[a] === b) return NEVER;
  if (a > b) return and(b, a);
  const slot = (hashOf(a, b, 0) & (REMEMBERED - 1)) * 3;
  if (conjunctions[slot] === a && conjunctions[slot + 1] === b) return conjunctions[slot + 2];
  const x = decisions[a];
  const y = decisions[b];
  let result: Condition;
  if (x.atom === y.atom) result = decide(x.atom, atomNumbers[a], and(x.no, y.no), and(x.yes, y.yes));
  else if (x.atom.key < y.atom.key) result = decide(x.atom, atomNumbers[a], and(x.no, b), and(x.yes, b));
  else result = decide(y.atom, atomNumbers[b], and(a, y.no), and(a, y.yes));
  conjunctions[slot] = a;
  conjunctions[slot + 1] = b;
  conjunctions[slot + 2] = result;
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
