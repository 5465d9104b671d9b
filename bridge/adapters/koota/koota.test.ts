import * as koota from 'koota';
import { Vector3 } from 'three';
import { fromKoota } from 'tickscope/koota';
import { expect, onTestFinished, test } from 'vitest';
import { attach, refusal } from '../../agent/attach.fixture.js';

const { createAdded, createChanged, createRemoved, ordered, relation, trait } = koota;

const Position = trait({ x: 1, label: 'here', seen: false, path: () => [] });
const Velocity = trait(() => new Vector3(0, 0, 5));
const Player = trait();
const ChildOf = relation({ exclusive: true, autoDestroy: 'orphan' });
const Children = ordered(ChildOf);
const Time = trait({ elapsed: 0 });
const components = { Position, Velocity, Player, ChildOf, Children, Time, SPEED: 4, spawnPlayer() {}, nothing: null };

function createWorld(...singletons) {
  const world = koota.createWorld(...singletons);
  onTestFinished(() => world.destroy());
  return world;
}

const inspected = (world, library = koota) =>
  attach(fromKoota(library, world, { components }), { via: 'postMessage', history: { everySystem: true } });

test('all three kinds of trait get editors, and one that was not listed gets a name that lasts', async () => {
  const world = createWorld(Time);
  const entity = world.spawn(
    Position,
    Velocity,
    Player,
    trait({ fuel: 2 }),
    Object.assign(trait(), { debugName: 'Boss' }),
  );
  const { game } = await inspected(world);
  const [{ id }, ...others] = (await game.query()).rows;
  expect([others, (await game.entity(id)).components]).toEqual([
    [],
    {
      Position: { x: 1, label: 'here', seen: false, path: [] },
      Velocity: { x: 0, y: 0, z: 5 },
      Player: {},
      Unnamed_fuel: { fuel: 2 },
      Boss: {},
    },
  ]);
  const kinds = Object.fromEntries(
    (await game.components()).map(({ name, kind, fields }) => [name, `${kind} ${fields.map((field) => field.kind)}`]),
  );
  expect(kinds).toMatchObject({ Position: 'component f64,string,bool,object', ChildOf: 'relation ', Player: 'tag ' });
  expect(Object.keys(kinds)).not.toContain('SPEED');
  await game.remove(id, 'Velocity');
  await game.add(id, { Velocity: { x: 2 } });
  expect(entity.get(Velocity)).toEqual(new Vector3(2, 0, 5));
  await game.set(null, 'Time.elapsed', 3);
  expect(world.get(Time)).toEqual({ elapsed: 3 });
});

test("looking leaves the game's Changed queries alone, and an edit shows in them", async () => {
  const world = createWorld();
  const [a, b] = [world.spawn(Position), world.spawn(Position)];
  const Changed = createChanged();
  const changed = () => [...world.query(Changed(Position))];
  changed();
  const { game } = await inspected(world);
  game.subscribe('events', {}, () => {});
  a.set(Position, { x: 2 });
  await game.query('Position.x > 1');
  expect(changed()).toEqual([a]);
  await game.set('2', 'Position.x', 5);
  expect(changed()).toEqual([b]);
});

test("a factory trait that no entity has had is made by the game's own factory", async () => {
  const world = createWorld();
  const { game } = await inspected(world);
  await game.spawn({ Velocity: { x: 2 } });
  expect(world.queryFirst(Velocity).get(Velocity)).toStrictEqual(new Vector3(2, 0, 5));
});

test('a world whose handles are negative works like any other', async () => {
  const world = Array.from({ length: 9 }, () => createWorld())[8];
  const entity = world.spawn(Position);
  const { game } = await inspected(world);
  await game.set('1', 'Position.x', 4);
  expect([entity < 0, entity.get(Position).x]).toEqual([true, 4]);
});

