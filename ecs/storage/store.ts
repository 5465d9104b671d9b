import { copyValue } from '../basics/copy-value.js';
import { type Field, fromCell, t } from '../components/field.js';
import { Template, type Type, UNSET } from '../components/type.js';
import { type Cells, Column } from './column.js';

/** A relation's one column holds, for each source, a map from target to the pair's data. */
const PAIRS = [t.object()];

/** The columns of one component in one table. */
export class Store {
  readonly type: Type;
  readonly columns: readonly Column[];
  /** The columns by field name, as `eachTable` hands them out. */
  arrays: Record<string, Cells> = {};
  /** Goes up whenever the columns are written or handed out for writing. */
  version = 0;

  constructor(type: Type, fields: readonly Field[] = type.isRelation ? PAIRS : type.fields) {
    this.type = type;
    this.columns = fields.map((field) => new Column(field));
  }

  /** One row of a type's fields, with their defaults, outside any table. */
  static single(type: Type): Store {
    const store = new Store(type, type.fields);
    store.resize(1, 0);
    store.reset(0);
    return store;
  }

  reset(row: number): void {
    for (const column of this.columns) column.reset(row);
  }

  resize(capacity: number, count: number): void {
    for (const column of this.columns) column.resize(capacity, count);
    if (this.type.isRelation) return;
    const arrays: Record<string, Cells> = {};
    for (const [i, name] of this.type.names.entries()) arrays[name] = this.columns[i].cells;
    this.arrays = arrays;
  }

  /** A plain copy of one row's values. */
  read(row: number): Record<string, unknown> {
    const values: Record<string, unknown> = {};
    const { names } = this.type;
    for (let i = 0; i < names.length; i++) {
      const column = this.columns[i];
      values[names[i]] = fromCell(column.field, column.cells[row]);
    }
    return values;
  }

  write(row: number, cells: readonly unknown[]): void {
    this.version++;
    for (let i = 0; i < cells.length; i++) {
      const cell = cells[i];
      if (cell !== UNSET) this.columns[i].cells[row] = cell instanceof Template ? copyValue(cell.value) : cell;
    }
  }

  fill(cells: readonly unknown[], start: number, end: number): void {
    if (cells.some((cell) => cell instanceof Template)) {
      for (let row = start; row < end; row++) this.write(row, cells);
      return;
    }
    this.version++;
    for (let i = 0; i < cells.length; i++) {
      if (cells[i] !== UNSET) this.columns[i].fill(cells[i], start, end);
    }
  }
}
