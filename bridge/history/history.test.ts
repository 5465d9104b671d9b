import { component, loadWorld, Name, saveWorld, t, World } from 'tickscope';
import { RemoteValue } from 'tickscope/client';
import { describe, expect, test } from 'vitest';
import { Extra, Frozen, Health, Position, Score } from '../../ecs/game.fixture.js';
import { attach, refusal } from '../agent/attach.fixture.js';
import { poisoned } from './poisoned.fixture.js';
import { Thinning } from './thinning.js';

describe('seeking', () => {
  test('moves the world itself, draws it, and going back to the present loses nothing', async () => {
    const { world, game, hero, hp } = await poisoned(10);
    const drawn = [];
    world.system('draw', () => drawn.push(hp()), { always: true });
    world.set(hero, Health, { hp: 7 });
    world.random.next();
    const present = saveWorld(world);
    expect(await game.seek(4)).toMatchObject({ frame: 4, paused: true, past: { frames: 6, system: 'idle' } });
    expect([hp(), world.frame, drawn]).toEqual([96, 4, [96]]);
    expect(await game.seekBy(1, 'system')).toMatchObject({ frame: 4, midFrame: true, past: { system: 'poison' } });
    expect([(await game.seekBy(-1)).frame, (await game.seekBy(2)).frame, (await game.seekBy(-99)).frame]).toEqual([
      4, 6, 0,
    ]);
    expect([(await game.seek(10)).past, saveWorld(world)]).toEqual([null, present]);
  });

  test('resuming, stepping or editing in the past drops the later frames, and a refused edit does not', async () => {
    const { world, game, hp } = await poisoned(10);
    const last = async () => (await game.timeline()).last;
    await game.seek(8);
    await refusal(game.set('1', 'Health.hp', 'x'));
    await refusal(game.add('1', { ChildOf: { 1: {} } }));
    expect(await last()).toBe(10);
    await game.set('1', 'Health.hp', 50);
    expect([await last(), (await game.status()).past]).toEqual([8, null]);
    await game.seek(5);
    await game.step();
    expect([await last(), hp()]).toEqual([6, 94]);
    await game.seek(2);
    await game.resume();
    world.tick(1);
    expect(await refusal(game.entity('1', { frame: 4 }))).toBe(
      'not-recorded: Frame 4 is not recorded: history has frames 0 to 3.',
    );
  });

  test('restores objects in place, shared and cyclic ones too, and says what it did not record', async () => {
    const Url = component('Url', { to: t.object({ save: (url) => url.href, restore: (href) => new URL(href) }) });
    const world = new World();
    const mesh = new (class Mesh {
      turns = 0;
    })();
    const value = { a: 1, list: [1], set: new Set([1]), bytes: new Uint8Array(1), when: new Date(1), mesh };
    value.self = value;
    const [first, second] = [
      world.spawn(Extra({ value }), Url({ to: new URL('http://localhost/a') })),
      world.spawn(Extra({ value })),
    ];
    const { game } = await attach(world);
    world.system('meddle', () => {
      delete value.a;
      Object.assign(value, { b: 2, list: [] });
      value.set.clear();
      value.bytes[0] = 9;
      value.when.setTime(2);
      mesh.turns++;
      world.get(first, Url).to.pathname = '/b';
      world.despawn(second);
    });
    await game.step();
    await game.seek(0);
    expect([
      world.get(first, Extra).value === value,
      world.get(second, Extra).value === value,
      world.get(first, Url).to.pathname,
    ]).toEqual([true, true, '/a']);
    expect(value).toEqual({
      a: 1,
      list: [1],
      set: new Set([1]),
      bytes: new Uint8Array(1),
      when: new Date(1),
      mesh,
      self: value,
    });
    expect([Object.keys(value)[0], mesh.turns]).toEqual(['a', 1]);
    expect((await game.entity('1')).components.Extra.value.mesh).toEqual(
      new RemoteValue('unrecorded', 'Mesh (not recorded)'),
    );
  });

  test('crosses chunks in a large world', async () => {
    const world = new World();
    const entities = world.spawnMany(30_000, Position, Name('n'));
    const { game } = await attach(world);
    world.system('cull', () => {
      for (const entity of entities.slice(world.frame * 9000, world.frame * 9000 + 9000)) world.despawn(entity);
      world.set(entities[29_000], Position, { y: -0 });
    });
    const saves = [saveWorld(world)];
    for (let i = 0; i < 2; i++) saves.push(await game.step().then(() => saveWorld(world)));
    for (const frame of [0, 2, 1, 0])
      expect(await game.seek(frame).then(() => saveWorld(world) === saves[frame])).toBe(true);
    expect((await game.changes({ frame: 1 })).groups.map(({ key, count }) => `${key} ${count}`)).toEqual([
      'despawned 9000',
      'Position.y 1',
    ]);
  });

  test('closing the scope leaves the world in the present', async () => {
    const { game, scope, hp } = await poisoned(10);
    await game.seek(1);
    scope.close();
    expect(hp()).toBe(90);
  });
});

