import type { Module } from '../../../src/project/units/module.js';
import { lazy, listOf } from '../../../src/util/collections.js';
import { counted } from '../../../src/util/wording.js';
import { type CycleGroup, Dependencies } from '../../../src/reports/dependencies.js';
import { defineReport } from '../../../src/reports/report.js';
import { type Table, tableOf } from '../../../src/reports/table.js';
import { WORK_PER_REPORT } from '../cycles/budget.js';
import { maxLinesOption } from '../cycles/cost.js';
import { type Change, changesSince, describeChange, readBaseline } from './baseline.js';
import { countCycles, shortestCycle } from './counting.js';
import { type Cut, cutsOf, describeCut } from './cuts.js';
import { planAsText, planFor } from './moves.js';

const MAX_CYCLES = 1000;
/** Counting cycles is exponential, so the units of a group share this budget of steps. */
const STEP_BUDGET_PER_GROUP = 50_000_000;
const CUTS_SHOWN = 15;
const LONGEST_CYCLE_SHOWN = 10;

export interface UnitInCycle {
  readonly unit: string;
  readonly file: string;
  readonly group: number;
  readonly groupSize: number;
  /** How many units of its own group it uses. */
  readonly usesInGroup: number;
  readonly cycles: number;
  /** Whether counting stopped, so that `cycles` is only a lower bound. */
  readonly capped: boolean;
  /** Starts with the unit itself, which the last unit of the list uses. */
  readonly shortestCycle: readonly string[];
}

export const cycles = defineReport({
  name: 'cycles',
  description: 'List the units that depend on each other, and the moves that part them',
  options: {
    baseline: {
      type: 'string',
      isPath: true,
      description: 'Compare with this earlier report, made with --format json',
    },
    maxLines: { ...maxLinesOption, description: 'Plan no move of more lines than this; 0 leaves the plan out' },
    fullPlan: { type: 'boolean', description: 'Plan all moves, even if that takes minutes' },
  },
  check: { description: 'Exit 1 if cycles have grown since the baseline', needs: 'baseline' },

  run({ project, options, shownPath }) {
    const baseline = options.baseline === undefined ? undefined : readBaseline(options.baseline, project);
    const dependencies = new Dependencies(project);
    const selected = new Set(project.selected);
    const groups = dependencies.groups.filter((group) => group.units.some((unit) => selected.has(unit)));
    const units = groups.flatMap((group) => describeUnits(group, selected, shownPath));
    const cuts = cutsOf(groups, dependencies, { project, shownPath });
    const changes = baseline && changesSince(baseline, units);

    const grown = changes?.filter((change) => change.grew).length;
    const growth = grown === undefined ? '' : `; worse than the baseline for ${counted(grown, 'unit')}`;
    const inGroups = `${counted(units.length, 'unit')} in ${counted(groups.length, 'group')}`;
    const listedGroups = groups.map(({ number, units }) => ({
      group: number,
      size: units.length,
      units: units.map(({ name }) => name),
    }));
    // Planning tries each move, which takes far longer than the rest.
    const isPlanned = !baseline && options.maxLines > 0;
    const work = options.fullPlan ? Infinity : WORK_PER_REPORT;
    const moves = lazy(() => (isPlanned ? planFor({ project, shownPath }, options.maxLines, work) : undefined));
    return {
      get json() {
        return { groups: listedGroups, units, cuts, ...moves(), changes };
      },
      csv: asOneTable(units, cuts, changes),
      get text() {
        return [
          tableOf(
            listedGroups,
            ['group', 'size', 'units'],
            'The units in each of these groups all depend on each other.',
          ),
          ...unitsAsText(units),
          ...(groups.length > 0 ? cutsAsText(cuts) : []),
          ...listOf(moves()).flatMap(planAsText),
          ...(changes ? changesAsText(changes) : []),
        ];
      },
      warnings: dependencies.caveats,
      summary: (units.length > 0 ? `Cycles hold ${inGroups}` : 'No unit is in a cycle') + growth,
      failsCheck: Boolean(grown),
    };
  },
});

