import { World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { startHub } from 'tickscope/hub';
import { onTestFinished } from 'vitest';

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

/** What a call rejects with, as "code: message". */
export const refusal = (promise) =>
  promise.then(
    () => 'it was not refused',
    (error) => `${error.code}: ${error.message}`,
  );
