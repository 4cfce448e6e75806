// Writes a recursive-descent parser for a set of rules. Each function takes a position and returns the next, or -1.
import { firstTokensIn, type FirstTokens } from './first-tokens.js';
import { choice, type Pattern, type Rule } from './patterns.js';

export interface Tuning {
  /** Rules whose node a later parse of the same tokens may take over. Each must make exactly one node. */
  readonly shared: readonly string[];
  /** Rules that count towards the limit on nesting. */
  readonly nesting: readonly string[];
  /** Rules that remember where they failed, because backtracking would try them there again. */
  readonly memoized: readonly string[];
  /** Rules that end in themselves, and become a loop. A link that fails fails the chain, so nothing else may fit there. */
  readonly chained: readonly string[];
}

/** An option of a choice, as the steps that remain of it and the node that it ends in. */
interface Option {
  readonly steps: readonly Pattern[];
  readonly kind?: string;
}

function asOption(pattern: Pattern): Option {
  const body = pattern.type === 'node' ? pattern.item : pattern;
  const steps = body.type === 'sequence' ? body.items : [body];
  return { steps, kind: pattern.type === 'node' ? pattern.kind : undefined };
}

/** Numbers things in the order in which they are first met. */
class Numbering {
  readonly values: string[] = [];

  of(value: string): number {
    const index = this.values.indexOf(value);
    return index >= 0 ? index : this.values.push(value) - 1;
  }
}

