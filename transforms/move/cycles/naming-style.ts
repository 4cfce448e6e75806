// How the units of one folder are named.
import type { Project } from '../../../src/project/project.js';
import type { Module } from '../../../src/project/units/module.js';
import { formsOf } from '../../../src/semantics/forms/form-files.js';
import type { Item } from '../../../src/semantics/scopes/items.js';
import { indexBy, lazy, remember } from '../../../src/util/collections.js';
import { isType } from './items.js';
import { splitName, Vocabulary } from './words.js';

const styles = new WeakMap<Project, Map<string, NamingStyle>>();

export function namingStyleOf({ folder }: Module, project: Project): NamingStyle {
  const byFolder = remember(styles, project, () => new Map<string, NamingStyle>());
  const isSibling = (unit: Module): boolean => unit.folder === folder && unit.kind === 'unit';
  return remember(byFolder, folder, () => new NamingStyle(project.modules.filter(isSibling), project));
}

const bareNameOf = ({ name }: Module): string => name.slice(name.lastIndexOf('.') + 1);
const namespaceOf = ({ name }: Module): string => name.slice(0, name.lastIndexOf('.') + 1);
const firstWordOf = (unit: Module): string =>
  /^([^_]+_|[a-z]+(?=[A-Z])|[A-Z][a-z]*(?=[A-Z]))/.exec(bareNameOf(unit))?.[0] ?? '';

/** Fewer units with the same start may have it by chance. */
const MIN_FAMILY = 3;

export class NamingStyle {
  private readonly vocabulary = lazy(() => new Vocabulary(this.units));
  private readonly byFirstWord: ReadonlyMap<string, readonly Module[]>;
  private readonly isMostlyLowerCase: boolean;

  constructor(
    private readonly units: readonly Module[],
    private readonly project: Project,
  ) {
    this.byFirstWord = indexBy(units, (unit) => [firstWordOf(unit)]);
    this.isMostlyLowerCase = units.filter(({ name, key }) => name === key).length * 2 > units.length;
  }

  isLowerCase({ name, key }: Module): boolean {
    return name === key && this.isMostlyLowerCase;
  }

  /** Without the letters that tell its kind, as in `TOrder` and `gOrders`. */
  wordsOf(item: Item): string[] {
    const mark = isType(item) ? /^([TIEP](?=[A-Z]\w)|t(?=\w{3}))/ : /^[a-z]{1,2}(?=[A-Z])/;
    const name = item.name.replace(/^&|^operator .*/, '').replace(mark, '');
    return name === name.toLowerCase() ? this.vocabulary().wordsOf(name) : splitName(name);
  }

  /** The words of a unit's name, without its prefix. */
  topicOf(unit: Module): string[] {
    const name = bareNameOf(unit);
    return this.isLowerCase(unit) ? [name] : splitName(name.slice(this.ownPrefixOf(unit).length));
  }

  /** What stands before the words of `topicOf` in a unit that is named after this one. */
  leadOf(unit: Module): string {
    return this.isLowerCase(unit) || this.ownPrefixOf(unit) === '' ? namespaceOf(unit) : this.prefixFor(unit);
  }

  /** The unit's namespace and its prefix, as in `DB.UCategory`. A form's prefix gives way to that of other units. */
  prefixFor(unit: Module): string {
    if (this.isLowerCase(unit)) return namespaceOf(unit) + this.familyOf(unit);
    const plain = this.units.filter((each) => formsOf(each, this.project).length === 0);
    const byPrefix = indexBy(plain, (each) => [this.ownPrefixOf(each)]);
    const own = this.ownPrefixOf(unit);
    const isForPlain = (byPrefix.get(own)?.length ?? 0) * 2 >= (this.byFirstWord.get(own)?.length ?? 0);
    const [[commonest] = ['']] = [...byPrefix].sort((a, b) => b[1].length - a[1].length);
    return namespaceOf(unit) + (own !== '' && isForPlain ? own : commonest);
  }

  /** A short first word that other units have too, such as `u`, `Jv` or `frm`, or a longer one that most have. */
  private ownPrefixOf(unit: Module): string {
    const word = firstWordOf(unit);
    const share = /^([A-Z][a-z]?|[a-z]{1,4})$/.test(word) ? 1 / 20 : 1 / 3;
    return (this.byFirstWord.get(word)?.length ?? 0) >= Math.max(MIN_FAMILY, this.units.length * share) ? word : '';
  }

  /** The letters that the unit's name shares with the most others, as `opt` in `optloop`, `optcse` and `opttail`. */
  private familyOf(unit: Module): string {
    const name = bareNameOf(unit);
    const scored = [3, 4, 5, 6].map((length) => {
      const prefix = name.slice(0, length);
      const others = this.units.filter((each) => each !== unit && bareNameOf(each).startsWith(prefix));
      return { prefix, score: others.length * prefix.length };
    });
    const [{ prefix, score }] = scored.sort((a, b) => b.score - a.score);
    return score > 3 ? prefix : '';
  }
}
