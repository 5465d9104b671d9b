import { ChildOf, Name, on, prefab, relation, resource, saveWorld, t, World } from 'tickscope';
import { RemoteValue } from 'tickscope/client';
import { describe, expect, test } from 'vitest';
import { Everything, Extra, Frozen, Health, Likes, Owns, Position, Score, Team } from '../../../ecs/game.fixture.js';
import { attach, refusal } from '../attach.fixture.js';

describe.each(['WebSocket', 'postMessage'])('over %s', (via) => {
  test('odd values are set and read exactly', async () => {
    const { world, game } = await attach(new World(), { via });
    const entity = world.spawn(Extra, Everything);
    for (const value of [NaN, Infinity, -Infinity, -0, undefined, 2n ** 70n, new Map([[1, new Set([new Date(1)])]])]) {
      await game.set('1', 'Extra.value', value);
      expect([world.get(entity, Extra).value, (await game.entity('1')).components.Extra.value]).toEqual([value, value]);
    }
    await game.set('1', 'Everything', { f32: -0, bool: true, enum: 'walking', entity: '1', string: '<b>' });
    expect(world.get(entity, Everything)).toMatchObject({
      f32: -0,
      bool: true,
      enum: 'walking',
      entity,
      string: '<b>',
    });
  });
});

test('entities are spawned, changed and despawned as the game itself would', async () => {
  const { world, game } = await attach();
  const sets = [];
  world.observe(on.set(Health), (_, { after }) => sets.push(after.hp));
  const parent = await game.spawn({ Name: { value: 'Hero' }, Health: {}, Team: { value: 'blue' } });
  const child = await game.spawn({ ChildOf: { [parent]: {} } });
  await game.set(parent, 'Health.hp', 500);
  await game.add(parent, {
    Frozen: {},
    Position: { y: 2 },
    Owns: { [child]: { count: 3 } },
    Likes: { [child]: {}, [parent]: {} },
  });
  await game.set(parent, ['Owns', child, 'count'], 4);
  await game.set(parent, 'Team.value', 'red');
  await game.remove(parent, 'Likes', child);
  await game.remove(parent, 'Frozen');
  expect([
    sets,
    world.get(1, Owns(2)).count,
    world.targets(1, Likes),
    world.has(1, Frozen),
    world.has(1, Team('red')),
  ]).toEqual([[500], 4, [1], false, true]);
  expect(await game.entity(child)).toMatchObject({
    components: { ChildOf: { 1: {} } },
    links: [{ id: '1', name: 'Hero', alive: true }],
  });
  await game.despawn(parent);
  expect(world.count()).toBe(0);
});

test('a bad edit names its cause and changes nothing', async () => {
  const { world, game } = await attach();
  const van = world.spawn(
    Name('Van 12'),
    Health,
    Everything,
    Extra({ value: { list: new Uint8Array(1), fixed: Object.freeze({ a: 1 }) } }),
  );
  world.spawn(ChildOf(van));
  world.despawn(world.spawn(Position));
  const before = saveWorld(world);
  const refusals = [
    game.set('1', 'Health.hp', 1.5),
    game.set('1', 'Everything.u8', 256),
    game.set('1', 'Everything.f32', 1e39),
    game.set('1', 'Everything', { u8: 1, enum: 'flying' }),
    game.set('1', 'Everything.entity', '3'),
    game.set('1', 'Position.x', 1),
    game.set('3', 'Health.hp', 1),
    game.set('x', 'Health.hp', 1),
    game.set('1', 'Extra.value.lst', 1),
    game.set('1', 'Extra.value.list.0', 300),
    game.set('1', 'Extra.value.fixed.a', 2),
    game.set('1', 'Extra.value.__proto__.polluted', 1),
    game.set('1', ['Extra', 'value', 'constructor', 'prototype', 'polluted'], 1),
    game.add('1', { Frozen: {}, ChildOf: { 2: {} } }),
    game.spawn({ Frozen: {}, Health: { hp: 'x' } }),
    game.remove('1', 'Frozen'),
    game.despawn('99'),
  ];
  const proto = 'a path may not pass through __proto__, constructor or prototype.';
  expect(await Promise.all(refusals.map(refusal))).toEqual([
    'bad-value: Health.hp takes a whole number from -2147483648 to 2147483647, not 1.5.',
    'bad-value: Everything.u8 takes a whole number from 0 to 255, not 256.',
    'bad-value: Everything.f32 takes a number within ±3.4e38, not 1e+39.',
    'bad-value: Everything.enum takes one of "idle", "walking", not "flying".',
    'dead-entity: Cannot point Everything.entity at #3: the entity was despawned in frame 0.',
    'missing-component: Cannot set Position.x on "Van 12" (#1): the entity has no Position.',
    'dead-entity: Cannot set Health.hp on #3: the entity was despawned in frame 0.',
    'bad-argument: "x" is not an entity\'s id.',
    'unknown-field: Extra.value has no "lst". Did you mean "list"?',
    'bad-value: Cannot set Extra.value.list.0: 300 does not fit a Uint8Array.',
    'read-only: Cannot set Extra.value.fixed.a: it is frozen, a getter or an item of a set.',
    `bad-path: Cannot set Extra.value.__proto__.polluted: ${proto}`,
    `bad-path: Cannot set Extra.value.constructor.prototype.polluted: ${proto}`,
    'relation-cycle: Cannot make "Van 12" (#1) ChildOf #2: that would close a cycle.',
    'bad-value: Health.hp takes a whole number from -2147483648 to 2147483647, not "x".',
    'missing-component: Cannot remove Frozen from "Van 12" (#1): the entity has no Frozen.',
    'dead-entity: Cannot despawn #99: no entity of this world has had that id.',
  ]);
  expect([saveWorld(world), {}.polluted]).toEqual([before, undefined]);
});

