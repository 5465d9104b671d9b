import { relayWorlds } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { CONTRACT, echo } from '../../bridge/transport/contract.fixture.ts';
import { portTransport, windowTransport } from '../../bridge/transport/post-message.ts';
import { dialSocket } from '../../bridge/transport/websocket.ts';

const next = (target, wanted) =>
  new Promise((resolve) => target.addEventListener('message', ({ data }) => wanted(data) && resolve(data)));
const startWorker = (name) => new Worker(new URL('./worker.js', import.meta.url), { type: 'module', name });

function embed(src) {
  return document.body.appendChild(Object.assign(document.createElement('iframe'), { src })).contentWindow;
}

/** Opens the far end, which echoes. Gives the near end, and the target on which the far end reports. */
async function join(kind, address) {
  if (kind === 'WebSocket') return [await dialSocket(address)];
  const worker = kind === 'worker' && startWorker('echo');
  const ready = next(worker || window, (data) => data === 'ready');
  const page = `${address}/transports.html?echo=${location.origin}`;
  const peer = worker || (kind === 'popup' ? open(page) : embed(page));
  await ready;
  return [worker ? portTransport(worker) : windowTransport(peer, [address]), worker || window];
}

const nearOrigin = new URLSearchParams(location.search).get('echo');
if (nearOrigin) {
  const near = opener ?? parent;
  echo(windowTransport(near, [nearOrigin])).then((heard) => near.postMessage({ heard }, nearOrigin));
  near.postMessage('ready', nearOrigin);
}

Object.assign(window, {
  connect,
  embed,
  next,
  relayWorlds,
  startWorker,
  windowTransport,
  async runCase(kind, name, address) {
    const [near, reports] = await join(kind, address);
    const heard = reports && next(reports, (data) => data.heard).then((data) => data.heard);
    return CONTRACT[name].run(near, () => heard ?? window.serverHeard());
  },
});
