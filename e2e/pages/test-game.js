import { ChildOf, component, Name, prefab, read, relation, runLoop, t, tag, World } from 'tickscope';
import { inspect } from 'tickscope/agent';

const Position = component('Position', { x: t.f32(), y: t.f32() });
const Velocity = component('Velocity', { x: t.f32() });
const Health = component('Health', { hp: t.u8({ default: 100, min: 0, max: 100 }) });
const Looks = component('Looks', {
  shown: t.bool(),
  pose: t.enum(['idle', 'walking']),
  tint: t.color(),
  leader: t.entity(),
});
const Extra = component('Extra', { value: t.object() });
const Frozen = tag('Frozen');
const Ghost = tag('Ghost');
const Likes = relation('Likes');

prefab('Goblin', Name('Goblin'), Health({ hp: 30 }));

class Mesh {
  points = Array.from({ length: 120 }, (_, i) => i);
}

/** Starts a small game, and gives the ways in which a test can reach into it, behind the dashboard's back. */
export function startGame({ still, bug, ...options }) {
  const world = new World();
  const hero = world.spawn(Name('Hero'), Position({ y: 0.1 }), Velocity({ x: 60 }), Health);
  const extra = { mesh: new Mesh(), big: 2n ** 70n, byName: new Map([['a', NaN]]), run() {} };
  const rock = world.spawn(Name('Rock'), Position, Health({ hp: 7 }), Looks, Extra({ value: extra }));
  const runs = { move: 0, age: 0 };
  const movers = world.query(Position, read(Velocity)).without(Frozen);
  world.system('move', (dt) => {
    runs.move++;
    movers.each((_, pos, vel) => {
      pos.x += vel.x * dt;
    });
  });
  world.system('age', () => runs.age++);
  // The planted bugs, which strike in frame 40. Drag divides by what is left of the first 39 frames.
  if (bug === 'nan')
    world.system(
      'drag',
      () =>
        world
          .query(Velocity)
          .each((_, vel) => Object.assign(vel, { x: (vel.x * (39 - world.frame)) / (39 - world.frame) })),
      { priority: 1 },
    );
  if (bug === 'throw')
    world.system('fragile', function crumble() {
      if (world.frame === 39) throw new Error('<b>Out of bounds</b>');
    });
  inspect(world, { name: 'test', history: { everySystem: true }, ...options });
  if (!still) runLoop(world);

  const namesOf = (entity) => world.componentsOf(entity).map(({ name }) => name);
  return {
    state: () => ({
      frame: world.frame,
      count: world.count(),
      ...runs,
      x: world.get(hero, Position).x,
      y: String(world.get(hero, Position).y),
      hp: world.get(hero, Health).hp,
      has: namesOf(hero),
    }),
    rock: () => ({
      ...world.get(rock, Looks),
      hp: world.get(rock, Health).hp,
      point: extra.mesh.points[50],
      a: String(extra.byName.get('a')),
      likes: world.targets(rock, Likes),
    }),
    setPaused: (paused) => {
      world.paused = paused;
    },
    spawnGhost: (name) => world.spawn(Name(name), Ghost),
    despawn: (entity) => world.despawn(entity),
    crowd: (count) => world.spawnMany(count, Name('Enemy'), Health).length,
    setHp: ([entity, hp]) => world.set(entity, Health, { hp }),
    healths: () =>
      world
        .query(Health)
        .entities()
        .sort((a, b) => a - b)
        .map((entity) => world.get(entity, Health).hp)
        .join(),
    parents: () =>
      world
        .query(ChildOf)
        .entities()
        .map((entity) => `${entity}>${world.targets(entity, ChildOf)}`)
        .sort()
        .join(),
    slowDown: () => void world.system('slow', () => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1)),
    movePoint: () => extra.mesh.points[50]++,
  };
}
