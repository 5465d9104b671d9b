import { expect, test } from 'vitest';
import { testHub } from '../agent/attach.fixture.js';
import { open, request } from './peers.fixture.js';

test("a guest gets the requests and sockets under its path, unless they come from another site's page", async () => {
  const hub = await testHub({
    guest: {
      path: '/guest/',
      request: ({ url }, response) => response.end(`guest at ${url}`),
      upgrade: (_, socket) => socket.end('HTTP/1.1 418 Guest\r\n\r\n'),
    },
  });
  const foreign = { origin: 'https://site.example' };
  expect((await request(hub, '/guest/main.js')).body).toBe('guest at /guest/main.js');
  expect((await request(hub, '/guests')).status).toBe(404);
  expect((await request(hub, '/guest/main.js', foreign)).status).toBe(403);
  expect([await open(hub, '/guest/'), await open(hub, '/guest/', foreign)]).toEqual([418, 403]);
});
