// Gives a declaration or a unit another name, everywhere or nowhere.
//
// Before, for --from Shapes.TShape.Area --to Surface:
//   function TShape.Area: Double;
//   WriteLn(Square.Area, Country.Area);
//
// After:
//   function TShape.Surface: Double;
//   WriteLn(Square.Surface, Country.Area);
import type { PlacedObstacle } from '../../src/edit/rename/findings.js';
import { planRenames } from '../../src/edit/rename/rename.js';
import { portablePath } from '../../src/project/files/paths.js';
import { semanticsOf } from '../../src/semantics/semantics.js';
import { defineTransform, PasmodError } from '../../src/transform-api.js';
import { compareText, indexBy } from '../../src/util/collections.js';
import { counted } from '../../src/util/wording.js';
import { type LabelRequest, mayMeet, renameLabel } from './labels.js';
import { readWishes, requestsFor } from './wishes.js';

/** The most places that a refusal lists for one name, without --verbose. */
const LONGEST_LIST = 20;

const COUNTS = ['name changed', 'names changed'] as const;

export const rename = defineTransform({
  name: 'rename',
  description: 'Rename a declaration or a unit, in code, forms and project files',
  options: {
    from: { type: 'string', description: 'What to rename: Unit, Unit.Name or Unit.TClass.Member' },
    to: { type: 'string', description: 'The new name' },
    map: { type: 'string', isPath: true, description: 'A file with one "Unit.Old = New" on each line' },
  },

  run(context) {
    const { project, options, unsafe } = context;
    const { requests, labels, done } = requestsFor(readWishes(options, project), project);
    for (const { from, to } of done) context.note(`there is no ${from}, and ${to} exists: that rename is done`);
    if (requests.length + labels.length === 0) return;
    // Labels of different routines may well get one name.
    const rivalsOf = (label: LabelRequest): string[] =>
      [...requests, ...labels.filter((each) => each !== label && mayMeet(each, label))].map(({ newName }) => newName);
    const ofLabels = labels.map((label) => renameLabel(label, rivalsOf(label), semanticsOf(project)));
    const plan = planRenames(requests, project);
    const obstacles = [plan, ...ofLabels]
      .flatMap((each) => each.obstacles)
      .filter(({ isSuspicion }) => !(isSuspicion && unsafe));
    if (obstacles.length > 0) throw new PasmodError(refusal(obstacles, project.root, project.settings.verbose));
    context.carryOut(plan);
    context.edit(...ofLabels.flatMap(({ edits }) => edits));
    for (const {
      path,
      labels: [label],
      newName,
    } of labels)
      context.describe(label, {
        what: `Renames the label ${path} to ${newName}`,
        why: 'Each goto follows.',
        counts: COUNTS,
      });
    for (const {
      declarations: [{ identifier, qualifiedName }],
      newName,
    } of requests) {
      context.describe(identifier, {
        what: `Renames ${qualifiedName} to ${newName}`,
        why: 'Each use in code and forms follows, and every other name keeps its meaning.',
        counts: COUNTS,
      });
    }
  },
});

function refusal(obstacles: readonly PlacedObstacle[], root: string, verbose = false): string {
  const lines = [...indexBy(obstacles, ({ subject }) => [subject])].flatMap(([subject, all]) => {
    all.sort(({ location: a }, { location: b }) => compareText(a.file, b.file) || a.line - b.line);
    const shown = verbose ? all : all.slice(0, LONGEST_LIST);
    return [
      `${subject} is held by ${counted(all.length, 'place')}:`,
      ...shown.map(
        ({ location: { file, line, column }, reason, code }) =>
          `  ${portablePath(root, file)}:${line}:${column}: ${reason} [${code}]`,
      ),
      ...(shown.length < all.length ? [`  and ${all.length - shown.length} more; --verbose lists them`] : []),
    ];
  });
  const mayOverride = obstacles.every(({ isSuspicion }) => isSuspicion);
  return [
    'nothing was renamed.',
    ...lines,
    ...(mayOverride ? ['These are only doubts. Check them; --unsafe then goes ahead.'] : []),
  ].join('\n');
}
