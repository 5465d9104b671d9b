import { isPlainData } from '../../from-runtime.js';
import { isSame } from '../../history/snapshots/captured.js';
import type { Capturer } from '../../history/snapshots/capturer.js';
import { type Chunk, type Chunks, NO_CHUNKS, type Numbers } from '../../history/snapshots/chunks.js';
import { isObject } from '../../protocol/value-shape.js';
import type { ComponentType } from '../polled/components/component-type.js';
import { kindOfArray } from '../polled/components/field.js';
import { SoaLayout } from '../polled/components/soa-layout.js';
import type { EntityEntry } from '../polled/library.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import { TypedCopy } from '../polled/recording/typed-copy.js';
import { CHUNK, type LibraryStateWriter, type ListRestorer } from '../polled/rewinding/library-state.js';
import { parentArrayOf } from './stores.js';

/** With more leftover slots than this in a chunk of a typed array, it is faster to compare the whole chunk first. */
const MANY = 64;

/** How many levels deep `makeUnused` copies. */
const MAX_DEPTH = 8;

/** Resets an object that the game preallocated in a store, by copying from one that no entity has used yet. */
function makeUnused(used: unknown, unused: object, level = 0): void {
  if (!isObject(used) || used === unused || level === MAX_DEPTH) return;
  if (Array.isArray(used) && Array.isArray(unused)) used.length = unused.length;
  for (const [key, value] of Object.entries(unused)) {
    if (!isObject(value)) Reflect.set(used, key, value);
    else if (isPlainData(value) || level === 0) makeUnused(Reflect.get(used, key), value, level + 1);
  }
}

/** The slots that lack one component, grouped by chunk. */
class LackingSlots {
  readonly type: ComponentType;
  /** The slots in each chunk. Undefined where they have to be listed again. */
  readonly byChunk: (number[] | undefined)[] = [];
  readonly stores: LeftoverArray[] = [];
  /** The chunks in which a slot has gained or lost the component since the last save. */
  readonly moved = new Set<number>();
  private readonly entryAt: EntityRegistry<number>['entryAt'];

  constructor(type: ComponentType, { entryAt }: EntityRegistry<number>) {
    this.type = type;
    this.entryAt = entryAt;
  }

  has(slot: number): boolean {
    return !this.entryAt[slot]?.members.includes(this.type.source);
  }

  in(chunk: number, reach: number): number[] {
    if (this.byChunk[chunk]) return this.byChunk[chunk];
    const slots: number[] = [];
    for (let slot = chunk * CHUNK; slot < Math.min(reach, (chunk + 1) * CHUNK); slot++)
      if (this.has(slot)) slots.push(slot);
    this.byChunk[chunk] = slots;
    return slots;
  }

  invalidate(chunk: number): void {
    this.byChunk[chunk] = undefined;
    this.moved.add(chunk);
  }
}

/**
 * Saves one array of a store. Slots that have the component are saved as zero, since their values are in the tables.
 */
class LeftoverArray {
  /** One more than the highest id that any moment has used. */
  private highest = 0;
  /** One more than the highest id in use. */
  private reach = 0;
  private capturer: Capturer | undefined;
  private copy: TypedCopy | undefined;
  private readonly lacking: LackingSlots;
  private readonly cells: () => ArrayLike<unknown> | undefined;

  constructor(lacking: LackingSlots, cells: () => ArrayLike<unknown> | undefined) {
    this.lacking = lacking;
    this.cells = cells;
  }

  save(writer: LibraryStateWriter, reach: number): void {
    this.reach = reach;
    this.highest = Math.max(this.highest, reach);
    this.capturer = writer.capturer;
    writer.chunks(this, LEFTOVER, this.make);
  }

  fill(items: unknown[]): void {
    const store = (this.cells() ?? []) as unknown[];
    // An id that was still unused at that moment gets the value of the first id that has never been used.
    const unused = store[this.highest];
    for (let slot = 0; slot < Math.min(this.highest, Math.max(store.length, items.length)); slot++) {
      const value = slot < items.length ? items[slot] : unused;
      if (Object.is(store[slot], value) || !this.lacking.has(slot)) continue;
      if (slot >= items.length && isObject(value)) makeUnused(store[slot], value);
      else store[slot] = value;
    }
  }

  private readonly make = (before: Chunks | undefined): Chunks => {
    const { lacking, reach } = this;
    const live = this.cells() ?? NO_CHUNKS;
    const end = Math.min(reach, live.length);
    const count = Math.ceil(end / CHUNK);
    // A rewind skips an identical list. If a slot gained or lost the component, it must not, so a new list is made.
    let chunks = before?.length === count && lacking.moved.size === 0 ? undefined : (before?.slice(0, count) ?? []);
    for (let c = 0; c < count; c++) {
      const [earlier, start, length] = [before?.[c], c * CHUNK, Math.min(CHUNK, end - c * CHUNK)];
      const slots = lacking.in(c, reach);
      const isKnown = earlier?.length === length && (chunks === undefined || !lacking.moved.has(c));
      const isUntouched = slots.length > MANY && !this.hasChanged(live, start, start + length);
      // After such a change only a chunk of numbers is reused. Another might keep a record that is no longer compared.
      const mayStay = isKnown || (earlier?.length === length && ArrayBuffer.isView(earlier));
      if (earlier && mayStay && ((isKnown && isUntouched) || this.holds(earlier, live, slots, start))) continue;
      chunks ??= (before as Chunks).slice();
      chunks[c] = this.record(live, slots, start, length, earlier);
    }
    return chunks ?? (before as Chunks);
  };

