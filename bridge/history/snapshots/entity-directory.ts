import type { Identify } from '../../values/kinds.js';
import { Captured, CapturedEntities, NOTHING } from './captured.js';

/**
 * A directory keeps its entities' objects in memory. It starts afresh once at least this many, and half of all, are
 * despawned.
 */
const MAX_GONE = 1000;

/**
 * One record for each entity that recorded lists refer to, so that a list of miniplex entities (a neighbour list, say)
 * can be stored as an array of indexes. See `CapturedEntities`.
 */
export class EntityDirectory {
  /** It is only appended to, since recorded lists hold indexes into it. */
  private records: Captured[] = [];
  private objects: object[] = [];
  private readonly places = new Map<unknown, number>();
  /** By index: whether the entity has been despawned since, which makes the lists that hold it out of date. */
  private gone: boolean[] = [];
  private readonly identify: Identify;

  constructor(identify: Identify) {
    this.identify = identify;
  }

  /** Called after entities have come or gone. */
  review(): void {
    const { identify, objects, records, places, gone } = this;
    for (let place = 0; place < objects.length; place++) {
      const object = objects[place];
      if (gone[place] || (!identify.isGone?.(object) && identify(object) === records[place].values[0])) continue;
      gone[place] = true;
      places.delete(object);
    }
    if (objects.length - places.size < Math.max(MAX_GONE, places.size)) return;
    [this.records, this.objects, this.gone] = [[], [], []];
    places.clear();
  }

  /** The record of a list, if it has items and all are living entities. */
  capture(kind: 'array' | 'set', list: unknown[] | Set<unknown>): CapturedEntities | undefined {
    const items = Array.isArray(list) ? list : [...list];
    if (items.length === 0 || this.placeOf(items[0]) < 0) return undefined;
    const places = new Uint32Array(items.length);
    for (let i = 0; i < items.length; i++) {
      const place = this.placeOf(items[i]);
      if (place < 0) return undefined;
      places[i] = place;
    }
    return new CapturedEntities(kind, list, this.records, places);
  }

  isUnchanged({ source, places, directory }: CapturedEntities): boolean {
    const { objects, gone, identify } = this;
    const items = Array.isArray(source) ? source : [...(source as Set<unknown>)];
    if (items.length !== places.length) return false;
    if (directory !== this.records)
      return items.every((item, i) => item === directory[places[i]].source && !identify.isGone?.(item));
    for (let i = 0; i < places.length; i++) {
      const place = places[i];
      if (items[i] !== objects[place] || (gone[place] && !this.isBack(place))) return false;
    }
    return true;
  }

  /** Whether an entity marked as gone is back, as it is after a rewind, under its old key. */
  private isBack(place: number): boolean {
    const object = this.objects[place];
    return !this.identify.isGone?.(object) && this.identify(object) === this.records[place].values[0];
  }

  private placeOf(item: unknown): number {
    const known = this.places.get(item);
    if (known !== undefined) return known;
    const key = typeof item === 'object' && item !== null ? this.identify(item) : undefined;
    if (typeof key !== 'number' || this.identify.isGone?.(item as object)) return -1;
    this.places.set(item, this.records.length);
    this.objects.push(item as object);
    this.gone.push(false);
    return this.records.push(new Captured('entity', item, NOTHING, [key])) - 1;
  }
}