export function emitParser(rules: readonly Rule[], terminals: readonly string[], tuning: Tuning): string {
  const first = firstTokensIn(rules);
  const kinds = new Numbering();
  const tokenSets = new Numbering();
  const expectations = new Numbering();
  let labelCount = 0;
  let chain: string | undefined;

  const miss = ({ labels }: Pick<FirstTokens, 'labels'>): string =>
    `if (p >= m.farthest) miss(p, ${expectations.of(JSON.stringify([...labels]))});`;
  const lookedAt = miss({ labels: new Set() });
  const firstOfSteps = (steps: readonly Pattern[]): FirstTokens => first({ type: 'sequence', items: steps });

  function startsWith({ terminals: wanted, canBeEmpty, canBeAny }: FirstTokens): string {
    if (canBeEmpty || canBeAny) return 'true';
    const numbers = [...wanted].map((terminal) => terminals.indexOf(terminal)).sort((a, b) => a - b);
    if (numbers.length === 1) return `m.kinds[p] === ${numbers[0]}`;
    return `tokenSets[${tokenSets.of(JSON.stringify(numbers)) * terminals.length} + m.kinds[p]] === 1`;
  }

  /** Code that matches the pattern at p and moves p on, or else runs `fail`. */
  function match(pattern: Pattern, fail: string): string {
    const id = labelCount++;
    const mark = `const p${id} = p, top${id} = m.top;`;
    const reset = `p = p${id}; m.top = top${id};`;
    switch (pattern.type) {
      case 'any':
        return 'p = m.next[p];';
      case 'token':
        return `if (${startsWith(first(pattern))}) p = m.next[p]; else { ${miss(first(pattern))} ${fail} }`;
      case 'rule':
        return pattern.name === chain ? 'continue chain;' : `if ((p = ${pattern.name}(p)) < 0) ${fail}`;
      case 'sequence':
        return pattern.items.map((item) => match(item, fail)).join('\n');
      case 'node':
        return `{ ${mark}\n${match(pattern.item, fail)}\naddNode(${kinds.of(pattern.kind)}, p${id}, p, top${id}); }`;
      case 'choice':
        return `{ ${mark}\n${matchOptions(pattern.options.map(asOption), id, fail)} }`;
      case 'peek': {
        const item = `peek${id}: { ${match(silent(pattern.item), `break peek${id};`)}`;
        const matched = `${pattern.item.type === 'token' ? `p = p${id};` : 'p = m.previous[p];'} ${lookedAt}`;
        return pattern.wanted
          ? `seen${id}: { ${mark} ${item} ${matched} ${reset} break seen${id}; } ${fail} }`
          : `{ ${mark} ${item} ${matched} ${fail} } ${reset} }`;
      }
      case 'repeat': {
        const once = `if (!(${startsWith(first(pattern.item))})) { ${miss(first(pattern.item))} break loop${id}; }
          ${mark}\n${match(pattern.item, `{ ${reset} break loop${id}; }`)}`;
        const required = pattern.min === 1 ? match(pattern.item, fail) : '';
        return `${required}\nloop${id}: ${pattern.many ? 'for (;;)' : ''} { ${once} }`;
      }
    }
  }

  const silent = (pattern: Pattern): Pattern => (pattern.type === 'token' ? { ...pattern, labels: [] } : pattern);

  /** Neighbouring options that start alike match their common start once, which keeps nested code linear. */
  function matchOptions(options: readonly Option[], start: number, fail: string): string {
    const id = labelCount++;
    const groups: Option[][] = [];
    for (const option of options) {
      const group = groups.at(-1);
      const [lead, own] = [group?.[0].steps[0], option.steps[0]];
      if (group && own && JSON.stringify(lead) === JSON.stringify(own)) group.push(option);
      else groups.push([option]);
    }
    const attempts = groups.map((group, i) => {
      const next = `break option${id}_${i};`;
      const [{ steps, kind }] = group;
      const rests = group.map((option) => ({ ...option, steps: option.steps.slice(1) }));
      const body =
        group.length > 1
          ? `${match(steps[0], next)}\n${matchOptions(rests, start, next)}`
          : `${match({ type: 'sequence', items: steps }, next)}
             ${kind ? `addNode(${kinds.of(kind)}, p${start}, p, top${start});` : ''}`;
      const guard = startsWith(firstOfSteps(group.length > 1 ? steps.slice(0, 1) : steps));
      return `${guard === 'true' && i > 0 ? lookedAt : ''}
        if (${guard}) { option${id}_${i}: { ${body}\nbreak choice${id}; } p = p${id}; m.top = top${id}; }`;
    });
    const expected = first(choice(options.map(({ steps }) => ({ type: 'sequence', items: steps }))));
    return `choice${id}: { const p${id} = p, top${id} = m.top;\n${attempts.join('\n')}\n${miss(expected)} ${fail} }`;
  }

  /** Left recursion becomes a loop: match a base option, then wrap it for as long as a recursive one matches. */
  function matchBody({ name, body }: Rule): string {
    const options = (body.type === 'choice' ? body.options : [body]).map(asOption);
    const recurs = ({ steps: [lead] }: Option): boolean => lead?.type === 'rule' && lead.name === name;
    if (!options.some(recurs)) return match(body, 'return -1;');
    const id = labelCount++;
    const bases = options.filter((option) => !recurs(option));
    const tails = options.filter(recurs).map((option) => ({ ...option, steps: option.steps.slice(1) }));
    return `const p${id} = p, top${id} = m.top;
      ${matchOptions(bases, id, 'return -1;')}
      grow: for (;;) { ${matchOptions(tails, id, 'break grow;')} }`;
  }

  /** Each link of a chain leaves its node open, and they all end together. */
  function matchChain({ name, body }: Rule): string {
    if (body.type !== 'node') throw new Error(`The chained rule ${name} must make a node`);
    chain = name;
    const link = match(body.item, 'return -1;');
    chain = undefined;
    return `const open = [];
      chain: for (;;) { open.push(m.top, p);\n${link}\nbreak; }
      while (open.length > 0) addNode(${kinds.of(body.kind)}, open.pop(), p, open.pop());`;
  }

  function emitRule(rule: Rule, number: number): string {
    const { name, description } = rule;
    const own = first({ type: 'rule', name });
    const guard = description ? `if (!(${startsWith(own)})) { ${miss(own)} return -1; }` : '';
    const body = `{\n${guard}\n${tuning.chained.includes(name) ? matchChain(rule) : matchBody(rule)}\nreturn p;\n}`;
    const wrapper = (['shared', 'memoized'] as const).find((role) => tuning[role].includes(name));
    const call = wrapper ? `${wrapper}(${name}$body, p, ${number})` : `${name}$body(p)`;
    const nests = tuning.nesting.includes(name);
    if (!wrapper && !nests) return `function ${name}(p) ${body}`;
    return `function ${name}$body(p) ${body}
      function ${name}(p) { ${nests ? `descend(p); p = ${call}; m.depth--; return p;` : `return ${call};`} }`;
  }

  const functions = rules.map(emitRule).join('\n\n');
  return `// Generated from the grammar by the build. Do not edit.
// @ts-nocheck
import { addNode, descend, machine as m, memoized, miss, shared, tokenSetTable } from '../machine.js';

export const nodeKinds = ${JSON.stringify(kinds.values)} as const;
export type NodeKind = (typeof nodeKinds)[number];
export const terminals: readonly string[] = ${JSON.stringify(terminals)};
export const expectations: readonly (readonly string[])[] = [${expectations.values.join(',')}];
const tokenSets = tokenSetTable([${tokenSets.values.join(',')}], ${terminals.length});
export const start: (position: number) => number = ${rules[0].name};

${functions}
`;
}
