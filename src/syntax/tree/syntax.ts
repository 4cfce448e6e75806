import type { Problem } from '../../source/problem.js';
import type { SourceFile } from '../../source/source-file.js';
import type { Naturals } from '../../util/compact-arrays.js';
import { type Comment, commentsBetween } from '../lexer/comments.js';
import type { Directive } from '../lexer/directive.js';
import { isWord } from '../lexer/words.js';
import type { Variant } from '../parser/forest.js';
import { ALWAYS, type Condition, NEVER } from '../preprocessor/condition.js';
import type { PlainWord, Preprocessed } from '../preprocessor/preprocessor.js';
import type { Region, TokenStream } from '../preprocessor/token-stream.js';
import type { Node, NodeKind } from './node.js';
import { accountedTokens, print } from './print.js';
import { Tree } from './tree.js';

interface Parsed {
  readonly nodes: Naturals;
  readonly variants: readonly Variant[];
  readonly unparsed: readonly Region[];
  readonly brokenElses: readonly Condition[];
}

/** A file with its includes, parsed in all its conditional branches. */
export class Syntax {
  /** @internal */
  readonly tokens: TokenStream;
  /** The file and its includes. */
  readonly files: readonly SourceFile[];
  /** @internal The builds that no {$ERROR} or {$FATAL} stops. */
  readonly compiles: Condition;
  /** @internal */
  readonly missingIncludes: readonly Directive[];
  /** @internal The regions that parse in no build. If the file does not parse, all of its code. */
  readonly unparsed: readonly Region[];
  /**
   * @internal The builds that fail because they take no branch of a group, like `uses {$IFDEF X} A {$ENDIF};` without
   * X.
   */
  readonly brokenElses: readonly Condition[] = [];
  readonly warnings: Problem[];
  /** @internal */
  readonly tree: Tree;
  /** @internal The results cached by `perSyntax`. */
  readonly derived: (object | undefined)[] = [];
  error: Problem | undefined;
  private readonly commentsNest: ReadonlyMap<SourceFile, boolean>;
  private rootNodes: readonly Node[] | undefined;
  private accounted: Uint8Array | undefined;
  private readonly wordsInDirectives: readonly PlainWord[];

  /** @internal */
  constructor(
    readonly file: SourceFile,
    input: Preprocessed,
    outcome: Parsed | Problem,
  ) {
    const { tokens } = input;
    this.tokens = tokens;
    this.files = [...input.files.keys()];
    this.commentsNest = input.files;
    this.compiles = input.compiles;
    this.missingIncludes = input.missingIncludes;
    this.warnings = [...input.warnings];
    this.wordsInDirectives = input.plainWords;
    if ('message' in outcome) {
      this.error = outcome;
      this.tree = new Tree(this, new Int32Array(0), []);
      this.unparsed = tokens.regions.filter(({ condition, origin }) => condition !== NEVER && origin !== 'stand-in');
    } else {
      this.tree = new Tree(this, outcome.nodes, outcome.variants);
      this.unparsed = outcome.unparsed;
      this.brokenElses = outcome.brokenElses;
    }
  }

  /** @internal Copies the tokens and trees out of the memory that the next parse will use. */
  keep(): void {
    this.tokens.keep();
    this.tree.keep();
  }

  /** One tree for each of a few builds that together cover all branches. None if the file does not parse. */
  get roots(): readonly Node[] {
    return (this.rootNodes ??= this.tree.variants.map(({ root }) => this.tree.node(root)));
  }

  /** The nodes of a kind, in all conditional branches and in source order. Of twins, only the first. */
  find<K extends NodeKind>(kind: K): Node<K>[] {
    return this.tree.find(kind);
  }

  /** @internal The nodes of a kind in all trees, twins included. */
  findInEveryTree<K extends NodeKind>(kind: K): Node<K>[] {
    return this.tree.nodesOf<K>(this.tree.allOfKind(kind));
  }

  /**
   * @internal The names in unparsed branches, assembler and {$IF} expressions. Each may refer to any declaration with
   * that name.
   */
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
    return [...words, ...this.deadWordsAfterMissingInclude()];
  }

  /** The names in dead code after a missing include, which may undo an earlier {$DEFINE} and make that code live. */
  private deadWordsAfterMissingInclude(): PlainWord[] {
    const { tokens } = this;
    const firstMissingInclude = this.missingIncludes[0]?.token ?? tokens.count;
    const words: PlainWord[] = [];
    for (const { first, end, condition, origin } of tokens.regions) {
      if (condition !== NEVER || origin !== 'text' || first < firstMissingInclude) continue;
      for (let token = first; token < end; token++) {
        if (isWord(tokens.words[token])) words.push({ key: tokens.wordAt(token), token, condition: ALWAYS });
      }
    }
    return words;
  }

  /** @internal The comments and directives in a token-free range of the file or of one of its includes. */
  commentsBetween(file: SourceFile, from: number, to: number): Comment[] {
    return commentsBetween(file.text, from, to, this.commentsNest.get(file) ?? false);
  }

  /** @internal The text of the file or of one of its includes, rebuilt from the tokens and the trivia between them. */
  print(file = this.file): string {
    const { tokens, tree, roots, unparsed } = this;
    const parsed = roots.map(({ firstToken, lastToken }) => ({ first: firstToken, end: lastToken + 1 }));
    this.accounted ??= accountedTokens(tokens, tree.variants, [...parsed, ...unparsed]);
    return print(tokens, this.accounted, file, this.commentsNest.get(file) ?? false);
  }
}
