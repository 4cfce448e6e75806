// Binds the names in a form file to declarations.
import { firstFound, indexBy, lazy, listOf, remember, unique } from '../../util/collections.js';
import type { Declaration } from '../scopes/declaration.js';
import { scopesOf } from '../scopes/file-scopes.js';
import type { Semantics } from '../semantics.js';
import { defaultPropertiesOf } from '../types/expression-types.js';
import type { Type, Types } from '../types/type.js';
import { classesAmong, classOf, componentClasses, variableOf, withoutView } from './form-classes.js';
import { allForms, type FormFile, formsNamed } from './form-files.js';
import { vocabularyOfForm } from './form-vocabulary.js';
import { type FormName, type FormObject, type FormProperty, keyOfName, objectsIn } from './form.js';
import { mayBePublished, publishedMembers } from './published.js';

export interface FormMeaning {
  /** Several where builds differ, or a property is redeclared. None for what the project cannot see, or a mere value. */
  readonly declarations: readonly Declaration[];
  /** The kind of declaration that it may be besides, because the class that it belongs to is not known. */
  readonly mayBe?: 'property' | 'enumValue' | 'type';
  /** For the `DataModule1` of `DataModule1.Table1`, the forms of that name. */
  readonly forms?: readonly FormFile[];
}

export interface FormReference {
  readonly name: FormName;
  /** `root` is the form's own name, and `resource` its class in the header of a binary form. */
  readonly role: 'root' | 'component' | 'unit' | 'class' | 'resource' | 'property' | 'value' | 'link';
  readonly meaning: () => FormMeaning;
}

const referencesByForm = new WeakMap<FormFile, readonly FormReference[]>();

/** Every name in the form. A meaning is worked out when it is first asked for. */
export const referencesIn = (form: FormFile, semantics: Semantics): readonly FormReference[] =>
  remember(referencesByForm, form, () => (form.root ? new FormBinder(form, form.root, semantics).bind() : []));

/** Whether the form has a name with one of the keys. It binds nothing. */
export function hasNameAmong(form: FormFile, keys: ReadonlySet<string>): boolean {
  const { root, resourceName } = form;
  if (!root) return false;
  const ownNames = [...listOf(root.name), root.className].map((name) => withoutView(name, form));
  if ([...ownNames, ...listOf(resourceName)].some((name) => keys.has(keyOfName(name)))) return true;
  const own = vocabularyOfForm(root).keys;
  const [fewer, more] = own.size < keys.size ? [own, keys] : [keys, own];
  for (const key of fewer) if (more.has(key)) return true;
  return false;
}

const referencesByKey = new WeakMap<FormFile, Map<string, FormReference[]>>();

/** The names with that key in all the project's forms. */
export function formReferencesNamed(key: string, semantics: Semantics): readonly FormReference[] {
  const keys = new Set([key]);
  const indexOf = (form: FormFile): Map<string, FormReference[]> =>
    remember(referencesByKey, form, () => indexBy(referencesIn(form, semantics), ({ name }) => [keyOfName(name)]));
  return allForms(semantics.project)
    .filter((form) => hasNameAmong(form, keys))
    .flatMap((form) => indexOf(form).get(key) ?? []);
}

/** Whether a form can name such a declaration at all. */
export const mayBeInForm = (declaration: Declaration): boolean =>
  mayBePublished(declaration) ||
  (!declaration.isLocal && ['unit', 'type', 'enumValue', 'variable', 'property'].includes(declaration.kind));

/** What a component or one of its properties is. */
interface Subject {
  readonly types: Types;
  /** Whether it may be an object of a descendant class, which only the running program knows. */
  readonly isOpen: boolean;
  /** Whether the component's class is, or may be, written in the project. */
  readonly isOwn: boolean;
}

/** The classes whose fields hold the components at some place: the frames around it, and last the form. */
type Owners = readonly (() => Types)[];

const NOTHING: FormMeaning = { declarations: [] };
const isKnown = ({ family }: Type): boolean => family !== 'unknown';

class FormBinder {
  private readonly references: FormReference[] = [];
  private readonly classes = new Map<string, FormMeaning>();

  constructor(
    private readonly form: FormFile,
    private readonly root: FormObject,
    private readonly semantics: Semantics,
  ) {}

  bind(): FormReference[] {
    const { form, root } = this;
    const rootClass = (): FormMeaning => ({ declarations: classOf(form) });
    for (const name of listOf(form.resourceName)) this.add(name, 'resource', rootClass);
    for (const name of listOf(root.name))
      this.add(withoutView(name, form), 'root', () => ({ declarations: variableOf(form) }));
    this.add(withoutView(root.className, form), 'class', rootClass);
    this.bindContents(root, rootClass, [this.rootTypes]);
    return this.references;
  }

  private readonly rootTypes = lazy((): Types => this.typesOf(classOf(this.form)));

  private add(name: FormName, role: FormReference['role'], find: () => FormMeaning): () => FormMeaning {
    const meaning = lazy(find);
    this.references.push({ name, role, meaning });
    return meaning;
  }

