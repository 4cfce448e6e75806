import type { Location } from '../../source/problem.js';
import type { SourceFile } from '../../source/source-file.js';
import { type ChildKinds, childSlots, type NodeKind, nodeKinds } from '../parser/generated/parser.js';
import type { Condition } from '../preprocessor/condition.js';
import type { Syntax } from './syntax.js';
import type { Tree } from './tree.js';

export type { NodeKind };

type Child<Entry> = Entry extends [infer Kind extends NodeKind, infer Count]
  ? Count extends 'list'
    ? Node<Kind>[]
    : Node<Kind> | (Count extends 'optional' ? undefined : never)
  : undefined;

type ChildTypes = {
  [Name in keyof ChildKinds]: {
    [Kind in NodeKind]: Child<ChildKinds[Name][Kind & keyof ChildKinds[Name]]> extends infer Type
      ? [Type] extends [never]
        ? undefined
        : Type
      : never;
  };
};

/** The children that the grammar names, such as `call.callee`. On a node of another kind they are undefined. */
type NamedChildren<Kind extends NodeKind> = { readonly [Name in keyof ChildKinds]: ChildTypes[Name][Kind] };

// The getters are installed below the class, from the grammar's table.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Node<Kind extends NodeKind = NodeKind> extends NamedChildren<Kind> {}

