// Finds the objects and routines that the project passes to a unit that does not use the project, and that the unit may
// free or call at shut-down.
import type { Project } from '../../../src/project/project.js';
import type { Module } from '../../../src/project/units/module.js';
import type { Activity } from '../../../src/semantics/effects/activity.js';
import { isUsedAsValue } from '../../../src/semantics/effects/calls.js';
import { isVariable } from '../../../src/semantics/effects/resource.js';
import { effectsOf } from '../../../src/semantics/effects/startup-code.js';
import { membersOf } from '../../../src/semantics/names/members.js';
import { referencesInCode } from '../../../src/semantics/names/references.js';
import { scopesOf } from '../../../src/semantics/scopes/file-scopes.js';
import type { Scope } from '../../../src/semantics/scopes/scope.js';
import type { Node } from '../../../src/syntax/tree/node.js';
import { designatorOf, directivesOf, parametersOf } from '../../../src/syntax/tree/shapes.js';
import { flatMap } from '../../../src/util/collections.js';

/** Search budget. An event handler reaches most of an application, but needs only nearby routines at shut-down. */
const MAX_ROUTINES = 2000;

/**
 * The project code that the unit's shut-down code may run: overrides of the methods that it calls, and anything that
 * the project refers to where it uses the variables that the shut-down code accesses, or the routines that set them.
 */
export function callbacksOf(
  unit: Module,
  shutDown: readonly Activity[],
  isOwn: (module: Module) => boolean,
  project: Project,
): Activity {
  const effects = effectsOf(project);
  const { semantics, dispatch } = effects.summarizer;
  const isInOwnCode = (node: Node): boolean => {
    const module = semantics.moduleOf(node);
    return module !== undefined && module !== unit && isOwn(module);
  };
  const callbacks = effects.describe(
    `the shut-down of ${unit.name}, with what the project has given it,`,
    (summary) => {
      const resources = shutDown.flatMap((each) => (each.atMost().unknown ? [...each.direct().uses.keys()] : []));
      const carriers = new Set(
        resources.filter(isVariable).filter(({ scope, isLocal }) => scope.syntax === unit.syntax && !isLocal),
      );
      const routines = new Set(shutDown.flatMap((each) => [...each.direct().passedBy]));
      const classes = new Set<Scope>();
      const searched = new Set<Node>();
      const collectRoutine = (name: Node): void => {
        for (const each of semantics.meaningInTree(name).declarations)
          if (isUsedAsValue(each, designatorOf(name))) routines.add(each);
      };
      const collectClasses = (code: Node): void => {
        searched.add(code);
        for (const type of flatMap(code.find('Name'), (name) => semantics.types.of(designatorOf(name)))) {
          const members = type.family === 'class' ? membersOf(type) : undefined;
          if (members && (members.syntax === unit.syntax || isInOwnCode(members.nodes[0]))) classes.add(members);
          if (type.family === 'interface') for (const each of dispatch.classesBehind(type)) classes.add(each);
        }
      };
      // A routine with a TObject parameter may pass on any object, so its callers are searched too.
      const takesAnyObject = (routine: Node): boolean =>
        parametersOf(routine).some(({ type }) => type?.key === 'tobject');
      for (const carrier of carriers) {
        for (const name of referencesInCode(carrier, semantics).certain) {
          const body = name.ancestor('Routine');
          const code = isInOwnCode(name)
            ? (body ?? name.ancestor('Initialization', 'Finalization', 'Program', 'Library'))
            : undefined;
          if (code) name.ancestor('CallStatement', 'Assignment')?.find('Name').forEach(collectRoutine);
          if (code && !searched.has(code)) collectClasses(code);
          const passesOn = body && (name.syntax === unit.syntax || (code && takesAnyObject(body)));
          for (const routine of passesOn ? scopesOf(body.syntax).declarationsOfBody(body) : []) {
            // An instance method may store Self, as the constructor of a class that the project descends from does.
            const isOfInstance =
              routine.scope.kind === 'type' &&
              body?.firstWord !== 'class' &&
              !directivesOf(routine.nodes[0]).includes('static');
            if (!isOfInstance || code) carriers.add(routine);
            else for (const each of dispatch.descendantsOf(routine.scope)) classes.add(each);
          }
        }
      }
      const freed = [...classes].flatMap((members) => [members, ...dispatch.descendantsOf(members)]);
      const destructors = freed.flatMap((members) => dispatch.destructorsOf(members));
      summary.call(
        [...destructors, ...routines].filter(({ identifier }) => isInOwnCode(identifier)),
        false,
      );
    },
  );
  return callbacks.limitedTo(MAX_ROUTINES);
}
