import * as bitecs from 'bitecs';
import * as legacy from 'bitecs/legacy';
import * as bitecs3 from 'bitecs3';
import { fromBitecs } from 'tickscope/bitecs';
import { expect, test } from 'vitest';
import { attach, refusal } from '../../agent/attach.fixture.js';

const { addComponent, addEntity, createRelation, createWorld, query, removeEntity } = bitecs;

const inspected = (world, components, library = bitecs) =>
  attach(fromBitecs(library, world, { components }), { via: 'postMessage', history: { everySystem: true } });

test('every layout of a component is shown, edited and rewound, and other exports are passed over', async () => {
  const module = {
    Transform: { position: { x: new Float32Array(9), y: new Float32Array(9) }, layer: new Uint8Array(9) },
    Player: [],
    Health: new Int16Array(9),
    Name: [],
    Notes: new Map(),
    Unused: { level: [] },
    LEVELS: [1, 2],
    SETTINGS: { speed: 3 },
    MAX: 9,
    movementSystem() {},
  };
  const { Transform, Player, Health, Name, Notes } = module;
  const world = createWorld({ time: { elapsed: 0 } });
  const eid = addEntity(world, Transform, Player, Health, Name, Notes, { ammo: [] }, {}, {});
  [Player[eid], Health[eid], Name[eid]] = [{ xp: 1 }, 5, 'Hero'];
  Notes.set(eid, ['a']);
  const { game, scope } = await inspected(world, module);
  scope.schedule(() => world.time.elapsed++)();
  const names = ['Transform', 'Player', 'Health', 'Name', 'Notes', 'Unused', 'Unnamed_ammo', 'Unnamed', 'Unnamed_2'];
  expect((await game.components()).map(({ name }) => name).sort()).toEqual(names.sort());
  for (const [path, value] of [
    ['Transform.position.x', 0.5],
    ['Transform.position', { y: 2 }],
    ['Player.xp', 2],
    ['Health', 6],
    ['Notes.0', 'b'],
  ])
    await game.set('1', path, value);
  expect(await game.entity('1')).toMatchObject({
    name: 'Hero',
    components: { Transform: { position: { x: 0.5, y: 2 }, layer: 0 }, Player: { xp: 2 }, Health: 6, Notes: ['b'] },
  });
  expect((await game.query('Transform.position.x == 0.5, Health > 5')).total).toBe(1);
  expect(await refusal(game.set('1', 'Transform.layer', 256))).toMatch(/from 0 to 255/);
  await game.seek(0);
  expect([Transform.position.x[eid], Player[eid], Health[eid], Notes.get(eid), world.time]).toEqual([
    0,
    { xp: 1 },
    5,
    ['a'],
    { elapsed: 0 },
  ]);
});

test("looking commits none of the game's pending removals", async () => {
  const [world, Tag] = [createWorld(), {}];
  const eids = [addEntity(world, Tag), addEntity(world, Tag)];
  const held = query(world, [Tag]);
  removeEntity(world, eids[0]);
  const { game } = await inspected(world, { Tag });
  expect([(await game.query('Tag')).total, [...held]]).toEqual([1, eids]);
});

test('a reused id is another entity, which slot() finds by the id the game knows', async () => {
  const [world, Tag] = [createWorld(), {}];
  const eid = addEntity(world, Tag);
  const { game } = await inspected(world, { Tag });
  removeEntity(world, eid);
  expect(addEntity(world, Tag)).toBe(eid);
  expect((await game.query(`slot(${eid})`)).rows.map(({ id }) => id)).toEqual([String(2 ** 23 + eid)]);
  expect((await game.query(`#${eid}`)).total).toBe(0);
});

test.each([
  ['plain ids', () => createWorld()],
  ['versioned ids', () => createWorld(bitecs.createEntityIndex(bitecs.withVersioning(8)))],
])('hierarchies, observed queries and the data that ids keep repeat after a rewind, with %s', async (kind, create) => {
  const world = Object.assign(create(), { frame: 0 });
  const [Age, ChildOf] = [{ frames: new Uint16Array(100) }, createRelation(bitecs.withAutoRemoveSubject)];
  const at = (eid) => eid & 0xffff;
  const { game, scope } = await inspected(world, { Age, ChildOf });
  let [log, entered] = [[], 0];
  bitecs.observe(world, bitecs.onAdd(Age), () => entered++);
  const tick = scope.schedule(() => {
    const eid = addEntity(world, Age);
    if (kind === 'versioned ids') Age.frames[at(eid)] = 0;
    const all = [...query(world, [Age])];
    if (kind === 'plain ids' && all.length > 2) addComponent(world, eid, ChildOf(all[world.frame % (all.length - 1)]));
    for (const each of all) Age.frames[at(each)]++;
    if (++world.frame % 4 === 0) removeEntity(world, all[all.length - 2]);
    const ordered = kind === 'plain ids' && world.frame > 3 ? query(world, [Age, bitecs.Hierarchy(ChildOf)]) : [];
    log.push(JSON.stringify([[...ordered], bitecs.getAllEntities(world).map((each) => [each, Age.frames[at(each)]])]));
  });
  for (let i = 0; i < 30; i++) tick();
  const first = log;
  for (const frame of [21, 8, 2, 0]) {
    [log, entered] = [[], 0];
    await game.seek(frame);
    await game.step(30 - frame);
    expect([log, entered]).toEqual([first.slice(frame), 30 - frame]);
  }
});

