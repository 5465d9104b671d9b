import { ChildOf, Name, resource, saveWorld, t, World } from 'tickscope';
import { describe, expect, test } from 'vitest';
import { createSwarm } from '../../demo-game/swarm/swarm.js';
import { Extra, Frozen, Health, Likes, Owns, Position, Team } from '../../ecs/game.fixture.js';
import { attach, refusal } from './attach.fixture.js';

describe('an edit of many', () => {
  test('passes over those it cannot apply to, and is one step of undo, large or small', async () => {
    const { world, game } = await attach();
    world.spawnMany(2000, Health, Extra);
    world.spawn(Position, ChildOf(1));
    const rows = async () => (await game.query('?Health, ?Frozen, ?ChildOf, ?Extra', { limit: 3000 })).rows;
    const before = await rows();
    const counts = [
      await game.editMany('', { kind: 'set', path: 'Health.hp', value: 5 }),
      await game.editMany(['1', '2', '9999'], { kind: 'set', path: 'Extra.value', value: [] }),
      await game.editMany(['2', '2001'], { kind: 'add', components: { Frozen: {} } }),
      await game.editMany('Frozen', { kind: 'remove', component: 'Health' }),
    ];
    expect([counts, world.get(2000, Health).hp, world.get(1, Extra).value === world.get(2, Extra).value]).toEqual([
      [2000, 2, 2, 1],
      5,
      false,
    ]);
    await game.editMany('Health', { kind: 'despawn' });
    expect([world.count(), (await game.status()).undo]).toEqual([1, 'despawn 1999 entities']);
    for (let i = 0; i < 5; i++) await game.undo();
    expect(await rows()).toEqual(before);
  });

  test('is refused whole', async () => {
    const { world, game } = await attach();
    world.spawnMany(3, Health);
    const before = saveWorld(world);
    expect(await refusal(game.editMany('', { kind: 'add', components: { ChildOf: { 3: {} } } }))).toMatch(
      /^relation-cycle/,
    );
    expect(await refusal(game.editMany('', { kind: 'set', path: 'Health.hp', value: 0.5 }))).toMatch(/^bad-value/);
    expect(saveWorld(world)).toBe(before);
  });
});

test('the writes of one drag are one step of undo', async () => {
  const { world, game } = await attach();
  world.spawn(Health);
  for (const hp of [90, 80, 70]) await game.set('1', 'Health.hp', hp, { merge: hp < 90 });
  expect([
    (await game.undo()).undo,
    world.get(1, Health).hp,
    await game.redo().then(() => world.get(1, Health).hp),
  ]).toEqual([null, 100, 70]);
});

test('held rows keep their order, and say which no longer match', async () => {
  const { world, game } = await attach();
  world.spawnMany(3, Health, Position);
  world.set(1, Health, { hp: 0 });
  world.despawn(2);
  const { total, rows } = await game.query('Health.hp > 0', { ids: ['3', '2', '1'], include: ['Position'] });
  expect([total, rows.map(({ id, stale }) => [id, stale]), Object.keys(rows[0].components)]).toEqual([
    1,
    [
      ['3', undefined],
      ['1', true],
    ],
    ['Health', 'Position'],
  ]);
});

test('a tree lists open nodes, survives cycles, ends with the rest, and is edited in one step', async () => {
  const { world, game } = await attach();
  const [a, b, c] = ['a', 'b', 'c', 'loose'].map((name) => world.spawn(Name(name)));
  world.add(b, ChildOf(a), Likes(c));
  world.add(c, ChildOf(b), Likes(b));
  const tree = async (params) => {
    const { total, rows } = await game.read('tree', { relation: 'ChildOf', ...params });
    return `${total}: ${rows.map(({ name, depth, children }) => `${'-'.repeat(depth)}${name}${children}`).join(' ')}`;
  };
  expect([
    await tree({}),
    await tree({ open: ['1', '2'] }),
    await tree({ open: ['1', '2'], offset: 2, limit: 1 }),
  ]).toEqual(['2: a1 loose0', '4: a1 -b1 --c0 loose0', '4: --c0']);
  expect(await tree({ relation: 'Likes', open: ['2', '3'] })).toBe('5: b1 -c1 --b1 a0 loose0');
  expect(await refusal(game.reparent('2', 'ChildOf', '1', '3'))).toMatch(/^relation-cycle/);
  await game.reparent('2', 'Likes', '3', '4');
  expect([
    world.targets(b, Likes),
    (await game.entity('2')).incoming.map(({ relation, sources }) => [relation, sources]),
  ]).toEqual([[4], ['ChildOf', 'Likes'].map((name) => [name, [{ id: '3', name: 'c' }]])]);
});

