// Decides which items of a unit go with those that were asked for.
import type { Module } from '../../../src/project/units/module.js';
import type { Item, Part } from '../../../src/semantics/scopes/items.js';
import type { Semantics } from '../../../src/semantics/semantics.js';
import type { Location } from '../../../src/source/problem.js';
import { typeNodeOf } from '../../../src/syntax/tree/shapes.js';
import { indexBy, remember, unique } from '../../../src/util/collections.js';
import { abridged } from '../../../src/util/wording.js';
import { Refusal, type Risks } from '../refusal.js';
import { type Need, needsOf } from './needs.js';
import { tiesIn } from './ties.js';

export interface Selection {
  readonly source: Module;
  readonly items: ReadonlySet<Item>;
  /** The private items that the target has to export. */
  readonly promoted: ReadonlySet<Item>;
  /** In source order. */
  readonly parts: readonly Part[];
}

export const locationOf = ({ syntax, parts }: Item): Location => syntax.tokens.locationOf(parts[0].first);

export const namesOf = (items: Iterable<Item>): string =>
  abridged(
    [...items].map(({ name }) => name),
    5,
  );

/** The items that share a declaration with this one and cannot be parted from it, as in `A, B: array[0..9] of Byte`. */
export const inseparableFrom = ({ parts }: Item): Item[] =>
  remember(inseparable, parts, () =>
    parts.filter((part) => part.items.length > 1 && !isDivisible(part)).flatMap(({ items }) => items),
  );

const inseparable = new WeakMap<readonly Part[], Item[]>();

function isDivisible({ nodes }: Part): boolean {
  const [node] = nodes;
  const type = node.kind === 'Variable' ? typeNodeOf(node) : undefined;
  return (
    type?.kind === 'Name' &&
    node.comments.length === 0 &&
    nodes.every((each) => each.isPlain && each.firstToken === node.firstToken)
  );
}

/** What the declarations of the moved items need, and that stays. */
export function neededAtHome({ source, items }: Selection, semantics: Semantics): Item[] {
  const needs = needsOf(source, semantics).filter(
    ({ item, isInDeclaration }) => isInDeclaration && item.syntax === source.syntax,
  );
  const byUser = indexBy(needs, ({ user }) => [user]);
  const all = new Set(items);
  for (const each of all) for (const { item } of byUser.get(each) ?? []) all.add(item);
  return [...all].filter((item) => item.isExported && !items.has(item));
}

/** @throws Refusal if the items cannot leave the rest of their unit. */
export function select(source: Module, named: readonly Item[], semantics: Semantics, risks: Risks): Selection {
  const needs = needsOf(source, semantics).filter(({ item }) => item.syntax === source.syntax);
  const byUser = indexBy(needs, ({ user }) => [user]);
  const items = new Set(named);
  for (const each of items) for (const { item } of byUser.get(each) ?? []) if (!item.isExported) items.add(item);

  const stays = ({ user }: Need): boolean => !user || !items.has(user);
  const neededByRest = new Set(needs.filter(stays).map(({ item }) => item));
  const shared = [...items].filter((item) => neededByRest.has(item) && !named.includes(item));
  if (shared.length > 0) {
    const remedy = `add --symbol ${source.name}.${shared[0].name} to move and export it too`;
    const reason = `the rest of ${source.name} also needs its private ${namesOf(shared)}; ${remedy}`;
    throw new Refusal('shared-private', reason, locationOf(shared[0]));
  }
  checkTies(source, items, semantics, risks);

  const isAllPrivate = named.every(({ isExported }) => !isExported);
  const promoted = new Set(named.filter((item) => !item.isExported && (isAllPrivate || neededByRest.has(item))));
  for (const each of promoted) {
    for (const { item, isInDeclaration } of byUser.get(each) ?? [])
      if (!item.isExported && (isInDeclaration || isInHeading(item, each) || isExpanded(each))) promoted.add(item);
  }
  const parts = unique([...items].flatMap((item) => item.parts)).sort((a, b) => a.first - b.first);
  return { source, items, promoted, parts };
}

/** The heading of a private routine may exist only as the start of its body. */
function isInHeading(needed: Item, { parts }: Item): boolean {
  const keys = new Set(needed.parts.flatMap(({ nodes }) => nodes[0].find('Identifier')).map(({ key }) => key));
  return parts.some(({ nodes }) =>
    nodes[0]
      .child('Heading')
      ?.find('Name')
      .some(({ key }) => keys.has(key)),
  );
}

/** An exported routine that is inline or generic may not name anything private. */
export const isExpanded = ({ parts }: Item): boolean =>
  parts.some(
    ({ nodes: [node] }) =>
      node.find('TypeParameters').length > 0 || node.find('Directive').some(({ key }) => key === 'inline'),
  );

function checkTies(source: Module, items: ReadonlySet<Item>, semantics: Semantics, risks: Risks): void {
  for (const item of items) {
    const others = inseparableFrom(item).filter((other) => !items.has(other));
    if (others.length > 0)
      throw new Refusal(
        'one-declaration',
        `${item.name} is declared together with ${namesOf(others)}`,
        locationOf(item),
      );
  }
  const cut = tiesIn(source, semantics).filter(({ user, owner }) => items.has(owner) !== (!!user && items.has(user)));
  for (const { user, owner, member, visibility } of cut) {
    if (visibility === 'accessor')
      throw new Refusal(
        'one-declaration',
        `${owner.name} serves the property ${user?.name}, so the two have to share a unit`,
        member.location,
      );
    const access = `${user?.name ?? `the code of ${source.name}`} uses ${owner.name}.${member.text}`;
    if (visibility !== 'unknown')
      throw new Refusal(
        'private-access',
        `${access}, which is ${visibility}, so the two have to share a unit`,
        member.location,
      );
    risks.suspect('private-access', `${access}, which may be protected in an ancestor without source`, member.location);
  }
}
