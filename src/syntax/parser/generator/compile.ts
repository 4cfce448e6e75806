// Compiles each rule to a WebAssembly function. Backtracks only where another alternative could match.
import { remember } from '../../../util/collections.js';
import { Address, KINDS_PER_SET, NO_MATCH, Register } from '../program.js';
import { type FirstTokens, firstTokensIn } from './first-tokens.js';
import type { Pattern, Rule } from './patterns.js';
import { checkRecursion, OWN_CALL, withoutOwnCall } from './recursion.js';
import * as step from './steps.js';
import { callHost, Local, type Mark, token } from './steps.js';
import * as wasm from './wasm.js';
import { block, type Code, equal, get, jump, jumpIf, type Label, set, when } from './wasm.js';

export interface Tuning {
  /** Rules whose node a later parse of the same tokens may reuse. Each must make exactly one node. */
  readonly shared: readonly string[];
  /** Rules that count towards the limit on nesting. */
  readonly nesting: readonly string[];
  /** Rules that remember where they failed, because backtracking would try them there again. */
  readonly memoized: readonly string[];
  /** Rules inlined into the rules that start with them, to save a call. They must not be in the other lists. */
  readonly inlined: readonly string[];
}

export interface Compiled {
  readonly program: Buffer;
  /** Sets of token kinds. */
  readonly sets: readonly (readonly number[])[];
  readonly nodeKinds: readonly string[];
  readonly expectations: readonly (readonly string[])[];
}

/** Where in a rule a pattern stands. */
interface Context {
  readonly rule: string;
  readonly failure: Label;
  /** The number of marks in use. The first is the rule's start. */
  readonly marks: number;
  /** Whether nothing has been matched since the rule's start, so that a node would start here. */
  readonly isAtStart: boolean;
  /** The terminals that the token is known to be one of. */
  readonly known: ReadonlySet<string> | undefined;
  /** Inside a negative lookahead, nothing counts as expected. */
  readonly isNegated: boolean;
}

/** Numbers distinct values in order of first appearance. */
class Numbering<T> {
  readonly values: T[] = [];
  private readonly numbers = new Map<string, number>();

  of(value: T): number {
    return remember(this.numbers, JSON.stringify(value), () => this.values.push(value) - 1);
  }
}

const isGuardable = ({ canBeEmpty, canBeAny }: FirstTokens): boolean => !canBeEmpty && !canBeAny;
const mayOverlap = (a: FirstTokens, b: FirstTokens): boolean =>
  !isGuardable(a) || !isGuardable(b) || [...a.terminals].some((terminal) => b.terminals.has(terminal));
const cannotFail = (pattern: Pattern): boolean =>
  pattern.type === 'close' || (pattern.type === 'repeat' && pattern.min === 0);
const markAt = (index: number): Mark => ({ token: Local.FirstMark + 2 * index, top: Local.FirstMark + 2 * index + 1 });
const further = (context: Context): Context => ({ ...context, isAtStart: false, known: undefined });

const START = markAt(0);
const hasNoMatch = equal(token, NO_MATCH);

