// Checks that the units which a move brings together can see each other, and that their names do not clash.
import { basename } from 'node:path';
import type { Project } from '../../../src/project/project.js';
import type { Module, UsesEntry } from '../../../src/project/units/module.js';
import { unitGraphOf } from '../../../src/project/units/unit-graph.js';
import { namesIn } from '../../../src/semantics/names/mentions.js';
import type { Declaration } from '../../../src/semantics/scopes/declaration.js';
import { scopesOf } from '../../../src/semantics/scopes/file-scopes.js';
import { itemOf } from '../../../src/semantics/scopes/items.js';
import { type Semantics, semanticsOf } from '../../../src/semantics/semantics.js';
import { operatorsOf } from '../../../src/semantics/usage/operators.js';
import { ALWAYS, and, type Condition, implies, NEVER, not, or } from '../../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../../src/syntax/tree/node.js';
import { isQualified } from '../../../src/syntax/tree/shapes.js';
import { fileToPasteInto } from '../edits/paste.js';
import { Refusal, type Risks } from '../refusal.js';
import type { References } from './references.js';
import type { Selection } from './selection.js';

/** @throws Refusal if an existing unit cannot take the items. */
export function checkTarget({ source, items, parts }: Selection, target: Module, project: Project, risks: Risks): void {
  const { syntax, name } = target;
  if (syntax.error || !project.isEditable(target.file))
    throw new Refusal('not-editable', `${name} ${syntax.error ? 'does not parse' : 'may not be edited'}`);
  const own = scopesOf(source.syntax).unit();
  const moves = (key: string): boolean =>
    own
      .get(key)
      .flatMap((each) => itemOf(each) ?? [])
      .some((item) => items.has(item));
  const [clash] = scopesOf(syntax)
    .unit()
    .keys()
    .filter(moves)
    .flatMap((key) => scopesOf(syntax).unit().get(key));
  if (clash) throw new Refusal('name-taken', `${name} already declares ${clash.name}`, clash.identifier.location);

  const { encoding, bomLength } = fileToPasteInto(target.file, source.file);
  const isReadAlike = ({ file }: Node): boolean => file.encoding === encoding && file.bomLength === bomLength;
  const literals = parts.flatMap(({ nodes }) => nodes[0].find('StringLiteral'));
  const literal = literals.find((each) => !isReadAlike(each) && /\P{ASCII}/u.test(each.text));
  if (literal)
    throw new Refusal('encoding', `${name} has another encoding, which would change this string`, literal.location);

  const packagesOf = (unit: Module): string =>
    project
      .packagesOf(unit)
      .map(({ path }) => path)
      .join();
  if (packagesOf(source) !== packagesOf(target))
    risks.suspect(
      'other-builds',
      `${source.name} and ${name} are in different packages, whose compiler options may differ`,
    );
}

/** Checks that no build would have to compile code that it leaves out now, such as that for another platform. */
export function checkBuilds(
  { source }: Selection,
  references: References,
  target: Module | undefined,
  project: Project,
  risks: Risks,
): void {
  const graph = unitGraphOf(project);
  const callers = [...references.callers].flatMap(([module, { isTentative }]) => (isTentative ? [] : module));
  const isForOneTarget = ({ folder }: Module): boolean =>
    (project.settings.define ?? []).some((symbol) => symbol.toLowerCase() === basename(folder).toLowerCase());
  const hasNamesake = project.modules.some(
    (other) => other !== source && other.key === source.key && other.kind === 'unit',
  );
  // A folder that is named after a pinned symbol is one target's. The others' folders may not be at hand.
  const isReplaced = ({ module, condition }: UsesEntry): boolean =>
    hasNamesake || (condition === ALWAYS && isForOneTarget(source) && !isForOneTarget(module));
  const isUnsure = (caller: Module): boolean =>
    caller.uses.some(
      (entry) =>
        entry.candidates.includes(source) &&
        (entry.candidates.length > 1 ||
          (caller.folder !== source.folder && caller.kind === 'unit' && isReplaced(entry))),
    );
  for (const caller of callers.filter(isUnsure).slice(0, 1))
    risks.suspect('other-builds', `in some builds ${caller.name} may use another unit named ${source.name}`);
  if (!target) return;
  for (const product of graph.productsReaching(target).filter((each) => graph.reach(each).has(source))) {
    const buildsOf = (module: Module): Condition => graph.reach(product).get(module) ?? NEVER;
    const gained = and(buildsOf(target), not(buildsOf(source)));
    const isAtHand = (unit: UsesEntry | Module): boolean => {
      if (!('candidates' in unit)) return gained === NEVER;
      const builds = unit.candidates.map(buildsOf).reduce(or, NEVER);
      return implies(and(gained, unit.condition), builds) || target.uses.some(({ key }) => key === unit.key);
    };
    const fits =
      implies(gained, references.declaredIn) &&
      [...references.imports].every(([unit, { isTentative }]) => isTentative || isAtHand(unit)) &&
      callers.every((caller) => implies(and(buildsOf(caller), buildsOf(source)), buildsOf(target)));
    if (!fits)
      risks.suspect('other-builds', `${product.name} compiles ${source.name} and ${target.name} in different builds`);
  }
}

