// The nodes and edges of the unit graph: modules, their uses entries, and the products that are built from them.
import { dirname, parse } from 'node:path';
import type { Location } from '../../source/problem.js';
import type { SourceFile } from '../../source/source-file.js';
import type { Condition } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { flatMap, unique } from '../../util/collections.js';
import type { ModuleParser } from '../files/module-parser.js';
import { type Heading, moduleHeadingOf, type ModuleKind } from '../files/outline.js';
import { extensionOf } from '../files/paths.js';
import type { Workspace } from '../files/workspace.js';
import type { Libraries, Origin } from '../libraries/libraries.js';
import type { NamedBuild, ProjectFile } from '../project-files/project-file.js';
import { type Section, writtenEntriesOf, type WrittenEntry } from './written-entries.js';

const KINDS_BY_EXTENSION: Readonly<Record<string, ModuleKind>> = {
  '.dpr': 'program',
  '.lpr': 'program',
  '.dpk': 'package',
};

/** A unit, program, library or package, with the files that it includes. Nothing is read until it is asked for. */
export class Module {
  readonly origin: Origin;
  /** @internal */
  readonly folder: string;
  private readonly services: ModuleServices;
  private knownFile: SourceFile | undefined;
  private heading: Heading | undefined;
  private knownKey: string | undefined;
  private knownSyntax: Syntax | undefined;
  private knownInterfaceSyntax: Syntax | undefined;
  private knownUses: readonly UsesEntry[] | undefined;
  private knownInterfaceUses: readonly UsesEntry[] | undefined;
  private knownVariesByTarget: boolean | undefined;

  /** @internal */
  constructor(
    readonly path: string,
    services: ModuleServices,
  ) {
    this.services = services;
    this.folder = dirname(path);
    this.origin = services.libraries.originOf(path);
  }

  get file(): SourceFile {
    return (this.knownFile ??= this.services.parser.fileAt(this.path));
  }

  /** The name in the module's heading, or else the name of its file. */
  get name(): string {
    return (this.heading ??= this.findHeading()).name;
  }

  /** Its name in lower case. */
  get key(): string {
    return (this.knownKey ??= this.name.toLowerCase());
  }

  get kind(): ModuleKind {
    return (this.heading ??= this.findHeading()).kind;
  }

  get syntax(): Syntax {
    return (this.knownSyntax ??= this.services.parser.syntaxOf(this.file, false));
  }

  /** @internal For a library unit, a parse that skips the implementation. For a project module, `syntax`. */
  get interfaceSyntax(): Syntax {
    if (this.origin === 'project') return this.syntax;
    return (this.knownInterfaceSyntax ??= this.services.parser.syntaxOf(this.file, true));
  }

  /** @internal Parses the module without keeping the result, which is valid only until another module is parsed. */
  parse(): Syntax {
    return this.services.parser.parse(this.file, { isTransient: true }).syntax;
  }

  /** The entries of its uses clauses in all branches, in source order. For a package, what it contains. */
  get uses(): readonly UsesEntry[] {
    return (this.knownUses ??= this.entriesFrom(writtenEntriesOf(this.syntax)));
  }

  /** @internal The entries of the interface section, with their nodes in `interfaceSyntax`. */
  get interfaceUses(): readonly UsesEntry[] {
    if (!this.knownInterfaceUses) {
      const entries = this.origin === 'project' ? this.uses : this.entriesFrom(writtenEntriesOf(this.interfaceSyntax));
      this.knownInterfaceUses = entries.filter((entry) => entry.section === 'interface');
    }
    return this.knownInterfaceUses;
  }

  /** @internal Whether it was read for one target only, and may export more on others. */
  get variesByTarget(): boolean {
    const precompiled = this.services.libraries.precompiledIn(this.path);
    return (this.knownVariesByTarget ??= precompiled?.variesByTarget(this.interfaceSyntax) ?? false);
  }

  /** @internal For the interface of an Extended Pascal module, the files that hold its implementation. */
  get secondParts(): readonly Module[] {
    return this.kind === 'module' ? this.services.units.secondPartsOf(this) : [];
  }

  /** @internal */
  entriesFrom(written: readonly WrittenEntry[]): UsesEntry[] {
    return written.map((entry) => new UsesEntry(this, entry, this.services));
  }

  private findHeading(): Heading {
    const written = moduleHeadingOf(this.file.text);
    if (written) return written;
    // The heading may lie in an include file, be broken, or be left out, as a program's may.
    const root = this.syntax.roots.at(0);
    const name = root?.child('UnitName')?.text ?? parse(this.path).name;
    if (root) return { name, kind: root.kind.toLowerCase() as ModuleKind };
    const isUnit = this.file.text === '' || /\b(interface|implementation)\b/i.test(this.file.text);
    return { name, kind: KINDS_BY_EXTENSION[extensionOf(this.path)] ?? (isUnit ? 'unit' : 'program') };
  }
}

