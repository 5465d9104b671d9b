import * as bitecs from 'bitecs';
import * as legacy from 'bitecs/legacy';
import * as bitecs3 from 'bitecs3';
import { fromBitecs } from 'tickscope/bitecs';
import { expect, test } from 'vitest';
import { attach } from '../../agent/attach.fixture.js';

const { addComponent, addEntity, addPrefab, createRelation, createWorld, getAllEntities, getRelationTargets } = bitecs;
const { hasComponent, IsA, observe, onAdd, onGet, onRemove, onSet, query, removeComponent, setComponent } = bitecs;

const inspected = (world, components) =>
  attach(fromBitecs(bitecs, world, { components }), { via: 'postMessage', history: { everySystem: true } });

const numbers = () => new Float64Array(20);

/** Runs each edit, and gives what it added to `heard`. */
async function heardIn(heard, ...edits) {
  const all = [];
  for (const edit of edits) {
    heard.length = 0;
    await edit();
    all.push([...heard]);
  }
  return all;
}

test('onSet hears each edit, undo and redo once, with the whole value in the shape of the store', async () => {
  const { f32 } = legacy.Types;
  const [world, heard] = [createWorld(), []];
  const Body = legacy.defineComponent({ mass: f32, size: { w: f32, h: f32 }, pos: [f32, 2] }, 9);
  observe(world, onSet(Body), (eid, data) => void heard.push([eid, data]));
  const { game } = await inspected(world, { Body });
  const body = (w) => ({ mass: 1, size: { w, h: 0 }, pos: [0, 0] });
  expect(
    await heardIn(
      heard,
      () => game.spawn({ Body: { mass: 1 } }),
      () => game.set('1', 'Body.size.w', 2),
      () => game.undo(),
      () => game.redo(),
      () => game.clone('1'),
      () => game.despawn('1'),
      () => game.undo(),
      () => game.spawn({ Body: {} }),
    ),
  ).toEqual([[[1, body(0)]], [[1, body(2)]], [[1, body(0)]], [[1, body(2)]], [[2, body(2)]], [], [[1, body(2)]], []]);
});

test('onSet has the last word on an edit, while a clone and an undo are exact', async () => {
  const [world, Turn] = [createWorld(), { angle: numbers(), speed: numbers(), energy: numbers() }];
  observe(world, onSet(Turn), (eid, { angle, speed }) => {
    Turn.angle[eid] = angle / 90;
    Turn.speed[eid] = Math.min(10, speed);
    Turn.energy[eid] = Turn.speed[eid] ** 2;
  });
  setComponent(world, addEntity(world), Turn, { angle: 180, speed: 1 });
  const { game } = await inspected(world, { Turn });
  const turn = (eid) => Object.values(Turn).map((field) => field[eid]);
  await game.set('1', 'Turn.speed', 50);
  await game.clone('1');
  expect([turn(1), turn(2)]).toEqual([
    [2, 10, 100],
    [2, 10, 100],
  ]);
  await game.set('1', 'Turn.angle', 270);
  const angles = [Turn.angle[1]];
  for (const step of [() => game.undo(), () => game.redo()]) angles.push(await step().then(() => Turn.angle[1]));
  expect(angles).toEqual([3, 2, 3]);
});

test('onSet is given what onGet answers, and a value is not lost to an observer that expects another shape', async () => {
  const [world, Cost, Health, heard] = [createWorld(), { cents: numbers() }, { hp: numbers() }, []];
  observe(world, onGet(Cost), (eid) => ({ euros: Cost.cents[eid] / 100 }));
  observe(world, onSet(Cost), (eid, { euros }) => {
    heard.push(euros);
    Cost.cents[eid] = euros * 100;
  });
  observe(world, onSet(Health), (eid, hp) => {
    Health.hp[eid] = hp;
  });
  addEntity(world, Cost, Health);
  const { game } = await inspected(world, { Cost, Health });
  await game.set('1', 'Cost.cents', 250);
  await game.set('1', 'Health.hp', 7);
  expect([heard, Cost.cents[1], Health.hp[1]]).toEqual([[2.5], 250, 7]);
});

