import { useEffect, useMemo, useState } from 'react';
import type { Row } from '../../../bridge/client/index.js';
import { clearSort } from '../../state/actions/queries.js';
import { useLive } from '../../state/live.js';
import { faultAsTyped, queryOf } from '../../state/search.js';
import { type Sort, useStore } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { useVirtualRows } from '../../widgets/table/use-virtual-rows.js';
import { columnsOf, useColumnChoices } from './columns.js';

/** A query is sent once typing has paused for this long. */
const TYPING_PAUSE_MS = 160;

/** A row of the table. While the order is frozen, a despawned entity keeps its row, which then has only the id. */
export type TableRow = Row | { id: string; gone: true };

function useDebounced<T>(value: T, ms: number): T {
  const [debounced, setDebounced] = useState(value);
  useEffect(() => {
    const timer = setTimeout(setDebounced, ms, value);
    return () => clearTimeout(timer);
  }, [value, ms]);
  return debounced;
}

/**
 * The rows of a table whose order is frozen: the entities in `ids`, each in its place, and then new matches if there is
 * room. Rows at the end that no longer match are dropped, since that moves no other row.
 */
function keepInPlace(ids: readonly string[], frozenRows: readonly Row[], live: readonly Row[]): TableRow[] {
  const shownRows = ids.map(
    (id): TableRow =>
      live.find((row) => row.id === id) ?? frozenRows.find((row) => row.id === id) ?? { id, gone: true },
  );
  const kept = shownRows.slice(0, shownRows.findLastIndex((row) => !('gone' in row) && !row.stale) + 1);
  return [...kept, ...live.filter(({ id }) => !ids.includes(id))].slice(0, Math.max(kept.length, live.length));
}

/**
 * The rows in view for the query in the bar. While that query has an error, the last good one stays live. While
 * `isFrozen`, the rows keep their order and only their values change.
 */
export function useTableRows(isFrozen: boolean) {
  const typed = useStore((state) => state.query);
  const text = useDebounced(typed, TYPING_PAUSE_MS);
  const chosenSort = useStore((state) => state.sort);
  const components = useLive((live) => live.components);
  const choices = useColumnChoices();
  const isKnown = (component: string | undefined) => components.some(({ name }) => name === component);
  const sort: Sort | undefined =
    chosenSort?.field === undefined || isKnown(chosenSort.field[0]) ? chosenSort : undefined;
  const [total, setTotal] = useState(0);
  const rows = useVirtualRows(total);

  const include = [...new Set(choices.added.map(([component]) => component))].filter(isKnown);
  const page = { offset: rows.offset, limit: rows.limit, depth: 0, parts: true, include };
  const current = useView(
    'rows',
    components.length === 0 && text !== '' ? null : { ...page, query: queryOf(text, components), sort },
  );
  const lastGood = useView('rows', current.error && current.params ? { ...current.params, ...page } : null);
  const { data, params } = current.error && lastGood.data ? lastGood : current;

  const request = JSON.stringify(params);
  const [frozen, setFrozen] = useState<{ request: string; ids: string[] }>();
  if (isFrozen && data && frozen?.request !== request) setFrozen({ request, ids: data.rows.map(({ id }) => id) });
  if (!isFrozen && frozen) setFrozen(undefined);
  // A second request is needed only if some of the frozen entities are no longer among the rows in view.
  const ids = frozen?.request === request ? frozen?.ids : undefined;
  const someHaveLeft = ids?.some((id) => !data?.rows.some((row) => row.id === id));
  const frozenRows = useView(
    'rows',
    ids && params && someHaveLeft ? { ...params, sort: undefined, limit: 0, include: data?.columns, ids } : null,
  );
  const [lastRows, setLastRows] = useState<readonly Row[]>([]);
  const shownRows = ids && data ? keepInPlace(ids, frozenRows.data?.rows ?? lastRows, data.rows) : (data?.rows ?? []);
  if (data && !someHaveLeft && lastRows !== data.rows) setLastRows(data.rows);
  const size = data && Math.max(data.total, shownRows.length > 0 ? data.offset + shownRows.length : 0);
  if (size !== undefined && size !== total) setTotal(size);

  const shown = JSON.stringify([params?.query, params?.sort]);
  const { toStart } = rows;
  useEffect(() => {
    if (shown) toStart();
  }, [shown, toStart]);

  const named = JSON.stringify(data?.named ?? []);
  const columns = useMemo(() => columnsOf(JSON.parse(named), components, choices), [named, components, choices]);
  // A sort whose column has gone could be neither seen nor undone.
  const isSortHidden =
    data !== undefined &&
    params?.sort !== undefined &&
    sort !== undefined &&
    !columns.some(({ sortBy }) => JSON.stringify(sortBy) === JSON.stringify(sort.field));
  useEffect(() => {
    if (isSortHidden) clearSort();
  }, [isSortHidden]);
  return {
    data,
    shownRows,
    rows,
    sort,
    columns,
    query: params?.query ?? '',
    include,
    error: typed === text && current.error ? faultAsTyped(current.error, text) : undefined,
  };
}
