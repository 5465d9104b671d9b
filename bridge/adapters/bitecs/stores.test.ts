import * as bitecs from 'bitecs';
import * as legacy from 'bitecs/legacy';
import * as bitecs3 from 'bitecs3';
import { fromBitecs } from 'tickscope/bitecs';
import { expect, test } from 'vitest';
import { attach, refusal } from '../../agent/attach.fixture.js';

const { addComponent, addEntity, createRelation, createWorld, getAllEntities, hasComponent } = bitecs;

const inspected = (world, components, library = bitecs) =>
  attach(fromBitecs(library, world, { components }), { via: 'postMessage', history: { everySystem: true } });

const fieldsOf = async (game, name) =>
  (await game.components()).find((each) => each.name === name).fields.map((field) => field.name);

const byKey = (holderOf) => ({
  get: (store, eid) => holderOf(store)[eid],
  set: (store, eid, value) => Reflect.set(holderOf(store), eid, value),
});
const inMap = (mapOf) => ({
  get: (store, eid) => mapOf(store).get(eid),
  set: (store, eid, value) => mapOf(store).set(eid, value),
});
const inStruct = ({ get, set }) => ({
  get: (store, eid) => get(store, eid)?.hp,
  set: (store, eid, hp) => (get(store, eid) ? Object.assign(get(store, eid), { hp }) : set(store, eid, { hp })),
});
const gained = (make) => byKey((store) => Object.assign(store, { hp: store.hp ?? make() }).hp);
const floats = () => new Float32Array(20);

/** Each kind of store: how it is made, the path of one number in it, and how a game reads and writes that. */
const STORES = [
  ['an object of structs', () => ({}), '.hp', inStruct(byKey((store) => store))],
  ['an object of numbers', () => ({}), '', byKey((store) => store)],
  ['an array of structs', () => [], '.hp', inStruct(byKey((store) => store))],
  ['a Map of structs', () => new Map(), '.hp', inStruct(inMap((store) => store))],
  ['a typed array', floats, '', byKey((store) => store)],
  ['a struct of arrays', () => ({ hp: [] }), '.hp', byKey((store) => store.hp)],
  ['a struct with a Map', () => ({ hp: new Map(), max: floats() }), '.hp', inMap((store) => store.hp)],
  ['a struct with a keyed object', () => ({ hp: {} }), '.hp', byKey((store) => store.hp)],
  ['a nested Map', () => ({ now: { hp: new Map() } }), '.now.hp', inMap((store) => store.now.hp)],
  ['a nested keyed object', () => ({ now: { hp: {} } }), '.now.hp', byKey((store) => store.now.hp)],
  ['a list of typed arrays', () => [floats(), floats()], '.1', byKey((store) => store[1])],
  ['a field of typed arrays', () => ({ hp: [floats(), floats()] }), '.hp.1', byKey((store) => store.hp[1])],
  ['a tag that gains a field', () => ({}), '.hp', gained(floats)],
  ['a struct that gains a field', () => ({ max: floats() }), '.hp', gained(() => [])],
  ['a field that starts as null', () => ({ hp: null }), '.hp', gained(floats)],
];

test.each(STORES)('%s is recorded, rewound, edited, cloned and brought back', async (_, make, path, { get, set }) => {
  for (const hasComponentFirst of [false, true]) {
    const [world, Health] = [createWorld(), make()];
    const eid = addEntity(world);
    if (hasComponentFirst) addComponent(world, eid, Health);
    const { game, scope } = await inspected(world, { Health });
    await game.components();
    const tick = scope.schedule(() => {
      addComponent(world, eid, Health);
      set(Health, eid, (get(Health, eid) ?? 0) + 1);
    });
    for (let i = 0; i < 5; i++) tick();
    const seen = [];
    for (const frame of [1, 3, 'now']) seen.push(await game.seek(frame).then(() => get(Health, eid)));
    expect(seen).toEqual([1, 3, 5]);
    await game.set('1', `Health${path}`, 40);
    expect([get(Health, eid), (await game.query(`Health${path} == 40`)).total]).toEqual([40, 1]);
    const clone = Number(await game.clone('1'));
    await game.set('1', `Health${path}`, 41);
    await game.despawn('1');
    await game.undo();
    expect([get(Health, eid), get(Health, clone)]).toEqual([41, 40]);
    await game.undo();
    expect(get(Health, eid)).toBe(40);
    scope.close();
  }
});

