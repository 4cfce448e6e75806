// An empty unit like the one that the code leaves, and its place in the project files.
import { basename, dirname, extname, join } from 'node:path';
import { closesGroup, continuesGroup, opensGroup } from '../../../src/edit/emptied-conditionals.js';
import { layoutOf } from '../../../src/edit/layout.js';
import { indentationAt } from '../../../src/edit/lines.js';
import { isUnitPath, stemOf } from '../../../src/project/files/paths.js';
import type { Module } from '../../../src/project/units/module.js';
import { isResourceDirective } from '../../../src/semantics/forms/form-files.js';
import { itemsOf } from '../../../src/semantics/scopes/items.js';
import type { Directive } from '../../../src/syntax/lexer/directive.js';
import { ROLES } from '../../../src/syntax/preprocessor/conditionals.js';
import type { Syntax } from '../../../src/syntax/tree/syntax.js';
import { isInclude } from '../analysis/directives.js';
import type { Selection } from '../analysis/selection.js';
import { extentOf } from './extent.js';

/** Beside the source, and named as its file is: in lower case, or like the unit. */
export function pathForUnit(name: string, { path }: Module): string {
  const isLowerCase = basename(path, extname(path)) === stemOf(path);
  return join(dirname(path), (isLowerCase ? name.toLowerCase() : name) + (isUnitPath(path) ? extname(path) : '.pas'));
}

/** The text of a unit with the source's licence and directives, so that code is compiled in it as in the source. */
export function emptyUnitLike(selection: Selection, name: string): string {
  const { syntax, file } = selection.source;
  const { tokens } = syntax;
  const [root] = syntax.roots;
  const keyword = (word: string, token: number | undefined): string =>
    (token === undefined ? '' : indentationAt(file, tokens.starts[token])) + layoutOf(syntax).keyword(word);
  const [upper, lower] = [root.child('Interface')?.firstToken, root.child('Implementation')?.firstToken];
  const directives = directivesToCopy(selection);
  const among = (test: (token: number) => boolean): string =>
    directiveLines(directives.filter((group) => test(group[0].token)));
  const paragraphs = [
    licenceOf(syntax),
    among((token) => token === 0),
    `${layoutOf(syntax).keyword('unit')} ${name};`,
    among((token) => token > 0 && token <= (upper ?? Infinity)),
    keyword('interface', upper),
    among((token) => token > (upper ?? Infinity)),
    keyword('implementation', lower),
    `${layoutOf(syntax).keyword('end')}.`,
  ];
  return `${paragraphs.filter(Boolean).join('\n\n')}\n`.replace(/\r\n?/g, '\n');
}

/** These link something, or describe a program. */
const NOT_COPIED =
  /^(L|LINK\w*|APPTYPE|SETPE\w*|IMAGEBASE|E|EXTENSION|LIB\w+|DESCRIPTION|M..STACKSIZE|MEMORY|REGION|ENDREGION|HPPEMIT|(PUSH|POP)(OPT)?)$/;

/**
 * The directives above the first declaration or uses entry, and the later ones that define a symbol which the moved
 * code tests. Each list is one directive, or a whole conditional group.
 */