/**
 * Checks the entries that a module gained. For the target, its own name and its old entries meet the moved names too.
 * @throws Refusal
 */
export function checkNewEntries(old: Module, module: Module, isTarget: boolean, project: Project, risks: Risks): void {
  const semantics = semanticsOf(project);
  const isOld = ({ key }: UsesEntry): boolean => old.uses.some((entry) => entry.key === key);
  const added = module.uses.filter((entry) => !isOld(entry));
  for (const { key, name } of isTarget ? [module, ...module.uses] : added) {
    const isNew = added.some((entry) => entry.key === key) || !mentionsAsName(old, key);
    const clash = isNew ? nameHiddenByUnit(key, module, semantics) : undefined;
    if (clash) throw new Refusal('name-taken', `in ${module.name}, ${clash.text} would clash with the unit ${name}`);
  }
  const rivals = module.uses.filter(isOld).flatMap((entry) => operatorsOf(entry, semantics));
  for (const entry of added) {
    const rival = operatorsOf(entry, semantics).find(({ key }) => rivals.some((each) => each.key === key));
    if (rival) risks.suspect('changes-meaning', `${module.name} would also see the ${rival.key} of ${entry.name}`);
  }
  for (const { key, candidates, condition } of module.interfaceUses) {
    const isNew = !old.interfaceUses.some((entry) => entry.key === key);
    const cycle = isNew ? interfaceCycleThrough(module, candidates, condition) : undefined;
    const names = cycle?.map(({ name }) => name).join(' > ');
    if (names) throw new Refusal('interface-cycle', `these interfaces would need each other: ${names}`);
  }
}

const mentionsAsName = ({ syntax }: Module, key: string): boolean =>
  scopesOf(syntax).unit().has(key) || namesIn(syntax, key).some((name) => name.parent?.kind !== 'Member');

/** A module may not declare the name of a unit that it uses, and that name hides what other units declare. */
function nameHiddenByUnit(key: string, { syntax }: Module, semantics: Semantics): Node | undefined {
  const isImported = ({ scope, kind }: Declaration): boolean => scope.kind === 'unit' && kind !== 'unit';
  const [own] = scopesOf(syntax).unit().get(key);
  const isHidden = (name: Node<'Name'>): boolean =>
    !isQualified(name) && semantics.meaningOf(name).declarations.some(isImported);
  return own?.identifier ?? namesIn(syntax, key).find(isHidden);
}

function interfaceCycleThrough(module: Module, starts: readonly Module[], builds: Condition): Module[] | undefined {
  const paths = new Map(starts.map((unit) => [unit, [module, unit]]));
  for (const [unit, path] of paths) {
    if (unit === module) return path;
    if (unit.origin === 'standard') continue;
    const entries = unit.interfaceUses.filter(({ condition }) => and(condition, builds) !== NEVER);
    for (const next of entries.flatMap(({ candidates }) => candidates))
      if (!paths.has(next)) paths.set(next, [...path, next]);
  }
  return undefined;
}

/** @throws Refusal if a program or package would need a unit of the project that its compiler may not find. */
export function checkReach(before: Project, after: Project): void {
  for (const product of after.products) {
    const old = before.products.find(({ path }) => path === product.path);
    if (!old) continue;
    const reached = unitGraphOf(before).reach(old);
    const isListed = (unit: Module): boolean =>
      product.main?.uses.some((entry) => entry.inPath !== undefined && entry.candidates.includes(unit)) ?? false;
    const unlisted = [...reached.keys()].filter((unit) => !isListed(after.moduleAt(unit.path)));
    const folders = new Set([
      ...unlisted.map(({ folder }) => folder),
      ...product.builds.flatMap(({ unitPaths }) => unitPaths),
    ]);
    for (const unit of unitGraphOf(after).reach(product).keys()) {
      if (unit.origin !== 'project' || reached.has(before.moduleAt(unit.path)) || isListed(unit)) continue;
      const packages = after.packagesOf(unit);
      const isAtHand =
        packages.length > 0
          ? packages.includes(product) ||
            packages.some(({ members }) => members.some(({ path }) => reached.has(before.moduleAt(path))))
          : folders.has(unit.folder) && product.kind !== 'package';
      if (!isAtHand)
        throw new Refusal('out-of-reach', `${product.name} would need ${unit.name}, which it may not find`);
    }
  }
}
