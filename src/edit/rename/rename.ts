// Plans renames: all the edits, or the places that stand in the way.
import type { Project } from '../../project/project.js';
import { flagOf } from '../../project/startup/managers.js';
import { pathOf } from '../../semantics/names/declaration-path.js';
import { blocked } from '../../semantics/obstacle.js';
import type { Declaration } from '../../semantics/scopes/declaration.js';
import { type Semantics, semanticsOf } from '../../semantics/semantics.js';
import type { Edit } from '../../source/edit.js';
import { PasmodError } from '../../source/problem.js';
import { decodeFile, positionKey } from '../../source/source-file.js';
import { parseFile } from '../../syntax/parse.js';
import { indexBy, listOf, unique } from '../../util/collections.js';
import { resolveCaptures } from './captures.js';
import { checkClashes } from './clashes.js';
import { warnOfData, warnOfStrings } from './data-uses.js';
import { Findings, type PlacedObstacle, type Remark } from './findings.js';
import { renameInForms } from './form-names.js';
import { Group, withoutAttribute } from './group.js';
import { renamePlainWords } from './plain-words.js';
import { checkRoles } from './roles.js';
import { withStandIns } from './stand-ins.js';
import { renameUnitFiles } from './unit-files.js';
import { managerFlagsOf, renameUnitNames } from './unit-names.js';

export interface RenameRequest {
  /** One declaration, or several of one name. A unit is a declaration of kind `unit`. */
  readonly declarations: readonly Declaration[];
  readonly newName: string;
}

export interface RenamePlan {
  /** To be made only if there are no obstacles, or only suspicions that the user accepts. */
  readonly edits: readonly Edit[];
  /** From each file's old path to its new one. */
  readonly renamedFiles: ReadonlyMap<string, string>;
  readonly obstacles: readonly PlacedObstacle[];
  /** Where a name may be data, and what else is renamed. */
  readonly warnings: readonly Remark[];
  /** Whether source that is missing was taken not to declare a name. */
  readonly restsOnAssumption: boolean;
}

/** Words that parse as names, but that mean something else in some places. */
const SPECIAL_WORDS = new Set(
  'class on operator out private property protected public published result self specialize strict'.split(' '),
);
/** A compiler may read these as the end of the declaration before. The name of a routine or a property follows a keyword. */
const DIRECTIVES = new Set(
  'abstract cdecl cvar dynamic export external far final inline near overload override pascal register reintroduce safecall sealed static stdcall varargs virtual'.split(
    ' ',
  ),
);
/** The most warnings that one rename gives. */
const MAX_WARNINGS = 12;

interface Task extends RenameRequest {
  readonly findings: Findings;
  /** The new name without an `&`. */
  readonly name: string;
}

/** @throws PasmodError if a new name is not a name. */
export function planRenames(requests: readonly RenameRequest[], project: Project): RenamePlan {
  const view = withStandIns(project);
  const semantics = semanticsOf(view);
  const tasks = requests.flatMap((request) => tasksFor(request, semantics));
  const feasible = tasks.filter((task) => isOwn(task, semantics));
  for (const task of feasible.filter(isUnit)) renameUnit(task, semantics);
  const groups = feasible
    .filter((task) => !isUnit(task))
    .map((task) => ({ task, group: renameDeclaration(task, semantics) }));
  const byName = indexBy(groups, ({ task }) => [task.name.toLowerCase()]);
  for (const { task, group } of groups) {
    const others = byName.get(task.name.toLowerCase())?.flatMap((each) => [...each.group.members]);
    checkClashes(group, task.name, others ?? []);
  }
  checkEdits(tasks, project);

  const all = tasks.map(({ findings }) => findings);
  // The renames that are sure to fail would only make the others seem to.
  const tried = all.filter(({ obstacles }) => obstacles.every(({ isSuspicion }) => isSuspicion));
  const edits = tried.flatMap((each) => each.edits);
  const renamedFiles = new Map(tried.flatMap((each) => [...each.renamedFiles]));
  const captures = resolveCaptures(edits, renamedFiles, view);
  const subjectOf = (key: string): string => {
    const task =
      tasks.find(({ name }) => name.toLowerCase() === key) ??
      tasks.find(({ declarations }) => declarations[0].key === key);
    return task?.findings.subject ?? (requests.length > 1 ? 'One of the renames' : all[0].subject);
  };
  const locked = captures.qualifiers.filter(({ file }) => !project.isEditable(file));
  return {
    edits: [...captures.qualifiers, ...edits],
    renamedFiles,
    obstacles: distinct([
      ...all.flatMap(({ obstacles }) => obstacles),
      ...captures.obstacles.map((obstacle) => ({ ...obstacle, subject: subjectOf(obstacle.subject) })),
      ...locked.map(({ file, start }) => ({ ...NOT_EDITABLE, location: file.location(start), subject: subjectOf('') })),
    ]),
    warnings: all.flatMap(({ warnings }) => abridge(distinct(warnings))),
    restsOnAssumption: groups.some(({ group }) => group.restsOnAssumption),
  };
}

const NOT_EDITABLE = blocked(
  'not-editable',
  'this file would have to change, and it is excluded or outside the given paths',
);

