// Conditions over conditional symbols, as one shared binary decision diagram: equal conditions are equal numbers.
import { PagedArray } from '../../util/paged-array.js';
import { type Atom, AtomList } from './atoms.js';

/** The builds in which a piece of code is compiled. */
export type Condition = number;

export const NEVER: Condition = 0;
export const ALWAYS: Condition = 1;

export type { Atom };

/** An inner node of the diagram: its first atom, and the remaining condition if that atom is false or true. */
export interface Decision {
  readonly atom: Atom;
  readonly no: Condition;
  readonly yes: Condition;
}

enum Field {
  /** The atom's number in `atoms`. */
  Atom,
  No,
  Yes,
  /** The negated condition, or -1 until it is computed. */
  Negation,
  Size,
}

/** All decisions, in a flat array. Start-up ordering creates hundreds of thousands, too many for the GC as objects. */
let decisions = new Int32Array(Field.Size << 11);
let count = 2;
decisions[NEVER * Field.Size + Field.Negation] = ALWAYS;

const atoms = new AtomList();
const conditionsByKey = new Map<string, Condition>();
const definedSymbols = new Map<string, Condition>();
let sizes = new PagedArray<number>(0);

const atomOf = (condition: Condition): number => decisions[condition * Field.Size + Field.Atom];
const noOf = (condition: Condition): Condition => decisions[condition * Field.Size + Field.No];
const yesOf = (condition: Condition): Condition => decisions[condition * Field.Size + Field.Yes];

/** A hash table of all decisions, at most half full. */
let unique = new Int32Array(1 << 12);
/** The size of a direct-mapped cache of conjunctions. Each entry holds two operands and their result. */
const CACHE_SIZE = 1 << 18;
const conjunctions = new Int32Array(CACHE_SIZE * 3);
/** The same for `overlap`, with the second operand negative where the answer is no. */
const overlaps = new Int32Array(CACHE_SIZE * 2);

const hashOf = (a: number, b: number, c: number): number =>
  (Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b) + Math.imul(c, 0xc2b2ae35)) >>> 5;

/** The decision's slot in the unique table, or the empty slot where it belongs. */
function slotOf(atomNumber: number, no: Condition, yes: Condition): number {
  for (let slot = hashOf(atomNumber, no, yes) & (unique.length - 1); ; slot = (slot + 1) & (unique.length - 1)) {
    const found = unique[slot];
    if (found === 0) return slot;
    if (atomOf(found) === atomNumber && noOf(found) === no && yesOf(found) === yes) return slot;
  }
}

function makeDecision(atomNumber: number, no: Condition, yes: Condition): Condition {
  if (no === yes) return no;
  const slot = slotOf(atomNumber, no, yes);
  if (unique[slot] !== 0) return unique[slot];
  const condition = (unique[slot] = count++);
  decisions[condition * Field.Size + Field.Atom] = atomNumber;
  decisions[condition * Field.Size + Field.No] = no;
  decisions[condition * Field.Size + Field.Yes] = yes;
  decisions[condition * Field.Size + Field.Negation] = -1;
  if (count * 2 === unique.length) enlarge();
  return condition;
}

function enlarge(): void {
  const old = decisions;
  decisions = new Int32Array(old.length * 4);
  decisions.set(old);
  unique = new Int32Array(unique.length * 4);
  fillUnique();
}

function fillUnique(): void {
  for (let each = ALWAYS + 1; each < count; each++) unique[slotOf(atomOf(each), noOf(each), yesOf(each))] = each;
}

/** So few decisions are not worth freeing, since the next file may make many of them again. */
const SPARE_DECISIONS = 100_000;

/** Returns a function that frees the conditions made from now on. Whoever calls that must hold none of them. */
export function conditionSweeper(): () => void {
  const [keptCount, keptAtoms] = [count, atoms.count];
  return () => {
    if (count - keptCount < SPARE_DECISIONS) return;
    count = keptCount;
    atoms.truncate(keptAtoms);
    for (const table of [unique, conjunctions, overlaps]) table.fill(0);
    fillUnique();
    for (let at = Field.Negation; at < count * Field.Size; at += Field.Size)
      if (decisions[at] >= count) decisions[at] = -1;
    for (const names of [conditionsByKey, definedSymbols])
      for (const [name, condition] of names) if (condition >= count) names.delete(name);
    sizes = new PagedArray(0);
  };
}

