import { Eraser, Plus, X } from 'lucide-react';
import { withReadableIds } from '../../../bridge/protocol/query/id-spelling.js';
import { formatCount } from '../../values/format.js';
import { Chips } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityLink } from '../../widgets/links/entity-link.js';
import { FrameLink } from '../../widgets/links/frame-link.js';
import { SystemLink } from '../../widgets/links/system-link.js';
import { VirtualRow, VirtualTable } from '../../widgets/table/virtual-table.js';
import type { EventsModel } from './use-events-model.js';
import { kindInWords, useEventsModel } from './use-events-model.js';

function Monitors({ model: { monitors, showQuery, removeMonitor } }: { model: EventsModel }) {
  if (monitors.length === 0) return null;
  return (
    <ul className="panel-bar wrap tight" aria-label="Monitors">
      {monitors.map((query) => (
        <li key={query} className="toolbar-group">
          <button type="button" className="link mono" onClick={() => showQuery(query)}>
            {withReadableIds(query)}
          </button>
          <IconButton
            label={`Stop monitoring ${withReadableIds(query)}`}
            icon={X}
            onClick={() => removeMonitor(query)}
          />
        </li>
      ))}
    </ul>
  );
}

export function EventsPanel() {
  const model = useEventsModel();
  const { rows, total, shownEvents, tallies, omitted, filter, isFiltered, isFrozen } = model;
  const header = (
    <>
      <th className="right">Frame</th>
      <th>Event</th>
      <th>Entity</th>
      <th>Of</th>
      <th>Target</th>
      <th>System</th>
    </>
  );
  return (
    <div className="panel">
      <div className="panel-bar wrap">
        <input
          className="text-box grow"
          aria-label="Filter events"
          placeholder="Filter by kind, component, system or #entity"
          value={filter}
          onChange={({ target }) => model.filterEvents(target.value)}
        />
        <button
          type="button"
          className="button"
          aria-pressed={isFrozen}
          title="Hold the list still. The game goes on."
          onClick={model.toggleFrozen}
        >
          Freeze
        </button>
        <button type="button" className="button" onClick={model.askForMonitor}>
          <Plus size={13} /> Monitor
        </button>
        <IconButton label="Clear events" icon={Eraser} onClick={model.clearEvents} />
      </div>
      <Monitors model={model} />
      <p className="panel-bar tight muted figure">
        <span className="grow clip">{tallies.join(' · ') || 'Listening'}</span>
        <span title="While another tab is in front of this one, nothing is listed or counted.">While in view</span>
        {omitted > 0 && <span>{formatCount(omitted)} in bursts not listed</span>}
      </p>
      <VirtualTable
        label="Events"
        rows={rows}
        total={total}
        columns="56px minmax(64px, 116px) minmax(48px, 92px) minmax(72px, 1fr) minmax(40px, 72px) minmax(56px, 96px)"
        header={header}
        empty={
          <Empty title={isFiltered ? 'No such events yet' : 'No events yet'}>
            Spawns, despawns and changes of components show here while this panel is open.
          </Empty>
        }
      >
        {shownEvents.map(({ serial, frame, kind, entity, names, target, system }, i) => (
          <VirtualRow key={serial} rows={rows} index={rows.offset + i}>
            <td className="right">
              <FrameLink frame={frame} />
            </td>
            <td>{kindInWords(kind)}</td>
            <td>{entity && <EntityLink id={entity} />}</td>
            <td>
              {['custom', 'enter', 'exit'].includes(kind) ? (
                <span className="mono">{kind === 'custom' ? names.join() : withReadableIds(names.join())}</span>
              ) : (
                <Chips names={names} linked />
              )}
            </td>
            <td>{target && <EntityLink id={target} />}</td>
            <td>{system && <SystemLink name={system} />}</td>
          </VirtualRow>
        ))}
      </VirtualTable>
    </div>
  );
}
