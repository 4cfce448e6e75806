// The size and the kind of an item.
import { lineAt } from '../../../src/edit/lines.js';
import type { Item } from '../../../src/semantics/scopes/items.js';
import type { NodeKind } from '../../../src/syntax/tree/node.js';
import { isStructuredType } from '../../../src/syntax/tree/shapes.js';
import { remember } from '../../../src/util/collections.js';

const lineCounts = new WeakMap<Item, number>();

/** Without the comments around the declarations. */
export const linesOf = (item: Item): number => remember(lineCounts, item, () => countLines(item));

function countLines({ syntax: { tokens }, parts }: Item): number {
  const lineOf = (token: number): number => lineAt(tokens.regionOf(token).file, tokens.starts[token]);
  return parts.reduce((sum, { first, last }) => sum + Math.abs(lineOf(last) - lineOf(first)) + 1, 0);
}

export const linesOfAll = (items: Iterable<Item>): number => [...items].reduce((sum, item) => sum + linesOf(item), 0);

export const kindOf = ({ parts }: Item): NodeKind => parts[0].nodes[0].kind;

export const isType = (item: Item): boolean => kindOf(item) === 'TypeDeclaration';

/** A class, record or interface. */
export const isStructure = (item: Item): boolean =>
  isType(item) && item.parts.some(({ nodes: [node] }) => node.children.some(({ kind }) => isStructuredType(kind)));