const isUnit = ({ declarations }: RenameRequest): boolean => declarations[0].kind === 'unit';

const distinct = <Item>(items: readonly Item[]): Item[] => [
  ...new Map(items.map((each) => [JSON.stringify(each), each])).values(),
];

function abridge(warnings: readonly Remark[]): readonly Remark[] {
  if (warnings.length <= MAX_WARNINGS) return warnings;
  const last = warnings[MAX_WARNINGS - 1];
  const message = `${last.message} (and ${warnings.length - MAX_WARNINGS} more such places)`;
  return [...warnings.slice(0, MAX_WARNINGS - 1), { ...last, message }];
}

function tasksFor(request: RenameRequest, semantics: Semantics): Task[] {
  const { declarations, newName } = request;
  const parts = isUnit(request) ? newName.split('.') : [newName];
  const readsAsDirective =
    DIRECTIVES.has(newName.toLowerCase()) && ['type', 'field', 'variable', 'constant'].includes(declarations[0].kind);
  if (!parts.every(isName) || readsAsDirective) {
    const advice = newName.includes('.') && !isUnit(request) ? ': give only its last part' : '';
    throw new PasmodError(`"${newName}" cannot be the name of ${pathOf(declarations[0])}${advice}`);
  }
  const name = newName.replaceAll('&', '');
  const task = { ...request, name, findings: new Findings(pathOf(declarations[0])) };
  const units = isUnit(request) ? declarations.flatMap(({ identifier }) => listOf(semantics.moduleOf(identifier))) : [];
  const flags = unique(units.flatMap((unit) => managerFlagsOf(unit, semantics)));
  return flags.length > 0 ? [task, ...tasksFor({ declarations: flags, newName: flagOf(name) }, semantics)] : [task];
}

export function isName(text: string): boolean {
  if (!/^&?[\p{L}_][\p{L}\p{N}_]*$/u.test(text) || SPECIAL_WORDS.has(text.toLowerCase())) return false;
  const file = decodeFile('<name>', Buffer.from(`program P; var ${text}: T; begin ${text} := 1 end.`));
  return !parseFile(file, {
    dialect: 'delphi',
    symbols: { pinned: new Map(), closed: true },
    readInclude: () => undefined,
  }).error;
}

function isOwn({ declarations, findings }: Task, semantics: Semantics): boolean {
  for (const { kind, name, identifier } of declarations) {
    if (kind === 'result' || kind === 'self' || identifier.kind === 'OperatorSymbol')
      findings.stop(identifier, blocked('called-by-name', `the compiler gives ${name} its name`));
    else if (semantics.moduleOf(identifier)?.origin !== 'project')
      findings.stop(identifier, blocked('library-member', `${name} is a library's`));
  }
  return findings.obstacles.length === 0;
}

function renameUnit({ declarations, newName, name, findings }: Task, semantics: Semantics): void {
  const units = declarations.flatMap(({ identifier }) => listOf(semantics.moduleOf(identifier)));
  renameUnitNames(units, newName, semantics, findings);
  for (const unit of units) renameUnitFiles(unit, name, semantics.project, findings);
  renameInForms(declarations, name, semantics, findings);
  warnOfStrings(units[0].name, semantics, findings);
  for (const section of units
    .flatMap(({ syntax }) => syntax.find('ConstSection'))
    .filter(({ firstWord }) => firstWord === 'resourcestring')
    .slice(0, 1))
    findings.warn(section, "translations find these resource strings by the unit's name");
}

function renameDeclaration({ declarations, newName, name, findings }: Task, semantics: Semantics): Group {
  const group = new Group(declarations, semantics, findings);
  for (const { syntax, firstToken, key } of group.nodes)
    findings.renameTokens(syntax, firstToken, firstToken, key === group.key ? newName : withoutAttribute(newName));
  renamePlainWords(group, newName);
  renameInForms([...group.members], name, semantics, findings);
  checkRoles(group);
  warnOfData(group);
  return group;
}

function checkEdits(tasks: readonly Task[], project: Project): void {
  const written = new Map<string, { text: string; subject: string }>();
  const newPaths = new Map<string, string>();
  for (const { findings } of tasks) {
    const reported = new Set<string>();
    for (const edit of findings.edits) {
      const { file, start, text } = edit;
      const earlier = written.get(positionKey(file, start));
      written.set(positionKey(file, start), earlier ?? { text, subject: findings.subject });
      if (reported.has(file.path)) continue;
      if (earlier && earlier.text !== text)
        findings.stop(
          edit,
          blocked('two-names', `${earlier.subject} is renamed to ${earlier.text}, and the two must keep one name`),
        );
      else if (!project.isEditable(file)) findings.stop(edit, NOT_EDITABLE);
      else continue;
      reported.add(file.path);
    }
    for (const [path, newPath] of findings.renamedFiles) {
      const start = { file: path, line: 1, column: 1 };
      if (!project.isEditable(path) || !project.isEditable(newPath)) findings.stop(start, NOT_EDITABLE);
      if ((newPaths.get(newPath.toLowerCase()) ?? path) !== path)
        findings.stop(start, blocked('name-taken', 'another unit gets the same name'));
      newPaths.set(newPath.toLowerCase(), path);
    }
  }
}
