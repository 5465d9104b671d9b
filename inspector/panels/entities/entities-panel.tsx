import './entities-panel.css';
import { ArrowDown, ArrowUp, Plus } from 'lucide-react';
import { type KeyboardEvent, useId } from 'react';
import type { Row } from '../../../bridge/client/index.js';
import { useLive } from '../../state/live.js';
import { command, type Sort, selectEntity, useLack, useStore } from '../../state/store.js';
import { formatCount } from '../../values/format.js';
import { ValueCell } from '../../values/value-cell.js';
import { Chips } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { VirtualRow, VirtualTable } from '../../widgets/virtual-table.js';
import { QueryActions } from './query-actions.js';
import { QueryBar } from './query-bar.js';
import { useEntities, type ValueColumn } from './use-entities.js';

interface HeaderProps {
  label: string;
  field: string[] | undefined;
  sort: Sort | undefined;
  right?: boolean;
}

/** A click sorts upward, the next downward, and the third not at all. */
function SortHeader({ label, field, sort, right }: HeaderProps) {
  const own = sort && JSON.stringify(sort.field) === JSON.stringify(field) ? sort : undefined;
  const next = own?.descending ? undefined : { field, descending: own !== undefined };
  const Arrow = own?.descending ? ArrowDown : ArrowUp;
  return (
    <th className={right ? 'right' : undefined} aria-sort={own && (own.descending ? 'descending' : 'ascending')}>
      <button
        type="button"
        className="sort"
        title={`Sort by ${label}`}
        onClick={() => useStore.setState({ sort: next })}
      >
        <span className="clip">{label}</span>
        {own && <Arrow size={12} />}
      </button>
    </th>
  );
}

/** Room for a float, or for the heading if that is longer. */
const widthOf = ({ component, field }: ValueColumn) =>
  `${Math.min(160, Math.max(88, 7.2 * (component.length + field.name.length) + 8))}px`;

function Cells({ row, columns }: { row: Row; columns: readonly ValueColumn[] }) {
  return (
    <>
      <td className="muted figure">#{row.id}</td>
      <td title={row.name}>{row.name}</td>
      <td>
        <Chips names={row.has.filter((name) => name !== 'Name')} />
      </td>
      {columns.map(({ component, field }) => {
        const key = JSON.stringify([component, field.name]);
        if (!Object.hasOwn(row.components, component)) return <td key={key} />;
        return <ValueCell key={key} value={row.components[component]?.[field.name]} kind={field.kind} />;
      })}
    </>
  );
}

function Count({ total }: { total: number | undefined }) {
  const entities = useLive(({ status }) => status?.entities);
  if (total === undefined || entities === undefined) return null;
  return (
    <span className="match-count muted figure">
      {formatCount(total)} of {formatCount(entities)}
    </span>
  );
}

export function EntitiesPanel() {
  const { data, rows, sort, columns, error, filtered } = useEntities();
  const selected = useStore((state) => state.entity);
  const lack = useLack('edit');
  const faultId = useId();

  const onKeyDown = (event: KeyboardEvent) => {
    const step = event.key === 'ArrowDown' ? 1 : event.key === 'ArrowUp' ? -1 : 0;
    if (step === 0 || data === undefined) return;
    event.preventDefault();
    const present = data.rows.findIndex(({ id }) => id === selected);
    const index = present < 0 ? Math.max(0, rows.first - data.offset) : present + step;
    if (data.rows[index] === undefined) return;
    selectEntity(data.rows[index].id);
    rows.reveal(data.offset + index);
  };

  const header = (
    <>
      <SortHeader label="Id" field={undefined} sort={sort} />
      <SortHeader label="Name" field={['Name']} sort={sort} />
      <th>Components</th>
      {columns.map(({ component, field: { name } }) => (
        <SortHeader
          key={JSON.stringify([component, name])}
          label={`${component}.${name}`}
          field={[component, name]}
          sort={sort}
          right
        />
      ))}
    </>
  );
  const empty = filtered ? (
    <Empty title="Nothing matches">Entities show here as soon as they meet the query.</Empty>
  ) : (
    <Empty title="No entities">Spawn one here, or from the game.</Empty>
  );

  return (
    <div className="panel">
      <div className="panel-bar wrap">
        <QueryBar error={error} faultId={faultId} />
        <Count total={data?.total} />
        <QueryActions usable={filtered && error === undefined} />
        <button
          type="button"
          className="button"
          title={lack}
          disabled={lack !== undefined}
          onClick={() => command(async (game) => selectEntity(await game.spawn()))}
        >
          <Plus size={13} /> Spawn
        </button>
      </div>
      {error && (
        <p id={faultId} className="query-fault fault" role="alert">
          {error.message}
        </p>
      )}
      <VirtualTable
        label="Entities"
        rows={rows}
        total={data?.total ?? 0}
        columns={`minmax(76px, 92px) minmax(72px, 96px) minmax(90px, 1fr) ${columns.map(widthOf).join(' ')}`}
        header={header}
        empty={data && empty}
        onKeyDown={onKeyDown}
      >
        {data?.rows.map((row, i) => (
          // Selecting on the press means that a row which moves before the release is still the one chosen.
          <VirtualRow
            key={row.id}
            rows={rows}
            index={data.offset + i}
            aria-current={row.id === selected}
            onPointerDown={() => selectEntity(row.id)}
          >
            <Cells row={row} columns={columns} />
          </VirtualRow>
        ))}
      </VirtualTable>
    </div>
  );
}
