import * as real from 'miniplex';
import { expect, test } from 'vitest';
import { watching } from '../host.fixture.js';

function start() {
  const game = watching();
  const { World } = game.libraries.watch('miniplex', real);
  return { ...game, World, world: new World() };
}

test('a world is reported as it is made, also of a subclass, and the class looks the same', () => {
  const { host, World, world } = start();
  class Level extends World {
    score = 0;
  }
  const level = new Level([{ hp: 1 }]);
  expect(host.made.map((made) => [made.library, [world, level].indexOf(made.world)])).toEqual([
    ['miniplex', 0],
    ['miniplex', 1],
  ]);
  expect([
    level instanceof Level,
    level instanceof World,
    world instanceof real.World,
    world instanceof real.Bucket,
  ]).toEqual([true, true, true, true]);
  expect([world.constructor === World, World.name, World.length, level.score, level.size]).toEqual([
    true,
    'World',
    real.World.length,
    0,
    1,
  ]);
  expect(() => World()).toThrow('Cannot call a class as a function');
});

test('a world that other code made is reported when the game first uses it', () => {
  const { host, usesOf } = start();
  const world = new real.World();
  expect(host.made.length).toBe(1);
  expect([usesOf(() => world.add({})), host.made[1].world === world]).toEqual([['write'], true]);
});

test('each call tells the host its use, and miniplex’s own calls tell it nothing', () => {
  const { world, usesOf } = start();
  const [entity, query, idle] = [world.add({ hp: 1 }), world.with('hp'), world.with('hp').without('dead')];
  const { add } = world;
  const calls = {
    query: [
      () => [...query],
      () => query.entities,
      () => query.first,
      () => query.size,
      () => [...world],
      () => world.entities,
      () => world.first,
      () => world.size,
    ],
    read: [
      () => world.has(entity),
      () => query.has(entity),
      () => world.id(entity),
      () => world.entity(0),
      () => world.with('x'),
      () => idle.connect(),
    ],
    write: [
      () => add({ hp: 2 }),
      () => world.addComponent(entity, 'dead', true),
      () => world.removeComponent(entity, 'dead'),
      () => world.update(entity, 'hp', 3),
      () => world.reindex(entity),
      () => world.remove(entity),
      () => world.clear(),
    ],
  };
  for (const [use, list] of Object.entries(calls))
    for (const call of list) expect(usesOf(call), String(call)).toEqual([use]);
});

test('only the queries that a system goes through are its own', () => {
  const { world, run, ask } = start();
  const [movers, drawn] = [world.with('position', 'top speed').without('frozen'), world.with('mesh').connect()];
  const [moving, frozen] = [
    world.add({ position: 1, 'top speed': 1 }),
    world.add({ position: 1, 'top speed': 1, frozen: true }),
  ];
  const usage = run(() => {
    for (const entity of movers) world.addComponent(entity, 'mesh', {});
    world.add({ spark: 1 });
  });
  const answer = ask(usage, world);
  const text = 'position, "top speed", !frozen';
  expect(answer).toMatchObject({
    queries: [{ text, query: text, count: 1 }],
    reads: ['position', 'top speed'],
    writes: ['mesh', 'spark'],
  });
  expect([answer.match(moving), answer.match(frozen), answer.queriesOf(moving), drawn.size]).toEqual([
    { fails: null },
    { fails: 'has frozen' },
    [text],
    1,
  ]);
  expect(
    ask(
      run(() => world.size),
      world,
    ).queries,
  ).toEqual([{ text: 'every entity', query: '', count: 3 }]);
});

test('where is a caveat, one for all its closures, and asking runs no predicate, connects nothing and takes no id', () => {
  const { world, run, ask } = start();
  const [entity, idle] = [world.add({ hp: 1 }), world.with('hp')];
  let [usage, tests] = [undefined, 0];
  for (let i = 0; i < 50; i++) usage = run(() => idle.where(() => ++tests).size, usage);
  const { texts, match } = ask(usage, world);
  expect([texts, match(entity)]).toEqual([['hp, where(…)'], { fails: null, caveat: 'only if where(…)' }]);
  expect([tests, idle.isConnected, world.id(world.add({}))]).toEqual([50, false, 0]);
});

test('an entity that was changed behind miniplex’s back is judged as the query has it', () => {
  const { world, run, ask } = start();
  const [gained, lost] = [world.add({}), world.add({ hp: 1 })];
  const usage = run(() => world.with('hp').size);
  gained.hp = 1;
  delete lost.hp;
  const { match } = ask(usage, world);
  expect([match(gained), match(lost)]).toEqual([
    { fails: 'was changed without world.reindex()' },
    { fails: null, caveat: 'only if it is not reindexed: it lacks hp' },
  ]);
});

test('it owns worlds, queries and living entities, and not their values', () => {
  const { libraries, World, world } = start();
  const entity = world.add({ position: { x: 1 } });
  expect([World, world, world.with('x'), entity].map((value) => libraries.owns(value))).toEqual([
    true,
    true,
    true,
    true,
  ]);
  expect([entity.position, { ...entity }, new real.Bucket()].map((value) => libraries.owns(value))).toEqual([
    false,
    false,
    false,
  ]);
});
