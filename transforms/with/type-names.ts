// The text that names the type of an expression in a `var` section.
import type { Module } from '../../src/project/units/module.js';
import { queryFor } from '../../src/semantics/names/names.js';
import { nameFor } from '../../src/semantics/names/naming.js';
import { plainQuery } from '../../src/semantics/names/search.js';
import { type AddedUnit, qualify } from '../../src/semantics/names/visibility.js';
import { blocked, isObstacle, type Obstacle } from '../../src/semantics/obstacle.js';
import { declarationsInTree } from '../../src/semantics/resolver.js';
import type { Declaration } from '../../src/semantics/scopes/declaration.js';
import type { Semantics } from '../../src/semantics/semantics.js';
import { nodesIn } from '../../src/semantics/types/constants.js';
import { areSameTypes, type Types } from '../../src/semantics/types/type.js';
import { buildsOf, implies } from '../../src/syntax/preprocessor/condition.js';
import type { Node } from '../../src/syntax/tree/node.js';
import { finalNameOf, isQualified, typeNodeOf, withoutParentheses } from '../../src/syntax/tree/shapes.js';
import { nameCapturedBy } from '../../src/uses/captures.js';
import { unique } from '../../src/util/collections.js';
import { knownTypesOf } from './known-types.js';
import { startsWithPrivateUnit } from './private-units.js';
import type { Site } from './variable-sites.js';
import { isCast } from './writes.js';

export function typeTextFor(value: Node, site: Site, semantics: Semantics): string | Obstacle {
  const types = knownTypesOf(value, semantics);
  // The name that the code itself uses comes first: it may be an alias, or have type arguments.
  const written = writtenTypeOf(value, semantics);
  if (written && finalNameOf(written) && areSameTypes(knownTypesOf(written, semantics), types)) {
    if (meansTheSameAt(written, site, semantics)) return written.text;
    const text =
      written.kind === 'Generic' ? undefined : textFor(declarationsInTree(written, semantics), site, semantics);
    if (typeof text === 'string') return text;
  }
  const declarations = declarationsOfTypes(types, semantics);
  const text = declarations && textFor(declarations, site, semantics);
  if (typeof text === 'string') return text;
  const why = text?.reason ?? 'it has no name of its own';
  return blocked('unnamed-type', `${value.text} needs a local, but its type cannot be written here: ${why}`);
}

/** `PPoint` if that goes with `TPoint`, and otherwise `^TPoint`. */
export function pointerTypeFor(value: Node, site: Site, semantics: Semantics): string | Obstacle {
  const types = knownTypesOf(value, semantics);
  const key = `p${types[0].name?.slice(1).toLowerCase()}`;
  const { declarations } = semantics.names.unqualified({ ...plainQuery(key, site.at), role: 'type' });
  const pointsThere = (pointer: Declaration): boolean =>
    semantics.types
      .ofDeclaration(pointer)
      .every((type) => type.family === 'pointer' && areSameTypes(semantics.types.targetOf(type), types));
  const named =
    declarations.length > 0 && declarations.every(pointsThere) ? textFor(declarations, site, semantics) : undefined;
  if (typeof named === 'string') return named;
  const target = typeTextFor(value, site, semantics);
  if (isObstacle(target)) return target;
  return target.includes('<')
    ? blocked('unnamed-type', `${value.text} needs a pointer, but ${target} has no name of its own`)
    : `^${target}`;
}

/**
 * The type's unit, if adding it to the implementation's uses changes nothing else. The module's interface must lead to
 * it through interfaces already: then it starts no earlier than before, and closes no cycle.
 */
