import { PagedArray } from './paged-array.js';

/** A map from objects that carry a serial number. It reads half as much memory as a Map, which is what a lookup costs. */
export class IdMap<Key extends { readonly id: number }, Value> {
  private readonly values = new PagedArray<Value>(0);

  has(key: Key): boolean {
    return this.get(key) !== undefined;
  }

  get(key: Key): Value | undefined {
    return this.values.get(key.id);
  }

  set(key: Key, value: Value): Value {
    return this.values.set(key.id, value);
  }
}
