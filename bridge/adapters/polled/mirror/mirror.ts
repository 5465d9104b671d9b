import { Listeners } from '../../../from-runtime.js';
import type { EntityKey } from '../../interface/adapter.js';
import type { ComponentType } from '../components/component-type.js';
import type { EntityEntry, Library } from '../library.js';
import type { EntityMap } from './entity-map.js';
import { EntityMapWatcher } from './entity-map-watcher.js';
import type { EntityRegistry } from './entity-registry.js';

/** The entities that have one set of component types. It holds no values: those stay in the library. */
export interface Table {
  readonly id: number;
  readonly types: readonly ComponentType[];
  readonly names: readonly string[];
  slots: number[];
  keys: number[];
  /** Goes up whenever its rows change. */
  version: number;
  /** How many entities moved from here to each other table. The key undefined counts despawns. */
  readonly transitions: Map<Table | undefined, number>;
}

/** Receives each entity that changed its table, and then `polled` at the end of the poll. */
export interface MirrorListener {
  moved(entity: EntityKey, from: Table | undefined, to: Table | undefined): void;
  polled(): void;
}

/**
 * A copy of another library's structure: which entities exist, grouped into tables by their components. The agent works
 * with archetypes, which these libraries lack. The mirror is updated by polling, because the libraries' events miss
 * some changes, and subscribing to them can change how a game behaves.
 */
export class Mirror<Handle> {
  readonly library: Library<Handle>;
  readonly entities: EntityRegistry<Handle>;
  readonly listeners = new Listeners<MirrorListener>();
  /** By slot. */
  readonly tableAt: (Table | undefined)[] = [];
  readonly rowAt: number[] = [];
  /** By slot, the frame in which its latest entity was found to be gone. */
  readonly endedIn: number[] = [];
  /** How many entities were spawned into each table. */
  readonly spawned = new Map<Table, number>();
  /** Goes up with every structural change. */
  version = 0;
  /** Goes up with every poll that may have missed a change which was undone again, such as a spawn and its despawn. */
  touches = 0;
  private readonly byTypes = new Map<string, Table>();
  private readonly frame: () => number;
  private marks = new Uint8Array(0);
  private isFresh = false;
  private hasPolled = false;
  private isExpiring = false;
  /** Called when an entity gains a component. It is set while a recorder follows the world. */
  private gained: ((type: ComponentType, slot: number) => void) | undefined;
  private watcher: EntityMapWatcher | undefined;

  constructor(library: Library<Handle>, entities: EntityRegistry<Handle>, frame: () => number) {
    this.library = library;
    this.entities = entities;
    this.frame = frame;
  }

  /** Oldest first. */
  get tables(): Table[] {
    return [...this.byTypes.values()];
  }

  /** Notes that the game may have run since the last poll. */
  expire(): void {
    this.isFresh = false;
  }

  /** Polls, unless that was done in this turn of the event loop and no system or edit has run since. */
  refresh(): void {
    if (!this.isFresh) this.poll();
  }

  /** Polls, if that has never been done. */
  begin(): void {
    if (!this.hasPolled) this.poll();
  }

  /**
   * Prepares for a recorder, which polls after every system. From now on a poll visits only the entities that the
   * library has touched, if that can be known, and `gained` is called for each component that an entity gains. Pass
   * undefined to end this.
   */
  follow(gained: ((type: ComponentType, slot: number) => void) | undefined): void {
    this.gained = gained;
    this.forgetTouched();
  }

  /** Brings the tables up to date with the library. */
  poll(): void {
    const entityMap = this.gained && this.library.internalEntityMap?.();
    const touched = entityMap && this.watcher?.touchedIn(entityMap);
    if (touched === undefined && !this.library.isUnchanged?.()) this.pollAll(entityMap);
    else if (touched?.size) this.pollTouched(touched);
    this.isFresh = true;
    this.hasPolled = true;
    if (!this.isExpiring) this.expireSoon();
    const { entries } = this.listeners;
    for (let i = 0; i < entries.length; i++) entries[i].value.polled();
  }

  /** Polls one entity, after an edit. The next full poll finds what the edit did to others. */
  pollEntity(slot: number): void {
    const { library, entities } = this;
    const entry = entities.entryAt[slot];
    if (entry === undefined) return;
    if (library.tokenOf(entry.handle) !== entry.token) {
      this.end(slot);
      return;
    }
    const members = library.members(entry.token, entry.members);
    if (members !== entry.members) entities.put(slot, { ...entry, members });
    if (slot !== library.singletonSlot) this.move(slot, this.tableFor(members));
  }

  /**
   * Registers an entity that an edit has spawned, and returns its slot. For a revived entity, `former` is its old key.
   */
  register(handle: Handle, former?: EntityKey): number {
    const { library, entities } = this;
    const [slot, token] = [library.slotOf(handle), library.tokenOf(handle)];
    if (token === undefined) throw new Error('The new entity was despawned at once.');
    if (entities.entryAt[slot]) this.end(slot);
    entities.begin(slot, { token, handle, members: library.members(token, undefined) }, former);
    return slot;
  }

  /** Takes every entity out of its table. */
  empty(): void {
    for (const table of this.byTypes.values()) this.fill(table, [], []);
    this.tableAt.fill(undefined);
    this.forgetTouched();
    this.entities.revision++;
  }

