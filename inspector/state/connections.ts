import { Client, dialFor, type Target } from '../../bridge/client/client.js';
import { FRESH_RUN, setState, useStore } from './store.js';
import { choiceOf, chooseWorld, isSwap, type WorldEntry } from './world-choice.js';

const sources = new Map<Client, WorldEntry['via']>();

/** The runs that were there when the world on show arrived. None of them can be its successor. */
let bystanders = new Set<string>();

function show(world: WorldEntry | undefined, automatic: boolean): void {
  const { choice, worlds } = useStore.getState();
  const isNewRun = world !== undefined && world.game.info.id !== choice?.id;
  if (isNewRun) bystanders = new Set(worlds.map(({ game }) => game.info.id));
  setState({
    world,
    ...(world && { choice: choiceOf(world, automatic) }),
    ...(isNewRun && FRESH_RUN),
    // Another game has other components, so the query and the sort would name what it lacks.
    ...(world && isSwap(choice, world, worlds) && { query: '', sort: undefined }),
  });
}

function gather(): void {
  const { worlds: before, choice } = useStore.getState();
  const byId = new Map<string, WorldEntry>();
  for (const [client, via] of sources) {
    for (const game of client.worlds()) {
      // An embedded game may have joined the hub too, and is listed once.
      if (via === 'WebSocket' && byId.has(game.info.id)) continue;
      byId.set(game.info.id, before.find((entry) => entry.game === game) ?? { game, via });
    }
  }
  const worlds = [...byId.values()];
  const faults = [...sources].map(([{ fault }, via]) =>
    via === 'WebSocket' || fault?.code === 'bad-version' ? fault : undefined,
  );
  setState({ worlds, fault: faults.find((fault) => fault !== undefined) });
  const arrived = worlds.filter(({ game }) => !bystanders.has(game.info.id));
  show(chooseWorld(worlds, arrived, choice), choice?.automatic ?? true);
}

/** Lists the worlds at `target` in the picker, until the returned function is called. */
export function addSource(target: Target, via: WorldEntry['via'] = 'postMessage'): () => void {
  const client = new Client(dialFor(target));
  sources.set(client, via);
  client.onChange(gather);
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

/** The game's page, when that has docked this dashboard or opened it as a window. */
export const hostPage: Window | undefined = new URLSearchParams(location.search).has('docked')
  ? (window.opener ?? window.parent)
  : undefined;

/** The hub is the server that this page came from. A docked dashboard has no token, and talks to its page alone. */
export const connectToHub = () =>
  hostPage ? addSource({ window: hostPage, origin: location.origin }) : addSource(location.href, 'WebSocket');

export function pickWorld(id: string): void {
  const world = useStore.getState().worlds.find(({ game }) => game.info.id === id);
  if (world) show(world, false);
}

/** Stops showing the current world, and does not wait for it to come back. */
export const forgetWorld = () => setState({ world: undefined, choice: undefined });

/** Drops the selection and all else that names an entity or a frame, after the world's contents were replaced. */
export const forgetRun = () => setState(FRESH_RUN);