  private hasChanged(live: ArrayLike<unknown>, start: number, end: number): boolean {
    // The arrays of an array field of 0.3 lie side by side in one typed array, which is much faster to compare.
    const parent = Array.isArray(live) ? parentArrayOf(live) : undefined;
    const [cells, width] = parent ? [parent, (live[0] as Numbers).length] : [live, 1];
    const isKnown = this.copy?.isOf(cells) ?? false;
    if (!isKnown) this.copy = kindOfArray(cells) ? new TypedCopy(cells as Numbers) : undefined;
    this.copy?.reserve(end * width);
    return (this.copy?.update(start * width, end * width) ?? true) || !isKnown;
  }

  private holds(chunk: Chunk, live: ArrayLike<unknown>, slots: readonly number[], start: number): boolean {
    for (let i = 0; i < slots.length && slots[i] - start < chunk.length; i++) {
      const [value, cell] = [live[slots[i]], chunk[slots[i] - start]];
      if (!isSame(value, cell) && !this.capturer?.matches(value, cell)) return false;
    }
    return true;
  }

  private record(
    live: ArrayLike<unknown>,
    slots: readonly number[],
    start: number,
    length: number,
    earlier?: Chunk,
  ): Chunk {
    const Made = (kindOfArray(live) ? live.constructor : Array) as ArrayConstructor;
    const chunk: unknown[] = new Made(length).fill(0);
    for (const slot of slots)
      if (slot - start < length) chunk[slot - start] = this.capturer?.capture(live[slot], earlier?.[slot - start]);
    return chunk;
  }
}

const LEFTOVER: ListRestorer<LeftoverArray> = {
  holdsGameObjects: true,
  fill: (leftover, items) => leftover.fill(items),
  drop: (leftover) => leftover.fill([]),
};

/**
 * Saves and restores the values that stores hold for ids which lack the component. bitecs does not clear a store when a
 * component is removed, so `Position.x[eid]` stays readable, and the next entity with that id starts with it. A game
 * only replays the same way if these values are rewound too.
 */
export class LeftoverValues {
  private readonly entities: EntityRegistry<number>;
  private readonly types: () => ComponentType[];
  private readonly known = new Map<ComponentType, LackingSlots>();
  private all: LackingSlots[] = [];
  /** The entities as they were at the last save. */
  private entryAt: (EntityEntry<number> | undefined)[] = [];
  private reach = 0;

  constructor(entities: EntityRegistry<number>, types: () => ComponentType[]) {
    this.entities = entities;
    this.types = types;
  }

  save(writer: LibraryStateWriter, reach: number): void {
    if (writer.structureChanged || reach !== this.reach) this.review(writer, reach);
    for (const { stores, moved } of this.all) {
      for (let i = 0; i < stores.length; i++) stores[i].save(writer, reach);
      if (moved.size > 0) moved.clear();
    }
  }

  private review({ ignored }: LibraryStateWriter, reach: number): void {
    const { entryAt } = this.entities;
    for (const type of this.types()) {
      const { layout, source, name } = type;
      const lacking = this.known.get(type) ?? new LackingSlots(type, this.entities);
      const { stores } = lacking;
      this.known.set(type, lacking);
      if (layout instanceof SoaLayout) {
        for (let i = stores.length; i < layout.fields.length; i++)
          stores.push(
            new LeftoverArray(lacking, () =>
              ignored.has(name, layout.fields[i].info.name) ? undefined : layout.arrayOf(i),
            ),
          );
      } else if (
        Array.isArray(source) &&
        stores.length === 0 &&
        !ignored.paths.some((path) => path.split('.')[0] === name)
      )
        stores.push(new LeftoverArray(lacking, () => source));
    }
    this.all = [...this.known.values()].filter(({ stores }) => stores.length > 0);
    for (let slot = 0; slot < Math.max(entryAt.length, this.entryAt.length); slot++) {
      const [was, now] = [this.entryAt[slot], entryAt[slot]];
      if (was === now) continue;
      for (const lacking of this.all) {
        const { source } = lacking.type;
        if (Boolean(was?.members.includes(source)) !== Boolean(now?.members.includes(source)))
          lacking.invalidate(Math.floor(slot / CHUNK));
      }
    }
    const [from, to] = [Math.min(reach, this.reach), Math.max(reach, this.reach)].map((end) => Math.floor(end / CHUNK));
    for (let chunk = from; reach !== this.reach && chunk <= to; chunk++)
      for (const lacking of this.all) lacking.invalidate(chunk);
    this.entryAt = [...entryAt];
    this.reach = reach;
  }
}
