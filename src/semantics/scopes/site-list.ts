// The declaration sites of a scope. Few are ever read, so they are stored as plain numbers.
import { WordTable } from '../../syntax/lexer/word-table.js';
import type { Node } from '../../syntax/tree/node.js';
import type { Tree } from '../../syntax/tree/tree.js';
import { DECLARATION_KINDS, type DeclarationKind, VISIBILITIES, type Visibility } from './declaration-kinds.js';

export interface Traits {
  readonly visibility: Visibility;
  readonly isClassVariable: boolean;
}

/** A place where a name is declared, in one tree. */
export interface DeclarationSite extends Traits {
  readonly kind: DeclarationKind;
  readonly identifier: Node;
  readonly node: Node;
}

export const PUBLIC: Traits = { visibility: 'public', isClassVariable: false };

enum Field {
  Word,
  /** The number of the previous site of the same word, or -1. */
  Previous,
  Identifier,
  Node,
  /** The kind, the visibility and whether it is a class variable, four bits each. */
  Details,
  Size,
}

/** Most scopes are a routine's, and reading so few sites is quicker than making a table. */
const MAX_SITES_WITHOUT_TABLE = 12;

export class SiteList {
  wordCount = 0;
  private readonly fields: number[] = [];
  private lastSites: WordTable | undefined = undefined;
  /** One bit for each word, which rules out most other words at once. */
  private filter = 0;

  constructor(private readonly tree: Tree) {}

  get count(): number {
    return this.fields.length / Field.Size;
  }

  add(word: number, kind: DeclarationKind, identifier: number, node: number, traits = PUBLIC): void {
    const { fields, count } = this;
    const previous = this.lastSiteOf(word);
    const details =
      DECLARATION_KINDS.indexOf(kind) |
      (VISIBILITIES.indexOf(traits.visibility) << 4) |
      (Number(traits.isClassVariable) << 8);
    if (previous < 0) this.wordCount++;
    this.filter |= bitOf(word);
    fields.push(word, previous, identifier, node, details);
    if (count === MAX_SITES_WITHOUT_TABLE) {
      this.lastSites = new WordTable();
      for (let site = 0; site < count; site++) this.lastSites.set(fields[site * Field.Size + Field.Word], site);
    }
    this.lastSites?.set(word, count);
  }

  has(word: number): boolean {
    return this.lastSiteOf(word) >= 0;
  }

  /** The number of the word's last site, or -1. */
  lastSiteOf(word: number): number {
    if ((this.filter & bitOf(word)) === 0) return -1;
    if (this.lastSites) return this.lastSites.get(word);
    const { fields } = this;
    let site = this.count - 1;
    while (site >= 0 && fields[site * Field.Size + Field.Word] !== word) site--;
    return site;
  }

  /** Whether the word is declared before the token, or with `wantsType` as a type. Makes no nodes. */
  hasBefore(word: number, token: number, wantsType: boolean): boolean {
    const { fields, tree } = this;
    for (let at = this.lastSiteOf(word) * Field.Size; at >= 0; at = fields[at + Field.Previous] * Field.Size) {
      if (wantsType && DECLARATION_KINDS[fields[at + Field.Details] & 15] !== 'type') continue;
      if (tree.firstTokenOf(fields[at + Field.Identifier]) < token) return true;
    }
    return false;
  }

  /** In the order of their first sites. */
  words(): number[] {
    const { fields } = this;
    const words: number[] = [];
    for (let at = 0; at < fields.length; at += Field.Size) {
      if (fields[at + Field.Previous] < 0) words.push(fields[at + Field.Word]);
    }
    return words;
  }

  of(word: number): DeclarationSite[] {
    const { fields } = this;
    const last = this.lastSiteOf(word);
    if (last < 0) return [];
    const sites = [this.at(last)];
    for (let site = last; (site = fields[site * Field.Size + Field.Previous]) >= 0;) sites.push(this.at(site));
    return sites.length > 1 ? sites.reverse() : sites;
  }

  private at(site: number): DeclarationSite {
    const { fields, tree } = this;
    const at = site * Field.Size;
    const details = fields[at + Field.Details];
    return {
      kind: DECLARATION_KINDS[details & 15],
      identifier: tree.node(fields[at + Field.Identifier]),
      node: tree.node(fields[at + Field.Node]),
      visibility: VISIBILITIES[(details >> 4) & 15],
      isClassVariable: details >> 8 === 1,
    };
  }
}

/** Thirty bits keep the filter a small integer. */
const bitOf = (word: number): number => 1 << (word % 30);
