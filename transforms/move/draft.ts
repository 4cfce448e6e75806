// The edits of one move, for a given choice of where its uses entries go and which names are qualified.
import { orderEdits } from '../../src/edit/apply-edits.js';
import { extensionOf } from '../../src/project/files/paths.js';
import { addUnitToProjectFile } from '../../src/project/project-files/unit-list.js';
import type { Project } from '../../src/project/project.js';
import { isMeantForDelphi } from '../../src/project/startup/compilers.js';
import type { Module, UsesEntry } from '../../src/project/units/module.js';
import { areSameUnit } from '../../src/project/units/same-unit.js';
import { unitGraphOf } from '../../src/project/units/unit-graph.js';
import type { EditsByFile } from '../../src/semantics/comparison/token-map.js';
import { semanticsOf } from '../../src/semantics/semantics.js';
import { mayBeMemberOf } from '../../src/semantics/usage/library-names.js';
import type { Edit } from '../../src/source/edit.js';
import type { SourceFile } from '../../src/source/source-file.js';
import { buildsOf } from '../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { isQualified } from '../../src/syntax/tree/shapes.js';
import { unique } from '../../src/util/collections.js';
import { References, type Requirement } from './analysis/references.js';
import type { Selection } from './analysis/selection.js';
import { Cut } from './edits/cut.js';
import {
  addAtEnd,
  addBeside,
  type Addition,
  additionOf,
  canAddBeside,
  entriesFor,
  isListed,
  type Placement,
} from './edits/entries.js';
import { fileToPasteInto, paste } from './edits/paste.js';
import { Refusal } from './refusal.js';

export class Draft {
  readonly references: References;
  readonly cut: Cut;
  /** The target's file, in the encoding that it is written in. */
  readonly targetFile: SourceFile;
  /** For each module, how many of its placements have been tried. */
  private readonly tried = new Map<Module, number>();
  private readonly qualified = new Map<Node, string>();

  /** @param target For a new unit, its empty text as a module of another project. */
  constructor(
    readonly selection: Selection,
    readonly target: Module,
    readonly isNew: boolean,
    private readonly project: Project,
  ) {
    this.references = new References(selection, semanticsOf(project));
    this.cut = new Cut(selection, project);
    this.targetFile = isNew ? target.file : fileToPasteInto(target.file, selection.source.file);
  }

  /** The modules that may gain entries. */
  get modules(): Module[] {
    return unique([this.target, ...this.references.callers.keys(), ...this.listers()]);
  }

  /** @throws Refusal */
  edits(): EditsByFile {
    const { references, cut, target, isNew, project } = this;
    const inNames: Edit[] = [
      ...references.qualifiers.map(({ file, start, end }) => ({ file, start, end, text: target.name })),
      ...[...this.qualified].map(([{ file, start }, unit]) => ({ file, start, end: start, text: `${unit}.` })),
    ];
    const options = { target: target.syntax, isNew, hasPush: !isMeantForDelphi(target, project) };
    const edits = [
      ...this.modules.flatMap((module) => this.entryEdits(module)),
      ...inNames.filter((edit) => !cut.holds(edit)),
      ...cut.removal(),
      ...paste(cut.clippings(inNames), options, references.firstUses.get(target) ?? Infinity),
      ...this.projectFileEdits(),
    ].map((edit) => (edit.file === target.file ? { ...edit, file: this.targetFile } : edit));
    for (const { file, start, text } of edits.filter((edit) => !isNew || edit.file !== target.file)) {
      if (!project.isEditable(file))
        throw new Refusal(
          'not-editable',
          'this file would have to change, but may not be edited',
          file.location(start),
        );
      if (!file.canHold(text))
        throw new Refusal(
          'encoding',
          `this file's encoding, ${file.encoding}, cannot hold the new text`,
          file.location(0),
        );
    }
    return orderEdits(edits);
  }

  /** Moves on to the module's next placement. False if there is none, which goes back to the first. */
  tryNextPlacement(module: Module): boolean {
    const next = (this.tried.get(module) ?? 0) + 1;
    const isLeft = next < this.placementsFor(module).length;
    this.tried.set(module, isLeft ? next : 0);
    return isLeft;
  }

  /** Puts the unit of its declarations before a name. False if that cannot help. */
  qualify(name: Node<'Name'>): boolean {
    const semantics = semanticsOf(this.project);
    const { declarations, suppliers } = semantics.meaningOf(name);
    if (
      isQualified(name) ||
      !name.isPlain ||
      this.qualified.has(name) ||
      declarations.some(({ scope }) => scope.kind !== 'unit')
    )
      return false;
    if (this.references.isExpandedElsewhere(name)) return false;
    const units = unique(
      declarations.map((declaration) => {
        const unit = semantics.moduleOf(declaration.identifier);
        if (this.references.moves(declaration)) return this.target.name;
        return suppliers.find(({ target }) => target === unit)?.name ?? unit?.name ?? 'System';
      }),
    );
    if (units.length === 1) this.qualified.set(name, units[0]);
    return units.length === 1;
  }

