// Names the new locals of one round. Statements that do not overlap share one where they can.
import { plainQuery } from '../../src/semantics/names/search.js';
import { declarationsInTree } from '../../src/semantics/resolver.js';
import { TERMINAL_COUNT, wordNumber } from '../../src/syntax/lexer/words.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { finalNameOf, withoutParentheses } from '../../src/syntax/tree/shapes.js';
import { listOf, unique } from '../../src/util/collections.js';
import type { Holder } from './holder.js';
import { subjectsWith } from './members.js';
import type { Plan } from './plan.js';
import type { Local } from './variable-sites.js';

const MAX_NUMBER = 50;
/** Of a longer type name, the last word is tried first. */
const LONG_NAME = 16;

export class LocalNames {
  readonly locals: (Local & Pick<Holder, 'sharing'>)[] = [];

  /**
   * Undefined if an inner or outer `with` may have a member of any name.
   * @param plans One for each module that includes the statement.
   */
  nameFor(plans: readonly Plan[], holder: Holder): string | undefined {
    const { type, site, sharing } = holder;
    const { scope, at, guard } = site;
    const neighbours = this.locals.filter(
      (each) => each.site.scope.file === scope.file && each.site.scope.end === scope.end,
    );
    const canShare = (local: (typeof neighbours)[number]): boolean =>
      sharing !== 'never' &&
      local.sharing === sharing &&
      local.type === type &&
      local.site.at.start === at.start &&
      (!local.site.guard || local.site.guard.opening === guard?.opening);
    const ideas = ideasFor(plans[0], holder);
    const numbered = Array.from({ length: MAX_NUMBER }, (_, i) => `${ideas[0]}${i + 2}`);
    const existing = sharing === 'by type' ? neighbours.filter(canShare).map(({ name }) => name) : [];
    for (const name of [...existing, ...ideas, ...numbered]) {
      const namesake = neighbours.find((each) => each.name.toLowerCase() === name.toLowerCase());
      if ((namesake && !canShare(namesake)) || !plans.every((plan) => isFree(name.toLowerCase(), plan))) continue;
      if (!namesake) this.locals.push({ name, type, site, sharing });
      return namesake?.name ?? name;
    }
    return undefined;
  }
}

/** Whether the name means nothing yet, so that the local hides nothing and nothing hides it. */
function isFree(key: string, { subject: { node, semantics }, uses, holder }: Plan): boolean {
  const word = wordNumber(key);
  if (!holder || word < TERMINAL_COUNT || key === 'result' || key === 'self') return false;
  const { tokens } = node.syntax;
  const { scope } = holder.site;
  for (let token = scope.firstToken; token <= scope.lastToken; token++) {
    if (tokens.words[token] === word && tokens.wordAt(token - 1) !== '.') return false;
  }
  if (semantics.importsAt(node).mayStartUnitName(word) || semantics.lookUp(key, node).declarations.length > 0)
    return false;
  const isOther = (subject: Node): boolean => subject.firstToken !== node.firstToken;
  return [node, ...uses.map(({ name }) => name)].every(
    (at) => !subjectsWith(plainQuery(key, at), semantics).some(isOther),
  );
}

/** `Font` or `TitleFont` for `Title.Font`, `Thing` for `TThing.Create`, and `Point` for `Points[I]`. */
function ideasFor({ subject: { semantics } }: Plan, { value, type }: Holder): string[] {
  const typeName = /(\w+)\s*(<.*)?$/.exec(type)?.[1] ?? 'Subject';
  const isLowerCase = typeName === typeName.toLowerCase();
  const ofType = typeName.replace(
    isLowerCase ? /^[tp]_?(?=[a-z]\w\w)/ : /^([TPIE](?=[A-Z][a-zA-Z])|[tp](?=[A-Z])|[TP](?=[a-z]\w\w\w))/,
    '',
  );
  const stored = (expression: Node): string | undefined => {
    const isStored = declarationsInTree(expression, semantics).some(
      ({ kind }) => kind !== 'routine' && kind !== 'type' && kind !== 'self',
    );
    return isStored ? finalNameOf(expression)?.text.replace(/^&|^[Ff](?=[A-Z][a-zA-Z])/, '') : undefined;
  };
  const inner = withoutParentheses(value);
  const list = inner.is('Index') ? stored(inner.subject) : undefined;
  const own = stored(inner) ?? (list && /[^siu]s$/.test(list) ? singular(list) : undefined);
  const owner = inner.is('Member') ? stored(inner.subject) : undefined;
  const words = ofType.split(/(?=[A-Z][a-z])/);
  const shortened = [1, 2].filter((count) => count < words.length).map((count) => words.slice(-count).join(''));
  const ofTypes = ofType.length > LONG_NAME ? [...shortened, ofType] : [ofType, ...shortened];
  const combined = own && owner && `${owner}${isLowerCase ? '_' : ''}${own}`;
  const first = own ?? ofTypes[0];
  const marked = isLowerCase ? `cur${first}` : `Cur${first[0].toUpperCase()}${first.slice(1)}`;
  return unique([own, combined, ...ofTypes, marked].flatMap(listOf));
}

const singular = (plural: string): string =>
  plural.replace(/ies$|(?<=ch|sh|x|ss)es$|s$/, (ending) => (ending === 'ies' ? 'y' : ''));
