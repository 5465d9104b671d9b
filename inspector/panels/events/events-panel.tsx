import { Eraser, Plus, X } from 'lucide-react';
import type { WorldEvent } from '../../../bridge/client/index.js';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { withReadableIds } from '../../../bridge/protocol/query/id-spelling.js';
import { addMonitor, removeMonitor, showQuery } from '../../state/actions/queries.js';
import { clearEvents, filterEvents, toggleFrozen, useEventLog } from '../../state/event-log.js';
import { openPrompt } from '../../state/overlay.js';
import { useGame, useStore } from '../../state/store.js';
import { formatCount } from '../../values/format.js';
import { Chips } from '../../widgets/chip.js';
import { Empty } from '../../widgets/empty.js';
import { IconButton } from '../../widgets/icon-button.js';
import { EntityLink } from '../../widgets/links/entity-link.js';
import { FrameLink } from '../../widgets/links/frame-link.js';
import { SystemLink } from '../../widgets/links/system-link.js';
import { useVirtualRows } from '../../widgets/table/use-virtual-rows.js';
import { VirtualRow, VirtualTable } from '../../widgets/table/virtual-table.js';

const inWords = (kind: string) => kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** Every word has to begin the event's kind, system or entity, or be part of one of its names. */
function passes({ kind, system = '', entity, names }: WorldEvent, words: readonly string[]): boolean {
  const starts = [kind, system, entity === undefined ? '' : entityText(entity)].map((text) => text.toLowerCase());
  return words.every(
    (word) => starts.some((text) => text.startsWith(word)) || names.some((name) => name.toLowerCase().includes(word)),
  );
}

function Monitors() {
  const monitors = useStore((state) => state.monitors);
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
  const game = useGame();
  const { live, frozen, filter } = useEventLog();
  const log = frozen ?? live;
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const events = words.length > 0 ? log.events.filter((event) => passes(event, words)) : log.events;
  const rows = useVirtualRows(events.length);
  const tallies = [...log.counts].sort().map(([kind, count]) => `${formatCount(count)} ${inWords(kind)}`);
  const submit = async (query: string) => {
    await game?.query(query, { limit: 0 });
    addMonitor(query);
  };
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
          onChange={({ target }) => filterEvents(target.value)}
        />
        <button
          type="button"
          className="button"
          aria-pressed={frozen !== undefined}
          title="Hold the list still. The game goes on."
          onClick={toggleFrozen}
        >
          Freeze
        </button>
        <button
          type="button"
          className="button"
          onClick={() =>
            openPrompt({ label: 'Query to monitor', action: 'Monitor', example: 'Health.hp < 10', submit })
          }
        >
          <Plus size={13} /> Monitor
        </button>
        <IconButton label="Clear events" icon={Eraser} onClick={clearEvents} />
      </div>
      <Monitors />
      <p className="panel-bar tight muted figure">
        <span className="grow clip">{tallies.join(' · ') || 'Listening'}</span>
        <span title="While another tab is in front of this one, nothing is listed or counted.">While in view</span>
        {log.omitted > 0 && <span>{formatCount(log.omitted)} in bursts not listed</span>}
      </p>
      <VirtualTable
        label="Events"
        rows={rows}
        total={events.length}
        columns="56px minmax(64px, 116px) minmax(48px, 92px) minmax(72px, 1fr) minmax(40px, 72px) minmax(56px, 96px)"
        header={header}
        empty={
          <Empty title={words.length > 0 ? 'No such events yet' : 'No events yet'}>
            Spawns, despawns and changes of components show here while this panel is open.
          </Empty>
        }
      >
        {events
          .slice(rows.offset, rows.offset + rows.limit)
          .map(({ serial, frame, kind, entity, names, target, system }, i) => (
            <VirtualRow key={serial} rows={rows} index={rows.offset + i}>
              <td className="right">
                <FrameLink frame={frame} />
              </td>
              <td>{inWords(kind)}</td>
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
