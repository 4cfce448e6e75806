import type { Condition } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { appended } from '../../util/collections.js';
import type { DeclarationKind, Visibility } from './declaration-kinds.js';
import type { Scope } from './scope.js';

let count = 0;
const NO_BODIES: Node<'Routine'>[] = [];

/** One thing that a name can mean. Each overload is a declaration of its own, and so is each conditional alternative. */
export class Declaration {
  /** @internal A serial number, for `IdMap`. */
  readonly id = count++;
  readonly kind: DeclarationKind;
  /** Its name in lower case. */
  readonly key: string;
  /** Where its name is first written. For `Result` and `Self`, that is the name of their routine. */
  readonly identifier: Node;
  /** What declares it, such as a Variable or a RoutineDeclaration: one node for each tree in which that differs. */
  readonly nodes: Node[];
  /** @internal */
  readonly scope: Scope;
  /** @internal The builds that have it. */
  readonly condition: Condition;
  /** @internal The first token of its file that can see it. */
  visibleFrom: number;
  /** @internal How many type parameters it has. */
  arity = 0;
  /** @internal For a member, the widest visibility that any build gives it. */
  visibility: Visibility = 'public';
  /** @internal A variable that belongs to a class rather than to its instances. */
  isClassVariable = false;
  /** @internal Whether a search goes on past it, as for an overload or a property that is only redeclared. */
  hidesNothing = false;
  /** @internal A method that makes an object. */
  isConstructor = false;
  /** @internal A class constructor or a class destructor. */
  isClassRoutine = false;
  /** @internal Finds the bodies of a method, and of its overloads. Few are ever asked for. */
  findBodies: (() => void) | undefined = undefined;
  private knownBodies = NO_BODIES;
  private knownIsExported: boolean | undefined = undefined;

  /** @internal */
  constructor(kind: DeclarationKind, key: string, identifier: Node, nodes: Node[], scope: Scope, visibleFrom: number) {
    this.kind = kind;
    this.key = key;
    this.identifier = identifier;
    this.nodes = nodes;
    this.scope = scope;
    this.condition = identifier.condition;
    this.visibleFrom = visibleFrom;
  }

  /** For a routine, the Routine nodes that hold its body. */
  get bodies(): Node<'Routine'>[] {
    this.findBodies?.();
    return this.knownBodies;
  }

  /** Its name as it is written. */
  get name(): string {
    if (this.identifier.key === this.key) return this.identifier.text;
    return this.key[0].toUpperCase() + this.key.slice(1);
  }

  /** Its name, qualified with those of its enclosing types: TCache.Size. */
  get qualifiedName(): string {
    return [...this.scope.typeNames.map((name) => name.text), this.name].join('.');
  }

  /** Whether it stands in a routine, as a parameter or a local. */
  get isLocal(): boolean {
    return this.scope.kind === 'routine' || this.scope.kind === 'statement';
  }

  /** Whether it stands in a unit's interface. */
  get isExported(): boolean {
    return (this.knownIsExported ??= this.identifier.ancestor('Interface') !== undefined);
  }

  /** @internal */
  get isOfHelper(): boolean {
    return this.scope.nodes[0].kind === 'HelperType';
  }

  /** @internal An enumeration's value is declared both in its type and around it, by one and the same name. */
  isSameAs({ key, identifier }: Declaration): boolean {
    const own = this.identifier;
    return key === this.key && identifier.syntax === own.syntax && identifier.firstToken === own.firstToken;
  }

  /** @internal */
  addBody(body: Node<'Routine'>): void {
    if (!this.knownBodies.includes(body)) this.knownBodies = appended(this.knownBodies, body);
  }
}