  /** Puts these entities in a table, in this order, as they were in a snapshot. */
  fill(table: Table, keys: number[], slots: number[]): void {
    Object.assign(table, { keys, slots, version: table.version + 1 });
    for (const [row, slot] of slots.entries()) {
      this.tableAt[slot] = table;
      this.rowAt[slot] = row;
    }
    this.version++;
  }

  private expireSoon(): void {
    this.isExpiring = true;
    queueMicrotask(() => {
      this.isExpiring = false;
      this.expire();
    });
  }

  /** Makes the next poll visit every entity. */
  private forgetTouched(): void {
    this.watcher?.stop();
    this.watcher = undefined;
  }

  private pollAll(entityMap: EntityMap | undefined): void {
    const { library } = this;
    const { entryAt } = this.entities;
    const found: [number, EntityEntry<Handle>][] = [];
    if (this.marks.length < entryAt.length) this.marks = new Uint8Array(entryAt.length * 2);
    const marks = this.marks.fill(0);
    library.scan((slot, token, handle) => {
      const entry = entryAt[slot];
      const known = entry?.token === token ? entry.members : undefined;
      const members = library.members(token, known);
      if (known !== undefined) marks[slot] = 1;
      if (members !== known) found.push([slot, { token, handle, members }]);
    });
    for (let slot = 0; slot < entryAt.length; slot++)
      if (marks[slot] === 0 && entryAt[slot] !== undefined) this.end(slot);
    this.addOrUpdate(found);
    this.touches++;
    this.forgetTouched();
    this.watcher = entityMap && new EntityMapWatcher(entityMap);
  }

  private pollTouched(touched: Set<number>): void {
    const { library, entities } = this;
    const found: [number, EntityEntry<Handle>][] = [];
    for (const handle of [...touched] as Handle[]) {
      const [slot, token] = [library.slotOf(handle), library.tokenOf(handle)];
      const entry = entities.entryAt[slot];
      if (entry && library.tokenOf(entry.handle) !== entry.token) this.end(slot);
      if (token === undefined) continue;
      const known = entry?.token === token ? entry.members : undefined;
      const members = library.members(token, known);
      if (members !== known) found.push([slot, { token, handle, members }]);
    }
    this.addOrUpdate(found);
    this.touches++;
    touched.clear();
  }

  private addOrUpdate(found: readonly [number, EntityEntry<Handle>][]): void {
    const { library, entities } = this;
    // Assign all keys before any value is read, since entities may refer to each other.
    for (const [slot, entry] of found) {
      if (entities.entryAt[slot] === undefined) entities.begin(slot, entry);
      else entities.put(slot, entry);
    }
    for (const [slot, { members }] of found)
      if (slot !== library.singletonSlot) this.move(slot, this.tableFor(members));
  }

  private end(slot: number): void {
    this.move(slot, undefined);
    this.entities.put(slot, undefined);
    this.endedIn[slot] = this.frame();
  }

  private move(slot: number, to: Table | undefined): void {
    while (this.tableAt.length <= slot) this.rowAt[this.tableAt.push(undefined) - 1] = 0;
    while (this.endedIn.length <= slot) this.endedIn.push(0);
    const from = this.tableAt[slot];
    const key = this.entities.keys[slot];
    if (from === to) return;
    if (from) {
      const [last, lastKey] = [from.slots.pop() as number, from.keys.pop() as number];
      const row = this.rowAt[slot];
      if (last !== slot) [from.slots[row], from.keys[row], this.rowAt[last]] = [last, lastKey, row];
      from.version++;
      from.transitions.set(to, (from.transitions.get(to) ?? 0) + 1);
    } else if (to && this.hasPolled) this.spawned.set(to, (this.spawned.get(to) ?? 0) + 1);
    this.tableAt[slot] = to;
    if (to) this.rowAt[slot] = to.slots.push(slot) - 1;
    to?.keys.push(key);
    if (to) to.version++;
    for (const type of to?.types ?? []) {
      if (from?.types.includes(type)) continue;
      learnFrom(type, slot);
      this.gained?.(type, slot);
    }
    this.version++;
    for (const { value } of this.listeners.entries) value.moved(key, from, to);
  }

  private tableFor(members: readonly unknown[]): Table {
    const found = members.flatMap((member) => this.library.typeOf(member) ?? []);
    const types = [...new Set(found)].sort((a, b) => a.order - b.order);
    const id = types.map(({ order }) => order).join();
    let table = this.byTypes.get(id);
    if (table === undefined) {
      const names = types.map(({ name }) => name);
      table = { id: this.byTypes.size + 1, types, names, slots: [], keys: [], version: 0, transitions: new Map() };
      this.byTypes.set(id, table);
      for (const type of types) type.used = true;
    }
    return table;
  }
}

/** Reads a component once, so that its type learns the fields and their kinds. */
function learnFrom({ layout, pairs }: ComponentType, slot: number): void {
  try {
    layout?.read(slot);
    for (const target of pairs?.targets(slot) ?? []) pairs?.read(slot, target);
  } catch {
    // The error is reported when a viewer reads this value.
  }
}
