// The build step: main.ts GRAMMAR OUTPUT-FOLDER
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { grammar } from 'ohm-js';
import { emitParser, type Tuning } from './emit.js';
import { type Pattern, rulesOf } from './patterns.js';

const tuning: Tuning = {
  shared: ['_Routine', 'TypeDeclaration'],
  nesting: [
    ...['Block', '_Statement', '_Type', '_TypeArguments', '_Value', 'Parameters', 'ConformantArray', 'Variant'],
    ...['HelperType', 'ClassType', 'InterfaceType', 'Attribute'],
    ...['Parenthesized', 'SetLiteral', '_Arguments', '_Index', '_Operand', 'IfExpression'],
  ],
  memoized: ['_TypeArguments'],
  chained: ['If'],
};

function terminalsIn(pattern: Pattern): readonly string[] {
  if (pattern.type === 'token') return pattern.terminals;
  if (pattern.type === 'sequence') return pattern.items.flatMap(terminalsIn);
  if (pattern.type === 'choice') return pattern.options.flatMap(terminalsIn);
  return 'item' in pattern ? terminalsIn(pattern.item) : [];
}

const [grammarFile, outputFolder] = process.argv.slice(2);
const rules = rulesOf(grammar(readFileSync(grammarFile, 'utf8')));
// Kind 0 is for tokens that the grammar has no terminal for.
const terminals = ['<other>', ...new Set(rules.flatMap((rule) => terminalsIn(rule.body)))];
mkdirSync(outputFolder, { recursive: true });
writeFileSync(join(outputFolder, 'parser.ts'), emitParser(rules, terminals, tuning));
