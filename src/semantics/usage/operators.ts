// Finds where a module may use a unit's global operators, which no name refers to.
import type { UsesEntry } from '../../project/units/module.js';
import { overlap } from '../../syntax/preprocessor/condition.js';
import type { Node } from '../../syntax/tree/node.js';
import { isForIn, withoutParentheses } from '../../syntax/tree/shapes.js';
import { indexBy, lazy, remember } from '../../util/collections.js';
import { membersOf } from '../names/members.js';
import { neverConverts, parameterTypesOf } from '../names/overloads.js';
import { citing, type Obstacle } from '../obstacle.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Semantics } from '../semantics.js';
import { elementsOf } from '../types/declared-types.js';
import { defaultPropertiesOf } from '../types/expression-types.js';
import {
  haveOneDefinition,
  isDistinct,
  isOpen,
  type Type,
  type TypeFamily,
  type Types,
  unknownType,
} from '../types/type.js';
import { type Mentions, scopeOf } from './mentions.js';

interface OperatorSite {
  readonly node: Node;
  readonly symbol: string;
  readonly operands: readonly Node[];
}

const PREFIX = 'operator ';
const CONVERSIONS = [':=', 'implicit', 'explicit'];
const COMPARISONS = ['=', '<>', '<', '>', '<=', '>='];
const ON_NUMBERS = ['+', '-', '*', '/', ...COMPARISONS];
const ON_BITS = ['and', 'or', 'xor', 'not'];
const ON_INTEGERS = [...ON_NUMBERS, ...ON_BITS, 'div', 'mod', 'shl', 'shr'];
const WRITTEN = new Set([...ON_INTEGERS, '**', '><', 'in', 'enumerator']);
const SYNONYMS: Readonly<Record<string, string>> = { '<<': 'shl', '>>': 'shr', '&': 'and', '|': 'or', notin: 'in' };

/** The built-in operations, which cannot be overloaded: the families of all operands, and the operators. */
const BUILT_IN: readonly [readonly TypeFamily[], readonly string[]][] = [
  [['integer'], ON_INTEGERS],
  [['integer', 'real'], ON_NUMBERS],
  [
    ['boolean', 'wideBoolean'],
    [...ON_BITS, ...COMPARISONS],
  ],
  [
    ['string', 'char'],
    ['+', ...COMPARISONS],
  ],
  [
    ['class', 'pointer'],
    ['=', '<>'],
  ],
];

/** Whether a value of the type can only come from a declaration that has it. */
const isTraceable = (type: Type): boolean => isDistinct(type) || type.family === 'variant';

export function operatorsOf(entry: UsesEntry, semantics: Semantics): Declaration[] {
  return entry.candidates.flatMap((unit) => scopeOf(unit, semantics).operators()).filter((each) => each.isExported);
}

const symbolOf = (operator: Declaration): string => operator.key.slice(PREFIX.length);

export class OperatorUses {
  private readonly semantics: Semantics;
  private readonly sitesOfOperator = new Map<Declaration, OperatorSite | undefined>();

  constructor(private readonly mentions: Mentions) {
    this.semantics = mentions.semantics;
  }

  needFor(entry: UsesEntry): Obstacle | undefined {
    for (const operator of operatorsOf(entry, this.semantics)) {
      const symbol = symbolOf(operator);
      const site = WRITTEN.has(symbol) ? this.siteOf(operator, entry) : undefined;
      if (!site && (WRITTEN.has(symbol) || !this.mayConvert(operator))) continue;
      const code = symbol === 'enumerator' ? 'enumerator' : 'operator';
      const needAt = (where: string): Obstacle => ({ code, reason: `${where} may use its operator ${symbol}` });
      return site ? citing(site.node.location, needAt) : needAt('an assignment or a call');
    }
    return undefined;
  }

