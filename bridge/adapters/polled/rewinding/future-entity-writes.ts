import { isPlainObject, setOwn } from '../../../from-runtime.js';
import { sameItems } from '../../../history/snapshots/captured.js';
import { isObject } from '../../../protocol/value-shape.js';
import { isValueObject } from '../../../values/value-object.js';
import { AosLayout } from '../components/aos-layout.js';
import type { ComponentType } from '../components/component-type.js';
import { UNTOUCHED } from '../components/layout.js';
import type { SoaLayout } from '../components/soa-layout.js';
import type { EntityEntry } from '../library.js';
import type { Mirror, Table } from '../mirror/mirror.js';

type Entries = Map<unknown, unknown>;

/**
 * Something that a game can still write to while its entity is not in the world: its object, a struct in it, or its
 * cells.
 */
interface Place {
  read(): Entries;
  /** Called after the return to the present. A value of undefined deletes the entry. */
  write(key: unknown, value: unknown): void;
}

/** An object's own data. No getter is run. */
function entriesOf(object: object): Entries {
  const all = Object.entries(Object.getOwnPropertyDescriptors(object));
  return new Map(all.filter(([, { enumerable, get }]) => enumerable && !get).map(([key, { value }]) => [key, value]));
}

const structPlace = (struct: object): Place => ({
  read: () => entriesOf(struct),
  write: (key, value) =>
    value === undefined ? Reflect.deleteProperty(struct, key as string) : setOwn(struct, key as string, value),
});

/**
 * Preserves what the game writes, while the world is in the past, to entities that are only spawned later. For example,
 * a model finishes loading and a callback stores it on such an entity. No snapshot of the past has those entities, so
 * this class watches them, and repeats the writes on the return to the present.
 */
export class FutureEntityWrites {
  private readonly mirror: Mirror<unknown>;
  /** By slot, the entities of the present. */
  private readonly entryAt: readonly (EntityEntry<unknown> | undefined)[];
  private readonly tables: readonly (Table | undefined)[];
  private watched: [Place, Entries][] = [];
  private readonly writes: (() => void)[] = [];

  constructor(mirror: Mirror<unknown>, entryAt: FutureEntityWrites['entryAt'], tables: FutureEntityWrites['tables']) {
    this.mirror = mirror;
    this.entryAt = entryAt;
    this.tables = tables;
  }

  /** Remembers the current values. Called after a seek to the past. */
  watch(): void {
    const { entryAt } = this.mirror.entities;
    const places = this.entryAt.flatMap((entry, slot) =>
      entry && entryAt[slot] === undefined ? this.placesOf(entry, slot) : [],
    );
    const structs = places.flatMap((place) => [...place.read().values()].filter((value) => this.isStruct(value)));
    this.watched = [...places, ...[...new Set(structs)].map(structPlace)].map((place) => [place, place.read()]);
  }

  /** Collects what has been written since `watch`. Called before the next seek. */
  note(): void {
    for (const [place, before] of this.watched.splice(0)) {
      const now = place.read();
      if (sameItems([...now].flat(), [...before].flat())) continue;
      for (const key of new Set([...before.keys(), ...now.keys()]))
        if (!Object.is(before.get(key), now.get(key))) this.writes.push(() => place.write(key, now.get(key)));
    }
  }

  /** Repeats the collected writes. Called once the present has been restored. */
  repeat(): void {
    for (const write of this.writes.splice(0)) write();
  }

  private isStruct(value: unknown): value is object {
    try {
      return (
        isObject(value) &&
        this.mirror.library.identify(value) === undefined &&
        (isPlainObject(value) || isValueObject(value))
      );
    } catch {
      // A proxy can throw on any access.
      return false;
    }
  }

  private placesOf({ handle }: EntityEntry<unknown>, slot: number): Place[] {
    if (!isObject(handle)) return (this.tables[slot]?.types ?? []).flatMap((type) => this.cellsOf(type, slot));
    const { library } = this.mirror;
    // The game may pool its entity objects, and this one may be in use for an entity of the past.
    if (library.tokenOf(handle) !== undefined) return [];
    const write = (key: unknown, value: unknown) => {
      const type = library.define?.(key as string) as ComponentType;
      if (value === undefined) library.remove(slot, type);
      else library.change({ slot, type }, [], () => (type.layout as AosLayout).accessor.set(slot, value));
    };
    return [{ read: () => entriesOf(handle), write }];
  }

  private cellsOf({ layout }: ComponentType, slot: number): Place[] {
    if (layout instanceof AosLayout) {
      const { accessor } = layout;
      return [{ read: () => new Map([[0, accessor.get(slot)]]), write: (_, value) => accessor.set(slot, value) }];
    }
    const store = layout as SoaLayout | undefined;
    if (store === undefined || store.fields.length === 0) return [];
    return [
      {
        read: () => new Map(store.fields.map((_, i) => [i, store.cellAt(i, slot)])),
        write: (field, value) =>
          store.restore(
            slot,
            store.fields.map((_, i) => (i === field ? value : UNTOUCHED)),
          ),
      },
    ];
  }
}
