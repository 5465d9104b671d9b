import { isPlainObject } from '../../../from-runtime.js';
import { SCENE_LEVELS } from '../../../history/scene-changes.js';
import { isObject, peek } from '../../../protocol/value-shape.js';
import { isSceneObject } from '../../../values/kinds.js';
import type { Values } from '../components/layout.js';
import type { Spot } from '../library.js';
import type { Mirror } from '../mirror/mirror.js';

/** A scene object found at `holder[key]`. `other` is the value at the same path in the `others` given to `placesIn`. */
export interface ScenePlace {
  readonly holder: Values;
  readonly key: string;
  readonly object: object;
  readonly other: unknown;
}

/** Finds the scene objects in parts, and the entities that hold them. */
export class SceneHolders<Handle> {
  private readonly mirror: Mirror<Handle>;
  /** Reads a part's current values, which are empty once the part is gone. */
  private readonly read: (spot: Spot) => Values;
  /** The parts that hold each scene object. It is built on first use in an edit. */
  private spots: Map<object, Spot[]> | undefined;

  constructor(mirror: Mirror<Handle>, read: (spot: Spot) => Values) {
    this.mirror = mirror;
    this.read = read;
  }

  /** Finds the scene objects in `holder`, also inside its plain objects and arrays. */
  placesIn(holder: Values, others?: unknown, level = 1): ScenePlace[] {
    const places: ScenePlace[] = [];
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
    return this.spotsOf(slot).flatMap((spot) => this.objectsAt(spot));
  }

  /** The slots of the other entities that hold an object. */
  othersWith(object: object, slot: number): number[] {
    this.spots ??= this.findAll();
    const others = (this.spots.get(object) ?? []).filter((spot) => spot.slot !== slot);
    return others.filter((spot) => this.objectsAt(spot).includes(object)).map((spot) => spot.slot);
  }

  editEnded(): void {
    this.spots = undefined;
  }

  private findAll(): Map<object, Spot[]> {
    const found = new Map<object, Spot[]>();
    for (const slot of this.mirror.entities.lives.keys())
      for (const spot of this.spotsOf(slot))
        for (const object of this.objectsAt(spot)) {
          if (!found.has(object)) found.set(object, []);
          found.get(object)?.push(spot);
        }
    return found;
  }

  private objectsAt(spot: Spot): object[] {
    return this.placesIn(this.read(spot)).map(({ object }) => object);
  }

  private spotsOf(slot: number): Spot[] {
    return (this.mirror.tableAt[slot]?.types ?? []).flatMap((type) =>
      (type.pairs?.targets(slot) ?? [undefined]).map((target) => ({ slot, type, target })),
    );
  }
}
