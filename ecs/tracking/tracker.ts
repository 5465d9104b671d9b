import { type Field, t } from '../components/field.js';
import type { Type } from '../components/type.js';
import { type Entity, slotOf } from '../entities/entity.js';
import type { Moved } from '../reactions/monitors.js';
import { Column } from '../storage/column.js';
import type { Table } from '../storage/table.js';
import type { Core } from '../world/core.js';

/** A value for each entity slot. A world lists these, since its future depends on them and a rewind has to restore them. */
export class SlotColumn extends Column {
  /** Goes up with every write. */
  version = 0;
  /** Set by a rewind to a time before this column was made. */
  lost = false;

  constructor(core: Core, field: Field) {
    super(field);
    core.slotColumns.push(this);
  }

  put(slot: number, cell: unknown): void {
    const { length } = this.cells;
    if (slot >= length) this.resize(Math.max(slot + 1, length * 2), length);
    this.cells[slot] = cell;
    this.version++;
  }
}

/** A time for each entity. */
export class Stamps extends SlotColumn {
  constructor(core: Core) {
    super(core, t.f64());
  }

  get(entity: Entity): number {
    const slot = slotOf(entity);
    return slot < this.cells.length ? (this.cells[slot] as number) : 0;
  }

  set(entity: Entity, time: number): void {
    this.put(slotOf(entity), time);
  }
}

/** Finds writes to one component by comparing its columns with a copy, since typed arrays cannot report them. */
export class Shadow {
  private readonly core: Core;
  private readonly type: Type;
  /** By field, then by slot: the value last seen. */
  readonly copies: SlotColumn[];
  /** The versions at which each table was last compared. */
  private readonly seen = new Map<Table, number>();

  constructor(core: Core, type: Type) {
    this.core = core;
    this.type = type;
    this.copies = type.fields.map((field) => new SlotColumn(core, field));
  }

  /** Takes an entity's present values as seen. */
  remember(entity: Entity): void {
    const { core } = this;
    const slot = slotOf(entity);
    const { columns } = core.tableOf(entity).store(this.type);
    for (const [i, copy] of this.copies.entries()) copy.put(slot, columns[i].cells[core.rowOf(entity)]);
  }

  /** Reports each entity whose values differ from those last seen, with how many fields do. */
  compare(changed: (entity: Entity, fields: number) => void): void {
    const { copies } = this;
    for (const table of this.core.graph.open) {
      const store = table.stores[this.type.id];
      if (store === undefined || this.seen.get(table) === table.version + store.version) continue;
      this.seen.set(table, table.version + store.version);
      for (let row = 0; row < table.count; row++) {
        const entity = table.entities[row];
        const slot = slotOf(entity);
        let fields = 0;
        for (let i = 0; i < copies.length; i++) {
          const cell = store.columns[i].cells[row];
          if (Object.is(cell, copies[i].cells[slot])) continue;
          copies[i].put(slot, cell);
          fields++;
        }
        if (fields > 0) changed(entity, fields);
      }
    }
  }
}

/** When each entity gained, lost and changed one type; or, with no type, when it last had any structural change. */
export class Tracker {
  readonly added: Stamps;
  readonly removed: Stamps;
  readonly changed: Stamps;
  private readonly core: Core;
  private readonly type: Type | undefined;
  private shadow: Shadow | undefined;

  constructor(core: Core, type: Type | undefined) {
    this.core = core;
    this.type = type;
    this.added = new Stamps(core);
    this.removed = new Stamps(core);
    this.changed = new Stamps(core);
    this.begin();
    core.monitors.moves.add((entity, moved) => this.moved(entity, moved), true);
  }

  /** Starts looking for writes too. */
  watchValues(): void {
    if (this.shadow !== undefined || this.type === undefined) return;
    const shadow = new Shadow(this.core, this.type);
    this.forEachOwner((entity) => shadow.remember(entity));
    this.shadow = shadow;
  }

  /** After a rewind to before it was made, starts afresh as it did then. */
  wake(): void {
    const { shadow } = this;
    if (shadow?.copies.some(({ lost }) => lost)) {
      for (const copy of shadow.copies) copy.lost = false;
      this.forEachOwner((entity) => shadow.remember(entity));
    }
    if (this.added.lost) this.begin();
  }

  /** Stamps the writes made since the last call. */
  readonly sync = (): void => {
    this.shadow?.compare((entity) => this.changed.set(entity, this.core.schedule.clock));
  };

  private begin(): void {
    this.added.lost = false;
    this.removed.resize(0, 0);
    this.removed.version++;
    // What is already there is dated just before now, so that a system that is running sees it as new.
    this.forEachOwner((entity) => this.arrive(entity, this.core.schedule.clock - 0.5));
  }

  private forEachOwner(visit: (entity: Entity) => void): void {
    for (const table of this.core.graph.open) {
      if (this.type && !table.has(this.type)) continue;
      for (let row = 0; row < table.count; row++) visit(table.entities[row]);
    }
  }

  private arrive(entity: Entity, time: number): void {
    this.added.set(entity, time);
    // Half a tick later, so that the system that added it sees it as changed in its next run.
    this.changed.set(entity, time + 0.5);
    this.shadow?.remember(entity);
  }

  private moved(entity: Entity, { move, pairs }: Moved): void {
    const { type, core } = this;
    if (move.to === core.graph.nowhere) {
      this.removed.set(entity, 0);
      return;
    }
    const among = (parts: readonly { type: Type }[] = []) => parts.some((part) => part.type === type);
    if (type === undefined || move.added.includes(type) || among(pairs?.added))
      this.arrive(entity, core.schedule.clock);
    if (type && (move.removed.includes(type) || among(pairs?.removed))) this.removed.set(entity, core.schedule.clock);
  }
}
