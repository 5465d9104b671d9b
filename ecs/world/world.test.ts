import { ChildOf, component, Name, NO_ENTITY, on, prefab, read, resource, t, tag, World } from 'tickscope';
import { describe, expect, test } from 'vitest';
import {
  Everything,
  Extra,
  Frozen,
  failure,
  Health,
  Likes,
  Owns,
  Position,
  Score,
  Team,
  Velocity,
} from '../game.fixture.js';

test('a small game runs from spawning to ticking', () => {
  const world = new World();
  const hero = world.spawn(Name('Hero'), Position({ x: 4 }), Velocity, Health);
  const pet = world.spawn(Position, ChildOf(hero));
  const [first] = world.spawnMany(1000, Position, Velocity({ x: 1 }));
  world.add(hero, Frozen, Likes(pet));
  world.remove(hero, Frozen);
  expect([world.has(hero, Health), world.has(hero, Frozen), world.get(hero, Health).hp]).toEqual([true, false, 100]);
  world.set(hero, Health, { hp: 50 });
  world.despawn(pet);
  world.resource(Score).points += 1;
  const movers = world.query(Position, read(Velocity)).without(Frozen);
  world.system('move', (dt) => {
    movers.eachTable((count, pos, vel) => {
      for (let i = 0; i < count; i++) pos.x[i] += vel.x[i] * dt;
    });
  });
  movers.each((_entity, pos, vel) => {
    pos.y += vel.x;
  });
  world.tick(0.5);
  expect(world.get(first, Position)).toEqual({ x: 0.5, y: 1 });
  expect([movers.count(), world.isAlive(pet), world.has(hero, Likes)]).toEqual([1001, false, false]);
  expect([world.get(hero, Health).hp, world.resource(Score).points, world.frame]).toEqual([50, 1, 1]);
});

describe('ids', () => {
  test("a stale id never reaches the slot's next owner, through three million reuses", () => {
    const world = new World();
    const first = world.spawn(Health);
    let previous = first;
    let clashes = 0;
    for (let i = 0; i < 3_000_000; i++) {
      world.despawn(previous);
      const next = world.spawn(Health);
      if (next <= previous || world.isAlive(first) || world.isAlive(previous) || !world.isAlive(next)) clashes++;
      previous = next;
    }
    expect(clashes).toBe(0);
    expect([world.despawn(first), world.has(first, Health), world.count()]).toEqual([false, false, 1]);
    expect(failure(() => world.set(first, Health, { hp: 1 }))).toMatch(/^dead-entity/);
    expect(world.get(previous, Health).hp).toBe(100);
  });

  test('a world holds over four million entities, and refuses what cannot fit', () => {
    const world = new World();
    const last = world.spawnMany(4_200_000, Health).at(-1);
    world.set(last, Health, { hp: 7 });
    expect([world.query(Health).count(), world.get(last, Health).hp]).toEqual([4_200_000, 7]);
    expect(failure(() => world.spawnMany(4_200_000, Health))).toMatch(/^too-many-entities.*8388607/);
    expect(world.count()).toBe(4_200_000);
  });

  test.each([NO_ENTITY, -1, 1.5, NaN, 2 ** 23, '1', undefined])('%s is never alive', (id) => {
    const world = new World();
    world.spawn();
    expect(world.isAlive(id)).toBe(false);
  });
});

describe('values', () => {
  const values = {
    f32: 0.5,
    f64: -0,
    i8: -128,
    i16: -300,
    i32: -(2 ** 31),
    u8: 255,
    u16: 65_535,
    u32: 2 ** 32 - 1,
    bool: true,
    string: 'é',
    enum: 'walking',
    color: 0xff8800,
    entity: 2 ** 40,
    object: { a: [1] },
  };

  test('every field type keeps its value through moves between tables', () => {
    const world = new World();
    const [before, entity] = [world.spawn(Everything), world.spawn(Everything(values))];
    world.despawn(before);
    world.add(entity, Frozen);
    world.query(Frozen).add(Health);
    expect(world.get(entity, Everything)).toEqual(values);
    world.query(Everything).each((_, view) => expect({ ...view }).toEqual(values));
  });

  test('a reused row starts with defaults, and each entity gets its own default object', () => {
    const Bag = component('Bag', { items: t.object({ default: [] }), size: t.u8({ default: 3 }) });
    const world = new World();
    world.despawn(world.spawn(Bag({ size: 9, items: [1] })));
    const [a, b] = [world.spawn(Bag), ...world.spawnMany(1, Bag)];
    world.get(a, Bag).items.push('sword');
    expect(world.get(b, Bag)).toEqual({ items: [], size: 3 });
  });

  test('get gives a frozen copy, and min and max never clamp', () => {
    const world = new World();
    const entity = world.spawn(Health);
    const before = world.get(entity, Health);
    world.set(entity, Health, { hp: 500 });
    expect(() => Object.assign(before, { hp: 1 })).toThrow(TypeError);
    expect([before.hp, world.get(entity, Health).hp]).toEqual([100, 500]);
  });

  test('adding what is there keeps its values, apart from those given', () => {
    const world = new World();
    const entity = world.spawn(Position({ x: 1, y: 2 }));
    world.add(entity, Position);
    world.add(entity, Position({ y: 5 }));
    expect(world.get(entity, Position)).toEqual({ x: 1, y: 5 });
  });
});