/** @param explains Whether the program reports the tests that fail at the watched token, which makes it slower. */
export function compile(
  rules: readonly Rule[],
  terminals: readonly string[],
  tuning: Tuning,
  explains: boolean,
): Compiled {
  checkRecursion(rules, tuning.nesting);
  const first = firstTokensIn(rules);
  const sets = new Numbering<number[]>();
  const kinds = new Numbering<string>();
  const expectations = new Numbering<string[]>();
  /** The most marks that the current rule needs at once. */
  let markCount = 0;

  /** Jumps if the pattern cannot start with the token. */
  function guard(pattern: Pattern, otherwise: Label, { known, isNegated }: Context): Code {
    const tokens = first(pattern);
    if (!isGuardable(tokens) || (known && [...known].every((each) => tokens.terminals.has(each)))) return [];
    const wanted = terminals.flatMap((terminal, kind) => (tokens.terminals.has(terminal) ? [kind] : []));
    const test = wanted.length === 1 ? step.isNotKind(wanted[0]) : step.isNotInSet(sets.of(wanted));
    if (!explains || isNegated) return jumpIf(test, otherwise);
    const report = callHost('expect', expectations.of([...tokens.labels]));
    return when(test, when(equal(token, step.read(Register.Watched)), report), jump(otherwise));
  }

  function afterGuard(pattern: Pattern, context: Context): Context {
    const tokens = first(pattern);
    return isGuardable(tokens) ? { ...context, known: tokens.terminals } : context;
  }

  function match(pattern: Pattern, context: Context): Code {
    switch (pattern.type) {
      case 'any':
      case 'token':
        return [...guard(pattern, context.failure, context), ...step.take];
      case 'close':
        return step.addNode(kinds.of(pattern.kind), get(START.token), step.previousToken, get(START.top));
      case 'rule':
        return [...guard(pattern, context.failure, context), ...call(pattern.name, afterGuard(pattern, context))];
      case 'sequence':
        return pattern.items.flatMap((item, i, items) =>
          match(item, items.slice(0, i).every(({ type }) => type === 'peek') ? context : further(context)),
        );
      case 'choice':
        return choose(pattern.options, context);
      case 'peek':
        return peek(pattern.item, pattern.wanted, context);
      case 'repeat': {
        const once = pattern.min === 1 ? match(pattern.item, context) : [];
        return [...once, ...repeat(pattern.item, pattern.many, further(context))];
      }
    }
  }

  function call(name: string, context: Context): Code {
    const number = rules.findIndex((rule) => rule.name === name);
    const { body } = rules[number];
    const [lead, close, ...rest] = body.type === 'sequence' ? body.items : [];
    if (lead?.type === 'token' && close?.type === 'close' && rest.length === 0)
      return [...step.addNode(kinds.of(close.kind), token, token, step.read(Register.Top)), ...step.take];
    if (context.isAtStart && tuning.inlined.includes(name)) return match(body, context);
    const isUnlimited = name === context.rule && !tuning.nesting.includes(name);
    const calling = isUnlimited ? [OWN_CALL] : set(Local.Token, step.callRule(number, token, get(Local.Depth)));
    return [...calling, ...jumpIf(hasNoMatch, context.failure)];
  }

  /** Runs `onMatch`, which must jump away, if the pattern matches. Otherwise goes on from where the pattern started. */
  function attempt(pattern: Pattern, context: Context, onMatch: (mark: Mark) => Code): Code {
    const failure = Symbol();
    const mark = context.isAtStart ? START : markAt(context.marks);
    const marks = context.marks + Number(mark !== START);
    markCount = Math.max(markCount, marks);
    return [
      mark === START ? [] : step.place(mark),
      block(failure, match(pattern, { ...context, failure, marks }), onMatch(mark)),
      step.noteLookedAt(token),
      step.backTo(mark),
    ].flat();
  }

  /** Jumps to `matched`, or goes on if the pattern cannot start here, or fails and `mayBacktrack`. */
  function option(pattern: Pattern, mayBacktrack: boolean, matched: Label, context: Context): Code {
    const [next, inner] = [Symbol(), afterGuard(pattern, context)];
    const body = mayBacktrack ? [attempt(pattern, inner, () => jump(matched))] : [match(pattern, inner), jump(matched)];
    return block(next, guard(pattern, next, context), ...body);
  }

  function choose(options: readonly Pattern[], context: Context): Code {
    const end = Symbol();
    const overlapsLater = (i: number): boolean =>
      options.slice(i + 1).some((later) => mayOverlap(first(options[i]), first(later)));
    return block(end, ...options.map((each, i) => option(each, overlapsLater(i), end, context)), jump(context.failure));
  }

  function repeat(item: Pattern, many: boolean, context: Context): Code {
    const [lead, ...rest] = item.type === 'sequence' ? item.items : [item];
    const canFail = lead.type !== 'token' || !rest.every(cannotFail);
    const matched = Symbol();
    return (many ? wasm.loop : block)(matched, option(item, canFail, matched, context));
  }

  function peek(item: Pattern, wanted: boolean, context: Context): Code {
    const end = Symbol();
    const [ifMatched, ifNot] = wanted ? [end, context.failure] : [context.failure, end];
    const outer = { ...context, isAtStart: false, isNegated: context.isNegated || !wanted };
    const rewind = (mark: Mark): Code =>
      [step.noteLookedAt(step.previousToken), step.backTo(mark), jump(ifMatched)].flat();
    const rest =
      item.type === 'token' ? [jump(ifMatched)] : [attempt(item, afterGuard(item, outer), rewind), jump(ifNot)];
    return block(end, guard(item, ifNot, outer), ...rest);
  }

  function define({ name, body }: Rule, number: number): wasm.Routine {
    const [failure, end] = [Symbol(), Symbol()];
    const start = get(START.token);
    const onlyIf = (list: readonly string[], ...code: Code[]): Code => (list.includes(name) ? code.flat() : []);
    const entry = { rule: name, failure, marks: 1, isAtStart: true, known: undefined, isNegated: false };
    // Whoever calls a rule has tested the token, except for the first rule.
    const whole: Pattern = { type: 'rule', name };
    markCount = 1;
    const matching = block(
      failure,
      onlyIf(tuning.memoized, jumpIf(callHost('recall', number, token), failure)),
      guard(whole, failure, number === 0 ? entry : afterGuard(whole, entry)),
      match(body, afterGuard(whole, entry)),
      onlyIf(tuning.shared, callHost('offer', number, start, token)),
      jump(end),
    );
    const reusing = [set(Local.Token, callHost('reuse', number, token)), jumpIf(wasm.isZero(hasNoMatch), end)];
    const code = block(
      end,
      onlyIf(tuning.nesting, step.nestDeeper),
      step.place(START),
      onlyIf(tuning.shared, ...reusing, set(Local.Token, start)),
      matching,
      step.noteLookedAt(token),
      onlyIf(tuning.memoized, callHost('remember', number, start)),
      set(Local.Token, NO_MATCH),
    );
    const locals = markAt(markCount).token;
    const exportedAs = number === 0 ? 'start' : undefined;
    return { exportedAs, parameters: 2, hasResult: true, locals, body: [...withoutOwnCall(code, locals), ...token] };
  }

  const program = wasm.moduleOf(step.HOST, rules.map(define));
  if (Address.Sets + sets.values.length * KINDS_PER_SET > Address.Kinds) throw new Error('Too many sets of tokens');
  return { program, sets: sets.values, nodeKinds: kinds.values, expectations: expectations.values };
}
