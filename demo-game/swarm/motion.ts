import { read, type World } from 'tickscope';
import { Arena, Frozen, Position, Size, Velocity } from './components.js';

/** Moves particles, and turns them back at the walls. */
export function motion(world: World): void {
  const movers = world.query(Position, read(Velocity)).without(Frozen);
  const bouncers = world.query(read(Position), Velocity, read(Size));

  world.system('move', (dt) => {
    movers.eachTable((count, pos, vel) => {
      for (let i = 0; i < count; i++) {
        pos.x[i] += vel.x[i] * dt;
        pos.y[i] += vel.y[i] * dt;
      }
    });
  });

  world.system('bounce', () => {
    const { width, height } = world.resource(Arena);
    bouncers.eachTable((count, pos, vel, { radius }) => {
      for (let i = 0; i < count; i++) {
        if (pos.x[i] < radius[i]) vel.x[i] = Math.abs(vel.x[i]);
        else if (pos.x[i] > width - radius[i]) vel.x[i] = -Math.abs(vel.x[i]);
        if (pos.y[i] < radius[i]) vel.y[i] = Math.abs(vel.y[i]);
        else if (pos.y[i] > height - radius[i]) vel.y[i] = -Math.abs(vel.y[i]);
      }
    });
  });
}
