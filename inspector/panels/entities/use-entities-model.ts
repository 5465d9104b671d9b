import { type KeyboardEvent, useState } from 'react';
import { RemoteValue } from '../../../bridge/client/index.js';
import { valueOfField } from '../../../bridge/client/results.js';
import { keysOfField } from '../../../bridge/fields/part-fields.js';
import { didYouMean } from '../../../bridge/from-runtime.js';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import type { FieldColumn } from '../../export/formats.js';
import { hasCell } from '../../export/formats.js';
import { clearSort, sortTable } from '../../state/actions/queries.js';
import { clearMarks, markAllMatches, selectEntity } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { openMenu } from '../../state/overlay.js';
import { isPlainSearch } from '../../state/search.js';
import { useGame, useStore, useWhyUnsupported } from '../../state/store.js';
import { useWrite } from '../../values/use-write.js';
import { moveRowSelection } from '../../widgets/table/row-keys.js';
import { entityMenu } from '../entity/entity-menus.js';
import type { Column } from './columns.js';
import { moveColumn, resizeColumn } from './columns.js';
import type { ModifierKeys } from './marking.js';
import { markEntity } from './marking.js';
import type { TableRow } from './use-table-rows.js';
import { useTableRows } from './use-table-rows.js';

const isEditable = (row: TableRow, { of }: Column) =>
  of !== undefined &&
  !('gone' in row) &&
  hasCell(row, of) &&
  !(valueOfField(row, of.component, of.field) instanceof RemoteValue);

/** The table: its rows and columns, which rows are selected, and which cell is being edited. */
export function useEntitiesModel() {
  const [hovered, setHovered] = useState(false);
  const [editing, setEditing] = useState<{ id: string; key: string }>();
  const table = useTableRows(hovered || editing !== undefined);
  const { data, shownRows, rows, sort, columns, query } = table;
  const selected = useStore((state) => state.entity);
  const marked = useStore((state) => state.marked);
  const canEdit = useWhyUnsupported('edit') === undefined;
  const offset = data?.offset ?? 0;

  /** Selects the row at `index` of `shownRows`, as a click with these keys does. */
  const mark = (index: number, keys: ModifierKeys) =>
    markEntity(shownRows[index].id, offset + index, keys, query, sort);
  const editCell = (row: TableRow, column: Column) => {
    if (canEdit && isEditable(row, column)) setEditing({ id: row.id, key: column.key });
  };
  const chooseCellToEdit = (event: KeyboardEvent) => {
    const row = shownRows.find(({ id }) => id === selected);
    if (!canEdit || row === undefined) return;
    const items = columns
      .filter((column) => isEditable(row, column))
      .map((column) => ({ label: column.label, run: () => editCell(row, column) }));
    if (items.length > 1) openMenu(`Cell of ${entityText(row.id)} to edit`, items, event);
    else items[0]?.run();
  };
  const onKeyDown = (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget) return;
    const current = shownRows.findIndex(({ id }) => id === selected);
    const index = moveRowSelection(event, rows, offset, shownRows.length, current);
    if (index !== undefined) mark(index, event);
    if (event.key === 'Enter' && selected !== undefined) entityMenu(selected, event);
    if (event.key === 'F2') chooseCellToEdit(event);
    if (event.key === 'Escape') clearMarks();
    if (event.key.toLowerCase() !== 'a' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    markAllMatches();
  };
  return {
    ...table,
    offset,
    selected,
    editing,
    isMarked: (id: string) => marked === 'all' || marked.includes(id),
    setHovered,
    mark,
    selectEntity,
    entityMenu,
    editCell,
    stopEditing: () => setEditing(undefined),
    onKeyDown,
    sortTable,
    clearSort,
    resizeColumn,
    moveColumn: (key: string, to: number) => moveColumn(columns, key, to),
  };
}

export type EntitiesModel = ReturnType<typeof useEntitiesModel>;

/** How many entities the world has. It has its own hook, so that a spawn elsewhere does not render the table. */
export const useEntityCount = () => useLive(({ status }) => status?.entities);

/** For an empty table: whether the user typed plain words, and which component they may have meant. */
export function useNoMatchesModel() {
  const typed = useStore((state) => state.query);
  const components = useLive((live) => live.components);
  const isSearch = isPlainSearch(typed, components);
  const names = components.map(({ name }) => name);
  return { isSearch, hint: isSearch ? didYouMean(typed.trim(), names) : '' };
}

/**
 * The cell that is being edited. `commit` resolves to whether the write worked, and calls `onDone` unless a drag goes
 * on.
 */
export function useEditedCellModel(id: string, { component, field }: FieldColumn, onDone: () => void) {
  const game = useGame();
  const { fault, write } = useWrite();
  const commit = async (produce: () => unknown, merge?: boolean) => {
    const worked = await write(async () => game?.set(id, [component, ...keysOfField(field)], produce(), { merge }));
    if (worked && merge === undefined) onDone();
    return worked;
  };
  return { fault, commit };
}
