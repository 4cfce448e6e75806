// What each unit adds to a program just by being linked, and whether its position in the start-up order matters.
import { join } from 'node:path';
import { extensionOf } from '../../project/files/paths.js';
import type { Project } from '../../project/project.js';
import { freePascalBuildsOf } from '../../project/startup/compilers.js';
import { isManager } from '../../project/startup/managers.js';
import { possibleBuilds } from '../../project/startup/targets.js';
import { interfaceFirst, type UsesEdge, usesThrough } from '../../project/startup/uses-edges.js';
import type { Module, Product, UsesEntry } from '../../project/units/module.js';
import { unitGraphOf } from '../../project/units/unit-graph.js';
import { mayHideEntries } from '../../project/units/written-entries.js';
import type { Activity } from '../../semantics/effects/activity.js';
import { type Conflict, conflictBetween } from '../../semantics/effects/conflicts.js';
import { type Findings, findingsOf } from '../../semantics/effects/findings.js';
import { MANAGER_ROUTINES } from '../../semantics/effects/library.js';
import { LIBRARY, OUTSIDE } from '../../semantics/effects/resource.js';
import { aroundSections, effectsOf } from '../../semantics/effects/startup-code.js';
import { semanticsOf } from '../../semantics/semantics.js';
import { type LibraryUnit, libraryUnitNamed, withoutScope } from '../../semantics/usage/library-units.js';
import { BUILD_FILES, lacksSource } from '../../semantics/usage/missing-source.js';
import { ALWAYS, type Condition } from '../../syntax/preprocessor/condition.js';
import { firstFound, flatMap, lazy, listOf, remember } from '../../util/collections.js';
import { libraryLentBy, libraryNamedIn } from './external-libraries.js';
import { linkedBy } from './linking.js';
import { reachedFrom } from './redundancy.js';
import { standardUnitOf } from './standard-units.js';

export interface Profile {
  readonly name: string;
  readonly isMissing: boolean;
  readonly library?: LibraryUnit;
  /** The unit's start-up code (`start`) and shut-down code (`end`). */
  readonly start: readonly Activity[];
  readonly end: readonly Activity[];
  /** Whether the unit's code only releases globals, which stay empty in a program that does not refer to the unit. */
  readonly onlyReleases?: boolean;
  /** Whether an include is missing where it may list further units. */
  readonly hidesUnits?: boolean;
  /** Describes what the unit links into the program even if nothing refers to it. */
  readonly linked?: string;
}

/** Start-up code that reaches more routines than this is rarely provably independent, and is slow to analyse. */
const MAX_ROUTINES = 100;

const cache = new WeakMap<Project, Units>();
export const unitsOf = (project: Project): Units => remember(cache, project, () => new Units(project));

/** The units of a project's programs, including the compiler's, with placeholders for units without source. */
export class Units {
  private readonly placeholders = new Map<Module, string>();
  private readonly profiles = new Map<Module, Profile>();
  private readonly uses = new Map<Module, readonly UsesEdge[]>();
  private readonly builds = new Map<boolean, Condition>();
  private readonly found: Findings;

  /** The project's modules, and all that they use. */
  readonly all = lazy((): Module[] => [...reachedFrom(this.project.modules, (module) => this.usesOf(module))]);

  constructor(private readonly project: Project) {
    this.found = findingsOf(project);
  }

  /** The module's uses as they are written, those of the interface first. */
  usesOf(module: Module): readonly UsesEdge[] {
    return this.uses.get(module) ?? remember(this.uses, module, () => this.readUses(module));
  }

  private readUses(module: Module): UsesEdge[] {
    const library = this.libraryUnit(module);
    if (library?.usesSysUtils) return [{ unit: this.sysUtils(), section: 'interface', condition: ALWAYS }];
    // Whether Types has SysUtils below it depends on the compiler's version.
    if (this.placeholders.has(module) || (library && module.key !== 'types')) return [];
    const entries = module.origin === 'standard' ? module.entriesFrom(standardUnitOf(module).entries) : module.uses;
    return interfaceFirst(flatMap(entries, (entry) => this.edgesOf(entry)));
  }

