import { useState } from 'react';
import type { Changes, FieldInfo } from '../../../bridge/client/index.js';
import { parseFrame } from '../../../bridge/client/parse.js';
import { chooseSpan } from '../../state/actions/history.js';
import { useLive } from '../../state/live.js';
import { type Span, useStore } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { useVirtualRows } from '../../widgets/table/use-virtual-rows.js';

type Group = Changes['groups'][number];

function paramsOf(span: Span) {
  if (span.kind === 'span') return { from: span.from, frame: span.to };
  return span.kind === 'system' ? { system: span.id } : { step: span.kind === 'step' };
}

const lastTenFrames = (): Span => {
  const to = useLive.getState().status?.frame ?? 0;
  return { kind: 'span', from: Math.max(0, to - 10), to };
};

function titleOf({ kind, component, field }: Group, fields: readonly FieldInfo[]): string | undefined {
  if (component === undefined)
    return kind === 'moved' ? 'Changed archetype' : kind === 'spawned' ? 'Spawned' : 'Despawned';
  // A rotation's field _x is known as x.
  return fields.find(({ name, partOf }) => partOf === field && field === `_${name}`)?.name ?? field;
}

/** The groups of changes in the chosen span, and the entries in view of one of them. */
export function useChangesModel() {
  const span = useStore((state) => state.span);
  const components = useLive((live) => live.components);
  const [chosen, chooseGroup] = useState<string>();
  const [shown, setShown] = useState<{ key: string | undefined; count: number }>({ key: undefined, count: 0 });
  const rows = useVirtualRows(shown.count);
  const { data, params, error } = useView('changes', {
    ...paramsOf(span),
    group: shown.key,
    offset: rows.offset,
    limit: rows.limit,
  });
  const groups = (error ? [] : (data?.groups ?? [])).map((each) => {
    const fields = components.find(({ name }) => name === each.component)?.fields ?? [];
    return { ...each, title: titleOf(each, fields), fieldKind: fields.find(({ name }) => name === each.field)?.kind };
  });
  // While the game runs, groups come and go, so the one shown is kept for as long as it has entries.
  const group = groups.find(({ key }) => key === chosen) ?? groups.find(({ key }) => key === shown.key) ?? groups[0];
  if (group?.key !== shown.key || (group?.count ?? 0) !== shown.count)
    setShown({ key: group?.key, count: group?.count ?? 0 });
  const entries = group && params?.group === group.key ? (data?.entries ?? []) : [];
  return {
    span,
    data,
    error,
    groups,
    group,
    rows,
    entries,
    offset: params?.offset ?? 0,
    chooseGroup,
    chooseSpanKind: (kind: Span['kind']) =>
      chooseSpan(kind === 'span' ? lastTenFrames() : kind === 'system' ? span : { kind }),
    /** Takes the frames as typed, and throws if either is no frame's number. */
    compareFrames: (from: string, to: string) =>
      chooseSpan({ kind: 'span', from: parseFrame(from), to: parseFrame(to) }),
  };
}

export type ChangesModel = ReturnType<typeof useChangesModel>;
