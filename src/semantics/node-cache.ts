import type { Node } from '../syntax/node.js';
import type { Tree } from '../syntax/tree.js';

/** A value for each node, in one array a file, which is much cheaper than a map of nodes. */
export class NodeCache<T> {
  private readonly arrays = new WeakMap<Tree, (T | undefined)[]>();
  private recent: { tree: Tree; values: (T | undefined)[] } | undefined;

  /** @param meanwhile What a node gets that is asked for while its own value is being made. */
  constructor(
    private readonly meanwhile: T,
    private readonly make: (node: Node) => T,
  ) {}

  of(node: Node): T {
    const values = this.valuesOf(node.tree);
    const known = values[node.id];
    if (known !== undefined) return known;
    values[node.id] = this.meanwhile;
    return (values[node.id] = this.make(node));
  }

  private valuesOf(tree: Tree): (T | undefined)[] {
    if (this.recent?.tree === tree) return this.recent.values;
    let values = this.arrays.get(tree);
    if (!values) this.arrays.set(tree, (values = new Array<T | undefined>(tree.size)));
    this.recent = { tree, values };
    return values;
  }
}