  /** The builds that can exist. Only for a program that Lazarus alone builds does one symbol imply another. */
  buildsOf(root: Module): Condition {
    const { project } = this;
    const isForLazarus =
      root.kind !== 'unit' &&
      freePascalBuildsOf(root, project) === ALWAYS &&
      hasOnlyLazarusFiles(project.productOf(root));
    return remember(this.builds, isForLazarus, () => {
      const conditions = flatMap(this.all(), (module) => this.usesOf(module)).map(({ condition }) => condition);
      return possibleBuilds(conditions, isForLazarus, project.products);
    });
  }

  profileOf(unit: Module): Profile {
    return remember(this.profiles, unit, () => {
      const effects = effectsOf(this.project);
      const name = this.placeholders.get(unit) ?? unit.name;
      const [isMissing, library] = [this.placeholders.has(unit), this.libraryUnit(unit)];
      const opaqueCode = (): Pick<Profile, 'start' | 'end'> => {
        const activity = effects.describe(name, (summary) =>
          summary.accessAll(library ? [LIBRARY] : [LIBRARY, OUTSIDE], true),
        );
        return { start: [activity], end: [activity] };
      };
      if (library?.setsUp === 'nothing') return { name, isMissing, library, start: [], end: [] };
      if (isMissing || library) return { name, isMissing, library, ...opaqueCode() };
      if (unit.origin === 'standard') {
        const { hasCode, hidesUnits, linked, library } = standardUnitOf(unit);
        const code = hasCode ? opaqueCode() : { start: [], end: [] };
        return { name, isMissing, hidesUnits, linked: linked ?? libraryLentBy(unit, library, this.project), ...code };
      }
      const startupCode = effects.startupCodeOf(unit);
      const { initialization, finalization, pieces } = startupCode;
      const { atStart, atEnd } = aroundSections(startupCode);
      const releases = pieces.filter(({ kind, operators }) => kind === 'release' && operators.length === 0);
      const limited = (...activities: (Activity | undefined)[]): Activity[] =>
        activities.flatMap((activity) => activity?.limitedTo(MAX_ROUTINES) ?? []);
      const code = { start: limited(...atStart, initialization), end: limited(finalization, ...atEnd) };
      const hidesUnits = mayHideEntries(unit.syntax);
      return {
        name,
        isMissing,
        hidesUnits,
        onlyReleases: code.start.length + code.end.length === releases.length,
        linked: linkedBy(unit.syntax) ?? libraryLentBy(unit, libraryNamedIn(unit.syntax), this.project),
        ...code,
      };
    });
  }

  hasCode(unit: Module): boolean {
    return this.found.hasCode.get(unit.path) ?? this.findCode(unit);
  }

  private findCode(unit: Module): boolean {
    return remember(this.found.hasCode, unit.path, () => {
      const { start, end } = this.profileOf(unit);
      return start.length + end.length > 0;
    });
  }

  /** Whether a program can tell if and when the unit starts. */
  matters(unit: Module): boolean {
    const { isMissing, library, linked, hidesUnits } = this.profileOf(unit);
    return this.hasCode(unit) || (isMissing && !library) || linked !== undefined || hidesUnits === true;
  }

  /**
   * Whether extract-init may move the unit's code. If a program has a manager, extract-init already skipped the unit.
   */
  mayBeExtracted(unit: Module): boolean {
    const { project } = this;
    if (this.placeholders.has(unit) || unit.origin !== 'project' || !project.isEditable(unit.file)) return false;
    const products = unitGraphOf(project).productsReaching(unit);
    const isUnmanaged = ({ kind, main }: Product): boolean =>
      kind !== 'package' && !main?.uses.some(({ candidates }) => candidates.some(isManager));
    return (
      products.length > 0 && products.every(isUnmanaged) && !effectsOf(project).whyFirst(this.profileOf(unit).start)
    );
  }