/** One unit name in a uses clause, and the unit that it means. */
export class UsesEntry {
  /** As it is written, which may lack a scope name or be an alias. */
  readonly name: string;
  /** The name in lower case. */
  readonly key: string;
  /** A program's only clause counts as `implementation`. */
  readonly section: Section;
  /** The path after `in`, as it is written. */
  readonly inPath: string | undefined;
  /** Undefined where the code does not parse. */
  readonly node: Node<'UsesEntry'> | undefined;
  /** @internal The builds that have the entry. */
  readonly condition: Condition;
  private readonly written: WrittenEntry;
  private readonly services: ModuleServices;
  private meanings: readonly (readonly Module[])[] | undefined;
  private knownCandidates: readonly Module[] | undefined;

  /** @internal */
  constructor(
    readonly module: Module,
    written: WrittenEntry,
    services: ModuleServices,
  ) {
    ({
      name: this.name,
      section: this.section,
      inPath: this.inPath,
      node: this.node,
      condition: this.condition,
    } = written);
    this.key = written.name.toLowerCase();
    this.written = written;
    this.services = services;
  }

  get location(): Location {
    return this.written.file.location(this.written.start);
  }

  /** The unit that the entry resolves to, if it is unique. Otherwise `whyMissing` gives the reason. */
  get target(): Module | undefined {
    return this.candidates.length === 1 && !this.variesByProgram ? this.candidates[0] : undefined;
  }

  /** Every unit that the entry may resolve to, in any program. */
  get candidates(): readonly Module[] {
    return (this.knownCandidates ??= unique(flatMap(this.distinctMeanings, (units) => units)));
  }

  /** @internal Whether the entry resolves to different units in the programs that reach its module. */
  get variesByProgram(): boolean {
    return this.distinctMeanings.length > 1;
  }

  /** @internal The units that the entry may resolve to in this program or package. */
  candidatesIn(program: Product | Module): readonly Module[] {
    const { project, units } = this.services;
    return units.find(
      this.key,
      this.module,
      'projectFiles' in program ? program : project.productOf(program),
      this.inPath,
    );
  }

  /** @internal The unit that the entry resolves to in this program or package, if it is unique. */
  targetIn(program: Product | Module): Module | undefined {
    const candidates = this.candidatesIn(program);
    return candidates.length === 1 ? candidates[0] : undefined;
  }

  /** @internal A search path that cannot be evaluated, and that may hold the unit which the compiler really takes. */
  get unresolvedPathBefore(): string | undefined {
    return this.inPath === undefined ? this.services.units.unresolvedPathBefore(this.key, this.module) : undefined;
  }

  get whyMissing(): string | undefined {
    if (this.target) return undefined;
    const { workspace, libraries } = this.services;
    if (this.candidates.length === 0) {
      const remedy = libraries.isShipped(this.name) ? "set BDS, or pass Delphi's source folder" : 'pass its folder';
      return `the source of ${this.name} was not found (${remedy} with --unit-path)`;
    }
    const paths = this.candidates.map((unit) => unit.path);
    if (!this.variesByProgram)
      return `${this.name} could be ${workspace.describeChoice(paths)} (choose with --unit-path)`;
    const orNone = paths.length === 1 ? ' or a unit whose source was not found' : '';
    return `${this.name} is ${workspace.describeChoice(paths)}${orNone}, depending on the program`;
  }

  private get distinctMeanings(): readonly (readonly Module[])[] {
    return (this.meanings ??= this.services.units.meaningsOf(this.key, this.module, this.inPath));
  }
}

/** Something that gets built: a program, a DLL or a package. */
export interface Product {
  readonly name: string;
  readonly kind: 'program' | 'library' | 'package';
  /** Its main source, or for a Lazarus package its .lpk. */
  readonly path: string;
  /** A Lazarus package has none. */
  readonly main: Module | undefined;
  /** The units that a package is made of. A program has none. */
  readonly members: readonly Module[];
  readonly projectFiles: readonly ProjectFile[];
  /** The builds that its project files name. Other builds may exist, so these fix no symbol's value. */
  readonly builds: readonly NamedBuild[];
}

/** The modules of one state of a project. */
export interface ModuleSet {
  readonly modules: readonly Module[];
  readonly products: readonly Product[];
  moduleAt(path: string): Module;
  productOf(main: Module): Product;
  findFile(path: string): string | undefined;
}

/** The project services that modules and uses entries need. */
export interface ModuleServices {
  readonly project: ModuleSet;
  readonly workspace: Workspace;
  readonly libraries: Libraries;
  readonly parser: ModuleParser;
  readonly units: {
    find(key: string, asker: Module, product: Product | undefined, inPath?: string): readonly Module[];
    meaningsOf(key: string, asker: Module, inPath?: string): (readonly Module[])[];
    secondPartsOf(module: Module): readonly Module[];
    unresolvedPathBefore(key: string, asker: Module): string | undefined;
  };
}