test('a map gives the points in its box, and an even sample of a crowd', async () => {
  const { world, game } = await attach();
  world.spawnMany(100_000, Position, (_, pos, i) => Object.assign(pos, { x: i % 1000, y: Math.floor(i / 1000) }));
  world.set(1, Position, { x: NaN });
  const fields = { x: 'Position.x', y: 'Position.y' };
  const [crowd, corner] = [
    await game.read('points', fields),
    await game.read('points', { ...fields, box: [0, 0, 1, 1] }),
  ];
  const { xs } = crowd.groups[0];
  expect([
    crowd.total,
    crowd.extent,
    xs.length > 1400 && xs.length <= 3000,
    Math.round(xs.reduce((sum, x) => sum + x) / xs.length / 50),
  ]).toEqual([99_999, [0, 0, 999, 99], true, 10]);
  expect(corner.groups[0].ids).toEqual(['2', '1001', '1002']);
});

test('archetypes have their memory, their queries and the traffic between them', async () => {
  const { world, game } = await attach();
  world.spawnMany(10, Position);
  world.system('freeze', () => world.query(Position).without(Frozen).add(Frozen));
  await game.step();
  world.remove(1, Frozen);
  world.despawn(2);
  const [plain, frozen] = await game.archetypes();
  expect([
    plain.bytes,
    (await game.read('queriesOf', { archetype: plain.id }))[0].text,
    await game.read('queriesOf', { archetype: frozen.id }),
  ]).toEqual([160, 'Position, !Frozen', []]);
  expect((await game.read('transitions', {})).map(({ from, to, count }) => [from, to, count])).toEqual([
    [null, plain.id, 10],
    [plain.id, frozen.id, 10],
    [frozen.id, null, 1],
    [frozen.id, plain.id, 1],
  ]);
});

test('a monitor sees an entity enter and exit within one frame', async () => {
  const { world, game } = await attach();
  world.spawn(Health);
  world.system('hurt', () => world.set(1, Health, { hp: 0 }));
  world.system('heal', () => world.set(1, Health, { hp: 9 }));
  const batches = [];
  game.subscribe('monitor', { query: 'Health.hp < 1' }, ({ events }) => batches.push(events));
  await game.step();
  await expect
    .poll(() => batches.flat().map(({ kind, entity, system, frame }) => `${kind} ${entity} ${system} ${frame}`))
    .toEqual(['enter 1 hurt 1', 'exit 1 heal 1']);
});

describe('systems', () => {
  test('solo and run once', async () => {
    const { world, game } = await attach();
    const ran = [];
    for (const [name, options] of Object.entries({ a: {}, b: {}, off: { enabled: false }, draw: { always: true } }))
      world.system(name, () => ran.push(name), options);
    const after = async (work) => work.then(() => ran.splice(0).join());
    await game.solo('off');
    expect(await after(game.step())).toBe('off,draw');
    await game.solo(null);
    expect([await after(game.step()), await after(game.runOnce('off')), world.frame]).toEqual([
      'a,b,draw',
      'off,draw',
      2,
    ]);
  });

  test('speed changes how many frames a tick runs, and not what they give', async () => {
    const alone = createSwarm({ size: 100 });
    const { world, game } = await attach(createSwarm({ size: 100 }));
    const frames = [];
    for (const speed of [0.1, 4, 1]) {
      await game.setSpeed(speed);
      for (let i = 0; i < 20; i++) world.tick(1 / 60);
      frames.push(world.frame);
    }
    while (alone.frame < world.frame) alone.tick(1 / 60);
    expect([frames, saveWorld(world) === saveWorld(alone), await refusal(game.setSpeed(5))]).toEqual([
      [2, 82, 102],
      true,
      expect.stringMatching(/from 0.1 to 4/),
    ]);
  });
});

