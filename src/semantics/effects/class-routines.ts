// The class constructors and destructors that run with a module. Those of a generic class run where it is specialized.
import { indexBy, lazy } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import type { Node } from '../../syntax/node.js';
import { finalNameOf, headingOf, namePartsOf } from '../shapes.js';

const isClassRoutine = (routine: Node): boolean =>
  routine.syntax.tokens.wordAt(routine.firstToken) === 'class' &&
  headingOf(routine).words.some((word) => word === 'constructor' || word === 'destructor');

const isGenericType = (declaration: Node): boolean => declaration.child('TypeParameters') !== undefined;

const genericsNamedIn = (generics: readonly Node[]): string[] =>
  generics.flatMap((generic) => finalNameOf(generic)?.key ?? []);

export class ClassRoutines {
  /** The declarations and bodies of generic types and routines, by name. Empty if none has a class routine. */
  private readonly templates = lazy((): Map<string, Node[]> => {
    const ofModules = this.modules().map(templatesIn);
    const matter = ofModules.some((templates) =>
      templates.some(({ node }) => node.kind === 'Routine' && isClassRoutine(node)),
    );
    const byName = indexBy(matter ? ofModules.flat() : [], ({ key }) => [key]);
    return new Map([...byName].map(([key, templates]) => [key, templates.map(({ node }) => node)]));
  });

  constructor(private readonly modules: () => readonly Module[]) {}

  of({ syntax, origin }: Module): Node[] {
    const routines = new Set<Node>(syntax.find('Routine').filter(isClassRoutine));
    const specialized = new Set(origin === 'standard' ? [] : genericsNamedIn(syntax.find('Generic')));
    for (const key of specialized) {
      for (const template of this.templates().get(key) ?? []) {
        if (template.kind === 'Routine' && isClassRoutine(template)) routines.add(template);
        for (const inner of genericsNamedIn(template.find('Generic'))) specialized.add(inner);
      }
    }
    return [...routines];
  }
}

function templatesIn({ syntax }: Module): { key: string; node: Node }[] {
  const parameterLists = syntax.find('TypeParameters');
  if (parameterLists.length === 0) return [];
  const types = syntax
    .find('TypeDeclaration')
    .filter(isGenericType)
    .map((node) => ({ key: (node.child('Identifier') as Node).key, node }));
  const keys = new Set(types.map(({ key }) => key));
  // Free Pascal's own modes leave the parameters out of a method's name.
  const routines = syntax.find('Routine').flatMap((node) => {
    const isGeneric = headingOf(node).child()?.child('TypeParameters') !== undefined;
    return namePartsOf(node).flatMap(({ key }) => (isGeneric || keys.has(key) ? { key, node } : []));
  });
  return [...types, ...routines];
}
