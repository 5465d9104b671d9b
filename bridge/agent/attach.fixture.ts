import { World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { startHub } from 'tickscope/hub';
import { onTestFinished, vi } from 'vitest';
import { memoryTransports } from '../transport/memory.js';
import { Agent } from './agent.js';

export async function testHub(options = {}) {
  const hub = await startHub({ port: 0, ...options });
  onTestFinished(() => hub.close());
  return hub;
}

/** Inspects `world` and connects a client to it, through a real hub or a real message port. */
export async function attach(world = new World(), { via = 'WebSocket', ...options } = {}) {
  const hub = via === 'WebSocket' ? await testHub() : undefined;
  const { port1, port2 } = new MessageChannel();
  const scope = inspect(world, hub ? { url: hub.gameUrl, ...options } : { url: false, port: port1, ...options });
  const client = await connect(hub ? hub.url : port2);
  onTestFinished(() => {
    client.close();
    scope.close();
    port1.close();
  });
  return { world, hub, scope, client, game: await client.world() };
}

/** A viewer that speaks the protocol by hand. */
export function rawViewer(adapter) {
  const [near, far] = memoryTransports();
  const agent = new Agent(adapter, 'raw');
  const received = [];
  agent.serve(() => far);
  onTestFinished(() => agent.close());
  near.listen({ message: (text) => received.push(JSON.parse(text)), closed: () => {} });
  const send = (message) => near.send(JSON.stringify({ world: agent.info.id, viewer: 'v', ...message }));
  let id = 100;
  /** A command refreshes every view before its reply, so by then all that was due has been sent. */
  const flush = async () => {
    send({ type: 'command', id: ++id, name: 'resume', params: {} });
    await vi.waitUntil(() => received.some((message) => message.id === id), { timeout: 20_000, interval: 1 });
  };
  return { near, send, flush, received, updates: () => received.filter(({ type }) => type === 'update') };
}

/** What a call rejects with, as "code: message". */
export const refusal = (promise) =>
  promise.then(
    () => 'it was not refused',
    (error) => `${error.code}: ${error.message}`,
  );
