// Decides what takes the place of one subject: its own text at each use, or a new local.
import { accessOf } from '../../src/semantics/access/access.js';
import { isUnaliased } from '../../src/semantics/access/aliases.js';
import { queryFor } from '../../src/semantics/names/names.js';
import { blocked, isObstacle, type Obstacle } from '../../src/semantics/obstacle.js';
import { declarationsInTree } from '../../src/semantics/resolver.js';
import type { Declaration } from '../../src/semantics/scopes/declaration.js';
import type { Semantics } from '../../src/semantics/semantics.js';
import { isConstant, nodesIn } from '../../src/semantics/types/constants.js';
import { hasFamily } from '../../src/semantics/types/type.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { withoutParentheses } from '../../src/syntax/tree/shapes.js';
import { listOf } from '../../src/util/collections.js';
import { compilersOf, isReadAnew, ownNameIn } from './compilers.js';
import { doubtAbout } from './doubts.js';
import { type Holder, holderFor } from './holder.js';
import { knownTypesOf, whatIsMissing } from './known-types.js';
import { isBare, isTakenInside, type MemberUse, type Subject, usesOf } from './members.js';
import { type Access, Places } from './places.js';
import { isStable } from './stability.js';
import type { WithStatement } from './statement.js';
import { type SwitchedOff, switchedOffCodeOf } from './unseen-code.js';
import { isPrivate, routineAround } from './writers.js';
import { isAggregate, isCast } from './writes.js';

export interface Plan {
  readonly subject: Subject;
  readonly uses: readonly MemberUse[];
  readonly switchedOff: SwitchedOff;
  /** Without one, the subject's text is repeated. */
  readonly holder?: Holder;
  /** What `--unsafe` has to overrule. */
  readonly risks: readonly Obstacle[];
}

const MAX_REPEATED_CASTS = 5;
const WITH_MEMBERS = new Set('class record object interface classReference helper typeParameter'.split(' '));

export function planFor(statement: WithStatement, node: Node, semantics: Semantics): Plan | Obstacle {
  if (!statement.hasPlainHeading) return blocked('conditional', 'a directive or a macro stands between with and do');
  const types = knownTypesOf(node, semantics);
  const strange = types.find(({ family }) => !WITH_MEMBERS.has(family));
  if (strange) {
    const why = whatIsMissing([strange], semantics) ?? strange.unknown ?? `it seems to be a ${strange.family}`;
    return blocked('unknown-type', `the type of ${node.text} is not known: ${why}`);
  }
  if (nodesIn(node, 'Inherited').some((each) => declarationsInTree(each, semantics).some((each) => each.isConstructor)))
    return blocked('unknown-type', `the type of ${node.text} is not known: it calls an inherited constructor`);
  const subject = { statement, node, types, semantics };
  const uses = ownNameIn(subject) ?? usesOf(subject);
  if (isObstacle(uses)) return uses;
  const switchedOff = switchedOffCodeOf(subject);
  if (isObstacle(switchedOff)) return switchedOff;
  const names = uses.filter(({ qualifier }) => qualifier === undefined).map(({ name }) => name);
  const holder = holderIfNeeded(subject, names, switchedOff);
  if (isObstacle(holder)) return holder;
  return { subject, uses, switchedOff, holder, risks: [doubtAbout(subject, uses), holder?.risk].flatMap(listOf) };
}

/** @param names The members that need an object. */
function holderIfNeeded(
  subject: Subject,
  names: readonly Node[],
  switchedOff: SwitchedOff,
): Holder | Obstacle | undefined {
  const { statement, node, types, semantics } = subject;
  const isRecord = types.every(isAggregate);
  const access = isRecord ? new Places(semantics).locate(node) : new Places(semantics).valueOf(node);
  const isWritten = (name: Node): boolean => ['write', 'address'].includes(accessOf(name, semantics));
  // Only a `with` can assign to the fields of a property.
  const needsAddress = isRecord && access.place?.isReadOnly === true && names.some(isWritten);
  const sites = [...names, ...switchedOff.uses.map(({ around }) => around)];
  const canRepeat = !needsAddress && isRepeatable(subject, sites);

  const captured = sites.find(
    (name) => routineAround(name) !== routineAround(node) && statement.node.contains(routineAround(name) ?? name),
  );
  if (captured) {
    if (canRepeat && isFixedForGood(access, subject)) return undefined;
    return blocked('anonymous-method', `an anonymous method uses a member, and may run when ${node.text} has changed`);
  }

  const { delphi, freePascal, isGuess } = compilersOf(subject);
  const readAnew = freePascal || isGuess ? isReadAnew(subject) : 'no';
  const isDirect = readAnew === 'yes';
  const staysPut = isStable(subject, access.inputs, names, switchedOff);
  const shorter = staysPut && isTedious(subject, names) ? holderFor(subject, access, needsAddress) : undefined;
  if (shorter && !isObstacle(shorter)) return shorter;
  if (canRepeat && isDirect && !delphi && !isGuess) return undefined;
  // Free Pascal keeps a reference of its own to an interface, until the routine ends.
  const isCounted = freePascal && !isDirect && hasFamily(types, 'interface');
  if (canRepeat && staysPut && !isCounted && !access.isCostly) return undefined;
  if (readAnew !== 'no' && !staysPut) {
    const why = isGuess ? ', and no project file says which compiler is meant' : '';
    return blocked(
      'variable-changes',
      `the body may change ${node.text}, which only Free Pascal reads anew at each use${why}`,
    );
  }
  if (canRepeat && isUsedAtOnce(subject, names)) return undefined;

  if (node !== statement.subjects.at(-1))
    return blocked('inner-subject', `${node.text} needs a local, but a subject after it stays`);
  if ((!statement.isInList || statement.subjects.length > 1) && !statement.canBeEnclosed)
    return blocked('conditional', `${node.text} needs a local and a block, but builds differ in where the body ends`);
  return holderFor(subject, access, needsAddress);
}

