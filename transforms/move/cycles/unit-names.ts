// Names a new unit after what it holds, in the style of the unit that it comes from.
import type { Project } from '../../../src/project/project.js';
import type { Module } from '../../../src/project/units/module.js';
import type { Item } from '../../../src/semantics/scopes/items.js';
import { semanticsOf } from '../../../src/semantics/semantics.js';
import { decodeFile } from '../../../src/source/source-file.js';
import { parseFile } from '../../../src/syntax/parse.js';
import { lastOf, unique } from '../../../src/util/collections.js';
import { needsOf } from '../analysis/needs.js';
import { pathForUnit } from '../edits/new-unit.js';
import { isStructure, isType, kindOf, linesOf, linesOfAll } from './items.js';
import { type NamingStyle, namingStyleOf } from './naming-style.js';
import { capitalized } from './words.js';

export function isUnitName(name: string): boolean {
  if (!/^[\p{L}_][\p{L}\d_]*(\.[\p{L}_][\p{L}\d_]*)*$/u.test(name)) return false;
  const file = decodeFile(`${name}.pas`, Buffer.from(`unit ${name}; interface implementation end.`));
  return !parseFile(file, { dialect: 'delphi', symbols: { pinned: new Map() }, readInclude: () => undefined }).error;
}

const words = (text: string): ReadonlySet<string> => new Set(text.split(/\s+/));

/** These say what is done with a topic. */
const VERBS = words(`add apply build calc call can change check clear close convert copy create def delete do done edit
  execute fill find finish free generate get handle has init initialize insert is load make maybe new open optimize parse
  process read register remove reset run save select set show start try update write`);
const LINKS = words('a and as at by for from if in into of on or the to with');
/** These say what kind of code it is. */
const KINDS =
  words(`base common const dlg form func function impl implementation main mgr proc routine support type unit
  util var`);

const MAX_WORDS = 3;
/** The most letters of several words that can be read without capitals. */
const MAX_LETTERS = 11;

const stemOf = (word: string): string => word.toLowerCase().replace(/(?<=\w{3})s$/, '');
const isIn = (set: ReadonlySet<string>, word = ''): boolean => set.has(stemOf(word));
const isData = (item: Item): boolean => ['Variable', 'Constant'].includes(kindOf(item));

export function nameForUnit(moved: readonly Item[], source: Module, project: Project): string {
  const items = moved.toSorted((a, b) => linesOf(b) - linesOf(a));
  const style = namingStyleOf(source, project);
  const isLowerCase = style.isLowerCase(source);
  const leading = leadingOf(items, source, project);
  const own = style.topicOf(source);
  const isOwn = (word: string): boolean =>
    own.some((each) => (isLowerCase ? each.includes(stemOf(word)) : stemOf(each) === stemOf(word)));
  // One variable or constant is no topic.
  const found = items.length === 1 && isData(items[0]) ? [] : topicOf(leading, style);
  const topic = isLowerCase ? shortened(found.filter((word) => !isOwn(word))) : found.every(isOwn) ? [] : found;
  const [prefix, lead] = [style.prefixFor(source), style.leadOf(source)];
  const subject = own.filter((word) => !isIn(KINDS, word));
  const stem =
    topic.length > 0
      ? prefix + topic.map(capitalized).join('')
      : lead + (subject.length > 0 || /\w{3}$/.test(lead) ? subject : own).join('');
  // A type is a thing. So are three words, and a word in a family of short names.
  const isThing =
    (leading.length === 1 && isType(leading[0])) || topic.length >= MAX_WORDS || (isLowerCase && prefix !== '');
  const suffixes = [...(topic.length > 0 && isThing ? [''] : []), ...suffixesFor(items)];
  for (let number = 0; ; number++) {
    const written = stem + (suffixes.at(number) ?? `${lastOf(suffixes)}${number - suffixes.length + 2}`);
    const name = isLowerCase ? written.toLowerCase() : written;
    if (isFree(name, source, project)) return name;
  }
}

