import { dirname } from 'node:path';
import { WINDOWS_1252 } from '../../source/encoding.js';
import { PasmodError, type Problem } from '../../source/problem.js';
import { decodeFile, type SourceFile } from '../../source/source-file.js';
import { parseFile, type ParseOptions } from '../../syntax/parse.js';
import { includeSelector } from '../../syntax/preprocessor/include-selector.js';
import type { Symbols } from '../../syntax/preprocessor/symbol-table.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { remember, unique } from '../../util/collections.js';
import { workingOn } from '../../util/progress.js';
import type { Libraries } from '../libraries/libraries.js';
import type { ProjectFileCatalogue } from '../project-files/catalogue.js';
import type { Dialect, Settings } from '../settings/settings.js';
import type { IncludeLookup } from './include-lookup.js';
import type { Workspace } from './workspace.js';

interface ResolvedInclude {
  readonly name: string;
  readonly from: SourceFile;
  /** The file, or why there is none. */
  readonly resolved: SourceFile | string | undefined;
}

interface Parsed {
  readonly syntax: Syntax;
  readonly mode: string | undefined;
  readonly includes: readonly ResolvedInclude[];
}

/** The latest parse of each module, by path, shared by all states of a project. Older parses are dropped. */
export interface SyntaxCache {
  readonly whole: Map<string, Parsed>;
  readonly interfaces: Map<string, Parsed>;
}

/** Parses modules with the symbols and include files that apply to each. */
export class ModuleParser {
  private readonly pins: Symbols;

  constructor(
    private readonly workspace: Workspace,
    private readonly dialect: Dialect,
    private readonly libraries: Libraries,
    private readonly catalogue: ProjectFileCatalogue,
    private readonly includeLookup: IncludeLookup,
    readonly cache: SyntaxCache = { whole: new Map(), interfaces: new Map() },
  ) {
    this.pins = pinsOf(workspace.settings);
  }

  /** Empty if the file cannot be read. Its syntax then has the error. */
  fileAt(path: string): SourceFile {
    const file = this.workspace.tryToRead(path);
    return file instanceof PasmodError ? decodeFile(path, Buffer.alloc(0)) : file;
  }

  /** Reuses the cached parse if the file, its includes and its syntax mode are unchanged. */
  syntaxOf(file: SourceFile, interfaceOnly: boolean): Syntax {
    const cache = interfaceOnly ? this.cache.interfaces : this.cache.whole;
    const earlier = cache.get(file.path);
    const isSame = ({ name, from, resolved }: ResolvedInclude): boolean => this.include(name, from, file) === resolved;
    if (earlier?.syntax.file === file && earlier.includes.every(isSame) && earlier.mode === this.modeFor(file))
      return earlier.syntax;
    workingOn('reading', file.path);
    const parsed = this.parse(file, { interfaceOnly });
    cache.set(file.path, parsed);
    return parsed.syntax;
  }

  parse(file: SourceFile, extent: Pick<ParseOptions, 'interfaceOnly' | 'isTransient'>): Parsed {
    const includes: ResolvedInclude[] = [];
    const readInclude = (name: string, from: SourceFile): SourceFile | undefined => {
      const resolved = this.include(name, from, file);
      includes.push({ name, from, resolved });
      if (typeof resolved === 'string') throw new PasmodError(resolved);
      return resolved;
    };
    const symbols = this.symbolsFor(file.path);
    const mode = this.modeFor(file);
    const syntax = parseFile(file, { dialect: this.dialect, mode, symbols, readInclude, ...extent });
    const read = this.workspace.tryToRead(file.path);
    if (read instanceof PasmodError) syntax.error = { ...file.location(0), message: read.message };
    else if (syntax.error && !this.workspace.settings.encoding) syntax.error = withEncodingHint(syntax.error, syntax);
    return { syntax, mode, includes };
  }

  private include(name: string, from: SourceFile, main: SourceFile): ResolvedInclude['resolved'] {
    const paths = this.includeLookup.find(name, from.path, main.path);
    if (paths.length === 0) return undefined;
    const byTarget = paths.length > 1 ? this.includeLookup.byTarget(name, from.path, main.path) : undefined;
    if (byTarget) return includeSelector(byTarget);
    if (paths.length > 1) return `it could be ${this.workspace.describeChoice(paths)}; choose with --include-path`;
    const file = this.workspace.tryToRead(paths[0]);
    return file instanceof PasmodError ? file.message : file;
  }

  /** The syntax mode that the project files agree on. They are not read for a file that plainly sets its own. */
  private modeFor(file: SourceFile): string | undefined {
    const { path } = file;
    if (this.dialect !== 'fpc' || !this.workspace.owns(path) || setsItsMode(file)) return undefined;
    const builds = this.catalogue.covering(dirname(path)).flatMap((file) => file.builds);
    const modes = unique(builds.flatMap((build) => build.mode ?? []));
    return modes.length === 1 ? modes[0] : undefined;
  }

  private symbolsFor(path: string): Symbols {
    const precompiled = this.libraries.precompiledIn(path);
    return precompiled ? { ...pinsOf({ define: precompiled.symbolsOf(path) }), closed: true } : this.pins;
  }
}

/** In these code pages the second byte of a character can be a brace, which ends a comment early. */
function withEncodingHint(error: Problem, { files }: Syntax): Problem {
  const file = files.find(({ path }) => path === error.file);
  if (file?.encoding !== WINDOWS_1252.name || !/\P{ASCII}[{}]/u.test(file.lineText(error.line))) return error;
  return { ...error, message: `${error.message}; if the file is in Shift-JIS, GBK or Big5, pass --encoding` };
}

const modeSetters = new WeakMap<SourceFile, boolean>();

/** Checks only the start of the file. A later `{$mode}` still applies; missing it only costs reading project files. */
export const setsItsMode = (file: SourceFile): boolean =>
  remember(modeSetters, file, () => /^[ \t]*\{\$mode\s/im.test(file.text.slice(0, 4096)));

function pinsOf({ define = [], undefine = [] }: Settings): Symbols {
  const pinned = new Map<string, boolean | string>();
  for (const written of define) {
    const [name, value] = written.split(/:?=(.*)/);
    pinned.set(symbolNamed(name), value ?? true);
  }
  for (const name of undefine.map(symbolNamed)) {
    if (pinned.get(name)) throw new PasmodError(`the symbol ${name} is both defined and undefined`);
    pinned.set(name, false);
  }
  return { pinned };
}

function symbolNamed(name: string): string {
  if (/^[\p{L}\d_]+$/u.test(name)) return name.toUpperCase();
  throw new PasmodError(`"${name}" is not a conditional symbol; give each symbol its own --define or --undefine`);
}
