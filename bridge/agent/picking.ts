import type { EntityKey, WorldAdapter } from '../adapters/interface/adapter.js';
import { toKey } from '../adapters/interface/find-in-world.js';
import { TickscopeError } from '../from-runtime.js';
import { toErrorInfo } from '../protocol/messages.js';

/** How a game lets the dashboard select and outline the entities that it draws. */
export interface Picking<Handle = EntityKey> {
  /** The entity at a point of the game's page, given in CSS pixels from the top left of its viewport. */
  pick?(x: number, y: number): Handle | null | undefined;
  /** Hears which entity is selected, so that the game can outline it. The entity may be despawned at any time. */
  highlight?(entity: Handle | undefined): void;
}

export const NO_PICK = 'Pass pick(x, y) to inspect(), so that a click in the game can select an entity.';
export const NO_HIGHLIGHT = 'Pass highlight(entity) to inspect(), so that the game can outline the selection.';

function inGame<T>(name: string, call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw new TickscopeError('game-error', `The game's ${name} threw: ${toErrorInfo(error).message}`);
  }
}

export function pick(
  { pick: find }: Picking<unknown>,
  { reader, handles }: WorldAdapter,
  x: number,
  y: number,
): string | null {
  if (find === undefined) throw new TickscopeError('unsupported', NO_PICK);
  const found = inGame('pick', () => find(x, y));
  const entity = handles ? handles.keyOf(found) : found;
  return typeof entity === 'number' && reader.locate(entity) ? String(entity) : null;
}

export function highlight(
  { highlight: show }: Picking<unknown>,
  { schedule, handles }: WorldAdapter,
  id: string | null,
): null {
  if (show === undefined) throw new TickscopeError('unsupported', NO_HIGHLIGHT);
  const entity = id === null ? undefined : handles ? handles.handleOf(toKey(id)) : toKey(id);
  inGame('highlight', () => {
    show(entity);
    if (typeof schedule !== 'string' && schedule.paused) schedule.redraw();
  });
  return null;
}
