// The project as it would be after a move, and the removal of the entries that the move made needless.
import { applyEdits, orderEdits } from '../../src/edit/apply-edits.js';
import { composeEdits, editedText } from '../../src/edit/compose-edits.js';
import { newFile } from '../../src/edit/new-file.js';
import type { Project } from '../../src/project/project.js';
import type { Module, UsesEntry } from '../../src/project/units/module.js';
import type { EditsByFile } from '../../src/semantics/comparison/token-map.js';
import type { Obstacle } from '../../src/semantics/obstacle.js';
import type { Part } from '../../src/semantics/usage/mentions.js';
import { usageOf } from '../../src/semantics/usage/usage.js';
import type { Edit } from '../../src/source/edit.js';
import type { FileChange } from '../../src/source/file-change.js';
import { entriesOf } from '../../src/uses/analysis/entries.js';
import { planChanges } from '../../src/uses/analysis/plan.js';
import { unique } from '../../src/util/collections.js';
import type { Draft } from './draft.js';
import { handOver, keptEntries, markedEntries, withEntryEdits } from './handover.js';

export interface Tidying {
  trial: Trial;
  /** The entries that nothing names any more, but that have to stay. */
  readonly staying: Map<UsesEntry, Obstacle>;
  /** How many such entries another took over. */
  handovers: number;
}

export class Trial {
  /** The edits to existing files. */
  readonly edits: EditsByFile;
  readonly newUnit?: { readonly path: string; readonly text: string };
  readonly changes: readonly FileChange[];
  readonly after: Project;

  /** @param all With the edits to the empty text of a new unit. */
  constructor(
    readonly before: Project,
    private readonly draft: Draft,
    private readonly all: EditsByFile,
    after?: Project,
  ) {
    const { target, isNew, selection } = draft;
    const { path, file } = target;
    this.edits = new Map([...all].filter(([each]) => !isNew || each !== path));
    this.newUnit = isNew ? { path, text: editedText(file.text, all.get(path) ?? []) } : undefined;
    const created = this.newUnit ? [newFile(path, this.newUnit.text, selection.source.file)] : [];
    this.changes = [...applyEdits([...this.edits.values()].flat()), ...created];
    this.after = after ?? before.withChanges(this.changes);
  }

  /** Removes and demotes the entries that only the moved code needed, as remove-unused-uses and demote-uses would. */
  tidied(): Tidying {
    const tidying: Tidying = { trial: this, staying: new Map(), handovers: 0 };
    tidying.trial = this.changed('remove', tidying.staying);
    for (const [old, obstacle] of tidying.staying) {
      const { after } = tidying.trial;
      const entry = after.moduleAt(old.module.path).uses.find(({ key }) => key === old.key);
      const handover = entry ? handOver(entry, obstacle, after) : undefined;
      if (!handover) continue;
      tidying.trial = tidying.trial.followedBy(handover.edits, handover.after);
      tidying.staying.delete(old);
      tidying.handovers++;
    }
    tidying.trial = tidying.trial.changed('demote', new Map()).withoutNeedlessMarked();
    return tidying;
  }

  private changed(action: 'remove' | 'demote', staying: Map<UsesEntry, Obstacle>): Trial {
    const { before, after, draft } = this;
    const part: Part = action === 'remove' ? 'module' : 'interface';
    const { source } = draft.selection;
    const modules = unique([source, ...draft.modules]).map(({ path }) => after.moduleAt(path));
    const earlierOf = ({ module, key, section }: UsesEntry): UsesEntry | undefined =>
      before.findFile(module.path)
        ? before.moduleAt(module.path).uses.find((each) => each.key === key && each.section === section)
        : undefined;
    const wasNamed = (old: UsesEntry): boolean => usageOf(before, old.module).isNamed(old, part);
    const isAffected = (entry: UsesEntry): boolean => {
      const old = earlierOf(entry);
      if (!old) return entry.inPath === undefined;
      const mayHaveLost = old.module === source || old.candidates.includes(source);
      return mayHaveLost && (wasNamed(old) || usageOf(before, old.module).hiddenNeed(old, part) !== undefined);
    };
    const candidates = entriesOf(modules, after).filter(
      (entry) =>
        (action === 'remove' || entry.section === 'interface') &&
        isAffected(entry) &&
        !usageOf(after, entry.module).isNamed(entry, part),
    );
    if (candidates.length === 0) return this;
    const plan = planChanges(action, candidates, after, { keep: keptEntries(after), unsafe: false });
    for (const [entry, obstacle] of plan.staying) {
      const old = earlierOf(entry);
      if (old && wasNamed(old) && old.inPath === undefined) staying.set(old, obstacle);
    }
    return plan.edits.length > 0 ? this.followedBy(plan.edits) : this;
  }

  private withoutNeedlessMarked(): Trial {
    const { after } = this;
    const entries = markedEntries(after).filter((entry) => !usageOf(after, entry.module).isNamed(entry, 'module'));
    if (entries.length === 0) return this;
    const { edits } = planChanges('remove', entries, after, { keep: keptEntries(after), unsafe: false });
    return edits.length > 0 ? this.followedBy(edits) : this;
  }

  private followedBy(edits: readonly Edit[], after = withEntryEdits(this.after, edits)): Trial {
    const { before, draft } = this;
    const all = new Map(this.all);
    for (const [path, later] of orderEdits(edits)) {
      const file = path === draft.target.path ? draft.targetFile : before.readFile(path);
      all.set(path, composeEdits(file, all.get(path) ?? [], later));
    }
    return new Trial(before, draft, all, after);
  }
}

export const moduleAfter = ({ after }: Trial, { path }: Module): Module => after.moduleAt(path);
