import { once } from 'node:events';
import { get } from 'node:http';
import { Name, World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { startHub } from 'tickscope/hub';
import { describe, expect, onTestFinished, test } from 'vitest';
import WebSocket from 'ws';
import { attach, refusal, testHub } from '../agent/attach.fixture.js';

async function viewer(hub) {
  const client = await connect(hub.url);
  onTestFinished(() => client.close());
  return client;
}

function join(hub, name) {
  const world = new World();
  world.spawn(Name(name));
  const scope = inspect(world, { name, url: hub.gameUrl });
  onTestFinished(scope.close);
  return { world, scope };
}

/** Opens a socket, and gives it with what it has received, or gives the HTTP status that refused it. */
function open(hub, path, options) {
  const socket = new WebSocket(`ws://${new URL(hub.url).host}${path}`, options);
  const received = [];
  const closed = new Promise((resolve) => socket.on('close', (code, reason) => resolve(`${code} ${reason}`)));
  socket.on('message', (data) => received.push(JSON.parse(data)));
  return new Promise((resolve) => {
    socket.on('open', () =>
      resolve({ socket, received, closed, send: (message) => socket.send(JSON.stringify(message)) }),
    );
    socket.on('error', ({ message }) => resolve(Number(/\d{3}/.exec(message))));
  });
}

async function status(hub, path, headers) {
  const [response] = await once(
    get({ host: '127.0.0.1', port: new URL(hub.url).port, path, headers, agent: false }),
    'response',
  );
  return response.resume().statusCode;
}

const announce = (id, protocol = 1) => ({
  type: 'announce',
  protocol,
  info: { id, name: id, engine: 'test', capabilities: {} },
});

test('any number of games and viewers meet, and worlds with the same ids are kept apart', async () => {
  const hub = await testHub();
  const early = await viewer(hub);
  const games = ['a', 'b', 'c'].map((name) => join(hub, name));
  const late = await viewer(hub);
  await (await early.world('b')).set('1', 'Name.value', 'edited');
  const names = await Promise.all(
    ['a', 'b', 'c'].map(async (name) => (await (await late.world(name)).entity('1')).name),
  );
  expect(names).toEqual(['a', 'edited', 'c']);
  const gone = await early.world('a');
  games[0].scope.close();
  await expect.poll(() => early.worlds().length).toBe(2);
  expect(await refusal(gone.status())).toMatch(/^disconnected/);
  expect(await refusal(early.world('z', { timeout: 1 }))).toMatch(
    /^unknown-world: No world called "z" appeared within 1 ms. There are "[bc]", "[bc]"/,
  );
});

test('game and client find a restarted hub, and watches go on', async () => {
  const first = await testHub();
  const { world } = join(first, 'arena');
  const client = await viewer(first);
  const totals = [];
  (await client.world('arena')).watch('', {}, ({ total }) => totals.push(total));
  await expect.poll(() => totals).toEqual([1]);
  await first.close();
  await expect.poll(() => client.worlds()).toEqual([]);
  world.spawn();
  const { port, searchParams } = new URL(first.url);
  await testHub({ port: Number(port), token: searchParams.get('token') });
  await expect.poll(() => totals).toEqual([1, 2]);
});

test('a command whose game goes away says that its outcome is unknown', async () => {
  const hub = await testHub();
  const silent = await open(hub, '/game');
  silent.send(announce('silent'));
  const client = await viewer(hub);
  await expect.poll(() => client.worlds()).toHaveLength(1);
  const outcome = refusal(client.worlds()[0].pause());
  await expect.poll(() => silent.received).toHaveLength(1);
  silent.socket.terminate();
  expect(await outcome).toBe('disconnected: The game disconnected. It is unknown whether the command was carried out.');
});

test('a busy port and a missing hub are named', async () => {
  const hub = await testHub();
  expect(await refusal(startHub({ port: Number(new URL(hub.url).port) }))).toMatch(/^port-busy: Port \d+ is in use/);
  await hub.close();
  expect(await refusal(connect(hub.url))).toMatch(/^no-hub: No hub accepts a connection at 127.0.0.1/);
});

describe('refuses', () => {
  test('a missing or wrong token, and makes a new one each time', async () => {
    const [hub, other] = [await testHub(), await testHub()];
    const bare = hub.url.split('?')[0];
    for (const url of [bare, bare + new URL(other.url).search, hub.gameUrl])
      expect(await refusal(connect(url))).toMatch(/^bad-token/);
    expect(new URL(hub.url).searchParams.get('token')).toMatch(/^[\da-f]{32}$/);
  });

  test('a foreign Origin or Host, even with the token', async () => {
    const hub = await testHub();
    for (const path of ['/game', `/viewer${new URL(hub.url).search}`]) {
      for (const origin of [
        'https://example.test',
        'http://localhost.example.test',
        'http://127.0.0.1.example.test',
        'null',
      ]) {
        expect(await open(hub, path, { origin })).toBe(403);
      }
      expect(await open(hub, path, { headers: { host: 'example.test' } })).toBe(403);
      expect(await open(hub, path, { origin: 'http://localhost:5173' })).toHaveProperty('socket');
    }
    expect([
      await status(hub, '/', { host: 'example.test' }),
      await status(hub, '/'),
      await open(hub, '/other'),
    ]).toEqual([403, 200, 404]);
  });

  test('paths outside the dashboard, and survives a backward range', async () => {
    const hub = await testHub();
    for (const path of ['/../../package.json', '/%2e%2e/%2e%2e/package.json', '/..%5c..%5cpackage.json', '/%00', '/%'])
      expect(await status(hub, path)).toBe(404);
    expect(await status(hub, '/index.html', { range: 'bytes=10-5' })).toBe(200);
  });

  test('a game that tries to read, control or pose as another', async () => {
    const { hub, world, game } = await attach();
    const [rogue, twin] = [await open(hub, '/game'), await open(hub, '/game')];
    rogue.send(announce('rogue'));
    rogue.send({ type: 'hello', protocol: 1 });
    rogue.send({ type: 'command', world: game.info.id, viewer: 'v', id: 1, name: 'pause', params: {} });
    rogue.send({ type: 'bye', world: game.info.id });
    twin.send(announce(game.info.id));
    await rogue.closed;
    expect([await twin.closed, rogue.received, (await game.status()).paused, world.paused]).toEqual([
      '4409 That run has already joined.',
      [],
      false,
      false,
    ]);
  });

  test('another protocol version, saying which side to update, and what is no message', async () => {
    const hub = await testHub();
    const [game, newer, broken] = [
      await open(hub, '/game'),
      await open(hub, `/viewer${new URL(hub.url).search}`),
      await open(hub, '/game'),
    ];
    game.send(announce('old', 0));
    newer.send({ type: 'hello', protocol: 2 });
    broken.socket.send('{');
    expect(await Promise.all([game.closed, newer.closed, broken.closed])).toEqual([
      '4426 The game speaks protocol 0 and the hub 1. Update tickscope for the game.',
      '4426 The viewer speaks protocol 2 and the hub 1. Update tickscope for the hub.',
      '4400 A message is not valid JSON.',
    ]);
  });

  test('an oversize message, and goes on serving', async () => {
    const { hub, game } = await attach();
    const { socket, closed } = await open(hub, '/game');
    socket.send('x'.repeat(33 * 2 ** 20));
    expect(await closed).toMatch(/^100[69]/);
    expect(await refusal(game.spawn({ Name: { value: 'x'.repeat(33 * 2 ** 20) } }))).toMatch(/^too-large/);
    expect((await game.status()).entities).toBe(0);
  });
});
