// What the compiled grammar and machine.ts agree on.

/** A node is four integers. Nodes are stored children first, so backtracking only has to lower `Top`. */
export enum Field {
  Kind,
  FirstToken,
  LastToken,
  /** The number of the first node of the subtree. */
  SubtreeStart,
  Size,
}

/** The integers at the start of the memory. */
export enum Register {
  /** The number of nodes so far. */
  Top,
  /** The farthest token that failed to match. A failed parse reports its error there. */
  Farthest,
  Fuel,
  DepthLimit,
  /** The token at which the explaining program reports what it expected. */
  Watched,
  /** The address of the nodes, and how many fit. */
  Nodes,
  NodeRoom,
  /** The addresses of two integers for each token: how many inactive tokens this parse skips after it, and before it. */
  Skips,
  SkipsBack,
  Count,
}

export enum Address {
  /** For each set of token kinds, a byte for each kind: 1 if it is in the set. */
  Sets = 256,
  /** The kind of each token. */
  Kinds = 65_536,
}

export const KINDS_PER_SET = 256;

/** What a rule returns in place of the token after its match. */
export const NO_MATCH = -1;

export enum Limit {
  Depth,
  Fuel,
  NodeRoom,
}

/** The functions that the compiled grammar calls. */
export interface Host {
  /** Ends the parse by throwing. */
  stop(limit: Limit, token: number): void;
  /** A test failed at the watched token. */
  expect(expectation: number): void;
  /** 1 if the rule has failed at this token before. */
  recall(rule: number, token: number): number;
  remember(rule: number, token: number): void;
  /** If an earlier parse has a node for the rule here, links to it and returns the token after it. */
  reuse(rule: number, token: number): number;
  /** Offers the last node to later parses. */
  offer(rule: number, first: number, next: number): void;
  /** A stack with no limit, for the rules that call themselves. */
  push(value: number): void;
  pop(): number;
}

/** Locates a named child: by position (negative from the end), as the first of a kind, or as all from a position on. */
export type Slot<Kind = string> = { readonly position: number } | { readonly kind: Kind } | { readonly from: number };
