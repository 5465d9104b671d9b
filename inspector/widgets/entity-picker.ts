import { entityText } from '../../bridge/protocol/entity-text.js';
import { useLive } from '../state/live.js';
import type { MenuItem } from '../state/overlay.js';
import { idQuery, searchQuery } from '../state/search.js';
import { useStore } from '../state/store.js';

/** The items of a menu that finds entities by name or id. */
export function findEntities(choose: (id: string) => void): (text: string) => Promise<MenuItem[]> {
  return async (text) => {
    const game = useStore.getState().world?.game;
    const rowsOf = async (query: string | undefined) =>
      query === undefined ? [] : ((await game?.query(query, { limit: 30, depth: 0 }))?.rows ?? []);
    const [byNumber, all] = await Promise.all(
      [idQuery(text.trim()), searchQuery(text, useLive.getState().components)].map(rowsOf),
    );
    // The entity that has the number comes before those that have it in their names.
    const rows = [...byNumber, ...all.filter(({ id }) => !byNumber.some((row) => row.id === id))];
    return rows.map(({ id, name, label, has }) => ({
      label: `${name || label || 'Entity'} ${entityText(id)}`,
      hint: has.filter((component) => component !== 'Name').join(', '),
      run: () => choose(id),
    }));
  };
}
