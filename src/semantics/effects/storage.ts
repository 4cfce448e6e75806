// Maps an expression to the resources that it denotes.
import type { Node } from '../../syntax/tree/node.js';
import { finalNameOf, passingOf, withoutTypeArguments } from '../../syntax/tree/shapes.js';
import { appended, concatenated, flatMap, remember } from '../../util/collections.js';
import { declarationsInTree } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Semantics } from '../semantics.js';
import { hasFamily, isDynamicArray, type Type } from '../types/type.js';
import type { Analyses } from './analyses.js';
import { valuesAssignedIn } from './declaration-traits.js';
import { resourceOfVariable } from './library.js';
import { ARGUMENTS, HEAP, isTransient, MEMORY, type Resource, SELF } from './resource.js';

const REFERENCES = new Set(['class', 'interface', 'unknown', 'variant', 'typeParameter']);

/** Whether a value of the type only refers to its members or elements. */
export const isReference = (type: Type): boolean => REFERENCES.has(type.family) || isDynamicArray(type);

const NONE: readonly Resource[] = [];
const OWN_OBJECT: readonly Resource[] = [SELF];
const OWN_ARGUMENTS: readonly Resource[] = [ARGUMENTS];
const isParameter = ({ kind }: Declaration): boolean => kind === 'parameter';
const isUnit = ({ kind }: Declaration): boolean => kind === 'unit';

export class Storage {
  private readonly aliases = new Map<Declaration, readonly Resource[]>();

  constructor(
    private readonly analyses: Analyses,
    /** The routine or other code that is being read. Its own locals are not resources. */
    private readonly code: Node,
  ) {}

  /** What changes when the expression is assigned to. */
  of(expression: Node): readonly Resource[] {
    if (expression.kind === 'Name' || expression.kind === 'Member') return this.ofDesignator(expression);
    const [first, second] = expression.children;
    switch (expression.kind) {
      case 'Parenthesized':
        return this.of(first);
      case 'Binary':
        return expression.key === 'as' ? this.of(first) : NONE;
      case 'Call':
        return second && this.analyses.semantics.namesType(first) ? this.of(second) : this.of(first);
      case 'Dereference':
        return [MEMORY, ...this.of(first).filter((resource) => !isTransient(resource))];
      case 'Index':
        return this.behind(first);
      default:
        return this.ofDesignator(expression);
    }
  }

  /** What changes when a member or an element of `subject` is assigned to. The default subject is Self. */
  behind(subject: Node | undefined): readonly Resource[] {
    const { semantics, ownership } = this.analyses;
    if (!subject || (subject.kind === 'Name' && subject.key === 'self')) return OWN_OBJECT;
    if (semantics.namesType(subject) || ownership.classMadeBy(subject)) return NONE;
    const types = semantics.types.of(subject);
    if (hasFamily(types, 'pointer')) return [MEMORY];
    const own = this.of(subject);
    if (!types.some(isReference)) return own;
    const named = declarationsInTree(subject, semantics).some(isParameter) ? appended(own, ARGUMENTS) : own;
    return ownership.isOwned(subject) ? named : concatenated(appended(named, HEAP), this.aliasedBy(subject));
  }

  /** @param subject What stands before the dot, if it is a member. */
  ofDeclared(declaration: Declaration, subject: Node | undefined): readonly Resource[] {
    const { dispatch, traits } = this.analyses;
    const { kind } = declaration;
    const { resources } = traits.ofVariable(declaration);
    if (resources) return resources;
    if (kind === 'self') return OWN_OBJECT;
    if (kind === 'field') return this.behind(subject);
    if (kind === 'routine') return traits.returnedBy(declaration);
    if (kind === 'property' && dispatch.isLibrary(declaration.scope))
      return declaration.scope.kind === 'unit' ? [resourceOfVariable(declaration.name)] : this.behind(subject);
    if (kind === 'property') return this.ofAll(traits.accessorsOf(declaration, 'read'), subject);
    if (kind !== 'variable' && kind !== 'parameter' && kind !== 'result') return NONE;
    if (!this.code.contains(declaration.identifier)) return [declaration];
    return kind === 'parameter' && passingOf(declaration.nodes[0]) !== 'value' ? OWN_ARGUMENTS : NONE;
  }

  private ofAll(declarations: readonly Declaration[], subject: Node | undefined): readonly Resource[] {
    if (declarations.length === 1) return this.ofDeclared(declarations[0], subject);
    return flatMap(declarations, (declaration) => this.ofDeclared(declaration, subject));
  }

  private ofDesignator(designator: Node): readonly Resource[] {
    const { semantics } = this.analyses;
    const name = finalNameOf(designator);
    if (!name) return NONE;
    const subject = subjectOf(designator, semantics);
    const { declarations } = semantics.meaningInTree(name);
    if (declarations.length === 0) return subject ? this.behind(subject) : [resourceOfVariable(name.text)];
    return this.ofAll(declarations, subject);
  }

  /** The globals that a local variable is set to. */
  private aliasedBy(subject: Node): readonly Resource[] {
    if (subject.kind !== 'Name') return NONE;
    const { semantics, traits } = this.analyses;
    const find = (local: Declaration): readonly Resource[] => {
      const values = valuesAssignedIn(this.code, (each) => each === local, semantics);
      const sources = flatMap(values, (value) => declarationsInTree(value, semantics));
      return flatMap(sources, (each) => traits.ofVariable(each).resources ?? traits.returnedBy(each));
    };
    return flatMap(declarationsInTree(subject, semantics), (each) =>
      each.kind === 'variable' && each.isLocal ? remember(this.aliases, each, () => find(each)) : NONE,
    );
  }
}

/** What stands before the dot of `A.B` or `A.B<T>`, unless that is a unit's name. */
export function subjectOf(designator: Node, semantics: Semantics): Node | undefined {
  const member = withoutTypeArguments(designator);
  if (!member.is('Member')) return undefined;
  const { subject } = member;
  return declarationsInTree(subject, semantics).some(isUnit) ? undefined : subject;
}
