import { World } from 'miniplex';
import { Matrix4, Mesh, Scene, Vector3 } from 'three';
import { fromRecording, inspect } from 'tickscope/agent';
import { RemoteValue } from 'tickscope/client';
import { fromMiniplex } from 'tickscope/miniplex';
import { expect, onTestFinished, test } from 'vitest';
import { attach, refusal } from '../../agent/attach.fixture.js';

async function inspected(entities, adapterOptions = {}, options = {}) {
  const world = new World(entities);
  const attached = await attach(fromMiniplex(world, adapterOptions), {
    via: 'postMessage',
    history: { everySystem: true },
    ...options,
  });
  return { ...attached, world, ids: entities.map((_, i) => String(i + 1)) };
}

const componentsOf = async (game, id, at) => (await game.entity(id, at)).components;

test('a bare number, string or boolean is read, queried, edited and traced as itself', async () => {
  const hero = { name: 'Hero', health: 5, dead: false, target: null, shield: undefined };
  const { game, scope } = await inspected([hero]);
  expect(await game.entity('1')).toMatchObject({ name: 'Hero', has: ['name', 'health', 'dead', 'target'] });
  expect((await game.query('health < 6, dead == false, name ~ "her"')).rows[0].components).toEqual({
    health: 5,
    dead: false,
    name: 'Hero',
  });
  await game.set('1', 'health', -0);
  await game.set('1', 'dead', true);
  await game.add('1', { mana: 3, stunned: {}, bag: { gold: 2 } });
  expect(hero).toEqual({
    name: 'Hero',
    health: -0,
    dead: true,
    target: null,
    mana: 3,
    stunned: true,
    bag: { gold: 2 },
  });
  expect(await refusal(game.set('1', 'health', 'full'))).toBe('bad-value: health.value takes a number, not "full".');
  scope.schedule(function heal() {
    hero.health += 2;
  })();
  expect((await game.writes('1', 'health'))[0]).toMatchObject({ system: 'heal', before: -0, after: 2 });
});

test('an edit reindexes, and looking hands out no ids and makes no queries', async () => {
  const { game, world } = await inspected([{ health: 5 }, { health: 50 }]);
  const weak = world.where(({ health }) => health < 10).connect();
  await game.set('2', 'health', 1);
  await game.query('health < 10');
  expect([weak.size, world.queries.size, world.id(world.entities[1])]).toEqual([2, 1, 0]);
});

test('a spawned entity enters the world whole', async () => {
  const { game, world } = await inspected([{ position: { x: 1 } }]);
  const seen = [];
  world.onEntityAdded.subscribe((entity) => seen.push(structuredClone(entity)));
  await game.spawn({ position: { x: 4 }, name: 'New' });
  await game.clone('1');
  expect(seen).toEqual([{ position: { x: 4 }, name: 'New' }, { position: { x: 1 } }]);
});

test('fields that appear later, or change their kind, are shown and rewound', async () => {
  const [a, b] = [
    { position: { x: 1 }, state: 1, after: 7 },
    { position: { x: 2 }, state: 2, after: 8 },
  ];
  const { game, scope } = await inspected([a, b]);
  const { position } = a;
  scope.schedule(() => {
    a.position.z = 9;
    a.state = 'idle';
    b.position = 4;
  })();
  expect([await componentsOf(game, '1'), (await componentsOf(game, '2')).position]).toEqual([
    { position: { x: 1, z: 9 }, state: 'idle', after: 7 },
    { value: 4 },
  ]);
  expect((await game.writes('1', 'position.z'))[0]).toMatchObject({ before: undefined, after: 9 });
  expect((await game.query('state == "idle"')).total).toBe(1);
  await game.seek(0);
  expect([a, b]).toStrictEqual([
    { position: { x: 1 }, state: 1, after: 7 },
    { position: { x: 2 }, state: 2, after: 8 },
  ]);
  expect(a.position).toBe(position);
});

test('an entity in a component is a link, and is not recorded again inside it', async () => {
  const [a, b, c] = [{ name: 'a' }, { name: 'b' }, { name: 'c' }];
  Object.assign(a, { target: b, friends: [b, c] });
  Object.assign(b, { target: a });
  const { game, world } = await inspected([a, b, c]);
  expect(await game.entity('1')).toMatchObject({
    components: { target: '2' },
    links: [{ id: '2', name: 'b', alive: true }],
  });
  await game.set('1', 'target', '3');
  expect([a.target === c, (await game.query('target == #3')).total]).toEqual([true, 1]);
  expect((await componentsOf(game, '1', { moment: 'now' })).friends).toEqual([
    new RemoteValue('entity', '#2'),
    new RemoteValue('entity', '#3'),
  ]);
  await game.undo();
  await game.despawn('2');
  await game.undo();
  expect([a.target === b, world.has(b), b.target === a]).toEqual([true, true, true]);
});

