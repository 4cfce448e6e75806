import { dirname, join, resolve } from 'node:path';
import { PasmodError } from '../../source/problem.js';
import { decodeFile, type SourceFile } from '../../source/source-file.js';
import { closestName } from '../../util/suggest.js';
import { diskFileSystem, type FileSystem } from '../files/file-system.js';
import { commonFolder, resolveWritten, upwardsFrom } from '../files/paths.js';
import {
  type Configurable,
  fitsOption,
  OPTION_TYPES,
  OPTIONS,
  type OptionSpec,
  type OptionSpecs,
  type OptionValue,
  type OptionValues,
  RULE_KEYS,
  type Settings,
  type StoredRule,
} from './settings.js';

const SETTINGS_FILE_NAME = 'pasmod.config.json';

/** The settings file in the folder, or else the nearest one above it. */
export function findSettingsFile(folder: string, fileSystem: FileSystem): string | undefined {
  return upwardsFrom(folder)
    .map((above) => join(above, SETTINGS_FILE_NAME))
    .find((path) => fileSystem.kind(path) === 'file');
}

/** The settings file of the project that contains the paths. */
export function settingsFileFor(paths: readonly string[], fileSystem: FileSystem = diskFileSystem): string | undefined {
  const start = commonFolder((paths.length > 0 ? paths : ['.']).map((path) => resolve(path)));
  return start && findSettingsFile(start, fileSystem);
}

/**
 * The settings of the project that contains the paths, overridden by the command line.
 * The options of the given transforms and reports are checked. Those of others are passed on as they are.
 */
export function loadSettings(
  paths: readonly string[],
  commandLine: Settings,
  transforms: readonly Configurable[] = [],
  fileSystem: FileSystem = diskFileSystem,
  reports: readonly Configurable[] = [],
): Settings {
  const path = settingsFileFor(paths, fileSystem);
  const file = path ? decodeFile(path, fileSystem.read(path)) : undefined;
  return mergeSettings(file ? new SettingsReader(file, transforms, reports).read() : {}, commandLine);
}

/** Lists are concatenated, except that `--include` narrows a run and so replaces the stored list. */
function mergeSettings(stored: Settings, commandLine: Settings): Settings {
  const given = Object.entries(commandLine).filter(
    ([, value]) => (Array.isArray(value) ? value[0] : value) !== undefined,
  );
  const pinned = new Set([...(commandLine.define ?? []), ...(commandLine.undefine ?? [])].map(symbolOf));
  const unpinned = (symbols: readonly string[] = []): string[] => symbols.filter((name) => !pinned.has(symbolOf(name)));
  const joined = (first: readonly string[] = [], second: readonly string[] = []): string[] => [...first, ...second];
  return {
    ...stored,
    ...Object.fromEntries(given),
    exclude: joined(commandLine.exclude, stored.exclude),
    unitPath: joined(commandLine.unitPath, stored.unitPath),
    includePath: joined(commandLine.includePath, stored.includePath),
    define: joined(commandLine.define, unpinned(stored.define)),
    undefine: joined(commandLine.undefine, unpinned(stored.undefine)),
  };
}

function symbolOf(define: string): string {
  return define.split(/:?=/)[0].toLowerCase();
}

const hasOption = ({ options = {} }: Configurable, key: string): boolean => Object.hasOwn(options, key);

class SettingsReader {
  constructor(
    private readonly file: SourceFile,
    private readonly transforms: readonly Configurable[],
    private readonly reports: readonly Configurable[],
  ) {}

  read(): Settings {
    const { transforms = {}, reports = {}, rules, ...general } = this.object(this.json(), 'the file');
    delete general.$schema;
    const isOwned = (key: string): boolean =>
      !Object.hasOwn(OPTIONS, key) && this.transforms.some((each) => hasOption(each, key));
    const shared = Object.entries(general).filter(([key]) => isOwned(key));
    return {
      ...this.options(Object.fromEntries(Object.entries(general).filter(([key]) => !isOwned(key))), OPTIONS),
      transforms: this.withShared(this.section(transforms, 'transforms', this.transforms), shared),
      reports: this.section(reports, 'reports', this.reports),
      ...(rules !== undefined && { rules: this.rules(rules) }),
    };
  }

