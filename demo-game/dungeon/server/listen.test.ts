import { once } from 'node:events';
import { get } from 'node:http';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { WebSocket } from 'ws';
import { createHost } from './host.js';
import { listen } from './listen.js';

const FOLDER = fileURLToPath(new URL('.', import.meta.url));

async function serve() {
  const host = createHost(1);
  const { port, close } = await listen(host, 0, FOLDER);
  onTestFinished(close);
  const dial = (headers = {}) => new WebSocket(`ws://127.0.0.1:${port}`, { headers });
  return { host, port, dial };
}

test('pages and sockets are served to this machine, and refused to a foreign origin or host', async () => {
  const { port, dial } = await serve();
  const answers = async (headers) => {
    const [response] = await once(get({ host: '127.0.0.1', port, path: '/listen.ts', headers }), 'response');
    const socket = await once(dial(headers), 'open').then(
      () => 'open',
      ({ message }) => message.slice(-3),
    );
    return [response.resume().statusCode, socket];
  };
  expect(await answers({ origin: 'http://localhost:5173', range: 'bytes=9-1' })).toEqual([200, 'open']);
  for (const headers of [{ origin: 'https://site.invalid' }, { origin: 'null' }, { host: 'localhost.invalid' }])
    expect(await answers(headers)).toEqual([403, '403']);
});

test('a bad message is ignored, a huge one ends only its own connection, and a latecomer gets a snapshot', async () => {
  const { host, dial } = await serve();
  const statusFor = (socket) => {
    let status;
    socket.on('message', (data) => {
      status = JSON.parse(data).quest.status;
    });
    return expect.poll(() => {
      host.world.tick(1 / 60);
      return status;
    });
  };
  const [player, other] = [dial(), dial()];
  await Promise.all([player, other].map((socket) => once(socket, 'open')));
  other.send('x'.repeat(5000));
  await once(other, 'close');
  const bad = [
    '{',
    'null',
    '{"type":"step","direction":"up"}',
    '{"type":"walk","x":"1"}',
    '{"type":"use","item":"gold"}',
  ];
  for (const text of ['{"type":"start"}', ...bad]) player.send(text);
  await statusFor(player).toBe('playing');
  host.world.paused = true;
  await statusFor(dial()).toBe('playing');
});
