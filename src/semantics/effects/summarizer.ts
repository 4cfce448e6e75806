// Reads a routine or a section, and notes what it touches and calls.
import { remember } from '../../project/collections.js';
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import { holesAmong } from '../holes.js';
import { membersOf } from '../members.js';
import { plainQuery } from '../search.js';
import type { Semantics } from '../semantics.js';
import { callOf, designatorOf, isForIn, isInTypePosition, parametersOf, routineKeyOf } from '../shapes.js';
import { isAssignedTo, isFirstChild, mayBeChanged } from './access.js';
import { accessorsOf, propertiesIndexedOn } from './accessors.js';
import { Addresses } from './addresses.js';
import { Calls } from './calls.js';
import { Dispatch } from './dispatch.js';
import { branchesRuledOut, type Flags } from './flags.js';
import { LibraryCalls } from './library-calls.js';
import { MANAGER_ROUTINES } from './library.js';
import { LinkedNames } from './linked-names.js';
import { Objects } from './objects.js';
import { Operators } from './operators.js';
import { Ownership } from './ownership.js';
import { LIBRARY, OUTSIDE, Summary } from './place.js';
import { ProcedureVariables } from './procedure-variables.js';

export class Summarizer {
  readonly dispatch: Dispatch;
  readonly addresses: Addresses;
  private readonly calls: Calls;
  private readonly library: LibraryCalls;
  private readonly linkedNames: LinkedNames;
  private readonly objects: Objects;
  private readonly operators: Operators;
  private readonly procedureVariables: ProcedureVariables;
  private readonly ofRoutines = new Map<Declaration, Map<string, Summary>>();

  constructor(readonly semantics: Semantics) {
    this.dispatch = new Dispatch(semantics);
    this.addresses = new Addresses(semantics, this.dispatch);
    this.objects = new Objects(semantics, new Ownership(semantics, this.dispatch));
    this.library = new LibraryCalls(semantics, this.dispatch, this.objects);
    this.calls = new Calls(semantics, this.dispatch, this.library);
    this.linkedNames = new LinkedNames(this.dispatch.modules);
    this.operators = new Operators(semantics);
    this.procedureVariables = new ProcedureVariables(semantics, this.calls);
  }

  ofRoutine(routine: Declaration, flags: Flags): Summary {
    const byFlags = remember(this.ofRoutines, routine, () => new Map<string, Summary>());
    return remember(byFlags, flags.size === 0 ? '' : [...flags].join(), () => this.ofCode(routine.bodies, flags));
  }

  ofCode(nodes: readonly Node[], flags?: Flags): Summary {
    const summary = new Summary(flags);
    for (const node of nodes) this.read(node, summary);
    return summary;
  }

  private read(code: Node, summary: Summary): void {
    const { semantics } = this;
    const ruledOut = branchesRuledOut(code, summary.flags, semantics);
    const mayRun = ({ firstToken }: Node): boolean =>
      !ruledOut.some((branch) => branch.firstToken <= firstToken && firstToken <= branch.lastToken);
    const within = (kind: Node['kind']): Node[] =>
      code.tree
        .within(kind, code.firstToken, code.lastToken)
        .map((id) => code.tree.node(id))
        .filter(mayRun);
    this.checkLegible(code, summary);
    for (const { passing, type } of code.kind === 'Routine' ? parametersOf(code) : []) {
      if (passing === 'out' && type) this.library.ofRelease(type, summary);
    }
    this.operators.readSymbols(code, summary);
    for (const name of within('Name')) this.readName(name, summary);
    // An exception may end the start-up, and with it what later code would have shown.
    if (within('Raise').length > 0) {
      summary.touch(OUTSIDE, true, true);
      summary.mayEndProgram = true;
    }
    for (const call of within('Call')) this.procedureVariables.readCallee(call.child() as Node, summary);
    for (const statement of within('CallStatement'))
      this.procedureVariables.readCallee(statement.child() as Node, summary);
    const [indexes, dereferences] = [within('Index'), within('Dereference')];
    for (const dereference of dereferences) this.objects.touch(dereference.child() as Node, summary);
    for (const index of indexes) this.readIndex(index, summary);
    for (const part of [...indexes, ...dereferences]) {
      this.operators.read(semantics.types.of(part), part, summary);
      this.procedureVariables.readValue(part, summary);
    }
    for (const subject of within('With').flatMap(({ children }) => children.slice(0, -1)))
      this.objects.touch(subject, summary);
    for (const target of within('Assignment').map((assignment) => assignment.child() as Node)) {
      this.library.ofRelease(target, summary);
      if (target.kind === 'Index' || target.kind === 'Member') this.calls.ofSetter(target, summary);
    }
    for (const loop of within('For')) if (isForIn(loop)) this.readEnumeration(loop.children[1], summary);
    for (const bare of within('Inherited').filter((each) => !each.child())) {
      const method = bare.ancestor('Routine');
      const { declarations } = semantics.names.inherited(plainQuery(method ? routineKeyOf(method) : '', bare));
      summary.call(
        declarations.filter(({ kind }) => kind === 'routine'),
        false,
      );
    }
  }

  private checkLegible(code: Node, summary: Summary): void {
    const { missing, hasUnparsedBranch } = holesAmong(code);
    if (missing) summary.giveUp(`includes ${missing.argument}, which is missing`);
    if (hasUnparsedBranch) summary.giveUp('has a branch that does not parse');
    if (code.find('Asm').length > 0) summary.giveUp('runs assembler');
  }

