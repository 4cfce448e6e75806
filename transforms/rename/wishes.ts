// Reads what the user wants renamed, and finds the declarations.
import { resolve } from 'node:path';
import type { RenameRequest } from '../../src/edit/rename/rename.js';
import type { Project } from '../../src/project/project.js';
import { declarationsAt, findDeclarations } from '../../src/semantics/names/declaration-path.js';
import type { Declaration } from '../../src/semantics/scopes/declaration.js';
import { semanticsOf } from '../../src/semantics/semantics.js';
import { type Location, orError, PasmodError } from '../../src/source/problem.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { indexBy } from '../../src/util/collections.js';
import { type LabelRequest, labelsAt } from './labels.js';

export interface Wish {
  readonly from: string;
  readonly to: string;
  /** Its line in the map. */
  readonly location?: Location;
}

type Options = Readonly<Record<'from' | 'to' | 'map', string | undefined>>;

/** @throws PasmodError if the options are incomplete, or the map cannot be read. */
export function readWishes({ from, to, map }: Options, project: Project): Wish[] {
  if (!from !== !to || (!from && !map)) throw new PasmodError('give --from Unit.Name and --to NewName, or --map FILE');
  const given = from && to ? [{ from, to }] : [];
  if (!map) return given;
  const file = project.readFile(project.findFile(resolve(map)) ?? project.findFile(map) ?? resolve(map));
  const listed = file.text.split(/\r\n?|\n/).flatMap((text, index) => {
    const location = { file: file.path, line: index + 1, column: 1 };
    const line = text.replace(/(#|\/\/).*/, '').trim();
    const [from, to, ...rest] = line.split(/\s*(?:=|->)\s*|\s+/);
    if (line && (!from || !to || rest.length > 0))
      throw new PasmodError('expected a line such as "Unit.Old = New"', location);
    return line ? { from, to, location } : [];
  });
  return [...given, ...listed];
}

/** @throws PasmodError if a name is unknown, and is not the old name of something that has the new one. */
export function requestsFor(
  wishes: readonly Wish[],
  project: Project,
): { requests: RenameRequest[]; labels: LabelRequest[]; done: Wish[] } {
  const semantics = semanticsOf(project);
  const byPath = indexBy(wishes, ({ from }) => [from.toLowerCase()]);
  // Where the project has its own copy of a library's unit, the old path leads to the library's afterwards.
  const ownAt = (path: string): Declaration[] =>
    findDeclarations(path, semantics).filter(({ identifier }) => semantics.moduleOf(identifier)?.origin === 'project');
  const exists = (path: string): boolean => ownAt(path).length > 0;
  // Once TList is renamed, its path leads to TList<T>.
  const existsAsWritten = (path: string): boolean => ownAt(path).some(({ arity }) => arity === 0 || path.endsWith('>'));
  const isUnit = (path: string): boolean => project.modules.some(({ key }) => key === path.toLowerCase());
  const newNamesOf = (path: string): string[] => byPath.get(path.toLowerCase())?.map(({ to }) => to) ?? [];

  /** What the path is called now, if it exists. The map may have renamed any of its parts. */
  const pathNow = (path: string): string | undefined => {
    if (existsAsWritten(path)) return path;
    const dot = path.lastIndexOf('.');
    const owner = dot > 0 ? pathNow(path.slice(0, dot)) : undefined;
    const generic = /<.*/.exec(path.slice(dot + 1))?.[0] ?? '';
    const inOwner = owner
      ? [path.slice(dot + 1), ...newNamesOf(path).map((name) => name + generic)].map((name) => `${owner}.${name}`)
      : [];
    return (
      inOwner.find(existsAsWritten) ??
      inOwner.find(exists) ??
      newNamesOf(path).find((name) => isUnit(name) && (!owner || name.includes('.')))
    );
  };
  const lastKeyOf = (path: string): string => path.replace(/.*\.|<.*/g, '').toLowerCase();

  const [requests, labels, done]: [RenameRequest[], LabelRequest[], Wish[]] = [[], [], []];
  for (const wish of wishes) {
    const { from, to, location } = wish;
    const dot = from.lastIndexOf('.');
    const owner = dot > 0 ? pathNow(from.slice(0, dot)) : undefined;
    const labelsNamed = (name: string): Node[] => (owner ? labelsAt(`${owner}.${name}`, semantics) : []);
    const found = exists(from) ? [] : labelsNamed(from.slice(dot + 1));
    const path = pathNow(from) ?? from;
    if (found.length > 0 || (!exists(path) && labelsNamed(to).length > 0)) {
      if (found.length > 0) labels.push({ path: from, labels: found, newName: to });
      else done.push({ from, to: `${owner}.${to}` });
      continue;
    }
    const declarations = orError(() => declarationsAt(path, semantics));
    if (declarations instanceof PasmodError) throw new PasmodError(declarations.message, location);
    const isRenamed = declarations[0].kind === 'unit' ? path !== from : lastKeyOf(path) !== lastKeyOf(from);
    if (isRenamed) done.push({ from, to: path });
    else requests.push({ declarations, newName: to });
  }
  return { requests, labels, done };
}