test('a large world is saved and loaded in parts; a bad file or a cancel changes nothing', async () => {
  const { world, game } = await attach();
  world.spawnMany(60_000, Health, Name('someone with a long name'));
  const shares = [];
  const file = await game.saveWorld({ onProgress: (share) => shares.push(share) });
  await game.editMany('', { kind: 'despawn' });
  expect(await refusal(game.loadWorld('{"format": 1'))).toMatch(/^bad-file: The text is not JSON/);
  const cancel = new AbortController();
  expect(await refusal(game.loadWorld(file, { signal: cancel.signal, onProgress: () => cancel.abort() }))).toMatch(
    /^interrupted/,
  );
  expect([shares.length, shares.at(-1), world.count()]).toEqual([2, 1, 0]);
  await game.loadWorld(file);
  expect([world.count(), (await game.status()).undo]).toEqual([60_000, null]);
  const stop = new AbortController();
  const saving = refusal(game.saveRecording({ signal: stop.signal }));
  stop.abort();
  expect(await saving).toMatch(/^interrupted/);
});

test("pick and highlight call the game's own, and the outline goes with the last viewer", async () => {
  const outlined = [];
  const { world, game, client } = await attach(new World(), {
    pick: (x) => x,
    highlight: (entity) => outlined.push(entity),
  });
  world.spawn();
  expect([await game.pick(1, 0), await game.pick(7, 0)]).toEqual(['1', null]);
  await game.highlight('1');
  client.close();
  await expect.poll(() => outlined).toEqual([1, undefined]);
  expect(await refusal((await attach()).game.pick(0, 0))).toMatch(/^unsupported: Pass pick/);
});

test('a pair that is moved keeps its values, and leaves those of one that is there already', async () => {
  const { world, game } = await attach();
  const [a, b, c] = world.spawnMany(3);
  const hero = world.spawn(Owns(a, { count: 20 }), Owns(c, { count: 5 }));
  const owned = async () => (await game.entity(String(hero))).components.Owns;
  await game.reparent(String(hero), 'Owns', String(a), String(b));
  expect(await owned()).toEqual({ [b]: { count: 20 }, [c]: { count: 5 } });
  await game.reparent(String(hero), 'Owns', String(b), String(c));
  expect(await owned()).toEqual({ [c]: { count: 5 } });
});

test('archetypes and failed terms name a shared value as a query does', async () => {
  const { world, game } = await attach();
  for (const team of ['red', 'blue', 'blue']) world.spawn(Team(team));
  world.system('reds', () => world.query(Team('red')).count());
  world.tick(1);
  const terms = (await game.archetypes()).map(({ shared }) => shared.join());
  expect(terms).toEqual(['(Team == red)', '(Team == blue)']);
  expect((await game.query(`exactly(Team), ${terms[1]}`)).total).toBe(2);
  expect((await game.entity('2')).systems[0].fails).toBe('lacks (Team == red)');
});

test('a system that matches an entity says why it may still pass it over', async () => {
  const { world, game } = await attach();
  world.spawn(Health);
  const hurt = world.query(Health).changed(Health);
  world.system('wince', () => hurt.each(() => {}));
  world.system('heal', () => world.query(Health).count());
  world.tick(1);
  const caveats = async () => (await game.entity('1')).systems.map(({ caveat }) => caveat);
  expect(await caveats()).toEqual(['only if changed(Health)', undefined]);
  await game.setSystemEnabled('heal', false);
  expect((await caveats())[1]).toBe('switched off');
});

test("a resource's entity has its name, and is known to be dead", async () => {
  const { world, game } = await attach();
  const boss = world.spawn(Name('Boss'));
  world.resource(resource('Quest', { goal: t.entity() })).goal = boss;
  const links = async () => (await game.read('resources', {})).links;
  expect(await links()).toEqual([{ id: '1', name: 'Boss', alive: true }]);
  world.despawn(boss);
  expect(await links()).toEqual([{ id: '1', alive: false }]);
});
