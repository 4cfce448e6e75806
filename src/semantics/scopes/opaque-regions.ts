// The parts of a file whose declarations cannot be read: missing includes and branches that do not parse.
import { isBeforeClause } from '../../project/units/written-entries.js';
import type { Directive } from '../../syntax/lexer/directive.js';
import type { Condition } from '../../syntax/preprocessor/condition.js';
import type { Node, NodeKind } from '../../syntax/tree/node.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import type { Syntax } from '../../syntax/tree/syntax.js';

export interface OpaqueRegion {
  readonly token: number;
  readonly condition: Condition;
  readonly reason: string;
  /** The words in it, where they are known. */
  readonly words?: ReadonlySet<number>;
}

export const mayHold = (opaqueRegion: OpaqueRegion, word: number): boolean => opaqueRegion.words?.has(word) ?? true;

/** The missing includes that may hold declarations or statements. Before a uses clause, only directives can stand. */
export function missingCodeIn({ missingIncludes, tokens, roots }: Syntax): Directive[] {
  if (missingIncludes.length === 0) return [];
  const interfaceStart = roots[0]?.child('Interface')?.firstToken ?? -1;
  return missingIncludes.filter(({ token }) => token > interfaceStart && !isBeforeClause(token, tokens));
}

/** A missing include after a unit's last declaration, where it may hold the keyword of a section. */
export function missingSectionIn({ missingIncludes, roots }: Syntax): Directive | undefined {
  const lastDeclaration = Math.min(...roots.map((root) => root.child('Implementation')?.lastToken ?? Infinity));
  // Lazarus generates each .lrs file, as a list of statements.
  return missingIncludes.find(({ token, argument }) => token >= lastDeclaration && !/\.lrs'?$/i.test(argument));
}

/** What cannot be read of a piece of code. Its statements may go on just after its last token. */
export function unreadablePartsOf({ syntax, firstToken, lastToken }: Node): {
  missing?: Directive;
  hasUnparsedBranch: boolean;
} {
  const isInside = (token: number): boolean => firstToken < token && token <= lastToken + 1;
  return {
    missing: syntax.missingIncludes.find(({ token }) => isInside(token)),
    hasUnparsedBranch: syntax.unparsed.some(({ first }) => isInside(first)),
  };
}

const opaqueRegionsIn = perSyntax((syntax): OpaqueRegion[] => [
  ...missingCodeIn(syntax).map(({ token, condition, argument }) => ({
    token,
    condition,
    reason: `the include file ${argument} is missing`,
  })),
  ...syntax.unparsed.map(({ first, end, condition }) => ({
    token: first,
    condition,
    reason: 'it also stands in a branch that does not parse',
    words: new Set(syntax.tokens.words.subarray(first, end)),
  })),
]);

const NO_REGIONS: readonly OpaqueRegion[] = [];

/** The opaque regions in which the scope of these nodes may declare names. */
export function opaqueRegionsOf(syntax: Syntax, nodes: readonly Node[], isUnit: boolean): readonly OpaqueRegion[] {
  if (syntax.unparsed.length + syntax.missingIncludes.length === 0) return NO_REGIONS;
  // Statements declare nothing for the code around them, and nor does a routine.
  const inner: NodeKind = isUnit ? 'Routine' : 'Compound';
  return opaqueRegionsIn(syntax).filter(
    ({ token }) =>
      nodes.some((node) => encloses(node, token)) &&
      !isWithin(syntax, inner, token) &&
      !isWithin(syntax, 'Initialization', token),
  );
}

const encloses = (node: Node, token: number): boolean => node.firstToken < token && token <= node.lastToken;

function isWithin(syntax: Syntax, kind: NodeKind, token: number): boolean {
  // A section has no closing token of its own, so an opaque region may come just after it.
  const slack = kind === 'Initialization' ? 1 : 0;
  const { tree } = syntax;
  return tree
    .allOfKind(kind)
    .some((id) => tree.firstTokenOf(id) - slack < token && token <= tree.lastTokenOf(id) + slack);
}
