// The types of declarations and of type expressions, and how types relate.
import { wordNumber } from '../../syntax/lexer/words.js';
import { ALWAYS, NEVER } from '../../syntax/preprocessor/condition.js';
import { NodeCache } from '../../syntax/tree/node-cache.js';
import type { Node, NodeKind } from '../../syntax/tree/node.js';
import {
  finalNameOf,
  isInTypePosition,
  looksLikeType,
  ownTypeParametersOf,
  typeNodeOf,
  typeParametersIn,
  withoutTypeArguments,
} from '../../syntax/tree/shapes.js';
import { concatenated, flatMap, listOf, remember } from '../../util/collections.js';
import { IdMap } from '../../util/id-map.js';
import type { Binding, Meaning } from '../names/meaning.js';
import { membersOf } from '../names/members.js';
import { plainQuery, Search } from '../names/search.js';
import type { Resolver, TypeQueries } from '../resolver.js';
import type { Declaration } from '../scopes/declaration.js';
import { environmentAt } from '../scopes/environment.js';
import { scopesOf } from '../scopes/file-scopes.js';
import { prelude } from '../scopes/prelude.js';
import type { Scope } from '../scopes/scope.js';
import { typeOfDeclared } from './declared-types.js';
import { typeOfExpression } from './expression-types.js';
import {
  bareType,
  distinctTypes,
  newType,
  type Substitution,
  type Type,
  type TypeFamily,
  type Types,
  unknownType,
} from './type.js';

const DEFINES = new Map<string, TypeFamily>(
  Object.entries({
    ArrayType: 'array',
    ClassReference: 'classReference',
    ClassType: 'class',
    EnumType: 'enum',
    FileType: 'file',
    HelperType: 'helper',
    InterfaceType: 'interface',
    ObjectType: 'object',
    PointerType: 'pointer',
    ProcedureType: 'procedure',
    RecordType: 'record',
    SetType: 'set',
    ShortStringType: 'string',
  } satisfies Partial<Record<NodeKind, TypeFamily>>),
);

const STRING = wordNumber('string');
const CIRCULAR = unknownType('its type is defined by itself');

export class TypeResolver implements TypeQueries {
  private readonly ofNode = new NodeCache(CIRCULAR, (node) => distinctTypes(this.compute(node)));
  private readonly declared = new IdMap<Declaration, Types>();
  private readonly owners = new IdMap<Scope, Type>();
  private readonly extended = new Map<Type, Types>();
  private readonly systemTypes = new Map<string, Types>();

  constructor(readonly semantics: Resolver) {}

  /** The type that an expression has, or that a type expression stands for, in the one tree that it is in. */
  of(node: Node, substitution?: Substitution): Types {
    if (substitution) return distinctTypes(this.compute(node, substitution));
    return this.ofNode.of(node);
  }

  private compute(node: Node, substitution?: Substitution): Types {
    const { kind } = node;
    if (kind === 'Name' || kind === 'Member' || kind === 'Generic') return this.ofDesignator(node, substitution);
    const family = DEFINES.get(kind);
    if (family) return [namedBy(node)({ family, node, substitution })];
    if (node.is('DistinctType')) return this.of(node.type, substitution).map(namedBy(node));
    if (node.is('SubrangeType')) return this.of(node.left).map(namedBy(node));
    return kind === 'ForwardType' ? unknownType('its full declaration was not found') : typeOfExpression(node, this);
  }

  /** The type of `A`, `A.B`, `A<T>` or `inherited A`. For a routine, that is what it returns. */
  ofDesignator(node: Node, outer?: Substitution): Types {
    const name = finalNameOf(node);
    if (!name) return unknownType('it has no name');
    if (name.syntax === prelude() && name.key.startsWith('__')) return bareType(name.text.slice(2) as TypeFamily);
    if (name === node && name.tree.firstWordOf(name.id) === STRING) return this.stringAt(name);
    const meaning = this.semantics.meaningInTree(name);
    const { bindings } = meaning;
    const isPlain = bindings.length === 1 && !meaning.unknown && !outer && node.kind !== 'Generic';
    if (!isPlain || bindings[0].declaration.isConstructor) return this.ofMeaning(meaning, node, name, outer);
    return this.ofDeclaration(bindings[0].declaration, bindings[0].substitution);
  }

