import { t } from '../components/field.js';
import { type Entity, slotOf } from '../entities/entity.js';
import { Column } from '../storage/column.js';

/** A value for each entity slot. A world lists these, since its future depends on them and a rewind has to restore them. */
export class SlotColumn extends Column {
  /** Goes up with every write. */
  version = 0;
  /** Set by a rewind to a time before this column was made. */
  lost = false;

  put(slot: number, cell: unknown): void {
    const { length } = this.cells;
    if (slot >= length) this.resize(Math.max(slot + 1, length * 2), length);
    this.cells[slot] = cell;
    this.version++;
  }
}

/** A time for each entity. */
export class Stamps extends SlotColumn {
  constructor() {
    super(t.f64());
  }

  get(entity: Entity): number {
    const slot = slotOf(entity);
    return slot < this.cells.length ? (this.cells[slot] as number) : 0;
  }

  set(entity: Entity, time: number): void {
    this.put(slotOf(entity), time);
  }
}

/** Lists the slot columns of a world. Its future depends on them, so a rewind has to restore them. */
export class SlotColumns {
  private readonly columns: SlotColumn[] = [];

  /** In the order they were made. None is ever removed. */
  get all(): readonly SlotColumn[] {
    return this.columns;
  }

  add<Made extends SlotColumn>(column: Made): Made {
    this.columns.push(column);
    return column;
  }
}
