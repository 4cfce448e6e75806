// Whether the arguments of a call to a wrapper do the same when they go straight to its target.
import type { Declaration } from '../../semantics/declaration.js';
import { effectsOf } from '../../semantics/effects/startup-code.js';
import { blocked, type Obstacle } from '../../semantics/obstacle.js';
import type { Semantics } from '../../semantics/semantics.js';
import { directivesOf, type Parameter, parametersOf } from '../../semantics/shapes.js';
import type { TypeFamily, Types } from '../../semantics/type.js';
import type { Node } from '../../syntax/node.js';
import { declarationsNamedBy, isConstant, withoutParentheses } from './constants.js';
import { Effect, holdsOwnValue, Purity } from './purity.js';
import { isByReference, isSimpleType } from './target.js';
import type { Wrapper } from './wrapper.js';
import { hasWrittenType } from './written-types.js';

/** The directives that bear on the order in which a compiler works out arguments. */
const ORDERING = /^(inline|cdecl|cppdecl|stdcall|safecall|pascal|winapi|mwpascal|oldfpccall|vectorcall|\w+_abi_\w+)$/;

/** Values through which nothing else can be reached. */
const PLAIN_DATA: readonly TypeFamily[] = ['string', 'char', 'integer', 'real', 'boolean', 'enum', 'set'];

const namesIn = (node: Node): Node[] => (node.kind === 'Name' ? [node] : node.find('Name'));

export class ArgumentCheck {
  private readonly purity: Purity;

  constructor(private readonly semantics: Semantics) {
    this.purity = new Purity(semantics);
  }

  /** @param args Those that are written at the call. */
  obstacleIn(args: readonly Node[], wrapper: Wrapper, target: Declaration): Obstacle | undefined {
    return this.changedEffect(args, wrapper, target) ?? this.lostCopy(args, wrapper, target);
  }

  /** Whether nothing is lost if it is not worked out at all, and nothing added if twice. */
  isTrivial(expression: Node): boolean {
    const value = withoutParentheses(expression);
    return isConstant(value, this.semantics) || (value.kind === 'Name' && this.purity.of(value) === Effect.reads);
  }

  private changedEffect(args: readonly Node[], wrapper: Wrapper, target: Declaration): Obstacle | undefined {
    const refusal = (what: string): Obstacle => blocked('argument-effects', what);
    for (const [index, argument] of args.entries()) {
      const times = wrapper.passed.filter((each) => each === index).length;
      const isRepeatable = times > 1 && argument.kind === 'Member' && this.purity.of(argument) === Effect.reads;
      if (times !== 1 && !isRepeatable && !this.isTrivial(argument))
        return refusal(`argument ${index + 1} would be ${times === 0 ? 'dropped' : 'repeated'}, with all that it does`);
    }
    if (args.length < 2 || hasSameOrder(wrapper, target)) return undefined;
    const effects = args.map((argument) => this.purity.of(argument));
    const isAffected = (index: number, by: number): boolean => {
      if (effects[by] === Effect.reads || index === by) return false;
      if (effects[index] !== Effect.reads) return true;
      return effects[by] === Effect.anything && !this.isShielded(args[index], [args[by]]);
    };
    for (const by of args.keys()) {
      const index = args.findIndex((_, each) => isAffected(each, by));
      if (index >= 0)
        return refusal(
          `arguments ${Math.min(by, index) + 1} and ${Math.max(by, index) + 1} could be worked out in another order`,
        );
    }
    return undefined;
  }

  /** A value parameter keeps its value whatever becomes of the caller's variable. A const parameter may not. */
  private lostCopy(args: readonly Node[], wrapper: Wrapper, target: Declaration): Obstacle | undefined {
    const receivers = parametersOf(target.nodes[0]);
    for (const [position, index] of wrapper.passed.entries()) {
      if (typeof index !== 'number' || index >= args.length) continue;
      const [argument, own] = [withoutParentheses(args[index]), wrapper.parameters[index]];
      if (!this.isCopy(own) || this.isCopy(receivers[position])) continue;
      const others = args.filter((_, each) => each !== index && isByReference(wrapper.parameters[each]));
      if (!this.outlastsCall(argument, own, others, wrapper, target))
        return blocked(
          'copy-lost',
          `argument ${index + 1} would reach ${target.name} without the copy that the wrapper makes`,
        );
    }
    return undefined;
  }

  private isCopy({ passing, type }: Parameter): boolean {
    return passing === 'value' || (passing === 'const' && isSimpleType(type, this.semantics));
  }

  private outlastsCall(
    argument: Node,
    { type }: Parameter,
    byReference: readonly Node[],
    wrapper: Wrapper,
    target: Declaration,
  ): boolean {
    const { semantics } = this;
    if (
      type &&
      argument.kind !== 'Nil' &&
      needsCopyOfOtherTypes(semantics.typeOf(type)) &&
      !hasWrittenType(argument, type, semantics)
    )
      return false;
    if (this.isTemporary(argument)) return true;
    const isLocalName = argument.kind === 'Name' && target.scope.kind !== 'routine';
    if (isLocalName && this.isShielded(argument, byReference)) return true;
    if (!byReference.every((other) => this.areApart(argument, other))) return false;
    if (this.purity.ofRoutine(target) !== Effect.anything || this.isSealedOff(target)) return true;

    const declarations = argument.kind === 'Name' ? declarationsNamedBy(argument, semantics) : [];
    if (declarations.length !== 1 || declarations[0].kind !== 'variable' || declarations[0].isLocal) return false;
    const effects = effectsOf(semantics.project);
    return !effects.activityOf('the argument', [argument]).conflictWith(effects.activityOf('the call', [wrapper.call]));
  }