/**
 * A piece of syntax. A file with conditional branches has several trees, one for each of a few builds: `children` and
 * `parent` stay within one tree, and `find` searches them all.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging
export class Node<Kind extends NodeKind = NodeKind> {
  /** @internal */
  readonly tree: Tree;
  /** @internal Its number among the nodes of its file. */
  readonly id: number;
  readonly kind: Kind;
  /** @internal */
  readonly firstToken: number;
  /** @internal Less than `firstToken` if the node is empty. */
  readonly lastToken: number;

  /** @internal */
  constructor(tree: Tree, id: number) {
    this.tree = tree;
    this.id = id;
    this.kind = tree.kindOf(id) as Kind;
    this.firstToken = tree.firstTokenOf(id);
    this.lastToken = tree.lastTokenOf(id);
  }

  /** Tests the node's kind, and narrows the types of its named children. */
  is<K extends NodeKind>(kind: K): this is Node<K> {
    return (this.kind as NodeKind) === kind;
  }

  get parent(): Node | undefined {
    const parent = this.tree.parentOf(this.id);
    return parent < 0 ? undefined : this.tree.node(parent);
  }

  /** @internal The parent. Throws if the node is a root. */
  get parentOrThrow(): Node {
    const { parent } = this;
    if (!parent) throw new Error(`a ${this.kind} has no parent`);
    return parent;
  }

  get children(): Node[] {
    return this.tree.childNodesOf(this.id);
  }

  /** The first child, or the first of that kind. */
  child<K extends NodeKind = NodeKind>(kind?: K): Node<K> | undefined {
    const child = this.tree.childOf(this.id, kind);
    return child < 0 ? undefined : this.tree.node<K>(child);
  }

  childrenOf<K extends NodeKind>(kind: K): Node<K>[] {
    return this.tree.childNodesOf<K>(this.id, 0, kind);
  }

  /** The nearest enclosing node of one of these kinds. */
  ancestor<K extends NodeKind>(...kinds: K[]): Node<K> | undefined {
    const { tree } = this;
    let id = tree.parentOf(this.id);
    while (id >= 0 && !(kinds as NodeKind[]).includes(tree.kindOf(id))) id = tree.parentOf(id);
    return id < 0 ? undefined : tree.node<K>(id);
  }

  /** The nodes of a kind inside this one, in all conditional branches and in source order. */
  find<K extends NodeKind>(kind: K): Node<K>[] {
    const { tree, id } = this;
    const found = tree.within(kind, this.firstToken, this.lastToken);
    return tree.withoutTwins<K>(
      (kind as NodeKind) === this.kind ? found.filter((each) => !tree.areTwins(each, id)) : found,
    );
  }

  /**
   * This node's counterparts in all trees, itself included: same kind and tokens, but children and parent may differ.
   */
  get twins(): Node<Kind>[] {
    const { tree, id } = this;
    if (tree.variants.length === 1) return [this];
    const found = tree.twinsOf(id);
    return found.length > 1 ? tree.nodesOf<Kind>(found) : [this];
  }

  /** The file that its first token is in, which may be an include. */
  get file(): SourceFile {
    return this.syntax.tokens.regionOf(this.firstToken).file;
  }

  /** Its offset in the file's text. */
  get start(): number {
    return this.syntax.tokens.starts[this.firstToken];
  }

  /** The end offset, in the same file as `start`. A node that ends inside an include ends with the {$I} directive. */
  get end(): number {
    const { firstToken, lastToken, file } = this;
    const { tokens } = this.syntax;
    if (lastToken < firstToken) return this.start;
    let region = tokens.regionOf(lastToken);
    if (region.file === file) return tokens.ends[lastToken];
    while (region.file !== file) region = tokens.regions[region.index - 1];
    const directive = tokens.directivesBetween(firstToken, lastToken).findLast((each) => each.file === file);
    return Math.max(tokens.ends[region.end - 1], directive?.end ?? 0);
  }

  get location(): Location {
    return this.file.location(this.start);
  }

  /** The node's source, with the comments inside it. If it starts and ends in different files, just its tokens. */
  get text(): string {
    const { tokens } = this.syntax;
    const isInOneFile = this.lastToken < this.firstToken || tokens.regionOf(this.lastToken).file === this.file;
    if (isInOneFile) return this.file.text.slice(this.start, this.end);
    return this.tokensExcept([])
      .map((token) => tokens.textAt(token))
      .join(' ');
  }

  /** The keywords, symbols and names that belong to no child, in lower case. For `A is not B`: is, not. */
  get words(): string[] {
    return this.ownTokens.map((token) => this.syntax.tokens.wordAt(token));
  }

  /** Its words joined, which for a name or a dotted unit name is that name in lower case. */
  get key(): string {
    const token = this.firstToken === this.lastToken ? this.firstToken : this.tree.infixOf(this.id);
    return token >= 0 ? this.syntax.tokens.wordAt(token) : this.words.join('');
  }

  /** Whether it is the same text in every build that has it: no directive inside it, and nothing from a macro. */
  get isPlain(): boolean {
    return this.syntax.tokens.isPlain(this.firstToken, this.lastToken);
  }

  /** Like `isPlain`, but including the token on either side, so that no build makes the node part of something else. */
  get isPlainWithNeighbours(): boolean {
    return this.syntax.tokens.isPlain(this.firstToken - 1, this.lastToken + 1);
  }

  /** The text of each comment inside it. */
  get comments(): string[] {
    const { syntax, file } = this;
    const { tokens } = syntax;
    const comments: string[] = [];
    for (let token = this.firstToken; token < this.lastToken; token++) {
      if (tokens.regionOf(token).file !== file || tokens.regionOf(token + 1).file !== file) continue;
      const found = syntax.commentsBetween(file, tokens.ends[token], tokens.starts[token + 1]);
      comments.push(...found.filter(({ isDirective }) => !isDirective).map(({ text }) => text));
    }
    return comments;
  }

  /** Whether the other node is this one or lies inside it, in any branch. */
  contains(other: Node): boolean {
    return other.tree === this.tree && this.firstToken <= other.firstToken && other.lastToken <= this.lastToken;
  }

  /** @internal */
  get syntax(): Syntax {
    return this.tree.syntax;
  }

  /** @internal Its first token in lower case, whether its own or a child's. */
  get firstWord(): string {
    return this.syntax.tokens.wordAt(this.firstToken);
  }

  /** @internal The builds that compile its first token. */
  get condition(): Condition {
    return this.syntax.tokens.regionOf(this.firstToken).condition;
  }

  /** @internal The tokens that belong to no child. */
  get ownTokens(): number[] {
    return this.tokensExcept(this.tree.childIdsOf(this.id));
  }

  private tokensExcept(skipped: readonly number[]): number[] {
    const { tree, id, lastToken } = this;
    if (skipped.length === 0 && this.firstToken === lastToken) return [lastToken];
    const tokens: number[] = [];
    for (let token = this.firstToken, next = 0; token <= lastToken; token = tree.nextToken(id, token)) {
      while (next < skipped.length && tree.firstTokenOf(skipped[next]) > tree.lastTokenOf(skipped[next])) next++;
      if (next < skipped.length && token === tree.firstTokenOf(skipped[next]))
        token = tree.lastTokenOf(skipped[next++]);
      else tokens.push(token);
    }
    return tokens;
  }
}

for (const [name, slots] of Object.entries(childSlots)) {
  // An array by the kind's number, of objects of one shape, is much quicker to read than the table.
  const byKind = nodeKinds.map((kind) => {
    const slot = slots[kind];
    return (
      slot && {
        kind: 'kind' in slot ? slot.kind : undefined,
        from: 'from' in slot ? slot.from : -1,
        position: 'position' in slot ? slot.position : 0,
      }
    );
  });
  Object.defineProperty(Node.prototype, name, {
    get(this: Node): Node | Node[] | undefined {
      const { tree, id } = this;
      const slot = byKind[tree.kindNumberOf(id)];
      if (!slot) return undefined;
      if (slot.from >= 0) return tree.childNodesOf(id, slot.from);
      const child = slot.position === 0 ? tree.childOf(id, slot.kind) : tree.childAt(id, slot.position);
      return child < 0 ? undefined : tree.node(child);
    },
  });
}
