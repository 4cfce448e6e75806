// Where a declaration is used in the project.
import type { Location } from '../../source/problem.js';
import type { Node } from '../../syntax/tree/node.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { allForms } from '../forms/form-files.js';
import { formReferencesNamed, mayBeInForm } from '../forms/form-references.js';
import type { FormName } from '../forms/form.js';
import { mayBePublished } from '../forms/published.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Semantics } from '../semantics.js';
import { namesIn, plainWordsIn } from './mentions.js';

export interface References {
  /** The names that mean the declaration, and nothing else. */
  readonly certain: readonly Node<'Name'>[];
  /** The names that may mean it: in some builds, as one of several overloads, or as a member of an unknown type. */
  readonly possible: readonly Node<'Name'>[];
  /** Where its name stands outside the trees: in assembler, in an {$IF}, or in code or a form that does not parse. */
  readonly unparsed: readonly Location[];
  /** Where a form file names it: as a handler, a component, a class, a property or a value. */
  readonly forms: readonly FormUse[];
}

/** A name in a form file. It can be replaced like a node, in a binary form too. */
export interface FormUse extends FormName {
  /** False if the class that the name belongs to is only known when the program runs. */
  readonly isCertain: boolean;
}

/** @internal */
export function formUsesOf(declaration: Declaration, semantics: Semantics): FormUse[] {
  if (!mayBeInForm(declaration)) return [];
  return formReferencesNamed(declaration.key, semantics).flatMap(({ name, meaning }) => {
    const { declarations, mayBe } = meaning();
    const isListed = declarations.some((each) => each.isSameAs(declaration));
    const isPossible = mayBe === declaration.kind && (mayBe === 'enumValue' || mayBePublished(declaration));
    return isListed || isPossible ? [{ ...name, isCertain: isListed && (!mayBe || declarations.length === 1) }] : [];
  });
}

/** @internal The errors of the forms that cannot be read, and that may name the declaration. */
export function unreadFormsNaming(declaration: Declaration, { project }: Semantics): Location[] {
  const forms = mayBeInForm(declaration) ? allForms(project).filter((form) => form.mayMention(declaration.key)) : [];
  return forms.flatMap(({ error }) => (error ? { file: error.file, line: error.line, column: error.column } : []));
}

/** The files that could refer to the declaration, its own first, with the tokens that can see it. */
function* reachOf(
  declaration: Declaration,
  semantics: Semantics,
): Iterable<{ syntax: Syntax; first: number; last: number }> {
  const { key, scope } = declaration;
  if (scope.kind === 'routine') {
    const first = Math.min(...scope.nodes.map(({ firstToken }) => firstToken));
    yield { syntax: scope.syntax, first, last: scope.nodes[0].lastToken };
    return;
  }
  yield { syntax: scope.syntax, first: 0, last: scope.syntax.tokens.count - 1 };
  if (declaration.visibility.endsWith('private') || (scope.kind !== 'type' && !declaration.isExported)) return;
  for (const syntax of semantics.syntaxesMentioning(key)) {
    if (syntax !== scope.syntax) yield { syntax, first: 0, last: syntax.tokens.count - 1 };
  }
}

/** @internal */
export function referencesTo(declaration: Declaration, semantics: Semantics): References {
  return { ...referencesInCode(declaration, semantics), forms: formUsesOf(declaration, semantics) };
}

/** @internal Like `referencesTo`, without the forms that can be read. */
export function referencesInCode(declaration: Declaration, semantics: Semantics): Omit<References, 'forms'> {
  const references: { certain: Node<'Name'>[]; possible: Node<'Name'>[]; unparsed: Location[] } = {
    certain: [],
    possible: [],
    unparsed: unreadFormsNaming(declaration, semantics),
  };
  for (const { syntax, first, last } of reachOf(declaration, semantics)) {
    for (const name of namesIn(syntax, declaration.key, first, last)) {
      const certainty = refersTo(name, declaration, semantics);
      if (certainty) references[certainty].push(name);
    }
    const words = plainWordsIn(syntax, declaration.key).filter(({ token }) => first <= token && token <= last);
    references.unparsed.push(...words.map(({ token }) => syntax.tokens.locationOf(token)));
  }
  return references;
}

/** @internal Whether any name that passes the test may refer to the declaration. Only those names are looked up. */
export function hasReference(declaration: Declaration, test: (name: Node) => boolean, semantics: Semantics): boolean {
  for (const { syntax, first, last } of reachOf(declaration, semantics)) {
    if (plainWordsIn(syntax, declaration.key).some(({ token }) => first <= token && token <= last)) return true;
    if (
      namesIn(syntax, declaration.key, first, last).some((name) => test(name) && refersTo(name, declaration, semantics))
    )
      return true;
  }
  return false;
}

function refersTo(
  name: Node<'Name'>,
  declaration: Declaration,
  semantics: Semantics,
): 'certain' | 'possible' | undefined {
  const meaning = semantics.meaningOf(name);
  const isListed = meaning.declarations.some((each) => each.isSameAs(declaration));
  if (isListed && meaning.declaration) return 'certain';
  return isListed || (meaning.unknown && mayBeUnseen(name, declaration)) ? 'possible' : undefined;
}

/** @internal An unresolved name may be any member. It may be a global only if the module's uses are not all known. */
export function mayBeUnseen({ syntax }: Node, { scope }: Declaration): boolean {
  return scope.kind === 'type' || syntax.missingIncludes.length > 0 || syntax.unparsed.length > 0;
}
