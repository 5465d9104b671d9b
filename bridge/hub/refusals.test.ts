import { World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { refusal, testHub } from '../agent/attach.fixture.js';
import { LIMITS } from '../protocol/constants.js';
import { announce, open, status, viteHub } from './peers.fixture.js';
import { GAME_RATE, VIEWER_RATE } from './rate-limiter.js';

const viewerPath = (hub) => `/viewer${new URL(hub.url).search}`;

async function play(hub) {
  const world = new World();
  onTestFinished(inspect(world, { name: 'arena', url: hub.gameUrl }).close);
  const client = await connect(hub.url);
  onTestFinished(() => client.close());
  return { world, client, game: await client.world('arena') };
}

/** Holds the hub's clock still, so that a rate is passed however slow the machine is. */
function stopClock() {
  vi.useFakeTimers({ toFake: ['performance'] });
  onTestFinished(() => vi.useRealTimers());
}

describe.each([
  ['the hub', () => testHub()],
  ['the Vite plugin', () => viteHub({}, { base: '/play/' })],
])('%s refuses', (_, start) => {
  test('a missing or wrong token, and makes a new one each time', async () => {
    const [hub, other] = [await start(), await start()];
    const bare = hub.url.split('?')[0];
    for (const url of [bare, `${bare}?token=`, bare + new URL(other.url).search, hub.gameUrl])
      expect(await refusal(connect(url))).toMatch(/^bad-token/);
    expect(new URL(hub.url).searchParams.get('token')).toMatch(/^[\da-f]{32}$/);
  });

  test('a foreign Origin or Host, even with the token', async () => {
    const hub = await start();
    const origins = ['https://example.test', 'http://localhost.example.test', 'http://127.0.0.1.example.test', 'null'];
    const hosts = ['example.test', 'localhost.example.test', 'example.test@localhost', '192.0.2.7'];
    for (const headers of [...origins.map((origin) => ({ origin })), ...hosts.map((host) => ({ host }))]) {
      const answers = [
        await open(hub, '/game', { headers }),
        await open(hub, viewerPath(hub), { headers }),
        await status(hub, '/', headers),
      ];
      expect(answers).toEqual([403, 403, 403]);
    }
    for (const path of ['/game', viewerPath(hub)])
      expect(await open(hub, path, { origin: 'http://localhost:5173' })).toHaveProperty('socket');
    expect([await status(hub, '/'), await open(hub, '/other')]).toEqual([200, 404]);
  });

  test('paths outside the dashboard, and survives a backward range', async () => {
    const hub = await start();
    for (const path of [
      '/../../package.json',
      '/../ecs/index.js',
      '/%2e%2e/%2e%2e/package.json',
      '/..%2f..%2fpackage.json',
      '/..%5c..%5cpackage.json',
      '/%00',
      '/%',
    ])
      expect(await status(hub, path)).toBe(404);
    expect(await status(hub, '/index.html', { range: 'bytes=10-5' })).toBe(200);
  });

  test('a game that tries to read, control or pose as another', async () => {
    const hub = await start();
    const { world, game } = await play(hub);
    const [rogue, twin] = [await open(hub, '/game'), await open(hub, '/game')];
    const route = { world: game.info.id, viewer: 'v', id: 1, params: {} };
    rogue.send(announce('rogue'));
    rogue.send({ type: 'hello', protocol: 1 });
    rogue.send({ type: 'read', name: 'status', ...route });
    rogue.send({ type: 'command', name: 'pause', ...route });
    // The pong shows that the hub has read those, and the status that the game has answered all it was sent.
    await new Promise((resolve) => rogue.socket.once('pong', resolve).ping());
    await game.status();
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

  test('an oversize message or announcement, and goes on serving', async () => {
    const hub = await start();
    const { game } = await play(hub);
    const [large, wordy] = [await open(hub, '/game'), await open(hub, '/game')];
    large.socket.send('x'.repeat(33 * 2 ** 20));
    wordy.send({ ...announce('wordy'), more: 'x'.repeat(70_000) });
    expect(await large.closed).toMatch(/^100[69]/);
    expect(await wordy.closed).toBe('4400 An announcement is over 65536 characters.');
    expect(await refusal(game.spawn({ Name: { value: 'x'.repeat(33 * 2 ** 20) } }))).toMatch(/^too-large/);
    expect((await game.status()).entities).toBe(0);
  });

  test('a flood from a game or a viewer, and goes on serving', async () => {
    stopClock();
    const hub = await start();
    const { game } = await play(hub);
    for (const [path, { burst, perSecond }] of [
      ['/game', GAME_RATE],
      [viewerPath(hub), VIEWER_RATE],
    ]) {
      const { socket, closed } = await open(hub, path);
      for (let i = 0; i <= burst; i++) socket.send('{"type":"x"}');
      expect(await closed).toBe(`4429 Too many messages: the limit is ${burst} at once, then ${perSecond} a second.`);
    }
    expect((await game.status()).frame).toBe(0);
  });
});

test("a game's answers do not count against its rate, and its rate limit recovers with time", async () => {
  stopClock();
  const hub = await testHub();
  const { game } = await play(hub);
  const answers = await Promise.all(Array.from({ length: GAME_RATE.burst + 100 }, () => game.status()));
  expect(answers.at(-1).frame).toBe(0);

  const { socket, closed } = await open(hub, '/game');
  const survives = (count) => {
    for (let i = 0; i < count; i++) socket.send('{"type":"x"}');
    return Promise.race([closed, new Promise((resolve) => socket.once('pong', () => resolve(true)).ping())]);
  };
  expect(await survives(GAME_RATE.burst)).toBe(true);
  vi.advanceTimersByTime(1000);
  expect(await survives(GAME_RATE.perSecond)).toBe(true);
  expect(await survives(1)).toMatch(/^4429/);
});

test('an ack of a batch allows a game the batches that follow it', async () => {
  stopClock();
  const hub = await testHub();
  const game = await open(hub, '/game');
  const viewer = await open(hub, viewerPath(hub));
  const heard = ({ socket, closed }) =>
    Promise.race([closed, new Promise((resolve) => socket.once('pong', () => resolve(true)).ping())]);
  game.send(announce('w'));
  await heard(game);
  viewer.send({ type: 'hello', protocol: 1 });
  for (let seq = 1; seq <= 1000; seq++) viewer.send({ type: 'ack', world: 'w', viewer: 'v', seq });
  await heard(viewer);
  for (let i = 0; i < 1000 * LIMITS.batches; i++) game.send({ type: 'batch', world: 'w', viewer: 'v', updates: [] });
  expect([1000 * LIMITS.batches > GAME_RATE.burst + 1000, await heard(game)]).toEqual([true, true]);
});

test('games past the limit are refused, and leave room for viewers', async () => {
  const hub = await testHub();
  for (let i = 0; i < 200; i++) await open(hub, '/game');
  expect(await (await open(hub, '/game')).closed).toBe('4429 The hub already has 200 games, its limit.');
  (await connect(hub.url)).close();
});
