// Quick scans of a file's text. They are used before parsing, and as a fallback where parsing fails.
import { endOfComment } from '../../syntax/lexer/comments.js';

export type ModuleKind = 'unit' | 'program' | 'library' | 'package' | 'module';

export interface Heading {
  readonly kind: ModuleKind;
  readonly name: string;
}

export interface MentionedUnit {
  readonly name: string;
  readonly offset: number;
  readonly inPath: string | undefined;
  readonly isInInterface: boolean;
}

interface Word {
  readonly text: string;
  readonly offset: number;
}

const KINDS: readonly string[] = ['unit', 'program', 'library', 'package', 'module'] satisfies ModuleKind[];
const FRAGMENT_STARTS =
  /^(uses|label|const|resourcestring|type|var|threadvar|procedure|function|constructor|destructor|operator|class|generic|property|begin|asm|if|case|for|while|repeat|with|try)$/i;
const NAME = /^[\p{L}_]/u;

/** Yields dotted names, strings and single punctuation characters, in all conditional branches. */
function* wordsOf(text: string): Generator<Word> {
  // Without the bounds, a word of megabytes would overflow the stack.
  const word =
    /(?:(?!\s)[\w\u0080-\u{10ffff}]){1,1024}(?:\.(?:(?!\s)[\w\u0080-\u{10ffff}]){1,1024}){0,64}|'[^'\r\n]*'|\(\*|\/\/|[^\s&\p{Cc}]/gu;
  for (let match = word.exec(text); match; match = word.exec(text)) {
    if (match[0] !== '{' && match[0] !== '(*' && match[0] !== '//') {
      yield { text: match[0], offset: match.index };
      continue;
    }
    // Whether comments nest depends on the syntax mode, which is not known yet.
    word.lastIndex = endOfComment(text, match.index, false);
    if (word.lastIndex < 0) return;
  }
}

/** The heading, such as `unit X`, that the text starts with. Of several conditional headings, the first. */
export function moduleHeadingOf(text: string): Heading | undefined {
  let kind: ModuleKind | undefined;
  for (const word of wordsOf(text)) {
    const key = word.text.toLowerCase();
    if (kind === 'unit' || (kind && !KINDS.includes(key)))
      return NAME.test(key) ? { kind, name: word.text } : undefined;
    if (!KINDS.includes(key)) return undefined;
    kind ??= key as ModuleKind;
  }
  return undefined;
}

/** Whether the text is empty but for comments, or starts as a run of declarations or statements could. */
export function startsLikeFragment(text: string): boolean {
  const [first, second] = wordsOf(text);
  if (!first || FRAGMENT_STARTS.test(first.text)) return true;
  return second !== undefined && NAME.test(first.text) && ':=,;(['.includes(second.text);
}

/** Whether the text has the `end.` that closes a module. */
export function hasFinalEnd(text: string): boolean {
  return /\bend[\s\p{Cc}]*\.(?![\w.])/iu.test(text);
}

/** The names in the text's `uses` and `contains` clauses. */
export function mentionedUnits(text: string): MentionedUnit[] {
  const clauseWord = moduleHeadingOf(text)?.kind === 'package' ? 'contains' : 'uses';
  const units: MentionedUnit[] = [];
  let [isInClause, isInInterface, previous] = [false, false, ''];
  for (const { text: word, offset } of wordsOf(text)) {
    const key = word.toLowerCase();
    if (key === 'interface' && units.length === 0 && previous !== '=') isInInterface = true;
    if (key === 'implementation') isInInterface = false;
    if (key === clauseWord) isInClause = true;
    else if (key === ';' || key === 'begin' || key === 'implementation') isInClause = false;
    else if (isInClause && previous === 'in' && units.length > 0)
      units[units.length - 1] = { ...units[units.length - 1], inPath: word.slice(1, -1) };
    else if (isInClause && key !== 'in' && NAME.test(key))
      units.push({ name: word, offset, inPath: undefined, isInInterface });
    previous = key;
  }
  return units;
}

const INCLUDE = /(?:\{|\(\*)\$I(?:NCLUDE)?\s+(?:'([^'\r\n]+)'|([^\s*}%]+))/iy;

/** The file names in the text's `{$I}` directives. */
export function mentionedIncludes(text: string): string[] {
  const names: string[] = [];
  // Looking for one character is several times quicker than letting the pattern search.
  for (let at = text.indexOf('$', 1); at >= 0; at = text.indexOf('$', at + 1)) {
    const before = text[at - 1];
    if (before !== '{' && before !== '*') continue;
    INCLUDE.lastIndex = before === '{' ? at - 1 : at - 2;
    const match = INCLUDE.exec(text);
    if (match) names.push(match[1] ?? match[2]);
  }
  return names;
}
