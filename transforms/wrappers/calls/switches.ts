// Checks the local compiler switches that affect a call, which may differ between a wrapper and its caller.
import { blocked, type Obstacle } from '../../../src/semantics/obstacle.js';
import type { Declaration } from '../../../src/semantics/scopes/declaration.js';
import { hasDirective } from '../../../src/semantics/scopes/directives.js';
import type { Semantics } from '../../../src/semantics/semantics.js';
import { nodesIn } from '../../../src/semantics/types/constants.js';
import { hasFamily } from '../../../src/semantics/types/type.js';
import { and } from '../../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../../src/syntax/tree/node.js';
import { parametersOf, typeNodeOf } from '../../../src/syntax/tree/shapes.js';
import type { Target } from '../routine/target.js';
import type { Wrapper } from '../routine/wrapper.js';
import { differingMode } from './modes.js';

const FOLDER_ROUTINES = new Set(['chdir', 'mkdir', 'rmdir']);

/** @param constants The wrapper's constant arguments, which would move to the call site. */
export function differingSwitch(
  call: Node,
  constants: readonly Node[],
  wrapper: Wrapper,
  target: Target,
  semantics: Semantics,
): Obstacle | undefined {
  const differs = (letter: string, origin: Node): boolean => {
    const [here, there] = [call, origin].map(({ syntax, firstToken }) => syntax.tokens.switches.at(letter, firstToken));
    return and(here, call.condition) !== and(there, call.condition);
  };
  const isDeclared = target.kind !== 'library';
  const dropsResult = isDeclared && typeNodeOf(target.nodes[0]) && !typeNodeOf(wrapper.declaration.nodes[0]);
  const ofCall = [
    ...(isDeclared && checksInputAndOutput(target, semantics) ? ['I'] : []),
    ...(dropsResult ? ['X'] : []),
  ];
  const letter =
    ofCall.find((each) => differs(each, wrapper.call)) ??
    constants.flatMap((constant) => switchesFor(constant, semantics).filter((each) => differs(each, constant)))[0];
  return letter
    ? blocked('switches-differ', `{$${letter}} may be set differently here than in the wrapper`)
    : differingMode(call, [wrapper.calleeName, ...constants], semantics);
}

function checksInputAndOutput(target: Declaration, semantics: Semantics): boolean {
  if (hasDirective(target, 'iocheck')) return true;
  if (semantics.moduleOf(target.identifier)?.origin !== 'standard') return false;
  const isFile = (type?: Node): boolean => !!type && hasFamily(semantics.typeOf(type), 'file');
  return FOLDER_ROUTINES.has(target.key) || parametersOf(target.nodes[0]).some(({ type }) => isFile(type));
}

/** The switches that affect a constant: {$R} and {$Q} for numbers, {$H} for `string`, concatenations and lists. */
function switchesFor(constant: Node, semantics: Semantics): string[] {
  if (constant.kind === 'SetLiteral') return constant.child() ? ['H', 'R'] : [];
  if (constant.kind === 'NumberLiteral' && Number(constant.text) < 128) return [];
  const isNumber = (node: Node): boolean =>
    semantics.typeOf(node).some(({ family }) => family === 'integer' || family === 'real');
  return [
    ...(isNumber(constant) ? ['R'] : []),
    ...nodesIn(constant, 'Binary').flatMap((operation) => (isNumber(operation) ? ['R', 'Q'] : ['H'])),
    ...(nodesIn(constant, 'Name').some(({ key }) => key === 'string') ? ['H'] : []),
  ];
}
