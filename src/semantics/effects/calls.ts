// Where a mention of a routine leads: into its body, into overrides, or into a library and perhaps back.
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import { environmentAt } from '../environment.js';
import { membersOf } from '../members.js';
import type { Semantics } from '../semantics.js';
import { callOf, directivesOf, finalNameOf, parametersOf, typeNodeOf } from '../shapes.js';
import { type Types, unknownType } from '../type.js';
import { isConstructor } from '../types.js';
import { calleeNameAround, isAssignedTo, isFirstChild } from './access.js';
import { type Dispatch, isDispatched } from './dispatch.js';
import { flagsOfCall, NO_FLAGS } from './flags.js';
import {
  destroys,
  effectOfMethod,
  effectOfRoutine,
  endsProgram,
  freesItsItems,
  type LibraryEffect,
} from './library.js';
import { LIBRARY, OUTSIDE, type Summary } from './place.js';

const ANY_CLASS = unknownType('it may be any object');

export class Calls {
  constructor(
    private readonly semantics: Semantics,
    private readonly dispatch: Dispatch,
  ) {}

  isLibrary({ scope }: Declaration): boolean {
    return this.dispatch.isLibrary(scope);
  }

  of(routine: Declaration, use: Node, summary: Summary, isGuess: boolean): void {
    const isValue = this.isUsedAsValue(routine, use);
    // Whoever calls it through one of the project's variables has unknown effects already.
    if (isValue && !this.isHandedToLibrary(use)) return;
    const flags = routine.bodies.length > 0 ? flagsOfCall(routine, use, summary.flags, this.semantics) : NO_FLAGS;
    this.ofAccessor(routine, use, summary, isGuess || isValue, flags);
  }

  /** A call of the routine itself, or through a property that names it. */
  ofAccessor(routine: Declaration, use: Node, summary: Summary, isGuess: boolean, flags = NO_FLAGS): void {
    const { key, scope } = routine;
    const isMethod = scope.kind === 'type';
    if (isMethod && use.kind !== 'Inherited' && isDispatched(routine) && !this.isOnExactClass(use)) {
      summary.mayCall(() => this.dispatch.methodsOf(this.receiverOf(use), key));
    }
    if (this.dispatch.isLibrary(scope)) {
      if (isMethod) this.intoLibraryMethod(key, use, summary);
      else
        this.intoLibraryRoutine(key, effectOfRoutine(key, this.semantics.moduleOf(scope.nodes[0])?.key), use, summary);
    } else if (routine.bodies.length > 0) {
      summary.call([routine], isGuess, flags);
      if (isConstructor(routine) && use.kind === 'Member') this.afterConstruction(this.receiverOf(use), summary);
    } else if (!isDispatched(routine)) {
      if (routine.nodes.some((node) => directivesOf(node).includes('external')))
        this.intoLibraryRoutine(key, 'anything', use, summary);
      else summary.giveUp(`calls ${routine.qualifiedName}, whose body was not found`);
    }
  }

  ofLibraryProperty({ key, scope }: Declaration, use: Node, summary: Summary): void {
    const target = use.parent?.kind === 'Index' && isFirstChild(use) ? use.parent : use;
    if (scope.kind === 'type' && use.kind !== 'Name') this.intoLibraryMethod(key, use, summary);
    else summary.touch(LIBRARY, isAssignedTo(target), true);
  }

  /** A name without a declaration, which is taken to be from a library whose source is not at hand. */
  ofMissing(name: Node, use: Node, summary: Summary): void {
    if (use.kind !== 'Name') return this.intoLibraryMethod(name.key, use, summary);
    const parent = use.parent as Node;
    if (callOf(use) || parent.kind === 'CallStatement' || isAssignedTo(use)) {
      this.intoLibraryRoutine(name.key, effectOfRoutine(name.key, undefined), use, summary);
    } else if (parent.kind !== 'Member' && parent.kind !== 'Generic') {
      // A constant, a variable, or a function without parameters.
      summary.touch(LIBRARY, false, true);
      summary.touch(OUTSIDE, false, true);
    }
  }

  private intoLibraryRoutine(key: string, effect: LibraryEffect, use: Node, summary: Summary): void {
    this.note(effect, summary);
    if (endsProgram(key)) summary.mayEndProgram = true;
    const args = callOf(use)?.children.slice(1) ?? [];
    const objects = args
      .flatMap((argument) => this.semantics.types.of(argument))
      .filter(({ family }) => family === 'class' || family === 'interface' || family === 'unknown');
    if (destroys(key)) this.intoDestructors(key, objects, summary);
    // Registering a class stores it for later.
    else if (effect === 'anything' && !key.startsWith('register'))
      summary.mayCall(() =>
        this.dispatch.callbacksOf(
          objects.filter((type) => membersOf(type)),
          false,
        ),
      );
  }

