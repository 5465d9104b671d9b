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
} from '../../classroom/kit.js';

// #region Velocity
const Velocity = component('Velocity', {
  x: t.f32(),
});
// #endregion

export default function build(
  world: World,
  picture: Picture,
) {
  picture.listsComponents = true;

  // #region spawn
  world.spawn(
    Name('Crate'),
    Position({ x: 20, y: 32 }),
    Look({ shape: 'box', color: 0xd9a066 }),
  );
  world.spawn(
    Name('Ball'),
    Position({ x: 10, y: 8 }),
    Look({ shape: 'ball' }),
    Velocity({ x: 12 }),
  );
  // #endregion

  // #region move
  // Every entity that has both components.
  const movers = world.query(Position, read(Velocity));
  world.system('move', (dt) => {
    movers.each((_entity, pos, vel) => {
      pos.x = (pos.x + vel.x * dt + 100) % 100;
    });
  });
  // #endregion
}