test('worlds that share stores and ids are kept apart, and say why they cannot be rewound', async () => {
  const index = bitecs.createEntityIndex();
  const [ours, theirs, Health] = [createWorld(index), createWorld(index), { hp: [] }];
  Health.hp[addEntity(theirs, Health)] = 1;
  Health.hp[addEntity(ours, Health)] = 2;
  const { game, scope } = await inspected(ours, { Health });
  scope.schedule(() => {})();
  expect((await game.query('Health')).rows.map(({ components }) => components.Health.hp)).toEqual([2]);
  expect(await refusal(game.seek(0))).toMatch(/shares its ids with another/);
});

test('a world made with bitecs/legacy is one of 0.4', async () => {
  const Position = legacy.defineComponent({ x: legacy.Types.f32 });
  const world = createWorld({ components: { Position } });
  legacy.addComponent(world, Position, addEntity(world));
  for (const library of [bitecs, { ...bitecs, ...legacy }]) {
    const { game, scope } = await inspected(world, undefined, library);
    await game.despawn(await game.spawn({ Position: { x: 3 } }));
    expect([game.info.engine, (await game.query('Position')).total, (await game.resources()).types]).toEqual([
      'bitecs 0.4',
      1,
      [],
    ]);
    scope.close();
  }
  expect(() => fromBitecs(legacy, world)).toThrow("takes import * as bitecs from 'bitecs' first, not 'bitecs/legacy'");
  expect(() => fromBitecs(bitecs3, world)).toThrow(/a world that this copy of bitecs made/);
});

test('in 0.3, nested and array fields are edited in place, and enter and exit queries keep their events', async () => {
  const { Types, defineComponent, defineQuery, enterQuery, exitQuery } = bitecs3;
  bitecs3.resetGlobals();
  const world = bitecs3.createWorld();
  const Body = defineComponent({ size: { width: Types.f32 }, path: [Types.ui8, 3] });
  const bodies = defineQuery([Body]);
  bodies(world);
  const { game } = await inspected(world, { Body }, bitecs3);
  const [path] = Body.path;
  const ids = [await game.spawn({ Body: { size: { width: 2 }, path: [1, 2, 3] } }), await game.spawn({ Body: {} })];
  await game.set(ids[0], 'Body.path.1', 9);
  await game.despawn(ids[1]);
  await game.remove(ids[0], 'Body');
  await game.undo();
  expect(await refusal(game.set(ids[0], 'Body.path', [1, 2, 300]))).toMatch(/takes 3 values that fit a Uint8Array/);
  expect(await refusal(game.spawn({ Body: { path: [1] } }))).toMatch(/takes 3 values/);
  expect((await game.query('Body')).rows).toMatchObject([{ id: '0', components: { Body: { size: { width: 2 } } } }]);
  expect([[...path], enterQuery(bodies)(world).sort(), exitQuery(bodies)(world)]).toEqual([[1, 9, 3], [0, 1], [1]]);
});

test("values that were given win over an observer's defaults", async () => {
  const [world, Health] = [createWorld(), { hp: new Int32Array(9) }];
  bitecs.observe(world, bitecs.onAdd(Health), (eid) => (Health.hp[eid] = 100));
  const { game } = await inspected(world, { Health });
  await game.remove(await game.spawn({ Health: { hp: 5 } }), 'Health');
  await game.undo();
  expect(Health.hp[1]).toBe(5);
});

test('objects made in advance and the stores of pairs start afresh after a rewind', async () => {
  const world = createWorld();
  const Position = Array.from({ length: 20 }, () => ({ x: 0 }));
  const Owes = createRelation({ store: () => ({ gold: new Uint8Array(20) }) });
  const bank = addEntity(world);
  const { game, scope } = await inspected(world, { Position, Owes });
  const tick = scope.schedule(() => {
    addEntity(world, Position, Owes(bank));
    for (const eid of query(world, [Position])) Position[eid].x += ++Owes(bank).gold[eid];
  });
  for (let i = 0; i < 6; i++) tick();
  const first = structuredClone(Position);
  await game.seek(2);
  await game.step(4);
  expect(Position).toEqual(first);
});

test('a store of BigInts takes only what it can hold', async () => {
  const [world, Bank] = [createWorld(), { gold: new BigUint64Array(9) }];
  addEntity(world, Bank);
  const { game } = await inspected(world, { Bank });
  await game.set('1', 'Bank.gold', 5n);
  for (const gold of [2n ** 64n, -1n, 7]) {
    expect(await refusal(game.set('1', 'Bank.gold', gold))).toMatch(
      /^bad-value: Bank.gold takes what fits a BigUint64Array/,
    );
    expect(await refusal(game.spawn({ Bank: { gold } }))).toMatch(/^bad-value/);
  }
  expect([Bank.gold[1], (await game.status()).entities]).toEqual([5n, 1]);
});

test('a world with other private parts can only be looked back on', async () => {
  const [world, Health] = [createWorld(), { hp: new Int32Array(9) }];
  addEntity(world, Health);
  delete world[bitecs.$internal].hierarchyQueryCache;
  const { game, scope } = await inspected(world, { Health });
  scope.schedule(() => Health.hp[1]++)();
  expect(await refusal(game.seek(0))).toMatch(/not those of bitecs 0.4/);
  expect((await game.entity('1', { frame: 0 })).components).toEqual({ Health: { hp: 0 } });
});