  private siteOf(operator: Declaration, entry: UsesEntry): OperatorSite | undefined {
    return remember(this.sitesOfOperator, operator, () => {
      const symbol = symbolOf(operator);
      // Without an operator <> of its own, the compiler negates =.
      const sites = [symbol, ...(symbol === '=' ? ['<>'] : [])].flatMap((each) => this.sites().get(each) ?? []);
      const signatures = operator.nodes.map((node) => parameterTypesOf(node, this.semantics));
      const accepts = ({ operands }: OperatorSite, parameters: Types[]): boolean =>
        parameters.length === operands.length &&
        operands.every((operand, i) => this.mayBePassed(operand, parameters[i]));
      return sites.find(
        (site) =>
          overlap(site.node.condition, entry.condition) &&
          !this.isBuiltIn(site) &&
          signatures.some((parameters) => accepts(site, parameters)),
      );
    });
  }

  private readonly sites = lazy((): Map<string, OperatorSite[]> => {
    const { syntax } = this.mentions;
    const loops = syntax.findInEveryTree('For').filter(isForIn);
    const sites = [
      ...[...syntax.findInEveryTree('Binary'), ...syntax.findInEveryTree('Unary')].map(siteAt),
      ...syntax.findInEveryTree('Assignment').map((node) => ({ ...siteAt(node), symbol: node.key[0] })),
      ...loops.map((node) => ({ node, symbol: 'enumerator', operands: [node.source] })),
    ];
    return indexBy(sites, ({ symbol }) => [symbol]);
  });

  private isBuiltIn({ symbol, operands }: OperatorSite): boolean {
    const types = operands.flatMap((operand) => this.semantics.types.of(operand));
    return BUILT_IN.some(
      ([families, symbols]) => symbols.includes(symbol) && types.every(({ family }) => families.includes(family)),
    );
  }

  private typesOf(operand: Node): Types {
    const inner = withoutParentheses(operand);
    const mayBeOverloaded = (inner.kind === 'Binary' || inner.kind === 'Unary') && !this.isBuiltIn(siteAt(inner));
    return mayBeOverloaded ? unknownType('the operator may be overloaded') : this.semantics.types.of(inner);
  }

  private mayBePassed(operand: Node, wanted: Types): boolean {
    const { types } = this.semantics;
    if (!wanted.every(({ family }) => family === 'array')) return this.mayPass(this.typesOf(operand), wanted);
    // An open array takes a list of its elements, or just one, but no set and no range.
    const elements = wanted.flatMap((type) => types.targetOf(type));
    if (operand.kind === 'SetLiteral')
      return operand.children.every((each) => each.kind !== 'Range' && this.mayPass(this.typesOf(each), elements));
    const given = this.typesOf(operand);
    return this.mayPass(given, given.every(({ family }) => family === 'set') ? elements : wanted);
  }

  /** Whether a value fits a parameter, as it is or through one conversion. */
  private mayPass(given: Types, wanted: Types): boolean {
    if (this.fits(given, wanted) || [...given, ...wanted].some(hasOwnConversions)) return true;
    return this.visibleConversions().some(
      (operator) =>
        this.fits(this.semantics.types.ofDeclaration(operator), wanted) &&
        operator.nodes.some((node) => this.fits(given, parameterTypesOf(node, this.semantics).flat())),
    );
  }

  private fits(given: Types, wanted: Types): boolean {
    // Naming a function variable calls it.
    const fit = (a: Type, b: Type): boolean =>
      isOpen(a) ||
      isOpen(b) ||
      a.family === 'procedure' ||
      haveOneDefinition(a, b) ||
      (!isDistinct(a) && !isDistinct(b) && !neverConverts(a, b));
    return given.length === 0 || given.some((a) => wanted.some((b) => fit(a, b)));
  }

  private readonly visibleOperators = lazy(() =>
    this.mentions.module.uses.flatMap((entry) =>
      operatorsOf(entry, this.semantics).map((operator) => ({ operator, entry })),
    ),
  );

  private readonly visibleConversions = lazy(() =>
    [
      ...scopeOf(this.mentions.module, this.semantics).operators(),
      ...this.visibleOperators().map(({ operator }) => operator),
    ].filter((operator) => CONVERSIONS.includes(symbolOf(operator))),
  );

