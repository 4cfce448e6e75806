// The names that one section, type, routine or statement declares, in all builds.
import { wordNumber, wordOf } from '../../syntax/lexer/words.js';
import { buildsOf, type Condition } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import {
  directivesOf,
  headingOf,
  isClassRoutine,
  isStructuredType,
  ownTypeParametersOf,
  typeNodeOf,
  typeParametersIn,
} from '../../syntax/tree/shapes.js';
import type { Syntax } from '../../syntax/tree/syntax.js';
import { flatMap } from '../../util/collections.js';
import { VISIBILITIES } from './declaration-kinds.js';
import { Declaration } from './declaration.js';
import { mayHold, type OpaqueRegion, opaqueRegionsOf } from './opaque-regions.js';
import { attachBodies } from './routine-bodies.js';
import { type DeclarationSite, SiteList } from './site-list.js';

export type ScopeKind = 'unit' | 'type' | 'routine' | 'statement';

const NONE: readonly Declaration[] = [];

let count = 0;

export class Scope {
  /** A serial number, for `IdMap`. */
  readonly id = count++;
  readonly sites: SiteList;
  /** By the word's last site. Created lazily, since most names of a library unit are never looked up. */
  private declarations: (readonly Declaration[] | undefined)[] | undefined = undefined;
  private knownOperators: Declaration[] | undefined = undefined;
  /** The builds that have it. */
  readonly condition: Condition;
  readonly opaqueRegions: readonly OpaqueRegion[];

  constructor(
    readonly kind: ScopeKind,
    readonly syntax: Syntax,
    /** The node that it belongs to, in each tree. */
    readonly nodes: readonly Node[],
    /** Finds the bodies of a member routine, which stand outside its type. */
    private readonly bodiesOf?: (key: string) => readonly Node<'Routine'>[],
  ) {
    this.sites = new SiteList(syntax.tree);
    this.condition = buildsOf(nodes);
    this.opaqueRegions = opaqueRegionsOf(syntax, nodes, kind === 'unit');
  }

  has(key: string): boolean {
    return this.sites.has(wordNumber(key));
  }

  mayDeclare(word: number): boolean {
    return this.sites.has(word) || (this.opaqueRegions.length > 0 && this.mayBeInOpaqueRegion(word));
  }

  keys(): string[] {
    return this.sites.words().map(wordOf);
  }

  get(key: string): readonly Declaration[] {
    return this.named(wordNumber(key));
  }

  named(word: number): readonly Declaration[] {
    const site = this.sites.lastSiteOf(word);
    if (site < 0) return NONE;
    this.declarations ??= new Array<undefined>(this.sites.count);
    return (this.declarations[site] ??= this.declare(wordOf(word), this.sites.of(word)));
  }

  /** Everything that it declares. */
  all(): readonly Declaration[] {
    return flatMap(this.sites.words(), (word) => this.named(word));
  }

  operators(): Declaration[] {
    return (this.knownOperators ??= this.syntax.tree.has('OperatorName')
      ? this.keys()
          .filter((key) => key.startsWith('operator '))
          .flatMap((key) => this.get(key))
      : []);
  }

  /** For the members of a type, its name and those of the types around it, outermost first. */
  get typeNames(): Node[] {
    const names: Node[] = [];
    if (this.kind !== 'type') return names;
    for (let type = this.nodes[0].ancestor('TypeDeclaration'); type; type = type.ancestor('TypeDeclaration')) {
      names.unshift(type.identifier);
    }
    return names;
  }

  private mayBeInOpaqueRegion(word: number): boolean {
    return this.opaqueRegions.some((opaqueRegion) => mayHold(opaqueRegion, word));
  }

  private declare(key: string, sites: readonly DeclarationSite[]): Declaration[] {
    if (!sites.some(isRoutine)) return withoutForwardTypes(this.merge(key, sites));
    const bodies = sites.filter(isBody);
    const declarations = this.merge(key, bodies.length > 0 ? sites.filter((site) => !isBody(site)) : sites);
    if (bodies.length === 0 && this.bodiesOf) {
      this.deferBodies(key, declarations.every(isRoutine) ? declarations : declarations.filter(isRoutine));
    } else if (bodies.length > 0) {
      const unmatched = attachBodies(declarations.filter(isRoutine), [
        ...bodies.flatMap(({ node }) => (node.is('Routine') ? node : [])),
        ...(this.bodiesOf?.(key) ?? []),
      ]);
      for (const declaration of this.merge(
        key,
        bodies.filter(({ node }) => unmatched.has(node)),
      )) {
        for (const node of declaration.nodes) if (node.is('Routine')) declaration.addBody(node);
        declarations.push(declaration);
      }
    }
    // One overload directive opens the whole group to the routines of that name further out.
    const isOpen = declarations.some(isOverloading) || key.startsWith('operator ');
    for (const each of declarations) if (isRoutine(each)) each.hidesNothing = isOpen;
    return declarations;
  }

