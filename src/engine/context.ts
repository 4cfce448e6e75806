import type { Span } from '../edit/lines.js';
import type { RenamePlan } from '../edit/rename/rename.js';
import type { Rule } from '../patterns/rule.js';
import type { Match } from '../patterns/search.js';
import type { Project } from '../project/project.js';
import type { Module } from '../project/units/module.js';
import type { Relocation } from '../semantics/comparison/counterparts.js';
import type { Access, Family, Signature } from '../semantics/answers.js';
import type { Meaning } from '../semantics/names/meaning.js';
import type { References } from '../semantics/names/references.js';
import type { Declaration } from '../semantics/scopes/declaration.js';
import type { Type } from '../semantics/types/type.js';
import type { Edit } from '../source/edit.js';
import type { Location } from '../source/problem.js';
import type { SourceFile } from '../source/source-file.js';
import type { Node, NodeKind } from '../syntax/tree/node.js';
import type { Parameter } from '../syntax/tree/parameter.js';
import type { Description } from './result.js';

/** What a remark is about: a node or other span, a location, a module or a uses entry. */
export type Place = Span | Location | Module | { readonly node: Span };

export interface AllReferences extends References {
  /** Why a local variable may be used without being named, as in assembler or as a managed record. */
  readonly unknown: string | undefined;
}

/** For a node in an include file, the answers cover all the modules that include the file. */
export interface Queries {
  /** What a name means, over all builds. For `A.B` or `A<T>`, that is its last name. */
  meaningOf(name: Node): Meaning;
  /** What a word would mean if it stood at the node. With no `declarations` and no `unknown`, the name is free. */
  lookUp(name: string, at: Node): Meaning;
  /** What an Identifier declares. */
  declarationsOf(identifier: Node): readonly Declaration[];
  /** What a path such as `Orders.TOrder.Total` names: several for overloads, and none if the source is missing. */
  findDeclarations(path: string): readonly Declaration[];
  /** Where a declaration is or may be used in the whole project, in files that may not be edited too. */
  referencesTo(declaration: Declaration): AllReferences;
  /** The types that an expression has in the various builds. There is at least one, though its family may be `unknown`. */
  typeOf(expression: Node): readonly Type[];
  /** Whether the code around a name or an expression reads it, writes to it or a part of it, or takes its address. */
  accessOf(expression: Node): Access;
  /** The parameter that an argument is given to, in each overload that may fit. None if the callee has no source. */
  parametersFor(argument: Node): readonly Parameter[];
  /** Whether nothing can change an argument's value while the call runs. */
  keepsValue(argument: Node): boolean;
  /** A routine's parameters with their headings, uses and arguments, and whether they are free to change. */
  signatureOf(routine: Declaration | Node<'Routine'>): Signature;
  /** The inherited method or property that a member overrides or redeclares. */
  overriddenBy(member: Declaration): readonly Declaration[];
  /** The project's members that override or redeclare this one directly. */
  overridesOf(member: Declaration): readonly Declaration[];
  /** All that must keep one name and signature with the member: overrides both ways, and interface methods. */
  familyOf(member: Declaration): Family;
  /** The module that a node is in. The declarations that the compiler has built in are in none. */
  moduleOf(node: Node): Module | undefined;
  /** Whether a `pasmod:keep` comment stands above the node or on its line. */
  isMarkedKeep(node: Node): boolean;
}

/** @internal For a replacement that takes along those of the matches inside it. */
export interface Nesting {
  /** Whether it lies at the edge of another match's capture. */
  readonly mayMove: boolean;
}

/**
 * What a transform works with. Edits are only collected: `project` and its nodes stay as they are until `run` returns.
 * In new text, LF stands for the file's own line end.
 */
export interface TransformContext<Options = unknown> extends Queries {
  readonly project: Project;
  readonly options: Options;
  readonly unsafe: boolean;
  /** The units and programs to transform: those that the user selected, and that parse. */
  readonly modules: readonly Module[];

  /** The nodes of this kind in `modules`, in every conditional branch, as far as their files may be edited. */
  find<Kind extends NodeKind>(kind: Kind): Node<Kind>[];

