// The handlers that the project gives to the events of library objects. Any method of such an object may run them.
import { lazy, remember } from '../../project/collections.js';
import type { Node } from '../../syntax/node.js';
import { perSyntax } from '../../syntax/per-syntax.js';
import type { Semantics } from '../semantics.js';
import { finalNameOf } from '../shapes.js';
import type { Dispatch } from './dispatch.js';
import { isEventName, isStrings } from './library.js';
import { receiverOf } from './receiver.js';

const COMMON_ANCESTORS = ['tobject', 'tpersistent', 'tcomponent'];

export const eventAssignmentsIn = perSyntax(({ tree, tokens }): Node[] => {
  const setsEvent = (id: number): boolean => isEventName(tokens.wordAt(tree.lastTokenOf(tree.childOf(id))));
  return tree.withoutTwins(tree.allOfKind('Assignment').filter(setsEvent));
});

export class Events {
  private readonly byClass = new Map<string, Node[]>();

  private readonly assignments = lazy(() => {
    const { semantics, dispatch } = this;
    return dispatch.modules().flatMap(({ syntax }) =>
      eventAssignmentsIn(syntax).flatMap(({ children: [target, value] }) => {
        const { declarations } = semantics.meaningInTree(finalNameOf(target) ?? target);
        if (value.kind === 'Nil' || !declarations.every(({ scope }) => dispatch.isLibrary(scope))) return [];
        return { value, classes: receiverOf(target, semantics).flatMap((type) => dispatch.libraryClassesOf(type)) };
      }),
    );
  });

  constructor(
    private readonly semantics: Semantics,
    private readonly dispatch: Dispatch,
  ) {}

  /** What is assigned to the events of objects that may be of this class, which comes with its ancestors. */
  handlersOf(classKeys: readonly string[]): Node[] {
    const telling = classKeys.filter((key) => !COMMON_ANCESTORS.includes(key));
    if (telling.length === 0) return [];
    // Without source, only its name shows that a TStringList is a TStrings.
    const keys = telling.some(isStrings) ? [...telling, 'tstrings', 'tstringlist'] : telling;
    return remember(this.byClass, keys.join(), () =>
      this.assignments().flatMap(({ value, classes }) => (classes.some((key) => keys.includes(key)) ? [value] : [])),
    );
  }
}