test('an observer that keeps its own copy gets the edit, and may keep the object that it is given', async () => {
  const [world, Position, Stats, copies] = [createWorld(), { x: numbers(), y: numbers() }, [], new Map()];
  observe(world, onGet(Position), (eid) => copies.get(eid));
  observe(world, onSet(Position), (eid, data) => {
    copies.set(eid, data);
    [Position.x[eid], Position.y[eid]] = [data.x, data.y];
  });
  observe(world, onSet(Stats), (eid, data) => {
    Stats[eid] = data;
  });
  addEntity(world, bitecs.set(Position, { x: 1, y: 2 }), bitecs.set(Stats, { xp: 1, level: 1 }));
  const { game } = await inspected(world, { Position, Stats });
  await game.set('1', 'Position.x', 5);
  await game.set('1', 'Stats.xp', 6);
  expect([copies.get(1), (await game.entity('1')).components]).toEqual([
    { x: 5, y: 2 },
    { Position: { x: 5, y: 2 }, Stats: { xp: 6, level: 1 } },
  ]);
});

test('data that only observers hold is cloned and brought back, also for entities that a despawn takes along', async () => {
  const [world, Note, ChildOf, notes] = [createWorld(), {}, createRelation({ autoRemoveSubject: true }), new Map()];
  let reads = 0;
  observe(world, onSet(Note), (eid, data) => void notes.set(eid, data));
  observe(world, onGet(Note), (eid) => ++reads && notes.get(eid));
  observe(world, onRemove(Note), (eid) => void notes.delete(eid));
  const parent = addEntity(world, bitecs.set(Note, { lines: ['a'] }));
  addEntity(world, ChildOf(parent), bitecs.set(Note, { lines: ['b'] }));
  const { game } = await inspected(world, { Note, ChildOf });
  await game.entity('1');
  expect(reads).toBe(0);
  await game.clone('1');
  notes.get(3).lines.push('c');
  for (const edit of [() => game.despawn('1'), () => game.remove('2', 'Note')]) await edit().then(() => game.undo());
  expect([1, 2, 3].map((eid) => notes.get(eid).lines)).toEqual([['a'], ['b'], ['a', 'c']]);
});

test("a pair's onSet observers hear its edits, and an exclusive relation is put back as it was", async () => {
  const [world, heard] = [createWorld(), []];
  const Holds = createRelation({ exclusive: true, store: () => ({ grip: numbers() }) });
  const [hero, sword, bow] = [addEntity(world), addEntity(world), addEntity(world)];
  addComponent(world, hero, Holds(sword));
  observe(world, onSet(Holds(sword)), (eid, data) => void heard.push([eid, data]));
  const { game } = await inspected(world, { Holds });
  await game.set('1', 'Holds.2.grip', 4);
  expect(heard).toEqual([[hero, { grip: 4 }]]);
  await game.add('1', { Holds: { 3: {} } });
  const targets = [getRelationTargets(world, hero, Holds)];
  for (const step of ['undo', 'redo', 'undo'])
    targets.push(await game[step]().then(() => getRelationTargets(world, hero, Holds)));
  expect([targets, Holds(sword).grip[hero]]).toEqual([[[bow], [sword], [bow], [sword]], 4]);
});

/** A wolf is an animal. The one wolf has dropped its shield, and has been hurt. */
async function wolfGame() {
  const [world, Shield, Fur, Health, heard] = [createWorld(), {}, {}, { hp: numbers(), max: numbers() }, []];
  observe(world, onGet(Health), (eid) => ({ hp: Health.hp[eid], max: Health.max[eid] }));
  observe(world, onSet(Health), (eid, { hp, max }) => {
    [Health.hp[eid], Health.max[eid]] = [hp, max];
  });
  const animal = addPrefab(world);
  bitecs.addComponents(world, animal, Shield, bitecs.set(Health, { hp: 9, max: 9 }));
  const species = addPrefab(world);
  bitecs.addComponents(world, species, IsA(animal), Fur);
  const wolf = addEntity(world, IsA(species));
  removeComponent(world, wolf, Shield);
  Health.hp[wolf] = 3;
  observe(world, onAdd(Shield), (eid) => void heard.push(eid));
  const state = (eid) => ({
    tags: [Shield, Fur].map((tag) => hasComponent(world, eid, tag)),
    health: [Health.hp[eid], Health.max[eid]],
    prefabs: getRelationTargets(world, eid, IsA).sort(),
  });
  return { ...(await inspected(world, { Shield, Fur, Health })), world, Fur, animal, species, wolf, heard, state };
}

