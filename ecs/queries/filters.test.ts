import { signal, t, World } from 'tickscope';
import { describe, expect, test } from 'vitest';
import { Frozen, failure, Health, Likes, Position } from '../game.fixture.js';

/** Adds a system that notes the matches, and gives the function that ticks and returns them. */
function probe(world, query, options = {}) {
  let seen;
  world.system(
    'probe',
    () => {
      seen = query.entities();
    },
    options,
  );
  return () => {
    seen = undefined;
    world.tick(1);
    return seen;
  };
}

describe('since the system last ran', () => {
  test('changed sees real changes by any write path, and only those', () => {
    const world = new World();
    const [a, b, c] = world.spawnMany(3, Position);
    const tick = probe(world, world.query().changed(Position));
    expect([tick(), tick()]).toEqual([[a, b, c], []]);
    world.set(a, Position, { x: 0 });
    world.query(Position).eachTable((_, pos) => pos.y.fill(NaN, 1, 2));
    expect([tick(), tick()]).toEqual([[b], []]);
    world.query(Position).eachOf([c], (_, pos) => pos.x++);
    world.add(c, Frozen);
    world.add(a, Frozen);
    expect(tick()).toEqual([c]);
  });

  test('each system has its own "last ran", and is not set off by its own writes', () => {
    const world = new World();
    const entity = world.spawn(Health);
    const changed = world.query(Health).changed(Health);
    world.system('drain', () => changed.each((_, health) => health.hp--));
    const tick = probe(world, changed, { every: 2 });
    expect([tick(), tick(), tick(), tick()]).toEqual([undefined, [entity], undefined, []]);
    world.set(entity, Health, { hp: 50 });
    expect([tick(), tick(), world.get(entity, Health).hp]).toEqual([undefined, [entity], 49]);
  });

  test('added, removed and moved', () => {
    const world = new World();
    const [a, b] = world.spawnMany(2, Position);
    const all = world.query();
    const queries = [all.added(Frozen), all.removed(Frozen), all.moved(), all.added(Likes)];
    const tick = probe(world, { entities: () => queries.map((query) => query.entities()) });
    expect(tick()).toEqual([[], [], [a, b], []]);
    world.add(a, Frozen, Likes(a));
    expect(tick()).toEqual([[a], [], [a], [a]]);
    world.add(a, Likes(b));
    expect(tick()).toEqual([[], [], [a], [a]]);
    world.remove(a, Frozen);
    expect([tick(), tick()]).toEqual([
      [[], [a], [a], []],
      [[], [], [], []],
    ]);
  });

  test("a system sees what it added itself once, and a slot's new owner inherits nothing", () => {
    const world = new World();
    const log = [];
    world.system('spawner', () => {
      if (world.frame === 1) world.spawn(Health);
      log.push(
        `${world.query().added(Health).count()}${world.query().changed(Health).count()}${world.query().removed(Frozen).count()}`,
      );
    });
    world.tick(1);
    const old = world.spawn(Frozen);
    world.remove(old, Frozen);
    world.despawn(old);
    for (let i = 0; i < 3; i++) world.tick(1);
    expect(log).toEqual(['000', '000', '110', '000']);
  });

  test('a run condition that fails does not count as a run', () => {
    const world = new World();
    const entity = world.spawn(Health);
    const tick = probe(world, world.query().added(Health), { when: () => world.frame > 0 });
    expect([tick(), tick()]).toEqual([undefined, [entity]]);
  });

  test('outside a system they say why they cannot work', () => {
    const query = new World().query().changed(Health);
    expect(failure(() => query.count())).toMatch(/^outside-system: changed\(Health\) means/);
    expect(failure(() => query.onEnter(() => {}))).toMatch(/cannot follow changed\(Health\)/);
  });
});

describe('signals', () => {
  const schema = { x: t.f32(), y: t.f32() };

  test('are active for the one frame after any field changed', () => {
    const Aim = signal('Aim', schema);
    const world = new World();
    const [a] = world.spawnMany(2, Aim({ x: 5 }));
    const tick = probe(world, world.query().active(Aim));
    world.system('aim', () => world.frame === 1 && world.query(Aim).eachTable((_, aim) => aim.y.fill(1, 0, 1)), {
      priority: 1,
    });
    expect([tick(), tick(), tick(), tick()]).toEqual([[], [], [a], []]);
  });

  test('can need all fields to change, and can be active on creation', () => {
    const Aim = signal('Aim', schema, { when: 'all', onCreate: true });
    const world = new World();
    const [a, b] = world.spawnMany(2, Aim);
    const tick = probe(world, world.query().active(Aim));
    expect([tick(), tick()]).toEqual([[a, b], []]);
    world.set(a, Aim, { x: 1 });
    world.set(b, Aim, { x: 1, y: 1 });
    expect([tick(), tick()]).toEqual([[b], []]);
    expect(failure(() => world.query().active(Position))).toMatch(/not defined with signal\(\)/);
  });
});

test('a system does not see its own writes, also when it writes before it asks', () => {
  const world = new World();
  world.spawn(Health);
  const seen = [];
  world.system('heal', () => {
    world.query(Health).each((_, health) => health.hp++);
    seen.push(world.query().changed(Health).count());
  });
  for (let i = 0; i < 3; i++) world.tick(1);
  expect(seen).toEqual([1, 0, 0]);
});
