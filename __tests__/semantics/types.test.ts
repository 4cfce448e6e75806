import { expect, test } from '@jest/globals';
import { open } from './support.js';

const declarations = `type
  TColor = (Red, Green); TCount = type Integer; TAlias = Integer; TRow = record Name: string; end; PRow = ^TRow;
  TItem = class end; TItemClass = class of TItem; TPart = class(TItem) end; TGet = function: TRow;
  var N: TAlias; C: TCount; B: Boolean; L: LongBool; V: Variant; S: string; R: TRow; P: PRow; Get: TGet; K: TItemClass;
    Grid: array[TColor, 1..2] of PRow; O: TObject;
  const Limit = 1.5; function Make<T>: T; begin end;`;

function typeOf(expression) {
  const { project, semantics } = open({ 'main.dpr': `program Main; ${declarations} begin Sink := ${expression} end.` });
  const [assignment] = project.modules[0].syntax.find('Assignment');
  return semantics
    .typeOf(assignment.children[1])
    .map(({ name, family }) => name ?? `some ${family}`)
    .join(' | ');
}

test.each([
  ['N', 'Integer'],
  ['C', 'TCount'],
  ['Limit', 'some real'],
  ['N shl 2 + 1', 'some integer'],
  ['N >> 2', 'some integer'],
  ['N / 2', 'some real'],
  ["S + 'a'", 'some string'],
  ['S[1]', 'some char'],
  ['(N >= 1) and not B', 'Boolean'],
  ['B and L', 'LongBool'],
  ['V or B', 'Variant'],
  ['R = R', 'some unknown'],
  ['Succ(Red)', 'TColor'],
  ['High(Grid)', 'TColor'],
  ['Grid[Red, 1]^', 'TRow'],
  ['P.Name', 'string'],
  ['Get()', 'TRow'],
  ['Get.Name', 'string'],
  ['TPart.Create', 'TPart'],
  ['K.Create()', 'TItem'],
  ['(O as TPart)', 'TPart'],
  ['PRow(O)^', 'TRow'],
  ['Make<TColor>', 'TColor'],
  ['Missing(N)', 'some unknown'],
])('%s is %s', (expression, expected) => {
  expect(typeOf(expression)).toBe(expected);
});

test('a chain of ten thousand operators has a type', () => {
  expect(typeOf(Array(10_000).fill('S').join(' + '))).toBe('some string');
});

test('a type that is defined by itself is unknown', () => {
  const { project, semantics } = open({ 'main.dpr': 'program Main; type A = class(A) end; var X: A; begin X.Y end.' });
  expect(semantics.meaningOf(project.modules[0].syntax.find('Name').at(-1)).unknown).toBeDefined();
});
