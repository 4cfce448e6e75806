// The code that a module runs when its program starts and ends.
import { lazy, listOf, remember } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import type { Project } from '../../project/project.js';
import type { Node } from '../../syntax/node.js';
import type { Syntax } from '../../syntax/syntax.js';
import type { Declaration } from '../declaration.js';
import { holesAmong } from '../holes.js';
import { countsReferences, partsOf } from '../managed-types.js';
import { membersOf } from '../members.js';
import { mentioningAny } from '../mentions.js';
import { semanticsOf } from '../semantics.js';
import { headingOf, namePartsOf } from '../shapes.js';
import type { Type } from '../type.js';
import { Activity } from './activity.js';
import { ClassRoutines } from './class-routines.js';
import { MANAGER_ROUTINES } from './library.js';
import { LIBRARY, type SharedState, Summary } from './place.js';
import { Summarizer } from './summarizer.js';

export interface StartupCode {
  /** The sections, where they hold a statement in some build. */
  readonly initialization?: Activity;
  readonly finalization?: Activity;
  /** What runs just before the initialization: class constructors, managed records, and code that could not be read. */
  readonly atStart: readonly Activity[];
  /** What runs just after the finalization: class destructors, the release of globals, and code that could not be read. */
  readonly atEnd: readonly Activity[];
  /** Those of `atEnd` that do nothing unless other code has given the global an object. */
  readonly releases: readonly Activity[];
}

interface Global {
  readonly variable: Declaration;
  readonly parts: readonly Type[];
}

interface ManagedGlobal {
  readonly activity: Activity;
  readonly hasOperator: boolean;
}

const cache = new WeakMap<Project, Effects>();
export const effectsOf = (project: Project): Effects => remember(cache, project, () => new Effects(project));

export class Effects {
  private readonly summarizer: Summarizer;
  private readonly classRoutinesIn: ClassRoutines;
  private readonly codes = new Map<Module, StartupCode>();

  constructor(project: Project) {
    this.summarizer = new Summarizer(semanticsOf(project));
    this.classRoutinesIn = new ClassRoutines(this.summarizer.dispatch.modules);
  }

  startupCodeOf(module: Module): StartupCode {
    return remember(this.codes, module, () => {
      const unreadable = listOf(this.unreadable(module));
      const globals = this.globalsOf(module);
      const released = this.managedGlobals(globals, 'release');
      return {
        initialization: this.section(module, 'Initialization'),
        finalization: this.section(module, 'Finalization'),
        atStart: [
          ...unreadable,
          ...this.classRoutines(module, 'constructor'),
          ...this.managedGlobals(globals, 'set-up').map(({ activity }) => activity),
        ],
        atEnd: [
          ...unreadable,
          ...this.classRoutines(module, 'destructor'),
          ...released.map(({ activity }) => activity),
        ],
        releases: released.filter(({ hasOperator }) => !hasOperator).map(({ activity }) => activity),
      };
    });
  }

  /** What any other code does, such as an argument or the body of a routine. */
  activityOf(description: string, nodes: readonly Node[]): Activity {
    return this.activity(description, () => this.summarizer.ofCode(nodes));
  }

  /** The start-up or shut-down code of a unit that cannot be read, and knows nothing of the project's. */
  unseenCodeOf(name: string, places: readonly SharedState[]): Activity {
    const summary = new Summary();
    for (const place of places) summary.touch(place, true, true);
    return new Activity(name, this.summarizer, () => summary);
  }

  /** The routine with which the module's initialization replaces the memory, thread or string manager, or sets the floating-point mode. */
  managerInstalledBy(module: Module): string | undefined {
    return this.mentionsManagers() ? this.startupCodeOf(module).initialization?.installedManager : undefined;
  }

  private readonly mentionsManagers = lazy((): boolean => {
    const syntaxes = this.summarizer.dispatch.modules().map(({ syntax }) => syntax);
    return mentioningAny(syntaxes, MANAGER_ROUTINES).length > 0;
  });

  private activity(description: string, summary: () => Summary): Activity {
    return new Activity(description, this.summarizer, summary);
  }

  /** The compiler's own units are taken to set up the library's state and nothing else. */
  private ofModule(module: Module, description: string, nodes: readonly Node[]): Activity {
    if (module.origin !== 'standard') return this.activityOf(description, nodes);
    const summary = new Summary();
    summary.touch(LIBRARY, true, true);
    return this.activity(description, () => summary);
  }

