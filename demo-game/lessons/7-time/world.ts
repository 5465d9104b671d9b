import {
  component,
  Name,
  read,
  t,
  tag,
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

const Hull = component('Hull', {
  hp: t.i32({ default: 100 }),
});
const Rock = tag('Rock');

export default function build(
  world: World,
  picture: Picture,
) {
  picture.label = (entity) =>
    world.has(entity, Hull)
      ? `(${world.get(entity, Hull).hp} hp)`
      : '';
  world.spawn(
    Name('Rocket'),
    Position({ x: 12, y: 28 }),
    Look({ shape: 'ship' }),
    Hull,
  );
  world.spawn(
    Name('Rock'),
    Position({ x: 54, y: 24 }),
    Look({ color: 0x9a8f85 }),
    Rock,
  );

  // #region fly
  const ships = world.query(Position, Hull);
  world.system('fly', () => {
    ships.each((_ship, pos) => {
      pos.x = Math.min(pos.x + 3, 87);
    });
  });
  // #endregion

  // #region collide
  const hulls = world.query(read(Position), Hull);
  const rocks = world.query(read(Position), Rock);
  world.system('collide', () => {
    hulls.each((_ship, { x, y }, hull) => {
      rocks.each((_rock, at) => {
        const gap = Math.hypot(at.x - x, at.y - y);
        if (gap < 6 && hull.hp > 0) hull.hp -= 25;
      });
    });
  });
  // #endregion
}
