import type { Game } from '../../bridge/client/index.js';

export interface WorldEntry {
  readonly game: Game;
  readonly via: 'postMessage' | 'WebSocket' | 'recording';
}

export interface Choice {
  readonly name: string;
  /** The run last shown, which is preferred to others of the same name. */
  readonly id?: string;
  readonly via?: WorldEntry['via'];
  /** Whether the dashboard chose it, rather than the user. */
  readonly automatic: boolean;
}

export const choiceOf = ({ game, via }: WorldEntry, automatic: boolean): Choice => ({
  name: game.info.name,
  id: game.info.id,
  via,
  automatic,
});

/**
 * Chooses the world to show. `arrived` are those that connected after the current one was chosen. A world that
 * disconnects is usually reloading, so it is replaced only by one of those. Until the user picks a world, the game in
 * the Game panel is preferred.
 */
export function chooseWorld(
  worlds: readonly WorldEntry[],
  arrived: readonly WorldEntry[],
  choice: Choice | undefined,
): WorldEntry | undefined {
  const embedded = worlds.find(({ via }) => via === 'postMessage');
  if (choice === undefined) return embedded ?? worlds[0];
  if (choice.automatic && choice.via !== 'postMessage' && embedded) return embedded;
  const same = worlds.find(({ game }) => game.info.id === choice.id);
  const sameName = (choice.id === undefined ? worlds : arrived).filter(({ game }) => game.info.name === choice.name);
  // If an embedded page replaces its world, as on a change of scene, the new one is shown even if the user chose the
  // old.
  const canReplace = ({ via }: WorldEntry) =>
    choice.automatic ? via === choice.via || via === 'postMessage' : via === 'postMessage' && choice.via === via;
  const replacement = arrived.find(canReplace);
  return same ?? sameName.at(-1) ?? replacement;
}

/**
 * Whether an embedded page has replaced the chosen world by `next`, which has another name. It is false for a reload,
 * and when the user picks another world.
 */
export const isSceneChange = (choice: Choice | undefined, next: WorldEntry, worlds: readonly WorldEntry[]): boolean =>
  choice?.via === 'postMessage' &&
  next.via === 'postMessage' &&
  next.game.info.name !== choice.name &&
  !worlds.some(({ game }) => game.info.id === choice.id);
