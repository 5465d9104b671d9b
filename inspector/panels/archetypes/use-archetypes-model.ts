import { type KeyboardEvent, useState } from 'react';
import type { ArchetypeInfo } from '../../../bridge/client/index.js';
import { quoteName } from '../../../bridge/protocol/query/tokenize.js';
import { showQuery } from '../../state/actions/queries.js';
import { selectSystem } from '../../state/actions/selection.js';
import { useView } from '../../state/use-view.js';
import { moveRowSelection } from '../../widgets/table/row-keys.js';
import { useVirtualRows } from '../../widgets/table/use-virtual-rows.js';

const showEntities = ({ components, shared = [] }: ArchetypeInfo) =>
  showQuery([`exactly(${components.map(quoteName).join(', ')})`, ...shared].join(', '));

/** The world's archetypes, and the one that the user has selected. `all` is undefined until the game has answered. */
export function useArchetypesModel() {
  const all = useView('archetypes', {}).data;
  const [view, setView] = useState<'tables' | 'graph'>('tables');
  const [withEmpty, setWithEmpty] = useState(false);
  const [selected, select] = useState<number>();
  return {
    all,
    listed: (all ?? []).filter(({ count }) => withEmpty || count > 0),
    selected,
    chosen: all?.find(({ id }) => id === selected),
    view,
    withEmpty,
    select,
    setView,
    setWithEmpty,
    showEntities,
  };
}

export type ArchetypesModel = ReturnType<typeof useArchetypesModel>;

/** The table's scrolling and keys, and the number of entities that each archetype's share is taken of. */
export function useArchetypeTableModel({ listed, selected, select }: ArchetypesModel) {
  const rows = useVirtualRows(listed.length);
  const onKeyDown = (event: KeyboardEvent) => {
    const current = listed.findIndex(({ id }) => id === selected);
    const index = moveRowSelection(event, rows, 0, listed.length, current);
    if (index !== undefined) select(listed[index].id);
  };
  return { entities: listed.reduce((sum, { count }) => sum + count, 0), rows, onKeyDown };
}

/** The systems' queries that match one archetype. */
export function useMatchingQueriesModel(archetype: ArchetypeInfo) {
  const queries = useView('queriesOf', { archetype: archetype.id }).data;
  return { queries, selectSystem, showEntities: () => showEntities(archetype) };
}
