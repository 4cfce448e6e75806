// Compiler switches such as {$R+}, and the mode, at every token of a file.
import { ALWAYS, and, type Condition, NEVER, not, or, when } from './condition.js';
import type { RawDirective } from './lexer.js';
import { withinBounds } from './symbol-table.js';

const SHORT_NAMES: Readonly<Record<string, string>> = {
  ASSERTIONS: 'C',
  BOOLEVAL: 'B',
  DEBUGINFO: 'D',
  EXTENDEDSYNTAX: 'X',
  IOCHECKS: 'I',
  LONGSTRINGS: 'H',
  OPENSTRINGS: 'P',
  OPTIMIZATION: 'O',
  OVERFLOWCHECKS: 'Q',
  RANGECHECKS: 'R',
  STACKFRAMES: 'W',
  TYPEDADDRESS: 'T',
  TYPEINFO: 'M',
  VARSTRINGCHECKS: 'V',
  WRITEABLECONST: 'J',
};

export const MODES = ['FPC', 'OBJFPC', 'DELPHI', 'DELPHIUNICODE', 'TP', 'MACPAS', 'ISO', 'EXTENDEDPASCAL'];

interface Change {
  readonly token: number;
  readonly on: Condition;
}

export class Switches {
  private readonly changes = new Map<string, Change[]>();
  private readonly pushed: Map<string, Condition>[] = [];

  /**
   * The builds in which a switch is on at a token. A switch goes by its letter if it has one ("R"), or by its name
   * ("SCOPEDENUMS"), and a mode as "MODE DELPHI". One that the file has not set is up to the build, in all files alike.
   */
  at(name: string, token = Infinity): Condition {
    const change = this.changes.get(name)?.findLast((each) => each.token <= token);
    return change?.on ?? (name === 'SCOPEDENUMS' ? NEVER : when({ key: `~$${name}` }));
  }

  /** Takes note of the directive, if it sets switches. */
  apply({ name, argument }: RawDirective, token: number, builds: Condition): void {
    const set = (switchName: string, on: Condition): void => {
      const value = withinBounds(or(and(builds, on), and(not(builds), this.at(switchName))), `~$${switchName}`);
      if (!this.changes.has(switchName)) this.changes.set(switchName, []);
      this.changes.get(switchName)?.push({ token, on: value });
    };
    const setting = argument.toUpperCase();
    if (name === 'PUSH') this.pushed.push(new Map([...this.changes.keys()].map((each) => [each, this.at(each)])));
    else if (name === 'POP') {
      const saved = this.pushed.pop();
      if (saved) for (const each of this.changes.keys()) set(each, saved.get(each) ?? this.at(each, -1));
    } else if (name === 'MODE') {
      for (const mode of MODES) set(`MODE ${mode}`, mode === setting.split(/\W/)[0] ? ALWAYS : NEVER);
      if (setting.startsWith('DELPHI')) set('H', ALWAYS);
    } else if (name.length === 1 && /^[-+]/.test(setting)) {
      for (const [, letter, sign] of `${name}${setting}`.matchAll(/(?:^|,)\s*([A-Z])([-+])/g)) {
        set(letter, sign === '+' ? ALWAYS : NEVER);
      }
    } else if (/^(ON\b|OFF\b|[-+]$)/.test(setting)) {
      set(SHORT_NAMES[name] ?? name, /^(ON|\+)/.test(setting) ? ALWAYS : NEVER);
    }
  }
}
