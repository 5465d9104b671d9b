import { Name, World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { startHub } from 'tickscope/hub';
import { expect, onTestFinished, test } from 'vitest';
import { refusal, testHub } from '../agent/attach.fixture.js';
import { announce, open } from './peers.fixture.js';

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

test('refuses another protocol version, saying which side to update, and what is no message', async () => {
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
