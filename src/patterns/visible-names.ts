// What else a name could mean at a place, with or without the libraries' source.
import { accessesOfRoutine, isListedVariable } from '../semantics/effects/library.js';
import { plainQuery, Search } from '../semantics/names/search.js';
import type { Declaration } from '../semantics/scopes/declaration.js';
import { environmentAt } from '../semantics/scopes/environment.js';
import { scopesOf } from '../semantics/scopes/file-scopes.js';
import type { Semantics } from '../semantics/semantics.js';
import { hasFamily, type Types } from '../semantics/types/type.js';
import { LIBRARY_GLOBALS, LIBRARY_MEMBERS, ROUTINES_AND_MEMBERS } from '../semantics/usage/library-names.js';
import { NEVER } from '../syntax/preprocessor/condition.js';
import type { Node } from '../syntax/tree/node.js';

export const isGlobal = ({ scope }: Declaration): boolean => scope.kind === 'unit';

/** Whether the run-time library is known to declare the name, even if its source is missing. */
export const isLibraryName = (key: string): boolean => accessesOfRoutine(key) !== undefined || isListedVariable(key);

export const importedAt = (key: string, at: Node, semantics: Semantics): readonly Declaration[] =>
  semantics.importsAt(at).meaningOf(plainQuery(key, at), at.condition).declarations;

export const ownGlobals = (key: string, at: Node): Declaration[] =>
  scopesOf(at.syntax)
    .unit()
    .get(key)
    .filter(({ visibleFrom }) => visibleFrom <= at.firstToken);

export function inSystem(key: string, at: Node, semantics: Semantics): readonly Declaration[] {
  const search = new Search(plainQuery(key, at), semantics);
  semantics.importsAt(at).lookInSystem(search, at.condition);
  return search.finish().declarations;
}

/** Whether a local or a member of that name would hide something at the node. */
export function hasGlobalNamesake(key: string, at: Node, semantics: Semantics): boolean {
  if (ownGlobals(key, at).length > 0 || importedAt(key, at, semantics).length > 0) return true;
  const isListed = isLibraryName(key) || LIBRARY_GLOBALS.has(key);
  return isListed && semantics.importsAt(at).entries.some(({ candidates }) => candidates.length === 0);
}

/** The types whose members need no dot at the node, the nearest first. */
export function openTypesAt(at: Node, semantics: Semantics): { types: Types; isWith: boolean }[] {
  const { types } = semantics;
  const open: { types: Types; isWith: boolean }[] = [];
  for (let environment = environmentAt(at); environment; environment = environment.outer) {
    const { layer } = environment;
    if (layer.kind === 'with') open.push({ types: types.of(layer.subject), isWith: true });
    if (layer.kind === 'members')
      open.push({ types: layer.scopes.map((each) => types.typeOfMembers(each)), isWith: false });
  }
  return open;
}

/**
 * Whether the name could well be a member of a type whose source is missing. The subject of a `with` may have any
 * member but the library's routines. An ancestor is taken to have only the listed members.
 * @param isGlobalMeant False if the name may well be meant for a member, so that only a library's routine is a rival.
 */
export function mayBeUnseenMember(key: string, at: Node, semantics: Semantics, isGlobalMeant = true): boolean {
  const isUnseen = (types: Types): boolean =>
    types.some((type) => hasFamily(semantics.types.ancestryOf(type), 'unknown'));
  const isRoutine = accessesOfRoutine(key) !== undefined || key === 'freeandnil';
  const isListed = ROUTINES_AND_MEMBERS.has(key) || (isGlobalMeant && !isRoutine && LIBRARY_MEMBERS.has(key));
  const open = openTypesAt(at, semantics).filter(({ isWith }) => isListed || (isWith && !isRoutine));
  return open.some(({ types }) => isUnseen(types)) && !semantics.isBuiltInName(key);
}

/** Whether something that the file itself declares, or a member, takes the name at the node. It hides a unit too. */
export function isTakenInFile(key: string, at: Node, semantics: Semantics): boolean {
  const search = new Search({ ...plainQuery(key, at), role: 'value' }, semantics);
  return semantics.names.lookInFile(search) === NEVER || search.hasFound;
}
