import type { UsesEntry } from '../../project/units/module.js';
import { flatMap, unique } from '../../util/collections.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Substitution } from '../types/type.js';

/** A declaration that a lookup found, with its generic context. */
export interface Binding {
  readonly declaration: Declaration;
  /** The type arguments of the generic type that it was found in. */
  readonly substitution?: Substitution;
}

/** What a name means, over all builds. It is one of `declarations` and no other, unless `unknown` says why not. */
export class Meaning {
  /** More than one where overloads or builds differ. The one that the search meets first comes first. */
  readonly declarations: readonly Declaration[];
  /** Why it may also mean something that is not among the declarations. */
  readonly unknown: string | undefined;
  /** @internal */
  readonly bindings: readonly Binding[];
  /** @internal The uses entries that make a declaration visible, or that decide which helper applies. */
  readonly suppliers: readonly UsesEntry[];
  /** @internal The uses entries that may supply it too, but whose exports are not all known. */
  readonly suspects: readonly UsesEntry[];

  /** @internal Whether every scope in sight was read whole, and none declares the name. */
  isUndeclared = false;

  /** @internal */
  constructor(
    bindings: readonly Binding[],
    suppliers: readonly UsesEntry[],
    suspects: readonly UsesEntry[],
    unknown?: string,
  ) {
    this.declarations = declarationsIn(bindings);
    this.unknown = unknown;
    this.bindings = bindings;
    this.suppliers = suppliers;
    this.suspects = suspects;
  }

  /** The declaration, if the name surely means this one in every build. */
  get declaration(): Declaration | undefined {
    return this.unknown === undefined && this.declarations.length === 1 ? this.declarations[0] : undefined;
  }
}

function declarationsIn(bindings: readonly Binding[]): Declaration[] {
  if (bindings.length === 1) return [bindings[0].declaration];
  const all = bindings.map(({ declaration }) => declaration);
  return all.every((each, i) => all.indexOf(each) === i) ? all : unique(all);
}

/** The union of several meanings. */
export function anyOf(meanings: readonly Meaning[]): Meaning {
  if (meanings.every((meaning) => meaning === meanings[0])) return meanings[0];
  return new Meaning(
    flatMap(meanings, ({ bindings }) => bindings),
    unique(flatMap(meanings, ({ suppliers }) => suppliers)),
    unique(flatMap(meanings, ({ suspects }) => suspects)),
    meanings.find(({ unknown }) => unknown)?.unknown,
  );
}
