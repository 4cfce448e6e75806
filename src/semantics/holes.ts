// The parts of a file that may declare names without showing them: missing includes and branches that do not parse.
import { remember } from '../project/collections.js';
import { type Condition, overlap } from '../syntax/condition.js';
import type { Node, NodeKind } from '../syntax/node.js';
import type { Syntax } from '../syntax/syntax.js';
import type { Directive } from '../syntax/token-stream.js';
import { MISSING_INCLUDE } from '../syntax/words.js';
import { scopesOf } from './file-scopes.js';
import type { Scope } from './scope.js';
import type { Query } from './search.js';

export interface Hole {
  readonly token: number;
  readonly condition: Condition;
  readonly reason: string;
  /** The words in it, where they are known. */
  readonly keys?: ReadonlySet<string>;
}

const cache = new WeakMap<Scope, readonly Hole[]>();

/** Where the scope may declare the name unseen, if anywhere. */
export function holeIn(scope: Scope, { key, at, token }: Query, builds: Condition): Hole | undefined {
  const { syntax } = scope;
  if (!scope.mayHaveHoles) return undefined;
  const limit = syntax === at.syntax ? token : scope.kind === 'unit' ? scopesOf(syntax).interfaceEnd() : Infinity;
  return remember(cache, scope, () => holesOf(scope)).find(
    (hole) => hole.token <= limit && overlap(hole.condition, builds) && (hole.keys?.has(key) ?? true),
  );
}

/** The missing includes that may hold declarations or statements. Before a uses clause, only directives can stand. */
export function missingCodeIn({ missingIncludes, tokens, roots }: Syntax): Directive[] {
  const interfaceStart = roots[0]?.child('Interface')?.firstToken ?? -1;
  const precedesUses = (token: number): boolean => {
    let next = token;
    while (tokens.kinds[next] === MISSING_INCLUDE) next++;
    return tokens.wordAt(next) === 'uses';
  };
  return missingIncludes.filter(({ token }) => token > interfaceStart && !precedesUses(token));
}

/** What cannot be read of a piece of code. Its statements may go on just after its last token. */
export function holesAmong({ syntax, firstToken, lastToken }: Node): {
  missing?: Directive;
  hasUnparsedBranch: boolean;
} {
  const isInside = (token: number): boolean => firstToken < token && token <= lastToken + 1;
  return {
    missing: syntax.missingIncludes.find(({ token }) => isInside(token)),
    hasUnparsedBranch: syntax.unparsed.some(({ first }) => isInside(first)),
  };
}

function holesOf({ syntax, nodes, kind }: Scope): Hole[] {
  const { tokens } = syntax;
  const holes: Hole[] = [
    ...missingCodeIn(syntax).map(({ token, condition, argument }) => ({
      token,
      condition,
      reason: `the include file ${argument} is missing`,
    })),
    ...syntax.unparsed.map(({ first, end, condition }) => ({
      token: first,
      condition,
      reason: 'it also stands in a branch that does not parse',
      keys: new Set(Array.from({ length: end - first }, (_, i) => tokens.wordAt(first + i))),
    })),
  ];
  // Statements declare nothing for the code around them, and nor does a routine.
  const inner: NodeKind = kind === 'unit' ? 'Routine' : 'StatementList';
  return holes.filter(
    ({ token }) =>
      nodes.some((node) => encloses(node, token)) &&
      !isWithin(syntax, inner, token) &&
      !isWithin(syntax, 'Initialization', token),
  );
}

const encloses = (node: Node, token: number): boolean => node.firstToken < token && token <= node.lastToken;

function isWithin(syntax: Syntax, kind: NodeKind, token: number): boolean {
  // A list of statements has no closing token of its own, so a hole may come just after it.
  const slack = kind === 'Routine' ? 0 : 1;
  return syntax.find(kind).some((node) => node.firstToken - slack < token && token <= node.lastToken + slack);
}
