// The plain forms of tokens and comments, which are nearly all of any text, as tables for the scanner.
import { terminals } from '../../parser/generated/parser.js';
import { Address, CHARACTERS, Form, Role } from './layout.js';

/** Each pattern tests one character. A zero ends the text, and \x80 stands for all letters outside ASCII. */
interface Shape {
  readonly opening: number;
  readonly continues?: RegExp;
  readonly closer?: RegExp;
  readonly extendedBy?: RegExp;
}

const SHAPES = new Map<Form, Shape>([
  [Form.TwoCharacters, { opening: 2, extendedBy: /\./ }],
  [Form.Word, { opening: 1, continues: /\w/, extendedBy: /\x80/ }],
  [Form.Decimal, { opening: 1, continues: /\d/, extendedBy: /[\w.#]/ }],
  [Form.Hexadecimal, { opening: 1, continues: /[\da-f]/i, extendedBy: /_/ }],
  [Form.Quoted, { opening: 1, continues: /[^'\r\n\0]/, closer: /'/, extendedBy: /['#]/ }],
  [Form.Blanks, { opening: 0, continues: /[ \t\r\n]/ }],
  [Form.BraceComment, { opening: 1, continues: /[^{}\0]/, closer: /\}/ }],
  [Form.LineComment, { opening: 2, continues: /[^\r\n\0]/, extendedBy: /\0/ }],
]);

/** The kind of each symbol, by its spelling. */
export const SYMBOLS: ReadonlyMap<string, number> = new Map(
  [...terminals.map((each) => [each, each]), ['(.', '['], ['.)', ']']]
    .filter(([spelling]) => /^\W+$/.test(spelling))
    .map(([spelling, terminal]) => [spelling, terminals.indexOf(terminal)]),
);

/** One or two first characters, with the form and the kind that they start. A later entry outranks an earlier one. */
function openings(): [string, Form, number][] {
  const each = (spellings: Iterable<string>, form: Form, terminal = '<other>'): [string, Form, number][] =>
    [...spellings].map((spelling) => [spelling, form, terminals.indexOf(terminal)]);
  const symbols = (length: number, form: Form): [string, Form, number][] =>
    [...SYMBOLS].filter(([{ length: own }]) => own === length).map(([spelling, kind]) => [spelling, form, kind]);
  return [
    ...symbols(1, Form.OneCharacter),
    ...symbols(2, Form.TwoCharacters),
    ...each('_abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ', Form.Word, '<name>'),
    ...each('0123456789', Form.Decimal, '<number>'),
    ...each('$', Form.Hexadecimal, '<number>'),
    ...each("'", Form.Quoted, '<string>'),
    ...each('{', Form.BraceComment),
    ...each(['//'], Form.LineComment),
    ...each(['^', '&', '>>', '>=', '(*', '{$'], Form.Rare),
  ];
}

export function writeForms(memory: Uint8Array): void {
  for (const [form, { opening, continues, closer, extendedBy }] of SHAPES) {
    memory[Address.Openings + form] = opening;
    memory[Address.Closings + form] = closer ? 1 : 0;
    for (let code = 0; code < CHARACTERS; code++) {
      const role = (bit: Role, pattern?: RegExp): number => (pattern?.test(String.fromCharCode(code)) ? bit : 0);
      memory[Address.Roles + form * CHARACTERS + code] =
        role(Role.Continues, continues) |
        (closer ? role(Role.Ends, closer) : Role.Ends) |
        role(Role.Extends, extendedBy);
    }
  }
  for (const [spelling, form, kind] of openings()) {
    const from = spelling.charCodeAt(0) * CHARACTERS + (spelling.length === 2 ? spelling.charCodeAt(1) : 0);
    const to = from + (spelling.length === 2 ? 1 : CHARACTERS);
    memory.fill(form, Address.Forms + from, Address.Forms + to);
    memory.fill(kind, Address.FormKinds + from, Address.FormKinds + to);
  }
}
