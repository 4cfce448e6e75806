// Records the effects and callees of a call: a routine's body, its overrides, or a library routine.
import * as library from './library.js';
import type { Node } from '../../syntax/tree/node.js';
import {
  callOf,
  directivesOf,
  finalNameOf,
  libraryOf,
  parametersOf,
  pointerBefore,
  typeNodeOf,
} from '../../syntax/tree/shapes.js';
import { appended, concatenated, flatMap } from '../../util/collections.js';
import { membersOf } from '../names/members.js';
import { namesIn } from '../names/mentions.js';
import { declarationsInTree } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import { environmentAt } from '../scopes/environment.js';
import { becomesPointer } from '../types/expected-types.js';
import { hasFamily, type Type, type Types } from '../types/type.js';
import type { Analyses } from './analyses.js';
import { ENDING_AN_OBJECT } from './dispatch.js';
import { ARGUMENTS, CONSOLE, FILES, LIBRARY, MEMORY, OUTSIDE, type Resource } from './resource.js';
import { isReference, type Storage } from './storage.js';
import type { Summary } from './summary.js';

const CONSTRUCTION_HOOKS = ['newinstance', 'afterconstruction'];
/** The type families whose values a library can call, or call methods of. */
const CALLABLE = new Set(['class', 'interface', 'procedure', 'variant', 'classReference', 'typeParameter', 'object']);

const NONE: readonly Resource[] = [];

const argumentsOf = (use: Node): Node[] => callOf(use)?.arguments ?? [];

const mayReachCode = (type: Type): boolean =>
  CALLABLE.has(type.family) || isReference(type) || type.family === 'record';

/** Whether a `finally` calls the setter again, as in `SetCurrentDir(New); try ... finally SetCurrentDir(Old) end`. */
function isRestored(key: string, use: Node): boolean {
  const handlers = key.includes('set') ? (use.ancestor('Routine', 'Initialization')?.find('Finally') ?? []) : [];
  return handlers.some(({ syntax, firstToken, lastToken }) => namesIn(syntax, key, firstToken, lastToken).length > 0);
}

export class Calls {
  constructor(
    private readonly analyses: Analyses,
    private readonly storage: Storage,
    private readonly summary: Summary,
  ) {}

  /** @param subject The object that it is called on, unless that is Self or the subject of a `with`. */
  ofRoutine(routine: Declaration, use: Node, subject: Node | undefined, args = argumentsOf(use)): void {
    const { summary, storage } = this;
    const { semantics, dispatch, traits } = this.analyses;
    const { key, scope } = routine;
    const isMethod = scope.kind === 'type';
    const { changedArguments, isVirtual } = traits.ofRoutine(routine);
    for (const position of changedArguments) if (position < args.length) this.change(args[position]);
    if (dispatch.isLibrary(scope)) {
      if (isMethod) this.ofLibraryMember(key, use, subject, !library.READING_METHODS.has(key));
      else this.ofLibraryRoutine(key, use, semantics.moduleOf(scope)?.key);
      return;
    }
    // A nested routine shares the object and the arguments of the one around it.
    const isNested = scope.kind === 'routine';
    const self = isMethod || isNested ? storage.behind(subject) : NONE;
    let given = NONE;
    for (const each of args)
      if (semantics.types.of(each).some(isReference)) given = concatenated(given, storage.behind(each));
    if (isNested) given = appended(given, ARGUMENTS);
    summary.accessAll(self, false);
    summary.accessAll(given, false);
    summary.call([routine], false, self, given);
    // `inherited` picks a property, but its accessor is still called virtually.
    const isInherited = use.kind === 'Inherited' && (finalNameOf(use)?.key ?? key) === key;
    if (pointerBefore(use)) summary.markUnknown(`calls ${routine.name} through a pointer`);
    if (scope.nodes[0].kind === 'InterfaceType') {
      summary.markUnknown(`calls ${routine.qualifiedName}, which any class may implement`);
      summary.call(dispatch.implementationsOf(routine), true, self, given);
    } else if (isVirtual) {
      if (!isInherited && !(subject && semantics.namesType(subject)))
        summary.call(dispatch.methodsBelow(scope, key), true, self, given);
    } else if (routine.bodies.length === 0) {
      this.ofExternal(routine, use);
    }
    if (routine.isConstructor && !isInherited) this.ofConstruction(use, subject);
    if (key === 'destroy' && !isInherited) this.ofDestruction(subject, use);
  }

