import { Client, dialFor, type Target } from '../../bridge/client/client.js';
import { pickWorld, updateWorlds } from './actions/worlds.js';
import { useStore } from './store.js';
import type { WorldEntry } from './world-choice.js';

const sources = new Map<Client, WorldEntry['via']>();

function collectWorlds(): void {
  const before = useStore.getState().worlds;
  const byId = new Map<string, WorldEntry>();
  for (const [client, via] of sources) {
    for (const game of client.worlds()) {
      // An embedded game may have joined the hub too, and is listed once.
      if (via === 'WebSocket' && byId.has(game.info.id)) continue;
      byId.set(game.info.id, before.find((entry) => entry.game === game) ?? { game, via });
    }
  }
  const faults = [...sources].map(([{ fault }, via]) =>
    via === 'WebSocket' || fault?.code === 'bad-version' ? fault : undefined,
  );
  updateWorlds(
    [...byId.values()],
    faults.find((fault) => fault !== undefined),
  );
}

/** Lists the worlds at `target` in the picker, until the returned function is called. */
export function addSource(target: Target, via: WorldEntry['via'] = 'postMessage'): () => void {
  const client = new Client(dialFor(target));
  sources.set(client, via);
  client.onChange(collectWorlds);
  // The user opened a recording in order to see it.
  const stop = client.onChange(() => {
    const [game] = client.worlds();
    if (via !== 'recording' || game === undefined) return;
    stop();
    pickWorld(game.info.id);
  });
  return () => {
    sources.delete(client);
    client.close();
  };
}

/** The game's page, if it has embedded this dashboard or opened it as a window. */
export const hostPage: Window | undefined = new URLSearchParams(location.search).has('docked')
  ? (window.opener ?? window.parent)
  : undefined;

/** Connects to the hub that served this page. A docked dashboard has no token, and connects only to the game's page. */
export const connectToHub = () =>
  hostPage ? addSource({ window: hostPage, origin: location.origin }) : addSource(location.href, 'WebSocket');
