import type { SourceFile } from '../../source/source-file.js';
import type { Directive } from '../../syntax/lexer/directive.js';
import { isWord, MISSING_INCLUDE, STRING } from '../../syntax/lexer/words.js';
import { ALWAYS, and, type Condition, NEVER, not, or } from '../../syntax/preprocessor/condition.js';
import type { TokenStream } from '../../syntax/preprocessor/token-stream.js';
import type { Node } from '../../syntax/tree/node.js';
import { perSyntax } from '../../syntax/tree/per-syntax.js';
import type { Syntax } from '../../syntax/tree/syntax.js';

export type Section = 'interface' | 'implementation';

/** A uses entry as written, before its name is resolved. */
export interface WrittenEntry {
  readonly name: string;
  readonly inPath: string | undefined;
  readonly section: Section;
  readonly condition: Condition;
  readonly node: Node<'UsesEntry'> | undefined;
  readonly token: number;
  readonly file: SourceFile;
  readonly start: number;
}

/** Keywords that end a uses clause whose semicolon is missing. */
const AFTER_A_CLAUSE = new Set('begin const end function implementation procedure type var'.split(' '));

/** The entries in all branches, in source order. Unparsed regions are scanned token by token, best effort. */
export const writtenEntriesOf = perSyntax(readEntries);

function readEntries(syntax: Syntax): readonly WrittenEntry[] {
  const { tokens, unparsed } = syntax;
  const distinct = new Map<string, WrittenEntry>();
  for (const entry of syntax.findInEveryTree('UsesEntry').map(fromNode)) {
    const identity = [entry.token, entry.name, entry.inPath, entry.section].join(' ');
    if (!distinct.has(identity)) distinct.set(identity, entry);
  }
  const parsed = [...distinct.values()];
  if (unparsed.length === 0) return parsed;
  const unparsedRegions = new Set(unparsed);
  const guessed = fromTokens(tokens).filter((entry) => unparsedRegions.has(tokens.regionOf(entry.token)));
  return [...parsed, ...guessed].sort((a, b) => a.token - b.token);
}

/** The entry as plain data, which keeps no tree in memory. */
export const withoutSyntax = (entry: WrittenEntry): WrittenEntry => ({ ...entry, node: undefined });

export const mayHideEntries = (syntax: Syntax): boolean => includesHidingEntries(syntax).length > 0;

/** The missing includes that are inside a uses clause, or where a whole clause could be. */
export function includesHidingEntries({ missingIncludes, tokens }: Syntax): Directive[] {
  return missingIncludes.filter(({ token, condition }) => {
    if (condition === NEVER || token === 0 || isBeforeClause(token, tokens)) return false;
    return ['interface', 'implementation'].includes(tokens.wordAt(token - 1)) || isInClause(token, tokens);
  });
}

export const missingInClauses = (syntax: Syntax): Directive[] =>
  includesHidingEntries(syntax).filter(({ token }) => isInClause(token, syntax.tokens));

/** Whether `uses` comes next. Missing includes, and branches that only stop a compiler, may stand in between. */
export function isBeforeClause(token: number, tokens: TokenStream): boolean {
  let next = token;
  while (next < tokens.count && [MISSING_INCLUDE, STRING].includes(tokens.kinds[next])) next++;
  return next < tokens.count && tokens.wordAt(next) === 'uses';
}

function isInClause(token: number, tokens: TokenStream): boolean {
  for (let before = token - 1; before >= 0 && tokens.wordAt(before) !== ';'; before--) {
    if (['uses', 'contains'].includes(tokens.wordAt(before))) return true;
  }
  return false;
}

function fromNode(node: Node<'UsesEntry'>): WrittenEntry {
  const { tokens } = node.syntax;
  const nameTokens = (node.child('UnitName') ?? node).ownTokens;
  const path = node.child('StringLiteral');
  return {
    name: nameTokens.map((token) => nameAt(token, tokens)).join(''),
    inPath: path && unquote(path.text),
    section: node.ancestor('Interface') ? 'interface' : 'implementation',
    condition: nameTokens.reduce((builds, token) => and(builds, tokens.regionOf(token).condition), ALWAYS),
    node,
    token: node.firstToken,
    file: node.file,
    start: node.start,
  };
}

function fromTokens(tokens: TokenStream): WrittenEntry[] {
  const entries: WrittenEntry[] = [];
  const clauseWord = tokens.wordAt(0) === 'package' ? 'contains' : 'uses';
  let section: Section = tokens.wordAt(0) === 'unit' ? 'interface' : 'implementation';
  // The builds in which a clause is open here.
  let inClause = NEVER;
  for (let token = 0; token < tokens.count; token++) {
    const word = tokens.wordAt(token);
    const { condition } = tokens.regionOf(token);
    if (word === 'implementation') section = 'implementation';
    if (word === clauseWord) {
      inClause = or(inClause, condition);
    } else if (and(inClause, condition) !== NEVER && word !== ',') {
      if (!isWord(tokens.words[token]) || AFTER_A_CLAUSE.has(word)) {
        inClause = and(inClause, not(condition));
        continue;
      }
      const first = token;
      let name = nameAt(token, tokens);
      for (; tokens.wordAt(token + 1) === '.' && token + 2 < tokens.count; token += 2)
        name += `.${nameAt(token + 2, tokens)}`;
      const hasPath = tokens.wordAt(token + 1) === 'in' && tokens.kinds[token + 2] === STRING;
      if (hasPath) token += 2;
      const inPath = hasPath ? unquote(tokens.textAt(token)) : undefined;
      entries.push({
        name,
        inPath,
        section,
        condition: and(inClause, condition),
        node: undefined,
        token: first,
        file: tokens.regionOf(first).file,
        start: tokens.starts[first],
      });
    }
  }
  return entries;
}

function nameAt(token: number, tokens: TokenStream): string {
  return tokens.textAt(token).replace(/^&/, '');
}

function unquote(literal: string): string {
  return literal.slice(1, -1).replaceAll("''", "'");
}
