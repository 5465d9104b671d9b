import { ChildOf, component, event, NO_ENTITY, on, t, World } from 'tickscope';
import { describe, expect, test } from 'vitest';
import { Enemy, Frozen, failure, Health, Likes, Owns, Position } from '../game.fixture.js';

describe('monitors', () => {
  test('hear entities enter and exit, with their data, until stopped', () => {
    const world = new World();
    const old = world.spawn(Health({ hp: 1 }));
    const query = world.query(Health).without(Frozen);
    const log = [];
    const stops = [
      query.onEnter((_, { hp }) => log.push(`enter ${hp}`)),
      query.onExit((_, { hp }) => log.push(`exit ${hp}`)),
      query.onEnterRow((archetype, row) => log.push(`row ${archetype.columns(Health).hp[row]}`)),
    ];
    const entity = world.spawn(Health({ hp: 2 }));
    world.add(entity, Position);
    world.add(entity, Frozen);
    world.despawn(old);
    for (const stop of stops) stop();
    world.remove(entity, Frozen);
    query.onEnter((_, { hp }) => log.push(`existing ${hp}`), { existing: true });
    expect(log).toEqual(['enter 2', 'row 2', 'exit 2', 'exit 1', 'existing 2']);
  });

  test('follow a target even when the archetype stays', () => {
    const world = new World();
    const [a, b] = world.spawnMany(2);
    const log = [];
    world.query(ChildOf(a)).onExit(() => log.push('left a'));
    world.query(ChildOf(b)).onEnter(() => log.push('joined b'));
    world.add(world.spawn(ChildOf(a)), ChildOf(b));
    expect(log).toEqual(['left a', 'joined b']);
  });

  test.each([
    ['spawn', (world) => world.spawn()],
    ['spawnMany', (world) => world.spawnMany(2)],
    ['copy', (world, entity) => world.clone(entity)],
    ['despawn', (world, entity) => world.despawn(entity)],
    ['add', (world, entity) => world.add(entity, Frozen)],
    ['remove', (world, entity) => world.remove(entity, Health)],
    ['set', (world, entity) => world.set(entity, Health, { hp: 1 })],
    ['a batch', (world) => world.query().despawn()],
    ['emit', (world) => world.emit(event('Ping'))],
  ])('may not %s', (_, write) => {
    const world = new World();
    world.query(Health).onEnter((entity) => write(world, entity));
    expect(failure(() => world.spawn(Health))).toMatch(/^monitor-write/);
    expect([world.count(), world.componentsOf(1), world.get(1, Health).hp]).toEqual([1, [Health], 100]);
  });
});

