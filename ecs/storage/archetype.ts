import { TickscopeError } from '../basics/error.js';
import type { ComponentOf } from '../components/component.js';
import type { Columns, Schema } from '../components/field.js';
import type { Shared } from '../components/shared.js';
import { type Definition, typeOf } from '../components/type.js';
import type { Cells } from './column.js';
import type { Store } from './store.js';
import type { Table } from './table.js';

/** The entities that have one set of components. In `eachTable` it covers just the rows of that call. */
export interface Archetype {
  readonly id: number;
  readonly components: readonly Definition[];
  readonly count: number;
  /** The id of each row. Rows from `count` on are unused. Valid until the next structural change. */
  readonly entities: Readonly<Float64Array>;
  /** The columns of a component, listed in the query or not. Valid until the next structural change. */
  columns<S extends Schema>(component: ComponentOf<S>): Columns<S> | undefined;
  /** The value of a shared component. */
  shared<Value>(component: Shared<Value>): Value | undefined;
}

/** A table, or with `start` and `end` a range of its rows, as games see it. */
export class TableView implements Archetype {
  readonly table: Table;
  private readonly start: number;
  private readonly end: number | undefined;
  /** The ids for `idsToPass`. It starts with a non-number, so that the engine keeps them as heap numbers and does not unbox them. */
  private readonly boxed: unknown[] = [null];
  private hasBoxes = false;
  private boxedAt = -1;
  private boxedCount = 0;

  constructor(table: Table, start = 0, end?: number) {
    this.table = table;
    this.start = start;
    this.end = end;
  }

  get id(): number {
    return this.table.id;
  }

  get components(): Definition[] {
    return this.table.types.filter((type) => !type.family).map((type) => type.definition);
  }

  get count(): number {
    return (this.end ?? this.table.count) - this.start;
  }

  get entities(): Float64Array {
    return this.start === 0 ? this.table.entities : this.table.entities.subarray(this.start, this.end);
  }

  columns<S extends Schema>(component: ComponentOf<S>): Columns<S> | undefined {
    const store = this.table.stores[typeOf(component).id];
    if (store === undefined) return undefined;
    store.version++;
    return this.arraysOf(store) as Columns<S>;
  }

  shared<Value>(component: Shared<Value>): Value | undefined {
    return this.table.variantOf(typeOf(component))?.variant?.value as Value | undefined;
  }

  /**
   * The table's ids, for passing to a callback. A JavaScript engine allocates a heap number (a box) each time it passes
   * a number over 2^30, so where a table has such ids their boxes are kept from one iteration to the next.
   */
  idsToPass(): ArrayLike<number> {
    const { count, entities, version } = this.table;
    if (this.boxedAt !== version || this.boxedCount !== count) this.updateBoxes();
    return this.hasBoxes ? (this.boxed as number[]) : entities;
  }

  arraysOf({ arrays }: Store): Record<string, Cells> {
    return this.start === 0 ? arrays : this.windows(arrays);
  }

  private updateBoxes(): void {
    const { boxed, table } = this;
    const { count, entities } = table;
    let row = 0;
    while (row < count && entities[row] < 2 ** 30) row++;
    this.hasBoxes = row < count;
    this.boxedAt = table.version;
    this.boxedCount = count;
    if (this.hasBoxes) for (row = 0; row < count; row++) if (boxed[row] !== entities[row]) boxed[row] = entities[row];
  }

  private windows(arrays: Record<string, Cells>): Record<string, Cells> {
    return Object.fromEntries(Object.entries(arrays).map(([name, cells]) => [name, this.window(cells)]));
  }

  /** The rows of a column from `start` on, sharing its memory. */
  private window(cells: Cells): Cells {
    if (ArrayBuffer.isView(cells)) return (cells as unknown as Float64Array).subarray(this.start, this.end);
    // Plain arrays have no views, so each row of the range gets an accessor.
    const rows: unknown[] = [];
    for (let i = 0; i < this.count; i++) {
      const row = this.start + i;
      const set = (value: unknown) => {
        cells[row] = value;
      };
      Object.defineProperty(rows, i, { get: () => cells[row], set, enumerable: true });
    }
    return rows;
  }
}

/** The table behind an archetype. */
export function tableOf(archetype: Archetype): Table {
  if (archetype instanceof TableView) return archetype.table;
  throw new TickscopeError('bad-argument', 'Expected an archetype from query.archetypes() or a monitor.');
}