  private ofMeaning({ bindings, unknown }: Meaning, node: Node, name: Node, outer?: Substitution): Types {
    const typeArguments = node.typeArguments?.map((each) => this.of(each, outer)) ?? [];
    const typesOf = (binding: Binding): Types => {
      const { declaration } = binding;
      if (declaration.isConstructor) return this.constructedBy(node, binding);
      const context = declaration.kind === 'typeParameter' || declaration.scope.kind === 'type' ? outer : undefined;
      return this.ofDeclaration(declaration, substitute(binding, typeArguments, context));
    };
    const types = flatMap(bindings, typesOf);
    if (!unknown) return types;
    // A type without source keeps its name, by which library classes are recognized.
    const isTypeName = bindings.length === 0 && (isInTypePosition(node) || looksLikeType(name));
    if (bindings.length === 0 && name.key === 'create' && node.is('Member')) return this.of(node.subject);
    return concatenated(types, unknownType(unknown, isTypeName ? name.text : undefined));
  }

  ofDeclaration(declaration: Declaration, substitution?: Substitution): Types {
    if (substitution) return typeOfDeclared(declaration, this, substitution);
    const known = this.declared.get(declaration);
    if (known) return known;
    const types = typeOfDeclared(declaration, this);
    if (!types.includes(CIRCULAR[0])) this.declared.set(declaration, types);
    return types;
  }

  /** The type whose members these are. */
  typeOfMembers(members: Scope): Type {
    return this.owners.get(members) ?? this.owners.set(members, this.of(members.nodes[0])[0]);
  }

  /** A type that System declares or the compiler knows, by its name in lower case. */
  system(key: string, at: Node): Types {
    return this.systemTypes.get(key) ?? this.findInSystem(key, at);
  }

  private findInSystem(key: string, at: Node): Types {
    return remember(this.systemTypes, key, () => {
      const search = new Search({ ...plainQuery(key, at), token: Infinity, role: 'type' }, this.semantics);
      this.semantics.importsAt(at).lookInSystem(search, ALWAYS);
      const [declaration] = search.finish().declarations;
      return declaration ? this.ofDeclaration(declaration) : unknownType(`${key} was not found`);
    });
  }

  /** What a class, object, interface or helper inherits from directly. */
  parentsOf(type: Type): Types {
    return type.parents ?? this.findParents(type);
  }

  private findParents(type: Type): Types {
    type.parents = CIRCULAR;
    const types = flatMap(membersOf(type)?.nodes ?? [], (node) => {
      const first = node.child('Ancestors')?.child();
      const written = first ? this.of(first, type.substitution) : [];
      const named = type.family === 'class' ? written.filter(({ family }) => family !== 'interface') : written;
      const root = ROOTS[type.family];
      if (named.length > 0 || !root) return named;
      return this.system(root, node).filter((each) => membersOf(each) !== membersOf(type));
    });
    return (type.parents = distinctTypes(types));
  }

  /** The type and all that it inherits from, nearest first. */
  ancestryOf(type: Type): Types {
    return (type.ancestry ??= this.findAncestry(type));
  }

  private findAncestry(type: Type): Types {
    const line = [type];
    for (const each of line) {
      const known = line.length;
      for (const parent of this.parentsOf(each)) {
        if (!line.some(({ node }, i) => i < known && node === parent.node)) line.push(parent);
      }
    }
    return line;
  }

  /** The type that a helper is for. */
  extendedBy(helper: Type): Types {
    return this.extended.get(helper) ?? this.findExtended(helper);
  }

  private findExtended(helper: Type): Types {
    const target = helper.node?.children.find((child) => finalNameOf(child) !== undefined);
    return remember(this.extended, helper, () => (target ? this.of(target) : []));
  }

