import { formatCount } from '../../values/format.js';
import { Chips } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { EntityLink } from '../../widgets/entity-link.js';
import { useVirtualRows } from '../../widgets/use-virtual-rows.js';
import { VirtualRow, VirtualTable } from '../../widgets/virtual-table.js';
import { useEvents } from './use-events.js';

const inWords = (kind: string) => kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

export function EventsPanel() {
  const { events, counts, omitted } = useEvents();
  const rows = useVirtualRows(events.length);
  const tallies = [...counts].sort().map(([kind, count]) => `${formatCount(count)} ${inWords(kind)}`);
  const header = (
    <>
      <th className="right">Frame</th>
      <th>Event</th>
      <th>Entity</th>
      <th>Components</th>
      <th>Target</th>
      <th>System</th>
    </>
  );
  return (
    <div className="panel">
      <div className="panel-bar muted figure">
        <span className="grow clip">{tallies.join(' · ') || 'Listening'}</span>
        {omitted > 0 && <span>{formatCount(omitted)} in bursts not listed</span>}
      </div>
      <VirtualTable
        label="Events"
        rows={rows}
        total={events.length}
        columns="64px 124px 92px minmax(150px, 1fr) 72px 96px"
        header={header}
        empty={
          <Empty title="No events yet">Spawns, despawns and changes of components show here as they happen.</Empty>
        }
      >
        {events
          .slice(rows.offset, rows.offset + rows.limit)
          .map(({ serial, frame, kind, entity, names, target, system }, i) => (
            <VirtualRow key={serial} rows={rows} index={rows.offset + i}>
              <td className="right mono muted">{formatCount(frame)}</td>
              <td>{inWords(kind)}</td>
              <td>{entity && <EntityLink id={entity} />}</td>
              <td>{kind === 'custom' ? names.join() : <Chips names={names} />}</td>
              <td>{target && <EntityLink id={target} />}</td>
              <td className="muted">{system}</td>
            </VirtualRow>
          ))}
      </VirtualTable>
    </div>
  );
}
