import { type Entity, slotOf } from '../entities/entity.js';
import type { EntityIndex } from '../entities/entity-index.js';
import type { Move, Table } from './table.js';
import type { TableGraph } from './table-graph.js';

/** Finds the row of each entity, and moves rows between tables with the entity index kept in step. It checks nothing. */
export class Rows {
  private readonly index: EntityIndex;
  private readonly graph: TableGraph;
  private readonly tableOpened: (table: Table) => void;

  constructor(index: EntityIndex, graph: TableGraph, tableOpened: (table: Table) => void) {
    this.index = index;
    this.graph = graph;
    this.tableOpened = tableOpened;
  }

  /** The table of a living entity. */
  tableOf(entity: Entity): Table {
    return this.graph.byId[this.index.tables[slotOf(entity)]];
  }

  /** The row of a living entity in its table. */
  rowOf(entity: Entity): number {
    return this.index.rows[slotOf(entity)];
  }

  /** Makes a table known to queries and monitors. */
  open(table: Table): void {
    this.graph.openTable(table);
    this.tableOpened(table);
  }

  /** Fills the next row of the destination with defaults, and gives its number. If a default throws, nothing has changed. */
  prepare({ to, newColumns }: Move): number {
    const row = to.count;
    if (row === to.capacity) to.reserve(1);
    for (let i = 0; i < newColumns.length; i++) newColumns[i].reset(row);
    if (!to.open) this.open(to);
    return row;
  }

  /** Like `prepare`, for `count` rows. */
  prepareMany({ to, newColumns }: Move, count: number): number {
    to.reserve(count);
    for (const column of newColumns) column.resetRange(to.count, to.count + count);
    if (!to.open) this.open(to);
    return to.count;
  }

  /** Puts an entity that has no row into the prepared one. */
  place(entity: Entity, to: Table): void {
    const { index } = this;
    const slot = slotOf(entity);
    const row = to.count++;
    to.entities[row] = entity;
    to.version++;
    index.tables[slot] = to.id;
    index.rows[slot] = row;
  }

  /** Moves an entity to the prepared row. */
  move(entity: Entity, move: Move): void {
    const { from, to, sources, targets } = move;
    move.entitiesMoved++;
    const row = this.index.rows[slotOf(entity)];
    for (let i = 0; i < targets.length; i++) targets[i].copy(to.count, sources[i], row);
    this.drop(from, row);
    this.place(entity, to);
  }

  /** Removes a row by moving the last one into its place. */
  drop(table: Table, row: number): void {
    const last = --table.count;
    const { columns, entities } = table;
    for (let i = 0; i < columns.length; i++) columns[i].swapRemove(row, last);
    const moved = entities[last];
    entities[row] = moved;
    this.index.rows[slotOf(moved)] = row;
  }

  /** Moves every entity of a table to the prepared rows, in order. */
  moveAll(move: Move): void {
    const { from, to, sources, targets } = move;
    move.entitiesMoved += from.count;
    const { tables, rows } = this.index;
    const { count, entities } = from;
    const start = to.count;
    for (let i = 0; i < targets.length; i++) targets[i].copyRange(start, sources[i], 0, count);
    const arrivals = to.entities;
    const { id } = to;
    for (let row = 0; row < count; row++) {
      const entity = entities[row];
      const slot = slotOf(entity);
      arrivals[start + row] = entity;
      tables[slot] = id;
      rows[slot] = start + row;
    }
    to.count += count;
    to.version++;
    this.empty(from);
  }

  empty(table: Table): void {
    for (const column of table.columns) column.release(table.count);
    table.count = 0;
  }
}
