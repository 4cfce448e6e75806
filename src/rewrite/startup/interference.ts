// Whether two modules' start-up or shut-down code may notice when it changes places.
import { listOf, remember } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import type { Project } from '../../project/project.js';
import { type Activity, type Code, conflictBetween } from '../../semantics/effects/activity.js';
import { type Effects, effectsOf } from '../../semantics/effects/startup-code.js';
import { semanticsOf } from '../../semantics/semantics.js';
import type { Obstacle } from './obstacle.js';
import type { ManagedUnit } from './unit-move.js';

const NO_CODE: Code = { atStart: [], atEnd: [] };

const isEmpty = ({ atStart, atEnd }: Code): boolean => atStart.length + atEnd.length === 0;

/** The compiler's own units are taken not to. */
const mayDependOnProject = ({ origin }: Module): boolean => origin !== 'standard';

export class Interference {
  readonly #effects: Effects;
  readonly #sections = new Map<Module, Code>();
  readonly #procedures = new Map<Module, Code>();

  constructor(readonly project: Project) {
    this.#effects = effectsOf(project);
  }

  hasSections(module: Module): boolean {
    return !isEmpty(this.#sectionsOf(module));
  }

  /** Whether it has code that never moves, such as a class constructor. */
  hasFixedCode(module: Module): boolean {
    return !isEmpty(this.#fixedCodeOf(module));
  }

  whyFirst(unit: Module): Obstacle | undefined {
    const routine = this.#effects.managerInstalledBy(unit);
    return routine === undefined
      ? undefined
      : { code: 'runs-first', reason: `it calls ${routine}, so it has to run before other units` };
  }

  /** Why the unit's sections may not be passed by the code of a later module that never moves. */
  withFixedCode(unit: Module, later: Module, countsSuspicions = true): Obstacle | undefined {
    return conflictOf(this.#sectionsOf(unit), this.#fixedCodeOf(later), countsSuspicions);
  }

  /** Why the sections of the two may not change places. */
  between(unit: Module, other: Module, countsSuspicions = true): Obstacle | undefined {
    return conflictOf(this.#sectionsOf(unit), this.#sectionsOf(other), countsSuspicions);
  }

  /** Whether the unit's sections may need what was moved out of another's. */
  reliesOn(unit: Module, managed: ManagedUnit): boolean {
    return !this.hasSections(unit) || conflictOf(this.#sectionsOf(unit), this.#proceduresOf(managed)) !== undefined;
  }

  /** A library's sections are its main block, which starts the manager. */
  #sectionsOf(module: Module): Code {
    if (!mayDependOnProject(module) || module.kind === 'library') return NO_CODE;
    return remember(this.#sections, module, () => {
      const { initialization, finalization } = this.#effects.startupCodeOf(module);
      return { atStart: listOf(initialization), atEnd: listOf(finalization) };
    });
  }

  #fixedCodeOf(module: Module): Code {
    if (!mayDependOnProject(module)) return NO_CODE;
    const code = this.#effects.startupCodeOf(module);
    // A program ends before its manager does.
    return module.kind === 'program' || module.kind === 'library' ? { ...code, atEnd: [] } : code;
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
function conflictOf(mine: Code, theirs: Code, countsSuspicions = true): Obstacle | undefined {
  const conflict = conflictBetween(theirs, mine, countsSuspicions);
  if (!conflict) return undefined;
  const reason = `${conflict.first}, and ${conflict.second}`;
  return conflict.isCertain ? { code: 'conflict', reason } : { code: 'possible-conflict', reason, isSuspicion: true };
}
