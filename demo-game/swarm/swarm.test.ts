import { expect, test } from 'vitest';
import { Arena, Burning, Census, Position, Scorched, Settings, Size, Velocity } from './components.js';
import { createSwarm } from './swarm.js';

test('particles catch fire, die and are replaced, and stay in the arena', () => {
  const world = createSwarm({ size: 500 });
  for (let i = 0; i < 1200; i++) world.tick(1 / 60);
  const { born, died } = world.resource(Census);
  const outside = world
    .query(Position)
    .readField(Position, 'x')
    .filter((x) => !(x > -10 && x < world.resource(Arena).width + 10));
  expect([world.query(Burning).isEmpty(), world.query(Scorched).isEmpty(), died > 50, outside.length]).toEqual([
    false,
    false,
    true,
    0,
  ]);
  expect(born - died).toBe(world.count());
});

test('two particles that meet head on swap velocities', () => {
  const world = createSwarm({ size: 100 });
  world.query(Position).eachTable((_, pos) => pos.y.fill(-100));
  const [a, b] = [1, -1].map((side) =>
    world.spawn(Position({ x: 50 - side * 3, y: 50 }), Velocity({ x: side * 10 }), Size),
  );
  world.tick(1 / 60);
  expect([a, b].map((entity) => Math.round(world.get(entity, Velocity).x))).toEqual([-10, 10]);
});

test('the size goes from 100 to 1,000,000 and back while it runs', () => {
  const world = createSwarm({ size: 100 });
  const counts = [1_000_000, 100].map((population) => {
    world.resource(Settings).population = population;
    world.tick(1 / 60);
    return world.count();
  });
  expect(counts).toEqual([1_000_000, 100]);
  expect(() => createSwarm({ size: 99 })).toThrow(/from 100 to 1000000/);
});
