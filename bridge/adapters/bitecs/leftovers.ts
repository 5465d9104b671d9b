import { sameItems } from '../../protocol/history/captured.js';
import { isTypedArray } from '../../protocol/value-shape.js';
import type { ComponentType } from '../polled/component-type.js';
import type { Entities } from '../polled/entities.js';
import type { Keeper, Refill } from '../polled/keeper.js';
import { StoreLayout } from '../polled/store-layout.js';

interface Leftover {
  /** The store's cells, with a zero where the entity has the component. Those are in the snapshot's tables. */
  items: ArrayLike<unknown>;
  cells(): unknown[];
  /** One more than the highest id that any moment has used. */
  reach: number;
}

const LEFTOVER: Refill<Leftover> = {
  fill: ({ cells, reach }, items) => {
    const store = cells();
    // An id that had not been used yet holds what the first id that never has does.
    const untouched = store[reach];
    for (let i = 0; i < Math.min(reach, store.length); i++) {
      const value = i < items.length ? items[i] : untouched;
      if (!Object.is(store[i], value) && (i < items.length || typeof value !== 'object')) store[i] = value;
    }
  },
};

/** What stores hold for ids that lack the component. A reused id starts with that, so the future depends on it. */
export class Leftovers {
  private readonly entities: Entities<number>;
  private readonly types: () => ComponentType[];
  private readonly known = new Map<object, Leftover>();
  private lives: unknown[] = [];

  constructor(entities: Entities<number>, types: () => ComponentType[]) {
    this.entities = entities;
    this.types = types;
  }

  /** They are only looked at again when an entity has come, gone or changed its components. */
  keep(keeper: Keeper, reach: number): void {
    const { lives } = this.entities;
    const isStill = sameItems(lives, this.lives);
    if (!isStill) this.lives = [...lives];
    for (const { layout, source } of this.types()) {
      let holders: number[] | undefined;
      for (const array of layout instanceof StoreLayout ? layout.arrays : []) {
        const known = this.known.get(array);
        const leftover = known ?? { items: [], cells: array.cells, reach };
        this.known.set(array, leftover);
        if (!isStill || known === undefined) {
          holders ??= this.holdersOf(source);
          const items = array.cells().slice(0, reach);
          const zero = isTypedArray(items) && typeof items[0] === 'bigint' ? 0n : 0;
          for (const slot of holders) if (slot < items.length) items[slot] = zero;
          Object.assign(leftover, { items, reach: Math.max(leftover.reach, reach) });
        }
        keeper.list(leftover, LEFTOVER, leftover.items);
      }
    }
  }

  private holdersOf(component: unknown): number[] {
    const { lives } = this.entities;
    const slots: number[] = [];
    for (let slot = 0; slot < lives.length; slot++) if (lives[slot]?.members.includes(component)) slots.push(slot);
    return slots;
  }
}