  /** A conversion can happen wherever a value is passed on, so it counts if the module has both of its types. */
  private mayConvert(operator: Declaration): boolean {
    const { types } = this.semantics;
    const sides = [types.ofDeclaration(operator), ...parameterTypesOf(operator.nodes[0], this.semantics)];
    const isKindOf = (type: Type, each: Type): boolean =>
      type.family === 'variant' ? each.family === 'variant' : haveOneDefinition(each, type);
    const occurs = (type: Type): boolean =>
      !isTraceable(type) || (this.typesInUse()?.some((each) => isKindOf(type, each)) ?? true);
    return sides.every((side) => side.length === 0 || side.some(occurs));
  }

  /** The traceable types that the module's values and parameters have. Undefined if some of them are not known. */
  private readonly typesInUse = lazy((): Type[] | undefined => {
    const { semantics } = this;
    const { syntax } = this.mentions;
    const declarations = new Set<Declaration>();
    const found = new Set<Type>();
    for (const name of syntax.findInEveryTree('Name')) {
      const meaning = semantics.meaningInTree(name);
      if (meaning.unknown) return undefined;
      for (const declaration of meaning.declarations) declarations.add(declaration);
      for (const type of semantics.types.of(name)) found.add(type);
    }
    for (const type of syntax.findInEveryTree('Index').flatMap((index) => semantics.types.of(index))) found.add(type);
    for (const loop of syntax.findInEveryTree('For').filter(isForIn)) {
      const collections = semantics.types.of(loop.source);
      for (const type of collections.flatMap((each) => elementsOf(each, loop, semantics.types))) found.add(type);
    }
    for (const { operator, entry } of this.visibleOperators()) {
      if (!WRITTEN.has(symbolOf(operator)) || !this.siteOf(operator, entry)) continue;
      declarations.add(operator);
      for (const type of semantics.types.ofDeclaration(operator)) found.add(type);
    }
    const routines = [...declarations].filter(({ kind }) => kind === 'routine' || kind === 'property');
    for (const { nodes } of routines) for (const type of parameterTypesOf(nodes[0], semantics).flat()) found.add(type);
    const all = withParts(found, semantics);
    const isGeneric = syntax.find('TypeParameters').length > 0;
    return isGeneric ? undefined : all.filter(isTraceable);
  });
}

function siteAt(node: Node): OperatorSite {
  return { node, symbol: SYNONYMS[node.key] ?? node.key, operands: node.children };
}

/** A record may have conversions among its own members, and a Variant converts to nearly anything. */
function hasOwnConversions(type: Type): boolean {
  return type.family === 'variant' || CONVERSIONS.some((symbol) => membersOf(type)?.has(PREFIX + symbol));
}

/** The types, plus every type that using one of them may implicitly pass or return. */
function withParts(types: Set<Type>, semantics: Semantics): Type[] {
  const opened = new Set<Node>();
  for (const type of types) {
    for (const argument of [...(type.substitution?.values() ?? [])].flat()) types.add(argument);
    if (!type.node || opened.has(type.node)) continue;
    opened.add(type.node);
    for (const part of unnamedPartsOf(type, type.node, semantics)) types.add(part);
  }
  return [...types];
}

function unnamedPartsOf(type: Type, definition: Node, semantics: Semantics): Types {
  const { types } = semantics;
  const members = membersOf(type);
  if (members) {
    const routines = [
      ...members.operators(),
      ...defaultPropertiesOf(type, types).map(({ declaration }) => declaration),
    ];
    const signatures = routines.flatMap((each) => [
      ...types.ofDeclaration(each),
      ...parameterTypesOf(each.nodes[0], semantics).flat(),
    ]);
    return [...signatures, ...types.parentsOf(type)];
  }
  if (!['array', 'set', 'pointer', 'procedure'].includes(type.family)) return [];
  return [
    ...types.targetOf(type),
    ...(type.family === 'procedure' ? parameterTypesOf(definition, semantics).flat() : []),
  ];
}
