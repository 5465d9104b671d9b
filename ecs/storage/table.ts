import type { Type } from '../components/type.js';
import type { Column } from './column.js';
import { Store } from './store.js';

const MIN_CAPACITY = 8;

/** The entities of one archetype: a row each, and a column for each field. */
export class Table {
  readonly id: number;
  /** In order of definition. */
  readonly types: readonly Type[];
  /** By type id. */
  readonly stores: (Store | undefined)[] = [];
  readonly columns: Column[] = [];
  /** By type id: the table that differs from this one by just that type. */
  readonly neighbours: (Table | undefined)[] = [];
  entities = new Float64Array(0);
  count = 0;
  capacity = 0;
  /** Goes up whenever rows arrive, or move to new arrays. */
  version = 0;
  readonly hasRelations: boolean;
  /** Whether queries and monitors know of it. A table that is only passed on the way to another stays closed. */
  open = false;
  /** How many entities were spawned into this table, and despawned from it. */
  spawned = 0;
  despawned = 0;
  readonly moves = new Map<Table, Move>();
  private lastMove: Move | undefined = undefined;

  constructor(id: number, types: readonly Type[]) {
    this.id = id;
    this.types = types;
    this.hasRelations = types.some((type) => type.isRelation);
    for (const type of types) {
      const store = new Store(type);
      this.stores[type.id] = store;
      this.columns.push(...store.columns);
    }
  }

  has(type: Type): boolean {
    return this.stores[type.id] !== undefined;
  }

  /** The store of a type that this table is known to have. */
  store(type: Type): Store {
    return this.stores[type.id] as Store;
  }

  /** The variant that holds this table's value of a shared component. */
  variantOf(family: Type): Type | undefined {
    return this.types.find((type) => type.variant?.family === family);
  }

  /** Makes sure that `extra` more rows fit. */
  reserve(extra: number): void {
    const needed = this.count + extra;
    if (needed > this.capacity) this.resize(Math.max(needed, this.capacity * 2, MIN_CAPACITY));
  }

  resize(capacity: number): void {
    const entities = new Float64Array(capacity);
    entities.set(this.entities.subarray(0, this.count));
    this.entities = entities;
    this.capacity = capacity;
    this.version++;
    for (const type of this.types) this.store(type).resize(capacity, this.count);
  }

  /** Gives the table `count` rows. `write` fills `entities` and the columns, once they have room. */
  restoreRows(count: number, write: () => void): void {
    this.reserve(count - this.count);
    write();
    for (const column of this.columns) if (column.bits === undefined) column.fill(undefined, count, this.count);
    this.count = count;
    this.version++;
  }

  moveTo(to: Table): Move {
    if (this.lastMove !== undefined && this.lastMove.to === to) return this.lastMove;
    let move = this.moves.get(to);
    if (move === undefined) {
      move = new Move(this, to);
      this.moves.set(to, move);
    }
    this.lastMove = move;
    return move;
  }
}

/** What it takes to move a row from one table to another, worked out once. */
export class Move {
  readonly from: Table;
  readonly to: Table;
  readonly added: readonly Type[];
  readonly removed: readonly Type[];
  /** Columns that both tables have: `sources[i]` is copied to `targets[i]`. */
  readonly sources: readonly Column[];
  readonly targets: readonly Column[];
  /** Columns that only `to` has. */
  readonly newColumns: readonly Column[];
  /** How many entities have made this move. */
  entitiesMoved = 0;

  constructor(from: Table, to: Table) {
    const kept = from.types.filter((type) => to.has(type));
    this.from = from;
    this.to = to;
    this.added = to.types.filter((type) => !from.has(type));
    this.removed = from.types.filter((type) => !to.has(type));
    this.sources = kept.flatMap((type) => from.store(type).columns);
    this.targets = kept.flatMap((type) => to.store(type).columns);
    this.newColumns = this.added.flatMap((type) => to.store(type).columns);
  }
}
