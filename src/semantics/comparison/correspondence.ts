// Pairs the modules and declarations from before a round of edits with those after it.
import type { Node, NodeKind } from '../../syntax/tree/node.js';
import { namePartsOf } from '../../syntax/tree/shapes.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { lazy, remember, unique } from '../../util/collections.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Semantics } from '../semantics.js';
import { Counterparts, type Relocation } from './counterparts.js';
import { type EditsByFile, TokenMap } from './token-map.js';

export class Correspondence {
  private readonly maps = new Map<Syntax, TokenMap>();
  private readonly edited = new Map<Syntax, boolean>();
  /** The declarations that the round moves to another unit. */
  readonly moved: Counterparts | undefined;

  constructor(
    readonly before: Semantics,
    readonly after: Semantics,
    readonly edits: EditsByFile,
    relocation?: Relocation,
  ) {
    this.moved = relocation && new Counterparts(relocation, before, after);
  }

  /** @param syntax A module from before the edits. */
  mapOf(syntax: Syntax): TokenMap {
    return this.maps.get(syntax) ?? this.newMap(syntax);
  }

  private newMap(syntax: Syntax): TokenMap {
    const later = this.after.project.moduleAt(this.pathAfter(syntax.file.path)).syntax;
    return remember(this.maps, syntax, () => new TokenMap(syntax, later, this.edits, this.pathAfter));
  }

  readonly pathAfter = (path: string): string => this.after.project.pathAfterChanges(path);

  /** The old and the new spellings of the names that the edits rename, in lower case. */
  readonly renamedKeys = lazy((): string[] => {
    const renames = [...this.edits.values()].flat().filter(({ isRename }) => isRename);
    const spellings = renames.flatMap(({ file, start, end, text }) => [file.text.slice(start, end), text]);
    return unique(unique(spellings).map((word) => word.replace('&', '').toLowerCase()));
  });

  /** The same word after the edits, if they left it alone or moved it, and it still has that role. */
  follow<Kind extends NodeKind>(word: Node<Kind>): Node<Kind> | undefined {
    const { syntax, token } = this.followToken(word.syntax, word.firstToken);
    const { tree } = syntax;
    const [id] = token === undefined ? [] : tree.within(word.kind, token, token);
    return id === undefined ? undefined : tree.node<Kind>(id);
  }

  /** @param syntax A module of the project from before the edits. */
  followToken(syntax: Syntax, token: number): { syntax: Syntax; token: number | undefined } {
    const { moved } = this;
    if (syntax === moved?.source && moved.tokens.has(token))
      return { syntax: moved.target, token: moved.tokens.get(token) };
    const map = this.mapOf(syntax);
    return { syntax: map.after.syntax, token: map.follow(token) };
  }

  hasMoved({ syntax, firstToken }: Node): boolean {
    return syntax === this.moved?.source && this.moved.tokens.has(firstToken);
  }

  survives({ identifier: { syntax, firstToken } }: Declaration): boolean {
    return !this.isEdited(syntax) || this.followToken(syntax, firstToken).token !== undefined;
  }

  isSame(old: Declaration, current: Declaration): boolean {
    if (old === current) return true;
    const [a, b] = [old.identifier, current.identifier];
    if (old.key === current.key && this.hasMoved(a)) {
      const { syntax, token } = this.followToken(a.syntax, a.firstToken);
      // A routine that was private gains a heading in the interface.
      const names = [b, ...current.bodies.flatMap((body) => namePartsOf(body).slice(-1))];
      return names.some((name) => name.syntax === syntax && name.firstToken === token);
    }
    // `Result` and `Self` share the identifier of their routine.
    const isRenamed = old.kind === current.kind && old.key === a.key && current.key === b.key;
    if ((old.key !== current.key && !isRenamed) || this.pathAfter(a.syntax.file.path) !== b.syntax.file.path)
      return false;
    return (this.isEdited(a.syntax) ? this.mapOf(a.syntax).follow(a.firstToken) : a.firstToken) === b.firstToken;
  }

  isInserted({ identifier }: Declaration): boolean {
    const path = this.after.project.pathBeforeChanges(identifier.syntax.file.path);
    if (!this.before.project.findFile(path)) return this.after.project.findFile(path) !== undefined;
    return (
      (path !== identifier.syntax.file.path || this.isEdited(identifier.syntax)) &&
      this.mapOf(this.before.project.moduleAt(path).syntax).after.touches(identifier)
    );
  }

  isEdited(syntax: Syntax): boolean {
    return remember(this.edited, syntax, () => syntax.files.some(({ path }) => this.edits.has(path)));
  }
}

export function describe({ qualifiedName, identifier }: Declaration): string {
  const unit = identifier.syntax.roots[0].child('UnitName');
  return unit ? `${qualifiedName} of ${unit.text}` : qualifiedName;
}
