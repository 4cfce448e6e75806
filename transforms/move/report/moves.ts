// The plan of break-cycles, as `move` commands.
import type { Project } from '../../../src/project/project.js';
import type { CycleGroup } from '../../../src/reports/dependencies.js';
import { type ReportContext, shownLocation } from '../../../src/reports/report.js';
import type { Location } from '../../../src/source/problem.js';
import { counted } from '../../../src/util/wording.js';
import { lastOf } from '../../../src/util/collections.js';
import type { PlannedChange } from '../cycles/attempt.js';
import { Budget, OverBudget } from '../cycles/budget.js';
import { CycleGraph } from '../cycles/graph.js';
import { CyclePlanner, groupsToBreak } from '../cycles/planner.js';
import { noteOnLimit, type Remark, remarksOn, remarksOnKnots } from '../cycles/remainder.js';

type Context = Pick<ReportContext, 'project' | 'shownPath'>;

export interface PlannedMove {
  readonly symbols: readonly string[];
  /** For a move of a uses entry, as `Module:Unit`. It has no symbols. */
  readonly entry?: string;
  /** Empty for an entry that only has to go. */
  readonly to: string;
  readonly isNewUnit: boolean;
  readonly lines: number;
  readonly files: number;
  /** How many units it frees, after the moves before it. None if it only prepares the next one. */
  readonly frees: number;
  readonly command: string;
}

/** A cycle that is left after the plan. */
export interface RemainingGroup {
  readonly units: readonly string[];
  /** Their places are those in the files after the plan. */
  readonly reasons: readonly (Location & { readonly code: string; readonly reason: string })[];
}

export interface CyclePlan {
  readonly plan: readonly PlannedMove[];
  /** Whether planning ran out of its budget, so that `plan` holds only the first moves. */
  readonly isPlanCutShort: boolean;
  readonly remaining: readonly RemainingGroup[];
}

export function planFor(context: Context, maxLines: number, work: number): CyclePlan {
  const planner = new CyclePlanner(maxLines, new Budget(work));
  const plan: PlannedMove[] = [];
  let graph = new CycleGraph(context.project);
  const remainingWith = (remarksFor: (group: CycleGroup) => Remark[]): RemainingGroup[] =>
    groupsToBreak(graph).map((group) => ({
      units: group.units.map(({ name }) => name),
      reasons: remarksFor(group).map(({ code, reason, location }) => ({
        code,
        reason,
        ...shownLocation(location, context),
      })),
    }));
  try {
    for (;;) {
      const next = planner.next(graph);
      if ('refused' in next) {
        const limitOf = (group: CycleGroup): Remark[] =>
          next.unfinished.includes(group)
            ? [{ code: 'not-tried', reason: noteOnLimit(group), location: group.units[0].file.location(0) }]
            : [];
        const remaining = remainingWith((group) => [...remarksOn(group, next.refused, graph), ...limitOf(group)]);
        return { plan, isPlanCutShort: false, remaining };
      }
      const last = lastOf(next.changes);
      plan.push(...next.changes.map((change) => plannedMove(change, change === last ? next.freed : 0, context)));
      graph = new CycleGraph(last.after);
    }
  } catch (error) {
    if (!(error instanceof OverBudget)) throw error;
    const remaining = remainingWith((group) => (planner.hasSearched(group) ? remarksOnKnots(group, graph) : []));
    return { plan, isPlanCutShort: true, remaining };
  }
}

function plannedMove(change: PlannedChange, frees: number, context: Context): PlannedMove {
  const { lines, files } = change;
  const commandWith = (...flags: string[]): string =>
    ['pasmod run move', ...flags, ...settingsOf(context.project, context)].join(' ');
  if (change.kind === 'entry') {
    const {
      entry: { module, name },
      heir,
    } = change.plan;
    const entry = `${module.name}:${name}`;
    return {
      symbols: [],
      entry,
      to: heir?.name ?? '',
      isNewUnit: false,
      lines,
      files,
      frees,
      command: commandWith('--entry', entry),
    };
  }
  const {
    request,
    plan: { draft },
  } = change;
  const symbols = request.items.map(({ name }) => `${request.source.name}.${name.replace('&', '')}`);
  const to = draft.target.name;
  // An operator's name has a space and a sign, which double quotes protect in every shell.
  const flags = symbols.flatMap((symbol) => ['--symbol', symbol.includes(' ') ? `"${symbol}"` : symbol]);
  return { symbols, to, isNewUnit: draft.isNew, lines, files, frees, command: commandWith(...flags, '--to', to) };
}

/** The settings that decide what a move sees, as far as no shell needs them quoted. */
function settingsOf({ settings, root }: Project, { shownPath }: Context): string[] {
  const flags = (flag: string, values: readonly (string | undefined)[] = []): string[][] =>
    values.flatMap((value) => (value === undefined ? [] : [[flag, value]]));
  const folder = shownPath(root);
  const all = [
    ...flags('--define', settings.define),
    ...flags('--undefine', settings.undefine),
    ...flags('--unit-path', settings.unitPath?.map(shownPath)),
    ...flags('--include-path', settings.includePath?.map(shownPath)),
    ...flags('--dialect', [settings.dialect]),
    ...flags('--encoding', [settings.encoding]),
    ...(folder === '' || folder === '.' ? [] : [[folder]]),
  ];
  return all
    .map((words) => words.map((word) => word.replaceAll('\\', '/')))
    .filter((words) => words.every((word) => /^[\w./:=+-]+$/.test(word)))
    .flat();
}

const UNUSED_SHOWN = 5;
const CLEAN_FIRST =
  'Many entries in the cycles name nothing. After "pasmod run extract-init,remove-unused-uses,demote-uses", the plan will be better.';

export function planAsText({ plan, isPlanCutShort, remaining }: CyclePlan): string[] {
  const freed = counted(
    plan.reduce((sum, { frees }) => sum + frees, 0),
    'unit',
  );
  const commands = plan.map(({ command }) => `  ${command}`).join('\n');
  const all = remaining.flatMap((group) => group.reasons);
  const unused = all.filter(({ code }) => code === 'unused-entry');
  const hidden = new Set(unused.slice(UNUSED_SHOWN));
  const reasons = [
    ...all.filter((each) => !hidden.has(each)).map(({ reason, code }) => `  ${reason} [${code}]`),
    ...(hidden.size > 0 ? [`  and ${hidden.size} more that name nothing, which --format json lists`] : []),
  ];
  const cutShort = `Planning was cut short ${plan.length > 0 ? 'here' : 'before the first move'}, to keep the report quick. --full-plan goes on to the end.`;
  return [
    ...(plan.length > 0 ? [`break-cycles would free ${freed} with these moves, in this order.`, commands] : []),
    ...(isPlanCutShort ? [cutShort] : []),
    ...(unused.length > UNUSED_SHOWN ? [CLEAN_FIRST] : []),
    ...(reasons.length > 0
      ? [
          isPlanCutShort ? 'No move can part these:' : `Why ${plan.length > 0 ? 'the other' : 'these'} cycles remain:`,
          reasons.join('\n'),
        ]
      : []),
  ];
}
