import { compareText, unique } from '../../project/collections.js';
import type { Project } from '../../project/project.js';
import { semanticsOf } from '../../semantics/semantics.js';
import type { Dependency } from '../dependencies.js';

/** What one unit takes from another, and whether it may take more. */
export function symbolsCrossing(
  { from, to, entries }: Dependency,
  project: Project,
): { symbols: string[]; uncertain: boolean } {
  const semantics = semanticsOf(project);
  const { syntax } = from;
  const meanings = unique(syntax.findInEveryTree('Name').map((name) => semantics.meaningInTree(name)));
  const symbols = meanings
    .filter(({ suppliers }) => suppliers.some((entry) => entries.includes(entry)))
    .flatMap(({ declarations }) => declarations)
    .filter(({ kind, identifier }) => kind !== 'unit' && identifier.syntax === to.syntax)
    .map((declaration) => declaration.qualifiedName);
  const uncertain =
    syntax.missingIncludes.length > 0 ||
    meanings.some(({ suspects }) => suspects.some((entry) => entries.includes(entry))) ||
    syntax.plainWords.some(({ key }) => semantics.exported(to, key).length > 0) ||
    semantics.exportsOf(to).some(({ key }) => key.startsWith('operator '));
  return { symbols: unique(symbols).sort((a, b) => compareText(a.toLowerCase(), b.toLowerCase())), uncertain };
}
