// What keeps an entry in its place, whatever happens to the others.
import type { Project } from '../../project/project.js';
import type { UsesEntry } from '../../project/uses-entry.js';
import { blocked, type Obstacle } from '../../semantics/obstacle.js';
import type { Action } from '../../semantics/rearrangement/rearrangement.js';
import { semanticsOf } from '../../semantics/semantics.js';
import { usageOf } from '../../semantics/usage/usage.js';
import { isMarkedKeep } from '../node-comments.js';

export function obstacleTo(
  action: Action,
  entry: UsesEntry,
  project: Project,
  isKept: (name: string) => boolean,
): Obstacle | undefined {
  const { node, module } = entry;
  if (!node) return blocked('cannot-edit', 'it stands in a branch that does not parse');
  if (isMarkedKeep(node)) return blocked('marked-keep', 'it is marked pasmod:keep');
  if (isKept(entry.name)) return blocked('marked-keep', 'it matches --keep');
  if (entry.inPath !== undefined)
    return blocked('project-list', 'its path tells the compiler and the IDE where the unit is');
  if (node.file !== module.file) return blocked('cannot-edit', 'it stands in an include');
  if (action === 'demote' && clashesWithExport(entry, project)) {
    return blocked('shadowing', 'its name would clash with a declaration of the interface');
  }
  return usageOf(project, module).hiddenNeed(entry, action === 'remove' ? 'module' : 'interface');
}

function clashesWithExport({ module, key }: UsesEntry, project: Project): boolean {
  return semanticsOf(project).exported(module, key.split('.')[0]).length > 0;
}
