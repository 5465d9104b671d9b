import { useState } from 'react';
import type { ViewResult } from '../../../bridge/protocol/views.js';
import { useLive } from '../../state/live.js';
import { command, useStore } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { useVirtualRows } from '../../widgets/table/use-virtual-rows.js';

export type TreeRow = ViewResult<'tree'>['rows'][number];

/** The rows in view of the tree that the chosen relation makes. */
export function useHierarchy() {
  const relations = useLive((live) => live.components)
    .filter(({ kind }) => kind === 'relation')
    .map(({ name }) => name);
  const tree = useStore((state) => state.tree);
  const relation = tree.relation ?? relations[0] ?? '';
  const [total, setTotal] = useState(0);
  const rows = useVirtualRows(total);
  const { data, params, error } = useView(
    'tree',
    relation === '' ? null : { relation, open: [...tree.open], offset: rows.offset, limit: rows.limit },
  );
  if (data && data.total !== total) setTotal(data.total);

  const setOpen = (id: string, open: boolean) =>
    useStore.setState(({ tree: before }) => ({
      tree: { ...before, open: [...before.open.filter((other) => other !== id), ...(open ? [id] : [])] },
    }));
  return {
    relations,
    relation,
    rows,
    data,
    error,
    offset: params?.offset ?? 0,
    setOpen,
    isOpen: (id: string) => tree.open.includes(id),
    setRelation: (name: string) => useStore.setState({ tree: { relation: name, open: [] } }),
    move: (node: TreeRow, parent: string | null) =>
      command(async (game) => {
        await game.reparent(node.id, relation, node.parent, parent);
        if (parent !== null) setOpen(parent, true);
      }),
  };
}
