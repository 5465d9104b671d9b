import * as bitecs from 'bitecs';
import * as bitecs3 from 'bitecs3';
import * as koota from 'koota';
import { World as MiniplexWorld } from 'miniplex';
import { component, read, relation, resource, t, tag, World } from 'tickscope';
import { fromBitecs } from 'tickscope/bitecs';
import { fromKoota } from 'tickscope/koota';
import { fromMiniplex } from 'tickscope/miniplex';
import { onTestFinished } from 'vitest';
import { freeIds, loadOldBitecs } from '../bitecs/old/copies.fixture.js';

// Wraps each library in the same few calls, so that one test can run on all of them. To put another library through the
// conformance suite, write such a function for it and add it to `LIBRARIES`.

const NATIVE = {
  Position: component('Position', { x: t.f32(), y: t.f32() }),
  Health: component('Health', { hp: t.i32() }),
  Frozen: tag('Frozen'),
  Likes: relation('Likes', { data: { amount: t.f64() } }),
};
const Dice = resource('Dice', { state: t.f64() });

function native() {
  const world = new World();
  return {
    target: world,
    dice: world.resource(Dice),
    spawn: () => world.spawn(),
    despawn: (entity) => world.despawn(entity),
    add: (entity, name, values) => world.add(entity, values ? NATIVE[name](values) : NATIVE[name]),
    remove: (entity, name) => world.remove(entity, NATIVE[name]),
    get: (entity, name) => (world.has(entity, NATIVE[name]) ? { ...world.get(entity, NATIVE[name]) } : undefined),
    set: (entity, name, values) => world.set(entity, NATIVE[name], values),
    query: (names, without = []) => {
      const found = [];
      const query = world.query(...names.map((name) => (name === 'Frozen' ? NATIVE[name] : read(NATIVE[name]))));
      (without.length > 0 ? query.without(...without.map((name) => NATIVE[name])) : query).each(
        (entity) => void found.push(entity),
      );
      return found;
    },
    like: (entity, other, amount) => world.add(entity, NATIVE.Likes(other, { amount })),
    likers: (other) => [...world.sources(other, NATIVE.Likes)],
    idOf: (entity) => entity,
  };
}

function storeCalls(components, has) {
  return {
    get: (eid, name) =>
      has(eid, components[name])
        ? Object.fromEntries(Object.entries(components[name]).map(([key, cells]) => [key, cells[eid]]))
        : undefined,
    set: (eid, name, values = {}) => {
      for (const [key, value] of Object.entries(values)) components[name][key][eid] = value;
    },
    idOf: (eid) => eid,
  };
}

function bitecs04() {
  const world = bitecs.createWorld({ Dice: { state: 0 } });
  const Likes = bitecs.createRelation({ store: () => ({ amount: [] }) });
  const components = {
    Position: { x: new Float32Array(50_000), y: new Float32Array(50_000) },
    Health: { hp: new Int32Array(50_000) },
    Frozen: {},
    Likes,
  };
  const calls = storeCalls(components, (eid, store) => bitecs.hasComponent(world, eid, store));
  return {
    ...calls,
    target: fromBitecs(bitecs, world, { components }),
    dice: world.Dice,
    spawn: () => bitecs.addEntity(world),
    despawn: (eid) => bitecs.removeEntity(world, eid),
    add: (eid, name, values) => {
      bitecs.addComponent(world, eid, components[name]);
      calls.set(eid, name, values);
    },
    remove: (eid, name) => bitecs.removeComponent(world, eid, components[name]),
    query: (names, without = []) => [
      ...bitecs.query(world, [
        ...names.map((name) => components[name]),
        ...without.map((name) => bitecs.Not(components[name])),
      ]),
    ],
    like: (eid, other, amount) => {
      bitecs.addComponent(world, eid, Likes(other));
      Likes(other).amount[eid] = amount;
    },
    likers: (other) => [...bitecs.query(world, [Likes(other)])],
  };
}

/** With nearly 1,000 ids `free` from the start, a short game reaches the point at which they are reused. */
function bitecs03(library, free = 0) {
  const { Types, defineComponent, defineQuery, Not } = library;
  library.resetGlobals();
  const world = library.createWorld();
  freeIds(library, world, free);
  const dice = { state: 0 };
  const components = {
    Position: defineComponent({ x: Types.f32, y: Types.f32 }),
    Health: defineComponent({ hp: Types.i32 }),
    Frozen: defineComponent(),
  };
  const calls = storeCalls(components, (eid, store) => library.hasComponent(world, store, eid));
  const queries = {};
  return {
    ...calls,
    target: fromBitecs(library, world, { components, resources: { Dice: dice } }),
    dice,
    spawn: () => library.addEntity(world),
    despawn: (eid) => library.removeEntity(world, eid),
    add: (eid, name, values) => {
      library.addComponent(world, components[name], eid);
      calls.set(eid, name, values);
    },
    remove: (eid, name) => library.removeComponent(world, components[name], eid),
    query: (names, without = []) => {
      queries[`${names} ${without}`] ??= defineQuery([
        ...names.map((name) => components[name]),
        ...without.map((name) => Not(components[name])),
      ]);
      return [...queries[`${names} ${without}`](world)];
    },
  };
}

