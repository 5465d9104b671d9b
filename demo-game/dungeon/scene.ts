import { runLoop } from 'tickscope';
import { inspect, relayWorlds, type Scope } from 'tickscope/agent';
import type { Scene, Stage } from '../scene.js';
import { createClient } from './client/client.js';
import { Controls } from './client/controls.js';
import { type Link, linkToSocket, linkToWorker } from './client/link.js';
import { loadArt } from './picture/art.js';
import { drawOn } from './picture/draw.js';
import { addHud } from './picture/hud.js';
import { socketParam } from './shared/loopback.js';

function startWorker({ params, signal }: Stage): Link {
  const seed = params.get('seed') ?? '1';
  if (!Number.isSafeInteger(Number(seed))) throw new RangeError(`The seed must be a whole number, not "${seed}".`);
  const name = String(new URLSearchParams({ seed, ...(params.has('paused') && { paused: '' }) }));
  const worker = new Worker(new URL('./server/worker.ts', import.meta.url), { type: 'module', name });
  const stopRelay = relayWorlds(worker);
  signal.addEventListener('abort', () => {
    stopRelay();
    worker.terminate();
  });
  return linkToWorker(worker);
}

function setUp(stage: Stage): () => void {
  const ending = new AbortController();
  const signal = AbortSignal.any([stage.signal, ending.signal]);
  const server = socketParam(stage.params, 'server');
  // A page from the Node server has another origin than the dashboard, so those two meet at a hub.
  const hub = socketParam(stage.params, 'hub') ?? (server === undefined ? false : undefined);
  const link = server === undefined ? startWorker({ ...stage, signal }) : linkToSocket(server, signal);

  const controls = new Controls();
  controls.listen(signal);
  const world = createClient(controls, link);
  const root = stage.root.appendChild(Object.assign(document.createElement('div'), { className: 'dungeon' }));
  // Enter would otherwise press the picker's button again. A dashboard that has the focus keeps it.
  root.tabIndex = -1;
  if (document.hasFocus()) root.focus();
  const picture = drawOn(root, world, controls, link);
  addHud(root, world, controls);
  const loop = runLoop(world);

  // The dashboard opens on the first world that it hears of, and the server's is the one in which edits last.
  let scope: Scope | undefined;
  void link.settled.then(() => {
    if (!signal.aborted) scope = inspect(world, { name: 'dungeon-client', url: hub, ...picture });
  });
  return () => {
    ending.abort();
    loop.stop();
    scope?.close();
  };
}

const dungeon: Scene = { preload: () => void loadArt(), setUp };

export default dungeon;
