// The name and type queries that transforms use. Results are computed lazily and cached.
import type { Project } from '../project/project.js';
import { NodeCache } from '../syntax/tree/node-cache.js';
import type { Node } from '../syntax/tree/node.js';
import { finalNameOf, looksLikeType } from '../syntax/tree/shapes.js';
import type { Syntax } from '../syntax/tree/syntax.js';
import { remember } from '../util/collections.js';
import { workingOn } from '../util/progress.js';
import { Imports } from './names/imports.js';
import { anyOf, Meaning } from './names/meaning.js';
import { Names } from './names/names.js';
import { plainQuery } from './names/search.js';
import type { Resolver } from './resolver.js';
import type { Declaration } from './scopes/declaration.js';
import { environmentAt } from './scopes/environment.js';
import { type FileScopes, scopesOf } from './scopes/file-scopes.js';
import { Sources } from './sources.js';
import { distinctTypes, type Types, unknownType } from './types/type.js';
import { TypeResolver } from './types/types.js';

const cache = new WeakMap<Project, Semantics>();
export const semanticsOf = (project: Project): Semantics => remember(cache, project, () => new Semantics(project));

const CIRCULAR = new Meaning([], [], [], 'its meaning depends on itself');

const isType = ({ kind }: Declaration): boolean => kind === 'type';

interface ImportsBySection {
  readonly syntax: Syntax;
  readonly scopes: FileScopes;
  readonly interface: Imports;
  readonly implementation: Imports;
}

export class Semantics extends Sources implements Resolver {
  readonly names = new Names(this);
  readonly types: TypeResolver = new TypeResolver(this);
  private readonly meanings = new NodeCache(CIRCULAR, (name) => this.names.resolve(name));
  private readonly imports = new Map<Syntax, ImportsBySection>();
  private recentImports: ImportsBySection | undefined = undefined;

  /** What the name means, in all builds. */
  meaningOf(name: Node<'Name'>): Meaning {
    if (name.tree.variants.length === 1) return this.meaningInTree(name);
    const { twins } = name;
    return twins.length === 1 ? this.meaningInTree(name) : anyOf(twins.map((twin) => this.meaningInTree(twin)));
  }

  /** Like `meaningOf`, for one tree. To visit every name, this is faster, together with `findInEveryTree`. */
  meaningInTree(name: Node): Meaning {
    return this.meanings.of(name);
  }

  /** What a lower-case name would mean if it were called at that node. No declarations means the name is free. */
  lookUp(key: string, at: Node): Meaning {
    return this.names.unqualified(plainQuery(key, at));
  }

  /** What `X.key` would mean at that node, for an X of these types. */
  lookUpMember(subject: Types, key: string, at: Node): Meaning {
    return this.names.member(subject, plainQuery(key, at));
  }

  /** The types that an expression has, or that a type's name stands for, in all builds. */
  typeOf(expression: Node): Types {
    const types = distinctTypes(expression.twins.flatMap((twin) => this.types.of(twin)));
    return types.length > 0 ? types : unknownType('its type was not found');
  }

  /** What an Identifier declares. The name of a routine's body gives the routine that it belongs to. */
  declarationsOf(identifier: Node): readonly Declaration[] {
    const scopes = scopesOf(identifier.syntax);
    const owner = identifier.parent?.kind === 'RoutineName' ? identifier.parent.parent?.parent : undefined;
    if (owner?.kind === 'Routine') return scopes.declarationsOfBody(owner);
    const isDeclaredHere = (declaration: Declaration): boolean =>
      declaration.identifier.firstToken === identifier.firstToken;
    for (let environment = environmentAt(identifier); environment; environment = environment.outer) {
      const { layer } = environment;
      const candidates = layer.kind === 'scope' ? [layer.scope] : layer.kind === 'members' ? layer.scopes : [];
      const found = candidates.flatMap((scope) => scope.get(identifier.key)).filter(isDeclaredHere);
      if (found.length > 0) return found;
    }
    const found = scopes.unit().get(identifier.key).filter(isDeclaredHere);
    // A scoped enumeration's values are declared in their type alone.
    const enumeration = found.length === 0 && identifier.parent?.kind === 'EnumValue' && identifier.parent.parent;
    return enumeration ? scopes.values(enumeration).get(identifier.key) : found;
  }

  /** Whether the expression names a type rather than a value. An undeclared name is judged by its spelling. */
  namesType(expression: Node): boolean {
    const name = finalNameOf(expression);
    if (!name) return false;
    const { declarations } = this.meaningInTree(name);
    return declarations.length > 0 ? declarations.every(isType) : looksLikeType(name);
  }

  /** The units that are visible at a node. */
  importsAt(node: Node): Imports {
    const { syntax } = node;
    if (this.recentImports?.syntax !== syntax) this.recentImports = this.imports.get(syntax) ?? this.readImports(node);
    const imports = this.recentImports;
    return imports.scopes.isInInterface(node) ? imports.interface : imports.implementation;
  }

  private readImports(node: Node): ImportsBySection {
    const { syntax } = node;
    const module = this.moduleOf(node);
    workingOn('looking up names in', syntax.file.path);
    const entries = (module?.origin === 'standard' ? module.interfaceUses : (module?.uses ?? [])).toReversed();
    const inInterface = entries.filter(({ section }) => section === 'interface');
    const imports = {
      syntax,
      scopes: scopesOf(syntax),
      interface: new Imports(this, syntax, inInterface),
      implementation: new Imports(this, syntax, entries),
    };
    this.imports.set(syntax, imports);
    return imports;
  }
}
