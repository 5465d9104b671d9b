import type { Entity } from '../entities/entity.js';
import type { CommandQueue } from '../reactions/command-queue.js';
import { TableView } from '../storage/archetype.js';
import type { Rows } from '../storage/rows.js';
import type { Table } from '../storage/table.js';
import type { Access } from '../terms/term.js';
import { CursorLevel } from './cursor-level.js';
import type { RowRange, Selection } from './selection.js';

/** A game's callback. Its arguments are typed where the query is made. */
export type Callback = (first: number, ...rest: unknown[]) => void;

/** The arguments of a call with many. It is filled right before each call, so nested calls can share it. */
const args: unknown[] = [];

/** Calls back for each row. A loop for each common number of views keeps the call free of spreading. */
function callRows(
  level: CursorLevel,
  width: number,
  ids: ArrayLike<Entity>,
  start: number,
  end: number,
  call: Callback,
): void {
  const { at, views } = level;
  const a = views[0];
  const b = views[1];
  if (width === 0) {
    for (let row = start; row < end; row++) call(ids[row]);
  } else if (width === 1) {
    for (let row = start; row < end; row++) {
      at.row = row;
      call(ids[row], a);
    }
  } else if (width === 2) {
    for (let row = start; row < end; row++) {
      at.row = row;
      call(ids[row], a, b);
    }
  } else if (width <= 4) {
    const c = views[2];
    const d = views[3];
    for (let row = start; row < end; row++) {
      at.row = row;
      if (width === 3) call(ids[row], a, b, c);
      else call(ids[row], a, b, c, d);
    }
  } else {
    for (let row = start; row < end; row++) {
      at.row = row;
      args.length = width + 1;
      args[0] = ids[row];
      for (let i = 0; i < width; i++) args[i + 1] = views[i];
      Reflect.apply(call, undefined, args);
    }
  }
}

function markWritten(table: Table, accesses: readonly Access[]): void {
  for (let i = 0; i < accesses.length; i++) {
    const store = table.stores[accesses[i].of.id];
    if (store !== undefined && accesses[i].writable) store.version++;
  }
}

function arraysOf(view: TableView, access: Access): unknown {
  const store = view.table.stores[access.of.id];
  return store === undefined ? undefined : view.arraysOf(store);
}

function callTable(view: TableView, count: number, accesses: readonly Access[], call: Callback): void {
  const width = accesses.length;
  if (width === 1) call(count, arraysOf(view, accesses[0]), view);
  else if (width === 2) call(count, arraysOf(view, accesses[0]), arraysOf(view, accesses[1]), view);
  else if (width === 3) {
    call(count, arraysOf(view, accesses[0]), arraysOf(view, accesses[1]), arraysOf(view, accesses[2]), view);
  } else {
    args.length = width + 2;
    args[0] = count;
    for (let i = 0; i < width; i++) args[i + 1] = arraysOf(view, accesses[i]);
    args[width + 1] = view;
    Reflect.apply(call, undefined, args);
  }
}

interface Needs {
  readonly commands: CommandQueue;
  readonly rows: Rows;
}

/** Walks a selection's rows for a callback. Structural changes are deferred until the walk ends. */
export class Iteration {
  private readonly needs: Needs;
  private readonly levels: CursorLevel[] = [];
  private readonly views: TableView[] = [];

  constructor(needs: Needs) {
    this.needs = needs;
  }

  viewOf(table: Table): TableView {
    this.views[table.id] ??= new TableView(table);
    return this.views[table.id];
  }

  /** Walks `given`, or else all of `selection`, a row or a table at a time. */
  walk(
    selection: Selection,
    accesses: readonly Access[],
    call: Callback,
    byTable: boolean,
    given?: readonly RowRange[],
  ): void {
    const { commands } = this.needs;
    const ranges = given ?? (selection.matchesWholeTables ? undefined : selection.ranges());
    const depth = commands.depth++;
    try {
      if (ranges === undefined) {
        const { tables } = selection;
        for (let i = 0; i < tables.length; i++) {
          const table = tables[i];
          if (table.count > 0) this.visit(table, 0, table.count, accesses, call, byTable);
        }
      } else {
        for (const { table, start, end } of ranges) this.visit(table, start, end, accesses, call, byTable);
      }
    } catch (error) {
      // The changes asked for so far are still made, and then this is thrown.
      if (depth > 0) throw error;
      commands.keepError(error);
    } finally {
      commands.depth = depth;
    }
    if (commands.needsFlush) commands.flush();
  }

  /** Calls back once for a living entity, with its views and then `last`. Call it only while changes are being deferred. */
  visitOne(entity: Entity, accesses: readonly Access[], writable: boolean, call: Callback, ...last: unknown[]): void {
    const { needs } = this;
    const table = needs.rows.tableOf(entity);
    const level = this.level();
    level.pointAt(table, accesses, writable);
    level.at.row = needs.rows.rowOf(entity);
    if (writable) markWritten(table, accesses);
    call(entity, ...level.views.slice(0, accesses.length), ...last);
  }

  private visit(
    table: Table,
    start: number,
    end: number,
    accesses: readonly Access[],
    call: Callback,
    byTable: boolean,
  ): void {
    try {
      if (byTable) {
        const whole = start === 0 && end === table.count;
        callTable(whole ? this.viewOf(table) : new TableView(table, start, end), end - start, accesses, call);
      } else {
        const level = this.level();
        level.pointAt(table, accesses, this.needs.commands.monitoring === 0);
        callRows(level, accesses.length, this.viewOf(table).idsToPass(), start, end, call);
      }
    } finally {
      markWritten(table, accesses);
    }
  }

  /** Nested iterations each need their own cursors, or the inner one would move those of the outer. */
  private level(): CursorLevel {
    const { depth } = this.needs.commands;
    this.levels[depth] ??= new CursorLevel();
    return this.levels[depth];
  }
}