  private bindContents(object: FormObject, objectClass: () => FormMeaning, owners: Owners): void {
    const subject = lazy((): Subject => {
      const { declarations, mayBe } = objectClass();
      const isOpen = mayBe !== undefined;
      return { types: this.typesOf(declarations), isOpen, isOwn: isOpen || declarations.some(this.isOwn) };
    });
    for (const property of object.properties) this.bindProperty(property, subject, owners);
    for (const child of object.children) {
      // What a form adds to a frame belongs to the form.
      const holders = child.kind === 'inherited' ? owners : [this.rootTypes];
      const [field] = listOf(child.name).map((name) => this.add(name, 'component', () => this.field(name, holders)));
      const childClass = this.add(child.className, 'class', () => this.classNamed(child.className, field?.()));
      const unitsOf = ({ scope }: Declaration): Declaration[] => listOf(scopesOf(scope.syntax).unitName());
      for (const name of listOf(child.unitName))
        this.add(name, 'unit', () => ({ declarations: childClass().declarations.flatMap(unitsOf) }));
      const frame = lazy(() => this.typesOf(childClass().declarations));
      this.bindContents(child, childClass, child.kind === 'object' ? owners : [frame, ...owners]);
    }
  }

  private bindProperty({ path, value }: FormProperty, owner: () => Subject, owners: Owners): void {
    let subject = owner;
    for (const name of path) {
      const outer = subject;
      const property = this.add(name, 'property', () => this.property(name, outer()));
      subject = lazy(() => ({ types: this.typesOf(property().declarations), isOpen: true, isOwn: outer().isOwn }));
    }
    const { types } = this.semantics;
    if (value.kind === 'identifier') this.bindIdentifier(value.path, subject, owners);
    if (value.kind === 'set') {
      const element = (): Subject => ({ ...subject(), types: subject().types.flatMap((set) => types.targetOf(set)) });
      for (const name of value.members) this.add(name, 'value', () => this.enumValue(name, element()));
    }
    if (value.kind === 'collection') {
      const item = lazy((): Subject => {
        const indexed = subject().types.flatMap((collection) => defaultPropertiesOf(collection, types));
        return {
          ...subject(),
          types: indexed.flatMap((each) => types.ofDeclaration(each.declaration, each.owner.substitution)),
        };
      });
      for (const property of value.items.flat()) this.bindProperty(property, item, owners);
    }
  }

  /** A handler, an enumeration's value, a component, or a path to one through frames or another module. */
  private bindIdentifier([first, ...rest]: readonly FormName[], subject: () => Subject, owners: Owners): void {
    const isPath = rest.length > 0;
    let holder = isPath
      ? this.add(first, 'link', () => this.startOfLink(first, owners))
      : this.add(first, 'value', () => this.plainValue(first, subject(), owners));
    for (const name of rest) {
      const outer = holder;
      const types = (): Types => this.typesOf(outer().forms?.flatMap(classOf) ?? outer().declarations);
      holder = this.add(name, 'link', () => this.field(name, [types]));
    }
  }

  private plainValue(name: FormName, subject: Subject, owners: Owners): FormMeaning {
    // Without the library's source the property's type is not known, and the name alone decides.
    const mayHave = (...families: Type['family'][]): boolean =>
      subject.types.length === 0 || subject.types.some((type) => !isKnown(type) || families.includes(type.family));
    const { types } = this.semantics;
    const handlers = mayHave('procedure') ? publishedMembers(this.rootTypes(), 'routine', keyOfName(name), types) : [];
    if (handlers.length > 0) return { declarations: handlers };
    const component = mayHave('class', 'interface') ? this.startOfLink(name, owners, false) : NOTHING;
    return component.declarations.length > 0 ? component : this.enumValue(name, subject);
  }

  private startOfLink(name: FormName, owners: Owners, mayBeOtherModule = true): FormMeaning {
    const key = keyOfName(name);
    const field = this.field(name, owners);
    if (field.declarations.length > 0 || this.componentKeys().has(key)) return field;
    const isSelf = this.root.name !== undefined && keyOfName(this.root.name) === key;
    if (!isSelf && !mayBeOtherModule) return NOTHING;
    const forms = isSelf ? [this.form] : formsNamed(key, this.form.module, this.semantics.project);
    return { declarations: unique(forms.flatMap(variableOf)), forms };
  }

  private readonly componentKeys = lazy(
    () =>
      new Set(
        objectsIn(this.root)
          .slice(1)
          .flatMap(({ name }) => listOf(name).map(keyOfName)),
      ),
  );

  private field(name: FormName, owners: Owners): FormMeaning {
    const { types } = this.semantics;
    return { declarations: firstFound(owners, (owner) => publishedMembers(owner(), 'field', keyOfName(name), types)) };
  }

  private property(name: FormName, { types, isOpen, isOwn }: Subject): FormMeaning {
    const declarations = publishedMembers(types, 'property', keyOfName(name), this.semantics.types);
    return declarations.length === 0 && isOpen && isOwn ? { declarations, mayBe: 'property' } : { declarations };
  }

  private enumValue(name: FormName, { types, isOwn }: Subject): FormMeaning {
    const declarations = types.flatMap(({ node }) =>
      node?.kind === 'EnumType' ? scopesOf(node.syntax).values(node).get(keyOfName(name)) : [],
    );
    return types.length === 0 && isOwn ? { declarations, mayBe: 'enumValue' } : { declarations };
  }

  /** The class of the component's field, or else the one that the unit's own code would mean. */
  private classNamed(name: FormName, field: FormMeaning | undefined): FormMeaning {
    const key = keyOfName(name);
    const types = this.typesOf(field?.declarations ?? []);
    return types.some((type) => type.name?.toLowerCase() === key)
      ? { declarations: classesAmong(types, key, this.semantics) }
      : remember(this.classes, key, () => componentClasses(key, this.form, this.semantics));
  }

  private typesOf(declarations: readonly Declaration[]): Types {
    return declarations.flatMap((declaration) => this.semantics.types.ofDeclaration(declaration));
  }

  private readonly isOwn = ({ identifier }: Declaration): boolean =>
    this.semantics.moduleOf(identifier)?.origin === 'project';
}