  private readName(name: Node, summary: Summary): void {
    const { semantics } = this;
    const use = designatorOf(name);
    if (isInTypePosition(use)) return this.operators.read(semantics.types.of(use), use, summary);
    const { declarations, unknown, suspects } = semantics.meaningInTree(name);
    if (MANAGER_ROUTINES.has(name.key) && (callOf(use) || mayBeChanged(use, semantics)))
      summary.installsManager = name.text;
    for (const declaration of declarations) this.readUse(declaration, use, summary, false);
    if (use.kind === 'Member') this.objects.touch(use.child() as Node, summary);
    if (!unknown) return;

    if (
      suspects.some(({ candidates }) => candidates.some(({ origin }) => origin !== 'standard')) &&
      declarations.length === 0
    ) {
      summary.giveUp(`uses ${name.text}, but ${unknown}`);
    }
    if (declarations.length > 0) return;
    // It is a library's, unless it is a member of an object of the project's whose type is not known.
    if (use.kind === 'Member' || use.ancestor('With')) {
      const subject = use.kind === 'Member' ? semantics.types.of(use.child() as Node) : [];
      if (
        subject.length === 0 ||
        subject.some(({ family, name: typeName }) => family !== 'class' && !(family === 'unknown' && typeName))
      ) {
        for (const member of this.dispatch.membersNamed(name.key)) this.readUse(member, use, summary, true);
      }
    }
    this.calls.ofMissing(name, use, summary);
  }

  private readUse(declaration: Declaration, use: Node, summary: Summary, isGuess: boolean): void {
    const { kind } = declaration;
    if ((kind === 'routine' || kind === 'variable') && this.linkedNames.leadsIntoProject(declaration))
      summary.giveUp(`uses ${declaration.name}, which is linked to the project's own code`);
    if (kind === 'routine') return this.calls.of(declaration, use, summary, isGuess);
    if (kind === 'property') return this.readProperty(declaration, use, summary, isGuess);
    if (kind === 'type' && callOf(use)) {
      this.operators.read(this.semantics.types.of(use), use, summary);
      this.procedureVariables.readValue(use.parent as Node, summary);
    }
    if (kind === 'unit' || kind === 'type' || kind === 'typeParameter' || kind === 'enumValue') return;

    const types = this.semantics.types.ofDeclaration(declaration);
    this.operators.read(types, use, summary);
    this.procedureVariables.readUse(declaration, use, summary);
    // Its conversions depend on settings, such as the decimal separator.
    if (types.some(({ family }) => family === 'variant')) summary.touch(LIBRARY, false, true);
    for (const variable of this.withAliased(declaration)) this.touchVariable(variable, use, summary, isGuess);
  }

  /** The variable, and those that `absolute` lays it over. */
  private withAliased(variable: Declaration): Set<Declaration> {
    const variables = new Set([variable]);
    for (const { nodes } of variables) {
      for (const name of nodes[0].child('Absolute')?.find('Name') ?? []) {
        for (const each of this.semantics.meaningInTree(name).declarations) variables.add(each);
      }
    }
    return variables;
  }

  private touchVariable(variable: Declaration, use: Node, summary: Summary, isGuess: boolean): void {
    const { semantics } = this;
    const { kind, nodes, isLocal } = variable;
    // The library may be told to translate a resource string.
    if (kind === 'constant' && nodes[0].parent?.firstWord === 'resourcestring') summary.touch(LIBRARY, false, true);
    // A typed constant is a variable that lives as long as the program, also inside a routine.
    const isStatic =
      kind === 'constant'
        ? nodes[0].child('Initializer') !== undefined
        : variable.isClassVariable || (kind === 'variable' && !isLocal);
    if (!isStatic) return;
    const isLibrary = this.dispatch.isLibrary(variable.scope);
    if (isLibrary && variable.key === 'exitcode' && mayBeChanged(use, semantics)) summary.touch(OUTSIDE, true, isGuess);
    const isFile = semantics.types.ofDeclaration(variable).some(({ family }) => family === 'file');
    summary.touch(
      isLibrary ? (isFile ? OUTSIDE : LIBRARY) : variable,
      isFile || mayBeChanged(use, semantics),
      isGuess || isLibrary,
    );
  }

  private readProperty(property: Declaration, use: Node, summary: Summary, isGuess: boolean): void {
    if (this.dispatch.isLibrary(property.scope)) return this.calls.ofLibraryProperty(property, use, summary);
    const indexed = use.parent?.kind === 'Index' && isFirstChild(use) ? use.parent : use;
    const isWritten = isAssignedTo(indexed) && (indexed === use || parametersOf(property.nodes[0]).length > 0);
    for (const accessor of accessorsOf(property, isWritten ? 'write' : 'read', this.semantics)) {
      if (accessor.kind === 'routine') this.calls.ofAccessor(accessor, use, summary, isGuess);
      else this.readUse(accessor, use, summary, isGuess);
    }
  }

  private readIndex(index: Node, summary: Summary): void {
    const subject = index.child() as Node;
    const { types } = this.semantics;
    this.objects.touch(subject, summary);
    const own = propertiesIndexedOn(subject, this.semantics).filter(({ scope }) => !this.dispatch.isLibrary(scope));
    for (const property of own) this.readProperty(property, subject, summary, false);
    if (own.length === 0) this.library.ofUnnamedMethod('items', index, types.of(subject), summary);
  }

  private readEnumeration(collection: Node, summary: Summary): void {
    const { semantics } = this;
    this.objects.touch(collection, summary);
    this.library.ofUnnamedMethod('getenumerator', collection, semantics.types.of(collection), summary);
    for (const getter of semantics.lookUpMember(semantics.types.of(collection), 'getenumerator', collection)
      .declarations) {
      summary.call([getter], false);
      const line = semantics.types.ofDeclaration(getter).flatMap((type) => semantics.types.ancestryOf(type));
      summary.call(
        line.flatMap((type) => membersOf(type)?.all() ?? []),
        true,
      );
    }
  }
}
