// What is known by name of the everyday units that come with the compilers, with or without their source.
import { isDelphiUnitName } from '../../project/libraries/delphi-names.js';

const names = (text: string): ReadonlySet<string> => new Set(text.trim().split(/\s+/));

/** These set up nothing but themselves, so a program that calls nothing of theirs does not notice them. */
const QUIET_ALONE = names(`
  activex baseunix commctrl consts ctypes dos errors linux messages rtlconsts shellapi shlobj strings sysconst types
  unix unixtype unixutil windows winsock`);
const QUIET_ABOVE_SYSUTILS = names(`
  classes contnrs dateutils fgl generics.collections generics.defaults inifiles math strutils syncobjs typinfo`);
/** These install hooks, such as the one that turns run-time errors into exceptions. */
const HOOKS = names('sysutils variants');

export interface LibraryUnit {
  readonly isQuiet: boolean;
  /** Whether it has SysUtils below it. Nothing else that is below it matters. */
  readonly usesSysUtils: boolean;
}

/** One key for `Classes` and `System.Classes`. */
export const withoutScope = (key: string): string => key.replace(/^(system\.win|system|winapi|vcl|data)\./, '');

export function libraryUnitNamed(key: string, hasSource: boolean): LibraryUnit | undefined {
  const name = withoutScope(key);
  if (QUIET_ABOVE_SYSUTILS.has(name)) return { isQuiet: true, usesSysUtils: true };
  if (QUIET_ALONE.has(name)) return { isQuiet: true, usesSysUtils: false };
  const isEveryday = HOOKS.has(name) || (!hasSource && !name.includes('.') && isDelphiUnitName(name));
  return isEveryday ? { isQuiet: false, usesSysUtils: name !== 'sysutils' } : undefined;
}
