// Follows the calls of a piece of code transitively, and collects their accesses.
import type { Declaration } from '../scopes/declaration.js';
import { ARGUMENTS, type Resource, SELF, type SharedState } from './resource.js';
import type { Summarizer } from './summarizer.js';
import { type Access, accessOf, type Callee, type Summary } from './summary.js';

/** A routine that is reached, and through which calls. */
export interface Visit {
  readonly routine?: Declaration;
  readonly caller?: Visit;
  readonly isGuess: boolean;
  /** `isConditional`: some call in the chain is conditional. `isGuarded`: the last call is. */
  readonly isConditional: boolean;
  readonly isGuarded: boolean;
}

export interface Witness {
  readonly access: Access;
  readonly visit: Visit;
  readonly isGuess: boolean;
}

export interface FollowPolicy {
  /** Whether to follow a call that has several possible targets into this one. */
  follows(guess: Callee, caller: Visit): boolean;
  /** After this many routines, the rest of the code counts as unknown. */
  readonly mostRoutines: number;
  /** Code that may do anything conflicts with everything, so there is no need to go on. */
  readonly stopsAtUnknown: boolean;
}

/** Lower for a more certain witness. */
const rankOf = (access: Access, visit: Visit): number =>
  4 * Number(access.isGuess) + 2 * Number(visit.isGuess) + Number(access.isConditional || visit.isConditional);

const isSurer = (access: Access, visit: Visit, known: Witness | undefined): boolean =>
  !known || rankOf(access, visit) < rankOf(known.access, known.visit);

const isInput = (resource: Resource): boolean => resource === SELF || resource === ARGUMENTS;

export class Reach {
  /** For each resource, the most certain witness of any access (`uses`) and of a change (`changes`). */
  readonly uses = new Map<Resource, Witness>();
  readonly changes = new Map<Resource, Witness>();
  readonly routines = new Set<Declaration>();
  /** The possible callees that the policy did not follow. */
  readonly passedBy = new Set<Declaration>();
  readonly modified = new Set<Resource>();
  readonly overwritten = new Set<Resource>();
  unknown: { readonly what: string; readonly visit: Visit } | undefined;
  manager: string | undefined;
  /** `halt` is where the code halts, and `ending` where it halts or raises. */
  halt: Visit | undefined;
  ending: Visit | undefined;
  mayFail = false;
  exposesCode = false;
  hasDoubtfulName = false;

  /** Breadth first and unconditional calls first, so that each witness has the most certain and shortest chain. */
  constructor(
    private readonly summarizer: Summarizer,
    start: Summary,
    policy: FollowPolicy,
  ) {
    const visited = this.routines;
    const [plain, conditional, guessed]: Visit[][] = [
      [{ routine: undefined, caller: undefined, isGuess: false, isConditional: false, isGuarded: false }],
      [],
      [],
    ];
    for (const queue of [plain, conditional, guessed]) {
      for (const visit of queue) {
        const { routine } = visit;
        if (routine && visited.has(routine)) continue;
        if (visited.size >= policy.mostRoutines) this.unknown ??= { what: 'calls too much code to follow', visit };
        if (visited.size >= policy.mostRoutines || (this.unknown && policy.stopsAtUnknown)) return;
        if (routine) visited.add(routine);
        const summary = routine ? summarizer.ofRoutine(routine) : start;
        this.record(summary, visit);
        for (const callee of summary.callees) {
          if (callee.isGuess && !policy.follows(callee, visit)) {
            this.passedBy.add(callee.routine);
            continue;
          }
          if (callee.self.length + callee.args.length === 0 && visited.has(callee.routine)) continue;
          const isGuess = visit.isGuess || callee.isGuess;
          const isConditional = visit.isConditional || callee.isConditional;
          const next = {
            routine: callee.routine,
            caller: visit,
            isGuess,
            isConditional,
            isGuarded: callee.isConditional,
          };
          this.recordInput(callee.routine, SELF, callee.self, visit, next);
          this.recordInput(callee.routine, ARGUMENTS, callee.args, visit, next);
          (isGuess ? guessed : isConditional ? conditional : plain).push(next);
        }
      }
    }
  }

  private record(summary: Summary, visit: Visit): void {
    if (summary.unknown) this.unknown ??= { what: summary.unknown, visit };
    if (!visit.isGuess) this.manager ??= summary.installsManager;
    if (summary.ending) this.ending ??= visit;
    if (summary.ending === 'halts') this.halt ??= visit;
    this.exposesCode ||= summary.exposesCode;
    this.mayFail ||= summary.mayFail;
    this.hasDoubtfulName ||= summary.hasDoubtfulName;
    for (const resource of summary.overwritten) this.overwritten.add(resource);
    for (const resource of summary.modified) this.modified.add(resource);
    for (const access of summary.accesses) this.add(access, visit, visit);
  }

  private recordInput(
    callee: Declaration,
    input: SharedState,
    resources: readonly Resource[],
    caller: Visit,
    visit: Visit,
  ): void {
    // The answer may take dozens of further routines to read, and mostly it would add nothing.
    if (!this.wouldAdd(resources, caller, visit) || !this.summarizer.changesInput(callee, input)) return;
    for (const resource of resources) {
      this.modified.add(resource);
      this.add(accessOf(resource, true), caller, visit);
    }
  }

  private wouldAdd(changed: readonly Resource[], caller: Visit, visit: Visit): boolean {
    for (const resource of changed) {
      if (caller.routine && isInput(resource)) continue;
      const known = this.changes.get(resource);
      if (!known || !this.modified.has(resource) || isSurer(accessOf(resource, true), visit, known)) return true;
    }
    return false;
  }

  /** A routine's accesses to Self and its arguments are recorded at the call site instead. */
  private add(access: Access, owner: Visit, visit: Visit): void {
    if (owner.routine && isInput(access.place)) return;
    const isUse = isSurer(access, visit, this.uses.get(access.place));
    const isChange = access.changes && isSurer(access, visit, this.changes.get(access.place));
    if (!isUse && !isChange) return;
    const witness = { access, visit, isGuess: access.isGuess || visit.isGuess };
    if (isUse) this.uses.set(access.place, witness);
    if (isChange) this.changes.set(access.place, witness);
  }
}
