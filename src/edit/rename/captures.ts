// Tries the edits out, and qualifies each name that they would give another meaning.
import type { Project } from '../../project/project.js';
import { isBuiltByFreePascal } from '../../project/startup/compilers.js';
import type { UsesEntry } from '../../project/units/module.js';
import { changedMeaning } from '../../semantics/comparison/changed-meaning.js';
import { Correspondence } from '../../semantics/comparison/correspondence.js';
import { findChangedForm } from '../../semantics/comparison/form-check.js';
import { pathOf } from '../../semantics/names/declaration-path.js';
import { mentioningAny, mentions, namesIn } from '../../semantics/names/mentions.js';
import { nameFor } from '../../semantics/names/naming.js';
import { plainQuery } from '../../semantics/names/search.js';
import { isDeclaredThroughout } from '../../semantics/names/visibility.js';
import { blocked, isObstacle, suspected } from '../../semantics/obstacle.js';
import type { Declaration } from '../../semantics/scopes/declaration.js';
import { environmentAt } from '../../semantics/scopes/environment.js';
import { type Semantics, semanticsOf } from '../../semantics/semantics.js';
import { expandedElsewhere } from '../../semantics/usage/inline-bodies.js';
import type { Edit } from '../../source/edit.js';
import { withRenamedFiles } from '../../source/file-change.js';
import type { Location } from '../../source/problem.js';
import type { Node } from '../../syntax/tree/node.js';
import { designatorOf, isInTypePosition, isQualified } from '../../syntax/tree/shapes.js';
import { listOf } from '../../util/collections.js';
import { applyEdits, orderEdits } from '../apply-edits.js';
import { doubtsOf } from './doubts.js';
import type { PlacedObstacle } from './findings.js';

export interface Captures {
  readonly qualifiers: readonly Edit[];
  /** Each has the key of the name concerned as its subject. */
  readonly obstacles: readonly PlacedObstacle[];
}

/** A name before the edits and after them. */
interface NamePair {
  readonly name: Node<'Name'>;
  readonly later: Node<'Name'>;
  readonly problem: string | undefined;
}

export function resolveCaptures(
  edits: readonly Edit[],
  renamedFiles: ReadonlyMap<string, string>,
  project: Project,
): Captures {
  const tryOut = (all: readonly Edit[]): Correspondence => {
    const changes = withRenamedFiles(applyEdits(all), renamedFiles, (path) => project.fileSystem.read(path));
    return new Correspondence(semanticsOf(project), semanticsOf(project.withChanges(changes)), orderEdits(all));
  };
  let trial = tryOut(edits);
  const qualifiers: Edit[] = [];
  const risks: PlacedObstacle[] = [];
  const doubts = doubtsOf(trial.after);
  for (const pair of pairsIn(trial)) {
    const { name, later, problem } = pair;
    // A library without source may declare the new name too.
    const unknown = later.key === name.key ? undefined : trial.after.meaningOf(later).unknown;
    const isAtRisk = unknown !== undefined && doubts.mayBeLibrarys(later.key, later);
    const text = problem || isAtRisk ? qualifierFor(pair, trial) : undefined;
    if (text) qualifiers.push({ file: name.file, start: name.start, end: name.start, text });
    else if (isAtRisk && !problem) {
      const risk = suspected('possible-use', `${later.text} may be a library's name here: ${unknown}`);
      risks.push({ ...risk, location: name.location, subject: later.key });
    }
  }
  if (qualifiers.length > 0) trial = tryOut([...qualifiers, ...edits]);
  const stop = (location: Location, reason: string, subject: string): PlacedObstacle => ({
    ...blocked('captured', reason),
    location,
    subject,
  });
  const obstacles = pairsIn(trial).flatMap(({ name, later, problem }) =>
    problem ? stop(name.location, problem, later.key) : [],
  );
  const inForm = findChangedForm(trial);
  return { qualifiers, obstacles: [...obstacles, ...risks, ...(inForm ? [stop(inForm, inForm.message, '')] : [])] };
}