test('meshes cost little, and their vectors are recorded, edited and rewound in place', async () => {
  const scene = new Scene();
  const entities = Array.from({ length: 300 }, () => {
    const mesh = new Mesh();
    scene.add(mesh);
    return { mesh, scene, position: mesh.position, body: { velocity: new Vector3(1, 0, 0), frame: new Matrix4() } };
  });
  const [first] = entities;
  const { game, scope } = await inspected(entities);
  const tick = scope.schedule(() => {
    for (const { position, body } of entities) position.add(body.velocity);
    first.body.velocity.y++;
  });
  const before = (await game.timeline()).megabytes * 2 ** 20;
  for (let i = 0; i < 50; i++) tick();
  expect(((await game.timeline()).megabytes * 2 ** 20 - before) / 50 / entities.length).toBeLessThan(100);
  const { game: recorded } = await attach(await fromRecording(await game.saveRecording()), { via: 'postMessage' });
  expect(await componentsOf(recorded, '1', { frame: 3 })).toMatchObject({
    position: { x: 3, y: 3, z: 0 },
    body: { velocity: { x: 1, y: 3, z: 0 } },
    mesh: { position: { x: 3, y: 3, z: 0 }, '…': { label: 'the rest of this Mesh (not recorded)' } },
  });
  const { velocity } = first.body;
  await game.seek(3);
  expect([first.mesh.position.x, velocity.y, first.body.velocity === velocity]).toEqual([3, 3, true]);
  await game.set('1', 'position.x', 8);
  await game.set('1', 'body.velocity', { z: 2 });
  await game.set('1', 'mesh.visible', false);
  expect([first.mesh.position.x, velocity.z, first.mesh.visible]).toEqual([8, 2, false]);
  await game.remove('1', 'position');
  await game.undo();
  expect(first.position).toBe(first.mesh.position);
  expect(await refusal(game.spawn({ mesh: {} }))).toMatch(/mesh holds a Mesh, which cannot be made up/);
  const made = await game.spawn({ position: { y: 2 } });
  expect((await game.query('position.y == 2, !mesh')).rows.map(({ id }) => id)).toEqual([made]);
});

test('no getter is run, and a value that throws costs only itself', async () => {
  let runs = 0;
  const count = { get: () => ++runs, enumerable: true };
  const { proxy, revoke } = Proxy.revocable({}, {});
  const entity = Object.defineProperty(
    { stats: Object.defineProperty({ hp: 1 }, 'power', count), broken: proxy, level: 2 },
    'score',
    count,
  );
  revoke();
  const { game, scope } = await inspected([entity]);
  scope.schedule(() => entity.level++)();
  expect(await componentsOf(game, '1')).toMatchObject({
    level: 3,
    score: { kind: 'getter' },
    stats: { hp: 1, power: { kind: 'getter' } },
    broken: { kind: 'unreadable' },
  });
  await game.seek(0);
  expect([entity.level, runs]).toEqual([2, 0]);
});

test.each([false, true])(
  "a rewind tells the game's listeners of the difference, and takes back what they do (quiet: %s)",
  async (quiet) => {
    const [stays, goes] = [
      { name: 'stays', hp: 1 },
      { name: 'goes', hp: 2 },
    ];
    const { game, scope, world } = await inspected([stays, goes], { quiet });
    const heard = [];
    const named = world.with('name');
    named.onEntityRemoved.subscribe(({ name }) => heard.push(`-${name}`));
    world.onEntityAdded.subscribe((entity) => {
      heard.push(`+${entity.name}`);
      entity.hp = 100;
    });
    const tick = scope.schedule(
      () => world.has(goes) && stays.hp++ > 1 && world.remove(goes) && world.add({ name: 'comes' }),
    );
    tick();
    tick();
    heard.length = 0;
    await game.seek(1);
    expect(heard).toEqual(quiet ? [] : ['-comes', '+goes']);
    expect(named.entities).toEqual([
      { name: 'goes', hp: 2 },
      { name: 'stays', hp: 2 },
    ]);
  },
);

