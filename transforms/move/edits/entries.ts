// Adds the uses entries that a move needs.
import { dirname } from 'node:path';
import { LINE_WIDTH } from '../../../src/edit/layout.js';
import { endOfLine, indentationAt, lineAt, startOfLine, startsLine } from '../../../src/edit/lines.js';
import { UsesEditor } from '../../../src/edit/uses-clause/editor.js';
import { portablePath } from '../../../src/project/files/paths.js';
import type { Module, UsesEntry } from '../../../src/project/units/module.js';
import type { Section } from '../../../src/project/units/written-entries.js';
import type { Obstacle } from '../../../src/semantics/obstacle.js';
import type { Edit } from '../../../src/source/edit.js';
import { ALWAYS, buildsOf, type Condition, implies, or } from '../../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../../src/syntax/tree/node.js';
import { Refusal } from '../refusal.js';

/** Before or after the entry of the unit that the code came from, or at an end of the clause. */
export type Placement = 'before' | 'after' | 'start' | 'end';

export interface Addition {
  readonly name: string;
  /** The units that the name stands for. */
  readonly units: readonly Module[];
  readonly section: Section;
  readonly condition: Condition;
  /** Whether an entry of another name lists the unit too, as `System.SysUtils` does `SysUtils`. */
  isAlsoNamed?(key: string): boolean;
}

/** An entry is the unit's if it may resolve to it. The unit may belong to another state of the project. */
export const entriesFor = (module: Module, unit: Module): UsesEntry[] =>
  module.uses.filter(({ candidates }) => candidates.some(({ path }) => path === unit.path));

const listing = (module: Module, { name, units, isAlsoNamed }: Addition): UsesEntry[] =>
  module.uses.filter(
    ({ key, candidates }) =>
      key === name.toLowerCase() || isAlsoNamed?.(key) || candidates.some((unit) => units.includes(unit)),
  );

export function isListed(module: Module, addition: Addition): boolean {
  const visible = listing(module, addition).filter(
    ({ section }) => section === 'interface' || addition.section === section,
  );
  return implies(addition.condition, buildsOf(visible));
}

/** Adds entries at one end of their clauses. An entry of the implementation that the interface needs moves up. */
export function addAtEnd(module: Module, additions: readonly Addition[], at: 'start' | 'end', model?: Module): Edit[] {
  const editor = new UsesEditor(module.syntax, model?.syntax);
  for (const addition of additions.filter((each) => !isListed(module, each))) {
    const { section, isAlsoNamed } = addition;
    const listed = listing(module, addition);
    const below = section === 'interface' ? listed.filter((entry) => entry.section !== section) : [];
    const nodes = below.flatMap(({ node }) => node ?? []);
    const name = listed.at(0)?.name ?? addition.name;
    const obstacle: Obstacle | undefined =
      (nodes.length > 0 ? editor.remove(...nodes) : undefined) ??
      editor.add({ name, section, at, condition: or(addition.condition, buildsOf(below)), isAlsoNamed });
    if (obstacle)
      throw new Refusal(
        'uses-clause',
        `${name} cannot be added to ${module.name}: ${obstacle.reason}`,
        module.file.location(0),
      );
  }
  return editor.edits();
}

/** Whether the unit can be listed next to each of the entries, which gives it their builds and their rank. */
export function canAddBeside(entries: readonly UsesEntry[], addition: Addition): boolean {
  const isWritten = ({ node, module }: UsesEntry): boolean => node?.file === module.file && node.isPlain;
  return entries.length > 0 && entries.every(isWritten) && listing(entries[0].module, addition).length === 0;
}

export function addBeside(entries: readonly UsesEntry[], { name, units }: Addition, side: 'before' | 'after'): Edit[] {
  return entries.flatMap(({ node, module, inPath }) => {
    if (!node) return [];
    const { tokens } = node.syntax;
    const text =
      inPath === undefined
        ? name
        : `${name} ${tokens.textAt(node.lastToken - 1)} '${pathLike(inPath, units[0], module)}'`;
    if (side === 'before') return insertBefore(node, text);
    const next = module.uses.find((entry) => entry.node?.firstToken === node.lastToken + 2)?.node;
    if (next && tokens.isPlain(node.firstToken, next.firstToken)) return insertBefore(next, text);
    // A comment such as {Form1} belongs to the entry, and the IDE reads it.
    const end =
      tokens.isPlain(node.lastToken, node.lastToken + 1) &&
      lineAt(node.file, tokens.starts[node.lastToken + 1]) === lineAt(node.file, node.end)
        ? tokens.starts[node.lastToken + 1]
        : node.end;
    return { file: node.file, start: end, end, text: `,${separatorAt(node, text)}${text}` };
  });
}

export function insertBefore(node: Node, text: string): Edit {
  const { file, start } = node;
  return { file, start, end: start, text: `${text},${separatorAt(node, text)}` };
}

/** What follows a new comma next to the entry: a line break where each entry has a line, or where the line is full. */
function separatorAt(node: Node, text: string): string {
  const { file, start, parent } = node;
  const siblings = parent?.children.filter((entry) => entry.file === file) ?? [];
  const lines = new Set(siblings.map((entry) => lineAt(file, entry.start)));
  const isOneALine = lines.size === siblings.length && (siblings.length > 1 || text.endsWith("'"));
  const widthAt = (offset: number): number => endOfLine(file, offset) - startOfLine(file, offset);
  const width = Math.max(LINE_WIDTH, ...siblings.map((entry) => widthAt(entry.start)));
  if (!isOneALine && widthAt(start) + text.length + 2 <= width) {
    const gaps = siblings.slice(1).map((entry, index) => file.text.slice(siblings[index].end, entry.start));
    return gaps.includes(',') && !gaps.includes(', ') ? '' : ' ';
  }
  const model = [node, ...siblings].find((entry) => startsLine(file, entry.start));
  return file.lineEnd + (model ? indentationAt(file, model.start) : `${indentationAt(file, start)}  `);
}

function pathLike(written: string, unit: Module, user: Module): string {
  const path = portablePath(dirname(user.path), unit.path).replaceAll("'", "''");
  const usesBackslashes = [written, ...user.uses.map(({ inPath }) => inPath)].some((each) => each?.includes('\\'));
  return usesBackslashes ? path.replaceAll('/', '\\') : path;
}

export const additionOf = (unit: Module, section: Section, condition = ALWAYS): Addition => ({
  name: unit.name,
  units: [unit],
  section,
  condition,
});
