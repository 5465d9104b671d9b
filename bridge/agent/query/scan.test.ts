import { ChildOf, component, Name, t, World } from 'tickscope';
import { describe, expect, test } from 'vitest';
import {
  Boss,
  Enemy,
  Everything,
  Extra,
  Frozen,
  Health,
  Likes,
  Owns,
  Position,
  Team,
  Velocity,
} from '../../../ecs/game.fixture.js';
import { attach, refusal } from '../attach.fixture.js';

const Odd = component('Odd name.v2', { 'a.b': t.u8() });

function cast() {
  const world = new World();
  const hero = world.spawn(Name('Hero'), Position({ x: 0.1 }), Velocity, Health({ hp: 5 }), Team('blue'));
  const goblin = world.spawn(
    Name('Goblin 10'),
    Position({ x: NaN }),
    Health({ hp: 20 }),
    Enemy,
    Likes(hero),
    Team('red'),
  );
  world.spawn(
    Name('Goblin 9'),
    Position({ x: 3 }),
    Health({ hp: 1 }),
    Boss,
    Frozen,
    ChildOf(goblin),
    Owns(hero, { count: 2 }),
  );
  world.spawn(
    Odd({ 'a.b': 1 }),
    Everything({ bool: true, enum: 'walking', entity: hero }),
    Extra({ value: { stats: [7n, NaN] } }),
  );
  return world;
}

const idsOf = ({ rows }) => rows.map(({ id }) => id).join('');

test('each form of the language finds the right entities', async () => {
  const { game } = await attach(cast());
  const cases = {
    '': '1234',
    'Position, Velocity, !Frozen, ?Health': '1',
    'Enemy || Boss': '23',
    'Health, Enemy || Boss, !Frozen,': '2',
    '!(Enemy || Boss), Name': '1',
    '(Enemy, Health) || Velocity': '12',
    '(ChildOf, #2)': '3',
    '(Likes, *)': '2',
    '(*, #1)': '23',
    '!(*, *)': '14',
    'Health.hp < 10': '13',
    'Health >= 5, Health.hp != 20': '1',
    'Position.x == 0.1': '1',
    'Position.x <= 0.1': '1',
    'Name ~ "gob"': '23',
    'Name == Hero': '1',
    'isnan(*)': '24',
    'isnan(Position)': '2',
    'isnan(Position.y)': '',
    'Everything.bool == true, Everything.enum == walking, Everything.entity == #1': '4',
    'Extra.value.stats.0 == 7': '4',
    'Extra.value.nope.x > 0': '',
    'Team == red': '2',
    '"Odd name.v2"."a.b" = 1': '4',
    'exactly(Name, Position, Velocity, Health, Team)': '1',
    '#3 || #99': '3',
    'health.HP > 5': '2',
  };
  const found = await Promise.all(Object.keys(cases).map(async (query) => [query, idsOf(await game.query(query))]));
  expect(Object.fromEntries(found)).toEqual(cases);
});

test('rows carry the components that the query names', async () => {
  const { game } = await attach(cast());
  const { total, rows } = await game.query('?Velocity, Owns, !Enemy, Health.hp < 10');
  expect([total, rows[0].name, rows[0].components]).toEqual([
    1,
    'Goblin 9',
    { Owns: { 1: { count: 2 } }, Health: { hp: 1 } },
  ]);
});

test('names and comparisons that cannot be right are refused, with their column', async () => {
  const { game } = await attach(cast());
  const queries = [
    'Position, Helth',
    'Health.hq < 1',
    'Health.hp < "x"',
    'Position < 1',
    'Everything.enum == walkin',
    '(Position, #1)',
    'Frozen.x > 1',
  ];
  expect(await Promise.all(queries.map((query) => refusal(game.query(query))))).toEqual([
    'unknown-component: Unknown component "Helth" at column 11. Did you mean "Health"?',
    'unknown-field: Health has no field "hq" at column 8. Did you mean "hp"?',
    'bad-query: Health.hp is a number and cannot be compared with "x", at column 13.',
    'bad-query: Name a field of Position, such as Position.x, at column 1.',
    'bad-query: Everything.enum is one of idle, walking, and never "walkin", at column 20. Did you mean "walking"?',
    'bad-query: Position is not a relation, at column 2.',
    'bad-query: Frozen has no values at column 8.',
  ]);
  expect(await refusal(game.query('', { limit: -1 }))).toMatch(/^bad-argument.*limit/);
});

test('sorting puts numbers in text in order, and NaN and absent values last either way', async () => {
  const { game } = await attach(cast());
  const sorts = [
    { field: 'Name' },
    { field: 'Position.x' },
    { field: ['Position', 'x'], descending: true },
    { descending: true },
  ];
  expect(await Promise.all(sorts.map(async (sort) => idsOf(await game.query('', { sort }))))).toEqual([
    '3214',
    '1324',
    '3124',
    '4321',
  ]);
});

describe('a large world', () => {
  const size = 300_000;
  const large = () => {
    const world = new World();
    world.spawnMany(size, Health, (_, health, i) => {
      health.hp = (i * 7919) % size;
    });
    return world;
  };

  test('gives any window, sorted or as stored', async () => {
    const { game } = await attach(large());
    const sorted = await game.query('Health.hp >= 100', { sort: { field: 'Health.hp' }, offset: 150_000, limit: 3 });
    expect([sorted.total, sorted.rows.map((row) => row.components.Health.hp)]).toEqual([
      size - 100,
      [150_100, 150_101, 150_102],
    ]);
    expect((await game.query('Health', { offset: size - 1 })).rows.map(({ id }) => id)).toEqual([String(size)]);
  });

  test('gives a count true of one moment, while the game moves rows between slices', async () => {
    const { game, world } = await attach(large());
    let busy = true;
    const churn = () => {
      world
        .query(Health)
        .without(Frozen)
        .eachOf([world.random.int(1, size)], (entity) => world.add(entity, Frozen));
      if (busy) setImmediate(churn);
    };
    churn();
    const { total } = await game.query('Health.hp >= 0', { sort: { field: 'Health.hp' } });
    busy = false;
    expect(total).toBe(size);
  });
});

test('changed and added look at the last frame', async () => {
  const world = cast();
  world.system('fight', () => {
    if (world.frame !== 1) return;
    world.set(2, Health, { hp: 19 });
    world.set(3, Position, { y: 1 });
    world.exchange(1, { add: [Frozen], remove: [Velocity] });
    world.get(4, Extra).value.stats.push(1);
  });
  const { game } = await attach(world, { paused: true });
  const queries = ['changed(Health)', 'changed(Position)', 'changed(Position.x)', 'added(Frozen)', 'changed(Extra)'];
  const ask = () => Promise.all(queries.map(async (query) => idsOf(await game.query(query))));
  expect(await refusal(game.query('changed(Extra)'))).toMatch(/^not-recorded/);
  await game.step(2);
  expect(await ask()).toEqual(['2', '3', '', '1', '4']);
  await game.step();
  expect(await ask()).toEqual(['', '', '', '', '']);
});
