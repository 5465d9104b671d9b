import type { Type } from '../components/type.js';
import { type Entity, slotOf } from '../entities/entity.js';
import type { Rows } from '../storage/rows.js';
import type { Table } from '../storage/table.js';
import type { TableGraph } from '../storage/table-graph.js';
import { SlotColumn, type SlotColumns } from './slot-columns.js';

interface Needs {
  readonly graph: TableGraph;
  readonly rows: Rows;
  readonly slotColumns: SlotColumns;
}

/** Finds writes to one component by comparing its columns with a copy, since typed arrays cannot report them. */
export class WriteDetector {
  private readonly needs: Needs;
  private readonly type: Type;
  /** By field, then by slot: the value last seen. */
  readonly copies: SlotColumn[];
  /** The versions at which each table was last compared. */
  private readonly seen = new Map<Table, number>();

  constructor(needs: Needs, type: Type) {
    this.needs = needs;
    this.type = type;
    this.copies = type.fields.map((field) => needs.slotColumns.add(new SlotColumn(field)));
  }

  /** Takes an entity's present values as seen. */
  remember(entity: Entity): void {
    const { needs } = this;
    const slot = slotOf(entity);
    const { columns } = needs.rows.tableOf(entity).store(this.type);
    for (const [i, copy] of this.copies.entries()) copy.put(slot, columns[i].cells[needs.rows.rowOf(entity)]);
  }

  /** Reports each entity whose values differ from those last seen, with how many fields do. */
  compare(changed: (entity: Entity, fields: number) => void): void {
    const { copies } = this;
    const { graph, slotColumns } = this.needs;
    for (const table of graph.open) {
      const store = table.stores[this.type.id];
      if (store === undefined) continue;
      // All three only go up, so the sum changes whenever one does. After a rewind, the copies are different too.
      const version = table.version + store.version + slotColumns.restores;
      if (this.seen.get(table) === version) continue;
      this.seen.set(table, version);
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
