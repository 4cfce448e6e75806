import type { Node } from './node.js';
import type { Syntax } from './syntax.js';

let slots = 0;

/** Memoizes a function per Syntax. The result is stored on the Syntax, which is far cheaper than a WeakMap. */
export function perSyntax<T extends object>(make: (syntax: Syntax) => T): (syntax: Syntax) => T {
  const slot = slots++;
  return (syntax) => (syntax.derived[slot] ??= make(syntax)) as T;
}

/** Memoizes a function of a node that depends on its file alone. */
export function perNode<T extends object>(make: (node: Node) => T): (node: Node) => T {
  const valuesOf = perSyntax(() => new Map<number, T>());
  return (node) => {
    const values = valuesOf(node.syntax);
    let value = values.get(node.id);
    if (!value) values.set(node.id, (value = make(node)));
    return value;
  };
}