/** Whether a cast would be repeated so often that a local reads better, and nothing stands in a local's way. */
function isTedious({ statement, node, types, semantics }: Subject, names: readonly Node[]): boolean {
  const routine = routineAround(node);
  return (
    names.length > MAX_REPEATED_CASTS &&
    isCast(withoutParentheses(node), semantics) &&
    types.every(({ family }) => family === 'class') &&
    routine?.file === node.syntax.file &&
    statement.subjects.length === 1 &&
    !statement.node.ancestor('With') &&
    statement.nodesUnder(node, 'With').length === 0 &&
    statement.canBeEnclosed
  );
}

/** Whether the subject's text would mean the same at each of the sites. */
function isRepeatable({ node, statement, semantics }: Subject, sites: readonly Node[]): boolean {
  if (sites.length === 0) return true;
  if (/[\r\n]/.test(node.text) || node.comments.length > 0 || nodesIn(node, 'Inherited').length > 0) return false;
  const queries = nodesIn(node, 'Name')
    .filter((name) => isBare(name, semantics))
    .map(queryFor);
  const isCaptured = (at: Node): boolean =>
    queries.some((query) => isTakenInside({ ...query, at, token: at.firstToken }, node, semantics) !== 'no');
  // An index is checked under the switches of its place, and fails inside the handlers around that.
  const { switches } = node.syntax.tokens;
  const isCheckedOtherwise = (at: Node): boolean =>
    ['R', 'Q'].some((letter) => switches.at(letter, at.firstToken) !== switches.at(letter, node.firstToken)) ||
    listOf(at.ancestor('Try')).some((handler) => statement.node.contains(handler));
  const mayFail = nodesIn(node, 'Index').some(({ indexes }) => !indexes?.every((each) => isConstant(each, semantics)));
  return !sites.some((site) => isCaptured(site) || (mayFail && isCheckedOtherwise(site)));
}

/** Whether an anonymous method can capture all that the subject names, and nothing changes that afterwards. */
function isFixedForGood({ inputs, isCostly }: Access, { node, semantics }: Subject): boolean {
  const routine = routineAround(node);
  const canBeCaptured = nodesIn(node, 'Name').every((name) =>
    declarationsInTree(name, semantics).every(
      ({ kind, nodes }) => kind !== 'result' && !(kind === 'parameter' && ['var', 'out'].includes(nodes[0].words[0])),
    ),
  );
  const repeats = node.ancestor('For', 'While', 'Repeat') !== undefined || routine?.find('Labeled').length !== 0;
  const isChangedLater = (key: string): boolean =>
    (routine?.find('Name') ?? []).some(
      (name) =>
        name.key === key && (repeats || name.firstToken > node.firstToken) && accessOf(name, semantics) !== 'read',
    );
  const isFixed = ({ root }: Access['inputs'][number]): boolean =>
    root !== undefined &&
    isPrivate(root, semantics) &&
    routine?.contains(root.identifier) === true &&
    !isChangedLater(root.key);
  return !isCostly && canBeCaptured && inputs.every(isFixed);
}

/** Whether the body is one simple statement that starts by using the subject, and has nothing else to work out. */
function isUsedAtOnce({ statement, node, types, semantics }: Subject, names: readonly Node[]): boolean {
  const { body } = statement;
  const statements = body.is('Compound') ? body.statements.children : [body];
  const [[only], [name]] = [statements, names];
  if (names.length !== 1 || statements.length !== 1 || !statement.node.isPlain) return false;
  const inner = withoutParentheses(node);
  const isMade = declarationsInTree(inner.is('Call') ? inner.callee : inner, semantics).some(
    (each) => each.isConstructor,
  );
  if (isMade || node !== statement.subjects.at(-1) || types.some(({ family }) => family !== 'class')) return false;
  // The compiler drops the expression before a member that needs no object.
  const needsNoObject = ({ kind, isClassVariable, nodes }: Declaration): boolean =>
    kind === 'variable' || isClassVariable || nodes.some(({ firstWord }) => firstWord === 'class');
  if (declarationsInTree(name, semantics).some(needsNoObject)) return false;
  const isUnaffected = (other: Node): boolean => isUnaliased(other, [node], semantics);
  if (only.is('Assignment'))
    return only.target === name ? isUnaffected(only.value) : only.value === name && isUnaffected(only.target);
  const call = only.is('CallStatement') ? only.expression : undefined;
  return call === name || (call?.is('Call') === true && call.callee === name && call.arguments.every(isUnaffected));
}
