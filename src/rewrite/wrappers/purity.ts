// Tells code that plainly changes no variable and no object. Whatever takes thought counts as changing anything.
import type { Declaration } from '../../semantics/declaration.js';
import { effectOfRoutine } from '../../semantics/effects/library.js';
import { scopesOf } from '../../semantics/file-scopes.js';
import { membersOf } from '../../semantics/members.js';
import type { Semantics } from '../../semantics/semantics.js';
import { callOf, designatorOf, isForIn, isInTypePosition, parametersOf } from '../../semantics/shapes.js';
import type { TypeFamily, Types } from '../../semantics/type.js';
import type { Node, NodeKind } from '../../syntax/node.js';
import { declarationsNamedBy, nodesIn } from './constants.js';
import { hasDirective, isByReference } from './target.js';
import { argumentsOf } from './wrapper.js';
import { isOpenArray } from './written-types.js';

/** What code does, from least to most. Each includes those before it. */
export const Effect = { reads: 0, mayRaise: 1, inputOrOutput: 2, anything: 3 } as const;
export type Effect = (typeof Effect)[keyof typeof Effect];

const DEEPEST_CALLS = 16;
const MERE_READS = new Set(['assigned', 'high', 'length', 'low', 'ord', 'sizeof']);
const NEVER_FAILING =
  /^(intto(str|hex)|trim(left|right)?|(upper|lower)case|quotedstr|(same|compare)(str|text)|min|max)$/;
const CHANGING_MEMORY = /^(read|free|dispose|new|move|fill|zero|interlocked|atomic|enter|leave)/;
const ONLY_READING_POINTERS = /^(compare|str(len|pas|l?i?comp|r?scan|pos|end)$|setstring$|hexstr$|pos$)/;
/** What a library routine can write through, or call. */
const LEADING_ELSEWHERE: readonly TypeFamily[] = ['pointer', 'procedure', 'class', 'interface'];

export class Purity {
  private readonly routines = new Map<Declaration, Effect>();
  private depth = 0;

  constructor(private readonly semantics: Semantics) {}

  of(code: Node): Effect {
    const all = (kind: NodeKind): Node[] => nodesIn(code, kind);
    const { types } = this.semantics;
    const operations = [...all('Binary'), ...all('Unary')];
    const isOverloaded = (node: Node): boolean =>
      node.key !== 'is' && node.children.some((operand) => this.mayHaveOperators(operand, node.key));
    const isProperty = ({ children }: Node): boolean => types.of(children[0]).some((type) => membersOf(type));
    const isOpaque =
      [...all('Asm'), ...all('AnonymousRoutine'), ...all('Inherited')].length > 0 ||
      operations.some(isOverloaded) ||
      all('Index').some(isProperty) ||
      [...all('Index'), ...all('Dereference')].some((part) => isCallable(types.of(part))) ||
      all('For').some(isForIn) ||
      [...all('Assignment'), ...all('For')].some(({ children }) => !this.isOwnVariable(children[0], code));
    if (isOpaque) return Effect.anything;

    const mayRaise = all('Raise').length > 0 || operations.some(({ key }) => ['/', 'div', 'mod', 'as'].includes(key));
    let effect: Effect = mayRaise ? Effect.mayRaise : Effect.reads;
    for (const name of all('Name')) {
      effect = Math.max(effect, this.ofName(name, code)) as Effect;
      if (effect === Effect.anything) break;
    }
    return effect;
  }

  /** Leaves out what a built-in or library routine does to the variables that it is given by reference. */
  ofRoutine(routine: Declaration): Effect {
    const { semantics } = this;
    const module = semantics.moduleOf(routine.identifier);
    if (!module || module.origin === 'standard') {
      if (routine.scope.kind === 'type' || CHANGING_MEMORY.test(routine.key)) return Effect.anything;
      if (MERE_READS.has(routine.key)) return Effect.reads;
      if (this.reachesBeyondArguments(routine)) return Effect.anything;
      const effect = effectOfRoutine(routine.key, module?.key);
      if (effect === 'input and output') return Effect.inputOrOutput;
      return effect === 'anything' ? Effect.anything : Effect.mayRaise;
    }
    const known = this.routines.get(routine);
    if (known !== undefined) return known;
    const isLegible = routine.bodies.length > 0 && routine.bodies.every(hasNoHoles);
    if (!isLegible || this.depth > DEEPEST_CALLS || hasDirective(routine, 'virtual', 'dynamic', 'override'))
      return Effect.anything;
    this.routines.set(routine, Effect.anything);
    this.depth++;
    const effect = Math.max(Effect.mayRaise, ...routine.bodies.map((body) => this.of(body))) as Effect;
    this.depth--;
    this.routines.set(routine, effect);
    return effect;
  }

