import { basename } from 'node:path';
import { applyEdits, orderEdits } from '../edit/apply-edits.js';
import type { Project } from '../project/project.js';
import { keepFindings } from '../semantics/effects/findings.js';
import { type FileChange, sameBytes, withRenamedFiles } from '../source/file-change.js';
import { type Location, PasmodError, type Problem } from '../source/problem.js';
import { compareText } from '../util/collections.js';
import { checkAllowed, checkSameMeanings, checkStillParses } from './checks.js';
import { History } from './history.js';
import { type ProgressListener, readProject } from './read-project.js';
import { type RoundOperation, operationsOf } from './operations.js';
import { distinct, type Finding, mapPlaces, type Note, type Remarks, type RunResult, type Step } from './result.js';
import { createContext, Round } from './round.js';
import { TransformError } from './transform-error.js';
import { optionValues, type Transform } from './transform.js';

export interface SequenceOptions {
  /** Whether the result's locations refer to the files before the run or after it. */
  readonly places: 'before' | 'after';
  readonly onProgress?: ProgressListener;
  /** Called after each round that changed something. */
  readonly onChange?: (before: Project, after: Project, changes: readonly FileChange[]) => void;
  /** Called before a round if the one before changed something, so that the earlier project is no longer needed. */
  readonly onRelease?: () => void;
  /** Whether each edit counts as an operation, in the files where the transform described none. */
  readonly listsEdits?: boolean;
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
  // Analyses are cached for the life of their project, which the caller retains. A copy lets them be freed.
  const sequence = new Sequence(project.withChanges([]), options);
  const { failed, warnings } = sequence.read();
  for (const [index, transform] of transforms.entries()) await sequence.run({ transform, values: values[index] });
  await sequence.reconsider();
  const steps = sequence.steps();
  return {
    changes: combine(steps.flatMap((step) => step.changes)),
    steps,
    failed: failed.map((problem) => sequence.placed(problem, 0)),
    warnings: warnings.map((problem) => sequence.placed(problem, 0)),
  };
}

interface Task {
  readonly transform: Transform;
  readonly values: unknown;
  /** The paths of the modules to transform, if not all. */
  readonly only?: ReadonlySet<string>;
}

/** A task that has run. It becomes a step at the end of the sequence, when its locations can be mapped. */
interface Pass extends Task {
  readonly firstRound: number;
  readonly remarks: Remarks[];
  /** For each round, like `remarks`. */
  readonly operations: RoundOperation[][];
  readonly changes: FileChange[];
  undecided: ReadonlySet<string>;
  /** The state of the project that the pass last saw. */
  state: number;
}

interface Applied {
  readonly made: FileChange[];
  readonly done: RoundOperation[];
}

class Sequence {
  private readonly history = new History();
  private readonly passes: Pass[] = [];
  /** Counts the changes to the project. */
  private state = 0;
  private releasedAt = 0;

  constructor(
    private project: Project,
    private readonly options: SequenceOptions,
  ) {}

  read(): { failed: Problem[]; warnings: Problem[] } {
    return readProject(this.project, this.options.onProgress);
  }

  async run(task: Task): Promise<void> {
    try {
      this.passes.push(await this.runToFixedPoint(task));
    } catch (error) {
      throw new TransformError(task.transform.name, error);
    }
  }

  /** Reruns each transform on the modules it left undecided, so that a second run would find nothing to do. */
  async reconsider(): Promise<void> {
    const isDue = ({ undecided, state }: Pass): boolean => undecided.size > 0 && state !== this.state;
    for (let pass = this.passes.find(isDue); pass; pass = this.passes.find(isDue)) {
      const only = pass.undecided;
      await this.run({ ...pass, only });
      if (this.passes.at(-1)?.changes.length === 0) {
        this.passes.pop();
        pass.state = this.state;
        continue;
      }
      pass.undecided = new Set();
      const last = pass.remarks[pass.remarks.length - 1];
      pass.remarks[pass.remarks.length - 1] = { ...last, skips: last.skips.filter(({ file }) => !only.has(file)) };
    }
  }

  steps(): Step[] {
    // A note without a location is reported once, however many transforms produce it.
    const advice = new Set<string>();
    const isNew = ({ file, message }: Note): boolean => {
      const isRepeat = file === undefined && advice.has(message);
      advice.add(message);
      return !isRepeat;
    };
    return this.passes.map(({ transform, changes, remarks, operations, firstRound, only }) => {
      const placed = remarks.map((each, index) =>
        mapPlaces(this.renumbered(each, firstRound + index), (item) => this.placed(item, firstRound + index)),
      );
      const done = operations.flatMap((ofRound, index) =>
        ofRound.map((operation) => ({
          ...this.placed(operation, firstRound + index),
          inStep: this.history.atStart(
            { file: operation.file, line: operation.line, column: operation.column },
            firstRound + index,
            firstRound,
          ),
        })),
      );
      return {
        transform: transform.name,
        changes,
        operations: done.sort(compareLocations),
        skips: distinct(placed.flatMap((each) => each.skips)).sort(compareLocations),
        risks: distinct(placed.flatMap((each) => each.risks)).sort(compareLocations),
        notes: only ? [] : distinct(placed.flatMap((each) => each.notes)).filter(isNew),
      };
    });
  }

