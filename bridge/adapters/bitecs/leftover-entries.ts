import { peek } from '../../protocol/value-shape.js';
import type { ComponentType } from '../polled/components/component-type.js';
import type { StoreLookup } from '../polled/components/soa-layout.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import type { LibraryStateWriter, ListRestorer } from '../polled/rewinding/library-state.js';
import type { StoreReader } from './store-reader.js';
import { isId } from './stores.js';

/** Marks an entry whose entity has the component. Its value is recorded in the entity's table instead. */
const HELD = Symbol('held');

/** The entries of one Map or keyed object for the ids that lack its component. */
class Entries {
  /** By slot, as last recorded. Undefined where there is no entry. */
  readonly items: unknown[] = [];
  /** The slots whose entities have had the component at some moment. */
  readonly used: boolean[] = [];
  readonly lookup: StoreLookup;

  constructor(lookup: StoreLookup) {
    this.lookup = lookup;
  }

  /** Restores the entries. Past the end of `items`, it deletes only entries that this world's entities have had. */
  fill(items: readonly unknown[]): void {
    const { lookup, used } = this;
    for (let slot = 0; slot < Math.max(items.length, used.length); slot++) {
      const isKnown = slot < items.length ? items[slot] !== HELD : used[slot];
      if (isKnown && !Object.is(lookup.get(slot), items[slot])) lookup.set(slot, items[slot]);
    }
  }
}

const ENTRIES: ListRestorer<Entries> = {
  holdsGameObjects: true,
  fill: (entries, items) => entries.fill(items),
  drop: (entries) => entries.fill([]),
};

/** Restores a whole Map or keyed object from `[key, value, key, value, …]`. */
const WHOLE: ListRestorer<object> = {
  fill: (holder, items) => {
    if (holder instanceof Map) holder.clear();
    else for (const key of Object.keys(holder).filter(isId)) Reflect.deleteProperty(holder, key);
    for (let i = 0; i < items.length; i += 2) {
      if (holder instanceof Map) holder.set(items[i], items[i + 1]);
      else Reflect.set(holder, items[i] as string, items[i + 1]);
    }
  },
};

function entriesOf(holder: object): [unknown, unknown][] {
  return holder instanceof Map
    ? [...holder]
    : Object.keys(holder)
        .filter(isId)
        .map((key) => [key, peek(holder, key)]);
}

/** What a rewinder needs to know of the stores that are Maps or objects keyed by entity. */
export interface KeyedStores {
  readonly entities: EntityRegistry<number>;
  readonly stores: readonly { readonly type: ComponentType; readonly reader: StoreReader }[];
  /** Whether an id is just its slot. Entries under versioned ids are only restored on the return to the present. */
  readonly isBySlot: boolean;
  /** The Maps and keyed objects in the stores of pairs. */
  ofPairs(): object[];
}

/**
 * Like `LeftoverValues`, for stores that are Maps or objects keyed by entity. Without it, a game that iterates over
 * such a store would see entities of the future after a rewind, and entities of the past after the return.
 */
export class LeftoverEntries {
  private readonly keyed: KeyedStores;
  private readonly known = new Map<StoreLookup, Entries>();

  constructor(keyed: KeyedStores) {
    this.keyed = keyed;
  }

  save(writer: LibraryStateWriter): void {
    const { stores, isBySlot } = this.keyed;
    for (let i = 0; isBySlot && i < stores.length; i++) {
      const { type, reader } = stores[i];
      for (let j = 0; j < reader.lookups.length; j++)
        if (!writer.ignored.has(type.name, reader.lookups[j].name)) this.saveEntries(writer, type, reader.lookups[j]);
    }
  }

  /** Saves each store whole, since the order of a Map's entries is only restored on the return to the present. */
  savePresent(writer: LibraryStateWriter): void {
    const { stores, ofPairs } = this.keyed;
    for (const holder of new Set([...stores.flatMap(({ reader }) => reader.keyedParts()), ...ofPairs()]))
      writer.list(
        holder,
        WHOLE,
        entriesOf(holder).flatMap(([key, value]) => [key, writer.capturer.capture(value, undefined)]),
      );
  }

  private saveEntries(writer: LibraryStateWriter, { source }: ComponentType, lookup: StoreLookup): void {
    const { entryAt } = this.keyed.entities;
    const entries = this.known.get(lookup) ?? new Entries(lookup);
    const { items, used } = entries;
    this.known.set(lookup, entries);
    for (let slot = 0; slot < entryAt.length; slot++) {
      const isHeld = entryAt[slot]?.members.includes(source) === true;
      used[slot] ||= isHeld;
      items[slot] = isHeld ? HELD : writer.capturer.capture(lookup.get(slot), items[slot]);
    }
    writer.list(entries, ENTRIES, items, entryAt.length);
  }
}
