import type { ArchetypeReader } from '../../adapters/interface/adapter.js';
import type { FieldInfo } from '../../protocol/views.js';
import { peekAt } from '../../values/value-path.js';
import type { Scratch } from './scratch.js';

/**
 * Returns a function that reads one field by row, as `ArchetypeReader.read` would give it. With `scratch`, it reads
 * from a copy made now, so that it stays correct while the game goes on moving rows.
 */
export function cellsOf(
  archetype: ArchetypeReader,
  component: string,
  field: FieldInfo,
  scratch: Scratch | false,
): (row: number) => unknown {
  const column = archetype.column?.(component, field.name);
  if (column === undefined) {
    const read = (row: number) => peekAt(archetype.read(component, row), [field.name]);
    if (!scratch) return read;
    const values = Array.from({ length: archetype.count }, (_, row) => read(row));
    return (row) => values[row];
  }
  const cells = scratch ? scratch.copy(column, archetype.count) : column;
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
