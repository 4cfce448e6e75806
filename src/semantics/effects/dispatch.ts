// Dynamic dispatch: the methods that a call may reach when the object's class is only known at run time.
import { unitGraphOf } from '../../project/units/unit-graph.js';
import { isClassRoutine } from '../../syntax/tree/shapes.js';
import { indexBy, lazy, remember, unique } from '../../util/collections.js';
import { typesDeclaredIn } from '../names/families.js';
import { membersOf } from '../names/members.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Scope } from '../scopes/scope.js';
import type { Semantics } from '../semantics.js';
import type { Type } from '../types/type.js';

const ANY_INTERFACE = 'iunknown';
const keyOf = ({ name }: Type): string => name?.toLowerCase() ?? '';

export const ENDING_AN_OBJECT = ['destroy', 'beforedestruction', 'freeinstance', '_release'];

export class Dispatch {
  private readonly overrides = new Map<Scope, Map<string, Declaration[]>>();
  private readonly descendants = lazy(() => indexBy(this.allTypes(), (members) => this.lineOf(members).slice(1)));

  /** The structured types of the project's modules, and of the third-party units that they use. */
  readonly allTypes = lazy((): Scope[] =>
    unitGraphOf(this.semantics.project).modules.flatMap((module) => typesDeclaredIn(this.semantics.syntaxOf(module))),
  );

  /** The classes that do or may implement interfaces, by interface name. All are also listed under IUnknown. */
  private readonly implementers = lazy(() => {
    const { types } = this.semantics;
    const interfacesOf = (members: Scope): string[] => {
      const listed = this.lineOf(members).flatMap(({ nodes }) =>
        nodes.flatMap((node) => node.child('Ancestors')?.children.slice(1) ?? []),
      );
      const names = listed
        .flatMap((each) => types.of(each))
        .flatMap((type) => types.ancestryOf(type))
        .map(keyOf);
      const hasUnknownAncestor = types.ancestryOf(this.typeOf(members)).some(({ family }) => family === 'unknown');
      return names.length > 0 || hasUnknownAncestor ? unique([...names, ANY_INTERFACE]) : [];
    };
    return indexBy(
      this.allTypes().filter(({ nodes }) => nodes[0].kind === 'ClassType'),
      interfacesOf,
    );
  });

  constructor(private readonly semantics: Semantics) {}

  /** The classes whose objects a value of the type may keep alive. A variant or an anonymous method may hold any. */
  classesBehind(type: Type): Scope[] {
    const members = type.family === 'interface' ? membersOf(type) : undefined;
    const isOwn = members !== undefined && !this.isLibrary(members);
    return this.implementers().get(isOwn ? keyOf(type) : ANY_INTERFACE) ?? [];
  }

  /** The methods that run when an object of the class is destroyed. */
  destructorsOf(members: Scope): Declaration[] {
    return ENDING_AN_OBJECT.flatMap((key) => this.methodsOf(members, key)).filter(({ bodies }) => bodies.length > 0);
  }

  /** The methods of the same name in classes that implement the method's interface. Ignores resolution clauses. */
  implementationsOf({ scope, key }: Declaration): Declaration[] {
    return unique(this.classesBehind(this.typeOf(scope)).flatMap((members) => this.methodsOf(members, key)));
  }

  /** The methods of that name that descendants of the type declare. */
  methodsBelow(members: Scope, key: string): Declaration[] {
    const known = remember(this.overrides, members, () => new Map<string, Declaration[]>());
    return remember(known, key, () =>
      this.descendantsOf(members)
        .filter((each) => each.has(key))
        .flatMap((each) => each.get(key).filter(isCallableMethod)),
    );
  }

  descendantsOf(members: Scope): Scope[] {
    return this.descendants().get(members) ?? [];
  }

  /** The nearest methods of that name that the type declares or inherits. */
  methodsOf(members: Scope, key: string): Declaration[] {
    const declared = this.lineOf(members).map((scope) => scope.get(key).filter(isCallableMethod));
    return declared.find((methods) => methods.length > 0) ?? [];
  }

  /** The names of the type's library ancestors, nearest first. A class without source counts as one. */
  libraryClassesOf(type: Type): string[] {
    return this.semantics.types.ancestryOf(type).flatMap((each) => {
      const members = membersOf(each);
      return !members || this.isLibrary(members) ? [each.name?.toLowerCase() ?? ''] : [];
    });
  }

  isLibrary({ nodes }: Scope): boolean {
    return (this.semantics.moduleOf(nodes[0])?.origin ?? 'standard') === 'standard';
  }

  lineOf(members: Scope): Scope[] {
    return this.semantics.names.members.lineOf(members);
  }

  private typeOf(members: Scope): Type {
    return this.semantics.types.typeOfMembers(members);
  }
}

const isCallableMethod = ({ kind, isClassRoutine }: Declaration): boolean => kind === 'routine' && !isClassRoutine;
