import { allOf, anyOf, anyRelation, ChildOf, component, Name, optional, read, t, World } from 'tickscope';
import { describe, expect, test } from 'vitest';
import { Boss, Enemy, Frozen, failure, Health, Likes, Owns, Position, Team, Velocity } from '../game.fixture.js';

function cast() {
  const world = new World();
  const rock = world.spawn(Position({ x: 1 }));
  const bat = world.spawn(Position({ x: 2 }), Velocity, Enemy, Team('red'));
  const king = world.spawn(Position({ x: 3 }), Health({ hp: 9 }), Boss, Frozen, Team('blue'));
  return { world, rock, bat, king };
}

describe('terms', () => {
  test('with, without, any-of, nesting, exclusive and shared values', () => {
    const { world, rock, bat, king } = cast();
    const placed = world.query(Position);
    expect(placed.with(Velocity).entities()).toEqual([bat]);
    expect(placed.without(Frozen, Enemy).entities()).toEqual([rock]);
    expect(world.query(anyOf(Enemy, Boss)).entities()).toEqual([bat, king]);
    expect(world.query(anyOf(allOf(Enemy, Frozen), allOf(Boss, anyOf(Velocity, Health)))).entities()).toEqual([king]);
    expect(placed.without(allOf(Boss, Frozen)).entities()).toEqual([rock, bat]);
    expect(placed.exclusive().entities()).toEqual([rock]);
    expect(world.query(Position, optional(Velocity), Enemy, Team).exclusive().entities()).toEqual([bat]);
    expect([world.query(Team('blue')).entities(), world.query(Team).count()]).toEqual([[king], 2]);
  });

  test('a shared value is per table, and setting it moves the entity', () => {
    const { world, bat, king } = cast();
    world.set(bat, Team, { value: 'blue' });
    expect([world.get(bat, Team).value, world.query(Team('red')).count()]).toEqual(['blue', 0]);
    const seen = [];
    world.query(Team).eachTable((count, archetype) => seen.push([count, archetype.shared(Team)]));
    expect(seen).toEqual([
      [1, 'blue'],
      [1, 'blue'],
    ]);
    world.remove(king, Team);
    expect(world.query(Team('blue')).entities()).toEqual([bat]);
  });

  test('callbacks get components in order, undefined for absent optionals, and nothing for tags', () => {
    const { world } = cast();
    const seen = [];
    const query = world.query(optional(read(Health)), Team, Position);
    query.each((_, health, pos) => seen.push([health?.hp, pos.x]));
    query.eachTable((_, health, pos) => seen.push([health?.hp[0], pos.x[0]]));
    expect(seen).toEqual([
      [undefined, 2],
      [9, 3],
      [undefined, 2],
      [9, 3],
    ]);
  });

  test.each([0, 1, 2, 3, 4, 5, 7])('a query of %i components hands over each', (width) => {
    const types = Array.from({ length: width }, (_, i) => component(`C${i}`, { n: t.u8({ default: i }) }));
    const world = new World();
    const entity = world.spawn(...types);
    world
      .query(...types)
      .each((id, ...views) => expect([id, ...views.map((view) => view.n)]).toEqual([entity, ...types.keys()]));
    world
      .query(...types)
      .eachTable((_, ...rest) =>
        expect([rest.pop().entities[0], ...rest.map(({ n }) => n[0])]).toEqual([entity, ...types.keys()]),
      );
  });

  test('a read-only view refuses writes, and any view refuses unknown fields', () => {
    const { world } = cast();
    expect(failure(() => world.query(read(Position)).each((_, pos) => Object.assign(pos, { x: 1 })))).toMatch(
      /^read-only.*Position\.x/,
    );
    expect(() => world.query(Position).each((_, pos) => Object.assign(pos, { z: 1 }))).toThrow(TypeError);
  });

  test('a query that can never match says why when it is made', () => {
    const { world, rock, bat } = cast();
    const makers = [
      () => world.query(Position).without(Position),
      () => world.query(anyOf(Enemy, Boss)).without(Enemy, Boss),
      () => world.query(Enemy, Boss).without(allOf(Enemy, Boss)),
      () => world.query(Team('red'), Team('blue')),
      () => world.query(ChildOf(rock), ChildOf(bat)),
      () => world.query(Likes(rock)).without(Likes),
      () => world.query(Likes(rock)).without(anyRelation(rock)),
      () => world.query(anyOf()),
      () => world.query(Position).exclusive().with(Boss),
    ];
    expect(makers.map((make) => failure(make).replace(/^impossible-query: .* can never match: /, ''))).toEqual([
      'it needs both Position and !Position.',
      'it needs both Enemy and !Enemy, or else it needs both Boss and !Boss.',
      'it needs both Enemy and !Enemy, or else it needs both Boss and !Boss.',
      'it needs both Team("red") and Team("blue"), and an entity has one value of Team.',
      'it needs both (ChildOf, #1) and (ChildOf, #2), and ChildOf has a single target.',
      'it needs both (Likes, #1) and !Likes.',
      'it needs both (Likes, #1) and !(*, #1).',
      'anyOf() lists nothing.',
      'it needs Boss, which exclusive() ruled out before it.',
    ]);
  });
});

