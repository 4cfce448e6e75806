// Finds and lexes the files that {$I} names.
import { PasmodError } from '../../source/problem.js';
import type { SourceFile } from '../../source/source-file.js';
import { remember } from '../../util/collections.js';
import type { Directive } from '../lexer/directive.js';
import { lex, type LexedText } from '../lexer/lexer.js';

/** Finds the file that {$I name} means. It may throw a PasmodError, which counts as a missing include. */
export type ReadInclude = (name: string, from: SourceFile) => SourceFile | undefined;

/** The included file, or why there is none. */
export function findInclude({ argument, file }: Directive, readInclude: ReadInclude): SourceFile | string {
  const quoted = /^(['"])(.*?)\1/.exec(argument)?.[2];
  const name = quoted ?? argument;
  // Without quotes, Delphi lets a name hold spaces, while Free Pascal takes the rest for a comment.
  const [firstPart] = name.split(/\s/);
  try {
    const hasComment = quoted === undefined && firstPart !== name;
    const included = readInclude(name, file) ?? (hasComment ? readInclude(firstPart, file) : undefined);
    return included ?? `the include file ${name} was not found`;
  } catch (error) {
    if (!(error instanceof PasmodError)) throw error;
    return `the include file ${name} cannot be read: ${error.message}`;
  }
}

export type LexInclude = (file: SourceFile, commentsNest: boolean) => LexedText;

/** The tokens of each include that modules share. For any other, the path of the one module that has read it. */
const lexed = [new WeakMap<SourceFile, LexedText | string>(), new WeakMap<SourceFile, LexedText | string>()];

/** Lexes the includes of one module, each once. Keeping all their tokens afterwards would double their memory. */
export function includeLexerFor(main: SourceFile): LexInclude {
  const own = [new Map<SourceFile, LexedText>(), new Map<SourceFile, LexedText>()];
  return (file, commentsNest) =>
    remember(own[Number(commentsNest)], file, () => {
      const cache = lexed[Number(commentsNest)];
      const known = cache.get(file) ?? main.path;
      if (typeof known !== 'string') return known;
      const result = lex(file.text, commentsNest);
      cache.set(file, known === main.path ? known : result);
      return result;
    });
}
