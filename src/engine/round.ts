import path from 'node:path';
import { fitExpression } from '../edit/fit-expression.js';
import type { Span } from '../edit/lines.js';
import { newFile } from '../edit/new-file.js';
import { removeVariables } from '../edit/remove-variables.js';
import { planRenames, type RenamePlan } from '../edit/rename/rename.js';
import { UsesEditor } from '../edit/uses-clause/editor.js';
import { parseRule, type Rule } from '../patterns/rule.js';
import { findMatches, parseQuery, type Query } from '../patterns/search.js';
import type { Project } from '../project/project.js';
import { areSameUnit, entriesNamed } from '../project/units/same-unit.js';
import type { Relocation } from '../semantics/comparison/counterparts.js';
import { blocked, type Obstacle } from '../semantics/obstacle.js';
import { semanticsOf } from '../semantics/semantics.js';
import type { Edit } from '../source/edit.js';
import type { FileChange } from '../source/file-change.js';
import { type Location, PasmodError } from '../source/problem.js';
import type { SourceFile } from '../source/source-file.js';
import type { Node } from '../syntax/tree/node.js';
import type { Syntax } from '../syntax/tree/syntax.js';
import { entryOf } from '../uses/new-entries.js';
import { lazy, remember } from '../util/collections.js';
import type { Place, TransformContext } from './context.js';
import { NewCode, type Withdrawn } from './new-code.js';
import { createQueries } from './queries.js';
import { isTransformable } from './read-project.js';
import type { Description, Finding, Note } from './result.js';
import { isKebabCase } from './transform.js';

/** The edits, findings and requests that one call of a transform's `run` produces. */
export class Round {
  readonly edits: Edit[] = [];
  readonly usesEditors = new Map<Syntax, UsesEditor>();
  /** Files that are created or deleted. */
  readonly wholeFiles: FileChange[] = [];
  /** From each file's old path to its new one. */
  readonly renamedFiles = new Map<string, string>();
  readonly skips: Finding[] = [];
  /** Skips that are reported even if another round follows. */
  readonly lastingSkips: Finding[] = [];
  readonly risks: Finding[] = [];
  readonly notes: Note[] = [];
  readonly described: (Description & Location)[] = [];
  /** The paths of the modules to retry if a later transform edits anything. */
  readonly undecided = new Set<string>();
  relocation: Relocation | undefined;
  newCode: NewCode | undefined;
  wantsAnother = false;
  keepsAllCode = false;
  makesProgress = false;

  /** @param earlier The names of the transforms that have run before. */
  constructor(
    readonly earlier: readonly string[] = [],
    readonly number = 0,
    readonly withdrawn: Withdrawn = new Map(),
  ) {}

  allEdits(project: Project): Edit[] {
    for (const addition of this.newCode?.units.all() ?? []) {
      const { syntax, file, name } = addition.module;
      const obstacle = remember(this.usesEditors, syntax, () => new UsesEditor(syntax)).add(entryOf(addition, project));
      if (obstacle) throw new PasmodError(`${name} needs ${addition.name}, but ${obstacle.reason}`, file.location(0));
    }
    const inClauses = [...this.usesEditors.values()].flatMap((editor) => editor.edits());
    return [...inClauses, ...(this.newCode?.edits() ?? []), ...this.edits];
  }
}

