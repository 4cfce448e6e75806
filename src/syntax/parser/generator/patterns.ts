// Ohm's rule objects, reduced to the few patterns that the parser generator knows.
import { type Grammar, pexprs } from 'ohm-js';

export type Pattern =
  | { type: 'token'; terminals: readonly string[]; labels: readonly string[] }
  | { type: 'any' }
  | { type: 'rule'; name: string }
  | { type: 'sequence'; items: readonly Pattern[] }
  | { type: 'choice'; options: readonly Pattern[] }
  | { type: 'repeat'; item: Pattern; min: 0 | 1; many: boolean }
  | { type: 'peek'; item: Pattern; wanted: boolean }
  /** Makes a node of all that the rule has matched so far. Ohm allows a case only at the top of its rule. */
  | { type: 'close'; kind: string };

export interface Rule {
  readonly name: string;
  readonly body: Pattern;
  readonly description: string | undefined;
}

/** The fields of Ohm's parsing expressions, which its own typings leave out. */
interface OhmExpression {
  obj: string;
  index: number;
  ruleName: string;
  expr: OhmExpression;
  args: OhmExpression[];
  terms: OhmExpression[];
  factors: OhmExpression[];
}

const isCapitalized = (name: string): boolean => /^[A-Z]/.test(name);
const caseLabel = (ruleName: string): string | undefined => /^_?[^_]+_(.+)$/.exec(ruleName)?.[1];

/** The kind of node that a rule makes, by the conventions at the top of the grammar. */
export function nodeKindOf(ruleName: string): string | undefined {
  const name = caseLabel(ruleName) ?? ruleName;
  return isCapitalized(name) ? name : undefined;
}

/** The rules that are called, the start rule first. Token rules, cases and rules with parameters are inlined. */
export function rulesOf(grammar: Grammar): Rule[] {
  const isInlined = (name: string): boolean =>
    /^[a-z]/.test(name) || caseLabel(name) !== undefined || grammar.rules[name].formals.length > 0;

  function bodyOf(name: string, args: readonly Pattern[]): Pattern {
    const { body, description } = grammar.rules[name];
    const item = convert(body as unknown as OhmExpression, args);
    const kind = nodeKindOf(name);
    if (kind) return { type: 'sequence', items: [item, { type: 'close', kind }] };
    return description ? described(item, description) : item;
  }

  function convert(expression: OhmExpression, args: readonly Pattern[]): Pattern {
    const is = (type: unknown): boolean => expression instanceof (type as new () => unknown);
    const inner = (child: OhmExpression): Pattern => convert(child, args);
    if (is(pexprs.Terminal)) return { type: 'token', terminals: [expression.obj], labels: [`"${expression.obj}"`] };
    if (is(pexprs.Param)) return args[expression.index];
    if (is(pexprs.Seq)) return { type: 'sequence', items: expression.factors.map(inner) };
    if (is(pexprs.Alt)) return choice(expression.terms.map(inner));
    if (is(pexprs.Opt)) return { type: 'repeat', item: inner(expression.expr), min: 0, many: false };
    if (is(pexprs.Star)) return { type: 'repeat', item: inner(expression.expr), min: 0, many: true };
    if (is(pexprs.Plus)) return { type: 'repeat', item: inner(expression.expr), min: 1, many: true };
    if (is(pexprs.Not)) return { type: 'peek', item: inner(expression.expr), wanted: false };
    if (is(pexprs.Lookahead)) return { type: 'peek', item: inner(expression.expr), wanted: true };
    if (!is(pexprs.Apply)) throw new Error(`The parser generator has no pattern for ${String(expression)}`);
    const name = expression.ruleName;
    if (name === 'any') return { type: 'any' };
    return isInlined(name) ? bodyOf(name, expression.args.map(inner)) : { type: 'rule', name };
  }

  return Object.keys(grammar.rules)
    .filter((name) => !isInlined(name))
    .map((name) => ({ name, body: bodyOf(name, []), description: grammar.rules[name].description ?? undefined }));
}

/** The patterns directly inside this one. */
export function partsOf(pattern: Pattern): readonly Pattern[] {
  if (pattern.type === 'sequence') return pattern.items;
  if (pattern.type === 'choice') return pattern.options;
  return 'item' in pattern ? [pattern.item] : [];
}

/** An ordered choice, with neighbouring single tokens merged into one test. */
export function choice(options: readonly Pattern[]): Pattern {
  const merged: Pattern[] = [];
  for (const option of options.flatMap((each) => (each.type === 'choice' ? each.options : [each]))) {
    const previous = merged.at(-1);
    if (previous?.type === 'token' && option.type === 'token') {
      merged[merged.length - 1] = {
        type: 'token',
        terminals: [...previous.terminals, ...option.terminals],
        labels: [...previous.labels, ...option.labels],
      };
    } else merged.push(option);
  }
  return merged.length === 1 ? merged[0] : { type: 'choice', options: merged };
}

function described(pattern: Pattern, description: string): Pattern {
  switch (pattern.type) {
    case 'token':
      return { ...pattern, labels: [description] };
    case 'choice':
      return { ...pattern, options: pattern.options.map((option) => described(option, description)) };
    case 'sequence':
      return { ...pattern, items: pattern.items.map((item, i) => (i === 0 ? described(item, description) : item)) };
    default:
      return pattern;
  }
}
