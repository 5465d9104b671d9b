import { captureColumn, NO_CHUNKS } from '../../history/snapshots/chunks.js';
import { isObject } from '../../protocol/value-shape.js';
import type { ComponentType } from '../polled/component-type.js';
import type { Entities } from '../polled/entities.js';
import { kindOfArray } from '../polled/field.js';
import type { Keeper, Refill } from '../polled/keeper.js';
import { StoreLayout } from '../polled/store-layout.js';

/** One array of a store. It is kept with a zero wherever the entity has the component, since those values are in the tables. */
interface Leftover {
  cells(): unknown[];
  /** One more than the highest id that any moment has used. */
  reach: number;
}

/** Makes an object that was made in advance like one that has not been used yet. */
function refresh(used: unknown, untouched: object): void {
  if (!isObject(used)) return;
  if (Array.isArray(used) && Array.isArray(untouched)) used.length = untouched.length;
  for (const [key, value] of Object.entries(untouched)) {
    if (isObject(value)) refresh(Reflect.get(used, key), value);
    else Reflect.set(used, key, value);
  }
}

const LEFTOVER: Refill<Leftover> = {
  fill: ({ cells, reach }, items) => {
    const store = cells();
    // An id that had not been used yet holds what the first id that never has does.
    const untouched = store[reach];
    for (let i = 0; i < Math.min(reach, store.length); i++) {
      const value = i < items.length ? items[i] : untouched;
      if (i >= items.length && isObject(value)) refresh(store[i], value);
      else if (!Object.is(store[i], value)) store[i] = value;
    }
  },
};

/** What stores hold for ids that lack the component. A reused id starts with that, so the future depends on it. */
export class Leftovers {
  private readonly entities: Entities<number>;
  private readonly types: () => ComponentType[];
  private readonly known = new Map<object, Leftover>();
  private revision = -1;

  constructor(entities: Entities<number>, types: () => ComponentType[]) {
    this.entities = entities;
    this.types = types;
  }

  /** They are only looked at again when an entity has come, gone or changed its components. */
  keep(keeper: Keeper, reach: number): void {
    const isStill = this.revision === this.entities.revision;
    this.revision = this.entities.revision;
    for (const { layout, source } of this.types()) {
      let holders: number[] | undefined;
      for (const array of layout instanceof StoreLayout ? layout.arrays : Array.isArray(source) ? [source] : []) {
        const leftover = this.known.get(array) ?? { cells: Array.isArray(array) ? () => array : array.cells, reach };
        this.known.set(array, leftover);
        leftover.reach = Math.max(leftover.reach, reach);
        keeper.chunks(leftover, LEFTOVER, (before) => {
          if (before && isStill) return before;
          holders ??= this.holdersOf(source);
          const items = leftover.cells().slice(0, reach);
          const zero = typeof items[0] === 'bigint' ? 0n : 0;
          for (const slot of holders) if (slot < items.length) items[slot] = zero;
          const cells = kindOfArray(items) || Array.isArray(items) ? items : Array.from(items);
          return captureColumn(
            cells,
            cells.length,
            before && (before[0] ?? cells).constructor === cells.constructor ? before : NO_CHUNKS,
            (value, earlier) => keeper.capturer.capture(value, earlier),
          );
        });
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
