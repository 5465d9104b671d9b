import { World as MiniplexWorld } from 'miniplex';
import { Vector3 } from 'three';
import { Name, World } from 'tickscope';
import { fromRecording } from 'tickscope/agent';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, test } from 'vitest';
import { attach } from '../../bridge/agent/attach.fixture.js';
import { Everything, Health } from '../../ecs/game.fixture.js';
import { readMatches } from './read-matches.js';

const EVERY_ROW = { query: '', sort: undefined, include: [] };

/** Reads the ids, and calls `afterPage` between one page and the next. */
const readIds = (game, listing = {}, afterPage = () => {}, signal = new AbortController().signal) =>
  readMatches(game, { ...EVERY_ROW, ...listing }, ({ id }) => id, { signal, onProgress: afterPage });

function crowd(size) {
  const world = new World();
  world.spawnMany(size, Health);
  return world;
}

test.each([1, 600, 4000])('no row is lost or doubled when %i are replaced after each page', async (count) => {
  const world = crowd(16_000);
  const { game } = await attach(world);
  const survivors = Array.from({ length: 16_000 }, (_, i) => i + 1);
  let pages = 0;
  const { lines } = await readIds(game, {}, () => {
    if (++pages > 3) return;
    for (const entity of survivors.splice(0, count)) world.despawn(entity);
    world.spawnMany(count, Health);
  });
  const exported = new Set(lines);
  expect(exported.size).toBe(lines.length);
  expect(survivors.filter((entity) => !exported.has(String(entity)))).toEqual([]);
});

test('no row is doubled when entities with low ids start to match', async () => {
  const world = crowd(12_000);
  const late = Array.from({ length: 1000 }, (_, i) => i + 1);
  for (const entity of late) world.set(entity, Health, { hp: -1 });
  const { game } = await attach(world);
  let pages = 0;
  const { lines } = await readIds(game, { query: 'Health.hp >= 0' }, () => {
    if (++pages === 2) for (const entity of late) world.set(entity, Health, { hp: 1 });
  });
  expect(lines).toEqual(Array.from({ length: 11_000 }, (_, i) => String(i + 1001)));
});

test('reading ends although every entity is replaced after each page', async () => {
  const world = new World();
  const spawn = () => Array.from({ length: 5500 }, () => world.spawn(Health));
  let alive = spawn();
  const { game } = await attach(world);
  const { lines } = await readIds(game, {}, () => {
    for (const entity of alive) world.despawn(entity);
    alive = spawn();
  });
  expect([lines.length, new Set(lines).size]).toEqual([5000, 5000]);
});

test('a game is paused while several pages are read, and resumed even if that is cancelled', async () => {
  const world = crowd(5001);
  world.system('idle', () => {});
  const { game } = await attach(world);
  const { lines, isOneFrame } = await readIds(game, {}, () => world.tick(1));
  expect([lines.length, isOneFrame]).toEqual([5001, true]);
  expect(await game.status()).toMatchObject({ frame: 0, paused: false });
  await expect(readIds(game, {}, undefined, AbortSignal.abort())).rejects.toThrow('aborted');
  expect(await game.status()).toMatchObject({ paused: false });
});

test('rows are not said to be of one frame if someone steps the game meanwhile', async () => {
  const { game } = await attach(crowd(5001), { paused: true });
  expect((await readIds(game, {}, () => void game.step())).isOneFrame).toBe(false);
});

test('rows are sorted as the table sorts them, by a field of any kind', async () => {
  const world = new World();
  const first = world.spawn(Name('Van 10'), Everything({ f32: NaN, bool: true, enum: 'walking', object: 'b' }));
  const second = world.spawn(Name('van 9'), Everything({ f32: 2, entity: first, object: {} }));
  world.spawn();
  world.spawn(Name('Bus'), Everything({ f32: -1, entity: second, object: 3n }));
  const vectors = new MiniplexWorld([3, 1, 2].map((x) => ({ position: new Vector3(x) })));
  const cases = [
    [
      world,
      [undefined, ['Name', 'value'], ...['f32', 'bool', 'enum', 'entity', 'object'].map((key) => ['Everything', key])],
    ],
    [fromMiniplex(vectors), [['position', 'x']]],
  ];
  for (const [source, fields] of cases) {
    const { game } = await attach(source);
    for (const sort of fields.flatMap((field) => [true, false].map((descending) => ({ field, descending })))) {
      const { rows } = await game.query('', { sort });
      expect({ sort, ids: (await readIds(game, { sort })).lines }).toEqual({ sort, ids: rows.map(({ id }) => id) });
    }
  }
});

test('the rows of a recording are of one frame, although it cannot be paused', async () => {
  const { game: live } = await attach(crowd(5001), { paused: true });
  await live.step();
  const { game } = await attach(await fromRecording(await live.saveRecording()));
  const { lines, isOneFrame } = await readIds(game);
  expect([lines.length, isOneFrame]).toEqual([5001, true]);
});