  /** Whether it is a library function that makes a result of any arguments, and of nothing else. */
  isTotal(routine: Declaration): boolean {
    const isStandard = this.semantics.moduleOf(routine.identifier)?.origin === 'standard';
    return isStandard && NEVER_FAILING.test(routine.key) && this.ofRoutine(routine) !== Effect.anything;
  }

  private reachesBeyondArguments({ key, nodes }: Declaration): boolean {
    if (ONLY_READING_POINTERS.test(key)) return false;
    return parametersOf(nodes[0]).some((parameter) => {
      const { type } = parameter;
      if (type && isOpenArray(type)) return isByReference(parameter);
      return type && this.semantics.typeOf(type).some(({ family }) => LEADING_ELSEWHERE.includes(family));
    });
  }

  private ofName(name: Node, code: Node): Effect {
    const designator = designatorOf(name);
    if (isInTypePosition(designator)) return Effect.reads;
    const declarations = declarationsNamedBy(name, this.semantics);
    if (declarations.length === 0) return Effect.anything;
    return Math.max(...declarations.map((each) => this.ofUse(each, designator, code))) as Effect;
  }

  private ofUse(declaration: Declaration, designator: Node, code: Node): Effect {
    const { kind, nodes } = declaration;
    if (kind === 'routine' && isAddressOnly(designator)) return Effect.reads;
    if (kind === 'routine') {
      const args = argumentsOf(callOf(designator) ?? designator);
      const changesOthers = parametersOf(nodes[0]).some(
        (parameter, index) => isByReference(parameter) && index < args.length && !this.isOwnVariable(args[index], code),
      );
      const isSpecial = nodes[0].child()?.words.some((word) => word === 'constructor' || word === 'destructor');
      return changesOthers || isSpecial ? Effect.anything : this.ofRoutine(declaration);
    }
    if (kind === 'property' && !nodes.every((node) => this.readsAField(node))) return Effect.anything;
    // A type counts too, as in `TProcedure(Address)`.
    return isCallable(this.semantics.types.ofDeclaration(declaration)) ? Effect.anything : Effect.reads;
  }

  private readsAField(property: Node): boolean {
    const getter = property.childrenOf('Specifier').find(({ words }) => words[0] === 'read');
    const declarations = getter ? declarationsNamedBy(getter.child() as Node, this.semantics) : [];
    return declarations.length > 0 && declarations.every(({ kind }) => kind === 'field');
  }

  private mayHaveOperators(operand: Node, operator: string): boolean {
    const isIdentity = ['=', '<>', 'as'].includes(operator);
    return this.semantics.types
      .of(operand)
      .some((type) => type.family === 'unknown' || (membersOf(type) && !(isIdentity && type.family === 'class')));
  }

  /** Whether it is a variable that exists only while the routine runs, or a character of such a string. */
  private isOwnVariable(target: Node, code: Node): boolean {
    if (code.kind !== 'Routine') return false;
    const subject = target.child();
    const isCharacter =
      target.kind === 'Index' && this.semantics.typeOf(subject as Node).every(({ family }) => family === 'string');
    const name = isCharacter ? (subject as Node) : target;
    const [variable] = name.kind === 'Name' ? declarationsNamedBy(name, this.semantics) : [];
    return (
      variable?.scope === scopesOf(code.syntax).locals(code) && (variable.kind === 'result' || holdsOwnValue(variable))
    );
  }
}

/** A local variable or a value parameter, as opposed to another name for something else. */
export function holdsOwnValue({ kind, nodes, isLocal }: Declaration): boolean {
  if (!isLocal) return false;
  if (kind === 'variable') return nodes.every((node) => !node.child('Absolute'));
  return kind === 'parameter' && nodes.every(({ words }) => !['var', 'out', 'const', 'constref'].includes(words[0]));
}

const isCallable = (types: Types): boolean => types.some(({ family }) => family === 'procedure');

const isAddressOnly = ({ parent }: Node): boolean => parent?.kind === 'Address';

function hasNoHoles({ syntax, firstToken, lastToken }: Node): boolean {
  const holes = [...syntax.missingIncludes.map(({ token }) => token), ...syntax.unparsed.map(({ first }) => first)];
  return !holes.some((token) => firstToken < token && token <= lastToken);
}