  private section(module: Module, kind: 'Initialization' | 'Finalization'): Activity | undefined {
    const { syntax } = module;
    const hasHole = (section: Node): boolean => {
      const { missing, hasUnparsedBranch } = holesAmong(section);
      return missing !== undefined || hasUnparsedBranch;
    };
    const sections = syntax.findInEveryTree(kind).filter((section) => section.child()?.child() || hasHole(section));
    return sections.length > 0
      ? this.ofModule(module, `the ${kind.toLowerCase()} of ${module.name}`, sections)
      : undefined;
  }

  private classRoutines(module: Module, word: 'constructor' | 'destructor'): Activity[] {
    return this.classRoutinesIn
      .of(module)
      .filter((routine) => headingOf(routine).words.includes(word))
      .map((routine) =>
        this.ofModule(module, `the class ${word} of ${namePartsOf(routine).at(-2)?.text}`, routine.twins),
      );
  }

  /** Sections may hide in a file that does not parse, in a branch that does not, or in a missing include at the end. */
  private unreadable(module: Module): Activity | undefined {
    const { syntax } = module;
    const { tokens } = syntax;
    const opensCode = (token: number): boolean =>
      ['initialization', 'finalization'].includes(tokens.wordAt(token)) ||
      (tokens.wordAt(token) === 'class' && ['constructor', 'destructor'].includes(tokens.wordAt(token + 1)));
    const isHidden = syntax.unparsed.some(({ first, end }) =>
      Array.from({ length: end - first }, (_, i) => first + i).some(opensCode),
    );
    const lastDeclaration = Math.max(
      ...syntax.roots.map((root) => root.child('Implementation')?.lastToken ?? Infinity),
    );
    const hasSection = syntax.find('Initialization').length > 0;
    const missing = hasSection ? undefined : syntax.missingIncludes.find(({ token }) => token >= lastDeclaration);
    const what = syntax.error
      ? 'does not parse'
      : isHidden
        ? 'has start-up code in a branch that does not parse'
        : missing && `ends in ${missing.argument}, which is missing`;
    if (!what) return undefined;
    const summary = new Summary();
    summary.giveUp(what);
    return new Activity(module.name, this.summarizer, () => summary);
  }

  /** A global interface is released, and a managed record set up and finalized, together with its own unit. */
  private managedGlobals(globals: readonly Global[], moment: 'set-up' | 'release'): ManagedGlobal[] {
    const { dispatch } = this.summarizer;
    return globals.flatMap(({ variable, parts }) => {
      const operators = parts.flatMap(
        (type) => membersOf(type)?.get(moment === 'set-up' ? 'operator initialize' : 'operator finalize') ?? [],
      );
      const held = moment === 'release' ? parts.filter(mayHoldAnObject) : [];
      if (operators.length === 0 && held.length === 0) return [];
      const activity = this.activity(`the ${moment} of ${variable.qualifiedName}`, () => {
        const summary = new Summary();
        summary.touch(variable, true, false);
        summary.call(operators, false);
        summary.mayCall(() => dispatch.destructorsOf(held.map(() => ({ family: 'interface' }))));
        return summary;
      });
      return { activity, hasOperator: operators.length > 0 };
    });
  }

  private globalsOf(module: Module): Global[] {
    if (module.origin === 'standard') return [];
    const { semantics } = this.summarizer;
    return staticNamesIn(semantics.syntaxOf(module))
      .flatMap((identifier) => semantics.declarationsOf(identifier))
      .map((variable) => ({ variable, parts: partsOf(semantics.types.ofDeclaration(variable), semantics.types) }));
  }
}

/** The Identifiers of the variables, typed constants and class fields that last as long as the program. */
function staticNamesIn(syntax: Syntax): Node[] {
  const { tree } = syntax;
  const variables = tree
    .allOfKind('Variable')
    .filter((id) => tree.kindOf(tree.parentOf(tree.parentOf(id))) !== 'Block');
  const constants = tree.allOfKind('Constant').filter((id) => tree.childOf(id, 'Initializer') >= 0);
  const fields = syntax
    .find('FieldSection')
    .flatMap((section) =>
      section.children.filter((field) => section.firstWord === 'class' || field.words.includes('static')),
    );
  return [...tree.withoutTwins(variables), ...tree.withoutTwins(constants), ...fields].flatMap((node) =>
    node.childrenOf('Identifier'),
  );
}

const mayHoldAnObject = (type: Type): boolean => type.family === 'variant' || countsReferences(type);