/** The context's functions do not use `this`, so a transform may destructure them. */
export function createContext(
  round: Round,
  project: Project,
  options: unknown,
  only?: ReadonlySet<string>,
): TransformContext {
  const unsafe = project.settings.unsafe ?? false;
  const modules = lazy(() =>
    project.selected.filter((module) => (only?.has(module.path) ?? true) && isTransformable(module)),
  );
  const addEdit = (edit: Edit): void => {
    if (typeof edit.text !== 'string') throw new TypeError('the text of an edit must be a string');
    round.edits.push({ ...edit, text: withLineEndsOf(edit.file, edit.text) });
  };
  const replace = ({ file, start, end }: Span, text: string): void => addEdit({ file, start, end, text });
  const newCode = (): NewCode => (round.newCode ??= new NewCode(semanticsOf(project), context, round.withdrawn));
  const rules = new Map<Query, Map<string, Rule>>();
  const context: TransformContext = {
    round: round.number,
    project,
    options,
    unsafe,
    get modules() {
      return modules();
    },
    find: (kind) =>
      modules().flatMap((module) => module.syntax.find(kind).filter((node) => project.isEditable(node.file))),
    ...createQueries(project),
    match: (pattern, ...where) =>
      findMatches(parseQuery(pattern, where), modules(), semanticsOf(project)).filter(({ file }) =>
        project.isEditable(file),
      ),
    replaceMatch(match, template, ...uses) {
      const known = remember(rules, match.query, () => new Map<string, Rule>());
      return context.applyRule(
        match,
        remember(known, `${uses} ${template}`, () => parseRule(match.query, template, uses)),
      );
    },
    applyRule(match, rule, nesting) {
      if (nesting || !newCode().rewriter.isOwnOutput(match, rule)) return newCode().replace(match, rule, nesting);
      // In later rounds these cannot be told from what this run wrote.
      if (round.number === 0) round.lastingSkips.push(finding(match, 'own-output', OWN_OUTPUT));
      return false;
    },
    nameFor: (declaration, at) => newCode().nameFor(declaration, at),
    replace,
    replaceExpression: (expression, text) => replace(expression, fitExpression(text, expression)),
    insertBefore: ({ file, start, end }, text) => addEdit({ file, start, end: start, text, otherEnd: end }),
    insertAfter: ({ file, start, end }, text) => addEdit({ file, start: end, end, text, otherEnd: start }),
    remove: (span) => replace(span, ''),
    edit: (...edits) => edits.forEach(addEdit),
    addUnit(at, unit) {
      const obstacle = addUnit(round, project, at, unit);
      if (obstacle)
        round.skips.push(finding(at, 'uses-clause', `${unit} cannot be added to the uses clause: ${obstacle.reason}`));
      return !obstacle;
    },
    removeVariables(names) {
      const { edits, refusals } = removeVariables(names, project);
      edits.forEach(addEdit);
      for (const name of names) if (!refusals.has(name)) round.described.push(removalOf(name));
      for (const [name, { code, reason }] of refusals)
        round.skips.push(finding(name, code, `${name.text} stays: ${reason}`));
    },
    rename(declaration, newName) {
      const plan = planRenames([{ declarations: [declaration], newName }], project);
      const obstacles = plan.obstacles.filter(({ isSuspicion }) => !(isSuspicion && unsafe));
      for (const { location, code, reason, subject } of obstacles)
        round.skips.push(finding(location, code, `${subject} keeps its name: ${reason}`));
      if (obstacles.length === 0) addRenames(round, plan);
      return obstacles.length === 0;
    },
    carryOut: (plan) => addRenames(round, plan),
    createFile: (name, text, like) => void round.wholeFiles.push(newFile(path.resolve(project.root, name), text, like)),
    deleteFile: (file) => void round.wholeFiles.push({ path: file.path, before: file.bytes, after: undefined }),
    skip: (place, code, reason, cites?: Location) => void round.skips.push(finding(place, code, reason, cites)),
    failCheck: (place, code, reason) => void round.skips.push({ ...finding(place, code, reason), failsCheck: true }),
    acceptRisk(place, code, reason) {
      (unsafe ? round.risks : round.skips).push(finding(place, code, reason));
      return unsafe;
    },
    takeRisk: (place, code, reason, cites) => void round.risks.push(finding(place, code, reason, cites)),
    describe: (place, description) => void round.described.push({ ...locationOf(place), ...description }),
    earlier: round.earlier,
    note: (message, place) => void round.notes.push({ ...(place && locationOf(place)), message }),
    reconsider: (module) => void round.undecided.add(module.path),
    keepsAllCode: () => void (round.keepsAllCode = true),
    makesProgress: () => void (round.makesProgress = true),
    relocate: (relocation) => void (round.relocation = relocation),
    runAgain: () => void (round.wantsAnother = true),
  };
  return context;
}

const OWN_OUTPUT = 'the rule matches its own output, and this reads like that output; --once replaces it anyway';

const removalOf = (variable: Node): Description & Location => ({
  ...variable.location,
  what: `Deletes the variable ${variable.text}`,
  why: 'Nothing mentions it in any build.',
  counts: ['variable deleted', 'variables deleted'],
});

/** Returns the obstacle if the unit cannot be added. */
function addUnit(round: Round, project: Project, at: Node, name: string): Obstacle | undefined {
  const { syntax, condition } = at;
  const module = project.moduleAt(syntax.file.path);
  if (areSameUnit(name, module.key, module, project)) return undefined;
  if (!project.isEditable(syntax.file)) return blocked('uses-clause', `${syntax.file.path} may not be edited`);
  // What a unit of Delphi's declares is not known without its source, so it goes where it outranks no other.
  const goesFirst =
    project.lookup.libraries.isShipped(name) &&
    !project.findUnit(name, module) &&
    module.interfaceUses.length > 0 &&
    entriesNamed(name, module.uses, project).every(({ section }) => section === 'interface');
  const section = goesFirst || at.kind === 'Interface' || at.ancestor('Interface') ? 'interface' : 'implementation';
  const editor = remember(round.usesEditors, syntax, () => new UsesEditor(syntax));
  return editor.add(entryOf({ module, name, section, at: 'start', condition }, project));
}

function addRenames(round: Round, { edits, renamedFiles, obstacles, warnings, restsOnAssumption }: RenamePlan): void {
  for (const edit of edits) round.edits.push(edit);
  for (const [path, newPath] of renamedFiles) round.renamedFiles.set(path, newPath);
  for (const { location, code, reason } of obstacles) round.risks.push(finding(location, code, reason));
  for (const { location, message } of warnings) round.notes.push({ ...locationOf(location), message });
  if (restsOnAssumption)
    round.notes.push({
      message: 'units whose source was not found were taken not to declare the old name; --unit-path lets pasmod check',
    });
}

const hasBareLf = new WeakMap<SourceFile, boolean>();
const BARE_LF = /(?<!\r)\n/g;

/** Converts LF to the file's line end, unless the file has bare LFs: the LF may then be moved original text. */
function withLineEndsOf(file: SourceFile, text: string): string {
  if (!text.includes('\n') || remember(hasBareLf, file, () => file.text.search(BARE_LF) >= 0)) return text;
  return text.replace(BARE_LF, file.lineEnd);
}

function finding(place: Place, code: string, reason: string, cites?: Location): Finding {
  if (!isKebabCase(code) || typeof reason !== 'string') {
    throw new TypeError('a skip or a risk needs a place, a code such as "address-taken", and a reason');
  }
  return { ...locationOf(place), code, reason, ...(cites && { cites }) };
}

function locationOf(place: Place): Location {
  if ('start' in place) return place.file.location(place.start);
  if ('node' in place) return locationOf(place.node);
  if ('line' in place) return { file: place.file, line: place.line, column: place.column };
  return (place.syntax.roots[0]?.child('UnitName') ?? place.syntax.roots[0])?.location ?? place.file.location(0);
}
