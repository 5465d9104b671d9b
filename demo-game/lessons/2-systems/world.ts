import {
  component,
  Name,
  read,
  t,
  type World,
} from 'tickscope';
import {
  Look,
  type Picture,
  Position,
  type Settings,
} from '../../classroom/kit.js';

export const settings: Settings = {
  paused: true,
  framesPerSecond: 15,
};

const Velocity = component('Velocity', { y: t.f32() });
const FLOOR = 36;

export default function build(
  world: World,
  picture: Picture,
) {
  picture.floor = FLOOR;
  world.spawn(
    Name('Ball'),
    Position({ x: 35, y: 35 }),
    Velocity({ y: 70 }),
    Look,
  );
  world.spawn(
    Name('Marble'),
    Position({ x: 65, y: 10 }),
    Velocity,
    Look({ color: 0x55d699 }),
  );

  // #region fall
  world.system('fall', (dt) => {
    world.query(Velocity).each((_entity, vel) => {
      vel.y += 90 * dt;
    });
  });
  // #endregion

  // #region move
  const movers = world.query(Position, read(Velocity));
  world.system('move', (dt) => {
    movers.each((_entity, pos, vel) => {
      pos.y += vel.y * dt;
    });
  });
  // #endregion

  // #region bounce
  const bodies = world.query(Position, Velocity);
  function bounce() {
    bodies.each((_entity, pos, vel) => {
      if (pos.y > FLOOR) [pos.y, vel.y] = [FLOOR, -72];
      if (pos.y < 3) [pos.y, vel.y] = [3, 40];
    });
  }
  world.system('bounce', bounce);
  // #endregion

  // #region bounceFirst
  // The same function. A higher priority runs earlier.
  world.system('bounceFirst', bounce, {
    priority: 1,
    enabled: false,
  });
  // #endregion
}
