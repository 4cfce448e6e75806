// Free Pascal links each library that any `external` of the program names, and looks for every symbol in all of them.
import type { Project } from '../../project/project.js';
import type { Module } from '../../project/units/module.js';
import { unitGraphOf } from '../../project/units/unit-graph.js';
import type { Node } from '../../syntax/tree/node.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import { libraryOf, namesLibrary } from '../../syntax/tree/shapes.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { remember } from '../../util/collections.js';

const OBJECT_DIRECTIVES = ['L', 'LINK'];

/** The first `external` that names a library, or that names none. A unit of bindings has tens of thousands of one sort. */
function firstExternal({ tree }: Syntax, withLibrary: boolean, test?: (external: Node) => boolean): Node | undefined {
  for (const kind of ['Linkage', 'Placement'] as const) {
    for (const id of tree.allOfKind(kind)) {
      const node = namesLibrary(tree, id) === withLibrary ? tree.node(id) : undefined;
      if (node?.words.some((word) => word === 'external' || word === 'weakexternal') && (test?.(node) ?? true))
        return node;
    }
  }
  return undefined;
}

/** The first library that an `external` names, as it is written. */
export function libraryNamedIn(syntax: Syntax): string | undefined {
  const external = firstExternal(syntax, true);
  return external && libraryOf(external)?.text;
}

const borrowingOf = perSyntax((syntax) => {
  // The compiler's own routines come from System.
  const isCompilers = ({ children }: Node): boolean => children.some(({ text }) => /^'FPC_/i.test(text));
  const linksObject = syntax.tokens.directives.some(
    ({ name, argument }) => OBJECT_DIRECTIVES.includes(name) && !/^[-+]/.test(argument),
  );
  return {
    borrows: linksObject || firstExternal(syntax, false, (each) => !isCompilers(each)) !== undefined,
  };
});

const borrowers = new WeakMap<Project, Module[]>();

/** Describes the library that a unit names, if another unit has symbols that name none. */
export function libraryLentBy(unit: Module, library: string | undefined, project: Project): string | undefined {
  if (library === undefined || project.dialect !== 'fpc') return undefined;
  const borrower = remember(borrowers, project, () =>
    unitGraphOf(project).modules.filter(({ syntax }) => borrowingOf(syntax).borrows),
  ).find((module) => module !== unit);
  return borrower && `library ${library}, which ${borrower.name} may rely on,`;
}
