// The names in a form, read without binding them. Most questions about a form end here.
import { remember } from '../../util/collections.js';
import { type FormName, type FormObject, type FormProperty, keyOfName, objectsIn } from './form.js';

export interface FormVocabulary {
  /** Every name, in lower case. */
  readonly keys: ReadonlySet<string>;
  /** The classes of the form and its components. */
  readonly classKeys: ReadonlySet<string>;
  /** Whether a value is a path to a component, such as `Data.Orders`. */
  readonly hasLinks: boolean;
}

const vocabularies = new WeakMap<FormObject, FormVocabulary>();

export const vocabularyOfForm = (root: FormObject): FormVocabulary => remember(vocabularies, root, () => read(root));

function read(root: FormObject): FormVocabulary {
  const vocabulary = { keys: new Set<string>(), classKeys: new Set<string>(), hasLinks: false };
  const add = (name: FormName | undefined): unknown => name && vocabulary.keys.add(keyOfName(name));
  const addProperty = ({ path, value }: FormProperty): void => {
    path.forEach(add);
    if (value.kind === 'identifier') value.path.forEach(add);
    if (value.kind === 'identifier' && value.path.length > 1) vocabulary.hasLinks = true;
    if (value.kind === 'set') value.members.forEach(add);
    if (value.kind === 'collection') for (const item of value.items) item.forEach(addProperty);
  };
  for (const { name, unitName, className, properties } of objectsIn(root)) {
    [name, unitName, className].forEach(add);
    vocabulary.classKeys.add(keyOfName(className));
    properties.forEach(addProperty);
  }
  return vocabulary;
}
