import type { Column } from '../../../ecs/storage/column.js';
import type { Table } from '../../../ecs/storage/table.js';
import type { Core } from '../../../ecs/world/core.js';
import type { IgnoreList } from '../../history/ignore-list.js';
import { Captured } from '../../history/snapshots/captured.js';
import { type Chunks, captureColumn, cellAt, joinChunks } from '../../history/snapshots/chunks.js';
import type { TableSnapshot } from '../../history/snapshots/snapshot.js';

/**
 * The columns that history leaves out. A rewind moves their values along with their rows, and otherwise leaves them alone.
 * An entity that it brings back needs some value, so a snapshot has the one that each row came with.
 */
export class IgnoredFields {
  private readonly core: Core;
  private readonly list: IgnoreList;
  private readonly byTable = new Map<Table, Map<Column, string>>();
  /** By field and entity, the values that rewinds have found in the world. */
  private readonly found = new Map<string, Map<number, unknown>>();

  constructor(core: Core, list: IgnoreList) {
    this.core = core;
    this.list = list;
  }

  /** The ignored columns of a table, each with its field's path. */
  in(table: Table): ReadonlyMap<Column, string> {
    let columns = this.byTable.get(table);
    if (columns) return columns;
    columns = new Map();
    for (const type of table.types.filter(({ kind }) => kind === 'component'))
      for (const [i, column] of table.store(type).columns.entries())
        if (this.list.has(type.name, type.names[i])) columns.set(column, `${type.name}.${type.names[i]}`);
    this.byTable.set(table, columns);
    return columns;
  }

  /** The cells of such a column, after its rows have moved. */
  capture({ entities, count }: Table, { cells }: Column, before: TableSnapshot, earlier: Chunks): Chunks {
    const known = new Map(Array.from(joinChunks(before.entities), (entity, row) => [entity, cellAt(earlier, row)]));
    const made = Array.from(
      { length: count },
      (_, row) => known.get(entities[row]) ?? new Captured('ignored', cells[row]),
    );
    return captureColumn(made, count, earlier);
  }

  /** Called before a rewind moves any row. */
  remember(): void {
    for (const table of this.core.graph.open) {
      for (const [{ cells }, path] of this.in(table)) {
        const values = this.found.get(path) ?? new Map();
        this.found.set(path, values);
        for (let row = 0; row < table.count; row++) values.set(table.entities[row], cells[row]);
      }
    }
  }

  /** Fills such a column once a rewind has put its table's rows in place. */
  restore({ entities }: Table, column: Column, path: string, wanted: Chunks, count: number): void {
    const values = this.found.get(path);
    for (let row = 0; row < count; row++)
      (column.cells as unknown[])[row] = values?.has(entities[row])
        ? values.get(entities[row])
        : (cellAt(wanted, row) as Captured).source;
  }

  /** Called when the world is in the present again. */
  forget(): void {
    this.found.clear();
  }
}
