import {
  component,
  Name,
  type Part,
  read,
  relation,
  t,
  tag,
  type World,
} from 'tickscope';
import {
  Look,
  Position,
  type Settings,
} from '../../classroom/kit.js';

export const settings: Settings = {
  paused: true,
  framesPerSecond: 15,
};

const Velocity = component('Velocity', { y: t.f32() });
const Wave = component('Wave', {
  length: t.f32({ default: 8 }),
});
const Powered = tag('Powered');
const HeldBy = relation('HeldBy', {
  single: true,
  cascade: true,
});

export default function build(world: World) {
  function drone(
    name: string,
    x: number,
    y: number,
    ...parts: Part[]
  ) {
    return world.spawn(
      Name(name),
      Position({ x, y }),
      Look({ shape: 'ship' }),
      Velocity,
      Wave,
      ...parts,
    );
  }
  const ada = drone('Ada', 30, 12, Powered);
  drone('Bo', 70, 21, Powered);
  drone('Cleo', 50, 30, Powered, Wave({ length: 0 }));
  drone('Dex', 12, 39);
  world.spawn(
    Name('Shield'),
    Position({ x: 30, y: 12 }),
    Look({ shape: 'ring', color: 0x55d699 }),
    HeldBy(ada),
  );

  // #region steer
  const pilots = world.query(
    read(Position),
    read(Wave),
    Velocity,
  );
  world.system('steer', () => {
    pilots.each((_entity, pos, wave, vel) => {
      vel.y = 8 * Math.sin(pos.x / wave.length);
    });
  });
  // #endregion

  // #region carry
  const held = world.query(Position).with(HeldBy);
  function carry() {
    held.each((entity, pos) => {
      const [holder] = world.targets(entity, HeldBy);
      if (!world.has(holder, Position)) return;
      Object.assign(pos, world.get(holder, Position));
    });
  }
  world.system('carry', carry);
  // #endregion

  // #region move
  const movers = world
    .query(Position, read(Velocity))
    .with(Powered);
  world.system('move', (dt) => {
    movers.each((_entity, pos, vel) => {
      pos.x = (pos.x + 40 * dt) % 100;
      pos.y += vel.y * dt;
    });
  });
  // #endregion

  // #region spare
  // The same function, at another place in the order.
  world.system('spare', carry, { enabled: false });
  // #endregion
}
