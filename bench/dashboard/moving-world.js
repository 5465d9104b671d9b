import { component, read, t, tag, World } from 'tickscope';

const Position = component('Position', { x: t.f32(), y: t.f32() });
const Velocity = component('Velocity', { x: t.f32(), y: t.f32() });
const Health = component('Health', { hp: t.u16() });

/** `size` entities in four shapes, with a system that makes one pass of `position += velocity` over them. */
export function movingWorld(size) {
  const world = new World();
  for (let i = 0; i < 4; i++) world.spawnMany(size / 4, Position, Velocity, Health, tag(`S${i}`));
  const movers = world.query(Position, read(Velocity));
  let seed = 1;
  world.query(Velocity).eachTable((count, { x, y }) => {
    for (let i = 0; i < count; i++) {
      seed = (seed * 48_271) % 2_147_483_647;
      x[i] = seed / 2_147_483_647 + 0.5;
      y[i] = 2 - x[i];
    }
  });
  const step = (count, { x, y }, { x: vx, y: vy }) => {
    for (let i = 0; i < count; i++) {
      x[i] += vx[i];
      y[i] += vy[i];
    }
  };
  const move = () => movers.eachTable(step);
  return { world, move, spawn: () => world.spawn(Position, Velocity, Health) };
}