const TRAITS = {
  Position: koota.trait({ x: 0, y: 0 }),
  Health: koota.trait(() => ({ hp: 0 })),
  Frozen: koota.trait(),
  Likes: koota.relation({ store: { amount: 0 } }),
  Dice: koota.trait(() => ({ state: 0 })),
};

function kootaGame() {
  const world = koota.createWorld(TRAITS.Dice);
  onTestFinished(() => world.destroy());
  return {
    target: fromKoota(koota, world, { components: TRAITS }),
    dice: world.get(TRAITS.Dice),
    spawn: () => world.spawn(),
    despawn: (entity) => entity.destroy(),
    add: (entity, name, values) => entity.add(values ? TRAITS[name](values) : TRAITS[name]),
    remove: (entity, name) => entity.remove(TRAITS[name]),
    get: (entity, name) => (entity.has(TRAITS[name]) ? { ...entity.get(TRAITS[name]) } : undefined),
    set: (entity, name, values) =>
      name === 'Health' ? Object.assign(entity.get(TRAITS.Health), values) : entity.set(TRAITS[name], values),
    query: (names, without = []) => [
      ...world.query(...names.map((name) => TRAITS[name]), ...without.map((name) => koota.Not(TRAITS[name]))),
    ],
    like: (entity, other, amount) => entity.add(TRAITS.Likes(other, { amount })),
    likers: (other) => [...world.query(TRAITS.Likes(other))],
    // The world's own number is in the top bits.
    idOf: (entity) => entity & (2 ** 28 - 1),
  };
}

function miniplex() {
  const world = new MiniplexWorld();
  const dice = { state: 0 };
  world.with('Position', 'Health', 'Frozen');
  return {
    target: fromMiniplex(world, { resources: { Dice: dice } }),
    dice,
    spawn: () => world.add({}),
    despawn: (entity) => world.remove(entity),
    add: (entity, name, values = {}) => world.addComponent(entity, name, { ...values }),
    remove: (entity, name) => world.removeComponent(entity, name),
    get: (entity, name) => entity[name] && { ...entity[name] },
    set: (entity, name, values) => Object.assign(entity[name], values),
    query: (names, without = []) => [...world.with(...names).without(...without)],
    idOf: (entity) => world.id(entity),
  };
}

export const LIBRARIES = [
  { name: 'tickscope', create: native, rewinds: true, relates: true },
  { name: 'miniplex', create: miniplex, rewinds: true, relates: false },
  { name: 'koota', create: kootaGame, rewinds: true, relates: true },
  { name: 'bitecs 0.4', create: bitecs04, rewinds: true, relates: true },
  { name: 'bitecs 0.3', create: () => bitecs03(bitecs3), rewinds: false, relates: false },
  { name: 'bitecs 0.3, transformed', create: () => bitecs03(loadOldBitecs(), 980), rewinds: true, relates: false },
];

/** Spawns an entity with these components. */
export function put(lib, components) {
  const entity = lib.spawn();
  for (const [name, values] of Object.entries(components))
    lib.add(entity, name, name === 'Frozen' ? undefined : values);
  return entity;
}

/** A seeded game in which every result depends on the order of its queries and on the ids it is given. */
export function brawl(lib, seed, size = 40) {
  const roll = (sides) => {
    lib.dice.state = (lib.dice.state * 48_271) % 2_147_483_647;
    return lib.dice.state % sides;
  };
  const recruit = () => {
    const entity = put(lib, { Position: { x: roll(100), y: 0 } });
    lib.add(entity, 'Health', { hp: 20 + roll(40) + (lib.idOf(entity) % 7) });
  };
  lib.dice.state = seed * 7919 + 1;
  for (let i = 0; i < size; i++) recruit();
  const systems = {
    cull: () => {
      for (const entity of lib.query(['Health']))
        if (lib.get(entity, 'Health').hp <= 0 || roll(90) === 0) lib.despawn(entity);
    },
    move: (dt) => {
      for (const entity of lib.query(['Position'], ['Frozen']))
        lib.set(entity, 'Position', { x: lib.get(entity, 'Position').x + roll(8) * dt });
    },
    fight: () => {
      const all = lib.query(['Position', 'Health']);
      for (const [i, entity] of all.entries()) {
        const other = all[roll(all.length)];
        if (roll(4) === 0) lib.set(other, 'Health', { hp: lib.get(other, 'Health').hp - (i % 9) });
        if (roll(15) === 0) lib[lib.get(entity, 'Frozen') ? 'remove' : 'add'](entity, 'Frozen');
        if (lib.like === undefined || entity === other || roll(25) > 0) continue;
        lib.like(entity, other, roll(10));
        for (const liker of lib.likers(other)) lib.set(liker, 'Position', { y: roll(1000) });
      }
    },
    recruit: () => {
      for (let missing = size - lib.query(['Health']).length; missing > 0; missing--) if (roll(3) > 0) recruit();
    },
  };
  const describe = (entity) => [lib.get(entity, 'Position'), lib.get(entity, 'Health'), lib.get(entity, 'Frozen')];
  return { systems, state: () => JSON.stringify([lib.dice.state, lib.query(['Health']).map(describe)]) };
}
