// The build step, which compiles the grammar for machine.ts: main.ts GRAMMAR OUTPUT-FOLDER
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { grammar } from 'ohm-js';
import { childShapesOf } from './child-shapes.js';
import { compile, type Tuning } from './compile.js';
import { namedChildrenSource } from './named-children.js';
import { partsOf, type Pattern, rulesOf } from './patterns.js';
import { simplify } from './simplify.js';

const tuning: Tuning = {
  shared: ['_Routine', 'TypeDeclaration'],
  nesting: [
    ...['Block', '_Statement', '_Type', '_TypeArguments', '_Value', 'Parameters', 'ConformantArray', 'Variant'],
    ...['HelperType', 'ClassType', 'InterfaceType', 'Attribute', 'ShortStringType'],
    ...['Parenthesized', 'SetLiteral', '_Arguments', '_Index', '_Operand', 'IfExpression'],
  ],
  memoized: ['_TypeArguments'],
  inlined: [
    '_Sum',
    '_Term',
    '_Factor',
    '_Postfix',
    '_Primary',
    '_SimpleStatement',
    '_Target',
    '_Expression',
    '_TypeName',
  ],
};

const terminalsIn = (pattern: Pattern): readonly string[] =>
  pattern.type === 'token' ? pattern.terminals : partsOf(pattern).flatMap(terminalsIn);

const [grammarFile, outputFolder] = process.argv.slice(2);
const source = readFileSync(grammarFile, 'utf8');
const rules = rulesOf(grammar(source));
// Kind 0 is for tokens that the grammar has no terminal for.
const terminals = ['<other>', ...new Set(rules.flatMap((rule) => terminalsIn(rule.body)))];
if (terminals.length > 256) throw new Error('The grammar has too many terminals for 8-bit token kinds');
const simplified = rules.map(simplify);
const { program, sets, nodeKinds } = compile(simplified, terminals, tuning, false);
const { program: explaining, expectations } = compile(simplified, terminals, tuning, true);
mkdirSync(outputFolder, { recursive: true });
writeFileSync(
  join(outputFolder, 'parser.ts'),
  `// Generated from the grammar by the build. Do not edit.
import type { Slot } from '../program.js';

export const nodeKinds = ${JSON.stringify(nodeKinds)} as const;
export type NodeKind = (typeof nodeKinds)[number];
${namedChildrenSource(source, childShapesOf(rules))}export const terminals: readonly string[] = ${JSON.stringify(terminals)};
export const tokenSets: readonly (readonly number[])[] = JSON.parse('${JSON.stringify(sets)}');
export const expectations = (): readonly (readonly string[])[] => JSON.parse(${JSON.stringify(JSON.stringify(expectations))});
export const program: string = '${program.toString('base64')}';
export const explainingProgram: string = '${explaining.toString('base64')}';
`,
);
