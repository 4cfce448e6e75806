// Breaks unit cycles by moving the declarations that close them.
//
// Before:
//   unit Orders;      uses Receipts;   function Price ...;  procedure Place ... Print(...)
//   unit Receipts;    uses Orders;     procedure Print ... Price(...)
//
// After:
//   unit Orders;      uses Receipts;   procedure Place ... Print(...)
//   unit Receipts;                     function Price ...;  procedure Print ... Price(...)
import { defineTransform, type TransformContext } from '../../src/engine/transform.js';
import { PasmodError } from '../../src/source/problem.js';
import { remember } from '../../src/util/collections.js';
import { counted } from '../../src/util/wording.js';
import type { PlannedChange } from './cycles/attempt.js';
import { maxLinesOption, totalOf } from './cycles/cost.js';
import { CycleGraph } from './cycles/graph.js';
import { CyclePlanner, groupsToBreak, type Rest } from './cycles/planner.js';
import { noteOnLimit, remarksOn } from './cycles/remainder.js';
import type { PlannedStep } from './cycles/trials.js';
import { carryOutEntryMove, describeEntryMove } from './entry.js';
import { carryOut, describeMove } from './plan.js';

interface Run {
  readonly planner: CyclePlanner;
  /** The rest of the current step. A round makes one change. */
  readonly waiting: PlannedChange[];
}

/** By the options of a run, which are the same object in all its rounds. */
const runs = new WeakMap<object, Run>();

/** A step that changes more is one that a reviewer may want to leave out. */
const MANY_FILES = 20;

export const breakCycles = defineTransform({
  name: 'break-cycles',
  description: 'Break unit cycles by moving declarations',
  options: { maxLines: maxLinesOption },

  run(context) {
    const { project, options } = context;
    if (!(options.maxLines > 0)) throw new PasmodError('--max-lines must be more than 0');
    const { planner, waiting } = remember(runs, options, (): Run => ({
      planner: new CyclePlanner(options.maxLines),
      waiting: [],
    }));
    if (waiting.length === 0) {
      const graph = new CycleGraph(project);
      const next = planner.next(graph);
      if ('refused' in next) return explainRest(next, graph, context);
      context.note(describeStep(next));
      waiting.push(...next.changes);
    }
    const [change] = waiting.splice(0, 1);
    if (change.kind === 'move') carryOut(change.plan, context);
    else carryOutEntryMove(change.plan, context);
    // Each step frees a unit, so the rounds come to an end, however many a large project takes.
    context.makesProgress();
    context.runAgain();
  },
});

function describeStep({ changes, freed }: PlannedStep): string {
  const texts = changes.map((change) =>
    change.kind === 'move' ? describeMove(change.plan) : describeEntryMove(change.plan),
  );
  const { files } = totalOf(changes);
  const effect = `frees ${counted(freed, 'unit')}${files > MANY_FILES ? ` and changes ${files} files` : ''}`;
  return texts.length === 1 ? `${texts[0]}, which ${effect}.` : `${texts.join('. ')}. Together that ${effect}.`;
}

function explainRest({ refused, unfinished }: Rest, graph: CycleGraph, context: TransformContext): void {
  for (const group of groupsToBreak(graph)) {
    for (const { location, code, reason } of remarksOn(group, refused, graph)) context.skip(location, code, reason);
    // An entry that a later transform removes may leave a cycle that one move can break.
    for (const unit of group.units) context.reconsider(unit);
  }
  for (const group of unfinished) context.note(noteOnLimit(group));
}
