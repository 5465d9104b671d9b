import {
  component,
  Name,
  type Part,
  t,
  tag,
  type World,
} from 'tickscope';
import {
  Look,
  type Picture,
  Position,
} from '../../classroom/kit.js';

// #region components
const Health = component('Health', { hp: t.i32() });
const Sway = component('Sway', { angle: t.f32() });

// A tag is a component without fields.
const Frozen = tag('Frozen');
const Enemy = tag('Enemy');
const Pet = tag('Pet');
// #endregion

export default function build(
  world: World,
  picture: Picture,
) {
  picture.listsComponents = true;
  picture.label = (entity) =>
    world.has(entity, Health)
      ? `(${world.get(entity, Health).hp} hp)`
      : '';

  function put(
    name: string,
    x: number,
    y: number,
    ...parts: Part[]
  ) {
    world.spawn(Name(name), Position({ x, y }), ...parts);
  }
  const red = Look({ shape: 'ship', color: 0xff8189 });
  const ice = Look({ shape: 'box', color: 0xa8e6ff });
  const green = Look({ color: 0x55d699 });
  put('Hero', 16, 7, Look, Sway, Health({ hp: 90 }));
  put('Bat', 50, 7, red, Sway, Enemy, Health({ hp: 20 }));
  put('Dog', 84, 7, green, Sway, Pet);
  put(
    'Tree',
    16,
    32,
    Look({ shape: 'star', color: 0x8fbf5a }),
    Health({ hp: 40 }),
  );
  put(
    'Yeti',
    50,
    32,
    ice,
    Sway,
    Enemy,
    Frozen,
    Health({ hp: 70 }),
  );
  put('Pond', 84, 32, ice, Frozen);

  // #region sway
  const swayers = world
    .query(Position, Sway)
    .without(Frozen);

  world.system('sway', (dt) => {
    swayers.each((_entity, pos, sway) => {
      sway.angle += 3 * dt;
      pos.x += Math.cos(sway.angle) * 8 * dt;
    });
  });
  // #endregion
}
