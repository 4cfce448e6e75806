import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { parse, samples } from './support.js';

describe('printing', () => {
  test.each([
    ['mixed line ends', 'begin\r\n\ta;\rb;\n end.'],
    ['a final Ctrl-Z', "begin end.\r\n\x1a'?"],
    ['an open comment after the final dot', "begin end. it's {"],
    ['wide spaces and letters', 'begin\u3000größe\u00a0:= 名前 // 😀\nend.'],
  ])('keeps %s', (_, text) => {
    const syntax = parse(text);
    expect([syntax.error, syntax.print()]).toEqual([undefined, text]);
  });

  test('gives an include once, however often it is included', () => {
    const part = '{$IFDEF A} a; {$ELSE} b; {$ENDIF} // end';
    const syntax = parse('begin {$DEFINE A}{$I part}{$UNDEF A}{$I part} end.', { includes: { part } });
    expect(syntax.print(syntax.files[1])).toBe(part);
  });

  test('shows a character that the lexer lost', () => {
    const syntax = parse('begin Alpha; Beta end.');
    syntax.tokens.ends[1]--;
    expect(syntax.print()).toBe('begin Alph; Beta end.');
  });

  test('shows a character that the lexer lost among many tokens', () => {
    const many = 'a; '.repeat(20);
    const syntax = parse(`begin ${many}Alpha; ${many}end.`);
    syntax.tokens.ends[41]--;
    expect(syntax.print()).toBe(`begin ${many}Alph; ${many}end.`);
  });

  test('shows a token that the tree lost', () => {
    const syntax = parse('begin Alpha end.');
    const { data } = syntax.tree as unknown as { data: Int32Array };
    // The root is the last node, and its last token the third of its four fields.
    data[data.length - 2]--;
    expect(syntax.print()).toBe('begin Alpha end');
  });
});

describe('mutated text', () => {
  const fragment = fc.constantFrom(
    ...["'", "'''\n", '"', '{', '}', '(*', '*)', '//', '\n', '\r', '#', '$', '%', '&', '&&', '^', '.', '..', '>', '<'],
    ...['é', '\u3000', '😀', '\x1a', '1e', '(', ')', ';', ' end', ' begin ', ' asm ', ' end.', '{$', '{$I part}'],
    ...['{$I gone}', '{$I loop}', '{$IFDEF A}', '{$IF B >}', '{$ELSE}', '{$ELSEIF C}', '{$ENDIF}', '{$MODE TP}'],
    ...['{$MODE OBJFPC}', '{$DEFINE Count := //}', '{$DEFINE A := {$ENDIF}}', '{$DEFINE T :=}', '{$PUSH}', '{$POP}'],
  );
  const splice = fc.tuple(fc.nat(), fc.constantFrom(0, 0, 1, 5, 40), fc.oneof(fragment, fc.constant('')));
  const includes = { part: 'a; {$IFDEF A} { b', loop: 'x {$I loop}' };

  test.each(samples)('of $name parses or has an error, and always prints as it was', ({ text }) => {
    const property = fc.property(fc.array(splice, { minLength: 1, maxLength: 4 }), (splices) => {
      let mutated = text;
      for (const [place, removed, inserted] of splices) {
        const at = place % (mutated.length + 1);
        mutated = mutated.slice(0, at) + inserted + mutated.slice(at + removed);
      }
      const syntax = parse(mutated, { includes });
      expect(syntax.roots.length === 0).toBe(syntax.error !== undefined);
      for (const file of syntax.files) expect(syntax.print(file)).toBe(file.text);
    });
    fc.assert(property, { seed: 5, numRuns: Number(process.env.PASMOD_FUZZ_RUNS ?? 100) });
  });
});
