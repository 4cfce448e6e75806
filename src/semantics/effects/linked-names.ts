// An external declaration may be a way into the project's own code, through a name that the linker knows.
import { lazy, remember } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import { namePartsOf } from '../shapes.js';

const PUBLISHING = new Set(['public', 'export', 'alias', 'cvar']);

const isExternal = (declaration: Node): boolean =>
  declaration.children.some(
    ({ kind, words }) => (kind === 'Linkage' || kind === 'Placement') && words.includes('external'),
  );

function linkNamesOf(declaration: Node): string[] {
  const own = [...declaration.childrenOf('Identifier'), ...namePartsOf(declaration)].map(({ key }) => key);
  const markers = [...declaration.find('Directive'), ...declaration.find('Placement'), ...declaration.find('Linkage')];
  const written = markers
    .flatMap((marker) => marker.find('StringLiteral'))
    .map(({ text }) => text.slice(1, -1).toLowerCase());
  return [...own, ...written];
}

export class LinkedNames {
  private readonly answers = new Map<Declaration, boolean>();
  private readonly published = lazy((): Set<string> => {
    const markers = this.modules().flatMap(({ syntax }): Node[] => [
      ...syntax.find('Directive'),
      ...syntax.find('Placement'),
    ]);
    const declarations = markers.filter(({ words }) => PUBLISHING.has(words[0])).map(({ parent }) => parent as Node);
    return new Set(declarations.filter((declaration) => !isExternal(declaration)).flatMap(linkNamesOf));
  });

  constructor(private readonly modules: () => readonly Module[]) {}

  leadsIntoProject(declaration: Declaration): boolean {
    const { nodes, bodies } = declaration;
    const isPublished = (name: string): boolean => this.published().has(name);
    return (
      bodies.length === 0 &&
      remember(this.answers, declaration, () => nodes.filter(isExternal).flatMap(linkNamesOf).some(isPublished))
    );
  }
}
