// Says of each cycle that remains what holds it together.
import type { CycleGroup } from '../../../src/reports/dependencies.js';
import type { Obstacle } from '../../../src/semantics/obstacle.js';
import type { Item } from '../../../src/semantics/scopes/items.js';
import { usageOf } from '../../../src/semantics/usage/usage.js';
import type { Location } from '../../../src/source/problem.js';
import { indexBy } from '../../../src/util/collections.js';
import { abridged, counted } from '../../../src/util/wording.js';
import { locationOf, namesOf } from '../analysis/selection.js';
import { entriesFor } from '../edits/entries.js';
import type { Candidate } from './candidates.js';
import type { CycleGraph, Knot } from './graph.js';
import type { EntryRemoval } from './model.js';
import type { RefusedStep } from './trials.js';

export interface Remark extends Obstacle {
  readonly location: Location;
}

/** A large group has many steps of several changes, and they are much alike. */
const MAX_COMBINED = 3;

export function remarksOn(group: CycleGroup, refused: readonly RefusedStep[], graph: CycleGraph): Remark[] {
  const own = refused.filter(({ candidate }) => group.units.includes(candidate.source));
  // The same items may be refused for several targets, and in several steps.
  const byItems = indexBy(own, ({ candidate }) => [candidate.kind === 'move' ? candidate.items : candidate]);
  const best = [...byItems.values()].map(([first]) => first);
  const isCombined = ({ step }: RefusedStep): boolean => step.candidates.length > 1;
  const shown = [...best.filter((each) => !isCombined(each)), ...best.filter(isCombined).slice(0, MAX_COMBINED)];
  const tried = shown.flatMap(({ candidate }) => (candidate.kind === 'entry' ? candidate : []));
  const remarks = [
    ...remarksOnKnots(group, graph),
    ...shown.map(remarkOnRefusal),
    ...unusedEntriesIn(group, tried, graph),
  ];
  if (remarks.length > 0) return remarks;
  const reason = `no move frees any of ${abridged(group.units.map(({ name }) => name))}: it would take a form, start-up code or a whole unit along`;
  return [{ code: 'no-move', reason, location: group.units[0].file.location(0) }];
}

export const noteOnLimit = ({ units }: CycleGroup): string =>
  `The search reached its limit in the group of ${abridged(
    units.map(({ name }) => name),
    3,
  )}, so some moves were not tried.`;

export const remarksOnKnots = (group: CycleGroup, graph: CycleGraph): Remark[] =>
  graph.knotsOf(group).map((knot) => remarkOnKnot(knot, graph));

const pathOfItem = (item: Item, graph: CycleGraph): string => `${graph.homeOf(item).name}.${item.name}`;

function remarkOnKnot({ items, unitCount, cycle }: Knot, graph: CycleGraph): Remark {
  const chain = [...cycle, cycle[0]].map((item) => pathOfItem(item, graph)).join(' > ');
  const subject =
    items.length > cycle.length
      ? `${items.length} declarations of ${unitCount} units need each other, such as`
      : 'these need each other:';
  return { code: 'mutual-need', reason: `${subject} ${chain}`, location: locationOf(cycle[0]) };
}

const describe = (candidate: Candidate): string =>
  candidate.kind === 'move'
    ? `moving ${namesOf(candidate.named)}`
    : `removing ${candidate.unit.name} from the uses of ${candidate.source.name}`;

function remarkOnRefusal({ step, candidate, obstacle }: RefusedStep): Remark {
  const others = step.candidates.filter((each) => each !== candidate).map(describe);
  const company = others.length > 0 ? `, together with ${others.join(' and ')},` : '';
  const reason = `${describe(candidate)}${company} would free ${counted(step.freed, 'unit')}, but ${obstacle.reason}`;
  const location =
    candidate.kind === 'move'
      ? locationOf(candidate.named[0])
      : entriesFor(candidate.source, candidate.unit)[0].location;
  return { code: obstacle.code, reason, location };
}

function unusedEntriesIn({ units }: CycleGroup, tried: readonly EntryRemoval[], graph: CycleGraph): Remark[] {
  const { project, dependencies } = graph;
  return units
    .filter((unit) => !unit.syntax.error && project.isSelected(unit.path))
    .flatMap((unit) => dependencies.from(unit))
    .filter(({ from, to }) => units.includes(to) && !graph.needsOf(from).has(to))
    .filter(({ from, to }) => !tried.some(({ source, unit }) => source === from && unit === to))
    .flatMap(({ from, to, entries: [entry] }) => {
      if (usageOf(project, from).hiddenNeed(entry, 'module')) return [];
      const reason = `${from.name} names nothing from ${to.name}; remove-unused-uses deletes the entry, or says why it stays`;
      return { code: 'unused-entry', reason, location: entry.location };
    });
}