/** The names that have an old or a new spelling. */
function pairsIn(trial: Correspondence): NamePair[] {
  const keys = trial.renamedKeys();
  return mentioningAny(trial.before.ownSyntaxes(), keys).flatMap((syntax) =>
    keys
      .flatMap((key) => (mentions(syntax, key) ? namesIn(syntax, key) : []))
      .flatMap((name) =>
        listOf(trial.follow(name)).map((later) => ({
          name,
          later,
          problem: changedMeaning(name, trial) ?? hiddenType(name, later, trial),
        })),
      ),
  );
}

/** Where a type is expected, a lookup passes over variables and routines. The compilers mostly do not. */
function hiddenType(name: Node<'Name'>, later: Node<'Name'>, { before, after }: Correspondence): string | undefined {
  if (isQualified(later) || !isInTypePosition(designatorOf(name))) return undefined;
  const hiderOf = (use: Node<'Name'>, semantics: Semantics): Declaration | undefined => {
    const arity = designatorOf(use).typeArguments?.length ?? 0;
    const [nearest] = semantics.names.unqualified({ ...plainQuery(use.key, use), arity, role: 'value' }).declarations;
    return nearest && nearest.kind !== 'type' && nearest.kind !== 'typeParameter' ? nearest : undefined;
  };
  const hider = hiderOf(later, after);
  return hider && !hiderOf(name, before) ? `the type ${later.text} would be hidden by ${pathOf(hider)}` : undefined;
}

function counterpartOf(declaration: Declaration, trial: Correspondence): Declaration | undefined {
  const { identifier } = declaration;
  if (!identifier.syntax.files.some(({ path }) => trial.edits.has(path))) return declaration;
  const candidates = listOf(trial.follow(identifier)).flatMap((later) => trial.after.declarationsOf(later));
  return candidates.find((each) => trial.isSame(declaration, each));
}

/** What to write before the name, such as `Texts.` or `Self.`. */
function qualifierFor({ name, later }: NamePair, trial: Correspondence): string | undefined {
  const { before, after } = trial;
  const designator = designatorOf(name);
  const isCounter = designator.parent?.is('For') && designator.parent.counter === designator;
  const isAccessor = ['Specifier', 'MethodResolution'].includes(designator.parentOrThrow.kind);
  if (isQualified(name) || name.parent?.kind === 'Inherited' || isCounter || isAccessor) return undefined;
  const { declarations, unknown } = before.meaningOf(name);
  const [meant] = declarations;
  // Where builds find the name in different places, no one qualifier serves them all.
  const reached = declarations.filter(({ scope }) => scope === meant.scope);
  if ((unknown || reached.length < declarations.length) && !isDeclaredThroughout(reached, name, before))
    return undefined;
  // Delphi's System.Integer is ObjPas.Integer to Free Pascal, whose System.Integer has 16 bits.
  const isForBoth = before.project.dialect === 'delphi' && isBuiltByFreePascal(before.project);
  const { system } = before.implicitUnits();
  if (isForBoth && reached.some((each) => before.isInPrelude(each) || before.moduleOf(each.identifier) === system))
    return undefined;
  const declaration = meant && counterpartOf(meant, trial);
  if (!declaration || (declaration.scope.kind === 'type' && isMemberOfWith(name, before))) return undefined;
  const text = nameFor(declaration, later, after);
  if (isObstacle(text) || (!text.startsWith('Self.') && namesPrivateUnit(declaration, later, after))) return undefined;
  return text.slice(0, text.lastIndexOf('.') + 1);
}

/** Free Pascal cannot expand a generic or an inline routine elsewhere if it names a unit that only the implementation uses. */
function namesPrivateUnit({ identifier }: Declaration, at: Node, semantics: Semantics): boolean {
  const [unit, user] = [semantics.moduleOf(identifier), semantics.moduleOf(at)];
  const isPrivate = (entry: UsesEntry): boolean =>
    entry.candidates.some((each) => each === unit) && !user?.interfaceUses.includes(entry);
  return !!user?.uses.some(isPrivate) && expandedElsewhere(at, semantics) !== undefined;
}

/** `Self.` would then lead to the same member of another object. */
function isMemberOfWith(name: Node, semantics: Semantics): boolean {
  for (let each = environmentAt(name); each; each = each.outer) {
    if (each.layer.kind !== 'with') continue;
    if (semantics.lookUpMember(semantics.typeOf(each.layer.subject), name.key, name).declarations.length > 0)
      return true;
  }
  return false;
}
