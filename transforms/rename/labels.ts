// Renames a label. It is no declaration: only `goto` and the statement that it marks refer to it, in one routine.
import { Findings, spanOfToken } from '../../src/edit/rename/findings.js';
import type { Span } from '../../src/edit/lines.js';
import { hasUnitNamed } from '../../src/edit/rename/clashes.js';
import { isName } from '../../src/edit/rename/rename.js';
import { findDeclarations } from '../../src/semantics/names/declaration-path.js';
import { blocked, type Obstacle } from '../../src/semantics/obstacle.js';
import type { Semantics } from '../../src/semantics/semantics.js';
import { PasmodError } from '../../src/source/problem.js';
import { positionKey } from '../../src/source/source-file.js';
import { NEVER } from '../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../src/syntax/tree/node.js';

export interface LabelRequest {
  readonly path: string;
  /** Its entries in `label` sections: several where builds or overloads differ. */
  readonly labels: readonly Node[];
  readonly newName: string;
}

const keyOf = (text: string): string => text.toLowerCase().replace(/^&|^0+(?=\d)/g, '');

const OWNERS = ['Routine', 'AnonymousRoutine', 'Unit', 'Program', 'Library'] as const;

const IMPLICIT_UNITS = ['system', 'sysinit', 'objpas'];

const declaredBy = (owner: Node, key: string): Node[] =>
  owner
    .find('LabelSection')
    .filter((section) => section.ancestor(...OWNERS)?.firstToken === owner.firstToken)
    .flatMap(({ children }) => children.filter(({ text }) => keyOf(text) === key));

/** The labels at a path such as `Unit.Routine.Label`. */
export function labelsAt(path: string, semantics: Semantics): Node[] {
  const dot = path.lastIndexOf('.');
  return (dot < 0 ? [] : findDeclarations(path.slice(0, dot), semantics))
    .filter(({ identifier }) => semantics.moduleOf(identifier)?.origin === 'project')
    .flatMap(({ kind, bodies, scope }) => (kind === 'unit' ? scope.syntax.roots : bodies))
    .flatMap((owner) => declaredBy(owner, keyOf(path.slice(dot + 1))));
}

/** Whether the routine of one label is, or holds, that of the other. */
export function mayMeet(...requests: [LabelRequest, LabelRequest]): boolean {
  const [some, others] = requests.map(({ labels }) => labels.flatMap((label) => label.ancestor(...OWNERS) ?? []));
  return some.some((a) =>
    others.some((b) => a.syntax === b.syntax && a.firstToken <= b.lastToken && b.firstToken <= a.lastToken),
  );
}

/**
 * @param otherNames The new names of the other renames in the run.
 * @throws PasmodError if the new name is not a name.
 */
export function renameLabel(
  { path, labels, newName }: LabelRequest,
  otherNames: readonly string[],
  semantics: Semantics,
): Findings {
  if (!isName(newName)) throw new PasmodError(`"${newName}" cannot be the name of ${path}`);
  const findings = new Findings(path);
  const [key, newKey] = [keyOf(labels[0].text), keyOf(newName)];
  const taken = blocked('name-taken', `${newName} is taken, or would hide something that the code names`);
  const unsure = (reason: string): Obstacle => blocked('possible-use', reason);
  for (const label of labels) {
    const owner = label.ancestor(...OWNERS) ?? label;
    const { syntax, firstToken, lastToken } = owner;
    const { tokens } = syntax;
    const isInside = (token: number): boolean => firstToken <= token && token <= lastToken;
    // Builds may disagree on the trees, so this goes by the tokens.
    const all = syntax.find('Label').filter((each) => isInside(each.firstToken) && keyOf(each.text) === key);
    const known = new Set(all.map((each) => each.firstToken));
    const own = all.filter((node) => ownerOf(node, key)?.firstToken === firstToken);
    for (const each of own) {
      findings.renameTokens(syntax, each.firstToken, each.firstToken, newName);
      if (!semantics.project.isEditable(each.file) || semantics.project.includersOf(each.file).length > 1)
        findings.stop(each, blocked('not-editable', 'this file may not be edited, or other modules include it too'));
    }
    for (const copy of own.some(({ file }) => file !== syntax.file) ? otherCopiesOf(own, owner) : [])
      findings.stop(copy, blocked('not-editable', 'another routine includes this file too'));
    for (const { token } of syntax.plainWords.filter(
      (word) => isInside(word.token) && [key, newKey].includes(word.key),
    ))
      if (![key, newKey].includes(tokens.wordAt(token)))
        findings.stop(spanOfToken(syntax, token), unsure('the directive before this may test for the label'));
    const unread = [...syntax.plainWords.map(({ token }) => token), ...unreadIn(owner)].filter(isInside);
    for (let token = firstToken; token <= lastToken; token++) {
      const word = tokens.wordAt(token - 1) === '.' ? '' : keyOf(tokens.textAt(token));
      if (word === newKey && newKey !== key) findings.stop(spanOfToken(syntax, token), taken);
      // A number in code that parses is a label only where the tree says so.
      if (word === key && !known.has(token) && (!/^\d/.test(key) || unread.includes(token)))
        findings.stop(spanOfToken(syntax, token), unsure('this may be the label too'));
    }
    // At each place, since a `with` may bring a member of that name into sight.
    const isHidden = (at: Node): boolean =>
      semantics.lookUp(newKey, at).declarations.some(({ isLocal, scope }) => isLocal || scope.kind === 'type');
    const isUnit =
      !owner.ancestor(...OWNERS) && (IMPLICIT_UNITS.includes(newKey) || hasUnitNamed(newKey, label, semantics));
    if (otherNames.map(keyOf).includes(newKey) || isUnit || own.some(isHidden)) findings.stop(label, taken);
    for (const include of syntax.missingIncludes.filter(({ token }) => isInside(token)))
      findings.stop(include, unsure(`${include.argument} is missing, and may use it`));
  }
  return findings;
}

/** The nearest routine or module around the node that declares the label. */
function ownerOf(node: Node, key: string): Node | undefined {
  let owner = node.ancestor(...OWNERS);
  while (owner && declaredBy(owner, key).length === 0) owner = owner.ancestor(...OWNERS);
  return owner;
}

/** The same text as it is read for another routine, from an include that both have. */
function otherCopiesOf(labels: readonly Node[], { syntax }: Node): Span[] {
  const places = new Set(labels.map(({ file, start }) => positionKey(file, start)));
  const own = new Set(labels.map((label) => label.firstToken));
  return Array.from({ length: syntax.tokens.count }, (_, token) => token)
    .filter((token) => !own.has(token))
    .map((token) => spanOfToken(syntax, token))
    .filter(({ file, start }) => places.has(positionKey(file, start)));
}

/** The tokens of the branches that are switched off or do not parse. */
function unreadIn({ syntax: { tokens, unparsed } }: Node): number[] {
  return [...tokens.regions.filter(({ condition }) => condition === NEVER), ...unparsed].flatMap(({ first, end }) =>
    Array.from({ length: end - first }, (_, index) => first + index),
  );
}
