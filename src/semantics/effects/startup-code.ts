// The code that a module runs when its program starts and ends.
import type { Project } from '../../project/project.js';
import type { Module } from '../../project/units/module.js';
import { unitGraphOf } from '../../project/units/unit-graph.js';
import type { Node } from '../../syntax/tree/node.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { lazy, listOf, remember } from '../../util/collections.js';
import { mentioningAny } from '../names/mentions.js';
import { missingSectionIn, unreadablePartsOf } from '../scopes/opaque-regions.js';
import { semanticsOf } from '../semantics.js';
import { Activity } from './activity.js';
import {
  classRoutinesIn,
  type ImplicitCode,
  ImplicitCodeFinder,
  isInGeneric,
  nameOfImplicitCode,
  runsAtStart,
} from './implicit-code.js';
import { FIRST_TO_RUN } from './library.js';
import { FLOATING_POINT_MODE, LIBRARY } from './resource.js';
import { Summarizer } from './summarizer.js';
import { Summary } from './summary.js';

export interface ImplicitActivity extends ImplicitCode {
  readonly activity: Activity;
}

export interface StartupCode {
  /** The sections, where they hold a statement in some build. */
  readonly initialization?: Activity;
  readonly finalization?: Activity;
  /** What runs just before the initialization, and just after the finalization. */
  readonly pieces: readonly ImplicitActivity[];
  /** Stands for any code in the parts of the module that could not be read. */
  readonly unreadable?: Activity;
}

/** All that runs before the module's initialization, and after its finalization. */
export function aroundSections({ unreadable, pieces }: StartupCode): { atStart: Activity[]; atEnd: Activity[] } {
  const activitiesAt = (isStart: boolean): Activity[] => [
    ...listOf(unreadable),
    ...pieces.filter((implicit) => runsAtStart(implicit) === isStart).map(({ activity }) => activity),
  ];
  return { atStart: activitiesAt(true), atEnd: activitiesAt(false) };
}

const cache = new WeakMap<Project, Effects>();
export const effectsOf = (project: Project): Effects => remember(cache, project, () => new Effects(project));

export class Effects {
  readonly summarizer: Summarizer;
  private readonly implicitCode: ImplicitCodeFinder;
  private readonly codes = new Map<Module, StartupCode>();

  private readonly mentionsManagers = lazy((): boolean => {
    const syntaxes = unitGraphOf(this.project).modules.map(({ syntax }) => syntax);
    return mentioningAny(syntaxes, FIRST_TO_RUN).length > 0;
  });

  constructor(private readonly project: Project) {
    this.summarizer = new Summarizer(semanticsOf(project));
    this.implicitCode = new ImplicitCodeFinder(semanticsOf(project));
  }

  startupCodeOf(module: Module): StartupCode {
    return remember(this.codes, module, () => {
      const problem = whyUnreadable(module.syntax);
      return {
        initialization: this.section(module, 'Initialization'),
        finalization: this.section(module, 'Finalization'),
        pieces: this.implicitCode
          .of(module)
          .map((code) => ({ ...code, activity: this.activityOfImplicit(code, module) })),
        unreadable:
          problem === undefined ? undefined : this.describe(module.name, (summary) => summary.markUnknown(problem)),
      };
    });
  }

  /** The activity of arbitrary code, such as an argument or the body of a routine. */
  activityOf(description: string, nodes: readonly Node[]): Activity {
    return new Activity(description, this.summarizer, () => this.summarizer.ofCode(nodes), nodes[0]?.syntax);
  }

  /** The activity of code that has no syntax tree, such as that of a unit without source. */
  describe(description: string, fill: (summary: Summary) => void): Activity {
    return new Activity(description, this.summarizer, () => {
      const summary = new Summary();
      fill(summary);
      return summary;
    });
  }

  /** Why all later code may depend on this code: "calls SetMemoryManager", or "sets the floating-point mode". */
  whyFirst(activities: readonly Activity[]): string | undefined {
    for (const { manager, changes } of this.mentionsManagers() ? activities.map((each) => each.certain()) : []) {
      if (manager) return `calls ${manager}`;
      if (changes.get(FLOATING_POINT_MODE)?.isGuess === false) return 'sets the floating-point mode';
    }
    return undefined;
  }

  /** The compiler's own units are taken to set up the library's state and nothing else. */
  private ofModule(module: Module, description: string, nodes: readonly Node[]): Activity {
    if (module.origin !== 'standard') return this.activityOf(description, nodes);
    return this.describe(description, (summary) => summary.access(LIBRARY, true));
  }

  private section(module: Module, kind: 'Initialization' | 'Finalization'): Activity | undefined {
    const sections = sectionsWithCode(module.syntax, kind);
    return sections.length > 0
      ? this.ofModule(module, `the ${kind.toLowerCase()} of ${module.name}`, sections)
      : undefined;
  }

  private activityOfImplicit(code: ImplicitCode, module: Module): Activity {
    const { declaration, operators, kind, isSpecialized } = code;
    if (declaration.kind === 'routine')
      return this.ofModule(module, `the ${nameOfImplicitCode(code)}`, declaration.bodies);
    return this.describe(`the ${nameOfImplicitCode(code)}`, (summary) => {
      summary.access(declaration, true);
      summary.call(operators, false);
      // In a generic, the type is a parameter that stands for one which holds objects.
      const types = isSpecialized
        ? [{ family: 'variant' } as const]
        : this.summarizer.semantics.types.ofDeclaration(declaration);
      if (kind === 'release') this.summarizer.values.drop(types, summary);
    });
  }
}

function sectionsWithCode(syntax: Syntax, kind: 'Initialization' | 'Finalization'): Node[] {
  const hasOpaqueRegion = (section: Node): boolean => {
    const { missing, hasUnparsedBranch } = unreadablePartsOf(section);
    return missing !== undefined || hasUnparsedBranch;
  };
  return syntax.findInEveryTree(kind).filter((section) => section.child()?.child() || hasOpaqueRegion(section));
}

/** Whether one of the compiler's own units may run code at start-up or shut-down. Releases do not count there. */
export const hasStartupCode = (syntax: Syntax): boolean =>
  [...sectionsWithCode(syntax, 'Initialization'), ...sectionsWithCode(syntax, 'Finalization')].length > 0 ||
  classRoutinesIn(syntax).some((name) => !isInGeneric(name)) ||
  whyUnreadable(syntax) !== undefined;

/** Why sections may have been missed: the file or a branch does not parse, or an include at the end is missing. */
function whyUnreadable(syntax: Syntax): string | undefined {
  const { tokens } = syntax;
  if (syntax.error) return 'does not parse';
  const opensCode = (token: number): boolean =>
    ['initialization', 'finalization'].includes(tokens.wordAt(token)) ||
    (tokens.wordAt(token) === 'class' && ['constructor', 'destructor'].includes(tokens.wordAt(token + 1)));
  if (
    syntax.unparsed.some(({ first, end }) => Array.from({ length: end - first }, (_, i) => first + i).some(opensCode))
  )
    return 'has start-up code in a branch that does not parse';
  const missing = syntax.tree.has('Initialization') ? undefined : missingSectionIn(syntax);
  return missing && `ends in ${missing.argument}, which is missing`;
}
