import { copyUnlessSame, type Rewindable } from '../basics/rewindable.js';
import { t } from '../components/field.js';
import { type Entity, slotOf } from '../entities/entity.js';
import { Column } from '../storage/column.js';

/** A value for each entity slot. Add it to the world's `SlotColumns`. */
export class SlotColumn extends Column {
  /** Goes up with every write. */
  version = 0;
  /** Set by a rewind to a time before this column was made. Its owner then has to fill it again. */
  needsRestart = false;

  put(slot: number, cell: unknown): void {
    const { length } = this.cells;
    if (slot >= length) this.resize(Math.max(slot + 1, length * 2), length);
    this.cells[slot] = cell;
    this.version++;
  }

  /** Gives the column `length` cells, all of which `write` fills. */
  restoreCells(length: number, write: () => void): void {
    this.resize(length, 0);
    write();
    this.version++;
  }
}

/** A time for each entity. */
export class Timestamps extends SlotColumn {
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

/** Lists the slot columns of a world. Change filters and signals depend on them, so a rewind has to restore them. */
export class SlotColumns implements Rewindable<readonly boolean[]> {
  private restoreCount = 0;
  private readonly columns: SlotColumn[] = [];

  /** In the order they were made. None is ever removed. */
  get all(): readonly SlotColumn[] {
    return this.columns;
  }

  /** Goes up with every rewind. */
  get restores(): number {
    return this.restoreCount;
  }

  add<Made extends SlotColumn>(column: Made): Made {
    this.columns.push(column);
    return column;
  }

  /** Saves which columns exist and need a restart. History copies their cells itself, and puts them back with `restoreCells`. */
  save(previous?: readonly boolean[]): readonly boolean[] {
    return copyUnlessSame(
      this.columns.map((column) => column.needsRestart),
      previous,
    );
  }

  restore(state: readonly boolean[]): void {
    for (const [i, column] of this.columns.entries()) column.needsRestart = state[i] ?? true;
    this.restoreCount++;
  }
}
