// What a module runs at start-up and shut-down besides its sections: class constructors and destructors, and the set-up
// and release of its globals.
import { CLASS_FINALIZER, isManager, PROCEDURE_NAMES } from '../../project/startup/managers.js';
import type { Module } from '../../project/units/module.js';
import { unitGraphOf } from '../../project/units/unit-graph.js';
import { wordNumber } from '../../syntax/lexer/words.js';
import { ALWAYS, buildsOf, implies, NEVER } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import {
  calleeNameAround,
  designatorOf,
  finalNameOf,
  headingOf,
  isAssignedTo,
  isClassRoutine,
  isFirstChild,
  namePartsOf,
} from '../../syntax/tree/shapes.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { indexBy, lazy, listOf, unique } from '../../util/collections.js';
import { membersOf } from '../names/members.js';
import { namesIn } from '../names/mentions.js';
import { hasReference } from '../names/references.js';
import type { Declaration } from '../scopes/declaration.js';
import { scopesOf } from '../scopes/file-scopes.js';
import type { Semantics } from '../semantics.js';
import { componentTypesOf, mayHoldObject } from '../types/managed-types.js';
import { declaresAlias } from './declaration-traits.js';

export interface ImplicitCode {
  readonly kind: 'class constructor' | 'class destructor' | 'set-up' | 'release';
  /** The routine, or the variable. */
  readonly declaration: Declaration;
  /** The operators of managed records that a set-up or release runs. */
  readonly operators: readonly Declaration[];
  /** Whether it belongs to a generic, and so runs once per specialization, with the unit that specializes it. */
  readonly isSpecialized: boolean;
}

export const runsAtStart = ({ kind }: ImplicitCode): boolean => kind === 'class constructor' || kind === 'set-up';

export function nameOfImplicitCode({ kind, declaration }: ImplicitCode): string {
  const owner = declaration.kind === 'routine' ? declaration.scope.typeNames.at(-1)?.text : declaration.qualifiedName;
  return `${kind} of ${owner}`;
}

/** The statement around the name, if it is `X := nil` or `Finalize(X)`. */
export function releasingStatementOf(name: Node): Node | undefined {
  const use = designatorOf(name);
  if (isAssignedTo(use)) return use.parent?.value?.kind === 'Nil' ? use.parent : undefined;
  return calleeNameAround(use)?.key === 'finalize' ? use.ancestor('CallStatement') : undefined;
}

const [CLASS, STATIC] = ['class', 'static'].map(wordNumber);

interface Template {
  readonly node: Node;
  readonly key: string;
}

export class ImplicitCodeFinder {
  /** The declarations and bodies of generic types and routines, by name. Empty if none has implicit code. */
  private readonly templates = lazy((): Map<string, Template[]> => {
    const { modules } = unitGraphOf(this.semantics.project);
    const generic = modules.filter(({ syntax }) => syntax.tree.has('TypeParameters'));
    const hasImplicitCode = generic.some(({ syntax }) =>
      [...classRoutinesIn(syntax), ...staticNamesIn(syntax)].some(isInGeneric),
    );
    return indexBy(hasImplicitCode ? generic.flatMap(templatesIn) : [], ({ key }) => [key]);
  });

  constructor(private readonly semantics: Semantics) {}

  of(module: Module): ImplicitCode[] {
    const { syntax, origin } = module;
    const names = [
      ...classRoutinesIn(syntax),
      ...(origin === 'standard' ? [] : staticNamesIn(this.semantics.syntaxOf(module))),
    ];
    const own = names.filter((name) => !isInGeneric(name)).flatMap((name) => this.codeOf(name, false, false));
    const needed = own.filter((code) => code.kind !== 'release' || this.mayHoldValueAtExit(code, module));
    return origin === 'standard' ? needed : [...needed, ...this.specializedIn(module)];
  }

  private specializedIn({ syntax }: Module): ImplicitCode[] {
    const { types } = this.semantics;
    if (!syntax.tree.has('Generic') || this.templates().size === 0) return [];
    const generics = syntax.find('Generic').filter((each) => this.templates().has(finalNameOf(each)?.key ?? ''));
    const given = generics.flatMap(({ typeArguments }) => typeArguments.flatMap((argument) => types.of(argument)));
    const givesObjects = componentTypesOf(given, types).some(mayHoldObject);
    const keys = new Set(genericsNamedIn(generics));
    const names = new Set<Node>();
    for (const key of keys) {
      for (const { node } of this.templates().get(key) ?? []) {
        const inside = node.kind === 'Routine' ? [] : [...classRoutinesIn(node.syntax), ...staticNamesIn(node.syntax)];
        for (const name of inside) if (node.contains(name)) names.add(name);
        for (const inner of genericsNamedIn(node.find('Generic'))) keys.add(inner);
      }
    }
    return [...names].flatMap((name) => this.codeOf(name, true, givesObjects));
  }

