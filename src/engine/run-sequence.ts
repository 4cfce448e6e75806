import { compareText } from '../project/collections.js';
import type { Project } from '../project/project.js';
import { applyEdits, orderEdits } from '../rewrite/apply-edits.js';
import { type FileChange, sameBytes } from '../source/file-change.js';
import { type Location, PasmodError } from '../source/problem.js';
import { checkAllowed, checkSameMeanings, checkStillParses } from './checks.js';
import { History } from './history.js';
import { type ProgressListener, readProject } from './read-project.js';
import { distinct, mapPlaces, type Remarks, type RunResult, type Step } from './result.js';
import { createContext, Round } from './round.js';
import { optionValues, type Transform } from './transform.js';
import { TransformError } from './transform-error.js';

export interface SequenceOptions {
  /** Whether the places in the result are those in the files before the run, or after it. */
  readonly places: 'before' | 'after';
  readonly onProgress?: ProgressListener;
}

const MAX_ROUNDS = 100;

/**
 * Runs each transform on the project as the one before left it. Nothing is written.
 * @throws PasmodError that names the transform, if one throws or its edits fail a check.
 */
export async function runSequence(
  project: Project,
  transforms: readonly Transform[],
  options: SequenceOptions,
): Promise<RunResult> {
  const values = transforms.map((transform) => optionValues(transform, project.settings.transforms?.[transform.name]));
  const { failed, warnings } = readProject(project, options.onProgress);
  const sequence = new Sequence(project, options);
  const pending: (() => Step)[] = [];
  for (const [index, transform] of transforms.entries()) {
    try {
      pending.push(await sequence.runToFixedPoint(transform, values[index]));
    } catch (error) {
      throw new TransformError(transform.name, error);
    }
  }
  const steps = pending.map((finish) => finish());
  return {
    changes: combine(steps.flatMap((step) => step.changes)),
    steps,
    failed: failed.map((problem) => sequence.placed(problem, 0)),
    warnings: warnings.map((problem) => sequence.placed(problem, 0)),
  };
}

class Sequence {
  readonly #history = new History();

  constructor(
    private project: Project,
    private readonly options: SequenceOptions,
  ) {}

  /** The step can be finished only at the end of the sequence, when its places are known. */
  async runToFixedPoint(transform: Transform, values: unknown): Promise<() => Step> {
    const firstRound = this.#history.rounds;
    const remarks: Remarks[] = [];
    let changes: FileChange[] = [];
    for (let again = true; again;) {
      if (remarks.length === MAX_ROUNDS) throw new PasmodError(`it still makes edits after ${MAX_ROUNDS} rounds`);
      this.options.onProgress?.(remarks.length > 0 ? `${transform.name}, round ${remarks.length + 1}` : transform.name);
      const round = new Round();
      await transform.run(createContext(round, this.project, values));
      const made = this.#apply(round);
      changes = combine([...changes, ...made]);
      again = round.wantsAnother && made.length > 0;
      remarks.push({
        skips: again ? [] : [...round.skips, ...modulesLeftAlone(this.project)],
        risks: round.risks,
        notes: round.notes,
      });
    }
    return () => {
      const placed = remarks.map((each, index) => mapPlaces(each, (item) => this.placed(item, firstRound + index)));
      return {
        transform: transform.name,
        changes,
        skips: distinct(placed.flatMap((each) => each.skips)).sort(byPlace),
        risks: distinct(placed.flatMap((each) => each.risks)).sort(byPlace),
        notes: distinct(placed.flatMap((each) => each.notes)),
      };
    };
  }

  placed<Item extends Partial<Location>>(item: Item, round: number): Item {
    if (item.file === undefined) return item;
    const follow = this.options.places === 'before' ? 'atStart' : 'atEnd';
    return { ...item, ...this.#history[follow](item as Location, round) };
  }

  #apply(round: Round): FileChange[] {
    const before = this.project;
    const edits = orderEdits(round.allEdits());
    const changes = [...applyEdits([...edits.values()].flat()), ...round.wholeFiles];
    if (changes.length > 0) {
      checkAllowed(before, changes);
      this.project = before.withChanges(changes);
      checkStillParses(before, this.project, changes);
      checkSameMeanings(before, this.project, edits);
    }
    this.#history.record(edits, (path) => this.project.readFile(path));
    return changes;
  }
}

function modulesLeftAlone(project: Project): Remarks['skips'] {
  const reason = 'GNU and Extended Pascal modules are not transformed';
  const modules = project.selected.filter((module) => module.kind === 'module');
  return modules.map((module) => ({ ...module.file.location(0), code: 'pascal-module', reason }));
}

/** One change for each file, from its first state to its last. */
function combine(changes: readonly FileChange[]): FileChange[] {
  const byPath = new Map<string, FileChange>();
  for (const change of changes)
    byPath.set(change.path, { ...change, before: (byPath.get(change.path) ?? change).before });
  const real = [...byPath.values()].filter((change) => !sameBytes(change.before, change.after));
  return real.sort((a, b) => compareText(a.path, b.path));
}

function byPlace(a: Location, b: Location): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column;
}
