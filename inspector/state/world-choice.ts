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
 * The world to show. One that goes away is waited for, since it is usually reloading, and never swapped for one that
 * was there all along. Until the user picks, the game in the Game panel comes first, and then a newcomer.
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
  const namesakes = (choice.id === undefined ? worlds : arrived).filter(({ game }) => game.info.name === choice.name);
  // A page that swaps its world for another, as a change of scene does, is followed whoever chose it.
  const follows = ({ via }: WorldEntry) =>
    choice.automatic ? via === choice.via || via === 'postMessage' : via === 'postMessage' && choice.via === via;
  const newcomer = arrived.find(follows);
  return same ?? namesakes.at(-1) ?? newcomer;
}

/** Whether an embedded page has replaced the chosen world by `next`, of another name. A reload or the user's pick is no swap. */
export const isSceneChange = (choice: Choice | undefined, next: WorldEntry, worlds: readonly WorldEntry[]): boolean =>
  choice?.via === 'postMessage' &&
  next.via === 'postMessage' &&
  next.game.info.name !== choice.name &&
  !worlds.some(({ game }) => game.info.id === choice.id);