test('errors name the cause, and nothing is half applied', () => {
  const world = new World();
  const van = world.spawn(Name('Van 12'), Position({ x: 1 }));
  const gone = world.spawn(Health);
  world.system('kill', () => world.despawn(gone));
  world.tick(1);
  const faults = [
    () => world.set(gone, Health, { hp: 1 }),
    () => world.get(van, Health),
    () => world.set(van, Position, { x: 2, z: 1 }),
    () => world.set(van, Position, { x: 2, y: '3' }),
    () => world.add(van, Frozen, Likes(gone)),
    () => world.add(van, Frozen, Likes),
    () => world.add(van, Frozen, undefined),
    () => world.add(van, Frozen, tag('Position')),
    () => world.spawn(Score),
    () => world.exchange(van, { add: [Frozen], remove: [Frozen] }),
    () => world.spawnMany(-1),
    () => Everything({ enum: 'flying' }),
    () => component('Bad', { x: t.f32 }),
  ];
  expect(faults.map(failure)).toEqual([
    'dead-entity: Cannot set Health.hp on #2: the entity was despawned in frame 1.',
    'missing-component: Cannot get Health of "Van 12" (#1): the entity has no Health. Give it one with world.add().',
    'unknown-field: Position has no field "z".',
    'bad-value: Position.y takes a number, not "3".',
    'dead-entity: Cannot point Likes at #2: the entity was despawned in frame 1.',
    'bad-argument: Likes is a relation and needs a target: Likes(entity).',
    'bad-argument: Expected a component, tag or pair, not undefined.',
    'duplicate-name: This world already uses another component called "Position". Define it once and import it, or rename one.',
    'bad-argument: Expected a component, tag or pair, not the resource Score.',
    'bad-argument: Cannot both add and remove Frozen in one change.',
    'bad-argument: A number of entities must be whole and 0 or more, not -1.',
    'bad-value: Everything.enum takes one of "idle", "walking", not "flying".',
    'bad-schema: Bad.x must be a field type such as t.f32(), not a function.',
  ]);
  expect([world.componentsOf(van), world.get(van, Position), world.count()]).toEqual([
    [Name, Position],
    { x: 1, y: 0 },
    1,
  ]);
});

describe('making entities', () => {
  test('an initialiser runs for each before monitors hear of it, also when deferred', () => {
    const world = new World();
    const seen = [];
    world.query(Position).onEnter((_, pos) => seen.push(pos.x + pos.y));
    const spawn = () =>
      world.spawnMany(2, Frozen, Position({ y: 10 }), (_, pos, i) => {
        pos.x = i;
      });
    world.query().eachOf(spawn().slice(1), spawn);
    expect(seen).toEqual([10, 11, 10, 11]);
  });

  test('exchange is one move, which passes through no other archetype', () => {
    const world = new World();
    const entity = world.spawn(Position, Frozen);
    const opened = [];
    world.onArchetypeAdded(({ components }) => opened.push(components));
    world.exchange(entity, { add: [Health({ hp: 3 }), Velocity], remove: [Frozen] });
    expect(opened).toEqual([[Position, Velocity, Health]]);
    expect(world.get(entity, Health).hp).toBe(3);
  });

  test('a copy has the same values and pairs, with additions and removals, shallow or deep', () => {
    const world = new World();
    const item = world.spawn();
    const value = { list: new Map([[1, [new Float32Array([2])]]]), pattern: /kept/ };
    value.self = value;
    const source = world.spawn(
      Position({ x: 1, y: 2 }),
      Frozen,
      Extra({ value }),
      Owns(item, { count: 4 }),
      Likes(item),
      Team('blue'),
    );
    const shallow = world.clone(source, { add: [Position({ y: 9 }), Health], remove: [Frozen, Likes] });
    const deep = world.get(world.clone(source, { deep: true }), Extra).value;
    expect(world.componentsOf(shallow).map(({ name }) => name)).toEqual([
      'Position',
      'Health',
      'Extra',
      'Owns',
      'Team("blue")',
    ]);
    expect([world.get(shallow, Position), world.get(shallow, Owns(item))]).toEqual([{ x: 1, y: 9 }, { count: 4 }]);
    expect(world.get(shallow, Extra).value).toBe(value);
    expect(deep).toEqual(value);
    expect([deep.self === deep, deep.list.get(1)[0] === value.list.get(1)[0], deep.pattern === value.pattern]).toEqual([
      true,
      false,
      true,
    ]);
  });

  test('a prefab gives its parts, can be overridden and nested, and finds its instances', () => {
    const Monster = prefab('Monster', Health({ hp: 30 }), Extra({ value: { loot: [] } }));
    const Goblin = prefab('Goblin', Monster, Position({ x: 1, y: 2 }));
    const world = new World();
    const chief = world.spawn(Goblin, Position({ x: 5 }));
    const [a, b] = world.spawnMany(2, Goblin);
    world.spawn(Monster);
    world.get(a, Extra).value.loot.push('gold');
    expect([world.get(chief, Position), world.get(b, Health).hp, world.get(b, Extra).value]).toEqual([
      { x: 5, y: 2 },
      30,
      { loot: [] },
    ]);
    expect([world.query(Goblin).entities(), world.query(Monster).count()]).toEqual([[chief, a, b], 4]);
  });

  test('despawnLater waits for the end of the frame', () => {
    const world = new World();
    const entity = world.spawn();
    const seen = [];
    world.system('mark', () => world.despawnLater(entity));
    world.system('look', () => seen.push(world.isAlive(entity)), { phase: 'render' });
    world.tick(1);
    expect([seen, world.isAlive(entity)]).toEqual([[true], false]);
  });

  test('there is no limit on component types, and each is found by name', () => {
    const tags = Array.from({ length: 3000 }, (_, i) => tag(`Tag${i}`));
    const world = new World();
    const entities = tags.map((each) => world.spawn(each, Position));
    expect(world.query(tags[2999]).single()).toBe(entities[2999]);
    expect([world.component('Tag1234'), world.component('Nope')]).toEqual([tags[1234], undefined]);
  });

  test('an isolated world finds by name only what it has used', () => {
    const [ours, theirs] = [tag('Namesake'), tag('Namesake')];
    const world = new World({ isolated: true });
    expect([world.component('Namesake'), new World().component('Namesake')]).toEqual([undefined, theirs]);
    world.query(ours);
    expect(world.component('Namesake')).toBe(ours);
  });
});

