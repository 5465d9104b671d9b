import { useState } from 'react';
import { type Span, useStore } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { useVirtualRows } from '../../widgets/table/use-virtual-rows.js';

function paramsOf(span: Span) {
  if (span.kind === 'span') return { from: span.from, frame: span.to };
  return span.kind === 'system' ? { system: span.id } : { step: span.kind === 'step' };
}

/** The groups of changes in the chosen span, and the entries in view of one of them. */
export function useChanges() {
  const span = useStore((state) => state.span);
  const [chosen, choose] = useState<string>();
  const [shown, setShown] = useState<{ key: string | undefined; count: number }>({ key: undefined, count: 0 });
  const rows = useVirtualRows(shown.count);
  const { data, params, error } = useView('changes', {
    ...paramsOf(span),
    group: shown.key,
    offset: rows.offset,
    limit: rows.limit,
  });
  const groups = error ? [] : (data?.groups ?? []);
  // While the game runs, groups come and go, so the one on show is kept for as long as it has entries.
  const group = groups.find(({ key }) => key === chosen) ?? groups.find(({ key }) => key === shown.key) ?? groups[0];
  if (group?.key !== shown.key || (group?.count ?? 0) !== shown.count)
    setShown({ key: group?.key, count: group?.count ?? 0 });
  const entries = group && params?.group === group.key ? (data?.entries ?? []) : [];
  return { span, data, error, groups, group, choose, rows, entries, offset: params?.offset ?? 0 };
}
