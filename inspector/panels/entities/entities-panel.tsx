import './entities-panel.css';
import { type KeyboardEvent, type MouseEvent, useId, useState } from 'react';
import { RemoteValue } from '../../../bridge/client/index.js';
import { valueOfField } from '../../../bridge/client/results.js';
import { didYouMean } from '../../../bridge/from-runtime.js';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { hasCell } from '../../export/formats.js';
import { clearMarks, markAllMatches, selectEntity } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { openMenu } from '../../state/overlay.js';
import { isPlainSearch } from '../../state/search.js';
import { useStore, useWhyUnsupported } from '../../state/store.js';
import { formatCount } from '../../values/format.js';
import { Empty } from '../../widgets/empty.js';
import { stepRow } from '../../widgets/table/row-keys.js';
import { VirtualRow, VirtualTable } from '../../widgets/table/virtual-table.js';
import { entityMenu } from '../entity/entity-menus.js';
import { BulkBar } from './bulk-bar.js';
import { ColumnHeader } from './column-header.js';
import type { Column } from './columns.js';
import { EntityCells } from './entity-cells.js';
import { markEntity } from './marking.js';
import { QueryActions } from './query-actions.js';
import { QueryBar } from './query-bar.js';
import { type Line, useEntities } from './use-table-rows.js';

function Count({ total }: { total: number | undefined }) {
  const entities = useLive(({ status }) => status?.entities);
  if (total === undefined || entities === undefined) return null;
  return (
    <span className="match-count muted figure">
      {formatCount(total)} of {formatCount(entities)}
    </span>
  );
}

function NoRows({ query }: { query: string }) {
  const typed = useStore((state) => state.query);
  const components = useLive((live) => live.components);
  if (query.trim() === '') return <Empty title="No entities">Spawn one here, or from the game.</Empty>;
  if (!isPlainSearch(typed, components))
    return <Empty title="Nothing matches">Entities show here as soon as they meet the query.</Empty>;
  const hint = didYouMean(
    typed.trim(),
    components.map(({ name }) => name),
  );
  return <Empty title="Nothing matches">No entity has that name or id, and no component has that name.{hint}</Empty>;
}

const isEditable = (line: Line, { of }: Column) =>
  of !== undefined &&
  !('gone' in line) &&
  hasCell(line, of) &&
  !(valueOfField(line, of.component, of.field) instanceof RemoteValue);

export function EntitiesPanel() {
  const [hovered, setHovered] = useState(false);
  const [editing, setEditing] = useState<{ id: string; key: string }>();
  const { data, lines, rows, sort, columns, query, include, error } = useEntities(hovered || editing !== undefined);
  const selected = useStore((state) => state.entity);
  const marked = useStore((state) => state.marked);
  const editable = useWhyUnsupported('edit') === undefined;
  const faultId = useId();
  const offset = data?.offset ?? 0;
  const mark = (index: number, keys: { shiftKey: boolean; ctrlKey: boolean; metaKey: boolean }) =>
    markEntity(lines[index].id, offset + index, keys, query, sort);

  const onKeyDown = (event: KeyboardEvent) => {
    if (event.target !== event.currentTarget) return;
    const index = stepRow(
      event,
      rows,
      offset,
      lines.length,
      lines.findIndex(({ id }) => id === selected),
    );
    if (index !== undefined) mark(index, event);
    if (event.key === 'Enter' && selected !== undefined) entityMenu(selected, event);
    if (event.key === 'F2') chooseCell(event);
    if (event.key === 'Escape') clearMarks();
    if (event.key.toLowerCase() !== 'a' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    markAllMatches();
  };
  const edit = (line: Line, { target }: MouseEvent) => {
    const column = columns[(target as Element).closest('td')?.cellIndex ?? 0];
    if (editable && isEditable(line, column)) setEditing({ id: line.id, key: column.key });
  };
  const chooseCell = (event: KeyboardEvent) => {
    const line = lines.find(({ id }) => id === selected);
    if (!editable || line === undefined) return;
    const items = columns
      .filter((column) => isEditable(line, column))
      .map(({ key, label }) => ({ label, run: () => setEditing({ id: line.id, key }) }));
    if (items.length > 1) openMenu(`Cell of ${entityText(line.id)} to edit`, items, event);
    else items[0]?.run();
  };

  return (
    <div className="panel">
      <div className="panel-bar wrap">
        <QueryBar error={error} faultId={faultId} />
        <Count total={data?.total} />
        <QueryActions query={query} options={{ sort, include }} columns={columns} sound={error === undefined} />
      </div>
      <VirtualTable
        label="Entities"
        rows={rows}
        total={lines.length === 0 ? 0 : (data?.total ?? 0) || lines.length}
        columns={columns.map(({ width }) => width).join(' ')}
        header={columns.map(({ key }, index) => <ColumnHeader key={key} columns={columns} index={index} sort={sort} />)}
        empty={data?.total === 0 && <NoRows query={query} />}
        onKeyDown={onKeyDown}
        onHover={setHovered}
      >
        {lines.map((line, i) => (
          <VirtualRow
            key={line.id}
            rows={rows}
            index={offset + i}
            aria-current={line.id === selected}
            data-marked={marked === 'all' || marked.includes(line.id)}
            data-stale={'gone' in line || line.stale}
            onPointerDown={(event) => (event.button === 0 ? mark(i, event) : selectEntity(line.id))}
            onDoubleClick={(event) => edit(line, event)}
            onContextMenu={(event) => entityMenu(line.id, event)}
          >
            <EntityCells
              line={line}
              named={data?.named ?? []}
              columns={columns}
              editing={editing?.id === line.id ? editing.key : undefined}
              done={() => setEditing(undefined)}
            />
          </VirtualRow>
        ))}
      </VirtualTable>
      {error && (
        <p id={faultId} className="query-fault fault" role="alert">
          {error.message}
        </p>
      )}
      <BulkBar query={query} total={data?.total ?? 0} />
    </div>
  );
}
