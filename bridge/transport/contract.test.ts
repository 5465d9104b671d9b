import { once } from 'node:events';
import { describe, expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { CONTRACT, echo } from './contract.fixture.js';
import { memoryTransports } from './memory.js';
import { portTransport } from './post-message.js';
import { dialSocket, socketTransport, socketUrl } from './websocket.js';

const KINDS = {
  memory: memoryTransports,
  MessagePort: () => {
    const { port1, port2 } = new MessageChannel();
    onTestFinished(() => port1.close());
    return [portTransport(port1), portTransport(port2)];
  },
  WebSocket: async () => {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    await once(server, 'listening');
    const far = once(server, 'connection').then(([socket]) => socketTransport(socket));
    const near = await dialSocket(`ws://127.0.0.1:${server.address().port}`);
    onTestFinished(() => {
      near.close();
      server.close();
    });
    return [near, await far];
  },
};

describe.each(Object.keys(KINDS))('%s', (kind) => {
  test.each(Object.keys(CONTRACT))('%s', async (name) => {
    const [near, far] = await KINDS[kind]();
    const heard = echo(far);
    expect(await CONTRACT[name].run(near, () => heard)).toEqual(CONTRACT[name].expected);
  });
});

test("any of a hub's addresses leads to its sockets", () => {
  const addresses = [
    'http://127.0.0.1:9/?token=a%20b#game=x',
    'ws://localhost:9/game',
    'https://localhost/sub/index.html',
  ];
  expect(addresses.map((address) => socketUrl(address, '/viewer'))).toEqual([
    'ws://127.0.0.1:9/viewer?token=a+b',
    'ws://localhost:9/viewer',
    'wss://localhost/sub/viewer',
  ]);
  expect(() => socketUrl('localhost:8425', '/game')).toThrow(/not a hub's address/);
});
