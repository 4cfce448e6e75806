// Checks that text moved from a wrapper to a call site means the same under that site's compiler mode.
import { blocked, type Obstacle } from '../../../src/semantics/obstacle.js';
import type { Semantics } from '../../../src/semantics/semantics.js';
import { nodesIn } from '../../../src/semantics/types/constants.js';
import { hasFamily } from '../../../src/semantics/types/type.js';
import { wordOf } from '../../../src/syntax/lexer/words.js';
import { implies, or } from '../../../src/syntax/preprocessor/condition.js';
import { namesInMode } from '../../../src/syntax/preprocessor/modes.js';
import type { Node } from '../../../src/syntax/tree/node.js';

/** The words that only some modes reserve, and the types that {$MODE DELPHIUNICODE} widens. */
const MODE_DEPENDENT_WORDS = new Set([
  ...namesInMode({ mode: 'ISO', features: new Set() }).map(wordOf),
  ...['operator', 'cppclass', 'objcclass', 'objccategory', 'objcprotocol', 'univ', 'return', 'char', 'pchar'],
]);
const FREE_PASCAL_OPERATORS = new Set(['<<', '>>', '**', '><']);
const MAC_OPERATORS = new Set(['&', '|']);

/** @param moved The target's name, and the constants. */
export function differingMode(call: Node, moved: readonly Node[], semantics: Semantics): Obstacle | undefined {
  const isIn = (...modes: string[]): boolean =>
    implies(call.condition, modes.map((mode) => call.syntax.tokens.switches.at(`MODE ${mode}`)).reduce(or));
  const isModeDependent = (piece: Node): boolean => {
    if (piece.kind !== 'Name')
      return MAC_OPERATORS.has(piece.key) || (isFreePascalOnly(piece) && !isIn('FPC', 'OBJFPC'));
    if (piece.text.startsWith('&')) return !isIn('FPC', 'OBJFPC', 'DELPHI', 'DELPHIUNICODE');
    return MODE_DEPENDENT_WORDS.has(piece.key);
  };
  for (const text of moved) {
    const differs = (...names: string[]): boolean => settingAt(call, names) !== settingAt(text, names);
    const piece = nodesIn(text, 'Name', 'NumberLiteral', 'StringLiteral', 'Binary').find(isModeDependent);
    if (piece && differs('MODE', 'MODESWITCH'))
      return blocked('switches-differ', `${piece.text} may be read differently in this file's mode`);
    if (calculatesWithReals(text, semantics) && differs('MINFPCONSTPREC', 'EXCESSPRECISION'))
      return blocked('switches-differ', `${text.text} may be worked out with another precision here`);
  }
  return undefined;
}

/** Binary and octal numbers, also as character codes, digit separators, and the operators that Delphi lacks. */
function isFreePascalOnly({ kind, key, text }: Node): boolean {
  if (kind === 'Binary') return FREE_PASCAL_OPERATORS.has(key);
  const outsideQuotes = text.split("'").filter((_, index) => index % 2 === 0);
  return outsideQuotes.some((part) => ['%', '&', '_'].some((sign) => part.includes(sign)));
}

const calculatesWithReals = (constant: Node, semantics: Semantics): boolean =>
  nodesIn(constant, 'Binary').some((operation) =>
    [operation, ...operation.children].some((each) => hasFamily(semantics.typeOf(each), 'real')),
  );

/** A key for the named directives before the node. Two nodes with equal keys have the same settings. */
function settingAt({ syntax, firstToken }: Node, names: readonly string[]): string {
  return syntax.tokens.directives
    .filter(({ name, token }) => token <= firstToken && names.includes(name))
    .map(({ name, argument, condition }) => `${name} ${argument.trim().toUpperCase()} ${condition}`)
    .join();
}
