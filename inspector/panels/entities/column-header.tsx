import { ArrowDown, ArrowUp } from 'lucide-react';
import { type KeyboardEvent, type PointerEvent, useRef } from 'react';
import type { EntitiesModel } from './use-entities-model.js';

const DRAGGED = 'application/x-tickscope-column';

/**
 * A click sorts upward, the next downward, and the third not at all. Dragging moves the column, and its edge resizes
 * it.
 */
export function ColumnHeader({ table, index }: { table: EntitiesModel; index: number }) {
  const { columns, sort, sortTable, clearSort, moveColumn, resizeColumn } = table;
  const { key, label, sortBy, of } = columns[index];
  const cell = useRef<HTMLTableCellElement>(null);
  const columnSort =
    sort && sortBy !== null && JSON.stringify(sort.field) === JSON.stringify(sortBy) ? sort : undefined;
  const Arrow = columnSort?.descending ? ArrowDown : ArrowUp;

  const onKeyDown = (event: KeyboardEvent) => {
    const step = event.key === 'ArrowRight' ? 1 : event.key === 'ArrowLeft' ? -1 : 0;
    if (step === 0 || !(event.shiftKey || event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (event.shiftKey) resizeColumn(key, (cell.current?.offsetWidth ?? 0) + 16 * step);
    else moveColumn(key, index + step);
  };
  const start = useRef({ x: 0, width: 0 });
  const startResize = (event: PointerEvent) => {
    event.currentTarget.setPointerCapture(event.pointerId);
    start.current = { x: event.clientX, width: cell.current?.offsetWidth ?? 0 };
  };
  return (
    <th
      ref={cell}
      className={of ? 'column right' : 'column'}
      aria-sort={columnSort && (columnSort.descending ? 'descending' : 'ascending')}
      onDragOver={(event) => event.dataTransfer.types.includes(DRAGGED) && event.preventDefault()}
      onDrop={({ dataTransfer }) => moveColumn(dataTransfer.getData(DRAGGED), index)}
    >
      <button
        type="button"
        className="sort"
        title={`${sortBy === null ? '' : `Click to sort by ${label}. `}Drag to move.`}
        draggable
        onDragStart={({ dataTransfer }) => dataTransfer.setData(DRAGGED, key)}
        onKeyDown={onKeyDown}
        onClick={() =>
          sortBy !== null &&
          (columnSort?.descending ? clearSort() : sortTable({ field: sortBy, descending: columnSort !== undefined }))
        }
      >
        <span className="clip">{label}</span>
        {columnSort && <Arrow size={12} />}
      </button>
      <span
        className="resizer"
        onPointerDown={startResize}
        onPointerMove={({ currentTarget, pointerId, clientX }) =>
          currentTarget.hasPointerCapture(pointerId) &&
          resizeColumn(key, start.current.width + clientX - start.current.x)
        }
      />
    </th>
  );
}
