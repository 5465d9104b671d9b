import { describeValue, TickscopeError } from '../basics/error.js';
import type { Rewindable } from '../basics/rewindable.js';
import { type Entity, entityText, SLOTS, slotOf } from './entity.js';

const LAST_REUSABLE_ID = Number.MAX_SAFE_INTEGER - SLOTS;

interface IndexState {
  readonly used: number;
  readonly alive: number;
  readonly firstFree: number;
  readonly retired: number;
}

/** Hands out ids, and knows the table and row of each living entity. */
export class EntityIndex implements Rewindable<IndexState> {
  /** By slot: the id of its present or latest owner. */
  ids = new Float64Array(0);
  /** By slot: the id of the owner's table, or `-1 - frame` once it was despawned in that frame. */
  tables = new Int32Array(0);
  /** By slot: the owner's row, or for a free slot the next free one (0 ends the list). */
  rows = new Int32Array(0);
  /** Slots handed out so far, with slot 0, which is reserved. */
  used = 1;
  alive = 0;
  private firstFree = 0;
  /** Slots that have used up their generations, and are never handed out again. */
  private retired = 0;

  constructor(capacity: number) {
    this.reserve(capacity);
    this.tables[0] = -1;
  }

  isAlive(entity: Entity): boolean {
    const slot = slotOf(entity);
    return slot < this.used && this.ids[slot] === entity && this.tables[slot] >= 0;
  }

  /** Makes sure that `count` more entities fit, or throws having changed nothing. */
  reserve(count: number): void {
    if (!Number.isSafeInteger(count) || count < 0) {
      throw new TickscopeError(
        'bad-argument',
        `A number of entities must be whole and 0 or more, not ${describeValue(count)}.`,
      );
    }
    const needed = this.alive + this.retired + count + 1;
    if (needed > SLOTS) {
      throw new TickscopeError(
        'too-many-entities',
        `Cannot make room for ${count} more beside ${this.alive} entities: a world holds at most ${SLOTS - 1}.`,
      );
    }
    if (needed > this.ids.length) this.grow(Math.min(SLOTS, Math.max(needed, this.ids.length * 2)));
  }

  /** A new id, in table 0 (`TableGraph.nowhere`) until it is given a row. */
  create(): Entity {
    let slot = this.firstFree;
    let entity: Entity;
    if (slot !== 0) {
      this.firstFree = this.rows[slot];
      entity = this.ids[slot] + SLOTS;
    } else {
      if (this.used === this.ids.length) this.reserve(1);
      slot = this.used++;
      entity = slot;
    }
    this.ids[slot] = entity;
    this.tables[slot] = 0;
    this.alive++;
    return entity;
  }

  /** `create` for many, placed in the rows of `table` from `start` on, whose ids are `into`. Call `reserve` first. */
  createMany(count: number, table: number, into: Float64Array, start: number): Entity[] {
    const { ids, tables, rows } = this;
    const entities = new Array<Entity>(count);
    let free = this.firstFree;
    for (let i = 0; i < count; i++) {
      const slot = free === 0 ? this.used++ : free;
      const entity = free === 0 ? slot : ids[slot] + SLOTS;
      if (free !== 0) free = rows[slot];
      ids[slot] = entity;
      tables[slot] = table;
      rows[slot] = start + i;
      into[start + i] = entity;
      entities[i] = entity;
    }
    this.firstFree = free;
    this.alive += count;
    return entities;
  }

  release(entity: Entity, frame: number): void {
    const slot = slotOf(entity);
    this.tables[slot] = -1 - (frame & 0x7fff_ffff);
    this.alive--;
    // A slot that has used up its 2^30 generations is retired rather than wrapped.
    if (entity > LAST_REUSABLE_ID) {
      this.retired++;
      return;
    }
    this.rows[slot] = this.firstFree;
    this.firstFree = slot;
  }

  /** `release` for many, with the fields read once for speed. */
  releaseMany(entities: Float64Array, count: number, frame: number): void {
    const { tables, rows } = this;
    let free = this.firstFree;
    for (let i = 0; i < count; i++) {
      const slot = slotOf(entities[i]);
      tables[slot] = -1 - (frame & 0x7fff_ffff);
      if (entities[i] > LAST_REUSABLE_ID) {
        this.retired++;
        continue;
      }
      rows[slot] = free;
      free = slot;
    }
    this.firstFree = free;
    this.alive -= count;
  }

