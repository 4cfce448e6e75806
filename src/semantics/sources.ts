// The modules that declarations come from, and what the compiler supplies without any.
import type { Project } from '../project/project.js';
import type { Module } from '../project/units/module.js';
import { unitGraphOf } from '../project/units/unit-graph.js';
import { ALWAYS, and, type Condition, defined, implies, NEVER, or } from '../syntax/preprocessor/condition.js';
import type { Node } from '../syntax/tree/node.js';
import type { Syntax } from '../syntax/tree/syntax.js';
import { lazy, remember } from '../util/collections.js';
import { IdMap } from '../util/id-map.js';
import { Meaning } from './names/meaning.js';
import { mentioning } from './names/mentions.js';
import { UnitIndex } from './names/unit-index.js';
import type { Declaration } from './scopes/declaration.js';
import { scopesOf } from './scopes/file-scopes.js';
import { BUILT_IN_END, prelude } from './scopes/prelude.js';
import type { Scope } from './scopes/scope.js';

const ROOT_TYPES = ['tobject', 'tclass', 'iinterface', 'tinterfacedobject', 'tdatetime'];

export const isInInterface = ({ scope, identifier }: Declaration): boolean =>
  scopesOf(scope.syntax).isInInterface(identifier);

const builtInNames = lazy((): Set<string> => {
  const declarations = scopesOf(prelude()).unit().all();
  const isValueOrType = ({ kind, identifier }: Declaration): boolean =>
    kind !== 'routine' && identifier.start < BUILT_IN_END;
  return new Set([...declarations.filter(isValueOrType).map(({ key }) => key), ...ROOT_TYPES]);
});

export class Sources {
  /** For each declaration, one `Meaning` shared by all names that resolve to it alone. */
  readonly soleMeanings = new IdMap<Declaration, Meaning>();
  /** The declarations that a transform has asked a name for, so that its new text means them on purpose. */
  readonly namesGiven = new Set<Declaration>();
  readonly unitIndex = new UnitIndex();
  private readonly byWord = new Map<string, Syntax[]>();
  private readonly modules = new Map<Syntax, Module | undefined>([[prelude(), undefined]]);

  constructor(readonly project: Project) {}

  /** The declarations of that name in the unit's interface. */
  exported(unit: Module, key: string): readonly Declaration[] {
    const declarations = scopesOf(this.syntaxOf(unit)).unit().get(key);
    return declarations.every(isInInterface) ? declarations : declarations.filter(isInInterface);
  }

  /** All that the unit's interface declares. Operators have keys such as "operator +". */
  exportsOf(unit: Module): Declaration[] {
    return [...scopesOf(this.syntaxOf(unit)).unit().keys()].flatMap((key) => this.exported(unit, key));
  }

  /** The syntax that a module's declarations come from. The compiler's own library is read only as far as its interface. */
  syntaxOf(module: Module): Syntax {
    return module.origin === 'standard' ? module.interfaceSyntax : module.syntax;
  }

  /** The module that a node is in. The compiler's built-in names are in none. */
  moduleOf({ syntax }: Node | Scope): Module | undefined {
    return this.modules.get(syntax) ?? this.findModule(syntax);
  }

  private findModule(syntax: Syntax): Module | undefined {
    return remember(this.modules, syntax, () => this.project.moduleAt(syntax.file.path));
  }

  /** The project's modules that have the word somewhere. */
  syntaxesMentioning(key: string): Syntax[] {
    return remember(this.byWord, key, () => mentioning(this.ownSyntaxes(), key));
  }

  /** Once a third-party unit uses one of the project's, any of them may name what the project declares. */
  readonly ownSyntaxes = lazy(() => {
    const { modules } = unitGraphOf(this.project);
    const usesProject = ({ origin, uses }: Module): boolean =>
      origin !== 'project' && uses.some((entry) => entry.candidates.some((unit) => unit.origin === 'project'));
    return (modules.some(usesProject) ? modules : this.project.modules).map((module) => this.syntaxOf(module));
  });

  /** The builds that some program compiles without {$ERROR} or {$FATAL}. Missing source in other builds is ignored. */
  readonly buildsThatCompile = lazy((): Condition => {
    const { programs, products } = this.project;
    if (programs.length === 0 || products.length > programs.length) return ALWAYS;
    return programs.map(({ syntax }) => syntax.compiles).reduce(or);
  });

  /** The units that every module uses implicitly, if their source is available. */
  readonly implicitUnits = lazy((): { system?: Module; objpas?: Module } => {
    const [anyModule] = this.project.modules;
    const find = (name: string): Module | undefined => anyModule && this.project.findUnit(name, anyModule);
    return { system: find('system'), objpas: this.project.dialect === 'fpc' ? find('objpas') : undefined };
  });

  /** Simplifies a condition by assuming that FPC is defined in a Free Pascal project, as it is for the library. */
  underThisCompiler(condition: Condition): Condition {
    if (this.project.dialect !== 'fpc') return condition;
    if (implies(defined('FPC'), condition)) return ALWAYS;
    return and(defined('FPC'), condition) === NEVER ? NEVER : condition;
  }

  /** Whether the declaration comes from pasmod's prelude, not from source. If so, its parameters are approximate. */
  isInPrelude(declaration: Declaration): boolean {
    return declaration.scope.syntax === prelude();
  }

  /** Whether the compiler itself knows it, like Boolean, True or Length. */
  isBuiltIn(declaration: Declaration): boolean {
    return this.isInPrelude(declaration) && declaration.identifier.start < BUILT_IN_END;
  }

  /** Whether a built-in type or constant, or a root class, has this name. Missing source is assumed not to redeclare such names. */
  isBuiltInName(key: string): boolean {
    return builtInNames().has(key);
  }
}
