// Who else can change a variable or a field while the body of a `with` runs. Works backwards from the writes.
import { accessOf } from '../../src/semantics/access/access.js';
import { familyOf } from '../../src/semantics/names/families.js';
import { namesIn } from '../../src/semantics/names/mentions.js';
import { queryFor } from '../../src/semantics/names/names.js';
import { referencesTo } from '../../src/semantics/names/references.js';
import { declarationsInTree } from '../../src/semantics/resolver.js';
import type { Declaration } from '../../src/semantics/scopes/declaration.js';
import { isVirtual } from '../../src/semantics/scopes/directives.js';
import { scopesOf } from '../../src/semantics/scopes/file-scopes.js';
import type { Semantics } from '../../src/semantics/semantics.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { callOf, designatorOf, finalNameOf, isClassRoutine } from '../../src/syntax/tree/shapes.js';
import { listOf, remember } from '../../src/util/collections.js';
import { subjectsWith } from './members.js';
import type { Place } from './places.js';

/** A write with more callers than this is taken to run at any time. */
const MAX_CALLERS = 12;

export const routineAround = (node: Node): Node | undefined => node.ancestor('Routine', 'AnonymousRoutine');

const privateLocals = new WeakMap<Semantics, Map<Declaration, boolean>>();

/** Whether it is a local that only its own routine changes, and only by name. */
export function isPrivate(variable: Declaration, semantics: Semantics): boolean {
  if (!variable.isLocal || variable.kind === 'constant') return false;
  const known = remember(privateLocals, semantics, () => new Map<Declaration, boolean>());
  return remember(known, variable, () => {
    const [scope] = variable.scope.nodes;
    const home = variable.scope.kind === 'routine' ? scope : routineAround(scope);
    const keys = variable.kind === 'result' ? ['result', variable.identifier.key] : [variable.key];
    const isShared = (name: Node): boolean => {
      const access = designatorOf(name) === name ? accessOf(name, semantics) : 'read';
      // Under `with Local do`, `@Field` points into the local.
      const isExposed =
        access === 'unknown' && listOf(name.ancestor('With')).some((each) => each.find('Address').length > 0);
      return (
        access === 'address' || isExposed || (access !== 'read' && routineAround(name)?.lastToken !== home?.lastToken)
      );
    };
    const mentions = keys.flatMap((key) => namesIn(scope.syntax, key, scope.firstToken, scope.lastToken));
    return scope.find('Asm').length === 0 && !mentions.some(isShared);
  });
}

const references = new WeakMap<Semantics, Map<Declaration, Node[] | undefined>>();

/** Undefined if not all of them can be seen. */
function allReferencesTo(declaration: Declaration, semantics: Semantics): Node[] | undefined {
  const known = remember(references, semantics, () => new Map<Declaration, Node[] | undefined>());
  return remember(known, declaration, () => {
    if (semantics.moduleOf(declaration.identifier)?.origin !== 'project') return undefined;
    const { certain, possible, unparsed } = referencesTo(declaration, semantics);
    return unparsed.length > 0 ? undefined : [...certain, ...possible];
  });
}

/** Whether the code that the statement calls may change the place. */
export function isChangedByCalls({ root, isWhole }: Place, statement: Node, semantics: Semantics): boolean {
  const names = root && isWhole ? allReferencesTo(root, semantics) : undefined;
  if (!root || !names) return true;
  if (names.some((name) => name.parent?.kind === 'Specifier' && name.parent.firstWord === 'write')) return true;
  const writes = names.filter((name) => accessOf(name, semantics) !== 'read');
  if (writes.some((name) => accessOf(name, semantics) === 'address')) return true;
  const isField = root.kind === 'field' && !root.isClassVariable;
  // The body may free Self and go on, unless the subject would be freed with it.
  if (isField && !writes.every((name) => makesOrClears(designatorOf(name), semantics))) return true;
  return mayRunDuring(writes, statement, isField, semantics);
}

function makesOrClears({ parent }: Node, semantics: Semantics): boolean {
  if (parent?.is('Call')) return finalNameOf(parent.callee)?.key === 'freeandnil';
  const value = parent?.is('Assignment') ? parent.value : undefined;
  if (!value || value.kind === 'Nil') return value !== undefined;
  const callee = value.is('Call') ? value.callee : value;
  return (
    finalNameOf(callee)?.key === 'create' || declarationsInTree(callee, semantics).some((each) => each.isConstructor)
  );
}

/** @param isOnSelf Whether only running on the statement's own object counts, so that constructors do not. */
function mayRunDuring(code: readonly Node[], statement: Node, isOnSelf: boolean, semantics: Semantics): boolean {
  const pending = [...code];
  const seen = new Set<Declaration>();
  for (const name of pending) {
    if (statement.contains(name) || (isOnSelf && !isMemberOfSelf(name, semantics))) return true;
    const routine = routineAround(name);
    if (!routine) {
      if (!name.ancestor('StatementList')) return true;
      continue;
    }
    if (routine.kind === 'AnonymousRoutine') return true;
    if (isClassRoutine(routine) || (isOnSelf && routine.firstWord === 'destructor')) continue;
    if (isOnSelf && routine.firstWord === 'constructor') {
      if (statement.ancestor('Routine')?.firstWord === 'constructor' && constructsSelf(statement, semantics))
        return true;
      continue;
    }
    for (const declaration of scopesOf(routine.syntax).declarationsOfBody(routine)) {
      if (seen.has(declaration)) continue;
      seen.add(declaration);
      const calls =
        seen.size > MAX_CALLERS || isVirtual(declaration) ? undefined : allReferencesTo(declaration, semantics);
      if (!calls?.length || !calls.every(isCall) || isCalledUnnamed(declaration, semantics)) return true;
      pending.push(...calls);
    }
  }
  return false;
}

function isMemberOfSelf(name: Node, semantics: Semantics): boolean {
  const designator = designatorOf(name);
  if (designator.is('Member')) return designator.subject.key === 'self';
  return designator.kind === 'Inherited' || subjectsWith(queryFor(name), semantics).length === 0;
}

const constructsSelf = (statement: Node, semantics: Semantics): boolean =>
  statement.find('Inherited').length > 0 ||
  statement
    .find('Name')
    .some(
      (name) =>
        declarationsInTree(name, semantics).some((each) => each.isConstructor) && isMemberOfSelf(name, semantics),
    );

function isCall(name: Node): boolean {
  const designator = designatorOf(name);
  return callOf(designator) !== undefined || designator.parent?.kind === 'CallStatement';
}

/** Through an interface, or as an event handler of a form. */
function isCalledUnnamed(routine: Declaration, semantics: Semantics): boolean {
  if (routine.scope.kind !== 'type') return false;
  const firstSection = routine.scope.nodes[0].child('Visibility')?.firstToken ?? Infinity;
  if (routine.visibility === 'published' || routine.identifier.firstToken < firstSection) return true;
  const { members, unknown } = familyOf(routine, semantics);
  return members.length > 1 || unknown !== undefined;
}
