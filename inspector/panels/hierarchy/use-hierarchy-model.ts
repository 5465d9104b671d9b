import { useState } from 'react';
import type { ViewResult } from '../../../bridge/protocol/views.js';
import { runCommand } from '../../state/actions/commands.js';
import { chooseRelation, setExpanded } from '../../state/actions/hierarchy.js';
import { useLive } from '../../state/live.js';
import { useStore } from '../../state/store.js';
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

  return {
    relations,
    relation,
    rows,
    data,
    error,
    offset: params?.offset ?? 0,
    setOpen: setExpanded,
    isOpen: (id: string) => tree.open.includes(id),
    setRelation: chooseRelation,
    move: (node: TreeRow, parent: string | null) =>
      runCommand(async (game) => {
        await game.reparent(node.id, relation, node.parent, parent);
        if (parent !== null) setExpanded(parent, true);
      }),
  };
}