  /**
   * Where a pattern such as `?X.Free; ?X := nil` fits in `modules`, outer matches first. They may overlap.
   * @param where The types of placeholders, such as `X: string`.
   * @throws PasmodError with a caret, if the pattern is bad.
   */
  match(pattern: string, ...where: readonly string[]): Match[];

  replace(span: Span, text: string): void;
  /** Like `replace`, but adds the parentheses and spaces that the new expression needs in that place. */
  replaceExpression(expression: Node, text: string): void;
  /**
   * Does for one match what the `replace` transform does, and records a skip if that is not safe. A match that overlaps
   * an earlier replacement is left for another round, which this asks for. Returns whether it was replaced.
   * @param uses The units that the template needs.
   */
  replaceMatch(match: Match, template: string, ...uses: readonly string[]): boolean;
  /** @internal */
  applyRule(match: Match, rule: Rule, nesting?: Nesting): boolean;
  /**
   * The text that means a declaration at the node: its name, qualified if something hides it. Its unit is added if need
   * be. A path such as `SysUtils.FormatSettings` also works without the unit's source. If there is no such text, records
   * a skip and returns undefined.
   */
  nameFor(declaration: Declaration | string, at: Node): string | undefined;
  insertBefore(span: Span, text: string): void;
  insertAfter(span: Span, text: string): void;
  remove(span: Span): void;
  edit(...edits: readonly Edit[]): void;
  /**
   * Makes a unit visible at the node, by listing it first in the uses clause of the node's section, in the builds that
   * compile the node. A unit of Delphi's without source goes first in the interface. If the clause cannot be
   * edited, records a skip and returns false.
   */
  addUnit(at: Node, unit: string): boolean;
  /**
   * Deletes variables, given their Identifiers, with their commas, their comments and any `var` that is left empty.
   * Pass all of them in one call. A variable that cannot be removed is reported as a skip.
   */
  removeVariables(names: readonly Node[]): void;
  /**
   * Renames a declaration or a unit as the `rename` transform does: with its family, in code, forms and project files.
   * If that is impossible, records a skip for each place in the way and returns false.
   */
  rename(declaration: Declaration, newName: string): boolean;
  /** @internal Makes the edits of several renames that were planned together, and reports their risks and warnings. */
  carryOut(plan: RenamePlan): void;
  /** A relative path starts at the project's root. The file takes its encoding and line ends from `like`. */
  createFile(path: string, text: string, like?: SourceFile): void;
  deleteFile(file: SourceFile): void;

  /** Says that something was left alone. The code is for scripts, such as `address-taken`, and the reason for people. */
  skip(place: Place, code: string, reason: string): void;
  /** @internal With the `cites` of an obstacle. */
  skip(place: Place, code: string, reason: string, cites: Location | undefined): void;
  /** Whether to go ahead. With `--unsafe` the risk is reported as taken, and without it this is a skip. */
  acceptRisk(place: Place, code: string, reason: string): boolean;
  /** @internal Reports a risk that the user has asked to take. */
  takeRisk(place: Place, code: string, reason: string, cites?: Location): void;
  /** @internal Says what the edits at this place do, for the summary, the review page and SARIF. */
  describe(place: Place, description: Description): void;
  note(message: string, place?: Place): void;

  /** Asks to be run again on the edited project, if anything was edited. Only the last round's skips are reported. */
  runAgain(): void;
  /** @internal How many rounds of this transform came before this one. */
  readonly round: number;
  /** @internal A skip for something that is broken as it stands. It fails `--check` even if nothing would change. */
  failCheck(place: Place, code: string, reason: string): void;
  /** @internal Asks to be run again on this module if a later transform of the sequence edits anything. */
  reconsider(module: Module): void;
  /** @internal The names of the transforms that ran before this one in the sequence. */
  readonly earlier: readonly string[];
  /** @internal Says that this round changes what no unit's start-up code does, and takes no risk. */
  keepsAllCode(): void;
  /** @internal Says that this round moves declarations, so that the names in their text are checked too. */
  relocate(relocation: Relocation): void;
  /** @internal Says that this round is one of a finite number, so that it does not count against their limit. */
  makesProgress(): void;
}