export function decisionOf(condition: Condition): Decision {
  return { atom: atoms.at(atomOf(condition)), no: noOf(condition), yes: yesOf(condition) };
}

/** The condition that the atom is true. Atoms with the same key are the same. */
export function when(atom: Atom): Condition {
  let condition = conditionsByKey.get(atom.key);
  if (condition === undefined)
    conditionsByKey.set(atom.key, (condition = makeDecision(atoms.add(atom), NEVER, ALWAYS)));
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
  let negation = decisions[condition * Field.Size + Field.Negation];
  if (negation < 0) {
    negation = makeDecision(atomOf(condition), not(noOf(condition)), not(yesOf(condition)));
    decisions[condition * Field.Size + Field.Negation] = negation;
    decisions[negation * Field.Size + Field.Negation] = condition;
  }
  return negation;
}

export function and(a: Condition, b: Condition): Condition {
  if (a === b || b === ALWAYS) return a;
  if (a === ALWAYS) return b;
  if (a === NEVER || b === NEVER) return NEVER;
  return a < b ? conjoin(a, b) : conjoin(b, a);
}

/** Kept separate so that `and`, with only the trivial cases, is small enough to be inlined. */
function conjoin(a: Condition, b: Condition): Condition {
  if (decisions[a * Field.Size + Field.Negation] === b) return NEVER;
  const slot = (hashOf(a, b, 0) & (CACHE_SIZE - 1)) * 3;
  if (conjunctions[slot] === a && conjunctions[slot + 1] === b) return conjunctions[slot + 2];
  const x = atomOf(a);
  const y = atomOf(b);
  let result: Condition;
  if (x === y) result = makeDecision(x, and(noOf(a), noOf(b)), and(yesOf(a), yesOf(b)));
  else if (atoms.isBefore(x, y)) result = makeDecision(x, and(noOf(a), b), and(yesOf(a), b));
  else result = makeDecision(y, and(a, noOf(b)), and(a, yesOf(b)));
  conjunctions[slot] = a;
  conjunctions[slot + 1] = b;
  conjunctions[slot + 2] = result;
  return result;
}

export const or = (a: Condition, b: Condition): Condition => not(and(not(a), not(b)));
/** The builds that have any of these nodes, declarations or uses entries. */
export const buildsOf = (items: readonly { readonly condition: Condition }[]): Condition =>
  items.map(({ condition }) => condition).reduce(or, NEVER);
export const implies = (a: Condition, b: Condition): boolean => !overlap(a, not(b));

/** Whether some build has both. It makes no decisions, and stops at the first such build. */
export function overlap(a: Condition, b: Condition): boolean {
  if (a === NEVER || b === NEVER) return false;
  if (a === b || a === ALWAYS || b === ALWAYS) return true;
  return a < b ? intersect(a, b) : intersect(b, a);
}

function intersect(a: Condition, b: Condition): boolean {
  if (decisions[a * Field.Size + Field.Negation] === b) return false;
  const slot = (hashOf(a, b, 0) & (CACHE_SIZE - 1)) * 2;
  if (overlaps[slot] === a && Math.abs(overlaps[slot + 1]) === b) return overlaps[slot + 1] > 0;
  const x = atomOf(a);
  const y = atomOf(b);
  let result: boolean;
  if (x === y) result = overlap(noOf(a), noOf(b)) || overlap(yesOf(a), yesOf(b));
  else if (atoms.isBefore(x, y)) result = overlap(noOf(a), b) || overlap(yesOf(a), b);
  else result = overlap(a, noOf(b)) || overlap(a, yesOf(b));
  overlaps[slot] = a;
  overlaps[slot + 1] = result ? b : -b;
  return result;
}

/** The diagram nodes reachable from a condition, itself included, except ALWAYS and NEVER. Their count is its size. */
export function subconditionsOf(condition: Condition): Set<Condition> {
  const parts = new Set<Condition>(condition > ALWAYS ? [condition] : []);
  for (const part of parts) {
    if (noOf(part) > ALWAYS) parts.add(noOf(part));
    if (yesOf(part) > ALWAYS) parts.add(yesOf(part));
  }
  return parts;
}

/** The number of decisions in a condition. */
export function sizeOf(condition: Condition): number {
  if (condition <= ALWAYS) return 0;
  return sizes.get(condition) ?? sizes.set(condition, subconditionsOf(condition).size);
}