test.each(STORES)('%s serves as the store of a relation', async (_, store, path, { get, set }) => {
  const [world, Owes] = [createWorld(), createRelation({ store })];
  const [eid, bank, shop] = [addEntity(world), addEntity(world), addEntity(world)];
  const { game, scope } = await inspected(world, { Owes });
  const tick = scope.schedule(() => {
    for (const target of [bank, shop]) {
      addComponent(world, eid, Owes(target));
      set(Owes(target), eid, (get(Owes(target), eid) ?? 0) + target);
    }
  });
  const owed = (source = eid) => [bank, shop].map((target) => get(Owes(target), source));
  for (let i = 0; i < 5; i++) tick();
  expect([await game.seek(2).then(() => owed()), await game.seek('now').then(() => owed())]).toEqual([
    [4, 6],
    [10, 15],
  ]);
  await game.set('1', `Owes.${shop}${path || '.value'}`, 40);
  const clone = Number(await game.clone('1'));
  await game.set('1', `Owes.${shop}${path || '.value'}`, 41);
  await game.remove('1', 'Owes');
  await game.undo();
  expect([owed(), owed(clone)]).toEqual([
    [10, 41],
    [10, 40],
  ]);
});

test('an empty object that the game fills with structs has their keys as fields', async () => {
  const [world, Health, Tag] = [createWorld(), {}, {}];
  const { game } = await inspected(world, { Health, Tag });
  expect(await fieldsOf(game, 'Health')).toEqual([]);
  Health[addEntity(world, Health, Tag)] = { hp: 1, max: 2 };
  expect([await fieldsOf(game, 'Health'), await fieldsOf(game, 'Tag')]).toEqual([['hp', 'max'], []]);
  const id = await game.spawn({ Health: { hp: 3 }, Tag: {} });
  expect([Health[id], Tag]).toEqual([{ hp: 3, max: 0 }, {}]);
});

test('a rewind takes an entry out of a Map or a keyed object that did not have it', async () => {
  const [world, Label] = [createWorld(), { text: new Map(), size: { 9: 1 } }];
  const eid = addEntity(world, Label);
  const { game, scope } = await inspected(world, { Label });
  scope.schedule(() => {
    Label.text.set(eid, 'a');
    Label.size[eid] = 2;
  })();
  await game.seek(0);
  expect([Label.text.size, Object.keys(Label.size)]).toEqual([0, ['9']]);
});

test('with versioned ids, a Map gets its entry under the whole id, and a typed array under the id alone', async () => {
  const world = createWorld(bitecs.createEntityIndex(bitecs.withVersioning(8)));
  const Label = { text: new Map(), size: new Uint8Array(9) };
  bitecs.removeEntity(world, addEntity(world));
  const { game } = await inspected(world, { Label });
  await game.spawn({ Label: { text: 'a', size: 2 } });
  expect([[...Label.text], Label.size[1]]).toEqual([[[2 ** 24 + 1, 'a']], 2]);
});

test('Maps and keyed objects have the entries of the moment sought, and lose nothing by a look back', async () => {
  const [world, Health, Notes, Label] = [createWorld(), {}, new Map(), { text: new Map(), size: {} }];
  const Owes = createRelation({ store: () => new Map() });
  const bank = addEntity(world);
  const { game, scope } = await inspected(world, { Health, Notes, Label, Owes });
  const living = [];
  let frame = 0;
  const tick = scope.schedule(() => {
    const eid = addEntity(world, Health, Notes, Label, Owes(bank));
    [Health[eid], Label.size[eid]] = [{ hp: 0 }, ++frame];
    for (const map of [Notes, Label.text, Owes(bank)]) map.set(eid, `frame ${frame}`);
    living.push(eid);
    for (const each of living) Health[each].hp++;
    for (const gone of living.splice(0, frame % 4 === 0 ? 3 : 0)) {
      bitecs.removeEntity(world, gone);
      // The game tidies some of its stores, and leaves the others.
      for (const map of [Notes, Owes(bank)]) map.delete(gone);
      delete Label.size[gone];
    }
  });
  const state = () => structuredClone([Health, Notes, Label]);
  const inOrder = () => [Notes, Label.text, Owes(bank)].map((map) => [...map]);
  const states = [state()];
  for (let i = 0; i < 8; i++) {
    tick();
    states.push(state());
  }
  const present = inOrder();
  for (const to of [3, 7, 0, 4, 1]) expect(await game.seek(to).then(state)).toEqual(states[to]);
  await game.seek('now');
  expect([state(), inOrder()]).toEqual([states[8], present]);
});

