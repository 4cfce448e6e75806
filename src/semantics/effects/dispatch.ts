// Which methods a call may end up in, when the class of the object is only known while the program runs.
import { indexBy, lazy, remember } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import { unitGraphOf } from '../../project/unit-graph.js';
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import { scopesOf } from '../file-scopes.js';
import { membersOf } from '../members.js';
import type { Scope } from '../scope.js';
import type { Semantics } from '../semantics.js';
import { directivesOf, headingOf, STRUCTURED_TYPES } from '../shapes.js';
import type { Type, Types } from '../type.js';

const DISPATCHING = new Set(['virtual', 'dynamic', 'override', 'abstract', 'message']);
const ENDS_AN_OBJECT = ['destroy', 'beforedestruction', 'freeinstance', '_release'];

export function isDispatched({ nodes, scope }: Declaration): boolean {
  return (
    scope.nodes[0].kind === 'InterfaceType' ||
    nodes.some((node) => directivesOf(node).some((each) => DISPATCHING.has(each)))
  );
}

export class Dispatch {
  private readonly callbacks = new Map<Scope, Declaration[]>();

  constructor(private readonly semantics: Semantics) {}

  /** The project's modules, and the third-party units that they use. */
  readonly modules = (): readonly Module[] => unitGraphOf(this.semantics.project).modules;

  private readonly allTypes = lazy((): Scope[] =>
    this.modules().flatMap((module) => {
      const syntax = this.semantics.syntaxOf(module);
      return [
        ...new Set(STRUCTURED_TYPES.flatMap((kind) => syntax.find(kind)).map((type) => scopesOf(syntax).members(type))),
      ];
    }),
  );

  private readonly typesByMember = lazy(() => indexBy(this.allTypes(), (members) => members.keys()));

  /** The members of that name in any type. */
  membersNamed(key: string): Declaration[] {
    return (this.typesByMember().get(key) ?? []).flatMap((members) => members.get(key));
  }

  /** The methods of that name that an object of these types may have. */
  methodsOf(receiver: Types, key: string): Declaration[] {
    return this.membersNamed(key).filter(
      ({ kind, scope }) => kind === 'routine' && receiver.some((type) => this.mayBelongTo(scope, type)),
    );
  }

  /** What runs when an object of these types is freed or released. */
  destructorsOf(receiver: Types): Declaration[] {
    return ENDS_AN_OBJECT.flatMap((key) => this.methodsOf(receiver, key));
  }

  /** The methods through which library code can call back into an object of these types, short of ending it. */
  callbacksOf(receiver: Types, isExactClass: boolean): Declaration[] {
    const own = receiver.flatMap((type) => this.lineOf(type));
    const descendants = isExactClass
      ? []
      : this.allTypes().filter((each) => receiver.some((type) => this.isBelow(each, type)));
    return [...new Set([...own, ...descendants])].flatMap((members) =>
      remember(this.callbacks, members, () => this.overridesOfLibrary(members)),
    );
  }

  /** The names of the library's classes among the type's ancestors, nearest first. One without source goes by its name. */
  libraryClassesOf(type: Type): string[] {
    return this.semantics.types.ancestryOf(type).flatMap((each) => {
      const members = membersOf(each);
      return each.name && (!members || this.isLibrary(members)) ? [each.name.toLowerCase()] : [];
    });
  }

  isLibrary({ nodes }: Scope): boolean {
    return (this.semantics.moduleOf(nodes[0])?.origin ?? 'standard') === 'standard';
  }

  private overridesOfLibrary(members: Scope): Declaration[] {
    if (this.isLibrary(members)) return [];
    const line = this.lineOf(this.semantics.types.typeOfMembers(members));
    const introduces = ({ nodes }: Declaration): boolean => !directivesOf(nodes[0]).includes('override');
    const isOwn = (key: string): boolean =>
      line.some((scope) => !this.isLibrary(scope) && scope.get(key).some(introduces));
    const isConstructing = ({ nodes }: Declaration): boolean => headingOf(nodes[0]).words.includes('constructor');
    return members
      .all()
      .filter(
        (each) =>
          each.kind === 'routine' && !isOwn(each.key) && !ENDS_AN_OBJECT.includes(each.key) && !isConstructing(each),
      );
  }

  private lineOf(type: Type): Scope[] {
    return this.semantics.types.ancestryOf(type).flatMap((each) => membersOf(each) ?? []);
  }

  private isBelow(members: Scope, type: Type): boolean {
    const line = this.semantics.types.ancestryOf(this.semantics.types.typeOfMembers(members));
    if (type.family !== 'unknown')
      return line.some((each) => each.node !== undefined && membersOf(each) === membersOf(type));
    // Where a class has no source, whatever inherits from a class without source may be below it.
    return line.some(({ family }) => family === 'unknown');
  }

  private mayBelongTo(members: Scope, type: Type): boolean {
    if (type.family === 'classReference')
      return this.semantics.types.targetOf(type).some((each) => this.mayBelongTo(members, each));
    if (type.family === 'interface') return this.mayHaveInterfaces(members);
    if (!membersOf(type)) return type.family !== 'unknown' || !type.name || this.isBelow(members, type);
    return this.isBelow(members, type) || this.lineOf(type).includes(members);
  }

  /** Whether the class, or one that inherits from it or that it inherits from, implements an interface. */
  private mayHaveInterfaces(members: Scope): boolean {
    return this.withInterfaces().has(members);
  }

  private readonly withInterfaces = lazy((): Set<Scope> => {
    const { types } = this.semantics;
    const namesOne = (node: Node): boolean => (node.child('Ancestors')?.children.length ?? 0) > 1;
    const mayImplement = (type: Type): boolean =>
      type.family === 'unknown' || (type.family === 'class' && (membersOf(type)?.nodes.some(namesOne) ?? false));
    const classes = this.allTypes().map((members) => types.typeOfMembers(members));
    return new Set(
      classes.filter((type) => types.ancestryOf(type).some(mayImplement)).flatMap((type) => this.lineOf(type)),
    );
  });
}
