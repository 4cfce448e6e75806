// Adds units to an existing manager. Nothing that is there already is moved or changed.
import { indexBy } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import type { Startup, StartupOrder } from '../../project/startup.js';
import { mentions } from '../../semantics/mentions.js';
import type { Edit } from '../../source/edit.js';
import { NEVER } from '../../syntax/condition.js';
import type { Node } from '../../syntax/node.js';
import { commentsAbove } from '../node-comments.js';
import { UsesEditor } from '../uses-clause/editor.js';
import type { Interference } from './interference.js';
import { linesBefore } from './insert-lines.js';
import {
  addEntries,
  bookkeeping,
  type Call,
  EARLY,
  earlyConstant,
  fieldOf,
  flagOf,
  FLAGS,
  linesOf,
  type ManagerStyle,
  needsEarlyFlag,
} from './manager-text.js';
import { bodyOf, type Manager } from './manager.js';
import type { Obstacle } from './obstacle.js';
import { keywordAt, type Phase } from './sections.js';
import { linesAtEnd, linesBeforeStatement } from './statements.js';
import type { ManagedUnit } from './unit-move.js';

/** A call, and how many of the lines in the manager's Initialize come before it. */
export interface PlacedCall extends Call {
  readonly after: number;
}

/**
 * A section runs before everything that the manager starts, so a new unit goes first and nothing changes.
 * One that relies on a managed unit could not work like that. It goes where the compiler would have started it.
 */
export function placeCalls(
  calls: readonly Call[],
  manager: Manager,
  startup: Startup,
  order: StartupOrder,
  interference: Interference,
): PlacedCall[] {
  const lines = manager.lines.initialization;
  const managed = new Map(manager.units.map((each) => [each.unit, each]));
  let after = 0;
  return calls.map((call) => {
    const below = unitsBelow(call.unit, startup);
    const isNeeded = (other: ManagedUnit | undefined): boolean =>
      other !== undefined && order.before(other.unit, call.unit) !== NEVER && interference.reliesOn(call.unit, other);
    const lastNeeded = lines.findLastIndex(({ unit }) => below.has(unit) && isNeeded(managed.get(unit)));
    if (lastNeeded >= 0) {
      const firstLater = lines.findIndex(({ unit }) => order.before(call.unit, unit) !== NEVER);
      after = Math.max(after, lastNeeded + 1, firstLater < 0 ? lines.length : firstLater);
    }
    return { ...call, after };
  });
}

function unitsBelow(top: Module, startup: Startup): Set<Module> {
  const found = new Set([top]);
  for (const module of found) for (const { unit } of startup.usesOf(module)) found.add(unit);
  return found;
}

export function updateManager(
  manager: Manager,
  calls: readonly PlacedCall[],
  entries: readonly Call[],
  style: ManagerStyle,
): Edit[] | Obstacle {
  const editor = new UsesEditor(manager.module.syntax);
  const refusal = addEntries(editor, entries);
  if (refusal) return refusal;
  const { initialization: starts, finalization: stops } = manager.lines;
  const stopOf = new Map(stops.toReversed().map(({ unit, statement }) => [unit, statement]));
  const firstStopBelow = ({ after }: PlacedCall): Node | undefined =>
    starts
      .slice(0, after)
      .flatMap(({ unit }) => stopOf.get(unit) ?? [])
      .at(-1);
  return [
    ...editor.edits(),
    ...declarationsFor(entries, manager, style),
    ...insertCalls(
      'initialization',
      indexBy(calls, ({ after }) => [starts.at(after)?.statement]),
      manager,
      style,
    ),
    ...insertCalls(
      'finalization',
      indexBy(calls.toReversed(), (call) => [firstStopBelow(call)]),
      manager,
      style,
    ),
  ];
}

function insertCalls(
  phase: Phase,
  byNextStatement: ReadonlyMap<Node | undefined, readonly Call[]>,
  manager: Manager,
  style: ManagerStyle,
): Edit[] {
  const body = bodyOf(manager.routines[phase]) as Node;
  return [...byNextStatement].flatMap(([statement, calls]) => {
    const lines = linesOf(phase, calls, style);
    if (lines.length === 0) return [];
    return statement ? linesBeforeStatement(body, statement, lines) : linesAtEnd(body, lines);
  });
}

function declarationsFor(entries: readonly Call[], { module: { syntax } }: Manager, style: ManagerStyle): Edit[] {
  const [firstRoutine] = syntax.find('Routine');
  const atTheTop = (lines: readonly string[]): Edit =>
    linesBefore({ file: firstRoutine.file, start: commentsAbove(firstRoutine)[0]?.start ?? firstRoutine.start }, [
      ...lines,
      '',
    ]);
  const needsConstant = entries.some((entry) => needsEarlyFlag(entry, style.dialect)) && !mentions(syntax, EARLY);
  const edits = needsConstant ? [atTheTop(earlyConstant(style))] : [];

  const record = syntax
    .find('Variable')
    .find((variable) => variable.child('Identifier')?.key === FLAGS.toLowerCase())
    ?.child('RecordType');
  const declared = new Set(record?.find('Identifier').map(({ key }) => key));
  const flags = entries
    .filter(({ procedures }) => procedures.finalization)
    .map(({ unit }) => flagOf(unit.name))
    .filter((flag) => !declared.has(flag.toLowerCase()));
  if (flags.length === 0) return edits;
  if (!record) return [...edits, atTheTop(bookkeeping(flags, style))];
  return [
    ...edits,
    linesBefore(
      keywordAt(syntax, record.lastToken),
      flags.map((flag) => fieldOf(flag, style)),
    ),
  ];
}