  /** Why it may matter which of two units starts first, and so ends last. */
  conflictBetween(first: Module, second: Module): Conflict | undefined {
    const known = remember(this.found.conflicts, first.path, () => new Map<string, Conflict | undefined>());
    return remember(known, second.path, () => {
      const [a, b] = [this.profileOf(first), this.profileOf(second)];
      // The well-known library units start their own dependencies, so their relative order does not matter.
      if (a.library && b.library) return undefined;
      const isSelfContained = (a.library ?? b.library)?.setsUp === 'itself';
      for (const [unit, own, other] of [
        [first, a, b],
        [second, b, a],
      ] as const) {
        const manager = this.managerOf(unit);
        if (!manager || (isSelfContained && !/memory|thread/.test(manager))) continue;
        const what = MANAGER_ROUTINES.has(manager) ? 'installs a manager' : 'sets the floating-point mode';
        return { isCertain: true, first: `${own.name} ${what}`, second: `${other.name} may depend on that` };
      }
      if (isSelfContained) return undefined;
      const conflict = conflictBetween({ atStart: a.start, atEnd: a.end }, { atStart: b.start, atEnd: b.end });
      return conflict && (a.isMissing || b.isMissing) ? { ...conflict, isCertain: false } : conflict;
    });
  }

  /**
   * The lower-case name of the routine that installs a manager or, in a compiler unit, sets the floating-point mode.
   */
  private managerOf(unit: Module): string | undefined {
    return remember(this.found.managers, unit.path, () => {
      if (this.placeholders.has(unit) || this.libraryUnit(unit)) return undefined;
      if (unit.origin !== 'standard')
        return firstFound(this.profileOf(unit).start, (each) => listOf(each.certain().manager))
          .at(0)
          ?.toLowerCase();
      return standardUnitOf(unit).manager;
    });
  }

  private libraryUnit(unit: Module): LibraryUnit | undefined {
    const missing = this.placeholders.get(unit);
    if (missing !== undefined) return libraryUnitNamed(missing.toLowerCase(), false);
    const isShipped =
      unit.origin === 'standard' || (unit.origin === 'third-party' && this.project.dialect === 'delphi');
    return isShipped ? libraryUnitNamed(unit.key, true) : undefined;
  }

  private sysUtils(): Module {
    const [unit] = firstFound(['SysUtils', 'System.SysUtils'], (name) => this.project.libraryUnitsNamed(name));
    return unit ?? this.placeholderFor('SysUtils');
  }

  /** Modules are read lazily, so a module without a file can represent a missing unit. */
  private placeholderFor(name: string): Module {
    const module = this.project.moduleAt(join(this.project.root, '<missing>', withoutScope(name.toLowerCase())));
    remember(this.placeholders, module, () => name);
    return module;
  }

  private edgesOf(entry: UsesEntry): readonly UsesEdge[] {
    const { project } = this;
    const isMissing = lacksSource(entry, semanticsOf(project));
    const units = [...entry.candidates, ...(isMissing ? [this.placeholderFor(entry.name)] : [])];
    if (units.length === 1) return usesThrough(entry, units, []);
    // Another compiler searches a target's folder without defining Free Pascal's symbol for it.
    const reaching = unitGraphOf(project).productsReaching(entry.module);
    const goesByTarget = !entry.variesByProgram && reaching.every(hasOnlyLazarusFiles);
    return usesThrough(entry, units, goesByTarget ? reaching : project.products, goesByTarget);
  }
}

const hasOnlyLazarusFiles = ({ projectFiles }: Product): boolean =>
  projectFiles.length > 0 && projectFiles.every(({ path }) => BUILD_FILES.fpc.includes(extensionOf(path)));