export function unitToAdd(types: Types, { at, builds }: Site, semantics: Semantics): AddedUnit | undefined {
  const [unit, ...others] = unique(types.map(({ identity }) => identity && semantics.moduleOf(identity)));
  const module = semantics.moduleOf(at);
  if (!unit || others.length > 0 || module?.kind !== 'unit' || unit === module) return undefined;
  const { project } = semantics;
  if (project.includersOf(at.file).length > 1 || project.findUnit(unit.name, module) !== unit) return undefined;
  if (module.uses.some(({ key, candidates }) => key === unit.key || candidates.includes(unit))) return undefined;
  const reached = new Set<Module>([module]);
  for (const each of reached) {
    if (reached.has(unit)) break;
    for (const { target, condition } of each.interfaceUses) {
      if (target && implies(builds, semantics.underThisCompiler(condition))) reached.add(target);
    }
  }
  const addedUnit: AddedUnit = { unit, name: unit.name, at: 'start', condition: builds };
  return reached.has(unit) && nameCapturedBy(addedUnit, module, semantics) === undefined ? addedUnit : undefined;
}

function writtenTypeOf(expression: Node, semantics: Semantics): Node | undefined {
  const value = withoutParentheses(expression);
  if (value.is('Binary')) return value.right;
  if (value.is('Call')) return isCast(value, semantics) ? value.callee : writtenTypeOf(value.callee, semantics);
  const declarations = declarationsInTree(value.is('Index') ? value.subject : value, semantics);
  if (
    value.is('Member') &&
    semantics.namesType(value.subject) &&
    (value.member.key === 'create' || declarations.some((each) => each.isConstructor))
  )
    return value.subject;
  const container = value.is('Index') ? knownTypesOf(value.subject, semantics)[0].node : undefined;
  if (container?.kind === 'ArrayType') return container.children.at(-1);
  return declarations.map(({ nodes }) => typeNodeOf(nodes[0])).find(Boolean);
}

function meansTheSameAt(written: Node, { at, builds }: Site, semantics: Semantics): boolean {
  if (written.syntax !== at.syntax || !written.isPlain || /[\r\n]/.test(written.text)) return false;
  if (!implies(builds, written.condition)) return false;
  return nodesIn(written, 'Name').every((name) => {
    if (isQualified(name)) return true;
    const { declarations, suspects } = semantics.meaningInTree(name);
    const there = semantics.names.unqualified({ ...queryFor(name), at, token: at.firstToken, role: 'value' });
    const isSame =
      there.declarations.length === declarations.length &&
      there.declarations.every((each) => declarations.includes(each)) &&
      (declarations.length === 0 || there.suspects.every((entry) => suspects.includes(entry)));
    return isSame && (declarations.length > 0 || name.key === 'string');
  });
}

function declarationsOfTypes(types: Types, semantics: Semantics): Declaration[] | undefined {
  const declarations = types.map(({ identity, substitution }) =>
    identity?.kind === 'Identifier' && !substitution?.size ? semantics.declarationsOf(identity).at(0) : undefined,
  );
  return declarations.every((each) => each !== undefined) ? declarations : undefined;
}

/** One text for all the declarations, which are alternatives in different builds. */
function textFor(
  declarations: readonly Declaration[],
  site: Site,
  semantics: Semantics,
): string | Obstacle | undefined {
  const { at, builds, addedUnit } = site;
  if (declarations.some(({ kind, arity }) => kind !== 'type' || arity > 0)) return undefined;
  if (!site.isExact && !implies(builds, buildsOf(declarations)))
    return blocked('unnamed-type', 'only some builds declare it');
  const texts = declarations.map((declaration) => {
    if (declaration.scope.kind === 'type') return nameFor(declaration, at, semantics, addedUnit);
    const found = qualify(declaration, { at, builds, addedUnit }, semantics);
    return isObstacle(found) ? found : found.qualifier + declaration.name;
  });
  if (texts.some((text) => !isObstacle(text) && startsWithPrivateUnit(text, at, semantics, addedUnit?.name)))
    return blocked('unnamed-type', "a generic or inline body may not name a unit of the implementation's uses clause");
  const spellings = unique(texts.map((text) => (isObstacle(text) ? text : text.toLowerCase())));
  return (
    texts.find(isObstacle) ?? (spellings.length > 1 ? blocked('unnamed-type', 'it differs between builds') : texts[0])
  );
}
