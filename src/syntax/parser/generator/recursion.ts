// Keeps every input from overflowing the call stack. Nesting has a limit, but a chain of `else if` has none, so a rule
// that calls itself becomes a loop, with its marks on a stack of the host's.
import { type Pattern, partsOf, type Rule } from './patterns.js';
import { callHost, Local } from './steps.js';
import { type Code, get, isBlock, isZero, jump, type Label, loop, minus, plus, set, when } from './wasm.js';

/** Stands for a rule's call of itself, until `withoutOwnCall` replaces it. */
export const OWN_CALL = Symbol('own call');

const hasOwnCall = (instruction: Code[number]): boolean =>
  instruction === OWN_CALL || (isBlock(instruction) && instruction.body.some(hasOwnCall));

/** To return from its own call, the rule starts again and skips all that comes before that call. */
export function withoutOwnCall(body: Code, locals: number): Code {
  if (!body.some(hasOwnCall)) return body;
  const again: Label = Symbol();
  const marks = Array.from({ length: locals - Local.FirstMark }, (_, i) => Local.FirstMark + i);
  const [ownCalls, isStarting] = [get(Local.OwnCalls), isZero(get(Local.IsResuming))];
  const enter = [
    ...marks.map((local) => callHost('push', get(local))),
    set(Local.OwnCalls, plus(ownCalls, 1)),
    jump(again),
  ];
  const leave = [
    ...marks.toReversed().map((local) => set(local, callHost('pop'))),
    set(Local.OwnCalls, minus(ownCalls, 1)),
    set(Local.IsResuming, 1),
    jump(again),
  ];

  function resumable(code: Code): Code {
    const index = code.findIndex(hasOwnCall);
    const [before, found, after] = [code.slice(0, index), code[index], code.slice(index + 1)];
    if (after.some(hasOwnCall)) throw new Error('A rule that does not count as nesting may call itself only once');
    return isBlock(found)
      ? [...when(isStarting, before), { ...found, body: resumable(found.body) }, ...after]
      : [...when(isStarting, before, ...enter), ...set(Local.IsResuming, 0), ...after];
  }

  return loop(again, resumable(body), when(ownCalls, ...leave));
}

const callsIn = (pattern: Pattern): string[] =>
  pattern.type === 'rule' ? [pattern.name] : partsOf(pattern).flatMap(callsIn);

/** Throws if two or more rules can call each other without passing one that counts as nesting. */
export function checkRecursion(rules: readonly Rule[], nesting: readonly string[]): void {
  const free = rules.filter(({ name }) => !nesting.includes(name));
  const calls = new Map(free.map(({ name, body }) => [name, callsIn(body).filter((called) => called !== name)]));
  const recursive = [...calls.keys()].filter((name) => {
    const reached = new Set(calls.get(name));
    for (const each of reached) for (const next of calls.get(each) ?? []) reached.add(next);
    return reached.has(name);
  });
  if (recursive.length > 0) throw new Error(`One of these rules must count as nesting: ${recursive.join(', ')}`);
}
