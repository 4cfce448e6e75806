// Follows a True or False argument into a routine, so that `Create(False)` does not reach what `if Register then` guards.
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import type { Semantics } from '../semantics.js';
import { callOf, parametersOf } from '../shapes.js';
import { mayBeChanged } from './access.js';

/** The parameters that keep a known value all through one call, by their names in lower case. */
export type Flags = ReadonlyMap<string, boolean>;

export const NO_FLAGS: Flags = new Map();

/** `known` are the flags of the routine that makes the call. */
export function flagsOfCall(routine: Declaration, use: Node, known: Flags, semantics: Semantics): Flags {
  const args = callOf(use)?.children.slice(1) ?? [];
  const values = args.map((argument) => (argument.kind === 'Name' ? truthOf(argument, known, semantics) : undefined));
  if (values.every((value) => value === undefined) || !routine.nodes.every(({ isPlain }) => isPlain)) return NO_FLAGS;
  const parameters = parametersOf(routine.nodes[0]);
  return new Map(
    values.flatMap((value, position) => {
      const { identifier, type } = parameters.at(position) ?? {};
      if (value === undefined || !identifier || type?.key !== 'boolean') return [];
      return routine.bodies.every((body) => keepsValue(identifier.key, body, semantics))
        ? [[identifier.key, value]]
        : [];
    }),
  );
}

function keepsValue(key: string, body: Node, semantics: Semantics): boolean {
  const block = body.child('Block') as Node;
  const isChanged = (name: Node): boolean => name.parent?.kind === 'Absolute' || mayBeChanged(name, semantics);
  return (
    block.find('Goto').length === 0 &&
    !block.find('Identifier').some((identifier) => identifier.key === key) &&
    !block.find('Name').some((name) => name.key === key && isChanged(name))
  );
}

/** The branches of `if` statements that the flags rule out. */
export function branchesRuledOut(code: Node, flags: Flags, semantics: Semantics): Node[] {
  if (flags.size === 0) return [];
  return code.find('If').flatMap((statement) => {
    const [condition, whenTrue, whenFalse] = statement.children;
    const truth = statement.isPlain ? truthOf(condition, flags, semantics) : undefined;
    return truth === undefined ? [] : ((truth ? whenFalse : whenTrue) ?? []);
  });
}

function truthOf(expression: Node, flags: Flags, semantics: Semantics): boolean | undefined {
  const { kind, key } = expression;
  if (kind === 'Name') {
    const isLiteral = key === 'true' || key === 'false';
    const declaration = isLiteral || flags.has(key) ? semantics.meaningInTree(expression).declaration : undefined;
    if (!declaration) return undefined;
    if (declaration.kind === 'parameter') return flags.get(key);
    return isLiteral && semantics.isBuiltIn(declaration) ? key === 'true' : undefined;
  }
  const isNegation = kind === 'Unary' && key === 'not';
  const inner =
    isNegation || kind === 'Parenthesized' ? truthOf(expression.child() as Node, flags, semantics) : undefined;
  return inner === undefined ? undefined : inner !== isNegation;
}
