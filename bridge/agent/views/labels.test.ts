import { World as Miniplex } from 'miniplex';
import { ChildOf, component, Name, t, tag, World } from 'tickscope';
import { fromRecording } from 'tickscope/agent';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, test } from 'vitest';
import { attach } from '../attach.fixture.js';

const labelsOf = async (game, options) => (await game.query('', options)).rows.map(({ name, label }) => [name, label]);

test('a row without a name is labelled by a field, or else by its rarest tag', async () => {
  const world = new Miniplex([
    { name: 'Hero', type: 'knight' },
    { type: 'rock', solid: true },
    { stats: { kind: 'bat', name: 'Boris' }, type: 'pet' },
    { solid: true, boss: true },
    { solid: true, boss: false },
    { id: 7 },
    { solid: true, unit: { id: 8, hp: 1 } },
    { type: 'x'.repeat(100) },
    { hp: 3 },
  ]);
  const { game } = await attach(fromMiniplex(world), { via: 'port' });
  const labels = ['rock', 'Boris', 'boss', 'solid', 'id 7', 'solid id 8', `${'x'.repeat(60)}…`, undefined];
  expect(await labelsOf(game)).toEqual([['Hero', undefined], ...labels.map((label) => [undefined, label])]);
  expect((await game.query('name ~ "rock"')).total).toBe(0);
});

test('where nothing has a name, an entity without a tag is labelled by the rarest component that not all have', async () => {
  const world = new Miniplex([{ x: 0, life: 1, sting: 2 }, { x: 0, life: 1 }, { x: 0 }]);
  const { game } = await attach(fromMiniplex(world), { via: 'port' });
  expect((await game.query()).rows.map(({ label }) => label)).toEqual(['sting', 'life', undefined]);
});

test('labels are those of the frame that is read, also in a recording and among the changes', async () => {
  const egg = { type: 'egg' };
  const world = new Miniplex([egg, { type: 'fly' }]);
  const { game, scope } = await attach(fromMiniplex(world), { via: 'port' });
  const tick = scope.schedule({
    hatch: () => {
      egg.type = 'hen';
      world.remove(world.entities[1]);
    },
  });
  tick();
  const { game: recorded } = await attach(await fromRecording(await game.saveRecording()), { via: 'port' });
  for (const viewer of [game, recorded]) {
    expect([(await viewer.entity('1')).label, (await viewer.entity('1', { frame: 0 })).label]).toEqual(['hen', 'egg']);
    expect((await viewer.changes({ group: 'despawned' })).entries).toMatchObject([{ id: '2', label: 'fly' }]);
  }
});

test('links and trees have labels, and a view that is kept up by deltas follows a label that changes', async () => {
  const [Ship, Crew] = [tag('Ship'), component('Crew', { id: t.i32() })];
  const world = new World();
  const ship = world.spawn(Ship);
  const sailor = world.spawn(Crew({ id: 4 }), ChildOf(ship));
  world.spawn(Name('Gull'), Ship);
  const { game } = await attach(world, { via: 'port' });
  expect((await game.entity(String(sailor))).links).toMatchObject([{ label: 'Ship', alive: true }]);
  expect((await game.entity(String(ship))).incoming[0].sources).toMatchObject([{ label: 'Crew id 4' }]);
  const { rows } = await game.read('tree', { relation: 'ChildOf', open: [String(ship)] });
  expect(rows.map(({ label }) => label)).toEqual(['Ship', 'Crew id 4', undefined]);

  let shown: unknown;
  game.watch('Crew', {}, ({ rows: [row] }) => {
    shown = row.label;
  });
  await expect.poll(() => shown).toBe('Crew id 4');
  world.set(sailor, Crew, { id: 5 });
  await expect.poll(() => shown).toBe('Crew id 5');
});