  private async runToFixedPoint({ transform, values, only }: Task): Promise<Pass> {
    const firstRound = this.history.rounds;
    const remarks: Remarks[] = [];
    const operations: RoundOperation[][] = [];
    let changes: FileChange[] = [];
    for (let limit = MAX_ROUNDS; ;) {
      if (remarks.length === limit) throw new PasmodError(`it still makes edits after ${MAX_ROUNDS} rounds`);
      this.options.onProgress?.(remarks.length > 0 ? `${transform.name}, round ${remarks.length + 1}` : transform.name);
      const { round, made, done } = await this.runRound({ transform, values, only }, remarks.length);
      operations.push(done);
      if (round.makesProgress) limit++;
      changes = combine([...changes, ...made]);
      const again = round.wantsAnother && made.length > 0;
      remarks.push({
        skips: [
          ...round.lastingSkips,
          ...(again ? [] : [...round.skips, ...(only ? [] : modulesLeftAlone(this.project))]),
        ],
        risks: round.risks,
        notes: round.notes,
      });
      const { undecided } = round;
      if (!again)
        return { transform, values, only, firstRound, remarks, operations, changes, undecided, state: this.state };
    }
  }

  /** Starts over for as long as the check makes the round withdraw replacements. */
  private async runRound({ transform, values, only }: Task, number: number): Promise<Applied & { round: Round }> {
    if (this.releasedAt !== this.state) this.options.onRelease?.();
    this.releasedAt = this.state;
    const earlier = this.passes.map((pass) => pass.transform.name);
    for (let round = new Round(earlier, number); ; round = new Round(earlier, number, round.withdrawn)) {
      await transform.run(createContext(round, this.project, values, only));
      const applied = this.apply(round);
      if (applied) return { ...applied, round };
    }
  }

  placed<Item extends Partial<Location>>(item: Item, round: number): Item {
    if (item.file === undefined) return item;
    const follow = this.options.places === 'before' ? 'atStart' : 'atEnd';
    return { ...item, ...this.history[follow](item as Location, round) };
  }

  /** Gives the line that a reason cites the same numbering as the place before it. */
  private renumbered(remarks: Remarks, round: number): Remarks {
    const renumber = ({ cites, ...finding }: Finding): Finding => {
      if (!cites) return finding;
      const { file, line } = this.placed(cites, round);
      const cited = file === finding.file ? `line ${line}` : `line ${line} of ${basename(file)}`;
      return { ...finding, reason: finding.reason.replace(`line ${cites.line}`, () => cited) };
    };
    return { ...remarks, skips: remarks.skips.map(renumber), risks: remarks.risks.map(renumber) };
  }

  private apply(round: Round): Applied | undefined {
    const before = this.project;
    const edits = orderEdits(round.allEdits(before));
    const edited = withRenamedFiles(applyEdits([...edits.values()].flat()), round.renamedFiles, before.fileSystem.read);
    const changes = [...edited, ...round.wholeFiles];
    const done = operationsOf(round, changes, this.options.listsEdits ? edits : undefined);
    if (changes.length > 0) {
      checkAllowed(before, changes);
      const after = before.withChanges(changes);
      for (const [{ file }] of edits.values()) file.spareMemory();
      checkStillParses(before, after, changes);
      const warnings = checkSameMeanings(before, after, edits, round.relocation, round.newCode?.withdraw);
      if (!warnings) return undefined;
      round.notes.push(...warnings);
      this.project = after;
      this.state++;
      if (round.keepsAllCode) keepFindings(before, this.project);
      this.options.onChange?.(before, this.project, changes);
    }
    this.history.record(edits, (path) => this.project.readFile(round.renamedFiles.get(path) ?? path));
    return { made: changes, done };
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
  for (const change of changes) {
    const { before, renamedFrom } = byPath.get(change.path) ?? change;
    const origin = renamedFrom && (byPath.get(renamedFrom)?.renamedFrom ?? renamedFrom);
    byPath.set(change.path, { ...change, before, ...(origin && { renamedFrom: origin }) });
  }
  const real = [...byPath.values()].filter((change) => !sameBytes(change.before, change.after));
  return real.sort((a, b) => compareText(a.path, b.path));
}

function compareLocations(a: Location, b: Location): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column;
}
