const PAGE_BITS = 4;
const PAGE_SIZE = 1 << PAGE_BITS;

/**
 * A sparse array that allocates pages on demand. Nearly as fast as a plain array, and small when few entries are set.
 */
export class PagedArray<T> {
  private readonly pages: ((T | undefined)[] | undefined)[];

  /** @param length The expected length. It may grow beyond that. */
  constructor(length: number) {
    this.pages = new Array<undefined>((length >> PAGE_BITS) + 1);
  }

  get(index: number): T | undefined {
    const { pages } = this;
    return index >> PAGE_BITS < pages.length ? pages[index >> PAGE_BITS]?.[index & (PAGE_SIZE - 1)] : undefined;
  }

  set<Value extends T>(index: number, value: Value): Value {
    while (index >> PAGE_BITS >= this.pages.length) this.pages.push(undefined);
    const page = (this.pages[index >> PAGE_BITS] ??= new Array<undefined>(PAGE_SIZE));
    return (page[index & (PAGE_SIZE - 1)] = value);
  }
}
