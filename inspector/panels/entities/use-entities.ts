import { useEffect, useState } from 'react';
import type { ComponentInfo, FieldInfo, Rows } from '../../../bridge/client/index.js';
import { useLive } from '../../state/live.js';
import { type Sort, useStore } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { useVirtualRows } from '../../widgets/use-virtual-rows.js';

/** A query is sent once typing has paused for this long. */
const TYPING_MS = 160;

const MAX_COLUMNS = 24;

export interface ValueColumn {
  readonly component: string;
  readonly field: FieldInfo;
}

function useSettled<T>(value: T, ms: number): T {
  const [settled, setSettled] = useState(value);
  useEffect(() => {
    const timer = setTimeout(setSettled, ms, value);
    return () => clearTimeout(timer);
  }, [value, ms]);
  return settled;
}

/** A column for each field of each component that the query names. Names have a column of their own. */
function columnsOf(data: Rows | undefined, components: readonly ComponentInfo[]): ValueColumn[] {
  const infos = (data?.columns ?? []).flatMap((name) => components.filter((info) => info.name === name));
  return infos
    .filter(({ name, kind }) => kind === 'component' && name !== 'Name')
    .flatMap(({ name, fields }) => fields.map((field) => ({ component: name, field })))
    .slice(0, MAX_COLUMNS);
}

/** The rows in view for the query in the bar. While that query is faulty, the last good one stays live. */
export function useEntities() {
  const typed = useStore((state) => state.query);
  const query = useSettled(typed, TYPING_MS);
  const chosenSort = useStore((state) => state.sort);
  const components = useLive((live) => live.components);
  const sortable = chosenSort?.field === undefined || components.some(({ name }) => name === chosenSort.field?.[0]);
  const sort: Sort | undefined = sortable ? chosenSort : undefined;
  const [total, setTotal] = useState(0);
  const rows = useVirtualRows(total);

  const page = { offset: rows.offset, limit: rows.limit, depth: 0 };
  const attempt = useView('rows', { ...page, query, sort });
  const fallback = useView('rows', attempt.error && attempt.params ? { ...attempt.params, ...page } : null);
  const data = (attempt.error && fallback.data) || attempt.data;
  if (data && data.total !== total) setTotal(data.total);

  const shown = JSON.stringify([attempt.params?.query, attempt.params?.sort]);
  const { toStart } = rows;
  useEffect(() => {
    if (shown) toStart();
  }, [shown, toStart]);

  return {
    data,
    rows,
    sort,
    columns: columnsOf(data, components),
    error: typed === query ? attempt.error : undefined,
    filtered: Boolean(attempt.params?.query.trim()),
  };
}
