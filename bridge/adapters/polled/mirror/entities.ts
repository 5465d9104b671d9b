import { SLOT_MASK } from '../../../history/snapshots/snapshot.js';
import type { EntityKey } from '../../interface/adapter.js';
import type { Life } from '../library.js';

/** What a slot that has never been used has for a key. */
const NO_KEY = -1;

/** The entities that were last seen, by slot. A key is the slot, plus 2^23 for each entity that was seen there before. */
export class Entities<Handle> {
  /** Undefined where no entity lives. */
  readonly lives: (Life<Handle> | undefined)[] = [];
  /** The latest key. */
  readonly keys: number[] = [];
  /** Counts up in the order that entities were first seen. */
  readonly births: number[] = [];
  /** The key of each token, which outlasts its entity. */
  readonly keyOfToken = new WeakMap<object, EntityKey>();
  /** Goes up whenever any of these changes. */
  revision = 0;
  /** How many have been seen in all. */
  born = 0;

  /** One more than the highest slot that has been used. */
  get used(): number {
    return this.lives.length;
  }

  handleAt(slot: number): Handle {
    return (this.lives[slot] as Life<Handle>).handle;
  }

  /** The slot of a living entity. */
  slotOf(key: EntityKey): number | undefined {
    const slot = key & SLOT_MASK;
    return this.keys[slot] === key && this.lives[slot] !== undefined ? slot : undefined;
  }

  put(slot: number, life: Life<Handle> | undefined): void {
    this.lives[slot] = life;
    this.revision++;
  }

  /** Takes in a new entity. `former` is the key of one that is being brought back, which it gets if it has its slot. */
  begin(slot: number, life: Life<Handle>, former?: EntityKey): void {
    if (slot > SLOT_MASK)
      throw new RangeError(`An entity has the id ${slot}, and ids up to ${SLOT_MASK} can be inspected.`);
    while (this.lives.length <= slot) {
      this.lives.push(undefined);
      this.keys.push(NO_KEY);
      this.births.push(0);
    }
    const latest = this.keys[slot];
    this.keys[slot] = latest === NO_KEY ? slot : latest === former ? former : latest + SLOT_MASK + 1;
    this.put(slot, life);
    this.births[slot] = this.born++;
    this.keyOfToken.set(life.token, this.keys[slot]);
  }
}
