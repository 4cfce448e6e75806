import { UsesEditor } from '../edit/uses-clause/editor.js';
import type { Module, UsesEntry } from '../project/units/module.js';
import { blocked, isObstacle, type Obstacle } from '../semantics/obstacle.js';
import type { Edit } from '../source/edit.js';
import { ALWAYS } from '../syntax/preprocessor/condition.js';
import { indexBy } from '../util/collections.js';
import type { Action } from './startup/rearrangement.js';

/** The highest `UsesEditor.cost` that is accepted for changing one entry. */
const MAX_EDIT_COST = 3;

const SCATTERED = blocked(
  'cannot-edit',
  'only some builds have a uses clause in the implementation, so it would be listed more than once',
);

interface Outcome {
  readonly edits: Edit[];
  readonly refusals: ReadonlyMap<UsesEntry, Obstacle>;
}

/** What each module was last asked for, and what came of it. */
export type EarlierEdits = Map<Module, Outcome & { readonly entries: readonly UsesEntry[] }>;

/** The edits for the entries that the editor accepts, and its reasons for refusing the others. */
export function editsFor(action: Action, changed: readonly UsesEntry[], earlier: EarlierEdits = new Map()): Outcome {
  const outcomes = [...indexBy(changed, ({ module }) => [module])].map(([module, entries]) => {
    const known = earlier.get(module);
    if (known?.entries.length === entries.length && known.entries.every((each, i) => each === entries[i])) return known;
    const outcome = editModule(action, module, entries);
    earlier.set(module, { ...outcome, entries });
    return outcome;
  });
  return {
    edits: outcomes.flatMap(({ edits }) => edits),
    refusals: new Map(outcomes.flatMap(({ refusals }) => [...refusals])),
  };
}

function editModule(action: Action, module: Module, entries: readonly UsesEntry[]): Outcome {
  const refusals = new Map<UsesEntry, Obstacle>();
  const attempt = (chosen: readonly UsesEntry[]): UsesEditor | Obstacle => {
    const editor = new UsesEditor(module.syntax);
    return editor[action](...chosen.flatMap(({ node }) => node ?? [])) ?? (editor.isScattered ? SCATTERED : editor);
  };
  const all = attempt(entries);
  if (!isObstacle(all) && all.cost <= MAX_EDIT_COST) return { edits: all.edits(), refusals };

  // Tries conditional entries first: while they remain, they may depend on an unconditional entry's comma.
  const taken = new Set<UsesEntry>();
  let best: UsesEditor | undefined;
  for (const entry of entries.toSorted((a, b) => Number(a.condition === ALWAYS) - Number(b.condition === ALWAYS))) {
    const editor = attempt(entries.filter((each) => each === entry || taken.has(each)));
    if (isObstacle(editor)) refusals.set(entry, editor);
    else if (editor.cost - (best?.cost ?? 0) > MAX_EDIT_COST) {
      refusals.set(entry, blocked('cannot-edit', 'the conditional entries around it depend on it for their commas'));
    } else {
      taken.add(entry);
      best = editor;
    }
  }
  return { edits: best?.edits() ?? [], refusals };
}
