import { Listeners } from '../../../from-runtime.js';
import type { EntityKey } from '../../interface/adapter.js';
import type { ComponentType } from '../components/component-type.js';
import type { Library, Life } from '../library.js';
import type { Roster } from './entity-map.js';
import { RosterWatch } from './entity-map-watcher.js';
import type { Entities } from './entity-registry.js';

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
  readonly traffic: Map<Table | undefined, number>;
}

/** Receives each entity that changed its table, and then `polled` at the end of the poll. */
export interface MirrorListener {
  moved(entity: EntityKey, from: Table | undefined, to: Table | undefined): void;
  looked(): void;
}

/**
 * A copy of another library's structure: which entities exist, grouped into tables by their components. The agent works
 * with archetypes, which these libraries lack. The mirror is updated by polling, because the libraries' events miss
 * some changes, and subscribing to them can change how a game behaves.
 */
export class Mirror<Handle> {
  readonly library: Library<Handle>;
  readonly entities: Entities<Handle>;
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
  private hasLooked = false;
  private isExpiring = false;
  /** Called when an entity gains a component. It is set while a recorder follows the world. */
  private gained: ((type: ComponentType, slot: number) => void) | undefined;
  private watch: RosterWatch | undefined;

  constructor(library: Library<Handle>, entities: Entities<Handle>, frame: () => number) {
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
    if (!this.isFresh) this.look();
  }

  /** Polls, if that has never been done. */
  begin(): void {
    if (!this.hasLooked) this.look();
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
  look(): void {
    const roster = this.gained && this.library.ownRoster?.();
    const touched = roster && this.watch?.touchedIn(roster);
    if (touched === undefined && !this.library.isUnchanged?.()) this.lookAtAll(roster);
    else if (touched?.size) this.lookAtSome(touched);
    this.isFresh = true;
    this.hasLooked = true;
    if (!this.isExpiring) this.expireSoon();
    const { entries } = this.listeners;
    for (let i = 0; i < entries.length; i++) entries[i].value.looked();
  }

  /** Polls one entity, after an edit. The next full poll finds what the edit did to others. */
  lookAt(slot: number): void {
    const { library, entities } = this;
    const life = entities.lives[slot];
    if (life === undefined) return;
    if (library.tokenOf(life.handle) !== life.token) {
      this.end(slot);
      return;
    }
    const members = library.members(life.token, life.members);
    if (members !== life.members) entities.put(slot, { ...life, members });
    if (slot !== library.hiddenSlot) this.move(slot, this.tableFor(members));
  }

  /**
   * Registers an entity that an edit has spawned, and returns its slot. For a revived entity, `former` is its old key.
   */
  admit(handle: Handle, former?: EntityKey): number {
    const { library, entities } = this;
    const [slot, token] = [library.slotOf(handle), library.tokenOf(handle)];
    if (token === undefined) throw new Error('The new entity was despawned at once.');
    if (entities.lives[slot]) this.end(slot);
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
    this.watch?.stop();
    this.watch = undefined;
  }

  private lookAtAll(roster: Roster | undefined): void {
    const { library } = this;
    const { lives } = this.entities;
    const found: [number, Life<Handle>][] = [];
    if (this.marks.length < lives.length) this.marks = new Uint8Array(lives.length * 2);
    const marks = this.marks.fill(0);
    library.scan((slot, token, handle) => {
      const life = lives[slot];
      const known = life?.token === token ? life.members : undefined;
      const members = library.members(token, known);
      if (known !== undefined) marks[slot] = 1;
      if (members !== known) found.push([slot, { token, handle, members }]);
    });
    for (let slot = 0; slot < lives.length; slot++) if (marks[slot] === 0 && lives[slot] !== undefined) this.end(slot);
    this.takeIn(found);
    this.touches++;
    this.forgetTouched();
    this.watch = roster && new RosterWatch(roster);
  }

  private lookAtSome(touched: Set<number>): void {
    const { library, entities } = this;
    const found: [number, Life<Handle>][] = [];
    for (const handle of [...touched] as Handle[]) {
      const [slot, token] = [library.slotOf(handle), library.tokenOf(handle)];
      const life = entities.lives[slot];
      if (life && library.tokenOf(life.handle) !== life.token) this.end(slot);
      if (token === undefined) continue;
      const known = life?.token === token ? life.members : undefined;
      const members = library.members(token, known);
      if (members !== known) found.push([slot, { token, handle, members }]);
    }
    this.takeIn(found);
    this.touches++;
    touched.clear();
  }

  private takeIn(found: readonly [number, Life<Handle>][]): void {
    const { library, entities } = this;
    // Assign all keys before any value is read, since entities may refer to each other.
    for (const [slot, life] of found) {
      if (entities.lives[slot] === undefined) entities.begin(slot, life);
      else entities.put(slot, life);
    }
    for (const [slot, { members }] of found) if (slot !== library.hiddenSlot) this.move(slot, this.tableFor(members));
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
      from.traffic.set(to, (from.traffic.get(to) ?? 0) + 1);
    } else if (to && this.hasLooked) this.spawned.set(to, (this.spawned.get(to) ?? 0) + 1);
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
      table = { id: this.byTypes.size + 1, types, names, slots: [], keys: [], version: 0, traffic: new Map() };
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