test('tracking queries, ordered children and cascades repeat after a rewind, and query listeners hear of it', async () => {
  const world = createWorld(Time);
  const [Added, Removed, Changed] = [createAdded(), createRemoved(), createChanged()];
  const shown = new Set();
  world.onQueryAdd([Position], (entity) => shown.add(entity));
  world.onQueryRemove([Position], (entity) => shown.delete(entity));
  const { game, scope } = await inspected(world);
  let log = [];
  const tick = scope.schedule({
    breed: () => {
      const { elapsed } = world.get(Time);
      world.set(Time, { elapsed: elapsed + 1 });
      const parents = world.query(Children);
      if (elapsed % 5 === 0) world.spawn(Children, Position);
      for (const parent of parents) world.spawn(Position, ChildOf(parent)).get(Position).path.push(elapsed);
      if (elapsed % 7 === 6) parents[0].destroy();
      world.query(Position).at(-2)?.set(Position, { x: elapsed });
    },
    watch: () => {
      if (world.get(Time).elapsed % 3 > 0) return;
      const tracked = [Added, Removed, Changed].map((modifier) => [...world.query(modifier(Position))]);
      log.push(
        JSON.stringify([
          tracked,
          world.query(Children).map((parent) => [...parent.get(Children)]),
          [...world.query(ChildOf('*'))],
        ]),
      );
    },
  });
  for (let i = 0; i < 30; i++) tick();
  const first = log;
  for (const frame of [20, 13, 1, 0]) {
    await game.seek(frame);
    expect([...shown].sort()).toEqual(world.entities.filter((entity) => entity.has(Position)).sort());
    log = [];
    await game.step(30 - frame);
    expect(log).toEqual(first.slice(Math.floor(frame / 3)));
  }
});

test('a rewind across a reset is refused, and the past can still be looked at', async () => {
  const world = createWorld();
  world.spawn(Position);
  const { game, scope } = await inspected(world);
  const tick = scope.schedule(() => {});
  tick();
  world.reset();
  tick();
  expect(await refusal(game.seek(1))).toBe('unsupported: The world has been reset since then.');
  expect(await game.seek({ frame: 1, orLook: true })).toMatchObject({ entities: 1 });
  expect(await game.seek('now')).toMatchObject({ entities: 0, past: null });
});

test('without its internals a world is browsed and edited through public calls, and cannot be rewound', async () => {
  const world = createWorld(Time);
  const entity = world.spawn(Position);
  const { game, scope } = await inspected(world, { ...koota, $internal: Symbol('moved') });
  scope.schedule(() => entity.add(Player))();
  await game.set('1', 'Position.x', 3);
  expect([
    entity.get(Position).x,
    (await game.query('Player')).total,
    (await game.query('Player', { frame: 0 })).total,
  ]).toEqual([3, 1, 0]);
  expect(game.info.capabilities.rewind).toMatch(/not those of koota 0.6/);
  expect(() => fromKoota(world, koota)).toThrow(/import \* as koota/);
});

test("undo, redo and clone keep their values and their count, whatever the game's hooks do", async () => {
  const world = createWorld();
  const velocity = new Vector3();
  world.onAdd(Player, (entity) => entity.add(Position({ x: 100 })));
  world.onRemove(Player, () => world.spawn(Time));
  world.spawn(Player, Velocity(velocity)).set(Position, { x: 7 });
  const { game } = await inspected(world);
  const seen = () => [world.query(Player).map((entity) => entity.get(Position).x), world.query(Time).length];
  const states = [];
  for (const edit of [() => game.despawn('1'), () => game.undo(), () => game.redo(), () => game.undo()])
    states.push(await edit().then(seen));
  expect(states).toEqual([
    [[], 1],
    [[7], 0],
    [[], 1],
    [[7], 0],
  ]);
  expect(world.queryFirst(Player).get(Velocity)).toBe(velocity);
  await game.clone((await game.query('Player')).rows[0].id);
  expect(seen()).toEqual([[7, 7], 0]);
});

test('undoing a move leaves ordered children as they were, and nothing is moved under itself', async () => {
  const world = createWorld();
  const parent = world.spawn(Children);
  const children = [1, 2, 3].map(() => world.spawn(ChildOf(parent)));
  const { game } = await inspected(world);
  await game.reparent('3', 'ChildOf', '1', null);
  await game.undo();
  expect([...parent.get(Children)]).toEqual(children);
  expect(await refusal(game.reparent('1', 'ChildOf', null, '2'))).toMatch(/^relation-cycle/);
});