describe('memory', () => {
  const columnOf = (world) => world.query(Position).archetypes()[0].columns(Position).x;

  test('reserved room is not reallocated', () => {
    const world = new World({ capacity: 5000 });
    world.reserve(5000, Position);
    world.spawn(Position);
    const column = columnOf(world);
    world.spawnMany(4999, Position);
    expect(columnOf(world)).toBe(column);
  });

  test('reset empties the world, keeps memory, and tells monitors but not observers', () => {
    const world = new World({ seed: 5 });
    const firstNumber = world.random.next();
    const [parent] = world.spawnMany(100, Position);
    world.spawn(ChildOf(parent));
    world.resource(Score).points = 5;
    world.tick(1);
    const column = columnOf(world);
    const heard = { exits: 0, despawns: 0 };
    world.query(Position).onExit(() => heard.exits++);
    world.observe(on.despawn, () => heard.despawns++);
    world.reset();
    expect([world.count(), world.frame, world.resource(Score).points, world.random.next()]).toEqual([
      0,
      0,
      0,
      firstNumber,
    ]);
    expect(heard).toEqual({ exits: 100, despawns: 0 });
    world.spawnMany(100, Position);
    expect([world.isAlive(parent), world.sources(parent), columnOf(world) === column]).toEqual([false, [], true]);
  });

  test('compact removes empty archetypes, which come back when needed', () => {
    const world = new World();
    const log = [];
    world.onArchetypeAdded(({ components }) => log.push(`+${components.length}`));
    world.onArchetypeRemoved(({ components }) => log.push(`-${components.length}`));
    const entity = world.spawn(Position({ x: 3 }));
    world.add(entity, Frozen);
    world.compact();
    expect(world.query(Position).archetypes()).toHaveLength(1);
    world.remove(entity, Frozen);
    expect([log, world.get(entity, Position).x, world.query(Position).count()]).toEqual([
      ['+1', '+2', '-1', '+1'],
      3,
      1,
    ]);
  });
});

describe('resources', () => {
  test('one with a schema is made on first use, and replaced in place', () => {
    const world = new World();
    expect(world.hasResource(Score)).toBe(false);
    const score = world.resource(Score);
    world.setResource(Score, { points: 7.9 });
    expect([score.points, world.hasResource(Score), new World().resource(Score).points]).toEqual([7, true, 0]);
    expect([world.removeResource(Score), world.removeResource(Score), world.resource(Score).points]).toEqual([
      true,
      false,
      0,
    ]);
  });

  test('any object can be one', () => {
    const Cache = resource('Cache');
    const world = new World();
    expect(failure(() => world.resource(Cache))).toMatch(/^missing-resource.*setResource/);
    const cache = new Map();
    world.setResource(Cache, cache);
    expect(world.resource(Cache)).toBe(cache);
  });
});
