import { type KeyboardEvent, type SyntheticEvent, useState } from 'react';
import type { ViewResult } from '../../../bridge/protocol/views.js';
import { runCommand } from '../../state/actions/commands.js';
import { chooseRelation, setExpanded } from '../../state/actions/hierarchy.js';
import { selectEntity } from '../../state/actions/selection.js';
import { useLive } from '../../state/live.js';
import { openMenu } from '../../state/overlay.js';
import { useStore, useWhyUnsupported } from '../../state/store.js';
import { useView } from '../../state/use-view.js';
import { findEntities } from '../../widgets/entity-picker.js';
import { moveRowSelection } from '../../widgets/table/row-keys.js';
import { useVirtualRows } from '../../widgets/table/use-virtual-rows.js';
import { entityMenu } from '../entity/entity-menus.js';

export type TreeRow = ViewResult<'tree'>['rows'][number];

/** The rows in view of the tree that the chosen relation makes. */
export function useHierarchyModel() {
  const relations = useLive((live) => live.components)
    .filter(({ kind }) => kind === 'relation')
    .map(({ name }) => name);
  const tree = useStore((state) => state.tree);
  const selected = useStore((state) => state.entity);
  const disabled = useWhyUnsupported('edit') !== undefined;
  const relation = tree.relation ?? relations[0] ?? '';
  const [total, setTotal] = useState(0);
  const rows = useVirtualRows(total);
  const { data, params, error } = useView(
    'tree',
    relation === '' ? null : { relation, open: [...tree.open], offset: rows.offset, limit: rows.limit },
  );
  if (data && data.total !== total) setTotal(data.total);
  const nodes = data?.rows ?? [];
  const offset = params?.offset ?? 0;
  const isExpanded = (id: string) => tree.open.includes(id);

  /** A null parent is the top level. */
  const move = (node: TreeRow, parent: string | null) =>
    runCommand(async (game) => {
      await game.reparent(node.id, relation, node.parent, parent);
      if (parent !== null) setExpanded(parent, true);
    });
  const openNodeMenu = (node: TreeRow, event: SyntheticEvent) => {
    const spawnChild = () =>
      runCommand(async (game) => {
        selectEntity(await game.spawn({ [relation]: { [node.id]: {} } }));
        setExpanded(node.id, true);
      });
    entityMenu(node.id, event, [
      { label: 'Spawn a child', disabled, run: spawnChild },
      {
        label: 'Move under…',
        disabled,
        run: () =>
          openMenu(
            'The new parent',
            findEntities((parent) => move(node, parent)),
          ),
      },
      { label: 'Move to the top level', disabled: disabled || node.parent === null, run: () => move(node, null) },
    ]);
  };
  const onKeyDown = (event: KeyboardEvent) => {
    const current = nodes.findIndex(({ id }) => id === selected);
    const index = moveRowSelection(event, rows, offset, nodes.length, current);
    const node = nodes[current];
    if (index !== undefined) selectEntity(nodes[index].id);
    if (node === undefined || event.target !== event.currentTarget) return;
    if (event.key === 'Enter') openNodeMenu(node, event);
    if (event.key === 'ArrowRight') setExpanded(node.id, true);
    if (event.key === 'ArrowLeft' && isExpanded(node.id)) setExpanded(node.id, false);
    else if (event.key === 'ArrowLeft' && node.parent !== null) selectEntity(node.parent);
  };
  return {
    relations,
    relation,
    rows,
    nodes,
    total,
    offset,
    error,
    selected,
    canEdit: !disabled,
    isExpanded,
    chooseRelation,
    setExpanded,
    selectEntity,
    move,
    openNodeMenu,
    onKeyDown,
  };
}
