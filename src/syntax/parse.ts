import { PasmodError, type Problem } from '../source/problem.js';
import type { SourceFile } from '../source/source-file.js';
import { cover, type FailedBuild } from './cover.js';
import { Forest } from './forest.js';
import { NESTING_LIMIT } from './machine.js';
import { preprocess, type Preprocessed, type ReadOptions } from './preprocessor.js';
import { Syntax } from './syntax.js';
import type { TokenStream } from './token-stream.js';
import { END_OF_FILE } from './words.js';

export type Dialect = 'delphi' | 'fpc';

export interface ParseOptions extends ReadOptions {
  readonly dialect: Dialect;
}

/** Parses a file in all its branches. A file that is not Pascal gives a Syntax with an error, tokens and no tree. */
export function parseFile(file: SourceFile, options: ParseOptions): Syntax {
  try {
    return parseWithEitherComments(file, options);
  } catch (error) {
    if (!(error instanceof PasmodError)) throw error;
    const input = preprocess(file, { ...options, readInclude: () => undefined, skipMacros: true }, false);
    return failed(file, input, { ...(error.location ?? file.location(0)), message: error.message });
  }
}

/** Whether comments nest depends on the mode, which a file may leave to the build. Then the reading that parses wins. */
function parseWithEitherComments(file: SourceFile, options: ParseOptions): Syntax {
  const guess = options.dialect === 'fpc';
  const input = preprocess(file, options, guess);
  if (!input.hasNestedComment) return parseTokens(file, input, guess);
  const parseWith = (nest: boolean): Syntax =>
    parseTokens(file, nest === guess ? input : preprocess(file, options, nest), nest);
  const likely = input.modeNestsComments ?? guess;
  const first = parseWith(likely);
  if (!first.error) return first;
  const second = parseWith(!likely);
  return second.error ? first : second;
}

function parseTokens(file: SourceFile, input: Preprocessed, commentsNest: boolean): Syntax {
  const { tokens } = input;
  const forest = new Forest(tokens);
  const failures = cover(forest, tokens, input.branches);
  const explain = (failure: FailedBuild): Problem => describe(failure, forest, tokens);

  if (forest.variants.length === 0) {
    const furthest = [...failures.values()].reduce((a, b) => (b.token > a.token ? b : a));
    const fault = input.faults.find(({ token }) => token <= furthest.token);
    return failed(file, input, fault?.problem ?? explain(furthest));
  }
  const syntax = new Syntax(file, input, forest.nodes(), forest.variants, commentsNest);
  const fault = input.faults.find(({ token }) => token <= syntax.roots[0].lastToken);
  if (fault) return failed(file, input, fault.problem);
  const causes = new Map<number, FailedBuild>();
  for (const { condition } of syntax.unparsed) {
    const failure = failures.get(condition);
    if (failure) causes.set(failure.token, failure);
  }
  for (const problem of [...causes.values()].map(explain)) {
    syntax.warnings.push({ ...problem, message: `a branch is not Pascal in any build: ${problem.message}` });
  }
  return syntax;
}

function failed(file: SourceFile, input: Preprocessed, error: Problem): Syntax {
  const syntax = new Syntax(file, input, new Int32Array(0), [], false);
  syntax.error = error;
  return syntax;
}

function describe({ token, build, isTooDeep }: FailedBuild, forest: Forest, tokens: TokenStream): Problem {
  const location = tokens.locationOf(token);
  if (isTooDeep)
    return { ...location, message: `the code is nested too deeply (the limit is ${NESTING_LIMIT} levels)` };
  const expected = new Intl.ListFormat('en', { type: 'disjunction' }).format(forest.expectedAt(token, build));
  const found = tokens.kinds[token] === END_OF_FILE ? 'the end of the file' : `"${tokens.textAt(token).slice(0, 40)}"`;
  return { ...location, message: expected ? `expected ${expected}, but found ${found}` : `unexpected ${found}` };
}
