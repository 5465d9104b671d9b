import { type Entity, slotOf } from '../entities/entity.js';
import type { Moved } from '../reactions/monitors.js';
import type { Core } from '../world/core.js';
import type { Move, Table } from './table.js';

/** Carries rows between tables, keeping the entity index in step, and announces it. It checks nothing. */
export class Rows {
  private readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }

  /** Whether anything waits to hear of structural changes. */
  get heard(): boolean {
    return this.core.monitors.count + this.core.observers.structural > 0;
  }

  open(table: Table): void {
    table.open = true;
    this.core.graph.open.push(table);
    this.core.monitors.tellTable(this.core.monitors.opened, table);
  }

  /** Readies the next row of the destination with defaults. If a default throws, nothing has changed. */
  prepare({ to, fresh }: Move): number {
    const row = to.count;
    if (row === to.capacity) to.reserve(1);
    for (let i = 0; i < fresh.length; i++) fresh[i].reset(row);
    if (!to.open) this.open(to);
    return row;
  }

  /** Like `prepare`, for `count` rows. */
  prepareMany({ to, fresh }: Move, count: number): number {
    to.reserve(count);
    for (const column of fresh) column.resetRange(to.count, to.count + count);
    if (!to.open) this.open(to);
    return to.count;
  }

  /** Puts an entity that has no row into the prepared one. */
  place(entity: Entity, to: Table): void {
    const { index } = this.core;
    const slot = slotOf(entity);
    const row = to.count++;
    to.entities[row] = entity;
    to.version++;
    index.tables[slot] = to.id;
    index.rows[slot] = row;
  }

  /** Moves an entity to the prepared row. */
  carry(entity: Entity, move: Move): void {
    const { from, to, sources, targets } = move;
    move.traffic++;
    const row = this.core.index.rows[slotOf(entity)];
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
    this.core.index.rows[slotOf(moved)] = row;
  }

  /** Moves every entity of a table to the prepared rows, in order. */
  carryAll(move: Move): void {
    const { from, to, sources, targets } = move;
    move.traffic += from.count;
    const { tables, rows } = this.core.index;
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

  /** Tells of what is about to go, while it can be read: observers first, then monitors. */
  announceBefore(entity: Entity, moved: Moved): void {
    const { observers, monitors, graph } = this.core;
    if (observers.structural > 0) {
      if (moved.move.to === graph.nowhere) observers.notify('despawn', entity, undefined, undefined);
      for (const { isRelation, definition } of moved.move.removed) {
        if (!isRelation) observers.notify('remove', entity, definition, definition);
      }
      for (const pair of moved.pairs?.removed ?? []) observers.notify('remove', entity, pair, pair);
    }
    monitors.before(entity, moved);
  }

  /** Tells of what has come: monitors first, then observers. */
  announceAfter(entity: Entity, moved: Moved): void {
    const { observers, monitors, graph } = this.core;
    monitors.after(entity, moved);
    if (observers.structural === 0) return;
    if (moved.move.from === graph.nowhere) observers.notify('spawn', entity, undefined, undefined);
    for (const { isRelation, definition } of moved.move.added) {
      if (!isRelation) observers.notify('add', entity, definition, definition);
    }
    for (const pair of moved.pairs?.added ?? []) observers.notify('add', entity, pair, pair);
  }
}
