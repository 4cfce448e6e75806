// Recognises the routines whose whole body passes their parameters, perhaps with constants, to one other routine.
import type { Module } from '../../../src/project/units/module.js';
import type { Declaration } from '../../../src/semantics/scopes/declaration.js';
import { scopesOf } from '../../../src/semantics/scopes/file-scopes.js';
import type { Semantics } from '../../../src/semantics/semantics.js';
import { declarationsNamedBy, isConstant } from '../../../src/semantics/types/constants.js';
import type { Node } from '../../../src/syntax/tree/node.js';
import {
  finalNameOf,
  headingOf,
  type Parameter,
  parametersOf,
  typeNodeOf,
  withoutParentheses,
} from '../../../src/syntax/tree/shapes.js';
import { listOf } from '../../../src/util/collections.js';
import { isUnseenFlagList } from './library-names.js';

/** An argument of the wrapper's call: the index of a parameter, or a constant expression. */
export type Passed = number | Node;

export interface Wrapper {
  readonly module: Module;
  readonly declaration: Declaration;
  readonly body: Node<'Routine'>;
  readonly parameters: readonly Parameter[];
  /** The call in its body. It is just the callee if it has no parentheses. */
  readonly call: Node;
  /** `Target`, `Self.Target` or `Unit.Target`. */
  readonly callee: Node;
  /** The last name in `callee`, without any qualifier. */
  readonly calleeName: Node<'Name'>;
  readonly passed: readonly Passed[];
}

export const argumentsOf = (call: Node): Node[] => call.arguments ?? [];

/** The routines that enclose the node, innermost first. */
export function routinesAround(node: Node): Node[] {
  const routines: Node[] = [];
  for (let routine = node.ancestor('Routine'); routine; routine = routine.ancestor('Routine')) routines.push(routine);
  return routines;
}

export function wrappersIn(module: Module, semantics: Semantics): Wrapper[] {
  const routines = semantics.syntaxOf(module).find('Routine');
  const wrappers = routines.flatMap((routine) => wrapperAt(routine, module, semantics) ?? []);
  return [...new Map(wrappers.map((wrapper) => [wrapper.declaration, wrapper])).values()];
}

function wrapperAt(body: Node<'Routine'>, module: Module, semantics: Semantics): Wrapper | undefined {
  const statement = onlyStatementOf(body);
  const call = statement && callIn(statement, body);
  if (!call || !isOrdinary(body)) return undefined;
  const callee = call.callee ?? call;
  const calleeName = callee.is('Member') ? callee.member : callee;
  if (!calleeName.is('Name')) return undefined;
  const [declaration] = scopesOf(body.syntax).declarationsOfBody(body);
  if (!declaration || (typeNodeOf(declaration.nodes[0]) !== undefined) !== (call !== statement.child()))
    return undefined;

  // Delphi lets a body leave out its parameters, and only the declaration has to give their default values.
  const parameters = parametersOf(declaration.nodes[0]);
  const passed = argumentsOf(call).map((argument) => passedBy(withoutParentheses(argument), parameters, semantics));
  if (!passed.every((each) => each !== undefined)) return undefined;
  // A routine that ignores all its parameters is a stub, not a wrapper.
  if (parameters.length > 0 && !passed.some((each) => typeof each === 'number')) return undefined;
  if (!namesARoutine(callee, call !== callee, semantics)) return undefined;
  // A parameterless routine around a built-in, such as `WriteLn('Done')` or `Exit`, is not a wrapper.
  const isBuiltIn = declarationsNamedBy(callee, semantics).some((each) => semantics.isInPrelude(each));
  if (parameters.length === 0 && isBuiltIn) return undefined;
  return { module, declaration, body, parameters, call, callee, calleeName, passed };
}

function onlyStatementOf(routine: Node): Node | undefined {
  const parts = routine.child('Block')?.children ?? [];
  const statements = parts.length === 1 && parts[0].is('Compound') ? parts[0].statements.children : [];
  return statements.length === 1 ? statements[0] : undefined;
}

/** A procedure or function with no type parameters of its own. */
function isOrdinary(routine: Node): boolean {
  const heading = headingOf(routine);
  const isGeneric = heading.child('RoutineName')?.children.at(-1)?.kind !== 'Identifier';
  return !isGeneric && heading.words.some((word) => word === 'procedure' || word === 'function');
}

function callIn(statement: Node, routine: Node): Node | undefined {
  const first = statement.child();
  if (statement.kind === 'Return') return first && withoutParentheses(first);
  if (statement.kind === 'CallStatement') {
    const isExit = first?.is('Call') && first.callee.key === 'exit' && first.arguments.length === 1;
    return isExit ? withoutParentheses(first.arguments[0]) : first;
  }
  if (!statement.is('Assignment') || statement.key !== ':=' || first?.kind !== 'Name') return undefined;
  const isResult = scopesOf(routine.syntax)
    .locals(routine)
    .get(first.key)
    .every(({ kind }) => kind === 'result');
  const ownName = headingOf(routine).child('RoutineName')?.children.at(-1)?.key;
  return isResult && (first.key === 'result' || first.key === ownName)
    ? withoutParentheses(statement.value)
    : undefined;
}

function passedBy(argument: Node, parameters: readonly Parameter[], semantics: Semantics): Passed | undefined {
  const index =
    argument.kind === 'Name' ? parameters.findIndex(({ identifier }) => identifier.key === argument.key) : -1;
  if (index >= 0) return index;
  return isConstant(argument, semantics) || isUnseenFlagList(argument, semantics) ? argument : undefined;
}

/** An unresolved name counts if it is called with parentheses, so that the missing source gets reported. */
function namesARoutine(callee: Node, hasParentheses: boolean, semantics: Semantics): boolean {
  if (callee.is('Member')) {
    const subject = finalNameOf(callee.subject);
    const meaning = subject && semantics.meaningOf(subject);
    // A unit without source has no declaration, only its uses entry.
    const kind = meaning?.declarations[0]?.kind ?? (meaning?.suppliers.length ? 'unit' : undefined);
    if (kind !== 'unit' && kind !== 'self') return false;
  }
  const declarations = listOf(finalNameOf(callee)).flatMap((name) => semantics.meaningOf(name).declarations);
  if (declarations.length === 0) return hasParentheses;
  return declarations.every((each) => each.kind === 'routine' && !each.isConstructor);
}
