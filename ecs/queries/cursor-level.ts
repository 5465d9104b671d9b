import { CurrentRow, Cursor } from '../storage/cursor.js';
import type { Table } from '../storage/table.js';
import type { Access } from '../terms/term.js';

/** The cursors of one depth of nested iteration. All queries share them, so game code meets few hidden classes. */
export class CursorLevel {
  readonly at = new CurrentRow();
  /** The views for the table being iterated, in the order of the query's terms. */
  readonly views: unknown[] = [];
  private readonly readers: (Cursor | undefined)[] = [];
  private readonly writers: (Cursor | undefined)[] = [];

  /** Points `views` at the columns of `table`. The view of a component that it lacks is undefined. */
  pointAt(table: Table, accesses: readonly Access[], allowWrites: boolean): void {
    for (let i = 0; i < accesses.length; i++) {
      const { of, writable } = accesses[i];
      const store = table.stores[of.id];
      if (store === undefined) {
        this.views[i] = undefined;
        continue;
      }
      const writes = writable && allowWrites;
      const cursors = writes ? this.writers : this.readers;
      const cursor = cursors[of.id] ?? new Cursor(store, this.at, writes);
      cursors[of.id] = cursor;
      cursor.pointAt(store);
      this.views[i] = cursor.view;
    }
  }
}
