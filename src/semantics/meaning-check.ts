// The guard behind every transform: a name that no edit touched must mean afterwards what it meant before.
import { remember, unique } from '../project/collections.js';
import type { Module } from '../project/module.js';
import type { Project } from '../project/project.js';
import type { Problem } from '../source/problem.js';
import type { Node } from '../syntax/node.js';
import type { Syntax } from '../syntax/syntax.js';
import { wordNumber } from '../syntax/words.js';
import type { Declaration } from './declaration.js';
import { type EditReach, reachOfEdits } from './edit-reach.js';
import { mentions } from './mentions.js';
import { type Semantics, semanticsOf } from './semantics.js';
import { type EditsByFile, TokenMap } from './token-map.js';

/** The first name whose meaning the edits changed, at its place before them. */
export function findChangedMeaning(before: Project, after: Project, edits: EditsByFile): Problem | undefined {
  return new MeaningCheck(semanticsOf(before), semanticsOf(after), edits).run();
}

class MeaningCheck {
  private readonly maps = new Map<Syntax, TokenMap>();

  constructor(
    private readonly before: Semantics,
    private readonly after: Semantics,
    private readonly edits: EditsByFile,
  ) {}

  run(): Problem | undefined {
    const { project } = this.before;
    const survives = (module: Module): boolean =>
      !module.syntax.error && this.after.project.findFile(module.path) !== undefined;
    const edited = unique([...this.edits.keys()].flatMap((path) => project.includersOf(path))).filter(survives);
    const reaches = new Map(
      edited.map((module) => [
        module,
        reachOfEdits(this.mapOf(module.syntax), module, this.after.project.moduleAt(module.path), this.after),
      ]),
    );
    const sharedKeys = unique([...reaches.values()].flatMap((reach) => [...reach.sharedKeys]));
    const isEverywhere = [...reaches.values()].some(({ wholeOf }) => wholeOf === 'project');

    for (const module of project.modules) {
      const reach = reaches.get(module);
      if (!reach && !isEverywhere && !sharedKeys.some((key) => mentions(module.syntax, key))) continue;
      if (!survives(module)) continue;
      const map = this.mapOf(module.syntax);
      const isAffected = isEverywhere || reach?.wholeOf ? () => true : this.filterFor(map, sharedKeys, reach);
      const { tree } = module.syntax;
      for (const name of tree.withoutTwins(tree.allOfKind('Name').filter((id) => isAffected(tree.firstTokenOf(id))))) {
        const message = this.compare(name as Node<'Name'>, map);
        if (message) return { ...name.location, message };
      }
    }
    return undefined;
  }

  private filterFor(map: TokenMap, sharedKeys: readonly string[], reach?: EditReach): (token: number) => boolean {
    const { tokens } = map.before.syntax;
    const words = new Set([...sharedKeys, ...(reach?.ownKeys ?? [])].map(wordNumber));
    const { before = [], after = [] } = reach?.code ?? {};
    const inEditedCode = [map.before, map.after].map(({ syntax }) => new Uint8Array(syntax.tokens.count));
    [before, after].forEach((nodes, side) =>
      nodes.forEach((node) => inEditedCode[side].fill(1, node.firstToken, node.lastToken + 1)),
    );
    return (token) =>
      words.has(tokens.words[token]) ||
      inEditedCode[0][token] === 1 ||
      (after.length > 0 && inEditedCode[1][map.follow(token) ?? -1] === 1);
  }

  private mapOf(syntax: Syntax): TokenMap {
    const later = (): Syntax => this.after.project.moduleAt(syntax.file.path).syntax;
    return remember(this.maps, syntax, () => new TokenMap(syntax, later(), this.edits));
  }

  private compare(name: Node<'Name'>, map: TokenMap): string | undefined {
    const token = map.follow(name.firstToken);
    const { tree } = map.after.syntax;
    const [id] = token === undefined ? [] : tree.within('Name', token, token);
    if (id === undefined) return undefined;
    const was = this.before.meaningOf(name);
    const is = this.after.meaningOf(tree.node(id) as Node<'Name'>);

    const survivors = was.declarations.filter((each) => this.survives(each));
    // Doubt admits more builds. When it clears, a unit's alternative for one of those drops out.
    const isAlternative = (old: Declaration): boolean =>
      was.unknown !== undefined &&
      old.kind !== 'routine' &&
      is.declarations.some(({ scope }) => scope.syntax.file.path === old.scope.syntax.file.path);
    const lost = survivors.find(
      (old) => !is.declarations.some((each) => this.isSame(old, each)) && !isAlternative(old),
    );
    const gained = is.declarations.find((each) => !survivors.some((old) => this.isSame(old, each)));
    // A declaration that the edits removed may be succeeded by one that they wrote.
    const isSucceeded = survivors.length < was.declarations.length && gained !== undefined && this.isWritten(gained);
    const [earlier] = was.declarations;
    const meant = earlier ? describe(lost ?? earlier) : 'nothing that could be found';
    if (gained && !isSucceeded) return `${name.text} would mean ${describe(gained)} instead of ${meant}`;
    if (lost || (earlier && is.declarations.length === 0)) return `${name.text} would no longer mean ${meant}`;
    return is.unknown && !was.unknown ? `${name.text} might no longer mean ${meant}: ${is.unknown}` : undefined;
  }

  private survives({ identifier }: Declaration): boolean {
    return (
      !this.isEdited(identifier.syntax) || this.mapOf(identifier.syntax).follow(identifier.firstToken) !== undefined
    );
  }

  private isSame(old: Declaration, current: Declaration): boolean {
    if (old === current) return true;
    const [a, b] = [old.identifier, current.identifier];
    if (old.key !== current.key || a.syntax.file.path !== b.syntax.file.path) return false;
    return (this.isEdited(a.syntax) ? this.mapOf(a.syntax).follow(a.firstToken) : a.firstToken) === b.firstToken;
  }

  private isWritten({ identifier }: Declaration): boolean {
    const { path } = identifier.syntax.file;
    if (!this.before.project.findFile(path)) return this.after.project.findFile(path) !== undefined;
    return (
      this.isEdited(identifier.syntax) &&
      this.mapOf(this.before.project.moduleAt(path).syntax).after.touches(identifier)
    );
  }

  private isEdited({ files }: Syntax): boolean {
    return files.some(({ path }) => this.edits.has(path));
  }
}

function describe({ qualifiedName, identifier }: Declaration): string {
  const unit = identifier.syntax.roots[0].child('UnitName');
  return unit ? `${qualifiedName} of ${unit.text}` : qualifiedName;
}
