// Access to an object or to allocated memory. It counts unless the variable that leads there is the only way.
import type { Node } from '../../syntax/node.js';
import type { Declaration } from '../declaration.js';
import type { Semantics } from '../semantics.js';
import { looksLikeType } from '../shapes.js';
import { isDynamicArray, type Type, type Types } from '../type.js';
import { mayBeChanged } from './access.js';
import type { Ownership } from './ownership.js';
import { ALLOCATED, ANY_OBJECT, objectsOf, type Place, POINTED_TO, type Summary } from './place.js';

const isNoObject = ({ kind }: Declaration): boolean => kind === 'type' || kind === 'unit';
const isEveryonesAncestor = ({ name = '' }: Type): boolean =>
  /^T(Object|Persistent|InterfacedObject|Component)$/i.test(name);

export class Objects {
  constructor(
    private readonly semantics: Semantics,
    private readonly ownership: Ownership,
  ) {}

  touch(subject: Node, summary: Summary): void {
    summary.guess('touches', () => {
      for (const place of this.placesBehind(subject)) summary.touch(place, mayBeChanged(subject, this.semantics), true);
    });
  }

  /** A library routine may do what it likes with what its argument leads to. `@X` has counted as changing X already. */
  touchArgument(argument: Node, summary: Summary): void {
    summary.guess('touches', () => {
      const isVague = this.semantics.types.of(argument).every(({ family, name }) => family === 'unknown' && !name);
      if (argument.kind !== 'Address' && !isVague)
        for (const place of this.placesBehind(argument)) summary.touch(place, true, true);
    });
  }

  /** Changes any object of these types. */
  change(types: Types, summary: Summary): void {
    for (const place of types.flatMap((type) => this.placeOf(type) ?? [])) summary.touch(place, true, true);
  }

  private placesBehind(subject: Node): Place[] {
    const { semantics, ownership } = this;
    if (semantics.types.of(subject).some(isDynamicArray))
      return ownership.ownsItsElements(subject) ? [] : this.elementsOf(subject);
    const name = ownership.holderNameOf(subject);
    const holders = name ? semantics.meaningInTree(name).declarations : [];
    const places = semantics.types.of(subject).flatMap((type) => this.placeOf(type) ?? []);
    if (places.length === 0 || holders.some(isNoObject) || ownership.isNew(subject)) return [];
    if (name && holders.length === 0 && looksLikeType(name)) return [];
    const holdsForAll = (test: (holder: Declaration) => boolean): boolean => holders.length > 0 && holders.every(test);
    if (holdsForAll((holder) => ownership.ownsItsObject(holder))) return [];
    if (!places.includes(POINTED_TO)) return places;
    const isAllocated = holdsForAll((holder) => ownership.pointsToNoVariable(holder));
    return [...places.filter((place) => place !== POINTED_TO || !isAllocated), ALLOCATED];
  }

  private elementsOf(array: Node): Place[] {
    const { types } = this.semantics;
    const elements = types
      .of(array)
      .filter(isDynamicArray)
      .flatMap((type) => types.targetOf(type));
    return elements.map(({ family }) =>
      family === 'unknown' || family === 'typeParameter' ? ANY_OBJECT : objectsOf(`array of ${family} values`),
    );
  }

  private placeOf(type: Type): Place | undefined {
    if (type.family === 'pointer') return POINTED_TO;
    if (type.family === 'interface' || type.family === 'unknown') return ANY_OBJECT;
    if (type.family !== 'class') return undefined;
    const root = this.semantics.types
      .ancestryOf(type)
      .findLast((each) => each.name !== undefined && !isEveryonesAncestor(each));
    return root ? objectsOf(root.name as string) : ANY_OBJECT;
  }
}