  /** Whether writing to the second leaves the first as it is: they are different variables, the second a plain value. */
  private areApart(argument: Node, written: Node): boolean {
    const variableOf = (node: Node): Declaration | undefined => {
      const [found, ...others] = node.kind === 'Name' ? declarationsNamedBy(node, this.semantics) : [];
      const hasOwnPlace = ({ kind, nodes }: Declaration): boolean =>
        kind === 'variable' && nodes.every((each) => !each.child('Absolute') && !each.child('Placement'));
      return found && others.length === 0 && hasOwnPlace(found) ? found : undefined;
    };
    const [first, second] = [variableOf(argument), variableOf(written)];
    const isPlainValue = this.semantics.typeOf(written).every(({ family }) => PLAIN_DATA.includes(family));
    return first !== undefined && second !== undefined && first !== second && isPlainValue;
  }

  /** A basic library routine that gets only numbers and text has no way to the project's variables. */
  private isSealedOff({ identifier, scope, nodes }: Declaration): boolean {
    const { semantics } = this;
    const unit = semantics.moduleOf(identifier);
    if (scope.kind !== 'unit' || unit?.origin !== 'standard' || !/^(system\.)?sysutils$/.test(unit.key)) return false;
    return parametersOf(nodes[0]).every(
      ({ type }) => type && semantics.typeOf(type).every(({ family }) => PLAIN_DATA.includes(family)),
    );
  }

  private isTemporary(value: Node): boolean {
    if (isConstant(value, this.semantics) || ['Address', 'SetLiteral', 'Unary'].includes(value.kind)) return true;
    if (value.kind === 'Binary') return value.key !== 'as';
    return this.isRoutine(value.kind === 'Call' ? (value.child() as Node) : value);
  }

  private isRoutine(designator: Node): boolean {
    const declarations = declarationsNamedBy(designator, this.semantics);
    return declarations.length > 0 && declarations.every(({ kind }) => kind === 'routine');
  }

  /** Whether it reads only constants, and locals that no other routine can reach and that these others do not name. */
  private isShielded(expression: Node, others: readonly Node[]): boolean {
    if (isConstant(expression, this.semantics)) return true;
    if (expression.kind === 'Address' && expression.child()?.kind === 'Name')
      return this.isRoutine(expression.child() as Node);
    const isIndirect = [expression, ...expression.find('Dereference'), ...expression.find('Index')].some(
      ({ kind }) => kind === 'Dereference' || kind === 'Index',
    );
    const taken = new Set(others.flatMap(namesIn).map(({ key }) => key));
    const isSafe = (name: Node): boolean =>
      isConstant(name, this.semantics) || (!taken.has(name.key) && this.isPrivate(name));
    return !isIndirect && namesIn(expression).every(isSafe);
  }

  private isPrivate(name: Node): boolean {
    const declarations = declarationsNamedBy(name, this.semantics);
    if (declarations.length !== 1 || !holdsOwnValue(declarations[0])) return false;
    const routineOf = (node: Node): number | undefined => node.ancestor('Routine', 'AnonymousRoutine')?.lastToken;
    const { certain, possible, unparsed } = this.semantics.referencesTo(declarations[0]);
    const isPlainUse = (use: Node): boolean =>
      routineOf(use) === routineOf(declarations[0].identifier) && !use.ancestor('Address', 'Absolute');
    return unparsed.length === 0 && [...certain, ...possible].every(isPlainUse);
  }
}

/** Only the copy holds a reference to an object that is passed as an interface, or cuts a short string to its length. */
const needsCopyOfOtherTypes = (types: Types): boolean =>
  types.some(({ family, node }) => family === 'interface' || node?.kind === 'ShortStringType') ||
  types.every(({ family }) => family === 'unknown');

/**
 * No compiler promises an order, and each derives its own from the registers and stack slots that the parameters get.
 * So it stays the same only if every parameter keeps its place and its way of passing.
 */
function hasSameOrder({ declaration, parameters, passed }: Wrapper, target: Declaration): boolean {
  const receivers = parametersOf(target.nodes[0]);
  const conventionOf = ({ nodes, bodies, scope }: Declaration): string => {
    const directives = [...nodes, ...bodies].flatMap(directivesOf);
    const hasSelf = scope.kind === 'type' && !directives.includes('static');
    return [
      hasSelf,
      scope.kind === 'routine',
      ...new Set(directives.filter((word) => ORDERING.test(word)).sort()),
    ].join();
  };
  const keepsPlace = (own: Parameter, index: number): boolean =>
    passed[index] === index && isByReference(own) === isByReference(receivers[index]);
  const isRepeated = passed.slice(parameters.length).some((each) => typeof each === 'number');
  return conventionOf(declaration) === conventionOf(target) && parameters.every(keepsPlace) && !isRepeated;
}