  private deferBodies(key: string, methods: readonly Declaration[]): void {
    const findBodies = (): void => {
      for (const method of methods) method.findBodies = undefined;
      attachBodies(methods, this.bodiesOf?.(key) ?? []);
    };
    for (const method of methods) method.findBodies = findBodies;
  }

  /** Sites that share their name's token are one declaration, seen in several trees. */
  private merge(key: string, sites: readonly DeclarationSite[]): Declaration[] {
    if (sites.length === 1) return [this.declarationAt(key, sites[0])];
    const declarations: Declaration[] = [];
    for (const site of sites) {
      const { kind, identifier, node, visibility } = site;
      const declaration = declarations.find(
        (each) => each.kind === kind && each.identifier.firstToken === identifier.firstToken,
      );
      if (!declaration) {
        declarations.push(this.declarationAt(key, site));
        continue;
      }
      if (VISIBILITIES.indexOf(visibility) > VISIBILITIES.indexOf(declaration.visibility))
        declaration.visibility = visibility;
      if (!declaration.nodes.includes(node)) declaration.nodes.push(node);
    }
    // A copy has no spare room.
    return declarations.slice();
  }

  private declarationAt(key: string, site: DeclarationSite): Declaration {
    const { kind, identifier, node } = site;
    const declaration = new Declaration(kind, key, identifier, [node], this, firstVisibleToken(site));
    declaration.visibility = site.visibility;
    declaration.isClassVariable = site.isClassVariable;
    declaration.hidesNothing = kind === 'property' && typeNodeOf(node) === undefined;
    if ((kind === 'type' || kind === 'routine') && this.syntax.tree.has('TypeParameters'))
      declaration.arity = typeParametersIn(ownTypeParametersOf(node)).length;
    if (kind === 'routine' && this.kind === 'type') {
      declaration.isConstructor = node.firstWord === 'constructor';
      declaration.isClassRoutine = isClassRoutine(node);
    }
    return declaration;
  }
}

const isRoutine = ({ kind }: DeclarationSite | Declaration): boolean => kind === 'routine';
const isBody = ({ kind, node }: DeclarationSite): boolean => kind === 'routine' && node.kind === 'Routine';
const isOverloading = ({ kind, nodes }: Declaration): boolean =>
  kind === 'routine' && nodes.some((node) => directivesOf(node).includes('overload'));

/** A routine or a structured type can refer to itself. In `const Size = Size * 2`, the second is another Size. */
function firstVisibleToken({ kind, identifier, node }: DeclarationSite): number {
  if (kind === 'routine') return headingOf(node).lastToken;
  if (kind === 'type') {
    const definition = typeNodeOf(node);
    return definition && (isStructuredType(definition.kind) || definition.kind === 'ProcedureType')
      ? identifier.firstToken
      : node.lastToken;
  }
  if (kind === 'variable' && node.kind === 'Variable') return (node.child('Initializer') ?? node).firstToken;
  if (kind === 'constant') return node.child('Initializer')?.firstToken ?? node.lastToken;
  const endsFirst = kind === 'parameter' || kind === 'field' || kind === 'property' || node.kind === 'InlineVariable';
  return endsFirst ? node.lastToken + 1 : identifier.firstToken;
}

/** A forward declaration such as `TNode = class;` only makes the full declaration visible earlier. */
function withoutForwardTypes(declarations: Declaration[]): Declaration[] {
  if (declarations.length === 1) return declarations;
  return declarations.filter((forward) => {
    if (!isForward(forward)) return true;
    const full = declarations.filter(
      (each) => each.kind === 'type' && each.arity === forward.arity && !isForward(each),
    );
    for (const each of full) each.visibleFrom = Math.min(each.visibleFrom, forward.visibleFrom);
    return full.length === 0;
  });
}

const isForward = ({ kind, nodes }: Declaration): boolean =>
  kind === 'type' && nodes[0].child('ForwardType') !== undefined;
