// Delphi runs a class constructor or destructor only if the linker keeps the class.
import type { Project } from '../../../src/project/project.js';
import type { Module } from '../../../src/project/units/module.js';
import { unitGraphOf } from '../../../src/project/units/unit-graph.js';
import { referencesInCode } from '../../../src/semantics/names/references.js';
import type { Declaration } from '../../../src/semantics/scopes/declaration.js';
import { scopesOf } from '../../../src/semantics/scopes/file-scopes.js';
import type { Scope } from '../../../src/semantics/scopes/scope.js';
import { type Semantics, semanticsOf } from '../../../src/semantics/semantics.js';
import { ALWAYS } from '../../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../../src/syntax/tree/node.js';
import { namePartsOf } from '../../../src/syntax/tree/shapes.js';

/** Search budget: a class that more declarations than this refer to, directly or not, is assumed to be linked. */
const MAX_USERS = 60;

/** Whether a chain of references leads to the class from a section, main block or exports clause of the program. */
export function isLinked(members: Scope, program: Module, project: Project): boolean {
  if (program.syntax.tokens.switches.at('STRONGLINKTYPES') === ALWAYS) return true;
  const semantics = semanticsOf(project);
  const modules = unitGraphOf(project).reach(program);
  const isInProgram = (name: Node): boolean => {
    const module = semantics.moduleOf(name);
    return module !== undefined && modules.has(module);
  };
  const users = new Set(typesOf(members, semantics));
  for (const user of users) {
    const { certain, possible, unparsed } = referencesInCode(user, semantics);
    if (unparsed.length > 0 || users.size > MAX_USERS) return true;
    for (const name of [...certain, ...possible].filter(isInProgram)) {
      const around = declarationsAround(name, semantics);
      if (around.length === 0) return true;
      for (const each of around) users.add(each);
    }
  }
  return false;
}

const typesOf = ({ typeNames }: Scope, semantics: Semantics): readonly Declaration[] =>
  typeNames.slice(-1).flatMap((name) => semantics.declarationsOf(name));

/** The declarations whose use makes the linker keep this reference. A method counts as used if its class is. */
function declarationsAround(name: Node, semantics: Semantics): readonly Declaration[] {
  let routine = name.ancestor('Routine');
  while (routine?.ancestor('Routine')) routine = routine.ancestor('Routine');
  if (routine && namePartsOf(routine).length > 1)
    return scopesOf(routine.syntax)
      .ownersOf(routine)
      .flatMap((owner) => typesOf(owner, semantics));
  if (routine) return scopesOf(routine.syntax).declarationsOfBody(routine);
  const declaring = name.ancestor('TypeDeclaration') ?? name.ancestor('Variable', 'Constant', 'RoutineDeclaration');
  const identifiers =
    declaring?.kind === 'RoutineDeclaration' ? namePartsOf(declaring) : declaring?.childrenOf('Identifier');
  // A helper is used without being named.
  return declaring?.child('HelperType') ? [] : (identifiers ?? []).flatMap((each) => semantics.declarationsOf(each));
}
