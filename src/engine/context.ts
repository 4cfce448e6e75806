import type { Module } from '../project/module.js';
import type { Project } from '../project/project.js';
import type { Edit } from '../source/edit.js';
import type { Location } from '../source/problem.js';
import type { SourceFile } from '../source/source-file.js';
import type { Node, NodeKind } from '../syntax/node.js';

/** A stretch of a file's text. Every node is one. */
export interface Span {
  readonly file: SourceFile;
  readonly start: number;
  readonly end: number;
}

/** What a remark is about: a node or other span, a location, a module or a uses entry. */
export type Place = Span | Location | Module | { readonly node: Span };

/**
 * What a transform works with. Edits are only collected: `project` and its nodes stay as they are until `run` returns.
 * In new text, LF stands for the file's own line end.
 */
export interface TransformContext<Options = unknown> {
  readonly project: Project;
  readonly options: Options;
  readonly unsafe: boolean;
  /** The units and programs to transform: those that the user selected, and that parse. */
  readonly modules: readonly Module[];

  /** The nodes of this kind in `modules`, in every conditional branch, as far as their files may be edited. */
  find<Kind extends NodeKind>(kind: Kind): Node<Kind>[];

  replace(span: Span, text: string): void;
  insertBefore(span: Span, text: string): void;
  insertAfter(span: Span, text: string): void;
  remove(span: Span): void;
  edit(...edits: readonly Edit[]): void;
  /** A relative path starts at the project's root. The file takes its encoding and line ends from `like`. */
  createFile(path: string, text: string, like?: SourceFile): void;
  deleteFile(file: SourceFile): void;

  /** Says that something was left alone. The code is for scripts, such as `address-taken`, and the reason for people. */
  skip(place: Place, code: string, reason: string): void;
  /** Whether to go ahead. With `--unsafe` the risk is reported as taken, and without it this is a skip. */
  acceptRisk(place: Place, code: string, reason: string): boolean;
  note(message: string, place?: Place): void;

  /** Asks to be run again on the edited project, if anything was edited. Only the last round's skips are reported. */
  runAgain(): void;
}