  ofLibraryRoutine(key: string, use: Node, unitKey?: string): void {
    const { summary } = this;
    const { semantics, values } = this.analyses;
    const args = argumentsOf(use);
    if (library.INSPECTING.has(key)) return;
    summary.mayFail = true;
    if (library.MANAGER_ROUTINES.has(key)) summary.installsManager = finalNameOf(use)?.text;
    if (key === 'halt') summary.ending = 'halts';
    if (library.RAISING.has(key)) this.raise();
    for (let i = 0; i < args.length; i++) if (library.changesArgument(key, i)) this.change(args[i]);
    if (library.DESTROYING.has(key)) return this.ofDestruction(args.at(0), use);
    if (key === 'new' || key === 'dispose')
      values.drop(
        args
          .slice(0, 1)
          .flatMap((each) => semantics.types.of(each))
          .flatMap((type) => semantics.types.targetOf(type)),
        summary,
      );

    const accesses = library.accessesOfRoutine(key, unitKey);
    const isFile = args.length > 0 && hasFamily(semantics.types.of(args[0]), 'file');
    const isOwnFile = isFile && !this.storage.of(args[0]).includes(CONSOLE);
    for (const { place: resource, changes, isGuess } of accesses ?? []) {
      const isWriting = resource === CONSOLE && isOwnFile;
      summary.access(
        isWriting ? FILES : resource,
        changes,
        isGuess || isWriting || (resource !== CONSOLE && isRestored(key, use)),
      );
    }
    if (isFile) this.change(args[0]);
    if (!accesses) summary.accessAll([LIBRARY, OUTSIDE], true);
    if (!accesses && unitKey === undefined) for (const argument of args) this.mayChange(argument);
    if (key !== 'exit' && key !== 'new' && key !== 'getmem') this.passToLibrary(key, args, accesses !== undefined);
  }

  /** A method or property that a library declares, or whose declaration was not found. */
  ofLibraryMember(key: string, use: Node, subject: Node | undefined, changes: boolean): void {
    const { summary } = this;
    const { ownership, dispatch } = this.analyses;
    const args = argumentsOf(use);
    summary.mayFail = true;
    if (library.DESTROYING.has(key) && use.kind !== 'Inherited') return this.ofDestruction(subject, use);
    const receivers = this.receiversOf(use, subject);
    const classes = flatMap(receivers, (type) => dispatch.libraryClassesOf(type));
    for (const access of library.accessesOfMethod(key, classes)) summary.access(access.place, access.changes);
    const isQuiet =
      library.QUIET_METHODS.has(key) && receivers.every((type) => this.hasQuietAncestors(type, key === 'create'));
    const isValueType = receivers.every((type) => !isReference(type) && !CALLABLE.has(type.family));
    const made = ownership.classMadeBy(use);
    const isContainer = subject !== undefined && ownership.isPlainContainer(made ? (callOf(use) ?? use) : subject);
    if (isValueType) summary.access(LIBRARY, hasFamily(receivers, 'record'));
    else if (!isQuiet && !isContainer)
      summary.markUnknown(`uses ${finalNameOf(use)?.text ?? key} of a library's object`);
    summary.accessAll(this.storage.behind(subject), changes && !(isQuiet && key.startsWith('class')));
    if (!isContainer || !library.STORING_METHODS.has(key))
      this.passToLibrary(
        key,
        args,
        isQuiet && !classes.some((each) => library.QUIET_TO_MAKE.has(each) && !library.QUIET_ANCESTORS.has(each)),
      );
    if (key.startsWith('create') && use.kind !== 'Inherited') this.ofConstruction(use, subject);
  }

  /** Records the effects of freeing `subject`, or Self if there is none. */
  ofDestruction(subject: Node | undefined, use: Node): void {
    const { summary } = this;
    const { dispatch, ownership, values, semantics } = this.analyses;
    const self = this.storage.behind(subject);
    summary.accessAll(self, true);
    if (subject && ownership.isPlainContainer(subject)) return;
    const isExact =
      subject !== undefined && (semantics.namesType(subject) || ownership.classMadeBy(subject) !== undefined);
    for (const type of this.receiversOf(use, subject)) {
      const members = membersOf(type);
      const isOwn = members !== undefined && !dispatch.isLibrary(members);
      if (!this.hasQuietAncestors(type) || (!isOwn && !isExact))
        summary.markUnknown(`frees ${type.name ? `a ${type.name}` : 'an object'}, which may run any destructor`);
      if (!isOwn) continue;
      for (const key of ENDING_AN_OBJECT) {
        summary.call(dispatch.methodsOf(members, key), false, self);
        if (!isExact) summary.call(dispatch.methodsBelow(members, key), true, self);
      }
      for (const scope of dispatch.lineOf(members)) values.dropFields(scope, summary);
      for (const scope of isExact ? [] : dispatch.descendantsOf(members)) values.dropFields(scope, summary);
    }
  }

  /** Records a `raise`. An exception may abort the start-up, and so suppress the output of later code. */
  raise(): void {
    this.summary.mayFail = true;
    this.summary.ending ??= 'raises';
  }

  change(target: Node, resources = this.storage.of(target)): void {
    this.summary.accessAll(resources, true);
    this.analyses.values.drop(this.analyses.semantics.types.of(target), this.summary);
  }

  /** Whether the name, which has no dot before it, may be a member of an object whose class is not fully known. */
  mayBeUnseenMember(use: Node): boolean {
    const { types } = this.analyses.semantics;
    return this.receiversOf(use, undefined).some((type) => hasFamily(types.ancestryOf(type), 'unknown'));
  }

  /** Without a declaration, any argument may be passed by reference. */
  private mayChange(argument: Node): void {
    const name = finalNameOf(argument);
    const isDeclared = !name || this.analyses.semantics.meaningInTree(name).declarations.length > 0;
    if (isDeclared) for (const resource of this.storage.of(argument)) this.summary.access(resource, true, true);
  }