/** Whether most of the items have a word of the unit's name in their own, as `OrderTotal` has of `Orders`. */
export function isNamedAfter(items: readonly Item[], unit: Module, project: Project): boolean {
  const style = namingStyleOf(unit, project);
  const own = style
    .topicOf(unit)
    .filter((word) => !isIn(KINDS, word))
    .map(stemOf);
  const isOwn = (word: string): boolean => word.length > 3 && own.some((each) => each.includes(word));
  const alike = items.filter((item) => style.wordsOf(item).map(stemOf).some(isOwn));
  return linesOfAll(alike) * 2 > linesOfAll(items);
}

/** The items that the others are there for. */
function leadingOf(items: readonly Item[], source: Module, project: Project): readonly Item[] {
  const needs = needsOf(source, semanticsOf(project)).filter(({ user }) => user && items.includes(user));
  const exported = items.filter(({ isExported, key }) => isExported && !key.startsWith('operator '));
  const roots = exported.filter((each) => !needs.some(({ item }) => item === each));
  // A class and its factory, pointer or list are about the class.
  const [largest] = exported;
  if (largest && isStructure(largest) && linesOf(largest) * 10 >= linesOfAll(exported) * 9) return [largest];
  if (exported.length > 0 && exported.every(isType)) return exported;
  return [roots, exported.slice(0, 1), items].find(({ length }) => length > 0) ?? items;
}

/** The words of one name without its verb, or those that most of several names have. */
function topicOf(items: readonly Item[], style: NamingStyle): string[] {
  const names = items.map((item) => style.wordsOf(item));
  if (items.length === 1) {
    const [name] = names;
    if (isType(items[0])) return name;
    // The verb in `OpenWith` is part of the topic.
    const start = name.findIndex((word, index) => !isIn(VERBS, word) || (index > 0 && isIn(LINKS, name[index + 1])));
    const rest = start < 0 ? [] : name.slice(start);
    const end = rest.findIndex(
      (word, index) => isIn(KINDS, word) || (isIn(LINKS, word) && !isIn(VERBS, rest[index - 1])),
    );
    return rest.slice(0, end < 0 ? MAX_WORDS : Math.min(end, MAX_WORDS));
  }
  const isCommon = (word: string): boolean =>
    word.length > 1 &&
    ![VERBS, LINKS, KINDS].some((set) => isIn(set, word)) &&
    names.filter((name) => name.map(stemOf).includes(stemOf(word))).length * 2 > names.length;
  const [fullest] = names.map((name) => unique(name.filter(isCommon))).sort((a, b) => b.length - a.length);
  return fullest.slice(0, MAX_WORDS);
}

const shortened = (topic: readonly string[]): string[] =>
  topic.filter((_, index) => index === 0 || topic.slice(0, index + 1).join('').length <= MAX_LETTERS);

/** The best first. */
function suffixesFor(items: readonly Item[]): string[] {
  const kinds = new Set(items.map(kindOf));
  if (items.some((item) => !isType(item) && !isData(item))) return ['Utils', 'Common', 'Support'];
  if (kinds.has('Variable')) return kinds.has('TypeDeclaration') ? ['Defs', 'Globals'] : ['Globals', 'Vars'];
  return [kinds.has('TypeDeclaration') ? 'Types' : 'Consts', 'Defs'];
}

/** A unit's name hides any other meaning of that word, so it has to be one that the project does not have. */
function isFree(name: string, source: Module, project: Project): boolean {
  const key = name.toLowerCase();
  return (
    isUnitName(name) &&
    semanticsOf(project).syntaxesMentioning(key).length === 0 &&
    project.modules.every((module) => module.key !== key && module.uses.every((entry) => entry.key !== key)) &&
    !project.findUnit(name, source) &&
    !project.lookup.libraries.isShipped(name) &&
    !project.findFile(pathForUnit(name, source))
  );
}
