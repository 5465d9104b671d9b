import * as bitecs from 'bitecs';
import * as legacy from 'bitecs/legacy';
import { fromBitecs } from 'tickscope/bitecs';
import { expect, test } from 'vitest';
import { refusal } from '../../agent/attach.fixture.js';
import { play } from '../conformance/play.fixture.js';

const { addComponent, addEntity, createWorld, observe, onAdd, onRemove, query, removeComponent, removeEntity } = bitecs;

const playing = (world, system) => play((options) => fromBitecs(bitecs, world, options), system);

const leftOutAt = async (game, frame) => (await game.seek(frame)).past.leftOut;

test('a query keeps its order when its buffered twin is rewound away', async () => {
  const [world, Tag] = [createWorld(), {}];
  const all = [1, 2, 3].map(() => addEntity(world));
  query(world, [Tag]);
  for (const eid of all.toReversed()) addComponent(world, eid, Tag);
  const orders = [];
  const { game, run } = await playing(world, (frame) => {
    orders[frame] = String(query(world, [Tag], ...(frame === 3 ? [bitecs.asBuffer] : [])));
  });
  run(4);
  for (const frame of [1, 'now', 3, 1]) await game.seek(frame);
  await game.step(3);
  expect(orders.slice(1)).toEqual(['3,2,1', '3,2,1', '1,2,3', '1,2,3']);
});

test('a query that a system made late repeats its order, and keeps the observers that it got since', async () => {
  const [world, Tag] = [createWorld(), {}];
  const all = [1, 2, 3].map(() => addEntity(world));
  let order;
  const { game, run } = await playing(world, (frame) => {
    if (frame <= 3) addComponent(world, all[3 - frame], Tag);
    else order = [...query(world, [Tag])];
  });
  run(4);
  const shown = new Set(all);
  observe(world, onAdd(Tag), (eid) => shown.add(eid));
  observe(world, onRemove(Tag), (eid) => shown.delete(eid));
  await game.seek(1);
  expect([...shown]).toEqual([3]);
  await game.step(3);
  expect([order, shown]).toEqual([all, new Set(all)]);
});

test('observers keep a scene in step through reused ids and swapped meshes, and never hear of prefabs', async () => {
  const [world, Mesh, scene] = [createWorld(), [], new Set()];
  observe(world, onAdd(Mesh), (eid) => scene.add(Mesh[eid]));
  observe(world, onRemove(Mesh), (eid) => scene.delete(Mesh[eid]));
  const dress = (eid, name) => {
    Mesh[eid] = { name };
    addComponent(world, eid, Mesh);
  };
  const steps = [
    () => dress(addEntity(world), 'egg'),
    () => [removeComponent(world, 1, Mesh), dress(1, 'bird')],
    () => [removeEntity(world, 1), dress(addEntity(world), 'fox')],
    () => dress(bitecs.addPrefab(world), 'model'),
  ];
  const { game, run } = await playing(world, (frame) => steps[frame - 1]());
  run(4);
  const scenes = [];
  for (const frame of [2, 1, 3, 0, 'now']) {
    await game.seek(frame);
    scenes.push([...scene].map(({ name }) => name).join());
  }
  expect([scenes, await leftOutAt(game, 1)]).toEqual([['bird', 'egg', 'fox', '', 'fox'], undefined]);
});

test('looking back does not call an observer that has no opposite', async () => {
  const [world, Enemy] = [createWorld(), {}];
  let score = 0;
  observe(world, onRemove(Enemy), () => score++);
  const { game, run } = await playing(world, () => addEntity(world, Enemy));
  run(2);
  for (const frame of [0, 'now']) await game.seek(frame);
  expect([score, await leftOutAt(game, 0)]).toEqual([0, [expect.stringMatching(/without its opposite/)]]);
});

test('legacy enter and exit queries outlast a rewind to before them, are not filled by it, and are said to be left out', async () => {
  const [world, Enemy] = [createWorld(), legacy.defineComponent({ hp: legacy.Types.ui8 }, 9)];
  const enemies = legacy.defineQuery([Enemy]);
  const [entered, exited] = [legacy.enterQuery(enemies), legacy.exitQuery(enemies)];
  let events;
  const { game, run } = await playing(world, (frame) => {
    if (frame === 2) addEntity(world, Enemy);
    if (frame === 3) removeEntity(world, enemies(world)[0]);
    events = [entered(world), exited(world)];
  });
  run(2);
  for (const frame of [0, 'now']) await game.seek(frame);
  expect([entered(world), exited(world), await leftOutAt(game, 0)]).toEqual([
    [],
    [],
    [expect.stringMatching(/enter and exit/)],
  ]);
  await game.seek(0);
  await game.step(2);
  expect(events).toEqual([[1], []]);
  await game.step(1);
  expect(events).toEqual([[], [1]]);
});

test('a world that has shared its ids is not rewound, though the other is empty now', async () => {
  const index = bitecs.createEntityIndex();
  const [world, effects] = [createWorld(index), createWorld(index)];
  const { game, run } = await playing(world, (frame) => (frame === 1 ? addEntity(effects) : removeEntity(effects, 1)));
  run(2);
  expect([await refusal(game.seek(1)), bitecs.entityExists(effects, 1)]).toEqual([
    expect.stringMatching(/shares its ids/),
    false,
  ]);
});

test('what a removed pair leaves in its store is there in the present, and in a replay', async () => {
  const world = createWorld();
  const Owes = bitecs.createRelation({ store: () => ({ gold: new Uint8Array(9).fill(10) }) });
  const [debtor, bank] = [addEntity(world), addEntity(world)];
  const { game, run } = await playing(world, (frame) => {
    (frame % 2 === 1 ? addComponent : removeComponent)(world, debtor, Owes(bank));
    Owes(bank).gold[debtor] += frame;
  });
  run(4);
  const gold = [];
  for (const frame of [3, 'now', 2, 0, 'now', 2]) gold.push(await game.seek(frame).then(() => Owes(bank).gold[debtor]));
  await game.step(2);
  expect([...gold, Owes(bank).gold[debtor]]).toEqual([16, 20, 13, 10, 20, 13, 20]);
});

test.each([false, true])('a rewind calls observers unless it is to be quiet (quiet: %s)', async (quiet) => {
  const [world, Tag, heard] = [createWorld(), {}, []];
  const eid = addEntity(world);
  observe(world, onAdd(Tag), () => heard.push('add'));
  observe(world, onRemove(Tag), () => heard.push('remove'));
  const { game, run } = await play(
    (options) => fromBitecs(bitecs, world, { ...options, quiet }),
    (frame) => frame === 2 && addComponent(world, eid, Tag),
  );
  run(3);
  await game.seek(1);
  expect([bitecs.hasComponent(world, eid, Tag), heard]).toEqual([false, quiet ? ['add'] : ['add', 'remove']]);
});