test('deep and wide values are opened a page at a time, and edited in place', async () => {
  class Mesh {
    points = Array.from({ length: 5000 }, (_, i) => i);
    byKey = new Map([[{ odd: true }, 'a']]);
  }
  const { world, game } = await attach();
  const mesh = new Mesh();
  world.spawn(Extra({ value: mesh }));
  expect((await game.entity('1')).components.Extra.value).toEqual(new RemoteValue('instance', 'Mesh', 2));
  const page = await game.children('1', 'Extra.value.points', { offset: 4998 });
  expect([page.total, page.entries.map(({ value }) => value)]).toEqual([5000, [4998, 4999]]);
  expect((await game.children('1', 'Extra.value.points', { offset: 9000 })).entries).toEqual([]);
  const [{ key, label }] = (await game.children('1', 'Extra.value.byKey')).entries;
  await game.set('1', ['Extra', 'value', 'byKey', key], 'b');
  await game.set('1', 'Extra.value.points.7', -1);
  expect([label, [...mesh.byKey.values()], mesh.points[7]]).toEqual(['{odd}', ['b'], -1]);
});

test('resources are read and edited, and looking creates none', async () => {
  const Config = resource('Config');
  const { world, game } = await attach();
  expect([(await game.resources()).values, world.hasResource(Score)]).toEqual([{}, false]);
  const score = world.resource(Score);
  world.setResource(Config, { audio: { volume: 1 } });
  await game.set(null, 'Score.points', 3);
  await game.set(null, 'Config.audio.volume', 0.5);
  expect([score.points, (await game.resources()).values]).toEqual([
    3,
    { Score: { points: 3 }, Config: { audio: { volume: 0.5 } } },
  ]);
});

test("an observer's exception goes to the viewer, not into the game's loop", async () => {
  const { world, game } = await attach();
  world.observe(on.spawn, () => JSON.parse('{'));
  expect(await refusal(game.spawn())).toMatch(/^game-error: The game's own code threw/);
});

test("values that are given win over a prefab's, in any order", async () => {
  prefab('Weakling', Health({ hp: 3 }));
  const { world, game } = await attach();
  await game.spawn({ Health: { hp: 60 }, Weakling: {} });
  expect(world.get(1, Health).hp).toBe(60);
});

test('labels and refusals name an entity whose number was reused as people read it', async () => {
  const { world, game } = await attach();
  const fan = world.spawn();
  world.despawn(world.spawn());
  const idol = world.spawn();
  const [id, target] = [fan, idol].map(String);
  expect(() => world.get(idol, Owns(idol))).toThrow('Cannot get (Owns, #2~1) of #2~1: the entity has no (Owns, #2~1).');
  world.add(fan, Owns(fan), Likes(idol));
  expect(await refusal(game.set(id, ['Owns', target], {}))).toMatch(
    'Cannot set Owns.2~1 on #1: the entity has no (Owns, #2~1).',
  );
  expect(await refusal(game.command('reparent', { id: target, relation: 'Likes', from: null, to: id }))).toMatch(
    'Cannot move #2~1 under #1',
  );
  await game.remove(id, 'Likes', target);
  expect((await game.status()).undo).toBe('remove (Likes, #2~1) from #1');
  world.add(fan, relation('Notes', { data: { page: t.object() } })(idol, { page: {} }));
  expect(await refusal(game.set(id, ['Notes', target, 'page', 'top'], 1))).toMatch('Notes.2~1.page has no "top"');
  await game.add(target, { Frozen: {} });
  world.despawn(idol);
  expect(await refusal(game.undo())).toMatch('#2~1 is gone');
  expect(() => world.add(idol, Health)).toThrow('Cannot add Health to #2~1');
});
