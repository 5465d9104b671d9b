import { useLive } from '../state/live.js';
import type { MenuItem } from '../state/overlay.js';
import { searchQuery } from '../state/search.js';
import { useStore } from '../state/store.js';

/** The items of a menu that finds entities by name or id. */
export function findEntities(choose: (id: string) => void): (text: string) => Promise<MenuItem[]> {
  return async (text) => {
    const found = await useStore
      .getState()
      .world?.game.query(searchQuery(text, useLive.getState().components), { limit: 30, depth: 0 });
    return (found?.rows ?? []).map(({ id, name, has }) => ({
      label: `${name ?? 'Entity'} #${id}`,
      hint: has.filter((component) => component !== 'Name').join(', '),
      run: () => choose(id),
    }));
  };
}
