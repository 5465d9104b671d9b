import { anyOf, anyRelation, ChildOf, Name, on, World } from 'tickscope';
import { expect, test } from 'vitest';
import { failure, Likes, Owns, Position } from '../game.fixture.js';

test('pairs are found from either side, with wildcards', () => {
  const world = new World();
  const [a, b, c] = world.spawnMany(3, Position);
  world.add(a, Likes(c), Likes(b), Owns(b));
  world.add(c, Likes(b));
  expect([world.targets(a, Likes), world.targets(a), world.sources(b, Likes), world.sources(c)]).toEqual([
    [c, b],
    [c, b],
    [a, c],
    [a],
  ]);
  const found = [Likes, Likes(c), anyRelation(b), anyOf(Owns(c), Likes(c))].map((term) => world.query(term).count());
  expect(found).toEqual([2, 1, 2, 1]);
  expect(world.query(Position).without(Likes(c)).entities()).toEqual([b, c]);
  world.remove(a, Likes(c));
  world.remove(c, Likes);
  expect([world.has(a, Likes), world.has(a, Likes(c)), world.has(c, Likes)]).toEqual([true, false, false]);
});

test('each pair has its own data', () => {
  const world = new World();
  const [sword, coin] = world.spawnMany(2);
  const hero = world.spawn(Owns(sword), Owns(coin, { count: 20 }));
  world.set(hero, Owns(sword), { count: 258 });
  expect([world.get(hero, Owns(sword)), world.get(hero, Owns(coin))]).toEqual([{ count: 2 }, { count: 20 }]);
  expect(failure(() => world.get(hero, Owns))).toMatch(/per target/);
});

test("a target's death takes its pairs, and its children, deepest first", () => {
  const world = new World();
  const root = world.spawn(Name('root'));
  const child = world.spawn(Name('child'), ChildOf(root));
  world.spawn(Name('grandchild'), ChildOf(child));
  const fan = world.spawn(Likes(child));
  const log = [];
  world.observe(on.despawn, (entity) =>
    log.push([entity, ...world.targets(entity, ChildOf)].map((id) => world.get(id, Name).value).join(' of ')),
  );
  world.despawn(root);
  expect(log).toEqual(['grandchild of child', 'child of root', 'root']);
  expect([world.count(), world.componentsOf(fan)]).toEqual([1, []]);
});

test('an entity has one parent, and cycles are refused, also when deferred', () => {
  const world = new World();
  const [a, b, c] = world.spawnMany(3);
  world.add(c, ChildOf(a));
  world.add(c, ChildOf(b));
  expect([world.targets(c, ChildOf), world.sources(a)]).toEqual([[b], []]);
  expect(failure(() => world.add(b, ChildOf(c)))).toBe(
    'relation-cycle: Cannot make #2 ChildOf #3: that would close a cycle.',
  );
  const cross = () => {
    world.add(a, ChildOf(b));
    world.add(b, ChildOf(a));
  };
  expect(failure(() => world.query(ChildOf).each(cross))).toMatch(/^relation-cycle/);
  expect(world.targets(b)).toEqual([]);
});

test('a child spawned for a parent that dies in the same iteration goes with it', () => {
  const world = new World();
  world.spawn(Position);
  world.query(Position).each((parent) => {
    world.despawn(parent);
    world.spawn(ChildOf(parent));
  });
  expect(world.count()).toBe(0);
});

test('a chain 100,000 deep is built, checked and despawned without overflowing the stack', () => {
  const world = new World();
  const root = world.spawn();
  let leaf = root;
  for (let i = 0; i < 100_000; i++) leaf = world.spawn(ChildOf(leaf));
  expect(failure(() => world.add(root, ChildOf(leaf)))).toMatch(/^relation-cycle/);
  world.despawn(root);
  expect(world.count()).toBe(0);
});

test('100,000 targets make no tables of their own', () => {
  const world = new World();
  const targets = world.spawnMany(100_000);
  const sources = targets.map((target) => world.spawn(Position, Likes(target)));
  const collector = world.spawn();
  for (const target of targets) world.add(collector, Owns(target));
  expect(world.query().archetypes()).toHaveLength(3);
  expect(world.query(Position).with(Likes(targets[777])).single()).toBe(sources[777]);
  world.despawn(collector);
  world.query().exclusive().despawn();
  world.compact();
  expect(
    world
      .query()
      .archetypes()
      .map(({ components, count }) => [components, count]),
  ).toEqual([[[Position], 100_000]]);
});