test('writes from the dashboard and from outside any system are labelled, and the dead can be read', async () => {
  const { world, game, hero } = await poisoned(1);
  world.set(hero, Health, { hp: 50 });
  await game.set('1', 'Health.hp', 60);
  world.system('reaper', () => world.despawnLater(hero), { phase: 'input' });
  world.tick(1);
  const told = (await game.writes('1', 'Health.hp')).map(({ kind, frame, source, system, before, after }) => [
    kind,
    frame,
    source,
    system,
    before,
    after,
  ]);
  expect(told).toEqual([
    ['despawn', 2, 'system', 'reaper', 59, undefined],
    ['set', 2, 'system', 'poison', 60, 59],
    ['set', 1, 'dashboard', null, 50, 60],
    ['set', 1, 'outside', null, 99, 50],
    ['set', 1, 'system', 'poison', 100, 99],
  ]);
  expect(await game.writes('1', 'Health.hp', { frame: 1 })).toHaveLength(1);
  expect([
    (await game.entity('1', { frame: 1 })).name,
    (await game.firstMatch('Health.hp < 55')).source,
    await game.firstMatch('Frozen'),
  ]).toEqual(['Hero', 'outside', null]);
});

test('changes are grouped and paged, for a system, a frame or a span', async () => {
  const { world, game, hero } = await poisoned(2);
  world.system('busy', () => {
    world.spawnMany(5, Position);
    world.add(hero, Frozen);
    world.resource(Score).points++;
  });
  world.tick(1);
  const groups = async (span) => (await game.changes(span)).groups.map(({ key, count }) => `${key} ${count}`);
  expect(await groups({ system: 'poison' })).toEqual(['Health.hp 1']);
  expect(await groups({})).toEqual(['spawned 5', 'moved 1', 'Health.hp 1', 'resource Score.points 1']);
  expect((await game.changes({ from: 0, group: 'Health.hp' })).entries).toEqual([
    { id: '1', name: 'Hero', before: 100, after: 97 },
  ]);
  expect((await game.changes({ group: 'spawned', offset: 3 })).entries.map(({ id, after }) => [id, after])).toEqual([
    ['5', ['Position']],
    ['6', ['Position']],
  ]);
});

test('a long series keeps its spikes', async () => {
  const { world, game, hero } = await poisoned(0);
  world.system('spike', () => world.set(hero, Health, { hp: world.frame === 776 ? 9000 : 1 }));
  await game.step(2000);
  const { frames, values } = await game.series('1', 'Health.hp', { frames: 2000, points: 50 });
  expect([frames[values.indexOf(9000)], frames.length < 60]).toEqual([777, true]);
});

