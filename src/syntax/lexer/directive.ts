import type { SourceFile } from '../../source/source-file.js';
import { remember } from '../../util/collections.js';
import type { Condition } from '../preprocessor/condition.js';
import { withPlainSpaces } from './character-codes.js';

interface DirectiveParts {
  /** In upper case: IFDEF, or the R of {$R+}. */
  readonly name: string;
  readonly argument: string;
  /** The argument's first word, in upper case. */
  readonly symbol: string;
}

interface DirectiveText extends DirectiveParts {
  readonly start: number;
  readonly end: number;
  /** The token that follows it. */
  readonly token: number;
}

/** A directive as the lexer finds it in one file. */
export interface RawDirective extends DirectiveText {
  /** The Directive most recently created from this one, cached for reuse. */
  latest: Directive | undefined;
}

/** A directive at its place in a module's token stream. */
export interface Directive extends DirectiveText {
  readonly file: SourceFile;
  /**
   * The builds that reach the directive. For {$IFDEF}, {$ELSE}, {$ENDIF} etc., the builds that reach the whole group.
   */
  readonly condition: Condition;
}

const PARTS = /^(\w*)\s*(([\w\xaa-\uffff]*)[^]*)$/;
const PRINTABLE = /^[ -~]*$/;

/** Most directives are written many times, and then share their strings. */
const recent = new Map<string, DirectiveParts>();
const RECENT_LIMIT = 4096;
/** The names, which even the directives that are written once have in common. */
const names = new Map<string, string>();

/** @param content The text between `{$` and `}`. */
export function partsOf(content: string): DirectiveParts {
  let parts = recent.get(content);
  if (!parts) {
    if (recent.size === RECENT_LIMIT) recent.clear();
    const match = PARTS.exec(PRINTABLE.test(content) ? content : withPlainSpaces(content)) as RegExpExecArray;
    const name = remember(names, match[1], () => match[1].toUpperCase());
    recent.set(content, (parts = { name, argument: match[2].trimEnd(), symbol: match[3].toUpperCase() }));
  }
  return parts;
}
