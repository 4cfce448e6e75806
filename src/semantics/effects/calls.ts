// Where a mention of a routine leads: into its body, into overrides, or into a library and perhaps back.
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import { membersOf } from '../members.js';
import type { Semantics } from '../semantics.js';
import { callOf, directivesOf, finalNameOf, parametersOf, pointerBefore, typeNodeOf } from '../shapes.js';
import type { Types } from '../type.js';
import { isConstructor } from '../types.js';
import { calleeNameAround, isAssignedTo, isFirstChild } from './access.js';
import { type Dispatch, isDispatched } from './dispatch.js';
import { flagsOfCall, NO_FLAGS } from './flags.js';
import type { LibraryCalls } from './library-calls.js';
import { effectOfRoutine, SETTER } from './library.js';
import { LIBRARY, OUTSIDE, type Summary } from './place.js';
import { isOnExactClass, receiverOf } from './receiver.js';

const CONSTRUCTION_HOOKS = ['newinstance', 'afterconstruction'];

export class Calls {
  constructor(
    private readonly semantics: Semantics,
    private readonly dispatch: Dispatch,
    private readonly library: LibraryCalls,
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
    // `inherited` picks the property, whose accessor is still called virtually.
    const isInherited = use.kind === 'Inherited' && (finalNameOf(use)?.key ?? key) === key;
    if (isMethod && !isInherited && isDispatched(routine) && !isOnExactClass(use, this.semantics)) {
      const receiver = (): Types => receiverOf(use, this.semantics);
      summary.mayCall(() =>
        key === 'destroy' ? this.dispatch.destructorsOf(receiver()) : this.dispatch.methodsOf(receiver(), key),
      );
    }
    if (isConstructor(routine)) this.ofTemporary(use, summary);
    if (this.dispatch.isLibrary(scope)) {
      if (isMethod) this.library.ofMethod(key, use, summary);
      else
        this.library.ofRoutine(key, effectOfRoutine(key, this.semantics.moduleOf(scope.nodes[0])?.key), use, summary);
    } else if (routine.bodies.length > 0) {
      summary.call([routine], isGuess, flags);
      if (isConstructor(routine) && use.kind === 'Member') this.aroundConstruction(use, summary);
    } else if (!isDispatched(routine)) {
      if (routine.nodes.some((node) => directivesOf(node).includes('external')))
        this.library.ofRoutine(key, 'anything', use, summary);
      else summary.giveUp(`calls ${routine.qualifiedName}, whose body was not found`);
    }
  }

  ofLibraryProperty({ key, scope }: Declaration, use: Node, summary: Summary): void {
    const target = use.parent?.kind === 'Index' && isFirstChild(use) ? use.parent : use;
    if (scope.kind === 'type')
      this.library.ofMethod(isAssignedTo(target) && use.kind === 'Name' ? SETTER : key, use, summary);
    else summary.touch(LIBRARY, isAssignedTo(target), true);
  }

  /** An object that is raised, or made only to be passed on as an interface, ends with no name to show it. */
  private ofTemporary(construction: Node, summary: Summary): void {
    const { dispatch, semantics } = this;
    const place = (callOf(construction) ?? construction).parent?.kind;
    if (construction.kind !== 'Member' || (place !== 'Raise' && place !== 'Call' && place !== 'Binary')) return;
    summary.mayCall(() => {
      const destructors = dispatch.destructorsOf(receiverOf(construction, semantics));
      const counted = dispatch.destructorsOf([{ family: 'interface' }]);
      return place === 'Raise' ? destructors : destructors.filter((each) => counted.includes(each));
    });
  }

  /** An assignment to a property or an element of an object that the library has a hand in. */
  ofSetter(target: Node, summary: Summary): void {
    const { semantics, dispatch } = this;
    const member = target.kind === 'Index' ? (target.child() as Node) : target;
    const declarations =
      member.kind === 'Member' ? semantics.meaningInTree(member.children[1]).declarations : undefined;
    const isOfLibrary = declarations?.every(({ kind, scope }) => kind === 'property' && dispatch.isLibrary(scope));
    const receivers = [
      ...(isOfLibrary ? receiverOf(member, semantics) : []),
      ...(member === target ? [] : semantics.types.of(member)),
    ];
    this.library.ofUnnamedMethod(SETTER, target, receivers, summary);
  }

  /** A name without a declaration, which is taken to be from a library whose source is not at hand. */
  ofMissing(name: Node, use: Node, summary: Summary): void {
    if (name.key === 'create') this.ofTemporary(use, summary);
    if (use.kind !== 'Name') return this.library.ofMethod(name.key, use, summary);
    const parent = use.parent as Node;
    if (callOf(use) || parent.kind === 'CallStatement' || isAssignedTo(use)) {
      this.library.ofRoutine(name.key, effectOfRoutine(name.key, undefined), use, summary);
    } else if (parent.kind !== 'Member' && parent.kind !== 'Generic') {
      // A constant, a variable, or a function without parameters.
      summary.touch(LIBRARY, false, true);
      summary.touch(OUTSIDE, false, true);
    }
  }

  private aroundConstruction(use: Node, summary: Summary): void {
    const { semantics, dispatch } = this;
    const classes = receiverOf(use, semantics);
    const line = classes.flatMap((type) => semantics.types.ancestryOf(type));
    summary.call(
      line.flatMap((type) => CONSTRUCTION_HOOKS.flatMap((key) => membersOf(type)?.get(key) ?? [])),
      false,
    );
    if (!isOnExactClass(use, semantics))
      summary.mayCall(() => CONSTRUCTION_HOOKS.flatMap((key) => dispatch.methodsOf(classes, key)));
    // A constructor that fails runs the destructor, and here the program may go on after that.
    if (use.ancestor('Try')?.child('Except')) summary.mayCall(() => dispatch.destructorsOf(classes));
  }

  /** `@Sort`, or a routine that cannot be called as it stands, as Delphi's `OnClick := Save`. */
  private isUsedAsValue(routine: Declaration, use: Node): boolean {
    const [node] = routine.nodes;
    const parent = use.parent as Node;
    if (parent.kind === 'Address') return true;
    if (callOf(use) || parent.kind === 'CallStatement' || pointerBefore(use) || this.semantics.isInPrelude(routine))
      return false;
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
