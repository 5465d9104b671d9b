import { optional, read, type World } from 'tickscope';
import { Arena, Burning, MAX_RADIUS, Position, Settings, Size, Velocity } from './components.js';
import { ignite } from './fire.js';
import { Grid } from './grid.js';

/** Bounces touching particles off each other, which also passes fire on. */
export function collisions(world: World): void {
  const bodies = world.query(read(Position), Velocity, read(Size), optional(read(Burning)));
  const grid = new Grid();

  world.system('collide', () => {
    const { width, height } = world.resource(Arena);
    const { spreadChance } = world.resource(Settings);
    // Neighbours are in different tables, so the fields are copied out into one array each.
    const [x, y] = [bodies.readField(Position, 'x'), bodies.readField(Position, 'y')];
    const [vx, vy] = [bodies.readField(Velocity, 'x'), bodies.readField(Velocity, 'y')];
    const radius = bodies.readField(Size, 'radius');
    const ids = new Float64Array(x.length);
    const alight = new Uint8Array(x.length);
    let next = 0;
    bodies.eachTable((count, _pos, _vel, _size, burning, { entities }) => {
      ids.set(entities.subarray(0, count), next);
      alight.fill(burning ? 1 : 0, next, next + count);
      next += count;
    });

    const caught: number[] = [];
    grid.pairs(x, y, width, height, MAX_RADIUS * 2, (a, b) => {
      const dx = x[b] - x[a];
      const dy = y[b] - y[a];
      const distance2 = dx * dx + dy * dy;
      const reach = radius[a] + radius[b];
      if (!(distance2 > 0 && distance2 < reach * reach)) return;
      const closing = ((vx[a] - vx[b]) * dx + (vy[a] - vy[b]) * dy) / distance2;
      if (!(closing > 0)) return;
      vx[a] -= closing * dx;
      vy[a] -= closing * dy;
      vx[b] += closing * dx;
      vy[b] += closing * dy;
      if (alight[a] !== alight[b] && world.random.next() < spreadChance) caught.push(ids[alight[a] ? b : a]);
    });

    bodies.writeField(Velocity, 'x', vx);
    bodies.writeField(Velocity, 'y', vy);
    for (const entity of caught) ignite(world, entity);
  });
}
