// What a call into a library does, and where it may come back into the project.
import { lazy } from '../../project/collections.js';
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import { countsReferences, partsOf } from '../managed-types.js';
import { membersOf } from '../members.js';
import type { Semantics } from '../semantics.js';
import { callOf, finalNameOf } from '../shapes.js';
import { type Type, type Types, unknownType } from '../type.js';
import type { Dispatch } from './dispatch.js';
import { Events } from './events.js';
import {
  createsItems,
  destroys,
  effectOfMethod,
  emptiesItsArgument,
  endsProgram,
  freesItsItems,
  type LibraryEffect,
  onlyInspects,
  usesItsArguments,
} from './library.js';
import type { Objects } from './objects.js';
import { LIBRARY, OUTSIDE, type Summary } from './place.js';
import { isOnExactClass, namesType, receiverOf } from './receiver.js';

const ANY_CLASS = unknownType('it may be any object');

const argumentsOf = (use: Node): Node[] => callOf(use)?.children.slice(1) ?? [];

export class LibraryCalls {
  private readonly events: Events;
  private readonly stringsMayOwn = lazy(() => this.semantics.syntaxesMentioning('ownsobjects').length > 0);

  constructor(
    private readonly semantics: Semantics,
    private readonly dispatch: Dispatch,
    private readonly objects: Objects,
  ) {
    this.events = new Events(semantics, dispatch);
  }

  ofRoutine(key: string, effect: LibraryEffect, use: Node, summary: Summary): void {
    note(effect, summary);
    if (endsProgram(key)) summary.mayEndProgram = true;
    const args = onlyInspects(key) ? [] : argumentsOf(use);
    for (const argument of args) this.objects.touchArgument(argument, summary);
    if (args.some((argument) => this.isProcedureInVariable(argument)))
      summary.giveUp('hands a library a procedure in a variable');
    if (emptiesItsArgument(key) && args.length > 0) this.ofRelease(args[0], summary, key === 'dispose');
    if (destroys(key)) this.ofDestructors(key, this.objectsAmong(args), summary);
    // Registering a class stores it for later.
    else if (effect === 'anything' && !key.startsWith('register')) this.callBack(args, summary);
  }

  ofMethod(key: string, use: Node, summary: Summary, receiver = receiverOf(use, this.semantics)): void {
    const { dispatch } = this;
    if (destroys(key) && use.kind !== 'Inherited') return this.ofDestructors(key, receiver, summary);
    for (const type of receiver) {
      if (!['class', 'interface', 'unknown', 'variant', 'classReference'].includes(type.family)) {
        note('reads settings', summary);
        continue;
      }
      const classes = dispatch.libraryClassesOf(type);
      this.ofRoutine('', effectOfMethod(key, classes), use, summary);
      this.ofItemsAndEvents(key, classes, summary);
      if (usesItsArguments(key)) {
        const given = this.objectsAmong(argumentsOf(use));
        for (const each of given) note(effectOfMethod(key, dispatch.libraryClassesOf(each)), summary);
        this.callBack(argumentsOf(use), summary);
      }
      // TObject's own methods call none of their descendants', except to tell of a construction or pass on a message.
      const isExact = (): boolean =>
        key !== 'dispatch' && (classes[0] === 'tobject' || isOnExactClass(use, this.semantics));
      if (classes[0] !== 'tobject' || key === 'create' || key === 'dispatch')
        summary.mayCall(() => dispatch.callbacksOf([type], isExact()));
    }
  }

  /** A method that indexing, an assignment or a for-in loop calls, if the object has a library's class above it. */
  ofUnnamedMethod(key: string, use: Node, receiver: Types, summary: Summary): void {
    const isOfLibrary = (type: Type): boolean =>
      (type.family === 'class' || type.family === 'unknown') &&
      this.dispatch.libraryClassesOf(type).some((each) => each !== 'tobject');
    this.ofMethod(key, use, summary, receiver.filter(isOfLibrary));
  }

