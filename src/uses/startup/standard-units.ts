// All that the start-up order needs of the compiler's own units. A program with forms reaches hundreds of them, some
// with a million tokens, so each is read once and its syntax is let go.
import type { Module } from '../../project/units/module.js';
import {
  mayHideEntries,
  withoutSyntax,
  writtenEntriesOf,
  type WrittenEntry,
} from '../../project/units/written-entries.js';
import { FIRST_TO_RUN } from '../../semantics/effects/library.js';
import { hasStartupCode } from '../../semantics/effects/startup-code.js';
import { mentions } from '../../semantics/names/mentions.js';
import type { SourceFile } from '../../source/source-file.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { remember } from '../../util/collections.js';
import { libraryNamedIn } from './external-libraries.js';
import { linkedBy } from './linking.js';

export interface StandardUnit {
  readonly entries: readonly WrittenEntry[];
  readonly hasCode: boolean;
  readonly hidesUnits: boolean;
  /** See `linkedBy`. */
  readonly linked: string | undefined;
  /** See `libraryNamedIn`. */
  readonly library: string | undefined;
  /** The routine in it that installs a manager or sets the floating-point mode. */
  readonly manager: string | undefined;
}

/** A file that no edit has touched is the same object in every state of a project. */
const cache = new WeakMap<SourceFile, StandardUnit>();

export const standardUnitOf = (unit: Module): StandardUnit => remember(cache, unit.file, () => read(unit.parse()));

function read(syntax: Syntax): StandardUnit {
  const unit = {
    entries: writtenEntriesOf(syntax).map(withoutSyntax),
    hasCode: hasStartupCode(syntax),
    hidesUnits: mayHideEntries(syntax),
    linked: linkedBy(syntax),
    library: libraryNamedIn(syntax),
    manager: [...FIRST_TO_RUN].find((key) => key.startsWith('set') && mentions(syntax, key)),
  };
  for (const file of syntax.files) file.spareMemory();
  return unit;
}
