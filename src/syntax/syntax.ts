import type { Problem } from '../source/problem.js';
import type { SourceFile } from '../source/source-file.js';
import { type Comment, commentsBetween } from './comments.js';
import { type Condition, NEVER } from './condition.js';
import type { Variant } from './forest.js';
import type { Node, NodeKind } from './node.js';
import type { PlainWord, Preprocessed } from './preprocessor.js';
import type { Directive, Region, TokenStream } from './token-stream.js';
import { Tree } from './tree.js';
import { isWord } from './words.js';

/** A file with its includes, parsed in all its conditional branches. */
export class Syntax {
  readonly tokens: TokenStream;
  /** The file and its includes. */
  readonly files: readonly SourceFile[];
  /** The builds that no {$ERROR} or {$FATAL} stops. */
  readonly compiles: Condition;
  readonly missingIncludes: readonly Directive[];
  /** One tree for each of a few builds that together cover all branches. None if the file does not parse. */
  readonly roots: readonly Node[];
  /** The branches that are not Pascal in any build. If the file does not parse, that is all of it. */
  readonly unparsed: readonly Region[];
  readonly warnings: Problem[];
  readonly tree: Tree;
  error: Problem | undefined;
  private readonly wordsInDirectives: readonly PlainWord[];

  constructor(
    readonly file: SourceFile,
    input: Preprocessed,
    nodes: Int32Array,
    variants: readonly Variant[],
    private readonly commentsNest: boolean,
  ) {
    ({
      tokens: this.tokens,
      files: this.files,
      compiles: this.compiles,
      missingIncludes: this.missingIncludes,
    } = input);
    this.warnings = [...input.warnings];
    this.wordsInDirectives = input.plainWords;
    this.tree = new Tree(this, nodes, variants);
    this.roots = variants.map(({ root }) => this.tree.node(root));
    const end = variants.length > 0 ? Math.max(...this.roots.map((root) => root.lastToken)) : Infinity;
    this.unparsed = this.tokens.regions.filter(
      ({ index, first, condition }) =>
        condition !== NEVER && first < end && !variants.some(({ active }) => active[index]),
    );
  }

  /** The nodes of a kind, in all conditional branches and in source order. Of twins, only the first. */
  find<K extends NodeKind>(kind: K): Node<K>[] {
    return this.tree.withoutTwins(this.tree.allOfKind(kind)) as Node<K>[];
  }

  /** The nodes of a kind in all trees, twins included. */
  findInEveryTree<K extends NodeKind>(kind: K): Node<K>[] {
    return this.tree.allOfKind(kind).map((id) => this.tree.node(id)) as Node<K>[];
  }

  /** The names in unparsed branches, assembler and {$IF} expressions: each may be a use of anything by that name. */
  get plainWords(): PlainWord[] {
    const { tokens } = this;
    const ranges = [
      ...this.unparsed,
      ...this.find('Asm').map((asm) => ({ first: asm.firstToken + 1, end: asm.lastToken })),
    ];
    const words = [...this.wordsInDirectives];
    for (const { first, end } of ranges) {
      for (let token = first; token < end; token++) {
        const { condition } = tokens.regionOf(token);
        if (isWord(tokens.words[token]) && condition !== NEVER)
          words.push({ key: tokens.wordAt(token), token, condition });
      }
    }
    return words;
  }

  /** The comments and directives in a stretch of one of the files that holds no token. */
  commentsBetween(file: SourceFile, from: number, to: number): Comment[] {
    return commentsBetween(file.text, from, to, this.commentsNest);
  }
}