test('the first pair of a relation can be given values', async () => {
  const [world, Owes] = [createWorld(), createRelation({ store: () => ({ gold: new Uint8Array(9) }) })];
  const [eid, bank] = [addEntity(world), addEntity(world)];
  const { game } = await inspected(world, { Owes });
  expect(await refusal(game.add('1', { Owes: { 2: { gold: 300 } } }))).toMatch(/from 0 to 255/);
  await game.add('1', { Owes: { 2: { gold: 3 } } });
  expect(Owes(bank).gold[eid]).toBe(3);
});

test.each([3, 16])('a legacy array of %i is edited for one entity, by item or whole', async (size) => {
  const Body = legacy.defineComponent({ pos: [legacy.Types.f32, size] }, 8 * size);
  const world = createWorld();
  const eids = [addEntity(world, Body), addEntity(world, Body)];
  const { game } = await inspected(world, { Body });
  const counted = Array.from({ length: size }, (_, i) => i + 1);
  await game.set('1', 'Body.pos', counted);
  await game.set('2', 'Body.pos.2', 99);
  eids.push(Number(await game.spawn({ Body: { pos: counted.toReversed() } })));
  expect(await refusal(game.set('1', 'Body.pos', [1]))).toMatch(`Body.pos takes ${size} values`);
  expect(eids.map((eid) => Body.pos.map((items) => items[eid]))).toEqual([
    counted,
    counted.map((item) => (item === 3 ? 99 : 0)),
    counted.toReversed(),
  ]);
  expect((await game.entity('1')).components.Body.pos).toEqual(counted);
});

test.each([
  ['many short ones', 100, 3],
  ['a few matrices', 8, 16],
])('typed arrays for each entity are told from legacy arrays: %s', async (_, entities, size) => {
  const [world, Body] = [createWorld(), { m: Array.from({ length: entities }, () => new Float32Array(size)) }];
  addEntity(world, Body);
  const { game } = await inspected(world, { Body });
  await game.set('1', 'Body.m.2', 7);
  expect([Body.m[1][2], Body.m[2][1]]).toEqual([7, 0]);
});

test('an edit that a store is too small for is refused whole', async () => {
  const components = {
    Size: { width: new Float32Array(20), height: new Float32Array(4) },
    Mass: new Float32Array(4),
    Owes: createRelation({ store: () => ({ gold: new Uint8Array(4) }) }),
    Tag: {},
  };
  const { Size, Tag } = components;
  const world = createWorld();
  for (let i = 0; i < 5; i++) addEntity(world, Size);
  const { game } = await inspected(world, components);
  const before = structuredClone(Size);
  for (const edit of [
    () => game.set('4', 'Size.height', 1),
    () => game.set('4', 'Size', { width: 1, height: 1 }),
    () => game.add('4', { Tag: {}, Mass: 1 }),
    () => game.add('4', { Tag: {}, Mass: {} }),
    () => game.add('4', { Tag: {}, Owes: { 1: { gold: 1 } } }),
    () => game.spawn({ Tag: {}, Size: { width: 1 } }),
    () => game.clone('1'),
    () => game.editMany('Size', { kind: 'set', path: 'Size.height', value: 1 }),
    () => game.editMany('Size', { kind: 'add', components: { Tag: {}, Mass: 1 } }),
  ])
    expect(await refusal(edit())).toMatch(/^bad-value: .* has no place for entity [46]: its array has a length of 4/);
  expect([Size, getAllEntities(world).filter((eid) => !hasComponent(world, eid, Tag)), addEntity(world)]).toEqual([
    before,
    [1, 2, 3, 4, 5],
    6,
  ]);
  await game.set('4', 'Size.width', 2);
  await game.despawn('4');
  await game.undo();
  expect([Size.width[4], hasComponent(world, 4, Size)]).toEqual([2, true]);
  Size.height = new Float32Array(20);
  await game.set('4', 'Size.height', 3);
  expect(Size.height[4]).toBe(3);
});

test('in 0.3, a spawn, clone or undo that a store is too small for leaves no entity behind', async () => {
  bitecs3.resetGlobals();
  const [world, Path] = [bitecs3.createWorld(), bitecs3.defineComponent({ steps: [bitecs3.Types.ui8, 2] }, 2)];
  for (let i = 0; i < 2; i++) bitecs3.addComponent(world, Path, bitecs3.addEntity(world));
  const { game } = await inspected(world, { Path }, bitecs3);
  await game.despawn('1');
  for (const edit of [() => game.undo(), () => game.spawn({ Path: { steps: [1, 2] } }), () => game.clone('0')])
    expect(await refusal(edit())).toMatch(/Path.steps has no place for entity \d: its array has a length of 2/);
  expect([bitecs3.getAllEntities(world), Path.steps.length]).toEqual([[0], 2]);
});