  private codeOf(identifier: Node, isSpecialized: boolean, parametersHoldObjects: boolean): ImplicitCode[] {
    const { semantics } = this;
    const owner = identifier.ancestor('RoutineDeclaration')?.parent;
    const declarations = owner
      ? scopesOf(owner.syntax)
          .members(owner)
          .get(identifier.key)
          .filter((each) => each.identifier.firstToken === identifier.firstToken)
      : semantics.declarationsOf(identifier);
    return declarations.flatMap((declaration): ImplicitCode[] => {
      if (declaration.kind === 'routine') {
        const kind = headingOf(declaration.nodes[0]).words.includes('constructor')
          ? 'class constructor'
          : 'class destructor';
        return [{ kind, declaration, operators: [], isSpecialized }];
      }
      const parts = componentTypesOf(semantics.types.ofDeclaration(declaration), semantics.types);
      const [setUp, ending] = ['initialize', 'finalize'].map((name) =>
        parts.flatMap((type) => membersOf(type)?.get(`operator ${name}`) ?? []),
      );
      const holds = parts.some(
        (part) => mayHoldObject(part) || (parametersHoldObjects && part.family === 'typeParameter'),
      );
      return [
        ...(setUp.length > 0 ? [{ kind: 'set-up', declaration, operators: setUp, isSpecialized } as const] : []),
        ...(holds || ending.length > 0
          ? [{ kind: 'release', declaration, operators: ending, isSpecialized } as const]
          : []),
      ];
    });
  }

  /** Delphi's typed constants are read-only unless a switch, which may be the project's, says otherwise. */
  private isWriteable(constant: Declaration): boolean {
    const { syntax, firstToken } = constant.identifier;
    const writeable = syntax.tokens.switches.at('J', firstToken);
    const isSure = writeable === ALWAYS || (writeable !== NEVER && this.semantics.project.dialect === 'fpc');
    const mayChange = (name: Node): boolean => {
      let target = designatorOf(name);
      while (target.parent && isFirstChild(target) && ['Member', 'Index'].includes(target.parent.kind))
        target = target.parent;
      return isAssignedTo(target) || (isSure && ['Call', 'With', 'Address'].includes(target.parent?.kind ?? ''));
    };
    return writeable !== NEVER && hasReference(constant, mayChange, this.semantics);
  }

  /** Whether the variable may still hold something when the compiler releases it. */
  private mayHoldValueAtExit({ declaration, operators }: ImplicitCode, module: Module): boolean {
    if (operators.length > 0 || module.origin !== 'project') return true;
    const { semantics } = this;
    const finalizers = [PROCEDURE_NAMES.finalization, CLASS_FINALIZER].map((name) => name.toLowerCase());
    const isReleasedForManager = (name: Node): boolean => {
      const routine = releasingStatementOf(name)?.parent?.parent?.parent?.parent;
      const key = routine?.kind === 'Routine' ? namePartsOf(routine).at(-1)?.key : undefined;
      const refersToDeclaration = (): boolean => semantics.meaningInTree(name).declarations.includes(declaration);
      return finalizers.some((each) => key?.startsWith(each)) && refersToDeclaration();
    };
    const isManaged = unitGraphOf(semantics.project)
      .usersOf(module)
      .some((entry) => isManager(entry.module));
    const releases = isManaged ? namesIn(module.syntax, declaration.key).filter(isReleasedForManager) : [];
    if (implies(declaration.condition, buildsOf(releases))) return false;
    if (declaration.kind === 'constant') return this.isWriteable(declaration);
    return module.syntax.missingIncludes.length > 0 || hasReference(declaration, () => true, semantics);
  }
}

/** The Identifiers in the declarations of class constructors and destructors. */
export function classRoutinesIn(syntax: Syntax): Node[] {
  const { tree } = syntax;
  const ids = tree.allOfKind('RoutineDeclaration').filter((id) => tree.firstWordOf(id) === CLASS);
  return tree.withoutTwins(ids).filter(isClassRoutine).flatMap(namePartsOf);
}

/** The Identifiers of the variables, typed constants and class fields that last as long as the program. */
function staticNamesIn(syntax: Syntax): Node[] {
  const { tree } = syntax;
  const variables = tree
    .allOfKind('Variable')
    .filter((id) => tree.kindOf(tree.parentOf(tree.parentOf(id))) !== 'Block');
  const constants = tree.allOfKind('Constant').filter((id) => tree.childOf(id, 'Initializer') >= 0);
  const isStatic = (id: number): boolean =>
    (tree.kindOf(tree.parentOf(id)) === 'FieldSection' && tree.firstWordOf(tree.parentOf(id)) === CLASS) ||
    syntax.tokens.words[tree.lastTokenOf(id) - 1] === STATIC;
  const names = [variables, constants, tree.allOfKind('Field').filter(isStatic)]
    .flatMap((ids) => tree.withoutTwins(ids))
    .filter((node) => !declaresAlias(node))
    .flatMap((node) => node.childrenOf('Identifier'));
  return [...new Map(names.map((name) => [name.firstToken, name])).values()].sort(
    (a, b) => a.firstToken - b.firstToken,
  );
}

export function isInGeneric(node: Node): boolean {
  const type = node.ancestor('TypeDeclaration');
  return type !== undefined && (type.child('TypeParameters') !== undefined || isInGeneric(type));
}

const genericsNamedIn = (generics: readonly Node[]): string[] =>
  unique(generics.flatMap((generic) => listOf(finalNameOf(generic)?.key)));

function templatesIn({ syntax }: Module): Template[] {
  const types = syntax
    .find('TypeDeclaration')
    .filter((node) => node.child('TypeParameters'))
    .flatMap((node) => node.childrenOf('Identifier').map(({ key }) => ({ key, node })));
  const keys = new Set(types.map(({ key }) => key));
  // Free Pascal's own modes leave the parameters out of a method's name.
  const routines = syntax.find('Routine').flatMap((node) => {
    const isGeneric = headingOf(node).child()?.child('TypeParameters') !== undefined;
    return namePartsOf(node).flatMap(({ key }) => (isGeneric || keys.has(key) ? { key, node } : []));
  });
  return [...types, ...routines];
}
