// Pairs the bodies of routines with their forward, interface or member declarations.
import { type Condition, overlap } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { directivesOf, finalNameOf, headingOf, parametersOf, typeNodeOf } from '../../syntax/tree/shapes.js';
import { remember } from '../../util/collections.js';

/** A declaration of a routine, as far as the pairing needs it. */
interface RoutineHeader {
  readonly identifier: Node;
  readonly nodes: readonly Node[];
  readonly bodies: readonly Node[];
  readonly condition: Condition;
  readonly scope: { readonly kind: string };
  addBody(body: Node<'Routine'>): void;
}

const typeKey = (type: Node | undefined): string =>
  type
    ? [finalNameOf(type)?.key ?? type.kind, ...(type.kind === 'Member' ? [] : type.children.map(typeKey))].join(' ')
    : '';

/** Tells `class constructor Create` from `constructor Create`. */
const routineKindOf = (routine: Node): string =>
  headingOf(routine)
    .words.filter((word) => word === 'class' || word === 'constructor' || word === 'destructor')
    .join();

const typesOf = (routine: Node): string =>
  [
    routineKindOf(routine),
    ...parametersOf(routine).map(({ type }) => typeKey(type)),
    typeKey(typeNodeOf(routine)),
  ].join();

const namesOf = (routine: Node): string =>
  parametersOf(routine)
    .map(({ identifier }) => identifier.key)
    .join();

const countOf = (routine: Node): number => parametersOf(routine).length;

type Test = (header: Node, body: Node) => boolean;

const mayFit: Test = (header, body) => countOf(body) === 0 || countOf(header) === countOf(body);

/** From the strictest test to the loosest: a body may spell a type by an alias, and in Delphi leave out its parameters. */
function tests(): Test[] {
  const known = new Map<Node, string>();
  const typesIn = (routine: Node): string => remember(known, routine, () => typesOf(routine));
  return [
    (header, body) => countOf(header) === countOf(body) && typesIn(header) === typesIn(body),
    (header, body) => routineKindOf(header) === routineKindOf(body) && namesOf(header) === namesOf(body),
    mayFit,
  ];
}

/** Gives each declaration its bodies, and returns the bodies that match no declaration. */
export function attachBodies(declarations: readonly RoutineHeader[], bodies: readonly Node<'Routine'>[]): Set<Node> {
  const unmatched = new Set(bodies);
  if (bodies.length === 0 || declarations.length === 0) return unmatched;
  const candidates = declarations.filter(({ nodes }) => !directivesOf(nodes[0]).includes('abstract'));
  if (candidates.length === 1 && bodies.length === 1) {
    const [declaration, body] = [candidates[0], bodies[0]];
    const fits = (): boolean => isFreeFor(declaration, body) && declaration.nodes.some((node) => mayFit(node, body));
    if (declaration.scope.kind !== 'type' && !fits()) return unmatched;
    declaration.addBody(body);
    return new Set();
  }
  for (const test of tests()) {
    const pairs = [...unmatched].flatMap((body) =>
      candidates
        .filter((declaration) => isFreeFor(declaration, body) && declaration.nodes.some((node) => test(node, body)))
        .map((declaration) => ({ declaration, body })),
    );
    for (const { declaration, body } of pairs) {
      declaration.addBody(body);
      unmatched.delete(body);
    }
  }
  return unmatched;
}

function isFreeFor({ condition, bodies, identifier }: RoutineHeader, body: Node): boolean {
  const isTaken = bodies.some(
    (other) => other.firstToken !== body.firstToken && overlap(other.condition, body.condition),
  );
  return identifier.firstToken < body.firstToken && overlap(condition, body.condition) && !isTaken;
}