  private intoLibraryMethod(key: string, use: Node, summary: Summary): void {
    const receiver = this.receiverOf(use);
    if (destroys(key) && use.kind !== 'Inherited') return this.intoDestructors(key, receiver, summary);
    for (const type of receiver) {
      const isObject = ['class', 'interface', 'unknown', 'variant', 'classReference'].includes(type.family);
      if (!isObject) {
        this.note('reads settings', summary);
        continue;
      }
      const classes = this.dispatch.libraryClassesOf(type);
      const effect = effectOfMethod(key, classes);
      this.intoLibraryRoutine('', effect, use, summary);
      if (freesItsItems(key, classes)) summary.mayCall(() => this.dispatch.destructorsOf(ANY_CLASS));
      // TObject's own methods call none of their descendants', except to tell of a construction.
      if (classes[0] !== 'tobject' || key === 'create')
        summary.mayCall(() => this.dispatch.callbacksOf([type], classes[0] === 'tobject' || this.isOnExactClass(use)));
    }
  }

  private intoDestructors(key: string, objects: Types, summary: Summary): void {
    summary.mayCall(() => this.dispatch.destructorsOf(objects));
    for (const type of objects) {
      const classes = this.dispatch.libraryClassesOf(type);
      this.note(effectOfMethod(key, classes), summary);
      if (freesItsItems(key, classes)) summary.mayCall(() => this.dispatch.destructorsOf(ANY_CLASS));
    }
  }

  private afterConstruction(classes: Types, summary: Summary): void {
    const line = classes.flatMap((type) => this.semantics.types.ancestryOf(type));
    summary.call(
      line.flatMap((type) => ['newinstance', 'afterconstruction'].flatMap((key) => membersOf(type)?.get(key) ?? [])),
      false,
    );
  }

  private note(effect: LibraryEffect, summary: Summary): void {
    if (effect === 'reads settings' || effect === 'anything') summary.touch(LIBRARY, effect === 'anything', true);
    if (effect === 'input and output' || effect === 'anything') summary.touch(OUTSIDE, true, effect === 'anything');
  }

  /** The types of the object that a member is used on. Without a dot, that is Self or the subject of a `with`. */
  private receiverOf(use: Node): Types {
    const { types } = this.semantics;
    if (use.kind === 'Member') return types.of(use.child() as Node);
    if (use.kind === 'Generic') return this.receiverOf(use.child() as Node);
    const receivers = use.parent?.kind === 'Index' ? [...types.of(use)] : [];
    for (let environment = environmentAt(use); environment; environment = environment.outer) {
      const { layer } = environment;
      if (layer.kind === 'with') receivers.push(...types.of(layer.subject));
      if (layer.kind === 'members') receivers.push(...layer.scopes.map((scope) => types.typeOfMembers(scope)));
    }
    return receivers;
  }

  /** As in `TList.Create`. */
  private isOnExactClass(use: Node): boolean {
    const subject = use.kind === 'Member' ? finalNameOf(use.child() as Node) : undefined;
    const declarations = subject ? this.semantics.meaningInTree(subject).declarations : [];
    return declarations.length > 0
      ? declarations.every(({ kind }) => kind === 'type')
      : finalNameOf(use)?.key === 'create';
  }

  /** `@Sort`, or a routine that cannot be called as it stands, as Delphi's `OnClick := Save`. */
  private isUsedAsValue(routine: Declaration, use: Node): boolean {
    const [node] = routine.nodes;
    const parent = use.parent as Node;
    if (parent.kind === 'Address') return true;
    if (callOf(use) || parent.kind === 'CallStatement' || this.semantics.isInPrelude(routine)) return false;
    const isCallable = typeNodeOf(node) !== undefined || node.child()?.words.includes('constructor');
    return !isCallable || parametersOf(node).some(({ defaultValue }) => !defaultValue);
  }

  private isHandedToLibrary(use: Node): boolean {
    const value = use.parent?.kind === 'Address' ? use.parent : use;
    const target =
      value.parent?.kind === 'Assignment' ? finalNameOf(value.parent.child() as Node) : calleeNameAround(value);
    if (!target) return false;
    const { declarations } = this.semantics.meaningInTree(target);
    const isForeign = ({ kind, scope, bodies }: Declaration): boolean =>
      kind === 'type' || this.dispatch.isLibrary(scope) || (kind === 'routine' && bodies.length === 0);
    return declarations.length === 0 || declarations.some(isForeign);
  }
}
