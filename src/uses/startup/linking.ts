// What a unit links into a program even if nothing refers to it.
import { isFormResource } from '../../semantics/forms/form-files.js';
import { wordNumber } from '../../syntax/lexer/words.js';
import { NEVER } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import type { Syntax } from '../../syntax/tree/syntax.js';

const LINKING_DIRECTIVES = ['L', 'LINK', 'LINKLIB', 'LINKFRAMEWORK', 'R', 'RESOURCE'];

export function linkedBy(syntax: Syntax): string | undefined {
  // A form's resource is found only through its class, and {$R+} and {$L-} are switches.
  const directive = syntax.tokens.directives.find(
    ({ name, argument, condition }) =>
      LINKING_DIRECTIVES.includes(name) && condition !== NEVER && !/^[-+]/.test(argument) && !isFormResource(argument),
  );
  if (directive) return `{$${directive.name} ${directive.argument}}`;
  if (syntax.find('ExportsClause').length > 0) return 'exports clause';
  return publicMarkersIn(syntax).length > 0 ? 'public symbols' : undefined;
}

const PUBLIC_WORDS = ['public', 'export', 'alias', 'cvar'].map(wordNumber);

/** The directives that let the linker find a routine or a variable by its name. */
export function publicMarkersIn(syntax: Syntax): Node[] {
  const { tree } = syntax;
  // A unit of bindings has tens of thousands of directives, which need no node each.
  const mayBePublic = (id: number): boolean => {
    for (let token = tree.firstTokenOf(id); token <= tree.lastTokenOf(id); token++) {
      if (PUBLIC_WORDS.includes(syntax.tokens.words[token])) return true;
    }
    return false;
  };
  const isPublic = ({ words }: Node): boolean => PUBLIC_WORDS.includes(wordNumber(words[0] ?? ''));
  const isExternal = ({ parent }: Node): boolean =>
    parent?.childrenOf('Placement').some(({ words }) => words[0].endsWith('external')) ?? false;
  return (['Directive', 'Placement'] as const)
    .flatMap((kind) => tree.withoutTwins(tree.allOfKind(kind).filter(mayBePublic)))
    .filter((each) => isPublic(each) && !isExternal(each));
}
