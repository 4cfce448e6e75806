// Which methods a call may end up in, when the class of the object is only known while the program runs.
import { indexBy, lazy, listOf, remember, unique } from '../../project/collections.js';
import type { Module } from '../../project/module.js';
import { unitGraphOf } from '../../project/unit-graph.js';
import type { Node } from '../../syntax/node.js';
import { wordNumber } from '../../syntax/words.js';
import type { Declaration } from '../declaration.js';
import { scopesOf } from '../file-scopes.js';
import { countsReferences, partsOf } from '../managed-types.js';
import { membersOf } from '../members.js';
import type { Scope } from '../scope.js';
import type { Semantics } from '../semantics.js';
import { directivesOf, finalNameOf, headingOf, STRUCTURED_TYPES, typeNodeOf } from '../shapes.js';
import type { Type, Types } from '../type.js';
import { mayBeStreamed } from './library.js';
import { methodsFoundAtRunTime } from './run-time-lookup.js';

const DISPATCHING = new Set(['virtual', 'dynamic', 'override', 'abstract', 'message']);
const ENDS_AN_OBJECT = ['destroy', 'beforedestruction', 'freeinstance', '_release'];

export function isDispatched({ nodes, scope }: Declaration): boolean {
  return (
    scope.nodes[0].kind === 'InterfaceType' ||
    nodes.some((node) => directivesOf(node).some((each) => DISPATCHING.has(each)))
  );
}

/** The objects that a receiver may be: those of one type and its descendants, or a looser group. */
type Group = Scope | 'with interfaces' | 'below a class without source' | 'any';

export class Dispatch {
  private readonly named = new Map<string, Declaration[]>();
  private readonly methods = new Map<Group, Map<string, Declaration[]>>();
  private readonly groups = new Map<Group, Set<Scope>>();
  private readonly groupCallbacks = new Map<Group, Declaration[]>();
  private readonly ownGroups = new Map<Group, Scope[]>();
  private readonly holders = new Map<Scope, boolean>();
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

  private readonly descendants = lazy(() => indexBy(this.allTypes(), (members) => this.lineOf(members)));

  private readonly resolutions = lazy(() => {
    const clauses = this.modules().flatMap((module) => this.semantics.syntaxOf(module).find('MethodResolution'));
    return indexBy(clauses, (clause) => listOf(finalNameOf(clause.children[0])?.key));
  });

  /** The members of that name in any type. */
  membersNamed(key: string): Declaration[] {
    const word = wordNumber(key);
    return remember(this.named, key, () =>
      this.allTypes()
        .filter(({ sites }) => sites.has(word))
        .flatMap((members) => members.named(word)),
    );
  }

  /** The methods of that name that an object of these types may have. */
  methodsOf(receiver: Types, key: string): Declaration[] {
    return this.groupsOf(receiver).flatMap((group) => {
      const byKey = remember(this.methods, group, () => new Map<string, Declaration[]>());
      const isInGroup = ({ kind, scope }: Declaration): boolean => kind === 'routine' && this.typesIn(group).has(scope);
      return remember(byKey, key, () => [...this.membersNamed(key), ...this.resolvedTo(key)].filter(isInGroup));
    });
  }

  /** The methods that stand in for an interface's method of that name, as in `procedure IFile.Save = SaveFile`. */
  private resolvedTo(key: string): Declaration[] {
    const clauses = this.resolutions().get(key) ?? [];
    return clauses.flatMap((clause) => this.semantics.meaningOf(clause.children[1] as Node<'Name'>).declarations);
  }

  /** What runs when an object of these types is freed or released. */
  destructorsOf(receiver: Types): Declaration[] {
    const ending = (types: Types): Declaration[] => ENDS_AN_OBJECT.flatMap((key) => this.methodsOf(types, key));
    const released = ending([{ family: 'interface' }]);
    const releases = released.length > 0 && this.ownTypesOf(receiver).some((members) => this.holdsInterface(members));
    return [...ending(receiver), ...(releases ? released : [])];
  }

  private holdsInterface(members: Scope): boolean {
    const { types } = this.semantics;
    const holdsOne = (field: Node): boolean =>
      partsOf(types.of(typeNodeOf(field) as Node), types).some(countsReferences);
    return remember(this.holders, members, () => members.nodes.some((node) => node.find('Field').some(holdsOne)));
  }

