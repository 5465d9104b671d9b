import type { WorldEvent } from '../../../bridge/client/index.js';
import { entityText } from '../../../bridge/protocol/entity-text.js';
import { addMonitor, removeMonitor, showQuery } from '../../state/actions/queries.js';
import { clearEvents, filterEvents, toggleFrozen, useEventLog } from '../../state/event-log.js';
import { openPrompt } from '../../state/overlay.js';
import { useGame, useStore } from '../../state/store.js';
import { formatCount } from '../../values/format.js';
import { useVirtualRows } from '../../widgets/table/use-virtual-rows.js';

/** Turns `archetypeAdded` into "archetype added". */
export const kindInWords = (kind: string) => kind.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);

/** Every word has to begin the event's kind, system or entity, or be part of one of its names. */
function matchesFilter({ kind, system = '', entity, names }: WorldEvent, words: readonly string[]): boolean {
  const starts = [kind, system, entity === undefined ? '' : entityText(entity)].map((text) => text.toLowerCase());
  return words.every(
    (word) => starts.some((text) => text.startsWith(word)) || names.some((name) => name.toLowerCase().includes(word)),
  );
}

/** The events in view that pass the filter, a count of each kind, and the monitored queries. */
export function useEventsModel() {
  const game = useGame();
  const monitors = useStore((state) => state.monitors);
  const { live, frozen, filter } = useEventLog();
  const log = frozen ?? live;
  const words = filter.toLowerCase().split(/\s+/).filter(Boolean);
  const events = words.length > 0 ? log.events.filter((event) => matchesFilter(event, words)) : log.events;
  const rows = useVirtualRows(events.length);
  const submit = async (query: string) => {
    // This rejects if the query is faulty, which keeps the prompt open.
    await game?.query(query, { limit: 0 });
    addMonitor(query);
  };
  return {
    rows,
    total: events.length,
    shownEvents: events.slice(rows.offset, rows.offset + rows.limit),
    tallies: [...log.counts].sort().map(([kind, count]) => `${formatCount(count)} ${kindInWords(kind)}`),
    omitted: log.omitted,
    filter,
    isFiltered: words.length > 0,
    isFrozen: frozen !== undefined,
    monitors,
    filterEvents,
    toggleFrozen,
    clearEvents,
    askForMonitor: () =>
      openPrompt({ label: 'Query to monitor', action: 'Monitor', example: 'Health.hp < 10', submit }),
    removeMonitor,
    showQuery,
  };
}

export type EventsModel = ReturnType<typeof useEventsModel>;
