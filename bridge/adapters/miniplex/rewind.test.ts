import { World } from 'miniplex';
import { createReactAPI, useEntities } from 'miniplex-react';
import { createElement as h } from 'react';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, test } from 'vitest';
import { mount, play } from '../conformance/play.fixture.js';

const playing = (world, system) => play((options) => fromMiniplex(world, options), system);

const numbersIn = (entities) => entities.map(({ n }) => n);

test('a disconnected query holds what it held then', async () => {
  const world = new World();
  const all = world.with('n');
  const { game, run } = await playing(world, (n) => {
    world.add({ n });
    if (n % 2 === 0) all.connect().disconnect();
  });
  run(5);
  const held = [];
  for (const frame of [3, 1, 'now']) {
    await game.seek(frame);
    held.push([all.isConnected, world.entities.filter((entity) => all.has(entity)).length]);
  }
  await game.seek(1);
  expect([held.flat(), numbersIn([...all])]).toEqual([[false, 2, false, 0, false, 4], [1]]);
});

test('a query that was first read outside the systems goes on filling the array that it gave', async () => {
  const world = new World();
  const { game, run } = await playing(world, (n) => world.add({ n }));
  run(2);
  const { entities } = world.with('n');
  await game.seek(1);
  await game.step(2);
  expect(numbersIn(entities)).toEqual([1, 2, 3]);
});

test('listeners that came later hear who leaves and enters a query with a predicate', async () => {
  const world = new World([{ n: 1 }, { n: 2 }]);
  const { game, run } = await playing(world, (frame) => {
    for (const entity of world.entities) entity.n++;
    if (frame === 2) world.remove(world.entities[1]);
  });
  const [odd, even] = world.entities;
  run(3);
  const evens = world.with('n').where(({ n }) => n % 2 === 0);
  const shown = new Set(evens);
  evens.onEntityAdded.subscribe((entity) => shown.add(entity));
  evens.onEntityRemoved.subscribe((entity) => shown.delete(entity));
  expect([...shown]).toEqual([odd]);
  await game.seek(0);
  expect([[...shown], evens.entities]).toEqual([[even], [even]]);
});

test.each([
  ['an object', (name) => ({ name })],
  ['a text', (name) => name],
])('listeners hear of a component that was swapped for %s, and not of a place that was assigned', async (_, make) => {
  const [world, heard] = [new World(), []];
  const egg = world.add({ look: make('egg'), at: { x: 0 } });
  const drawn = world.with('look', 'at');
  drawn.onEntityAdded.subscribe(({ look }) => heard.push(`+${look.name ?? look}`));
  drawn.onEntityRemoved.subscribe(({ look }) => heard.push(`-${look.name ?? look}`));
  const { game, run } = await playing(world, (x) => {
    egg.at = { x };
    if (x !== 3) return;
    world.removeComponent(egg, 'look');
    world.addComponent(egg, 'look', make('bird'));
  });
  run(4);
  heard.length = 0;
  for (const frame of [3, 2, 1, 'now']) await game.seek(frame);
  expect(heard).toEqual(['-bird', '+egg', '-egg', '+bird']);
});

test('useEntities and Entities show the rewound entities, in their order', async () => {
  const world = new World([{ n: 1, lit: true }]);
  const { Entities } = createReactAPI(world);
  const lit = world.with('lit');
  const List = () => numbersIn(useEntities(lit).entities).join();
  const during = await mount([h(List, { key: 1 }), h(Entities, { key: 2, in: lit }, ({ n }) => `#${n}`)]);
  const steps = [
    () => world.add({ n: 2, lit: true }),
    () => [world.removeComponent(world.entities[0], 'lit'), world.addComponent(world.entities[0], 'lit', true)],
    () => world.add({ n: 3, lit: true }),
    () => world.remove(world.entities[1]),
  ];
  const { game, run } = await playing(world, (frame) => steps[frame - 1]());
  const shown = [await during()];
  for (const _ of steps) shown.push(await during(() => run(1)));
  expect(shown.map(([list]) => list)).toEqual(['1', '1,2', '2,1', '2,1,3', '3,1']);
  for (const frame of [2, 1, 3, 0, 4]) expect(await during(() => game.seek(frame))).toEqual(shown[frame]);
});

test('an entity that comes back loses a symbol component that it gained later', async () => {
  const [entity, stunned] = [{ n: 1 }, Symbol('stunned')];
  const world = new World([entity]);
  const { game, run } = await playing(world, (frame) =>
    frame === 1 ? world.addComponent(entity, stunned, true) : world.remove(entity),
  );
  run(2);
  await game.seek(0);
  expect(Reflect.ownKeys(world.entities[0])).toEqual(['n']);
});
