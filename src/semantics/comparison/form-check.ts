// The guard for forms, which no compiler checks: each name in a form must mean afterwards what it meant before.
import { ROLES } from '../../syntax/preprocessor/conditionals.js';
import type { Problem } from '../../source/problem.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { allForms, type FormFile } from '../forms/form-files.js';
import { type FormMeaning, type FormReference, hasNameAmong, referencesIn } from '../forms/form-references.js';
import { vocabularyOfForm } from '../forms/form-vocabulary.js';
import { keyOfName } from '../forms/form.js';
import { mentions } from '../names/mentions.js';
import type { Declaration } from '../scopes/declaration.js';
import { semanticsOf } from '../semantics.js';
import type { Correspondence } from './correspondence.js';
import type { EditsByFile } from './token-map.js';

/** The first name in a form whose meaning the edits changed, at its place before them. */
export function findChangedForm(correspondence: Correspondence): Problem | undefined {
  const {
    before: { project: before },
    after: { project: after },
    edits,
  } = correspondence;
  const forms = allForms(before).filter(({ root }) => root);
  if (forms.length === 0) return undefined;
  const words = wordsInEdits(edits);
  const laterForms = new Map(allForms(after).map((form) => [form.path, form]));
  for (const form of forms) {
    const later = laterForms.get(after.pathAfterChanges(form.path));
    if (later?.error) return later.error;
    const problem = later && compareForms(form, later);
    if (problem) return problem;
  }
  return undefined;

  function compareForms(form: FormFile, later: FormFile): Problem | undefined {
    const roles = rolesInReach(form, correspondence);
    if (roles.length === 0 && !hasNameAmong(form, words)) return undefined;
    const [had, has] = [referencesIn(form, semanticsOf(before)), referencesIn(later, semanticsOf(after))];
    // A transform that adds or removes parts of a form answers for that form itself.
    if (had.length !== has.length) return undefined;
    for (const [i, reference] of had.entries()) {
      if (!roles.includes(reference.role) && !words.has(keyOfName(reference.name))) continue;
      const message = compare(reference, has[i], edits);
      if (message) return { ...reference.name.file.location(reference.name.start), message };
    }
    return undefined;
  }
}

type Role = FormReference['role'];

/** The names in a form that edits to its unit may affect without spelling them. */
function rolesInReach({ module, root }: FormFile, edits: Correspondence): Role[] {
  const { syntax } = module;
  if (!root || !edits.isEdited(syntax)) return [];
  const later = edits.mapOf(syntax).after.syntax;
  const editsInclude = syntax.files.some((file) => file !== syntax.file && edits.edits.has(file.path));
  // A change of ancestor or of visibility takes members away without naming them.
  if (editsInclude || outlineOf(syntax) !== outlineOf(later))
    return ['root', 'component', 'unit', 'class', 'resource', 'link', 'value'];
  // The uses clauses decide the rest. The check of the code has covered each class that the unit names itself.
  const { classKeys, hasLinks } = vocabularyOfForm(root);
  const isCovered = [...classKeys].every((key) => mentions(syntax, key) && mentions(later, key));
  return [...(hasLinks ? (['link'] as const) : []), ...(isCovered ? [] : (['unit', 'class'] as const))];
}

/** The text of the unit's types and globals, and the directives that may affect them, each with its builds. */
function outlineOf(syntax: Syntax): string {
  const globals = syntax.find('Variable').filter((variable) => !variable.ancestor('Routine'));
  // Conditionals come and go with uses entries, and their effect shows in the builds.
  const directives = syntax.tokens.directives.filter(({ name }) => !ROLES.has(name));
  return [
    ...[...syntax.find('TypeDeclaration'), ...globals].map(({ text, condition }) => `${condition} ${text}`),
    ...directives.map(({ name, argument, condition }) => `${condition} ${name} ${argument}`),
  ].join('\n');
}

/** The words that the edits remove or write, with those that they only change a part of. */
function wordsInEdits(edits: EditsByFile): Set<string> {
  const words = new Set<string>();
  const isInWord = (character = ''): boolean => /[\w\x80-\uffff]/.test(character);
  for (const { file, start, end, text } of [...edits.values()].flat()) {
    let [from, to] = [start, end];
    while (isInWord(file.text[from - 1])) from--;
    while (isInWord(file.text[to])) to++;
    const texts = [file.text.slice(from, to), file.text.slice(from, start) + text + file.text.slice(end, to)];
    for (const word of texts
      .join(' ')
      .toLowerCase()
      .split(/[^\w\x80-\uffff]+/))
      words.add(word);
  }
  return words;
}

function compare(was: FormReference, is: FormReference, edits: EditsByFile): string | undefined {
  const [old, current] = [was.meaning(), is.meaning()];
  const isRenamed = edits.get(was.name.file.path)?.some(({ start, isRename }) => isRename && start === was.name.start);
  const isRewritten = was.name.text !== is.name.text && !isRenamed;
  // A name that a transform points at something else must still mean something.
  const isKept = (declaration: Declaration): boolean =>
    current.declarations.some((each) => isRewritten || isSame(declaration, each, edits));
  const lost = old.declarations.find((each) => !isKept(each));
  const name = `the form's ${is.name.text}`;
  if (lost) {
    const other = current.declarations.at(0);
    if (other) return `${name} would mean ${other.qualifiedName} instead of ${lost.qualifiedName}`;
    // The program needs no variable for a form.
    const isOptional = was.role === 'root' || (was.role === 'link' && !losesForm(old, current) && old.forms);
    return isOptional ? undefined : `${name} would no longer mean ${lost.qualifiedName}`;
  }
  if (losesForm(old, current)) return `${name} would no longer mean a form or data module`;
  const gained = old.declarations.length === 0 && !isRewritten ? current.declarations.at(0) : undefined;
  return gained && was.role === 'value' ? `${name} would come to mean ${gained.qualifiedName}` : undefined;
}

const losesForm = (old: FormMeaning, current: FormMeaning): boolean => !!old.forms?.length && !current.forms?.length;

/** A declaration that moves keeps its qualified name. One that is renamed keeps its place among the edits. */
function isSame(old: Declaration, current: Declaration, edits: EditsByFile): boolean {
  if (old === current || old.qualifiedName.toLowerCase() === current.qualifiedName.toLowerCase()) return true;
  const { file, start } = old.identifier;
  const earlier = edits.get(file.path)?.filter(({ end }) => end <= start) ?? [];
  const shift = earlier.reduce((sum, edit) => sum + edit.text.length - (edit.end - edit.start), 0);
  return old.kind === current.kind && start + shift === current.identifier.start;
}
