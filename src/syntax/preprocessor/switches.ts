// Compiler switches such as {$R+}, and the mode, at every token of a file.
import { remember } from '../../util/collections.js';
import type { RawDirective } from '../lexer/directive.js';
import { withinBounds } from './bounds.js';
import { ALWAYS, and, type Condition, NEVER, not, or, when } from './condition.js';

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

const MODES = ['FPC', 'OBJFPC', 'DELPHI', 'DELPHIUNICODE', 'TP', 'MACPAS', 'ISO', 'EXTENDEDPASCAL'].map(
  (mode) => `MODE ${mode}`,
);

/** For the argument of {$IFOPT R-} or {$MODESWITCH CLASS OFF}. */
export const turnsOff = (argument: string): boolean => /^\w+\s*(-|off\b)/i.test(argument);

interface Change {
  readonly token: number;
  readonly on: Condition;
}

/** What a {$PUSH} saved, for the builds that have not popped it yet. */
interface Saved {
  readonly switches: ReadonlyMap<string, Condition>;
  builds: Condition;
}

interface Setting {
  readonly name: string;
  readonly on: Condition;
}

const setting = (name: string, isOn: boolean): Setting => ({ name, on: isOn ? ALWAYS : NEVER });

/** Nearly every file has a {$MODE}. */
const modeSettings = new Map<string, readonly Setting[]>();

function settingsOfMode(symbol: string): Setting[] {
  const modes = MODES.map((mode) => setting(mode, mode === `MODE ${symbol}`));
  return symbol.startsWith('DELPHI') ? [...modes, setting('H', true)] : modes;
}

/** The switches that a directive sets. */
function settingsOf({ name, argument, symbol }: RawDirective): readonly Setting[] {
  if (name === 'MODE') return remember(modeSettings, symbol, () => settingsOfMode(symbol));
  if (name === 'MODESWITCH') return [setting(`MODESWITCH ${symbol}`, !turnsOff(argument))];
  const isShort = /^[A-Z]\d*$/.test(name) && /^[-+,]/.test(argument);
  if (isShort && argument.length > 1) {
    // Such as {$A8,B-,C+}.
    const items = `${name}${argument.toUpperCase()}`.matchAll(/(?:^|,)\s*([A-Z])([-+])/g);
    return [...items].map(([, letter, sign]) => setting(letter, sign === '+'));
  }
  if (isShort) return name.length === 1 && argument !== ',' ? [setting(name, argument === '+')] : [];
  const isLong = /^(ON\b|OFF\b|[-+](\s|$))/i.test(argument);
  return isLong ? [setting(SHORT_NAMES[name] ?? name, /^(ON|\+)/i.test(argument))] : [];
}

export class Switches {
  private readonly changes = new Map<string, Change[]>();
  private readonly pushed: Saved[] = [];

  /**
   * The builds in which a switch is on at a token. `name` is the switch's letter if it has one ("R"), or else its name
   * ("SCOPEDENUMS"); a mode is "MODE DELPHI", and a mode switch "MODESWITCH CLASS". A switch that the file has not set
   * depends on the build, through one atom that all files share.
   */
  at(name: string, token = Infinity): Condition {
    const change = this.changes.get(name)?.findLast((each) => each.token <= token);
    return change?.on ?? (name === 'SCOPEDENUMS' ? NEVER : when({ key: `~$${name}` }));
  }

  /** Records the directive's effect, if it sets switches. */
  apply(directive: RawDirective, token: number, builds: Condition): void {
    const { name } = directive;
    if (name === 'PUSH' || name === 'PUSHOPT') {
      this.pushed.push({ builds, switches: new Map([...this.changes.keys()].map((each) => [each, this.at(each)])) });
    } else if (name === 'POP' || name === 'POPOPT') {
      this.pop(token, builds);
    } else {
      for (const { name, on } of settingsOf(directive)) this.set(name, on, token, builds);
    }
  }

  private set(name: string, on: Condition, token: number, builds: Condition): void {
    const value = builds === ALWAYS ? on : or(and(builds, on), and(not(builds), this.at(name)));
    const change = { token, on: withinBounds(value, `~$${name}`) };
    const earlier = this.changes.get(name);
    if (earlier) earlier.push(change);
    else this.changes.set(name, [change]);
  }

  /** Restores, for each build, the switches saved by the last {$PUSH} that it compiled. */
  private pop(token: number, builds: Condition): void {
    let remaining = builds;
    for (let i = this.pushed.length - 1; i >= 0 && remaining !== NEVER; i--) {
      const saved = this.pushed[i];
      const popping = and(remaining, saved.builds);
      if (popping === NEVER) continue;
      for (const name of this.changes.keys()) {
        const before = saved.switches.get(name) ?? this.at(name, -1);
        if (before !== this.at(name)) this.set(name, before, token, popping);
      }
      saved.builds = withinBounds(and(saved.builds, not(popping)), '~$PUSH');
      remaining = withinBounds(and(remaining, not(popping)), '~$POP');
      if (saved.builds === NEVER) this.pushed.splice(i, 1);
    }
  }
}