describe('asking', () => {
  test('count, isEmpty, matches, single and explain', () => {
    const { world, rock, king } = cast();
    const warm = world.query(Health).without(Frozen);
    expect([warm.count(), warm.isEmpty(), warm.matches(king), world.query(Boss).single()]).toEqual([
      0,
      true,
      false,
      king,
    ]);
    expect(failure(() => world.query(Position).single())).toBe(
      'not-single: Expected one entity to match Position, but 3 do.',
    );
    expect(warm.explain(king)).toEqual({
      matches: false,
      terms: [
        { term: 'Health', holds: true },
        { term: '!Frozen', holds: false },
      ],
    });
    world.despawn(rock);
    expect(world.query().explain(rock)).toEqual({ matches: false, terms: [{ term: 'alive', holds: false }] });
  });

  test('archetypes can be listed and tested, and give an unlisted sibling', () => {
    const { world } = cast();
    const archetypes = world.query(Position).archetypes();
    expect(archetypes.map((archetype) => world.query(Boss).matchesArchetype(archetype))).toEqual([false, false, true]);
    const siblings = [];
    world.query(Position).eachTable((_count, _pos, archetype) => siblings.push(archetype.columns(Health)?.hp[0]));
    expect(siblings).toEqual([undefined, undefined, 9]);
  });

  test('a field is copied out and back, whole or not at all', () => {
    const { world } = cast();
    const placed = world.query(Position);
    const xs = placed.readField(Position, 'x');
    expect(xs).toEqual(new Float32Array([1, 2, 3]));
    placed.writeField(
      Position,
      'y',
      xs.map((x) => x * 10),
    );
    expect(failure(() => placed.writeField(Position, 'y', [1, 2]))).toMatch(/2 values of Position.y to 3 matches/);
    expect(failure(() => placed.writeField(Position, 'y', [1, 2, 'x']))).toMatch(/^bad-value/);
    expect(failure(() => placed.readField(Health, 'hp'))).toMatch(/^missing-component/);
    expect([...placed.readField(Position, 'y')]).toEqual([10, 20, 30]);
  });

  test('eachOf visits the given matches in their order', () => {
    const { world, rock, bat, king } = cast();
    const seen = [];
    world.query(Position, Team).eachOf([king, rock, 999, bat], (_, pos) => seen.push(pos.x));
    expect(seen).toEqual([3, 2]);
  });

  test('eachTable over part of a table shares its memory, strings too', () => {
    const { world, rock, bat } = cast();
    const children = [rock, bat, bat, rock].map((parent) => world.spawn(Name('child'), Health, ChildOf(parent)));
    world.query(Name, Health, ChildOf(bat)).eachTable((count, name, health, { entities }) => {
      for (let i = 0; i < count; i++) {
        name.value[i] += entities[i];
        health.hp[i] = 1;
      }
    });
    expect(children.map((id) => `${world.get(id, Name).value} ${world.get(id, Health).hp}`)).toEqual([
      'child 100',
      'child5 1',
      'child6 1',
      'child 100',
    ]);
  });

  test('queries are cached, and a disposed one stops its monitors', () => {
    const { world } = cast();
    const query = world.query(Position).without(Frozen);
    expect(world.query(Position).without(Frozen)).toBe(query);
    const entered = [];
    query.onEnter((entity) => entered.push(entity));
    query.dispose();
    world.spawn(Position);
    expect([entered, world.query(Position).without(Frozen).count()]).toEqual([[], 3]);
    expect(failure(() => query.count())).toMatch(/^disposed/);
  });
});

