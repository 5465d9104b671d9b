import { SLOT_MASK } from '../../../history/snapshots/snapshot.js';
import type { EntityKey } from '../../interface/adapter.js';
import type { EntityEntry } from '../library.js';

/** The key of a slot that has never been used. */
const NO_KEY = -1;

/**
 * The entities that the latest poll found, by slot, and the keys assigned to them. A key is the slot plus 2^23 for each
 * earlier entity in that slot, so it is unique even if the library reuses ids.
 */
export class EntityRegistry<Handle> {
  /** By slot. Undefined where no entity lives. */
  readonly entryAt: (EntityEntry<Handle> | undefined)[] = [];
  /** By slot, the key of the entity that is there or was there last. */
  readonly keys: number[] = [];
  /** By slot, a serial number: entities that were seen earlier have lower ones. */
  readonly births: number[] = [];
  /** The key for each token. It stays after the entity is despawned. */
  readonly keyOfToken = new WeakMap<object, EntityKey>();
  /** Goes up whenever any of these changes. */
  revision = 0;
  /** How many entities have been seen in all, which is the next serial number. */
  born = 0;

  /** One more than the highest slot that has been used. */
  get used(): number {
    return this.entryAt.length;
  }

  handleAt(slot: number): Handle {
    return (this.entryAt[slot] as EntityEntry<Handle>).handle;
  }

  /** The slot of a living entity. */
  slotOf(key: EntityKey): number | undefined {
    const slot = key & SLOT_MASK;
    return this.keys[slot] === key && this.entryAt[slot] !== undefined ? slot : undefined;
  }

  put(slot: number, entry: EntityEntry<Handle> | undefined): void {
    this.entryAt[slot] = entry;
    this.revision++;
  }

  /**
   * Registers a new entity and assigns its key. A revived entity gets its `former` key back if that was the slot's
   * latest.
   */
  begin(slot: number, entry: EntityEntry<Handle>, former?: EntityKey): void {
    if (slot > SLOT_MASK)
      throw new RangeError(`An entity has the id ${slot}, and ids up to ${SLOT_MASK} can be inspected.`);
    while (this.entryAt.length <= slot) {
      this.entryAt.push(undefined);
      this.keys.push(NO_KEY);
      this.births.push(0);
    }
    const latest = this.keys[slot];
    this.keys[slot] = latest === NO_KEY ? slot : latest === former ? former : latest + SLOT_MASK + 1;
    this.put(slot, entry);
    this.births[slot] = this.born++;
    this.keyOfToken.set(entry.token, this.keys[slot]);
  }
}
