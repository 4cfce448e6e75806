// A name with no declaration, in code that compiles, shows that some unit was misread. Any entry may be its supplier.
import { ALWAYS } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { designatorOf, isInTypePosition, isQualified } from '../../syntax/tree/shapes.js';
import { nameIndexOf } from '../names/name-index.js';
import { scopesOf } from '../scopes/file-scopes.js';
import type { Mentions, Part } from './mentions.js';

/**
 * The first such name that every build compiles. Conditional code may be for a compiler whose library is not at hand.
 * One occurrence stands for each word, since a word that the module declares anywhere is no sign of a misread unit.
 */
export function firstUndeclaredName({ syntax, semantics }: Mentions, part: Part): Node | undefined {
  const { tree } = syntax;
  const { words, ids, starts } = nameIndexOf(syntax);
  const end = part === 'module' ? Infinity : scopesOf(syntax).interfaceEnd();
  const own = new Set<number>();
  for (const id of tree.allOfKind('Identifier')) own.add(tree.firstWordOf(id));
  const isChecked = (name: Node): boolean =>
    name.condition === ALWAYS && !isQualified(name) && !name.ancestor('Attribute', 'Directive', 'Linkage');
  // Without System's source, only a name that some unit of the project declares is evidence.
  const mayBeInSystem = ({ key }: Node): boolean =>
    !semantics.implicitUnits().system &&
    !semantics.syntaxesMentioning(key).some((other) => scopesOf(other).unit().has(key));
  const isImported = (name: Node, word: number): boolean =>
    name.parent?.kind !== 'Inherited' &&
    semantics.importsAt(name).exportsAny(word, isInTypePosition(designatorOf(name)));
  // The words are in the order in which they first occur.
  for (let position = 0; position < words.length && tree.firstTokenOf(ids[starts[position]]) <= end; position++) {
    const word = words[position];
    if (own.has(word)) continue;
    let at = starts[position];
    while (at < starts[position + 1] && !isChecked(tree.node(ids[at]))) at++;
    const name = at < starts[position + 1] ? tree.node(ids[at]) : undefined;
    if (!name || isImported(name, word)) continue;
    if (semantics.meaningInTree(name).isUndeclared && !mayBeInSystem(name)) return name;
  }
  return undefined;
}
