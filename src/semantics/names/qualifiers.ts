// Tells `SysUtils.Now` and `Vcl.Forms.Application`, which start with a unit's name, from access to a member.
import type { UsesEntry } from '../../project/units/module.js';
import { buildsOf, implies, overlap } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { designatorOf, isInTypePosition } from '../../syntax/tree/shapes.js';
import { listOf } from '../../util/collections.js';
import type { Resolver } from '../resolver.js';
import { scopesOf } from '../scopes/file-scopes.js';
import { prelude } from '../scopes/prelude.js';
import { Meaning } from './meaning.js';
import { plainQuery, type Query, Search } from './search.js';

export interface Qualifier {
  /** The Name or dotted Member that names the unit. */
  readonly node: Node;
  readonly unit: readonly UsesEntry[] | 'own' | 'system';
}

const LONGEST_UNIT_NAME = 8;

/** The qualifier that the dotted chain around this name starts with. */
export function qualifierAround(
  name: Node,
  semantics: Resolver,
  names: { lookInFile(search: Search): unknown },
): Qualifier | undefined {
  let head = name.parentOrThrow;
  for (let i = 0; head.is('Member') && i < LONGEST_UNIT_NAME; i++) head = head.subject;
  if (head.kind !== 'Name') return undefined;

  const imports = semantics.importsAt(head);
  if (!imports.mayStartUnitName(head.tree.firstWordOf(head.id))) return undefined;
  const entriesByName = imports.entriesByName();
  const ownKey = scopesOf(head.syntax).unitName()?.key;
  let found: Qualifier | undefined;
  let [node, key] = [head, head.key];
  for (let i = 0; node.parent?.is('Member') && i < LONGEST_UNIT_NAME; i++) {
    const next = node.parent.member.key;
    const entries = entriesMeantBy(key, entriesByName.get(key) ?? [], head);
    if (key === ownKey) found = { node, unit: 'own' };
    else if (isMeant(entries, key, next, semantics)) found = { node, unit: entries };
    else if (key === 'system' || key === 'objpas') found = { node, unit: 'system' };
    [node, key] = [node.parent, `${key}.${next}`];
  }
  if (!found) return undefined;
  // Whatever the file itself declares hides a unit.
  const search = new Search(
    {
      ...plainQuery(head.key, head),
      role: isInTypePosition(designatorOf(node.member ?? node)) ? 'type' : 'value',
    },
    semantics,
  );
  names.lookInFile(search);
  return search.hasFound ? undefined : found;
}

/** A unit that is listed by just this name wins over one whose name only ends so. */
function entriesMeantBy(key: string, entries: readonly UsesEntry[], { condition: builds }: Node): UsesEntry[] {
  const visible = entries.filter(({ condition }) => overlap(condition, builds));
  const exact = visible.filter((entry) => entry.key === key);
  return implies(builds, buildsOf(exact)) ? exact : visible;
}

/** `Forms` stands for Vcl.Forms only if that unit declares the next name. Otherwise it may be a variable. */
function isMeant(entries: readonly UsesEntry[], key: string, next: string, semantics: Resolver): boolean {
  return entries.some(
    (entry) =>
      entry.key === key || entry.candidates.some((unit) => scopesOf(semantics.syntaxOf(unit)).unit().has(next)),
  );
}

/** The meaning of the names that make up the qualifier. */
export function unitMeaning({ node, unit }: Qualifier, semantics: Resolver): Meaning {
  const entries = typeof unit === 'string' ? [] : unit;
  const modules =
    unit === 'system' ? listOf(semantics.implicitUnits().system) : entries.flatMap(({ candidates }) => candidates);
  const syntaxes = modules.map((module) => semantics.syntaxOf(module));
  if (syntaxes.length === 0 && typeof unit === 'string') syntaxes.push(unit === 'own' ? node.syntax : prelude());
  const bindings = syntaxes
    .flatMap((syntax) => listOf(scopesOf(syntax).unitName()))
    .map((declaration) => ({ declaration }));
  return new Meaning(
    bindings,
    entries,
    [],
    bindings.length > 0 ? undefined : `the source of ${node.text} was not found`,
  );
}

/** What the name after the qualifier means. */
export function meaningIn({ unit }: Qualifier, query: Query, semantics: Resolver): Meaning {
  const search = new Search(query, semantics);
  const imports = semantics.importsAt(query.at);
  const builds = query.at.condition;
  if (unit === 'own') search.lookIn(scopesOf(query.at.syntax).unit(), builds);
  else if (unit === 'system') imports.lookInSystem(search, builds);
  else for (const entry of unit) imports.lookInEntry(entry, search, builds);
  return search.finish();
}
