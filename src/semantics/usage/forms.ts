// The units that a module needs for its form. When the IDE saves a form, it puts back the units of the components
// and of their ancestors. It finds the modules that the form links to through the uses clauses.
import type { Module } from '../../project/units/module.js';
import { flatMap, listOf, remember, unique } from '../../util/collections.js';
import { type FormFile, formsOf } from '../forms/form-files.js';
import { referencesIn } from '../forms/form-references.js';
import { vocabularyOfForm } from '../forms/form-vocabulary.js';
import { keyOfName } from '../forms/form.js';
import { blocked, type Obstacle } from '../obstacle.js';
import type { Declaration } from '../scopes/declaration.js';
import type { Semantics } from '../semantics.js';

export { isFormResource } from '../forms/form-files.js';

export interface FormNeeds {
  /** The units that must stay in the interface. */
  readonly components: ReadonlyMap<Module, Obstacle>;
  /** The units that may be in either clause. */
  readonly links: ReadonlyMap<Module, Obstacle>;
}

const unitsByOwner = new WeakMap<Module, ReadonlyMap<Module, Obstacle>>();

export function unitsForForm(module: Module, semantics: Semantics): FormNeeds {
  const components = new Map<Module, Obstacle>();
  // An inherited form or a frame brings the components of its own file.
  const owners = new Set([module]);
  for (const owner of owners) {
    for (const [unit, need] of remember(unitsByOwner, owner, () => unitsOfComponents(owner, semantics))) {
      if (!components.has(unit)) components.set(unit, need);
      if (unit.origin !== 'standard') owners.add(unit);
    }
  }
  const links = formsOf(module, semantics.project).flatMap((form) => linkedBy(form, semantics));
  const obstacleFor = ({ root }: FormFile): Obstacle =>
    blocked('form-link', `the form links to a component of ${root?.name?.text ?? 'its form'}`);
  return { components, links: new Map(links.map((form) => [form.module, obstacleFor(form)])) };
}

function unitsOfComponents(owner: Module, semantics: Semantics): Map<Module, Obstacle> {
  const { types } = semantics;
  const units = new Map<Module, Obstacle>();
  for (const declaration of classesOnForm(owner, semantics)) {
    const line = flatMap(types.ofDeclaration(declaration), (type) => types.ancestryOf(type));
    const classes = flatMap(line, ({ family, node }) => (family === 'class' ? listOf(node) : []));
    for (const node of classes.length > 0 ? [declaration.identifier, ...classes] : []) {
      const unit = semantics.moduleOf(node);
      if (unit && !units.has(unit))
        units.set(unit, blocked('form-component', `the IDE would put it back for the form's ${declaration.name}`));
    }
  }
  return units;
}

const usedBy = ({ uses }: Module): Module[] => unique(flatMap(uses, (entry) => entry.candidates));

/** Namesakes count too: the IDE wants the unit of the class that it has installed, whatever hides it in the code. */
function classesOnForm(module: Module, semantics: Semantics): Declaration[] {
  const forms = formsOf(module, semantics.project);
  const units = forms.length > 0 ? [module, ...usedBy(module)] : [];
  const classesOn = (form: FormFile): readonly Declaration[] => {
    if (!form.root) return units.flatMap((unit) => semantics.exportsOf(unit)).filter(({ key }) => form.mayMention(key));
    return flatMap([...vocabularyOfForm(form.root).classKeys], (key) =>
      flatMap(units, (unit) => semantics.exported(unit, key)),
    );
  };
  return forms.flatMap(classesOn).filter(({ kind }) => kind === 'type');
}

function linkedBy(form: FormFile, semantics: Semantics): FormFile[] {
  const { project } = semantics;
  const others = (): FormFile[] => usedBy(form.module).flatMap((unit) => formsOf(unit, project));
  if (!form.root) return others().filter(({ root }) => !root?.name || form.mayMention(keyOfName(root.name)));
  if (!vocabularyOfForm(form.root).hasLinks) return [];
  return referencesIn(form, semantics).flatMap(({ role, name, meaning }) => {
    const forms = role === 'link' ? meaning().forms : undefined;
    return forms ? [...forms, ...others().filter((other) => other.mayMention(keyOfName(name)))] : [];
  });
}