  /** The members of the project's types that an object of these types may have. */
  ownTypesOf(receiver: Types): Scope[] {
    return this.groupsOf(receiver).flatMap((group) =>
      remember(this.ownGroups, group, () => [...this.typesIn(group)].filter((members) => !this.isLibrary(members))),
    );
  }

  /** The constructors of the project's classes that descend from the library's class of that name. */
  constructorsBelow(classKey: string): Declaration[] {
    return this.membersNamed('create').filter(({ scope }) =>
      this.libraryClassesOf(this.semantics.types.typeOfMembers(scope)).includes(classKey),
    );
  }

  /** The methods through which library code can call back into an object of these types, short of ending it. */
  callbacksOf(receiver: Types, isExactClass: boolean): Declaration[] {
    const overridesIn = (types: Iterable<Scope>): Declaration[] =>
      [...types].flatMap((members) => remember(this.callbacks, members, () => this.overridesOfLibrary(members)));
    return this.groupsOf(receiver).flatMap((group) => {
      if (isExactClass) return typeof group === 'string' ? [] : overridesIn(this.lineOf(group));
      // Library code knows only the library's classes, and so does not call back through any other.
      const known = group === 'any' ? 'below a class without source' : group;
      return remember(this.groupCallbacks, known, () => overridesIn(this.typesIn(known)));
    });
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
    const line = this.lineOf(members);
    const introduces = ({ nodes }: Declaration): boolean => !directivesOf(nodes[0]).includes('override');
    const isOwn = (key: string): boolean =>
      line.some((scope) => !this.isLibrary(scope) && scope.get(key).some(introduces));
    const isConstructing = ({ nodes }: Declaration): boolean => headingOf(nodes[0]).words.includes('constructor');
    const isOverride = (each: Declaration): boolean =>
      each.kind === 'routine' && !isOwn(each.key) && !ENDS_AN_OBJECT.includes(each.key) && !isConstructing(each);
    const isStreamed = mayBeStreamed(this.libraryClassesOf(this.semantics.types.typeOfMembers(members)));
    return [...members.all().filter(isOverride), ...methodsFoundAtRunTime(members, isStreamed, this.semantics)];
  }

  private ancestryOf(members: Scope): Types {
    return this.semantics.types.ancestryOf(this.semantics.types.typeOfMembers(members));
  }

  private lineOf(members: Scope): Scope[] {
    return this.semantics.names.members.lineOf(members);
  }

  private groupsOf(receiver: Types): Group[] {
    const groups = receiver.flatMap((type): Group[] => {
      if (type.family === 'helper')
        return [...listOf(membersOf(type)), ...this.groupsOf(this.semantics.types.extendedBy(type))];
      if (type.family === 'pointer')
        return type.node ? this.semantics.types.targetOf(type).flatMap((each) => listOf(membersOf(each))) : [];
      if (type.family === 'classReference') return this.groupsOf(this.semantics.types.targetOf(type));
      if (type.family === 'interface') return ['with interfaces'];
      if (type.family === 'unknown') return [type.name ? 'below a class without source' : 'any'];
      return type.family === 'typeParameter' || type.family === 'variant' ? ['any'] : listOf(membersOf(type));
    });
    return unique(groups);
  }

  /** The types whose methods an object of the group may run: its own possible classes, and their ancestors. */
  private typesIn(group: Group): Set<Scope> {
    return remember(this.groups, group, () => {
      const classes =
        typeof group === 'string'
          ? this.allTypes().filter((each) => this.isIn(each, group))
          : [group, ...(this.descendants().get(group) ?? [])];
      return new Set(classes.flatMap((each) => this.lineOf(each)));
    });
  }

  private isIn(members: Scope, group: Exclude<Group, Scope>): boolean {
    const line = this.ancestryOf(members);
    if (group === 'any' || line.some(({ family }) => family === 'unknown')) return true;
    const namesOne = (node: Node): boolean =>
      node.kind === 'ClassType' && (node.child('Ancestors')?.children.length ?? 0) > 1;
    return group === 'with interfaces' && this.lineOf(members).some(({ nodes }) => nodes.some(namesOne));
  }
}
