import { type FileSummary, summarizeFile } from '../../project/files/file-summary.js';
import type { Module } from '../../project/units/module.js';
import type { Problem } from '../../source/problem.js';
import type { Syntax } from '../../syntax/tree/syntax.js';

export interface ParseResult {
  readonly path: string;
  readonly error: Problem | undefined;
  readonly warnings: readonly Problem[];
  readonly summary: FileSummary | undefined;
}

export function parseResultOf(module: Module): ParseResult {
  const syntax = module.parse();
  const error = syntax.error ?? roundTripError(syntax);
  // A file that cannot be read has no text either.
  const summary = module.file.text === '' ? undefined : { ...summarizeFile(module.file), parses: !syntax.error };
  return { path: module.path, error, warnings: syntax.warnings, summary };
}

/** Printing the trees must reproduce the files. If it does not, the parser has lost some text. */
function roundTripError(syntax: Syntax): Problem | undefined {
  for (const file of syntax.files) {
    const printed = syntax.print(file);
    if (printed === file.text) continue;
    let offset = 0;
    while (printed[offset] === file.text[offset]) offset++;
    return {
      ...file.location(offset),
      message: 'the parsed file does not print back as this text, which is a bug in pasmod',
    };
  }
  return undefined;
}
