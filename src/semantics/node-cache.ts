import type { Node } from '../syntax/node.js';
import type { Tree } from '../syntax/tree.js';

/** A value for each node, in one array a file, which is much cheaper than a map of nodes. */
export class NodeCache<T> {
  private readonly arrays = new WeakMap<Tree, (T | undefined)[]>();
  private recent: { tree: Tree; values: (T | undefined)[] } | undefined;

  /** The node's value, made first if need be. If making it asks for it again, that gets `meanwhile`. */
  remember(node: Node, meanwhile: T, make: () => T): T {
    const values = this.valuesOf(node.tree);
    const known = values[node.id];
    if (known !== undefined) return known;
    values[node.id] = meanwhile;
    return (values[node.id] = make());
  }

  private valuesOf(tree: Tree): (T | undefined)[] {
    if (this.recent?.tree === tree) return this.recent.values;
    let values = this.arrays.get(tree);
    if (!values) this.arrays.set(tree, (values = new Array<T | undefined>(tree.size)));
    this.recent = { tree, values };
    return values;
  }
}
