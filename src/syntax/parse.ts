import type { Problem } from '../source/problem.js';
import { positionKey, type SourceFile } from '../source/source-file.js';
import { describeFailure } from './parser/errors.js';
import { Forest, type Variant } from './parser/forest.js';
import { overlap } from './preprocessor/condition.js';
import { cover, type FailedBuild, type Gap } from './preprocessor/cover.js';
import { applyMode, declaredReservedWords, namesInMode, nestsComments } from './preprocessor/modes.js';
import { preprocess, type Preprocessed, type ReadOptions } from './preprocessor/preprocessor.js';
import type { Region } from './preprocessor/token-stream.js';
import { Syntax } from './tree/syntax.js';

export type Dialect = 'delphi' | 'fpc';

export interface ParseOptions extends ReadOptions {
  readonly dialect: Dialect;
  /** Free Pascal's mode for a file that sets none, such as "objfpc" or "tp". */
  readonly mode?: string;
  /** Saves copying the tokens and trees. They are then valid only until another file is parsed. */
  readonly isTransient?: boolean;
}

/** Parses a file in all its branches. A file that is not Pascal gives a Syntax with an error, tokens and no tree. */
export function parseFile(file: SourceFile, options: ParseOptions): Syntax {
  let best: Syntax | undefined;
  let latest: Syntax | undefined;
  for (const tokenize of tokenizationsOf(file, options)) {
    if (best === latest) best?.keep();
    latest = parseTokens(file, tokenize());
    if (!best || unparsedTokenCount(latest) < unparsedTokenCount(best)) best = latest;
    if (unparsedTokenCount(best) === 0) break;
  }
  if (best === latest && !options.isTransient) best?.keep();
  return best as Syntax;
}

function unparsedTokenCount({ error, unparsed }: Syntax): number {
  return error ? Infinity : unparsed.reduce((sum, { first, end }) => sum + end - first, 0);
}

/**
 * Yields each distinct tokenization of the file, the likeliest first. The mode decides whether comments nest and which
 * words are reserved, and a file may leave it to the build or set it in only some builds. Nearly all files have one.
 */
function* tokenizationsOf(file: SourceFile, options: ParseOptions): Generator<() => Preprocessed> {
  const defaultMode = options.mode?.toUpperCase();
  const guess = defaultMode ? nestsComments(defaultMode) : options.dialect === 'fpc';
  const first = preprocess(file, options, guess);
  const { features, hasNestedComment } = first;
  const mode = first.mode ?? defaultMode;
  const nest = hasNestedComment && (features.has('NESTEDCOMMENTS') || (mode ? nestsComments(mode) : guess));
  const read = (commentsNest: boolean, names: readonly number[], input?: Preprocessed): Preprocessed => {
    const result = input ?? preprocess(file, options, commentsNest);
    applyMode(result.tokens, mode, names);
    return result;
  };

  const names = namesInMode({ mode, features });
  const likeliest = read(nest, names, nest === guess || !hasNestedComment ? first : undefined);
  yield () => likeliest;
  if (hasNestedComment) yield () => read(!nest, names);
  if (names.length > 0) yield () => read(nest, []);
  const declared = mode ? [] : declaredReservedWords(likeliest.tokens);
  if (declared.length > 0) yield () => read(nest, declared);
}

function parseTokens(file: SourceFile, input: Preprocessed): Syntax {
  if (input.refusal) return new Syntax(file, input, input.refusal);
  const forest = new Forest(input.tokens);
  const { gaps, failures, brokenElses } = cover(forest, input);
  const explain = (failure: FailedBuild): Problem => describeFailure(failure, forest, input);

  const { variants } = forest;
  if (variants.length === 0) {
    const furthest = failures.reduce((a, b) => (b.token > a.token ? b : a));
    const fault = input.faults.find(({ token }) => token <= furthest.token);
    return new Syntax(file, input, fault?.problem ?? explain(furthest));
  }
  const fault = input.faults.find(({ token }) => variants.some(({ lastToken }) => token <= lastToken));
  if (fault) return new Syntax(file, input, fault.problem);

  // A later tree may contain a branch that the search had given up on.
  const remainingGaps = gaps.filter(({ region }) => !isInATree(region, variants));
  const unparsed = remainingGaps.map((gap) => gap.region);
  const syntax = new Syntax(file, input, { nodes: forest.nodes(), variants, unparsed, brokenElses });
  const reported = remainingGaps.length > 0 ? remainingGaps.filter(warningFilter(input, variants)) : [];
  for (const failure of new Map(reported.map((gap) => [gap.failure.token, gap.failure])).values()) {
    const problem = explain(failure);
    const message = failure.isUntried ? problem.message : `a branch is not Pascal in any build: ${problem.message}`;
    syntax.warnings.push({ ...problem, message });
  }
  return syntax;
}

/**
 * Selects the gaps to warn about. Skips code that only builds stopped by {$ERROR} reach, unexpanded macro names, and
 * parts of an include that parse at another place where it is included.
 */
function warningFilter({ tokens, compiles }: Preprocessed, variants: readonly Variant[]): (gap: Gap) => boolean {
  const keyOf = ({ file, first }: Region): string => positionKey(file, tokens.starts[first]);
  const parsed = tokens.regions.filter((region) => region.origin === 'text' && isInATree(region, variants));
  const parsedPositions = new Set(parsed.map(keyOf));
  return ({ region }) =>
    region.origin !== 'macro name' && overlap(region.condition, compiles) && !parsedPositions.has(keyOf(region));
}

const isInATree = ({ index, first }: Region, variants: readonly Variant[]): boolean =>
  variants.some(({ active, lastToken }) => active[index] && first <= lastToken);