  /** What a pointer points to, an array, set or file holds, a class reference refers to, or a function returns. */
  targetOf({ node, substitution, family, unknown }: Type): Types {
    const target = node && (family === 'procedure' ? typeNodeOf(node) : node.children.at(-1));
    if (!target) return unknownType(unknown ?? 'it is untyped');
    const isArrayOfConst = node.kind === 'ArrayType' && node.words.at(-1) === 'const';
    return isArrayOfConst ? this.system('tvarrec', node) : this.of(target, substitution);
  }

  constraintsOf({ node }: Type): Types {
    const named = (node?.children ?? []).filter(({ kind }) => kind !== 'Identifier').flatMap((each) => this.of(each));
    const isClass = node?.words.some((word) => word === 'class' || word === 'constructor');
    return isClass && node ? [...named, ...this.system('tobject', node)] : named;
  }

  /** `string` is a short string unless {$H+} is on. In Free Pascal it is only an alias. */
  private stringAt(name: Node): Types {
    const isLong = this.semantics.underThisCompiler(name.syntax.tokens.switches.at('H', name.firstToken));
    const isDelphi = this.semantics.project.dialect === 'delphi';
    const long = this.system(isDelphi ? 'string' : 'ansistring', name);
    if (isLong === NEVER) return this.system('shortstring', name);
    return isLong === ALWAYS || isDelphi || name.syntax === prelude()
      ? long
      : [...long, ...this.system('shortstring', name)];
  }

  private constructedBy(designator: Node, { declaration, substitution }: Binding): Types {
    const member = withoutTypeArguments(designator);
    const instancesOf = (types: Types): Types =>
      types.flatMap((type) => (type.family === 'classReference' ? this.targetOf(type) : [type]));
    if (member.is('Member')) return instancesOf(this.of(member.subject));
    // Without a dot, it makes an object of the class of Self or of a `with`, which may only inherit the constructor.
    const inherits = (type: Type): boolean =>
      this.ancestryOf(type).some((each) => membersOf(each) === declaration.scope);
    for (let environment = environmentAt(member); environment; environment = environment.outer) {
      const { layer } = environment;
      if (layer.kind === 'scope' || (layer.kind === 'with' && member.kind === 'Inherited')) continue;
      const owners =
        layer.kind === 'with'
          ? instancesOf(this.of(layer.subject))
          : layer.scopes.map((each) => this.typeOfMembers(each));
      if (owners.some(inherits)) return owners;
    }
    return [newType({ ...this.typeOfMembers(declaration.scope), substitution })];
  }
}

const ROOTS: Partial<Record<TypeFamily, string>> = { class: 'tobject', interface: 'iunknown' };

/** Returns a function that gives a type the name which its definition is declared with. */
function namedBy(definition: Node): (type: Type) => Type {
  const { parent } = definition;
  const identifier = parent?.kind === 'TypeDeclaration' ? parent.child('Identifier') : undefined;
  const [name, identity] = [identifier?.text.replace('&', ''), identifier ?? definition];
  return ({ family, unknown, node, substitution }) => newType({ family, name, unknown, node, identity, substitution });
}

/** What is known of type parameters at a declaration: from the context, from its type, and from its own arguments. */
function substitute(
  binding: Binding,
  typeArguments: readonly Types[],
  context?: Substitution,
): Substitution | undefined {
  const { declaration, substitution } = binding;
  if (typeArguments.length === 0 && !(context && substitution)) return substitution ?? context;
  const combined = new Map([...(context ?? []), ...(substitution ?? [])]);
  for (const node of declaration.nodes) {
    const list = ownTypeParametersOf(node);
    if (!list) continue;
    const scopes = scopesOf(node.syntax);
    typeParametersIn(list).forEach(({ key }, i) => {
      const scope = node.kind === 'Routine' ? scopes.locals(node) : scopes.typeParameters(list);
      for (const types of listOf(typeArguments[i]))
        scope.get(key).forEach((parameter) => combined.set(parameter, types));
    });
  }
  return combined;
}