  get qualifiedCount(): number {
    return this.qualified.size;
  }

  /** The module in which a name will stand. */
  homeOf(name: Node): Module {
    return this.references.isMoved(name) ? this.target : this.project.moduleAt(name.syntax.file.path);
  }

  private placementsFor(module: Module): Placement[] {
    const { source } = this.selection;
    // A new unit lists its units in the source's order. At the start of an existing clause they hide the fewest names.
    if (module === this.target) return ['start', 'end'];
    const addition = this.additionFor(module);
    if (isListed(module, addition)) return [];
    if (module === source) return module.kind === 'unit' ? ['end', 'start'] : ['start'];
    const entries = entriesFor(module, source);
    if (!canAddBeside(entries, addition)) return module.kind === 'unit' ? ['start', 'end'] : ['start'];
    if (module.kind !== 'unit' || this.listers().includes(module)) return ['after', 'before'];
    const isDemoted = entries.some(({ section }) => section !== addition.section);
    return isDemoted ? ['start', 'after', 'before', 'end'] : ['after', 'before', 'start', 'end'];
  }

  private additionFor(module: Module): Addition {
    const { source } = this.selection;
    const section = this.references.callers.get(module)?.section ?? 'implementation';
    return additionOf(this.target, section, module === source ? undefined : buildsOf(entriesFor(module, source)));
  }

  private entryEdits(module: Module): Edit[] {
    const placement = this.placementsFor(module).at(this.tried.get(module) ?? 0);
    if (!placement) return [];
    const additions = module === this.target ? this.imports(placement === 'end') : [this.additionFor(module)];
    const model = this.isNew && module === this.target ? this.selection.source : undefined;
    if (placement === 'start' || placement === 'end') return addAtEnd(module, additions, placement, model);
    return addBeside(entriesFor(module, this.selection.source), additions[0], placement);
  }

  /** @param keepsRanks Whether a unit goes to the interface, so that it does not outrank a later one there. */
  private imports(keepsRanks: boolean): Addition[] {
    const isForTarget = (unit: UsesEntry | Module): boolean =>
      'candidates' in unit && unit.candidates.includes(this.target);
    const all: [UsesEntry | Module, Requirement][] = [...this.references.imports].filter(
      ([unit]) => !isForTarget(unit),
    );
    const lastInInterface = keepsRanks ? all.findLastIndex(([, { section }]) => section === 'interface') : -1;
    return all.map(([unit, requirement], index) => {
      const section = index <= lastInInterface ? 'interface' : requirement.section;
      if (!('candidates' in unit)) return additionOf(unit, section);
      const isAlsoNamed = (key: string): boolean => areSameUnit(unit.name, key, unit.module, this.project);
      return { name: unit.name, units: unit.candidates, section, condition: unit.condition, isAlsoNamed };
    });
  }

  /** The programs and packages that list the source as one of their files, and so have to list the target too. */
  private listers(): Module[] {
    const { project, target, isNew } = this;
    const { source } = this.selection;
    const graph = unitGraphOf(project);
    const lists = ({ module, inPath }: UsesEntry): boolean => {
      if (module.kind === 'unit')
        return (
          isNew &&
          project
            .packagesOf(source)
            .some(({ projectFiles }) =>
              projectFiles.some(({ mainSource }) => mainSource && project.findFile(mainSource) === module.path),
            )
        );
      if (module.kind === 'package') return isNew;
      return inPath !== undefined && !module.syntax.error && (isNew || !graph.reach(module).has(target));
    };
    return unique(
      graph
        .usersOf(source)
        .filter(lists)
        .map(({ module }) => module),
    );
  }

  private projectFileEdits(): Edit[] {
    const { project, target, isNew } = this;
    const ofListers = this.listers()
      .filter(({ kind }) => kind !== 'unit')
      .flatMap((main) => project.productOf(main).projectFiles);
    return (isNew ? project.projectFiles : ofListers)
      .filter(
        ({ path, members }) =>
          ['.dproj', '.lpi', '.lpk'].includes(extensionOf(path)) &&
          (ofListers.some((each) => each.path === path) ||
            members.some((member) => project.findFile(member) === this.selection.source.path)),
      )
      .flatMap(({ path }) => addUnitToProjectFile(project.readFile(path), target.path, target.name));
  }
}

/**
 * Whether a name may get its unit in front. In a class whose ancestor has no source, any name may be a member, but
 * hardly one that the project gives to a type or to a value of an enumeration.
 */
export function isSureEnough(name: Node<'Name'>, project: Project): boolean {
  const { unknown, suspects, declarations } = semanticsOf(project).meaningOf(name);
  const isOwnType = declarations.every(
    ({ kind, scope }) => scope.syntax === name.syntax && (kind === 'type' || kind === 'enumValue'),
  );
  return !unknown || (suspects.length === 0 && isOwnType && !mayBeMemberOf(undefined, name.key));
}
