// Where Delphi and Free Pascal read a `with` differently.
import { namesCompiler } from '../../src/project/settings/dialect.js';
import { freePascalBuildsOf, isMeantForDelphi } from '../../src/project/startup/compilers.js';
import { unitGraphOf } from '../../src/project/units/unit-graph.js';
import { blocked, type Obstacle } from '../../src/semantics/obstacle.js';
import { declarationsInTree } from '../../src/semantics/resolver.js';
import type { Semantics } from '../../src/semantics/semantics.js';
import { isConstant, nodesIn } from '../../src/semantics/types/constants.js';
import { elementOf } from '../../src/semantics/types/expression-types.js';
import { isDynamicArray } from '../../src/semantics/types/type.js';
import { ALWAYS, implies, NEVER, or } from '../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { withoutParentheses } from '../../src/syntax/tree/shapes.js';
import type { Syntax } from '../../src/syntax/tree/syntax.js';
import { listOf } from '../../src/util/collections.js';
import { knownTypesOf } from './known-types.js';
import type { Answer, Subject } from './members.js';
import { fieldsBehind } from './places.js';
import { routineAround } from './writers.js';
import { isAggregate, isCast } from './writes.js';

interface Compilers {
  readonly delphi: boolean;
  readonly freePascal: boolean;
  /** Whether no setting, project file or `{$MODE}` says so. */
  readonly isGuess: boolean;
}

const setsMode = ({ tokens }: Syntax): boolean => tokens.directives.some(({ name }) => name === 'MODE');

/** Which of them build the subject's module. */
export function compilersOf({ node, semantics }: Subject): Compilers {
  const { project } = semantics;
  const module = semantics.moduleOf(node);
  const products = module ? unitGraphOf(project).productsReaching(module) : [];
  const programs = products.flatMap(({ main }) => listOf(main));
  const builds = programs.map((program) => freePascalBuildsOf(program, project));
  const hasMode = [node, ...programs].some(({ syntax }) => setsMode(syntax));
  return {
    delphi:
      [...listOf(module), ...programs].some((each) => isMeantForDelphi(each, project)) ||
      builds.some((each) => each !== ALWAYS),
    freePascal: project.dialect === 'fpc' || setsMode(node.syntax) || builds.some((each) => each !== NEVER),
    isGuess: !hasMode && project.settings.dialect === undefined && !project.files.some(namesCompiler),
  };
}

const weakest = (answers: readonly Answer[]): Answer =>
  answers.includes('no') ? 'no' : answers.includes('maybe') ? 'maybe' : 'yes';

/**
 * Whether Free Pascal reads the subject at each use, and so follows an assignment to it in the body. It does for a
 * global and for the routine's own variables, also under casts and constant indexes.
 */
export function isReadAnew({ node, semantics }: Subject): Answer {
  const isAll = (expression: Node, ...families: string[]): boolean =>
    knownTypesOf(expression, semantics).every(({ family }) => families.includes(family));
  const isReference = (each: Node): boolean => isAll(each, 'class', 'classReference', 'pointer');
  const steps: Answer[] = [];
  let inner = withoutParentheses(node);
  for (;;) {
    const element = inner.is('Index') ? elementOf(inner, semantics.types) : undefined;
    if (element && isAll(element.subject, 'array')) {
      steps.push(...element.indexes.map((index) => isFolded(index, semantics)));
      inner = withoutParentheses(element.subject);
    } else if (inner.is('Call') && isCast(inner, semantics)) {
      const [operand] = inner.arguments;
      // Whether any other cast is a mere view of the variable depends on the mode.
      steps.push(isReference(inner) && isReference(operand) ? 'yes' : 'maybe');
      inner = withoutParentheses(operand);
    } else break;
  }
  const named = declarationsInTree(inner, semantics);
  const [declaration, field] =
    named[0]?.kind === 'property' ? (fieldsBehind(named, 'read', semantics) ?? []) : [named[0]];
  if (!declaration || field) return 'no';
  const { kind, scope, isLocal, isClassVariable } = declaration;
  if (!isClassVariable && !['variable', 'parameter', 'result', 'constant', 'self'].includes(kind)) return 'no';
  const isAtHand =
    !isLocal || (scope.kind === 'routine' && scope.nodes[0].lastToken === routineAround(node)?.lastToken);
  return isAtHand ? weakest(steps) : 'no';
}

/** Whether the compiler works the index out, as it does `High(A)` for a static array. */
function isFolded(index: Node, semantics: Semantics): Answer {
  if (isConstant(index, semantics)) return 'yes';
  const areFolded = (parts: readonly Node[]): Answer => weakest(parts.map((part) => isFolded(part, semantics)));
  if (['Parenthesized', 'Unary', 'Binary'].includes(index.kind)) return areFolded(index.children);
  if (!index.is('Call') || index.arguments.length !== 1) return 'no';
  const callees = declarationsInTree(index.callee, semantics);
  const key = callees.every((each) => semantics.isBuiltIn(each)) ? callees.at(0)?.key : undefined;
  if (isCast(index, semantics) || ['ord', 'pred', 'succ'].includes(key ?? '')) return areFolded(index.arguments);
  if (key === 'low') return 'yes';
  if (key !== 'high' && key !== 'length' && key !== 'sizeof') return weakest([areFolded(index.arguments), 'maybe']);
  const types = knownTypesOf(index.arguments[0], semantics);
  if (types.every(isAggregate)) return 'yes';
  return key !== 'sizeof' && types.every(isDynamicArray) ? 'no' : 'maybe';
}

/** In Delphi's mode, a function's own name is its result in some places and a call in others. */
export function ownNameIn({ node, semantics }: Subject): Obstacle | undefined {
  const name = nodesIn(node, 'Name').find(
    (each) => each.key !== 'result' && declarationsInTree(each, semantics).some(({ kind }) => kind === 'result'),
  );
  const isResult = ['FPC', 'OBJFPC'].map((mode) => node.syntax.tokens.switches.at(`MODE ${mode}`)).reduce(or);
  if (!name || implies(node.condition, isResult)) return undefined;
  return blocked('own-name', `${name.text} may be the function's result or a call of it`);
}
