import { withReadableIds } from '../../../bridge/protocol/query/id-spelling.js';
import type { Sort } from '../store.js';
import { setState } from '../store.js';

/** Changes the query bar's text, and keeps the sort. */
export const editQuery = (query: string) => setState({ query });

/** Lists a query's matches in the Entities panel, unsorted. */
export const showQuery = (query: string) =>
  setState({ query: withReadableIds(query), sort: undefined, reveal: { panel: 'entities' } });

export const sortTable = (sort: Sort) => setState({ sort });

export const clearSort = () => setState({ sort: undefined });

/** Lists the entities that start and stop matching `query` in the Events panel. */
export const addMonitor = (query: string) =>
  setState(({ monitors }) => ({ monitors: [...new Set([...monitors, query])], reveal: { panel: 'events' } }));

export const removeMonitor = (query: string) =>
  setState(({ monitors }) => ({ monitors: monitors.filter((other) => other !== query) }));