  /** Takes despawned entities' ids back into use, without rows. One whose slot has had another owner since gets a new id. */
  revive(entities: readonly Entity[]): Entity[] {
    const isFree = (entity: Entity) =>
      slotOf(entity) < this.used && this.ids[slotOf(entity)] === entity && this.tables[slotOf(entity)] < 0;
    const kept = new Set(entities.filter((entity) => isFree(entity) && entity <= LAST_REUSABLE_ID));
    const rest = this.freeIds().filter((id) => !kept.has(id));
    this.firstFree = 0;
    for (const id of rest.reverse()) {
      if (id > LAST_REUSABLE_ID) continue;
      this.rows[slotOf(id)] = this.firstFree;
      this.firstFree = slotOf(id);
    }
    for (const entity of kept) this.tables[slotOf(entity)] = 0;
    this.alive += kept.size;
    return entities.map((entity) => (kept.has(entity) ? entity : this.create()));
  }

  /** Reorders the free slots so that the lowest is handed out first. */
  sortFreeSlots(): void {
    this.firstFree = 0;
    for (let slot = this.used - 1; slot > 0; slot--) {
      if (this.tables[slot] >= 0 || this.ids[slot] > LAST_REUSABLE_ID) continue;
      this.rows[slot] = this.firstFree;
      this.firstFree = slot;
    }
  }

  /** The last id of each free slot: those to be reused, in that order, and then the retired. */
  freeIds(): Entity[] {
    const free: Entity[] = [];
    for (let slot = this.firstFree; slot !== 0; slot = this.rows[slot]) free.push(this.ids[slot]);
    for (let slot = 1; slot < this.used; slot++) {
      if (this.tables[slot] < 0 && this.ids[slot] > LAST_REUSABLE_ID) free.push(this.ids[slot]);
    }
    return free;
  }

  /** Starts again with these entities, none of which has a row yet, and these `freeIds`. A slot in neither list is reused last. */
  load(alive: readonly Entity[], free: readonly Entity[], frame: number): void {
    const used = [...alive, ...free].reduce((most, id) => Math.max(most, slotOf(id)), 0) + 1;
    if (used > this.ids.length) this.grow(used);
    this.ids.fill(0);
    for (const id of [...alive, ...free]) this.ids[slotOf(id)] = id;
    this.used = used;
    this.retired = 0;
    this.firstFree = 0;
    for (let slot = used - 1; slot > 0; slot--) {
      if (this.ids[slot] !== 0) continue;
      this.ids[slot] = slot;
      this.release(slot, frame);
    }
    for (const id of free.toReversed()) this.release(id, frame);
    for (const id of alive) this.tables[slotOf(id)] = 0;
    this.alive = alive.length;
  }

  /** Saves the counters. History copies `ids`, `tables` and `rows` itself, since it finds past entities through them. */
  save(previous?: IndexState): IndexState {
    const { used, alive, firstFree, retired } = this;
    const isSame =
      previous?.used === used &&
      previous.alive === alive &&
      previous.firstFree === firstFree &&
      previous.retired === retired;
    return isSame ? previous : { used, alive, firstFree, retired };
  }

  restore({ used, alive, firstFree, retired }: IndexState): void {
    this.used = used;
    this.alive = alive;
    this.firstFree = firstFree;
    this.retired = retired;
  }

  /** Why `entity` is not alive, as the end of a sentence. */
  whyDead(entity: Entity): string {
    const slot = slotOf(entity);
    const known = Number.isSafeInteger(entity) && entity > 0 && slot > 0 && slot < this.used;
    if (!known || entity > this.ids[slot]) return 'no entity of this world has had that id';
    if (entity < this.ids[slot]) return 'the entity was despawned';
    return `the entity was despawned in frame ${-1 - this.tables[slot]}`;
  }

  /** The error for trying `action`, such as 'set Health.hp on', with an entity that is not alive. */
  deadError(action: string, entity: Entity): TickscopeError {
    if (typeof entity !== 'number') {
      return new TickscopeError(
        'bad-argument',
        `Cannot ${action} ${describeValue(entity)}: an entity is a whole number.`,
      );
    }
    return new TickscopeError('dead-entity', `Cannot ${action} ${entityText(entity)}: ${this.whyDead(entity)}.`);
  }

  private grow(capacity: number): void {
    const { ids, tables, rows } = this;
    this.ids = new Float64Array(capacity);
    this.tables = new Int32Array(capacity);
    this.rows = new Int32Array(capacity);
    this.ids.set(ids);
    this.tables.set(tables);
    this.rows.set(rows);
  }
}