  /** An external routine that names no library may be linked, by its symbol, to the project's own code. */
  private ofExternal(routine: Declaration, use: Node): void {
    const [node] = routine.nodes;
    const linkage = node.child('Linkage');
    const namesLibrary = linkage !== undefined && libraryOf(linkage) !== undefined;
    if (!directivesOf(node).includes('external') || !namesLibrary)
      this.summary.markUnknown(`calls ${routine.qualifiedName}, whose body was not found`);
    const accesses = library.accessesOfRoutine(routine.key) ?? [];
    for (const { place: resource, changes } of accesses)
      this.summary.access(resource, changes, isRestored(routine.key, use));
    this.summary.access(OUTSIDE, true);
    this.passToLibrary(routine.name, argumentsOf(use), false);
  }

  private ofConstruction(use: Node, subject: Node | undefined): void {
    const { dispatch, semantics } = this.analyses;
    for (const type of this.receiversOf(use, subject)) {
      const members = membersOf(type);
      if (!members || dispatch.isLibrary(members)) continue;
      if (!this.hasQuietAncestors(type, true))
        this.summary.markUnknown(`makes a ${type.name}, which descends from a library's class`);
      for (const key of CONSTRUCTION_HOOKS) {
        this.summary.call(dispatch.methodsOf(members, key), false);
        if (!subject || !semantics.namesType(subject)) this.summary.call(dispatch.methodsBelow(members, key), true);
      }
    }
    // An exception is freed by its handler, and a constructor that fails runs the destructor.
    const mayBeDestroyed =
      (callOf(use) ?? use).parent?.kind === 'Raise' || use.ancestor('Try')?.child('Except') !== undefined;
    if (mayBeDestroyed && !this.analyses.ownership.isPlainContainer(callOf(use) ?? use))
      this.ofDestruction(subject, use);
  }

  /** Records passing arguments to a library. A routine listed in library.ts calls none, but may dereference them. */
  private passToLibrary(routine: string, args: readonly Node[], isListed: boolean): void {
    const { semantics } = this.analyses;
    for (const argument of flatMap(args, (each) => (each.kind === 'SetLiteral' ? each.children : [each]))) {
      const name = finalNameOf(argument);
      const declarations = declarationsInTree(argument, semantics);
      if (argument.kind === 'Nil' || (name && declarations.length === 0)) continue;
      const isRoutine = argument.kind === 'Address' || declarations.some((each) => isUsedAsValue(each, argument));
      const types = semantics.types.of(argument);
      const isPointer = hasFamily(types, 'pointer') || becomesPointer(argument, semantics);
      const isText = isPointer && argument.is('Call') && /^p(ansi|wide)?char$/.test(argument.callee.key);
      const mayCall = isRoutine || (isPointer && !isText) || types.some(mayReachCode);
      if (mayCall && (!isListed || /^(addexitproc|.*resourcestrings)$/.test(routine)))
        this.summary.markUnknown(
          `hands ${argument.kind === 'Name' ? argument.text : 'an object or a routine'} to a library`,
        );
      if (isPointer) this.summary.access(MEMORY, !library.READING_POINTERS.has(routine));
    }
  }

  private hasQuietAncestors(type: Type, isBeingMade = false): boolean {
    const classes = this.analyses.dispatch.libraryClassesOf(type);
    const isException = classes.includes('exception') || /^e[a-z]/.test(classes[0] ?? '');
    return (
      (type.family === 'class' || type.family === 'unknown') &&
      (isException ||
        (isBeingMade && library.QUIET_TO_MAKE.has(classes[0])) ||
        classes.every((key) => library.QUIET_ANCESTORS.has(key)))
    );
  }

  /** The types of the object that a member is used on. Without a dot, that is Self or the subject of a `with`. */
  private receiversOf(use: Node, subject: Node | undefined): Types {
    const { types } = this.analyses.semantics;
    const receivers = subject ? [...types.of(subject)] : [];
    for (let environment = subject ? undefined : environmentAt(use); environment; environment = environment.outer) {
      const { layer } = environment;
      if (layer.kind === 'with') receivers.push(...types.of(layer.subject));
      if (layer.kind === 'members') receivers.push(...layer.scopes.map((scope) => types.typeOfMembers(scope)));
    }
    return flatMap(receivers, (type) => (type.family === 'classReference' ? types.targetOf(type) : [type]));
  }
}

/** Whether a routine is referenced, not called: `@Sort`, or Delphi's `OnClick := Save` where no call would fit. */
export function isUsedAsValue({ kind, nodes, isConstructor }: Declaration, use: Node): boolean {
  if (
    kind !== 'routine' ||
    callOf(use) ||
    use.parent?.kind === 'CallStatement' ||
    use.kind === 'Inherited' ||
    pointerBefore(use)
  )
    return false;
  const [node] = nodes;
  const isFunction = isConstructor || typeNodeOf(node) !== undefined;
  return use.parent?.kind === 'Address' || !isFunction || parametersOf(node).some(({ defaultValue }) => !defaultValue);
}
