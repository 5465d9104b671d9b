import { copyUnlessSame, type Rewindable } from '../basics/rewindable.js';
import { fromCell } from '../components/field.js';
import type { Registry } from '../components/registry.js';
import type { Type } from '../components/type.js';
import { Table } from './table.js';

/** Every table of a world, and the cached edges between them. */
export class TableGraph implements Rewindable<readonly Table[]> {
  /** Stands for no table: a spawn is a move from here, and a despawn a move to here. It never has rows. */
  readonly nowhere = new Table(0, []);
  /** The table of entities without components. */
  readonly root = new Table(1, []);
  readonly byId: Table[] = [this.nowhere, this.root];
  private openTables: Table[] = [];
  private readonly byKey = new Map<string, Table>([['', this.root]]);
  private readonly registry: Registry;

  constructor(registry: Registry) {
    this.registry = registry;
  }

  /** The tables that queries visit, in that order. The array only grows: any other change replaces it. */
  get open(): readonly Table[] {
    return this.openTables;
  }

  openTable(table: Table): void {
    table.open = true;
    this.openTables.push(table);
  }

  /** Closes the open tables that have no rows, and gives them. */
  closeEmptyTables(): Table[] {
    const empty = this.openTables.filter(({ count }) => count === 0);
    this.restore(this.openTables.filter(({ count }) => count > 0));
    return empty;
  }

  /** Saves which tables are open. History copies their rows itself, and puts them back with `Table.restoreRows`. */
  save(previous?: readonly Table[]): readonly Table[] {
    return copyUnlessSame(this.openTables, previous);
  }

  restore(open: readonly Table[]): void {
    for (const table of this.openTables) table.open = false;
    this.openTables = [];
    for (const table of open) this.openTable(table);
  }

  with(table: Table, type: Type): Table {
    if (table.stores[type.id] !== undefined) return table;
    return table.neighbours[type.id] ?? this.link(table, type, [...table.types, type]);
  }

  without(table: Table, type: Type): Table {
    if (table.stores[type.id] === undefined) return table;
    return table.neighbours[type.id] ?? this.link(table, type, table.types.toSpliced(table.types.indexOf(type), 1));
  }

  /** Like `with`, for any type: a shared value replaces the one before, and a bare shared component keeps it. */
  add(table: Table, type: Type): Table {
    if (type.family && !table.has(type)) {
      const { field, variantOf } = type.family;
      return this.add(table, variantOf(fromCell(field, field.initial())));
    }
    if (type.variant === undefined) return this.with(table, type);
    const { family } = type.variant;
    return this.with(this.with(this.remove(table, family), family), type);
  }

  /** Like `without`, for any type: a shared component and its value go together. */
  remove(table: Table, type: Type): Table {
    if (!table.has(type)) return table;
    const partner = type.variant?.family ?? table.variantOf(type);
    return this.without(partner ? this.without(table, partner) : table, type);
  }

  private link(table: Table, type: Type, types: Type[]): Table {
    this.registry.add(type);
    types.sort((a, b) => a.id - b.id);
    const key = types.map(({ id }) => id).join();
    let neighbour = this.byKey.get(key);
    if (neighbour === undefined) {
      neighbour = new Table(this.byId.length, types);
      this.byId.push(neighbour);
      this.byKey.set(key, neighbour);
    }
    table.neighbours[type.id] = neighbour;
    neighbour.neighbours[type.id] = table;
    return neighbour;
  }
}
