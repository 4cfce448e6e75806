import { expect, test } from '@jest/globals';
import { readXml } from '../../src/project/project-files/xml.js';
import { orError, type PasmodError } from '../../src/source/problem.js';
import { decodeFile } from '../../src/source/source-file.js';

const read = (text: string) => readXml(decodeFile('/a.dproj', Buffer.from(text)), 'A');

test('elements, attributes and text are read, and the rest is skipped', () => {
  const root = read(`\ufeff<?xml version="1.0"?>\r\n<!DOCTYPE A [ <!ELEMENT A ANY> ]>\r\n<!-- <A/> -->
    <A><B.1 x = "y='1' >" y='"2"'/><!-- <C/> --><C> a &lt; b &amp;amp; &#233;&#xE9; &other; & c\r\nd </C >
    <C><![CDATA[<&lt;>]]><Größe z="&quot;&#13;&#10;"></Größe></C></A>\r\n`);
  expect(root.children.map(({ tag }) => tag)).toEqual(['B.1', 'C', 'C']);
  expect(['x', 'y', 'z'].map((name) => root.at('B.1').attribute(name))).toEqual(["y='1' >", '"2"', undefined]);
  expect(root.all('C').map(({ text }) => text)).toEqual(['a < b &amp; éé &other; & c\nd', '<&lt;>']);
  expect([root.all('C')[1].at('Größe').attribute('z'), root.at('C/Größe')]).toEqual(['"\r\n', undefined]);
});

test.each([
  ['<A>\n<B>\n</A>', '3:1 expected </B>'],
  ['<A><B></BC></A>', '1:7 expected </B>'],
  ['<A>\n<B/>\n', '2:5 <A> is never closed'],
  ['<A/></A>', '1:5 this closing tag has no opening tag'],
  ['<A/><A/>', '1:5 this is a second root element'],
  ['<A x=1/>', '1:1 the tag <A> has a broken attribute, or no ">"'],
  ['<A>\n<<<<<<< HEAD\n</A>', '2:1 "<" is not followed by a name'],
  ['<A><!-- </A>', '1:4 this comment or declaration is never closed'],
  ['no XML', '1:1 there is text outside the root element'],
  ['<A>'.repeat(200), '1:304 elements are nested more than 100 deep'],
])('%j is refused', (text, expected) => {
  const { location, message } = orError(() => read(text)) as PasmodError;
  expect(`${location.line}:${location.column} ${message.replace('the project file is not valid XML: ', '')}`).toBe(
    expected,
  );
});
