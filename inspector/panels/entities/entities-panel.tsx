import './entities-panel.css';
import { type MouseEvent, useId } from 'react';
import { formatCount } from '../../values/format.js';
import { Empty } from '../../widgets/empty.js';
import { VirtualRow, VirtualTable } from '../../widgets/table/virtual-table.js';
import { BulkBar } from './bulk-bar.js';
import { ColumnHeader } from './column-header.js';
import { EntityCells } from './entity-cells.js';
import { QueryActions } from './query-actions.js';
import { QueryBar } from './query-bar.js';
import { useEntitiesModel, useEntityCount, useNoMatchesModel } from './use-entities-model.js';

function Count({ total }: { total: number | undefined }) {
  const entities = useEntityCount();
  if (total === undefined || entities === undefined) return null;
  return (
    <span className="match-count muted figure">
      {formatCount(total)} of {formatCount(entities)}
    </span>
  );
}

function NoRows({ query }: { query: string }) {
  const { isSearch, hint } = useNoMatchesModel();
  if (query.trim() === '') return <Empty title="No entities">Spawn one here, or from the game.</Empty>;
  if (!isSearch) return <Empty title="Nothing matches">Entities show here as soon as they meet the query.</Empty>;
  return <Empty title="Nothing matches">No entity has that name or id, and no component has that name.{hint}</Empty>;
}

export function EntitiesPanel() {
  const model = useEntitiesModel();
  const { data, shownRows, rows, offset, columns, query, error, selected, editing } = model;
  const faultId = useId();
  const columnAt = ({ target }: MouseEvent) => columns[(target as Element).closest('td')?.cellIndex ?? 0];
  return (
    <div className="panel">
      <div className="panel-bar wrap">
        <QueryBar error={error} faultId={faultId} />
        <Count total={data?.total} />
        <QueryActions table={model} />
      </div>
      <VirtualTable
        label="Entities"
        rows={rows}
        total={shownRows.length === 0 ? 0 : (data?.total ?? 0) || shownRows.length}
        columns={columns.map(({ width }) => width).join(' ')}
        header={columns.map(({ key }, index) => <ColumnHeader key={key} table={model} index={index} />)}
        empty={data?.total === 0 && <NoRows query={query} />}
        onKeyDown={model.onKeyDown}
        onHover={model.setHovered}
      >
        {shownRows.map((row, i) => (
          <VirtualRow
            key={row.id}
            rows={rows}
            index={offset + i}
            aria-current={row.id === selected}
            data-marked={model.isMarked(row.id)}
            data-stale={'gone' in row || row.stale}
            onPointerDown={(event) => (event.button === 0 ? model.mark(i, event) : model.selectEntity(row.id))}
            onDoubleClick={(event) => model.editCell(row, columnAt(event))}
            onContextMenu={(event) => model.entityMenu(row.id, event)}
          >
            <EntityCells
              row={row}
              named={data?.named ?? []}
              columns={columns}
              editing={editing?.id === row.id ? editing.key : undefined}
              onDone={model.stopEditing}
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