describe('observers', () => {
  test('run in the documented order', () => {
    const log = [];
    const note = (what) => (_, part) => log.push(part?.name ? `${what} ${part.name}` : what);
    const Shield = component(
      'Shield',
      { on: t.bool() },
      { onAdd: note('hook add'), onRemove: note('hook remove'), onSet: note('hook set') },
    );
    const world = new World();
    for (const kind of ['spawn', 'despawn']) world.observe(on[kind], note(kind));
    for (const kind of ['add', 'remove', 'set']) world.observe(on[kind](), note(kind));
    world.query(Shield).onEnter(note('enter'));
    world.query(Shield).onExit(note('exit'));
    const entity = world.spawn(Shield);
    world.set(entity, Shield, { on: true });
    world.despawn(entity);
    expect(log).toEqual([
      'enter',
      'spawn',
      'hook add',
      'add Shield',
      'hook set',
      'set',
      'despawn',
      'hook remove',
      'remove Shield',
      'exit',
    ]);
  });

  test('a set observer gets the old and new values, of pairs too', () => {
    const world = new World();
    const entity = world.spawn(Health, Position);
    const log = [];
    world.observe(on.set(Health), (_, { before, after }) => log.push([before.hp, after.hp]));
    world.observe(on.set(Owns), (_, { component: pair, after }) => log.push([pair.target, after.count]));
    world.set(entity, Health, { hp: 40 });
    world.set(entity, Position, { x: 1 });
    world.add(entity, Health({ hp: 30 }), Owns(entity));
    world.query(Health).add(Health({ hp: 20 }));
    world.set(entity, Owns(entity), { count: 3 });
    expect(log).toEqual([
      [100, 40],
      [40, 30],
      [30, 20],
      [entity, 3],
    ]);
  });

  test('are filtered by components concerned, with, without and exclusive', () => {
    const world = new World();
    const [plain, enemy, frozen] = [world.spawn(), world.spawn(Enemy), world.spawn(Enemy, Frozen)];
    const heard = (trigger, filter) => {
      const list = [];
      world.observe(trigger, (entity) => list.push(entity), filter);
      return list;
    };
    const lists = [
      heard(on.add(Health), { with: [Enemy] }),
      heard(on.add(Health), { without: [Frozen] }),
      heard(on.add(Health), { with: [Enemy], exclusive: true }),
      heard(on.add(Position, Likes(enemy))),
    ];
    for (const entity of [plain, enemy, frozen]) world.add(entity, Health);
    world.add(plain, Likes(frozen));
    world.add(frozen, Likes(enemy));
    expect(lists).toEqual([[enemy, frozen], [plain, enemy], [enemy], [frozen]]);
  });

  test('custom events come with or without an entity', () => {
    const Hit = event('Hit');
    const world = new World();
    const enemy = world.spawn(Enemy);
    const log = [];
    world.observe(Hit, (entity, damage) => log.push([entity, damage]));
    world.observe(Hit, () => log.push('enemy'), { with: [Enemy] });
    world.observe(event('Other'), () => log.push('other'));
    world.emit(Hit, 1);
    world.emit(Hit, 2, enemy);
    expect(log).toEqual([[NO_ENTITY, 1], [enemy, 2], 'enemy']);
  });

  test('their structural changes wait for all observers of the event, and are made before the call returns', () => {
    const world = new World();
    const log = [];
    world.observe(on.add(Health), (entity) => world.despawn(entity));
    world.observe(on.add(Health), (entity) => log.push(world.get(entity, Health).hp));
    expect([world.isAlive(world.spawn(Health)), log]).toEqual([false, [100]]);
  });

  test('one added during an event misses it, and one removed during it is not called', () => {
    const world = new World();
    const log = [];
    world.observe(on.spawn, () => {
      stop();
      world.observe(on.spawn, () => log.push('late'));
    });
    const stop = world.observe(on.spawn, () => log.push('removed'));
    world.spawn();
    expect(log).toEqual([]);
  });

  test('an exception lets the change and the other observers finish, and is then thrown', () => {
    const world = new World();
    const entity = world.spawn(Health);
    const log = [];
    world.observe(on.remove(Health), () => JSON.parse('{'));
    world.observe(on.remove(Health), () => log.push('second'));
    expect(() => world.remove(entity, Health)).toThrow(SyntaxError);
    expect([log, world.has(entity, Health)]).toEqual([['second'], false]);
  });

  test('observers that undo each other for ever are stopped with an error', () => {
    const world = new World();
    world.observe(on.add(Frozen), (entity) => world.remove(entity, Frozen));
    world.observe(on.remove(Frozen), (entity) => world.add(entity, Frozen));
    expect(failure(() => world.spawn(Frozen))).toMatch(/^observer-loop/);
  });
});

test('an observer that sets what it observes without end is stopped, and the world stays usable', () => {
  const world = new World();
  const entity = world.spawn(Health);
  const clamp = (id, { after }) => world.set(id, Health, { hp: Math.min(100, after.hp) });
  world.observe(on.set(Health), clamp);
  world.observe(on.set(Health), clamp);
  expect(failure(() => world.set(entity, Health, { hp: 500 }))).toMatch(/^observer-loop: Observers set each other off/);
  world.tick(1);
  expect([world.get(entity, Health).hp, world.has(world.spawn(Position), Position)]).toEqual([100, true]);
});

test('a monitor cannot write through the views of another query', () => {
  const world = new World();
  world.query(Health).onEnter(() => world.query(Health).each((_, health) => health.hp--));
  expect(failure(() => world.spawn(Health))).toMatch(/^read-only/);
});
