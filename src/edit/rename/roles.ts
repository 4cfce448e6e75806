// The names that a compiler, a linker or a tool looks for, and that therefore cannot change.
import { isManager, PROCEDURE_NAMES } from '../../project/startup/managers.js';
import { unitGraphOf } from '../../project/units/unit-graph.js';
import { mayBePublished } from '../../semantics/forms/published.js';
import { blocked, type Obstacle, suspected } from '../../semantics/obstacle.js';
import type { Declaration } from '../../semantics/scopes/declaration.js';
import { hasDirective, isVirtual } from '../../semantics/scopes/directives.js';
import type { Semantics } from '../../semantics/semantics.js';
import { mayBeMemberOf } from '../../semantics/usage/library-names.js';
import type { Node } from '../../syntax/tree/node.js';
import { headingOf, parametersOf } from '../../syntax/tree/shapes.js';
import type { Group } from './group.js';
import { ancestorsOf, callsInheritedByName } from './relatives.js';

const LINKED = ['external', 'weakexternal', 'public', 'export', 'cvar', 'compilerproc'];
const OWN_LINK_NAME = ['name', 'index', 'alias'];
const FOREIGN_TYPES = ['objcclass', 'objccategory', 'objcprotocol', 'cppclass', 'external'];

export function checkRoles(group: Group): void {
  const { findings, semantics } = group;
  for (const member of group.members) {
    const obstacle = linkedByName(member) ?? calledByName(member, semantics) ?? unseenInherited(member, semantics);
    if (obstacle) findings.stop(member.identifier, obstacle);
  }
  for (const node of group.nodes) {
    const entry = node.parent?.kind === 'Member' ? node.parent.parent : node.parent;
    if (entry?.kind === 'Export' && entry.child()?.lastToken === node.lastToken && !entry.words.includes('name'))
      findings.stop(node, blocked('linker-name', `it is exported by its name: add name '${node.text}' to keep that`));
  }
}

function linkedByName({ name, kind, nodes, bodies, scope }: Declaration): Obstacle | undefined {
  const clausesOf = (node: Node): Node[] =>
    [...node.children, ...headingOf(node).children].filter(({ kind }) =>
      ['Linkage', 'Directive', 'Placement'].includes(kind),
    );
  const words = [...nodes, ...bodies].flatMap(clausesOf).flatMap((clause) => clause.words);
  // For a routine, `export` is a relic of 16-bit code.
  const isLinked = words.some((word) => LINKED.includes(word) && !(word === 'export' && kind === 'routine'));
  if (isLinked && !words.some((word) => OWN_LINK_NAME.includes(word)))
    return blocked('linker-name', `the linker knows it by its name: add name '${name}' to keep that`);
  const types = kind === 'type' ? nodes.flatMap(({ children }) => children) : scope.kind === 'type' ? scope.nodes : [];
  const isForeign = types.some((type) => type.words.some((word) => FOREIGN_TYPES.includes(word)));
  return isForeign ? blocked('linker-name', 'it is bound by name to a class in another language') : undefined;
}

function calledByName(member: Declaration, semantics: Semantics): Obstacle | undefined {
  const { key, kind, scope, nodes } = member;
  const by = (caller: string): Obstacle => blocked('called-by-name', `${caller} looks for it by its name`);
  if (scope.kind === 'type') {
    const line = [scope, ...ancestorsOf(scope, semantics)];
    const isEnumerator = ['movenext', 'current'].every((each) => line.some((members) => members.has(each)));
    if (key === 'getenumerator' || (isEnumerator && (key === 'movenext' || key === 'current')))
      return by('a for-in loop');
    const isAttribute = line.some(({ typeNames }) => typeNames.at(-1)?.key.endsWith('attribute'));
    return key === 'create' && isAttribute ? by('an attribute') : undefined;
  }
  const module = semantics.moduleOf(member.identifier);
  if (kind !== 'routine' || !member.isExported || !module) return undefined;
  if (key === 'register' && parametersOf(nodes[0]).length === 0) return by('the IDE');
  const isManaged = unitGraphOf(semantics.project)
    .usersOf(module)
    .some((entry) => isManager(entry.module));
  const isUnitProcedure = Object.values(PROCEDURE_NAMES).some((name) => key.startsWith(name.toLowerCase()));
  return isManager(module) || (isManaged && isUnitProcedure) ? by('extract-init') : undefined;
}

/** The IDE writes a bare `inherited` into event handlers, where it calls nothing of the library. */
function unseenInherited(member: Declaration, { types }: Semantics): Obstacle | undefined {
  if (!callsInheritedByName(member) || hasDirective(member, 'override')) return undefined;
  const unseen = types.ancestryOf(types.typeOfMembers(member.scope)).find(({ family }) => family === 'unknown');
  const mayBeHandler = mayBePublished(member) && !member.isConstructor && !isVirtual(member);
  if (mayBeHandler && !mayBeMemberOf(unseen?.name, member.key)) return undefined;
  return (
    unseen &&
    suspected(
      'possible-use',
      `its bare inherited may call a namesake in ${unseen.name ?? 'an ancestor'}, whose source was not found`,
    )
  );
}
