// Escape analysis: whether a variable holds the only reference to its object or array.
import type { Node } from '../../syntax/tree/node.js';
import { calleeNameAround, designatorOf, isFirstChild } from '../../syntax/tree/shapes.js';
import { remember } from '../../util/collections.js';
import { IdMap } from '../../util/id-map.js';
import { membersOf } from '../names/members.js';
import { namesIn } from '../names/mentions.js';
import { hasReference } from '../names/references.js';
import { declarationsInTree } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Scope } from '../scopes/scope.js';
import type { Semantics } from '../semantics.js';
import { componentTypesOf, countsReferences } from '../types/managed-types.js';
import type { Type } from '../types/type.js';
import type { Dispatch } from './dispatch.js';
import { CONTAINERS, makesContainerCallBack } from './library.js';

const NON_CAPTURING_ROUTINES = new Set(['assigned', 'freeandnil', 'length', 'setlength', 'low', 'high']);
const TESTS = new Set(['=', '<>', 'is']);

export class Ownership {
  private readonly owners = new IdMap<Declaration, boolean>();
  private readonly leaking = new Map<Scope, boolean>();

  constructor(
    private readonly semantics: Semantics,
    private readonly dispatch: Dispatch,
  ) {}

  /** Whether the expression is a new object, or a variable that holds only new objects and never lets them escape. */
  isOwned(value: Node): boolean {
    const holders = declarationsInTree(value, this.semantics);
    return this.isFreshObject(value) || (holders.length > 0 && holders.every(this.owns));
  }

  private readonly owns = (holder: Declaration): boolean =>
    this.owners.get(holder) ??
    this.owners.set(holder, this.hasUnaliasedStorage(holder) && !hasReference(holder, this.escapes, this.semantics));

  private readonly escapes = (use: Node): boolean => !this.isNonEscapingUse(designatorOf(use));

  /** Whether the value is definitely a library container that calls no project code. */
  isPlainContainer(value: Node): boolean {
    return this.semantics.types.of(value).every((type) => this.isContainer(type)) && this.isOwned(value);
  }

  /** For `TList.Create` or `TList.Create(1)`, the `TList`. */
  classMadeBy(value: Node): Node | undefined {
    const callee = value.is('Call') ? value.callee : value;
    if (!callee.is('Member')) return undefined;
    const { subject, member: name } = callee;
    const { declarations } = this.semantics.meaningInTree(name);
    const constructs =
      declarations.length > 0 ? declarations.every((each) => each.isConstructor) : name.key === 'create';
    return constructs && this.semantics.namesType(subject) ? subject : undefined;
  }

  private isContainer(type: Type): boolean {
    const members = membersOf(type);
    return CONTAINERS.has(type.name?.toLowerCase() ?? '') && (!members || this.dispatch.isLibrary(members));
  }

  /** Excludes record fields, which are copied, and public fields, which a form file or another package may set. */
  private hasUnaliasedStorage(holder: Declaration): boolean {
    const { kind, nodes, scope, visibility } = holder;
    if (kind === 'field') return scope.nodes[0].kind === 'ClassType' && !visibility.startsWith('pub');
    if (kind !== 'variable' || (holder.isExported && this.semantics.moduleOf(scope)?.origin !== 'project'))
      return false;
    const hasOwnValue = (node: Node): boolean =>
      !node.child('Absolute') &&
      !node.child('Placement') &&
      (node.child('Initializer')?.child()?.kind ?? 'Nil') === 'Nil';
    return nodes.every(hasOwnValue);
  }

  private isNonEscapingUse(use: Node): boolean {
    const { parent } = use;
    if (parent?.is('Assignment')) return parent.target === use && this.isValueFor(use, parent.value);
    if (parent?.is('Member')) return parent.subject === use && this.isOrdinaryMember(parent.member);
    switch (parent?.kind) {
      case 'Binary':
        return TESTS.has(parent.key);
      case 'Call':
        return NON_CAPTURING_ROUTINES.has(calleeNameAround(use)?.key ?? '');
      case 'For':
        return !isFirstChild(use);
      case 'Index':
        // A row of an array is an array of its own.
        return isFirstChild(use) && this.semantics.types.of(parent).every(({ family }) => family !== 'array');
      default:
        return false;
    }
  }

  /** A helper's method may let Self escape. */
  private isOrdinaryMember(name: Node): boolean {
    const { declarations } = this.semantics.meaningInTree(name);
    return !makesContainerCallBack(name.key) && !declarations.some(({ isOfHelper }) => isOfHelper);
  }

  /** A variable of a container type must be assigned a library container, not a descendant with overrides. */
  private isValueFor(holder: Node, value: Node): boolean {
    if (value.kind === 'Nil') return true;
    const areContainers = (node: Node): boolean =>
      this.semantics.types.of(node).every((type) => this.isContainer(type));
    return this.isFreshObject(value) && (!areContainers(holder) || areContainers(value));
  }

  private isFreshObject(value: Node): boolean {
    const { types } = this.semantics;
    const made = this.classMadeBy(value);
    if (!made) return false;
    const classes = types.of(made);
    if (!classes.some((type) => this.isContainer(type))) return classes.every((type) => this.neverLeaksSelf(type));
    // Arguments may be a comparer, or tell it to own its items. Dropping an interface runs a destructor.
    const mayCallBack = ({ family }: Type): boolean => ['variant', 'typeParameter', 'record'].includes(family);
    const generics = [made, ...made.find('Generic')].filter(({ kind }) => kind === 'Generic');
    const items = componentTypesOf(
      generics.flatMap(({ children }) => children.slice(1).flatMap((each) => types.of(each))),
      types,
    );
    const isAlias = made.kind !== 'Generic' && classes.some(({ substitution }) => substitution !== undefined);
    const hasArguments = value.is('Call') && value.arguments.length > 0;
    return !hasArguments && !isAlias && !items.some((item) => countsReferences(item) || mayCallBack(item));
  }

  private neverLeaksSelf(type: Type): boolean {
    const members = membersOf(type);
    const leaksSelf = ({ syntax, firstToken, lastToken }: Node): boolean =>
      namesIn(syntax, 'self', firstToken, lastToken).some((self) => self.parent?.kind !== 'Member');
    const leaks = (scope: Scope): boolean =>
      !this.dispatch.isLibrary(scope) &&
      remember(
        this.leaking,
        scope,
        () => scope.has('newinstance') || scope.all().some(({ bodies }) => bodies.some(leaksSelf)),
      );
    return members !== undefined && !this.dispatch.lineOf(members).some(leaks);
  }
}
