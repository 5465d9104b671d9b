import { isPlainObject } from '../../../from-runtime.js';
import { SCENE_LEVELS } from '../../../history/scene-changes.js';
import { isObject, peek } from '../../../protocol/value-shape.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { Values } from '../components/layout.js';
import type { PartAddress } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';

/** A scene object found at `holder[key]`. `other` is the value at the same path in the `others` given to `placesIn`. */
export interface SceneObjectPlace {
  readonly holder: Values;
  readonly key: string;
  readonly object: object;
  readonly other: unknown;
}

/** Finds the scene objects in parts, and the entities that hold them. */
export class SceneObjectFinder<Handle> {
  private readonly mirror: Mirror<Handle>;
  /** Reads a part's current values, which are empty once the part is gone. */
  private readonly read: (address: PartAddress) => Values;
  /** The parts that hold each scene object. It is built on first use in an edit. */
  private addresses: Map<object, PartAddress[]> | undefined;

  constructor(mirror: Mirror<Handle>, read: (address: PartAddress) => Values) {
    this.mirror = mirror;
    this.read = read;
  }

  /** Finds the scene objects in `holder`, also inside its plain objects and arrays. */
  placesIn(holder: Values, others?: unknown, level = 1): SceneObjectPlace[] {
    const places: SceneObjectPlace[] = [];
    for (const key of Object.keys(holder)) {
      const object = peek(holder, key);
      if (!isObject(object) || this.mirror.library.identify(object) !== undefined) continue;
      const other = isObject(others) ? peek(others, key) : undefined;
      if (isSceneObject(object)) places.push({ holder, key, object, other });
      else if (level < SCENE_LEVELS && (isPlainObject(object) || Array.isArray(object)))
        for (const place of this.placesIn(object as Values, other, level + 1)) places.push(place);
    }
    return places;
  }

  /** The scene objects in the parts that the mirror lists for an entity. */
  objectsOf(slot: number): object[] {
    return this.addressesOf(slot).flatMap((address) => this.objectsAt(address));
  }

  /** The slots of the other entities that hold an object. */
  othersWith(object: object, slot: number): number[] {
    this.addresses ??= this.findAll();
    const others = (this.addresses.get(object) ?? []).filter((address) => address.slot !== slot);
    return others.filter((address) => this.objectsAt(address).includes(object)).map((address) => address.slot);
  }

  editEnded(): void {
    this.addresses = undefined;
  }

  private findAll(): Map<object, PartAddress[]> {
    const found = new Map<object, PartAddress[]>();
    for (const slot of this.mirror.entities.entryAt.keys())
      for (const address of this.addressesOf(slot))
        for (const object of this.objectsAt(address)) {
          if (!found.has(object)) found.set(object, []);
          found.get(object)?.push(address);
        }
    return found;
  }

  private objectsAt(address: PartAddress): object[] {
    return this.placesIn(this.read(address)).map(({ object }) => object);
  }

  private addressesOf(slot: number): PartAddress[] {
    return (this.mirror.tableAt[slot]?.types ?? []).flatMap((type) =>
      (type.pairs?.targets(slot) ?? [undefined]).map((target) => ({ slot, type, target })),
    );
  }
}
