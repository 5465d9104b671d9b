import type { Game } from '../../../bridge/client/index.js';
import { setState, useStore } from '../store.js';
import { commitTyping, runCommand } from './commands.js';

/** Selects one entity alone, and shows it in the Entity panel. */
export function selectEntity(entity: string): void {
  commitTyping();
  setState({ entity, marked: [], reveal: { panel: 'entity' } });
}

export const selectSystem = (system: string) => setState({ system, reveal: { panel: 'systems' } });

/**
 * Adds an entity to those that are marked for a bulk edit, or takes it out. The entity that was selected counts as
 * marked.
 */
export function toggleMark(id: string): void {
  const { entity, marked } = useStore.getState();
  selectEntity(id);
  const before = marked === 'all' ? [] : marked.length > 0 || entity === undefined ? marked : [entity];
  const after = before.includes(id) ? before.filter((other) => other !== id) : [...before, id];
  setState({ marked: after, entity: after.at(-1) });
}

/** Selects `end` at once, and marks the range that `findRange` gives, unless the selection has moved on by then. */
export function markRange(end: string, findRange: (game: Game) => Promise<string[]>): void {
  setState({ entity: end });
  runCommand(async (game) => {
    const marked = await findRange(game);
    if (useStore.getState().entity === end) setState({ marked });
  });
}

export const markAllMatches = () => setState({ marked: 'all' });

export const clearMarks = () => setState({ marked: [] });

/** Shows `id` beside whichever entity is selected. */
export const compareWith = (id: string) => setState({ compared: id, reveal: { panel: 'entity' } });

export const stopComparing = () => setState({ compared: undefined });
