// Calls through a variable. They can be followed where the variable only ever gets routines by name.
import { remember } from '../../project/collections.js';
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import type { Semantics } from '../semantics.js';
import { callOf, designatorOf, finalNameOf, looksLikeType, parametersOf, typeNodeOf } from '../shapes.js';
import type { Type } from '../type.js';
import { calleeNameAround, isAssignedTo, mayBeChanged } from './access.js';
import type { Calls } from './calls.js';
import type { Summary } from './place.js';
import { namesType } from './receiver.js';

const CALLED_DIRECTLY = new Set(['routine', 'result', 'type', 'typeParameter']);

const isParameterlessFunction = ({ family, node }: Type): boolean =>
  family === 'procedure' && node !== undefined && typeNodeOf(node) !== undefined && parametersOf(node).length === 0;

/** Whether a variable is stored or tested here, rather than called by its bare name. */
const isOnlyHandled = (use: Node): boolean =>
  isAssignedTo(use) || use.parent?.kind === 'Address' || calleeNameAround(use)?.key === 'assigned';

export class ProcedureVariables {
  private readonly values = new Map<Declaration, Node[] | undefined>();

  constructor(
    private readonly semantics: Semantics,
    private readonly calls: Calls,
  ) {}

  /** Looks at what stands before the parentheses of a call, or makes up a statement. */
  readCallee(callee: Node, summary: Summary): void {
    if (callee.kind === 'Inherited') return;
    // A statement that is only a cast, as `TProcedure(Hook)`, calls what it casts.
    if (callee.kind === 'Call' && callee.parent?.kind === 'CallStatement' && !this.isCast(callee)) return;
    const name = finalNameOf(callee);
    if (!name) return summary.giveUp('calls a procedure in a variable');
    for (const declaration of this.semantics.meaningInTree(name).declarations) {
      if (!CALLED_DIRECTLY.has(declaration.kind)) this.call(declaration, summary);
    }
  }

  /** In Delphi, the bare name of a variable that holds a function without parameters calls it. */
  readUse(variable: Declaration, use: Node, summary: Summary): void {
    const isCall = this.semantics.types.ofDeclaration(variable).some(isParameterlessFunction) && !isOnlyHandled(use);
    if (isCall) this.call(variable, summary);
  }

  /** So does an element, what a pointer leads to, or a cast. */
  readValue(value: Node, summary: Summary): void {
    const isCall = this.semantics.types.of(value).some(isParameterlessFunction) && !isOnlyHandled(value);
    if (isCall) summary.giveUp('calls a procedure in a variable');
  }

  private isCast(call: Node): boolean {
    const name = finalNameOf(call.child() as Node);
    const isMissing = name !== undefined && this.semantics.meaningInTree(name).declarations.length === 0;
    return isMissing ? looksLikeType(name) : namesType(call.child() as Node, this.semantics);
  }

  private call(variable: Declaration, summary: Summary): void {
    const values = remember(this.values, variable, () => this.valuesOf(variable));
    if (!values) return summary.giveUp(`calls the procedure in ${variable.name}`);
    for (const value of values) {
      for (const routine of this.routinesIn(value)) this.calls.ofAccessor(routine, value, summary, true);
    }
  }

  /** The names of the routines that the variable is given, or undefined if it may get any other value. */
  private valuesOf(variable: Declaration): Node[] | undefined {
    if (variable.kind !== 'variable' && variable.kind !== 'constant') return undefined;
    if (variable.scope.kind !== 'unit' || this.calls.isLibrary(variable)) return undefined;
    const { certain, possible, unparsed } = this.semantics.referencesTo(variable);
    const uses = [...certain, ...possible].map(designatorOf).filter((use) => !callOf(use));
    const assignments = uses.filter(isAssignedTo).map((use) => (use.parent as Node).children[1]);
    const escapes = uses.some((use) => !isAssignedTo(use) && mayBeChanged(use, this.semantics));
    const values = [...variable.nodes.flatMap((node) => node.child('Initializer')?.children ?? []), ...assignments]
      .filter(({ kind }) => kind !== 'Nil')
      .map((value) => (value.kind === 'Address' ? (value.child() as Node) : value));
    const areNamed = values.every((value) => this.routinesIn(value).length > 0);
    return areNamed && !escapes && unparsed.length === 0 && !variable.nodes[0].child('Absolute') ? values : undefined;
  }

  /** A method would bring an object with it, which may be any. */
  private routinesIn(value: Node): readonly Declaration[] {
    const name = finalNameOf(value);
    const declarations = name ? this.semantics.meaningInTree(name).declarations : [];
    const returnsOne = this.semantics.types.of(value).some(({ family }) => family === 'procedure');
    return declarations.every(({ kind, scope }) => kind === 'routine' && scope.kind !== 'type') && !returnsOne
      ? declarations
      : [];
  }
}
