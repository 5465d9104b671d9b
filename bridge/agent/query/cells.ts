import type { ArchetypeReader } from '../../protocol/adapter.js';
import { peekAt } from '../../protocol/value-path.js';
import type { FieldInfo } from '../../protocol/views.js';

/** The first `count` elements, in an array of the same kind. */
export function copyCells<T>(cells: ArrayLike<T>, count: number): ArrayLike<T> {
  return ArrayBuffer.isView(cells)
    ? (cells as unknown as T[]).slice(0, count)
    : Array.prototype.slice.call(cells, 0, count);
}

/**
 * Reads one field by row, as `ArchetypeReader.read` would give it.
 * A `frozen` reader works on a copy, so that it stays right while the game goes on moving rows.
 */
export function cellsOf(
  archetype: ArchetypeReader,
  component: string,
  field: FieldInfo,
  frozen: boolean,
): (row: number) => unknown {
  const column = archetype.column?.(component, field.name);
  if (column === undefined) {
    const read = (row: number) => peekAt(archetype.read(component, row), [field.name]);
    if (!frozen) return read;
    const values = Array.from({ length: archetype.count }, (_, row) => read(row));
    return (row) => values[row];
  }
  const cells = frozen ? copyCells(column, archetype.count) : column;
  switch (field.kind) {
    case 'bool':
      return (row) => cells[row] !== 0;
    case 'enum':
      return (row) => field.options?.[cells[row] as number];
    case 'entity':
      return (row) => (cells[row] === 0 ? null : String(cells[row]));
    default:
      return (row) => cells[row];
  }
}