  /** Overwriting or emptying a value releases the interfaces in it. */
  ofRelease(value: Node, summary: Summary, isBehindPointer = false): void {
    const { types } = this.semantics;
    summary.mayCall(() => {
      const given = isBehindPointer ? types.of(value).flatMap((type) => types.targetOf(type)) : types.of(value);
      return partsOf(given, types).some(countsReferences) ? this.dispatch.destructorsOf([{ family: 'interface' }]) : [];
    });
  }

  private ofDestructors(key: string, objects: Types, summary: Summary): void {
    summary.mayCall(() => this.dispatch.destructorsOf(objects));
    for (const classes of objects.map((type) => this.dispatch.libraryClassesOf(type))) {
      note(effectOfMethod(key, classes), summary);
      this.ofItemsAndEvents(key, classes, summary);
    }
  }

  private ofItemsAndEvents(key: string, classes: readonly string[], summary: Summary): void {
    const { dispatch } = this;
    summary.guess('calls', () => {
      if (freesItsItems(key, classes, this.stringsMayOwn)) summary.call(dispatch.destructorsOf(ANY_CLASS), true);
      if (createsItems(key, classes)) summary.call(dispatch.constructorsBelow('tcollectionitem'), true);
      // A new object has no handlers yet.
      for (const handler of key === 'create' ? [] : this.events.handlersOf(classes)) this.ofHandler(handler, summary);
    });
  }

  private ofHandler(handler: Node, summary: Summary): void {
    const value = handler.kind === 'Address' ? (handler.child() as Node) : handler;
    const name = finalNameOf(value);
    const routines = name ? this.semantics.meaningInTree(name).declarations : [];
    if (!name || routines.some(({ kind }) => kind !== 'routine')) return summary.giveUp('may run an event handler');
    const receiver = receiverOf(value, this.semantics);
    summary.call([...routines, ...this.dispatch.methodsOf(receiver, name.key)], true);
    this.objects.change(receiver, summary);
  }

  /** A library may call the overrides of an object that it is given, and construct one of a class that it is given. */
  private callBack(args: readonly Node[], summary: Summary): void {
    const { dispatch, semantics } = this;
    summary.mayCall(() => {
      const isClass = (each: Node): boolean =>
        namesType(each, semantics) || semantics.types.of(each).some(({ family }) => family === 'classReference');
      const classes = args.filter(isClass).flatMap((each) => semantics.types.of(each));
      const known = this.objectsAmong(args).filter((type) => membersOf(type));
      const interfaces = known
        .filter(({ family }) => family === 'interface')
        .flatMap((type) => semantics.types.ancestryOf(type));
      const implementations = interfaces.flatMap(
        (type) =>
          membersOf(type)
            ?.keys()
            .flatMap((key) => dispatch.methodsOf([type], key)) ?? [],
      );
      return [...dispatch.callbacksOf(known, false), ...implementations, ...dispatch.methodsOf(classes, 'create')];
    });
  }

  private isProcedureInVariable(argument: Node): boolean {
    const { semantics } = this;
    const name = finalNameOf(argument);
    const holds = (each: Declaration): boolean =>
      each.kind !== 'routine' &&
      each.kind !== 'type' &&
      semantics.types.ofDeclaration(each).some(({ family }) => family === 'procedure');
    return name !== undefined && semantics.meaningInTree(name).declarations.some(holds);
  }

  private objectsAmong(args: readonly Node[]): Type[] {
    return args
      .flatMap((argument) => this.semantics.types.of(argument))
      .filter(({ family }) => family === 'class' || family === 'interface' || family === 'unknown');
  }
}

function note(effect: LibraryEffect, summary: Summary): void {
  if (effect === 'reads settings' || effect === 'anything') summary.touch(LIBRARY, effect === 'anything', true);
  if (effect === 'input and output' || effect === 'anything') summary.touch(OUTSIDE, true, effect === 'anything');
}
