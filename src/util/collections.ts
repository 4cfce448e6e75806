interface Store<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** Returns the value stored for the key, computing and storing it first if there is none. */
export function remember<K, V>(store: Store<K, V>, key: K, make: () => V): V {
  const stored = store.get(key);
  if (stored !== undefined || store.has(key)) return stored as V;
  const made = make();
  store.set(key, made);
  return made;
}

/** Returns a function that computes its value on the first call and caches it. */
export function lazy<T>(make: () => T): () => T {
  let made: { value: T } | undefined;
  return () => (made ??= { value: make() }).value;
}

export function unique<T>(items: Iterable<T>): T[] {
  return [...new Set(items)];
}

/**
 * Adds an item to the key's list. A new list is a literal: most keep one item, and V8 grows `[]` to 17 slots on push.
 */
export function append<K, T>(lists: Map<K, T[]>, key: K, item: T): void {
  const list = lists.get(key);
  if (list) list.push(item);
  else lists.set(key, [item]);
}

/** Groups the items by key. An item may have several keys. */
export function indexBy<K, T>(items: Iterable<T>, keysOf: (item: T) => Iterable<K>): Map<K, T[]> {
  const index = new Map<K, T[]>();
  for (const item of items) {
    for (const key of keysOf(item)) append(index, key, item);
  }
  return index;
}

export function pairsOf<A, B>(firsts: readonly A[], seconds: readonly B[]): [A, B][] {
  const pairs: [A, B][] = [];
  for (const first of firsts) for (const second of seconds) pairs.push([first, second]);
  return pairs;
}

/** Runs the searches in order and returns the first non-empty result. */
export function firstFound<S, T>(searches: Iterable<S>, run: (search: S) => readonly T[]): readonly T[] {
  for (const search of searches) {
    const found = run(search);
    if (found.length > 0) return found;
  }
  return [];
}

/** Compares by UTF-16 code unit, so the order is the same in every locale. */
export function compareText(a: string, b: string): number {
  if (a === b) return 0;
  return a < b ? -1 : 1;
}

export function listOf<T>(item: T | undefined): T[] {
  return item === undefined ? [] : [item];
}

/** The last item. Throws if the list is empty. */
export function lastOf<T>(items: readonly T[]): T {
  if (items.length === 0) throw new RangeError('an empty list has no last item');
  return items[items.length - 1];
}

/** A copy with one more item, and no spare room. For short lists this is much quicker than `concat` or a spread. */
export function appended<T>(items: readonly T[], item: T): T[] {
  if (items.length === 0) return [item];
  const longer = new Array<T>(items.length + 1);
  for (let i = 0; i < items.length; i++) longer[i] = items[i];
  longer[items.length] = item;
  return longer;
}

/** Like `appended`, for two lists. If one is empty, the result is the other. */
export function concatenated<T>(first: readonly T[], second: readonly T[]): readonly T[] {
  if (first.length === 0 || second.length === 0) return first.length === 0 ? second : first;
  const both = new Array<T>(first.length + second.length);
  for (let i = 0; i < both.length; i++) both[i] = i < first.length ? first[i] : second[i - first.length];
  return both;
}

/** Like `items.flatMap`, for hot code. Node.js 20 takes several times as long for that, and always makes a new list. */
export function flatMap<A, B>(items: readonly A[], map: (item: A) => readonly B[]): readonly B[] {
  if (items.length === 1) return map(items[0]);
  const all: B[] = [];
  for (const item of items) for (const each of map(item)) all.push(each);
  return all;
}
