import type { Chunks } from '../../../history/snapshots/chunks.js';
import type { LibraryStateWriter, ListRestorer } from './library-state.js';

/**
 * A list of a library's state that is costly to read, so it is read only when the caller says that it may have changed.
 */
export class TrackedList<Owner extends object> {
  private readonly owner: Owner;
  private readonly restorer: ListRestorer<Owner>;
  private readonly read: (owner: Owner) => ArrayLike<unknown>;
  private readonly reuse = (before: Chunks | undefined): Chunks => before ?? [Array.from(this.read(this.owner))];

  constructor(owner: Owner, restorer: ListRestorer<Owner>, read: (owner: Owner) => ArrayLike<unknown>) {
    this.owner = owner;
    this.restorer = restorer;
    this.read = read;
  }

  /** `changed` says whether it may differ from the snapshot before. */
  save(writer: LibraryStateWriter, changed: boolean): void {
    if (changed) writer.list(this.owner, this.restorer, this.read(this.owner));
    else writer.chunks(this.owner, this.restorer, this.reuse);
  }
}

/** A map as one list: `[key, value, key, value, …]`. */
export function flatten(map: ReadonlyMap<unknown, unknown>): unknown[] {
  const items: unknown[] = [];
  for (const [key, value] of map) items.push(key, value);
  return items;
}

export function unflatten(map: Map<unknown, unknown>, items: unknown[]): void {
  map.clear();
  for (let i = 0; i < items.length; i += 2) map.set(items[i], items[i + 1]);
}

/** Tracks a map. `mapOf` is called on each use, since resetting the world may replace the map. */
export const trackedMap = (mapOf: () => Map<unknown, unknown>): TrackedList<object> =>
  new TrackedList<object>(mapOf, { fill: (_, items) => unflatten(mapOf(), items) }, () => flatten(mapOf()));

/** The same for a set. */
export function trackedSet(setOf: () => Set<unknown>): TrackedList<object> {
  const fill = (_: object, items: unknown[]) => {
    setOf().clear();
    for (const item of items) setOf().add(item);
  };
  return new TrackedList<object>(setOf, { fill }, () => [...setOf()]);
}
