import {
  ChildOf,
  component,
  Name,
  type Part,
  relation,
  t,
  type World,
} from 'tickscope';
import {
  Look,
  type Picture,
  Position,
} from '../../classroom/kit.js';

const Orbit = component('Orbit', {
  radius: t.f32(),
  angle: t.f32(),
});

// #region Watches
// No cascade: a source outlives its target.
const Watches = relation('Watches');
// #endregion

export default function build(
  world: World,
  picture: Picture,
) {
  picture.arrows = [ChildOf, Watches];

  function body(
    name: string,
    color: number,
    ...parts: Part[]
  ) {
    return world.spawn(
      Name(name),
      Position,
      Look({ color }),
      ...parts,
    );
  }
  const sun = body(
    'Sun',
    0xffd166,
    Look({ shape: 'star' }),
    Position({ y: 22 }),
  );

  // #region pairs
  const earth = body('Earth', 0x6aa8ff, ChildOf(sun));
  const mars = body('Mars', 0xff8a65, ChildOf(sun));
  const moon = body('Moon', 0xc9ced9, ChildOf(earth));
  // #endregion
  world.add(earth, Orbit({ radius: 24, angle: 3.4 }));
  world.add(mars, Orbit({ radius: 30, angle: 0.2 }));
  world.add(moon, Orbit({ radius: 14, angle: 2.6 }));
  const probe = body(
    'Probe',
    0x55d699,
    Position({ x: 6, y: 5 }),
    Look({ shape: 'ship' }),
  );
  world.add(probe, Watches(sun));

  // #region orbit
  const orbiters = world.query(Position, Orbit);
  world.system('orbit', (dt) => {
    orbiters.each((entity, pos, orbit) => {
      const [parent] = world.targets(entity, ChildOf);
      if (parent === undefined) return;
      if (!world.has(parent, Position)) return;
      const { x, y } = world.get(parent, Position);
      const { radius, angle } = orbit;
      pos.x = x + Math.cos(angle) * radius;
      pos.y = y + Math.sin(angle) * radius * 0.45;
      orbit.angle += (100 / radius ** 2) * dt;
    });
  });
  // #endregion
}
