// Where a declaration is used in the project.
import { indexBy, remember } from '../project/collections.js';
import type { Location } from '../source/problem.js';
import type { Node } from '../syntax/node.js';
import type { Syntax } from '../syntax/syntax.js';
import type { Declaration } from './declaration.js';
import type { Semantics } from './semantics.js';

export interface References {
  /** The names that mean the declaration, and nothing else. */
  readonly certain: readonly Node<'Name'>[];
  /** The names that may mean it: in some builds, as one of several overloads, or as a member of an unknown type. */
  readonly possible: readonly Node<'Name'>[];
  /** Where its name stands outside the trees: in assembler, in an {$IF}, or in code that does not parse. */
  readonly unparsed: readonly Location[];
}

interface Mentions {
  readonly names: Map<string, Node<'Name'>[]>;
  readonly plainTokens: Map<string, { token: number }[]>;
}

const cache = new WeakMap<Syntax, Mentions>();

export function mentionsIn(syntax: Syntax): Mentions {
  return remember(cache, syntax, () => ({
    names: indexBy(syntax.find('Name'), ({ key }) => [key]),
    plainTokens: indexBy(syntax.plainWords, ({ key }) => [key]),
  }));
}

export function referencesTo(declaration: Declaration, semantics: Semantics): References {
  const { key, scope, identifier } = declaration;
  const isShared = declaration.isExported || scope.kind === 'type';
  const syntaxes = isShared ? semantics.syntaxesMentioning(key) : [identifier.syntax];
  const isInReach = (token: number): boolean =>
    scope.kind !== 'routine' || scope.nodes.some((node) => node.firstToken <= token && token <= node.lastToken);

  const references = { certain: [] as Node<'Name'>[], possible: [] as Node<'Name'>[], unparsed: [] as Location[] };
  for (const syntax of syntaxes) {
    const { names, plainTokens } = mentionsIn(syntax);
    for (const name of names.get(key)?.filter(({ firstToken }) => isInReach(firstToken)) ?? []) {
      const meaning = semantics.meaningOf(name);
      // An enumeration's value is declared both in its type and around it.
      const isListed = meaning.declarations.some(
        (each) =>
          each.key === key &&
          each.identifier.syntax === identifier.syntax &&
          each.identifier.firstToken === identifier.firstToken,
      );
      if (isListed && meaning.declaration) references.certain.push(name);
      else if (isListed || (meaning.unknown && mayBeUnseen(name, declaration))) references.possible.push(name);
    }
    const tokens = plainTokens.get(key)?.filter(({ token }) => isInReach(token)) ?? [];
    references.unparsed.push(...tokens.map(({ token }) => syntax.tokens.locationOf(token)));
  }
  return references;
}

/** A member may be behind any unknown name. A global may be where the module's uses are not all known. */
function mayBeUnseen({ syntax }: Node, { scope }: Declaration): boolean {
  return scope.kind === 'type' || syntax.missingIncludes.length > 0 || syntax.unparsed.length > 0;
}
