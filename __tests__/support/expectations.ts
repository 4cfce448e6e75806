// The "expect" lines of a case.json. They read the text with patterns of their own, so as not to trust pasmod's parser.
import type { migrate } from './migrate.js';

type Migration = ReturnType<typeof migrate>;

const STRING_OR_COMMENT = /('[^'\n]*')|\{.*?\}|\(\*.*?\*\)|\/\/[^\r\n]*/gs;

const code = (text: string) => text.replace(STRING_OR_COMMENT, (_, string) => string ?? ' ');

function sectionsUsing(text: string, unit: string) {
  const source = code(text).toLowerCase();
  const implementation = source.search(/\bimplementation\b|$/);
  const clauses = [...source.matchAll(/\buses\b(.*?);/gs)].filter(([, list]) =>
    list
      .replace(/in\s*'.*?'/g, '')
      .split(/[^\w.]+/)
      .includes(unit.toLowerCase()),
  );
  return clauses.map(({ index }) => (index < implementation ? 'interface' : 'implementation'));
}

const VERBS: Record<string, (text: string, argument: string, textBefore?: string) => boolean> = {
  absent: () => false,
  same: (text, _, textBefore) => text === textBefore,
  has: (text, pattern) => new RegExp(pattern, 'is').test(text),
  lacks: (text, pattern) => !new RegExp(pattern, 'is').test(code(text)),
  crlf: (text) => !text.replaceAll('\r\n', '').includes('\n'),
  keeps: (text, unit) => sectionsUsing(text, unit).includes('interface'),
  demotes: (text, unit) => sectionsUsing(text, unit)[0] === 'implementation',
  uses: (text, unit) => sectionsUsing(text, unit).length > 0,
  drops: (text, unit) => sectionsUsing(text, unit).length === 0,
};

/** An expectation reads "FILE VERB ARGUMENT". The file may be "stderr". */
export function holds(expectation: string, { before, after, stderr }: Migration): boolean {
  const [file, verb, ...rest] = expectation.split(' ');
  if (!VERBS[verb]) throw new Error(`"${expectation}" needs one of these verbs: ${Object.keys(VERBS)}`);
  if (file === 'stderr') return VERBS[verb](stderr, rest.join(' '));
  const name = Object.keys(after).find((each) => each.toLowerCase() === file.toLowerCase());
  return name ? VERBS[verb](after[name], rest.join(' '), before[name]) : verb === 'absent';
}