function describeUnits(
  group: CycleGroup,
  selected: ReadonlySet<Module>,
  shownPath: (path: string) => string,
): UnitInCycle[] {
  const { graph, units } = group;
  return units.flatMap((unit, vertex) => {
    if (!selected.has(unit)) return [];
    const { count, isCapped } = countCycles(graph, vertex, MAX_CYCLES, STEP_BUDGET_PER_GROUP / units.length);
    return {
      unit: unit.name,
      file: shownPath(unit.path),
      group: group.number,
      groupSize: units.length,
      usesInGroup: graph[vertex].length,
      cycles: Math.max(count, 1),
      capped: isCapped,
      shortestCycle: shortestCycle(graph, vertex).map((member) => units[member].name),
    };
  });
}

function unitsAsText(units: readonly UnitInCycle[]): (string | Table)[] {
  const rows = units.map(({ unit, group, cycles, capped, shortestCycle: names }) => {
    const isLong = names.length > LONGEST_CYCLE_SHOWN;
    const shown = isLong
      ? [...names.slice(0, LONGEST_CYCLE_SHOWN - 1), `(${names.length - LONGEST_CYCLE_SHOWN + 1} more)`]
      : names;
    return { unit, group, cycles: capped ? `${cycles}+` : cycles, shortestCycle: [...shown, unit].join(' > ') };
  });
  const note = units.some((unit) => unit.capped)
    ? ['A + marks a count that was capped: there may be far more cycles.']
    : [];
  return [tableOf(rows, ['unit', 'group', 'cycles', 'shortestCycle']), ...note];
}

function cutsAsText(cuts: readonly Cut[]): string[] {
  const advice = 'Moving an entry from the interface to the implementation breaks no cycle: the entry has to go.';
  if (cuts.length === 0)
    return ['No single uses entry holds a group together. Removing unused ones may loosen it.', advice];
  const lines = cuts.slice(0, CUTS_SHOWN).map((cut) => `  ${cut.file}:${cut.line}:${cut.column}: ${describeCut(cut)}`);
  const rest = cuts.length > CUTS_SHOWN ? [`  and ${cuts.length - CUTS_SHOWN} more, which --format json lists`] : [];
  return [
    'The entries that hold a group together. Each figure holds for that entry alone.',
    [...lines, ...rest].join('\n'),
    advice,
  ];
}

function changesAsText(changes: readonly Change[]): (string | Table)[] {
  if (changes.length === 0) return ['Nothing has changed since the baseline.'];
  const rows = changes.map((change) => ({ unit: change.unit, grew: change.grew, change: describeChange(change) }));
  return [tableOf(rows, ['unit', 'grew', 'change'], 'Since the baseline:')];
}

/** A row for each unit, with its best cut and its change. */
function asOneTable(
  units: readonly UnitInCycle[],
  cuts: readonly Cut[],
  changes: readonly Change[] | undefined,
): Table {
  const bestCuts = new Map(cuts.toReversed().map((cut) => [cut.unitFile, cut]));
  const changesByFile = new Map(changes?.map((change) => [change.file, change]));
  const freed = changes?.filter((change) => !change.after).map(({ unit, file }) => ({ unit, file, cycles: 0 })) ?? [];
  const rows = [...units, ...freed].map((unit) => {
    const [cut, change] = [bestCuts.get(unit.file), changesByFile.get(unit.file)];
    const compared = { grew: change?.grew ?? false, change: change && describeChange(change) };
    return { ...unit, ...compared, cutUses: cut?.uses, cutFrees: cut?.frees, cutSymbols: cut?.symbols };
  });
  const ofUnit = ['unit', 'file', 'group', 'groupSize', 'usesInGroup', 'cycles', 'capped', 'shortestCycle'] as const;
  return tableOf(rows, [
    ...ofUnit,
    'cutUses',
    'cutFrees',
    'cutSymbols',
    ...(changes ? (['grew', 'change'] as const) : []),
  ]);
}
