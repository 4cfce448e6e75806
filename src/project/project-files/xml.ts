// Reads the XML of project files. A general parser takes ten times as long, and a large tree has a thousand of them.
import { PasmodError } from '../../source/problem.js';
import type { SourceFile } from '../../source/source-file.js';

const NAME = String.raw`[A-Za-z_:\xc0-\uffff][-\w.:\xb7-\uffff]*`;
const ATTRIBUTE = String.raw`(${NAME})\s*=\s*(?:"([^"]*)"|'([^']*)')`;
const ATTRIBUTES = new RegExp(ATTRIBUTE, 'g');
const TAG_NAME = new RegExp(NAME, 'y');
const REST_OF_OPENING_TAG = new RegExp(String.raw`(?:\s+${NAME}\s*=\s*(?:"[^"]*"|'[^']*'))*\s*\/?>`, 'y');
const REST_OF_CLOSING_TAG = /\s*>/y;
const BLANKS = /\s*/y;
/** Comments, processing instructions and the document type. */
const SKIPPED = /<!--[^]*?-->|<\?[^]*?\?>|<!DOCTYPE[^[>]*(?:\[[^]*?\]\s*)?>/y;
const CDATA = /<!\[CDATA\[[^]*?\]\]>/y;

const ENTITIES = new Map(Object.entries({ lt: '<', gt: '>', amp: '&', quot: '"', apos: "'" }));
/** Keeps the elements shallow enough for recursive traversal. */
const DEPTH_LIMIT = 100;
const LARGEST_CODE_POINT = 0x10ffff;

/** An unknown entity stays as it is written. */
function decoded(written: string): string {
  return withPlainLineEnds(written.trim()).replace(/&(#?)(\w+);/g, (entity, hash: string, name: string) => {
    if (!hash) return ENTITIES.get(name) ?? entity;
    const code = Number(`0${name}`);
    return code <= LARGEST_CODE_POINT ? String.fromCodePoint(code) : entity;
  });
}

const withPlainLineEnds = (text: string): string => text.replace(/\r\n?/g, '\n');

export class XmlElement {
  readonly children: XmlElement[] = [];
  /** Its own text, with each piece trimmed. */
  text = '';

  /** @param attributes As they are written. Most are never asked for. */
  constructor(
    readonly tag: string,
    private readonly attributes: string,
  ) {}

  attribute(name: string): string | undefined {
    ATTRIBUTES.lastIndex = 0;
    for (let match = ATTRIBUTES.exec(this.attributes); match; match = ATTRIBUTES.exec(this.attributes))
      if (match[1] === name) return decoded(match[2] ?? match[3]);
    return undefined;
  }

  all(tag: string): XmlElement[] {
    return this.children.filter((child) => child.tag === tag);
  }

  /** The first element at a path of tags, such as `General/MainUnit`. */
  at(path: string): XmlElement | undefined {
    const slash = path.indexOf('/');
    const tag = slash < 0 ? path : path.slice(0, slash);
    const child = this.children.find((each) => each.tag === tag);
    return slash < 0 ? child : child?.at(path.slice(slash + 1));
  }
}

/** @throws PasmodError if the file is not XML with the given root element. */
export function readXml(file: SourceFile, rootTag: string): XmlElement {
  const root = new XmlReader(file).read().at(rootTag);
  if (!root) throw new PasmodError(`the project file has no <${rootTag}> element`, file.location(0));
  return root;
}

class XmlReader {
  private readonly text: string;
  private readonly document = new XmlElement('', '');
  private readonly ancestors: XmlElement[] = [];
  private current = this.document;
  private position = 0;

  constructor(private readonly file: SourceFile) {
    this.text = file.text;
  }

  read(): XmlElement {
    const { text } = this;
    for (this.take(BLANKS); this.position < text.length; this.take(BLANKS)) {
      const start = this.position;
      const second = text[start + 1];
      if (text[start] !== '<') this.characters(start);
      else if (second === '/') this.closingTag(start);
      else if (second !== '!' && second !== '?') this.openingTag(start);
      else if (this.take(CDATA)) this.current.text += withPlainLineEnds(text.slice(start + 9, this.position - 3));
      else if (!this.take(SKIPPED)) this.fail('this comment or declaration is never closed', start);
    }
    if (this.current !== this.document) this.fail(`<${this.current.tag}> is never closed`, text.trimEnd().length);
    return this.document;
  }

  private characters(start: number): void {
    if (this.current === this.document) this.fail('there is text outside the root element', start);
    const end = this.text.indexOf('<', start);
    this.position = end < 0 ? this.text.length : end;
    this.current.text += decoded(this.text.slice(start, this.position));
  }

  private openingTag(start: number): void {
    const { text } = this;
    if (this.current === this.document && this.current.children.length > 0)
      this.fail('this is a second root element', start);
    if (this.ancestors.length > DEPTH_LIMIT) this.fail(`elements are nested more than ${DEPTH_LIMIT} deep`, start);
    this.position++;
    if (!this.take(TAG_NAME)) this.fail('"<" is not followed by a name', start);
    const [tag, nameEnd] = [text.slice(start + 1, this.position), this.position];
    if (!this.take(REST_OF_OPENING_TAG)) this.fail(`the tag <${tag}> has a broken attribute, or no ">"`, start);
    const element = new XmlElement(tag, text.slice(nameEnd, this.position));
    this.current.children.push(element);
    if (text[this.position - 2] === '/') return;
    this.ancestors.push(this.current);
    this.current = element;
  }

  private closingTag(start: number): void {
    const { tag } = this.current;
    const parent = this.ancestors.pop() ?? this.fail('this closing tag has no opening tag', start);
    this.position += '</'.length + tag.length;
    if (!this.text.startsWith(tag, start + 2) || !this.take(REST_OF_CLOSING_TAG))
      this.fail(`expected </${tag}>`, start);
    this.current = parent;
  }

  private take(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  private fail(cause: string, offset: number): never {
    throw new PasmodError(`the project file is not valid XML: ${cause}`, this.file.location(offset));
  }
}