function directivesToCopy({ source: { syntax, file }, parts }: Selection): Directive[][] {
  const { tokens, roots } = syntax;
  const heads = roots.map((root) =>
    (root.child('Interface') ?? root).children.find(({ kind }) => kind !== 'UnitName' && kind !== 'Hint'),
  );
  const headEnd = Math.min(
    ...heads.map((head, i) => head?.firstToken ?? roots[i].child('Implementation')?.firstToken ?? 0),
  );
  const tests = parts.flatMap((part) => [
    ...extentOf(part).guards.flat(),
    ...tokens.directivesBetween(part.first, part.last),
  ]);
  const tested = new Set(
    tests.filter(({ name }) => ROLES.has(name)).flatMap(({ argument }) => argument.toUpperCase().split(/\W+/)),
  );
  const own = tokens.directives.filter((directive) => directive.file === file);
  const isWanted = (directive: Directive): boolean => {
    const { name, argument, symbol, token } = directive;
    const holdsCode =
      isInclude(directive) &&
      tokens.regionOf(token).file !== file &&
      own.findLast((each) => each.token === token) === directive;
    if (holdsCode || isResourceDirective(directive) || (NOT_COPIED.test(name) && !/^[-+]/.test(argument))) return false;
    if (token <= headEnd) return true;
    const isAtTopLevel = token <= (itemsOf(syntax).partAt(token)?.first ?? token);
    return (
      ['DEFINE', 'UNDEF'].includes(name) && tested.has(symbol) && isAtTopLevel && token <= parts[parts.length - 1].first
    );
  };
  const open: Directive[][] = [];
  const groups: Directive[][] = [];
  const add = (directives: Directive[]): void => void (open.at(-1)?.push(...directives) ?? groups.push(directives));
  for (const directive of own) {
    if (opensGroup(directive)) open.push([directive]);
    else if (continuesGroup(directive)) open.at(-1)?.push(directive);
    else if (closesGroup(directive)) {
      const group = open.pop() ?? [];
      if (group.some(({ name }) => !ROLES.has(name))) add([...group, directive]);
    } else if (isWanted(directive)) add([directive]);
  }
  return groups;
}

/** The directives in the layout that they had, without the comments and code between them. */
function directiveLines(groups: readonly Directive[][]): string {
  return groups
    .flat()
    .map(({ file, start, end }, index, all) => {
      const gap = index > 0 ? file.text.slice(all[index - 1].end, start) : undefined;
      const lead =
        gap?.trim() === '' && !/[\r\n]/.test(gap) ? gap : (index > 0 ? '\n' : '') + indentationAt(file, start);
      return lead + file.text.slice(start, end);
    })
    .join('');
}

const LEGAL = /copyright|\(c\)|©|licen[cs]e|warranty|rights reserved/i;

const OLD_NAME = /^[\s*/]*(unit|file|module) ?(name)? *: *[\w.]+\s*$/i;

/** The paragraphs of the source's opening comments that are about rights. The others describe the source. */
function licenceOf(syntax: Syntax): string {
  const { file, tokens } = syntax;
  if (tokens.regionOf(0).file !== file) return '';
  const comments = syntax.commentsBetween(file, 0, tokens.starts[0]).filter(({ isDirective }) => !isDirective);
  if (!comments.some(({ text }) => LEGAL.test(text))) return '';
  if (comments.every(({ text }) => text.startsWith('//')))
    return legalPartOf(comments.map(({ text }) => text).join('\n'));
  return comments
    .filter(({ text }) => LEGAL.test(text))
    .map(({ text }) => {
      const [opening, closing] = text.startsWith('{') ? ['{', '}'] : ['(*', '*)'];
      const part = legalPartOf(text);
      return `${part.startsWith(opening) ? '' : `${opening}\n`}${part}${part.endsWith(closing) ? '' : ` ${closing}`}`;
    })
    .join('\n');
}

function legalPartOf(comment: string): string {
  const hasWords = (line: string): boolean => /\p{L}/u.test(line);
  const runs: string[][] = [];
  for (const line of comment.split(/\r\n?|\n/)) {
    const run = runs.at(-1);
    if (run && hasWords(run[0]) && hasWords(line)) run.push(line);
    else runs.push([line]);
  }
  const isDropped = (run: string[] | undefined): boolean => !!run && hasWords(run[0]) && !LEGAL.test(run.join(' '));
  // A dropped paragraph takes the empty line above it along.
  return runs
    .filter((run, index) => !isDropped(run) && !(index > 0 && isDropped(runs[index + 1])))
    .flat()
    .filter((line) => !OLD_NAME.test(line))
    .join('\n');
}