describe('changes during iteration', () => {
  test('wait for its end, so every entity is visited once', () => {
    const world = new World();
    const entities = world.spawnMany(50, Position);
    const query = world.query(Position);
    const visited = [];
    query.each((entity) => {
      visited.push(entity);
      world.despawn(entity);
      world.despawn(entities[0]);
      world.add(entity, Frozen);
      world.spawn(Position);
      expect([query.count(), world.isAlive(entity)]).toEqual([50, true]);
    });
    expect([visited, query.count(), world.query(Frozen).count()]).toEqual([entities, 50, 0]);
  });

  test('a set follows the deferred add that it belongs to, and is otherwise immediate', () => {
    const { world, king } = cast();
    let child;
    world.query(Boss).each((entity) => {
      child = world.spawn(Health({ hp: 1 }));
      world.set(child, Health, { hp: 2 });
      world.add(entity, Velocity);
      world.set(entity, Health, { hp: 3 });
      expect(world.get(entity, Health).hp).toBe(3);
      expect(failure(() => world.get(child, Health))).toMatch(/arrives when that ends/);
    });
    expect([world.get(child, Health).hp, world.has(king, Velocity)]).toEqual([2, true]);
  });

  test('a query can be nested in itself', () => {
    const query = cast().world.query(Position);
    const pairs = [];
    query.each((_, a) => query.each((_, b) => a.x < b.x && pairs.push([a.x, b.x])));
    expect(pairs).toEqual([
      [1, 2],
      [1, 3],
      [2, 3],
    ]);
  });

  test('an exception ends the iteration, and leaves the world usable', () => {
    const { world, rock } = cast();
    const faulty = (entity) => {
      world.add(entity, Frozen);
      throw new Error('oops');
    };
    expect(() => world.query(Position).each(faulty)).toThrow('oops');
    world.add(rock, Health);
    expect(world.componentsOf(rock)).toEqual([Position, Health, Frozen]);
  });
});

describe('whole queries', () => {
  test('add, exchange, remove and despawn, with callbacks', () => {
    const { world, rock, bat, king } = cast();
    const log = [];
    world.query(Position).add(Health({ hp: 5 }), (entity) => log.push(world.get(entity, Health).hp));
    world.query(Team).exchange({ add: [Enemy], remove: [Team] });
    world.query(Frozen).remove(Frozen, Boss);
    expect(world.componentsOf(king)).toEqual([Position, Health, Enemy]);
    world.query(Enemy).despawn((entity) => log.push(`x ${world.get(entity, Position).x}`));
    expect([log.toSorted(), world.query().entities(), world.isAlive(bat)]).toEqual([
      [5, 5, 5, 'x 2', 'x 3'],
      [rock],
      false,
    ]);
  });

  test('retarget replaces the pairs, and refuses a cycle before changing any', () => {
    const { world, rock, bat, king } = cast();
    world.add(bat, Likes(rock), Likes(bat));
    world.query(Likes(rock)).retarget(Likes(king));
    expect(world.targets(bat, Likes)).toEqual([king]);
    expect(failure(() => world.query(Position).retarget(ChildOf(king)))).toMatch(/^relation-cycle/);
    expect(world.query(ChildOf).count()).toBe(0);
  });
});

test('a set inside an iteration is immediate for what the entity has, whatever else is waiting', () => {
  const { world, rock, bat, king } = cast();
  world.add(king, Owns(rock));
  world.query(Position).each(() => {
    world.add(king, Health, Owns(bat));
    world.set(king, Health, { hp: world.get(king, Health).hp - 1 });
    world.set(king, Owns(rock), { count: world.get(king, Owns(rock)).count + 1 });
    expect(failure(() => world.set(king, Owns(king), { count: 1 }))).toMatch(/^missing-component/);
    expect(failure(() => world.clone(world.spawn(Health)))).toMatch(/arrives when that ends/);
  });
  expect([world.get(king, Health).hp, world.get(king, Owns(rock)).count]).toEqual([6, 4]);
});

test('adding a bare shared component keeps the value that is there', () => {
  const { world, rock, king } = cast();
  world.query(Position).add(Team);
  world.add(king, Team);
  expect(
    [world.get(rock, Team), world.get(king, Team), world.get(king, Team('blue'))].map(({ value }) => value),
  ).toEqual(['red', 'blue', 'blue']);
});