describe('memory', () => {
  test('the oldest frames make way, and the budget can be changed', async () => {
    const { game } = await poisoned(5000, { megabytes: 1, everySystem: true });
    const { first, megabytes } = await game.timeline();
    expect([first > 1000, megabytes > 0.9 && megabytes <= 1]).toEqual([true, true]);
    expect((await game.entity('1', { frame: first })).components.Health.hp).toBe(100 - first);
    await game.setBudget(0.1);
    expect((await game.timeline()).first).toBeGreaterThan(4800);
    expect(await refusal(game.setBudget(0))).toMatch(/^bad-argument/);
  });

  test('a world too large for its budget runs on unrecorded, and says so', async () => {
    const { world, game } = await poisoned(1, { megabytes: 1 });
    world.spawnMany(100_000, Health);
    await game.step();
    expect(await game.timeline()).toMatchObject({
      megabytes: 0,
      fault: expect.stringMatching(/^One snapshot of this world takes [\d.]+ MB, and history may take 1 MB/),
    });
    await game.setBudget(64);
    await game.step();
    expect((await game.seek(2)).frame).toBe(2);
  });

  test('with history off, what needs it says why', async () => {
    const { game } = await poisoned(2, false);
    for (const call of [game.seek(1), game.writes('1'), game.undo(), game.query('changed(Health)')])
      expect(await refusal(call)).toMatch(/^unsupported: History is switched off/);
  });

  test('a reset or a load starts history afresh', async () => {
    const { world, game } = await poisoned(5);
    const saved = saveWorld(world);
    world.reset();
    world.tick(1);
    expect(await game.timeline()).toMatchObject({ first: 0, last: 1 });
    loadWorld(world, saved);
    expect(await game.timeline()).toMatchObject({ first: 5, last: 5 });
  });
});

describe('thinning', () => {
  test('sets in for lasting cost and not for a hiccup, and ends when the cost does', () => {
    const thinning = new Thinning();
    const frames = (count, ms) => {
      for (let i = 0; i < count; i++) thinning.frameEnded(ms, 1, 3);
      return thinning.stride;
    };
    expect([frames(1, 500), frames(50, 1), frames(20, 4.5), frames(5, 30), frames(5, 3), frames(5, 0.1)]).toEqual([
      0, 0, 2, 10, 1, 0,
    ]);
  });

  test('a thinned history says that it does not know the writer, and a step is still recorded in full', async () => {
    // Saving this field takes 20 ms, so every snapshot does.
    const nap = () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    const Slow = component('Slow', { value: t.object({ default: 1, save: nap, restore: () => 1 }) });
    const { world, game } = await poisoned(0, {});
    world.spawn(Slow);
    for (let i = 0; i < 40; i++) world.tick(1);
    const { stride, bars } = await game.timeline();
    expect([stride >= 5, bars.at(-1).detailed]).toEqual([true, false]);
    await game.step();
    const [stepped, thinned] = await game.writes('1', 'Health.hp');
    expect([stepped.system, thinned.source, thinned.system, thinned.frame, thinned.since < 40]).toEqual([
      'poison',
      'unknown',
      null,
      40,
      true,
    ]);
    expect(await refusal(game.seek(6))).toMatch(/recording was thinned there/);
    expect((await game.seek({ frame: 6, nearest: true })).frame).toBeLessThan(6);
  });
});

test('after a seek, drawing that follows changes is up to date, and a setup that is undone runs again', async () => {
  const { world, game } = await poisoned(0);
  let drawn;
  world.system(
    'draw',
    () =>
      world
        .query(Health)
        .changed(Health)
        .each((_, { hp }) => {
          drawn = hp;
        }),
    { always: true, phase: 'render' },
  );
  world.system('level', () => {}, { setup: () => world.spawn(Position) });
  world.spawn();
  await game.step(10);
  await game.seek(3);
  expect(drawn).toBe(97);
  await game.seek('now');
  expect(drawn).toBe(90);
  await game.seek(0);
  await game.step(2);
  expect(world.query(Position).count()).toBe(1);
});

test('a reset while the world is in the past starts history afresh', async () => {
  const { world, game } = await poisoned(5);
  await game.seek(2);
  world.reset();
  expect([(await game.query()).total, await game.seek('now')]).toMatchObject([
    0,
    { frame: 0, entities: 0, past: null },
  ]);
});
