// Dynamic dispatch: the methods that a call may reach when the object's class is only known at run time.
import { unitGraphOf } from '../../project/units/unit-graph.js';
import { wordNumber } from '../../syntax/lexer/words.js';
import { flatMap, indexBy, lazy, remember, unique } from '../../util/collections.js';
import { IdMap } from '../../util/id-map.js';
import { typesDeclaredIn } from '../names/families.js';
import { membersOf } from '../names/members.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Scope } from '../scopes/scope.js';
import type { Semantics } from '../semantics.js';
import { hasFamily, type Type } from '../types/type.js';

const ANY_INTERFACE = 'iunknown';
const keyOf = ({ name }: Type): string => name?.toLowerCase() ?? '';

export const ENDING_AN_OBJECT = ['destroy', 'beforedestruction', 'freeinstance', '_release'];

export class Dispatch {
  private readonly overrides = new IdMap<Scope, Map<string, Declaration[]>>();
  private readonly libraryClasses = new Map<Type, readonly string[]>();
  private readonly descendants = lazy(() => indexBy(this.allTypes(), (members) => this.lineOf(members).slice(1)));

  /** The structured types of the project's modules, and of the third-party units that they use. */
  readonly allTypes = lazy((): Scope[] =>
    unitGraphOf(this.semantics.project).modules.flatMap((module) => typesDeclaredIn(this.semantics.syntaxOf(module))),
  );

  /** The classes that do or may implement interfaces, by interface name. All are also listed under IUnknown. */
  private readonly implementers = lazy(() => {
    const { types } = this.semantics;
    const listed = new Map<Scope, string[]>();
    const namesListedBy = (members: Scope): string[] =>
      remember(listed, members, () =>
        members.nodes
          .flatMap((node) => node.child('Ancestors')?.children.slice(1) ?? [])
          .flatMap((each) => types.of(each))
          .flatMap((type) => types.ancestryOf(type))
          .map(keyOf),
      );
    const interfacesOf = (members: Scope): string[] => {
      const names = flatMap(this.lineOf(members), namesListedBy);
      const hasUnknownAncestor = hasFamily(types.ancestryOf(this.typeOf(members)), 'unknown');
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
  methodsBelow(members: Scope, key: string): readonly Declaration[] {
    return this.overrides.get(members)?.get(key) ?? this.findMethodsBelow(members, key);
  }

  private findMethodsBelow(members: Scope, key: string): readonly Declaration[] {
    const word = wordNumber(key);
    const methods: Declaration[] = [];
    for (const descendant of this.descendantsOf(members)) {
      for (const each of descendant.named(word)) if (isCallableMethod(each)) methods.push(each);
    }
    remember(this.overrides, members, () => new Map<string, Declaration[]>()).set(key, methods);
    return methods;
  }

  descendantsOf(members: Scope): Scope[] {
    return this.descendants().get(members) ?? [];
  }

  /** The nearest methods of that name that the type declares or inherits. */
  methodsOf(members: Scope, key: string): Declaration[] {
    const word = wordNumber(key);
    const owner = this.lineOf(members).find((scope) => scope.named(word).some(isCallableMethod));
    return owner?.named(word).filter(isCallableMethod) ?? [];
  }

  /** The names of the type's library ancestors, nearest first. A class without source counts as one. */
  libraryClassesOf(type: Type): readonly string[] {
    return remember(this.libraryClasses, type, () =>
      this.semantics.types.ancestryOf(type).flatMap((each) => {
        const members = membersOf(each);
        return !members || this.isLibrary(members) ? keyOf(each) : [];
      }),
    );
  }

  isLibrary(scope: Scope): boolean {
    return (this.semantics.moduleOf(scope)?.origin ?? 'standard') === 'standard';
  }

  lineOf(members: Scope): Scope[] {
    return this.semantics.names.members.lineOf(members);
  }

  private typeOf(members: Scope): Type {
    return this.semantics.types.typeOfMembers(members);
  }
}

const isCallableMethod = ({ kind, isClassRoutine }: Declaration): boolean => kind === 'routine' && !isClassRoutine;
