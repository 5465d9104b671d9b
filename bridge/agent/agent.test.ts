import { event, saveWorld, World } from 'tickscope';
import { inspect } from 'tickscope/agent';
import { connect } from 'tickscope/client';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { createSwarm } from '../../demo-game/swarm/swarm.js';
import { Extra, Frozen, Health, Likes } from '../../ecs/game.fixture.js';
import { CORE } from '../../ecs/world/world.js';
import { fromNative } from '../adapters/native/native-adapter.js';
import { Client } from '../client/client.js';
import { memoryTransports } from '../transport/memory.js';
import { Agent } from './agent.js';
import { attach, rawViewer, refusal, testHub } from './attach.fixture.js';

describe.each(['WebSocket', 'postMessage'])('over %s', (via) => {
  test('a seeded run ends in the same state, bit for bit, with and without a viewer', async () => {
    const alone = createSwarm({ size: 400, seed: 9 });
    for (let i = 0; i < 600; i++) alone.tick(1 / 60);

    const { world, game } = await attach(createSwarm({ size: 400, seed: 9 }), { via });
    let updates = 0;
    const count = () => updates++;
    for (const view of ['status', 'systems', 'archetypes', 'components', 'resources', 'events'])
      game.subscribe(view, {}, count);
    game.subscribe('entity', { id: '5' }, count, count);
    game.watch('changed(Health) || isnan(*)', { sort: { field: 'Position.x' } }, count, count);
    while (world.frame < 600) {
      for (let i = 0; i < 17; i++) world.tick(1 / 60);
      await game.stepSystem();
      world.tick(1 / 60);
      await game.step(3);
      await game.resume();
    }
    expect([updates > 100, saveWorld(world)]).toEqual([true, saveWorld(alone)]);
  });
});

test('a watch follows the game, in-place changes included, until it is stopped', async () => {
  const { world, game } = await attach();
  const seen = [];
  const unwatch = game.watch('Extra', { limit: 5 }, ({ rows }) =>
    seen.push(rows.map((row) => row.components.Extra.value.n).join()),
  );
  await expect.poll(() => seen).toEqual(['']);
  const value = { n: 1 };
  world.spawn(Extra({ value }));
  await expect.poll(() => seen).toEqual(['', '1']);
  value.n = 2;
  await expect.poll(() => seen).toEqual(['', '1', '2']);
  unwatch();
  await game.set('1', 'Extra.value.n', 3);
  expect(seen).toHaveLength(3);
});

test('structure is streamed with frame and system, and a burst is counted exactly', async () => {
  const { world, game } = await attach();
  const batches = [];
  game.subscribe('events', {}, (batch) => batches.push(batch));
  await expect.poll(() => batches.length).toBe(1);
  world.system('life', () => {
    if (world.frame > 0) return void world.spawnMany(50_000, Health);
    const entity = world.spawn(Health);
    world.set(entity, Health, { hp: 1 });
    world.exchange(entity, { add: [Likes(entity)], remove: [Health] });
    world.emit(event('Boom'), undefined, entity);
    world.despawn(entity);
  });
  world.tick(1);
  await expect.poll(() => batches.length).toBe(2);
  expect(batches[1].events.map(({ kind, names }) => `${kind} ${names}`)).toEqual([
    'archetypeAdded Health',
    'spawn Health',
    'set Health',
    'archetypeAdded Likes',
    'remove Health',
    'add Likes',
    'custom Boom',
    'archetypeAdded ',
    'remove Likes',
    'despawn ',
  ]);
  expect(batches[1].events[5]).toMatchObject({ frame: 1, system: 'life', entity: '1', target: '1' });
  world.tick(1);
  await expect.poll(() => batches.length).toBe(3);
  expect([batches[2].counts, batches[2].events.length, batches[2].omitted]).toEqual([{ spawn: 50_000 }, 200, 49_800]);
});

test('a view is sent only when it changes, and a slow viewer gets one fresh update instead of a queue', async () => {
  const world = new World();
  const { send, flush, updates } = rawViewer(fromNative(world));
  send({ type: 'subscribe', id: 1, name: 'status', params: {} });
  for (let i = 0; i < 5; i++) {
    await flush();
    world.spawn();
  }
  expect(updates()).toHaveLength(1);
  send({ type: 'ack', id: 1, seq: 1 });
  await flush();
  send({ type: 'ack', id: 1, seq: 2 });
  await flush();
  expect(updates().map(({ value }) => value.entities)).toEqual([0, 5]);
});