test('without a schedule it can be browsed, edited and undone, and says which line to add', async () => {
  const { game, scope, world } = await inspected([{ hp: 1 }]);
  await game.set('1', 'hp', 2);
  await game.undo();
  for (const call of [game.pause(), game.seek(0), game.breakWhen('hp > 5')])
    expect(await refusal(call)).toMatch(/^unsupported: .*scope\.schedule\(/);
  expect(() => scope.schedule({ move: () => {} }, { always: ['mvoe'] })).toThrow(/Did you mean "move"/);
  scope.schedule({ move: (dt) => (world.entities[0].hp += dt) });
  expect(await refusal(game.step())).toMatch(/^not-started/);
  expect([game.info.capabilities.rewind, world.entities]).toEqual([true, [{ hp: 1 }]]);
});

test('pick and highlight speak in entities', async () => {
  const entities = [{ hp: 1 }, { hp: 2 }];
  let outlined;
  const { game } = await inspected(
    entities,
    {},
    { pick: () => entities[1], highlight: (entity) => (outlined = entity) },
  );
  await game.highlight(await game.pick(0, 0));
  expect(outlined).toBe(entities[1]);
});

test('a world with other private parts can only be looked back on', async () => {
  const world = Object.assign(new World([{ hp: 1 }]), { nextId: 0n });
  const { game, scope } = await attach(fromMiniplex(world), { via: 'postMessage' });
  scope.schedule(() => world.entities[0].hp++)();
  expect(await refusal(game.seek(0))).toMatch(/not those of miniplex 2.0/);
  expect(await componentsOf(game, '1', { frame: 0 })).toEqual({ hp: 1 });
  expect(() => fromMiniplex({})).toThrow(/takes a miniplex 2 World/);
});

test('a small instance that grows is still whole on returning to the present', async () => {
  class Inventory {
    items = [];
  }
  const hero = { stats: { inventory: new Inventory() } };
  const { game, scope } = await inspected([hero]);
  const tick = scope.schedule(() => hero.stats.inventory.items.push({ name: 'sword' }));
  for (let i = 0; i < 20; i++) tick();
  const lengths = [];
  for (const frame of [0, 'now']) lengths.push(await game.seek(frame).then(() => hero.stats.inventory.items.length));
  expect(lengths).toEqual([0, 20]);
});

test("a mesh's rotation turns the quaternion that is drawn, and clones and blanks keep their classes", async () => {
  class Counter {
    #secret = 1;
    count = 0;
    get secret() {
      return this.#secret;
    }
  }
  class Ship {
    mesh = new Mesh();
    rotation = this.mesh.rotation;
    counter = new Counter();
  }
  const ship = new Ship();
  const { game, scope, world } = await inspected([ship]);
  scope.schedule(() => ship.rotation.y++)();
  await game.seek(0);
  expect(ship.mesh.quaternion.y).toBe(0);
  await game.set('1', 'rotation._y', Math.PI);
  expect(ship.mesh.quaternion.y).toBe(1);
  await game.clone('1');
  await game.spawn({ rotation: {} });
  const [, clone, blank] = world.entities;
  clone.rotation.set(0, 0, 0);
  expect([clone instanceof Ship, clone.counter.secret, blank.rotation.order, ship.mesh.quaternion.y]).toEqual([
    true,
    1,
    'XYZ',
    1,
  ]);
});

test('an entity that waits in a pool is rewound too, and a list of entities is not shown as copies', async () => {
  const [bullet, pool] = [{ age: 0 }, []];
  const { game, scope, world } = await inspected([bullet, { all: [bullet] }], { resources: { pool } });
  expect(await componentsOf(game, '2')).toEqual({ all: [new RemoteValue('entity', '#1')] });
  const tick = scope.schedule(() => {
    bullet.age++;
    if (pool.length > 0) world.add(pool.pop());
    else pool.push(world.remove(bullet));
  });
  for (let i = 0; i < 6; i++) tick();
  await game.seek(3);
  expect([pool, world.has(bullet)]).toEqual([[{ age: 3 }], false]);
});

test('no edit reaches a prototype', async () => {
  const hero = { bag: [{}], mesh: new Mesh(), stats: { inner: {} } };
  const { game } = await inspected([hero]);
  for (const path of ['bag.0.__proto__.x', 'mesh.constructor.prototype.x', 'stats.inner.__proto__', 'stats.__proto__'])
    expect(await refusal(game.set('1', path, 1))).toMatch(/^(bad-path|unknown-field)/);
  expect(await refusal(game.add('1', JSON.parse('{ "__proto__": { "x": 1 } }')))).toMatch(/^bad-path/);
  expect([{}.x, Mesh.prototype.x, hero.x]).toEqual([undefined, undefined, undefined]);
});

test('a query forgives letter case where only one name fits', async () => {
  const { game } = await inspected([{ health: { hp: 1 }, boss: true }, { Boss: true }]);
  expect([(await game.query('HEALTH.Hp == 1')).total, (await game.query('Boss')).rows[0].id]).toEqual([1, '2']);
  expect(await refusal(game.query('BOSS'))).toMatch(/^unknown-component/);
});

test('inspecting a world again keeps its one run and its history, with the new systems', async () => {
  const world = new World([{ hp: 0 }]);
  const { game, scope, client, hub } = await attach(fromMiniplex(world));
  const tick = scope.schedule({ heal: () => world.entities[0].hp++ });
  tick();
  const again = inspect(fromMiniplex(world), { url: hub.gameUrl });
  onTestFinished(again.close);
  again.schedule({ heal: () => (world.entities[0].hp += 10) });
  await game.seek(0);
  await game.step();
  expect([world.entities, client.worlds()]).toEqual([[{ hp: 10 }], [game]]);
});