test('a clone and an undo inherit nothing again, through a chain of prefabs', async () => {
  const { game, animal, species, wolf, heard, state } = await wolfGame();
  const expected = { tags: [false, true], health: [3, 9], prefabs: [animal, species] };
  const clone = Number(await game.clone(String(wolf)));
  await game.undo();
  await game.redo();
  for (const edit of [
    () => game.despawn(String(wolf)),
    () => game.despawn(String(animal)),
    () => game.remove(String(wolf), 'IsA'),
  ])
    await edit().then(() => game.undo());
  expect([state(wolf), state(clone), heard]).toEqual([expected, expected, []]);
});

test('an IsA that is added inherits, and values that were given win', async () => {
  const { game, animal, species, state } = await wolfGame();
  const eid = Number(await game.spawn({ Health: { hp: 1 }, IsA: { [species]: {} } }));
  const expected = { tags: [true, true], health: [1, 9], prefabs: [animal, species] };
  expect(state(eid)).toEqual(expected);
  await game.undo();
  await game.redo();
  expect(state(eid)).toEqual(expected);
});

test('a prefab that is cloned or brought back stays out of queries', async () => {
  const { game, world, Fur, species, wolf } = await wolfGame();
  query(world, [Fur]);
  await game.clone(String(species));
  await game.despawn(String(species));
  await game.undo();
  expect([...query(world, [Fur])]).toEqual([wolf]);
});

test('an undo gives each entity its own id, whatever the game has removed since', async () => {
  const [world, Rank, ChildOf] = [createWorld(), { value: numbers() }, createRelation({ autoRemoveSubject: true })];
  const [parent, other] = [addEntity(world, Rank), addEntity(world)];
  const child = addEntity(world, Rank, ChildOf(parent));
  const grandchild = addEntity(world, Rank, ChildOf(child));
  for (const eid of [parent, child, grandchild]) Rank.value[eid] = eid * 10;
  const { game } = await inspected(world, { Rank, ChildOf });
  await game.despawn('1');
  bitecs.removeEntity(world, other);
  await game.undo();
  const living = getAllEntities(world).sort();
  expect(living.map((eid) => [eid, Rank.value[eid], ...getRelationTargets(world, eid, ChildOf)])).toEqual([
    [1, 10],
    [3, 30, 1],
    [4, 40, 3],
  ]);
  expect([addEntity(world), addEntity(world)]).toEqual([other, 5]);
});

test('an edit that adds several parts is one move between archetypes', async () => {
  const [world, A, B] = [createWorld(), {}, {}];
  const adapter = fromBitecs(bitecs, world, { components: { A, B } });
  const { game } = await attach(adapter, { via: 'postMessage' });
  await game.spawn({ A: {}, B: {} });
  expect(adapter.transitions()).toMatchObject([{ from: null, count: 1 }]);
});

test('in 0.3, edits follow an entity through each new id that an undo or redo gives it', async () => {
  bitecs3.resetGlobals();
  const [world, Health] = [bitecs3.createWorld(), bitecs3.defineComponent({ hp: bitecs3.Types.ui8 }, 20)];
  const { game } = await attach(fromBitecs(bitecs3, world, { components: { Health } }), { via: 'postMessage' });
  await game.despawn(await game.spawn({ Health: { hp: 1 } }));
  await game.undo();
  await game.set('1', 'Health.hp', 2);
  const seen = [];
  for (const step of ['undo', 'undo', 'redo', 'redo', 'undo', 'undo']) {
    await game[step]();
    seen.push(bitecs3.getAllEntities(world).map((eid) => Health.hp[eid]));
  }
  expect(seen).toEqual([[1], [], [1], [2], [1], []]);
});
