import type { Semantics } from '../semantics.js';
import type { DeclarationTraits } from './declaration-traits.js';
import type { Dispatch } from './dispatch.js';
import type { Ownership } from './ownership.js';
import type { Values } from './values.js';

/** The analyses that all `CodeReader`s of one project share. */
export interface Analyses {
  readonly semantics: Semantics;
  readonly dispatch: Dispatch;
  readonly ownership: Ownership;
  readonly values: Values;
  readonly traits: DeclarationTraits;
}