test('with no viewer and no history the agent has no hooks, and a viewer that leaves takes its own along', async () => {
  const world = new World();
  const hub = await testHub();
  onTestFinished(inspect(world, { url: hub.gameUrl, history: false }).close);
  const client = await connect(hub.url);
  const { monitors, schedule, observers } = world[CORE];
  const hooks = () => monitors.count + schedule.listeners.entries.length + observers.emitted.entries.length;
  await expect.poll(() => client.worlds()).toHaveLength(1);
  expect(hooks()).toBe(0);
  (await client.world()).subscribe('events', {}, () => {});
  await expect.poll(hooks).toBe(4);
  client.close();
  await expect.poll(hooks).toBe(0);
});

test('a window on a huge world reads only its own rows, and the systems view reads none', async () => {
  const world = new World();
  world.spawnMany(200_000, Health);
  const adapter = fromNative(world);
  const [archetype] = adapter.reader.archetypes();
  const [reads, columns] = [vi.spyOn(archetype, 'read'), vi.spyOn(archetype, 'column')];
  const { game } = await attach(adapter);
  await Promise.all([game.systems(), game.status(), game.archetypes()]);
  expect(reads).toHaveBeenCalledTimes(0);
  await game.query('Health', { offset: 150_000, limit: 20 });
  expect([reads.mock.calls.length, columns.mock.calls.length]).toEqual([20, 0]);
});

test('garbage and unknown requests cost the game nothing', async () => {
  const warn = vi.spyOn(console, 'warn').mockImplementation(() => {});
  onTestFinished(() => warn.mockRestore());
  const { near, send, flush, received } = rawViewer(fromNative(new World()));
  for (const text of ['{', 'null', '{"type":"ack"}', '{"type":"fromTheFuture"}']) near.send(text);
  send({ type: 'command', id: 1, name: 'constructor', params: {} });
  send({ type: 'read', id: 2, name: 'rows', params: { query: 5 } });
  await flush();
  expect(received.filter(({ error }) => error).map(({ error }) => error.code)).toEqual(['unsupported', 'bad-argument']);
  expect(warn).toHaveBeenCalledTimes(3);
});

test('after a gap in updates the client subscribes again', async () => {
  const world = new World();
  const [near, far] = memoryTransports();
  const agent = new Agent(fromNative(world), 'gap');
  let renumber = true;
  const send = (text) => {
    const skips = renumber && text.includes('"seq":2');
    renumber &&= !skips;
    far.send(skips ? text.replace('"seq":2', '"seq":3') : text);
  };
  agent.serve(() => ({ ...far, send }));
  const client = new Client(() => near);
  onTestFinished(() => [client.close(), agent.close()]);
  const totals = [];
  (await client.world()).watch('', {}, ({ total }) => totals.push(total));
  await expect.poll(() => totals).toEqual([0]);
  world.spawn();
  await expect.poll(() => totals).toEqual([0, 1]);
  expect(renumber).toBe(false);
});

test("what an adapter cannot do is announced and refused with the adapter's reason", async () => {
  const world = new World();
  world.spawn(Frozen);
  const { game } = await attach({ ...fromNative(world), editor: 'It is a recording.', schedule: 'It has no systems.' });
  expect(game.info.capabilities).toMatchObject({ edit: 'It is a recording.', schedule: 'It has no systems.' });
  expect(await Promise.all([game.despawn('1'), game.pause()].map(refusal))).toEqual([
    'unsupported: It is a recording.',
    'unsupported: It has no systems.',
  ]);
  expect((await game.query('Frozen')).total).toBe(1);
});

test('inspect refuses what it cannot use, and a second call replaces the first', async () => {
  expect(() => inspect({}, { url: false })).toThrow(/takes a World or an adapter/);
  expect(() => inspect(new World(), { url: false, allowOrigins: ['*'] })).toThrow(/not an origin/);
  const { world, hub, client } = await attach();
  onTestFinished(inspect(world, { name: 'again', url: hub.gameUrl }).close);
  await expect.poll(() => client.worlds().map(({ info }) => info.name)).toEqual(['again']);
});
