import { createRequire } from 'node:module';
import type * as FastXml from 'fast-xml-parser';
import { PasmodError } from '../../source/problem.js';
import type { SourceFile } from '../../source/source-file.js';
import { lazy } from '../../util/collections.js';

const ATTRIBUTES = ':@';
const TEXT = '#text';

/** As the parser gives it: the one key that is not `ATTRIBUTES` is the tag, and holds the children. */
type RawNode = Record<string, unknown>;

const library = lazy(() => createRequire(import.meta.url)('fast-xml-parser') as typeof FastXml);

/** Each option that is on costs time at every element. */
function parserFor(text: string, rootTag: string): FastXml.XMLParser {
  return new (library().XMLParser)({
    preserveOrder: true,
    ignoreAttributes: false,
    attributeNamePrefix: '',
    ignorePiTags: true,
    parseTagValue: false,
    jPath: false,
    processEntities: text.includes('&'),
    htmlEntities: true,
    // Skip the IDE's private data, which makes up most of a .dproj.
    stopNodes: rootTag === 'Project' ? ['Project.ProjectExtensions'] : [],
  });
}

export class XmlElement {
  readonly tag: string;

  constructor(private readonly raw: RawNode) {
    this.tag = Object.keys(raw).find((key) => key !== ATTRIBUTES) ?? '';
  }

  get children(): XmlElement[] {
    return this.content.filter((node) => !(TEXT in node)).map((node) => new XmlElement(node));
  }

  get text(): string {
    return this.content.map((node) => node[TEXT] ?? '').join('');
  }

  attribute(name: string): string | undefined {
    return (this.raw[ATTRIBUTES] as Record<string, string> | undefined)?.[name];
  }

  all(tag: string): XmlElement[] {
    return this.content.filter((node) => Object.hasOwn(node, tag)).map((node) => new XmlElement(node));
  }

  /** The first element at a path of tags, such as `General/MainUnit`. */
  at(path: string): XmlElement | undefined {
    return path.split('/').reduce<XmlElement | undefined>((element, tag) => element?.all(tag)[0], this);
  }

  private get content(): RawNode[] {
    return this.raw[this.tag] as RawNode[];
  }
}

/** @throws PasmodError if the file is not XML with the given root element. */
export function readXml(file: SourceFile, rootTag: string): XmlElement {
  let nodes: RawNode[];
  try {
    nodes = parserFor(file.text, rootTag).parse(file.text, true) as RawNode[];
  } catch (error) {
    const { message } = error as Error;
    const [, cause = message, line = 1, column = 1] = /^([^]*):(\d+):(\d+|undefined)$/.exec(message) ?? [];
    const location = { file: file.path, line: Number(line), column: Number(column) || 1 };
    throw new PasmodError(`the project file is not valid XML: ${cause.replace(/\s+/g, ' ')}`, location);
  }
  const root = new XmlElement({ document: nodes }).at(rootTag);
  if (!root) throw new PasmodError(`the project file has no <${rootTag}> element`, file.location(0));
  return root;
}
