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
const TYPING_MS = 160;

/** A row of the table. One that is held in place after its entity has gone has only its id. */
export type Line = Row | { id: string; gone: true };

function useSettled<T>(value: T, ms: number): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(setSettled, ms, value);
    return () => clearTimeout(timer);
  }, [value, ms]);
  return settled;
}

/** The held entities in their places, then any newcomers for which there is room. Nothing is held at the end, where nothing can move up. */
function holdStill(ids: readonly string[], held: readonly Row[], live: readonly Row[]): Line[] {
  const lines = ids.map(
    (id): Line => live.find((row) => row.id === id) ?? held.find((row) => row.id === id) ?? { id, gone: true },
  );
  const kept = lines.slice(0, lines.findLastIndex((line) => !('gone' in line) && !line.stale) + 1);
  return [...kept, ...live.filter(({ id }) => !ids.includes(id))].slice(0, Math.max(kept.length, live.length));
}

/** The rows in view for the query in the bar. While that query is faulty, the last good one stays live. */
export function useTableRows(isHeld: boolean) {
  const typed = useStore((state) => state.query);
  const text = useSettled(typed, TYPING_MS);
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
  const attempt = useView(
    'rows',
    components.length === 0 && text !== '' ? null : { ...page, query: queryOf(text, components), sort },
  );
  const fallback = useView('rows', attempt.error && attempt.params ? { ...attempt.params, ...page } : null);
  const { data, params } = attempt.error && fallback.data ? fallback : attempt;

  const asked = JSON.stringify(params);
  const [hold, setHold] = useState<{ asked: string; ids: string[] }>();
  if (isHeld && data && hold?.asked !== asked) setHold({ asked, ids: data.rows.map(({ id }) => id) });
  if (!isHeld && hold) setHold(undefined);
  // Only the held entities that have left the window have to be asked for apart.
  const ids = hold?.asked === asked ? hold?.ids : undefined;
  const strays = ids?.some((id) => !data?.rows.some((row) => row.id === id));
  const held = useView(
    'rows',
    ids && params && strays ? { ...params, sort: undefined, limit: 0, include: data?.columns, ids } : null,
  );
  const [known, setKnown] = useState<readonly Row[]>([]);
  const lines = ids && data ? holdStill(ids, held.data?.rows ?? known, data.rows) : (data?.rows ?? []);
  if (data && !strays && known !== data.rows) setKnown(data.rows);
  const size = data && Math.max(data.total, lines.length > 0 ? data.offset + lines.length : 0);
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
    lines,
    rows,
    sort,
    columns,
    query: params?.query ?? '',
    include,
    error: typed === text && attempt.error ? faultAsTyped(attempt.error, text) : undefined,
  };
}
