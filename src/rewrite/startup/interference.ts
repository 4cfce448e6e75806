// Whether two modules' start-up or shut-down code may notice when it changes places.
import { listOf, remember } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import type { Project } from '../../project/project.js';
import type { Activity } from '../../semantics/effects/activity.js';
import { type Effects, effectsOf } from '../../semantics/effects/startup-code.js';
import { semanticsOf } from '../../semantics/semantics.js';
import type { Obstacle } from './obstacle.js';
import type { ManagedUnit } from './unit-move.js';

interface Code {
  readonly atStart: readonly Activity[];
  readonly atEnd: readonly Activity[];
}

const NO_CODE: Code = { atStart: [], atEnd: [] };

export class Interference {
  readonly #effects: Effects;
  readonly #procedures = new Map<Module, Code>();

  constructor(readonly project: Project) {
    this.#effects = effectsOf(project);
  }

  /** Whether any of the module's code stays where it is. */
  leavesCode(module: Module, isMoved: boolean): boolean {
    const { atStart, atEnd } = this.#stayingIn(module, isMoved);
    return atStart.length + atEnd.length > 0;
  }

  whyFirst(unit: Module): Obstacle | undefined {
    const routine = this.#effects.managerInstalledBy(unit);
    return routine === undefined
      ? undefined
      : { code: 'runs-first', reason: `it calls ${routine}, so it has to run before other units` };
  }

  /** Why the unit's sections may not be passed by the code that stays in a later module. */
  withStaying(unit: Module, later: Module, isLaterMoved: boolean): Obstacle | undefined {
    return conflictOf(this.#sectionsOf(unit), this.#stayingIn(later, isLaterMoved));
  }

  /** Why the sections of the two may not change places. */
  between(a: Module, b: Module): Obstacle | undefined {
    return conflictOf(this.#sectionsOf(a), this.#sectionsOf(b));
  }

  /** Whether the unit's sections may need what was moved out of another's. */
  reliesOn(unit: Module, managed: ManagedUnit): boolean {
    const own = this.#sectionsOf(unit);
    const hasSections = own.atStart.length + own.atEnd.length > 0;
    return !hasSections || conflictOf(own, this.#proceduresOf(managed)) !== undefined;
  }

  #sectionsOf(module: Module): Code {
    const { initialization, finalization } = this.#effects.startupCodeOf(module);
    return { atStart: listOf(initialization), atEnd: listOf(finalization) };
  }

  /** The compiler's own units are taken not to depend on the project's start-up code. */
  #stayingIn(module: Module, isMoved: boolean): Code {
    if (module.origin === 'standard') return NO_CODE;
    const { atStart, atEnd } = this.#effects.startupCodeOf(module);
    const sections = isMoved || module.kind !== 'unit' ? NO_CODE : this.#sectionsOf(module);
    return { atStart: [...atStart, ...sections.atStart], atEnd: [...sections.atEnd, ...atEnd] };
  }

  #proceduresOf({ unit, procedures }: ManagedUnit): Code {
    const activitiesOf = (name: string | undefined): Activity[] =>
      listOf(name)
        .flatMap((each) => semanticsOf(this.project).exported(unit, each.toLowerCase()))
        .flatMap(({ bodies }) => (bodies.length > 0 ? this.#effects.activityOf(`${unit.name}.${name}`, bodies) : []));
    return remember(this.#procedures, unit, () => ({
      atStart: activitiesOf(procedures.initialization),
      atEnd: activitiesOf(procedures.finalization),
    }));
  }
}

/** A certain conflict, if there is one, or else the first that is suspected. */
function conflictOf(mine: Code, theirs: Code): Obstacle | undefined {
  let suspected: Obstacle | undefined;
  for (const moment of ['atStart', 'atEnd'] as const) {
    for (const [own, other] of mine[moment].flatMap((activity) => theirs[moment].map((each) => [activity, each]))) {
      const conflict = other.conflictWith(own);
      if (!conflict) continue;
      const reason = `${conflict.first}, and ${conflict.second}`;
      if (conflict.isCertain) return { code: 'conflict', reason };
      suspected ??= { code: 'possible-conflict', reason, isSuspicion: true };
    }
  }
  return suspected;
}
