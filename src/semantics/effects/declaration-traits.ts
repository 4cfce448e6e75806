// What the use of a variable, property or routine amounts to wherever it stands. Each is worked out once.
import type { Node } from '../../syntax/tree/node.js';
import { parametersOf } from '../../syntax/tree/shapes.js';
import { flatMap } from '../../util/collections.js';
import { IdMap } from '../../util/id-map.js';
import { declarationsInTree } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import { isVirtual } from '../scopes/directives.js';
import type { Semantics } from '../semantics.js';
import type { Dispatch } from './dispatch.js';
import { resourceOfVariable } from './library.js';
import type { Resource } from './resource.js';

export interface VariableTraits {
  /** For a variable that lives as long as the program, its resource. */
  readonly resources: readonly Resource[] | undefined;
  /** Whether it is another name for some variable. */
  readonly isAlias: boolean;
  /** Whether it is, or was initialized from, a resource string. The run-time library updates both. */
  readonly isTranslated: boolean;
}

export interface RoutineTraits {
  /** The positions of its `var` and `out` parameters. */
  readonly changedArguments: readonly number[];
  readonly isVirtual: boolean;
}

const PLAIN_VARIABLE: VariableTraits = { resources: undefined, isAlias: false, isTranslated: false };

export class DeclarationTraits {
  private readonly variables = new IdMap<Declaration, VariableTraits>();
  private readonly routines = new IdMap<Declaration, RoutineTraits>();
  private readonly results = new IdMap<Declaration, readonly Resource[]>();
  private readonly accessors = {
    read: new IdMap<Declaration, Declaration[]>(),
    write: new IdMap<Declaration, Declaration[]>(),
  };

  constructor(
    private readonly semantics: Semantics,
    private readonly dispatch: Dispatch,
  ) {}

  ofVariable(variable: Declaration): VariableTraits {
    const { kind, isClassVariable } = variable;
    if (kind !== 'variable' && kind !== 'constant' && !isClassVariable) return PLAIN_VARIABLE;
    return this.variables.get(variable) ?? this.variables.set(variable, this.readVariable(variable));
  }

  ofRoutine(routine: Declaration): RoutineTraits {
    return this.routines.get(routine) ?? this.routines.set(routine, this.readRoutine(routine));
  }

  accessorsOf(property: Declaration, access: 'read' | 'write'): readonly Declaration[] {
    const known = this.accessors[access];
    return known.get(property) ?? known.set(property, accessorsOf(property, access, this.semantics));
  }

  /** The globals that a function such as `Settings` returns, so that a message can name them. */
  returnedBy(routine: Declaration): readonly Resource[] {
    return this.results.get(routine) ?? this.results.set(routine, this.readResults(routine));
  }

  private readVariable(variable: Declaration): VariableTraits {
    const { kind, nodes, scope } = variable;
    const isOfLibrary = this.dispatch.isLibrary(scope);
    const parts = kind === 'field' ? [] : (nodes[0].child('Initializer')?.find('Name') ?? []);
    const sources = flatMap(parts, (name) => this.semantics.meaningInTree(name).declarations);
    const isAlias = kind === 'variable' && !isOfLibrary && nodes.some(declaresAlias);
    const isTranslated = isResourceString(variable) || sources.some(isResourceString);
    const resources = isStatic(variable) ? [isOfLibrary ? resourceOfVariable(variable.name) : variable] : undefined;
    return resources || isAlias || isTranslated ? { resources, isAlias, isTranslated } : PLAIN_VARIABLE;
  }

  private readRoutine(routine: Declaration): RoutineTraits {
    const changedArguments: number[] = [];
    parametersOf(routine.nodes[0]).forEach(({ passing }, position) => {
      if (passing === 'var' || passing === 'out') changedArguments.push(position);
    });
    return { changedArguments: changedArguments.slice(), isVirtual: isVirtual(routine) };
  }

  private readResults({ bodies }: Declaration): Resource[] {
    const { semantics } = this;
    return bodies
      .flatMap((body) => [...valuesAssignedIn(body, ({ kind }) => kind === 'result', semantics), ...exitValuesIn(body)])
      .flatMap((value) => declarationsInTree(value, semantics))
      .filter((declaration) => isStatic(declaration) && !this.dispatch.isLibrary(declaration.scope));
  }
}

/** The methods and fields that reading or writing the property stands for. */
export function accessorsOf(property: Declaration, access: 'read' | 'write', semantics: Semantics): Declaration[] {
  const specifiers = flatMap(property.nodes, (node) => node.childrenOf('Specifier'));
  const names = flatMap(specifiers, (specifier) => (specifier.firstWord === access ? specifier.find('Name') : []));
  return flatMap(names, (name) => semantics.meaningInTree(name).declarations).filter(({ kind }) => kind !== 'property');
}

/** The values that the code assigns to the plain names of certain variables. */
export function valuesAssignedIn(
  code: Node,
  isTarget: (declaration: Declaration) => boolean,
  semantics: Semantics,
): Node[] {
  return code
    .find('Assignment')
    .filter(({ target }) => target.kind === 'Name' && declarationsInTree(target, semantics).some(isTarget))
    .map(({ value }) => value);
}

/** A typed constant is a variable that lives as long as the program, also inside a routine. */
export const isStatic = ({ kind, nodes, isLocal, isClassVariable }: Declaration): boolean =>
  kind === 'constant'
    ? nodes[0].child('Initializer') !== undefined
    : isClassVariable || (kind === 'variable' && !isLocal);

export const declaresAlias = (variable: Node): boolean =>
  variable.child('Absolute') !== undefined ||
  variable.childrenOf('Placement').some(({ words }) => words[0].endsWith('external'));

const isResourceString = ({ nodes }: Declaration): boolean => nodes[0].parent?.firstWord === 'resourcestring';

const exitValuesIn = (body: Node): readonly Node[] =>
  flatMap(body.find('Call'), (call) =>
    call.callee.kind === 'Name' && call.callee.key === 'exit' ? call.arguments : [],
  );