  private rules(json: unknown): Record<string, StoredRule> {
    const entries = Object.entries(this.object(json, 'rules')).map(([name, values]): [string, StoredRule] => {
      const { pattern, ...rest } = this.options(this.object(values, name), RULE_KEYS, `the rule ${name}`);
      return [
        name,
        {
          ...rest,
          pattern: typeof pattern === 'string' ? pattern : this.fail(name, `the rule ${name} has no "pattern"`),
        },
      ];
    });
    return Object.fromEntries(entries);
  }

  /** At the top level, as on the command line, an option goes to every transform that has it. */
  private withShared(own: Record<string, OptionValues>, shared: [string, unknown][]): Record<string, OptionValues> {
    const merged = { ...own };
    for (const transform of this.transforms) {
      const given = Object.fromEntries(shared.filter(([key]) => hasOption(transform, key)));
      if (Object.keys(given).length === 0) continue;
      merged[transform.name] = { ...this.options(given, transform.options ?? {}), ...own[transform.name] };
    }
    return merged;
  }

  private json(): unknown {
    try {
      return JSON.parse(this.file.text);
    } catch (error) {
      const { message } = error as SyntaxError;
      const [, cause = message, position = 0] = /^(.*) in JSON at position (\d+)/.exec(message) ?? [];
      throw new PasmodError(`this is not valid JSON: ${cause.split('\n')[0]}`, this.file.location(Number(position)));
    }
  }

  private section(json: unknown, key: string, owners: readonly Configurable[]): Record<string, OptionValues> {
    const entries = Object.entries(this.object(json, key)).map(([name, values]) => {
      const owner = owners.find((candidate) => candidate.name === name);
      if (owner) return [name, this.options(this.object(values, name), owner.options ?? {}, name)];
      // A name that resembles no known one may belong to a user's transform that is not part of this run.
      const meant = closestName(
        name,
        owners.map((known) => known.name),
      );
      if (meant) this.fail(name, `unknown name "${name}" under "${key}"; did you mean "${meant}"?`);
      return [name, this.object(values, name)];
    });
    return Object.fromEntries(entries) as Record<string, OptionValues>;
  }

  private options(json: Record<string, unknown>, options: OptionSpecs, owner?: string): OptionValues {
    const entries = Object.entries(json).map(([key, value]) => {
      if (Object.hasOwn(options, key)) return [key, this.value(key, value, options[key])];
      return this.fail(key, `unknown setting "${key}"${owner ? ` for ${owner}` : ''}${this.hint(key, options)}`);
    });
    return Object.fromEntries(entries) as OptionValues;
  }

  private hint(key: string, options: OptionSpecs): string {
    const sections = options === OPTIONS ? ['transforms', 'reports', 'rules'] : [];
    const meant = closestName(key, [...Object.keys(options), ...sections]);
    return meant ? `; did you mean "${meant}"?` : '';
  }

  private value(key: string, json: unknown, option: OptionSpec): OptionValue {
    const expected = option.choices ? `one of: ${option.choices.join(', ')}` : OPTION_TYPES[option.type];
    if (!fitsOption(json, option)) this.fail(key, `"${key}" must be ${expected}`);
    if (!option.isPath) return json as OptionValue;
    const absolute = (path: string): string => resolveWritten(dirname(this.file.path), path);
    return Array.isArray(json) ? json.map(absolute) : absolute(json as string);
  }

  private object(json: unknown, key: string): Record<string, unknown> {
    if (typeof json === 'object' && json !== null && !Array.isArray(json)) return json as Record<string, unknown>;
    return this.fail(key, `${key} must hold a JSON object`);
  }

  private fail(key: string, message: string): never {
    throw new PasmodError(message, this.file.location(Math.max(0, this.file.text.indexOf(JSON.stringify(key)))));
  }
}
