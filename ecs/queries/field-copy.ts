import { TickscopeError } from '../basics/error.js';
import { toCell } from '../components/field.js';
import type { Type } from '../components/type.js';
import { type Cells, Column } from '../storage/column.js';
import type { RowRange, Selection } from './selection.js';

function rangesWith(selection: Selection, type: Type): { ranges: RowRange[]; total: number } {
  const ranges = selection.ranges();
  if (ranges.some(({ table }) => !table.has(type))) {
    throw new TickscopeError(
      'missing-component',
      `Cannot copy a field of ${type.name}: not every match has it. Add it to the query.`,
    );
  }
  return { ranges, total: ranges.reduce((sum, { start, end }) => sum + end - start, 0) };
}

/** One field of every match, in a new array. */
export function copyFieldOut(selection: Selection, type: Type, name: string): Cells {
  const index = type.indexOf(name);
  const { ranges, total } = rangesWith(selection, type);
  const out = new Column(type.fields[index]);
  out.resize(total, 0);
  let next = 0;
  for (const { table, start, end } of ranges) {
    out.copyRange(next, table.store(type).columns[index], start, end);
    next += end - start;
  }
  return out.cells;
}

/** Writes one field of every match, or throws having written nothing. */
export function copyFieldIn(selection: Selection, type: Type, name: string, cells: ArrayLike<unknown>): void {
  const index = type.indexOf(name);
  const field = type.fields[index];
  const { ranges, total } = rangesWith(selection, type);
  if (cells?.length !== total) {
    throw new TickscopeError(
      'bad-argument',
      `Cannot write ${cells?.length} values of ${type.name}.${name} to ${total} matches.`,
    );
  }
  const given = new Column(field);
  given.resize(total, 0);
  // Booleans and enums come as the numbers that their columns hold.
  const limit = field.kind === 'bool' ? 2 : field.options.length;
  for (let i = 0; i < total; i++) {
    const cell = cells[i];
    const isIndex = Number.isInteger(cell) && (cell as number) >= 0 && (cell as number) < limit;
    given.cells[i] = isIndex ? cell : toCell(field, cell, type.name, name);
  }
  let next = 0;
  for (const { table, start, end } of ranges) {
    const store = table.store(type);
    store.columns[index].copyRange(start, given, next, next + end - start);
    store.version++;
    next += end - start;
  }
}
