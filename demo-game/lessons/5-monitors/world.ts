import {
  component,
  Name,
  on,
  resource,
  t,
  tag,
  type World,
} from 'tickscope';
import {
  Look,
  type Picture,
  Position,
} from '../../classroom/kit.js';

const Walls = component('Walls', {
  strength: t.i32({ default: 10 }),
});
const Burning = tag('Burning');
const Town = resource('Town', {
  alarms: t.i32(),
  ruins: t.i32(),
});

export default function build(
  world: World,
  picture: Picture,
) {
  const town = () => world.resource(Town);
  picture.listsComponents = true;
  picture.caption = () =>
    `Alarms: ${town().alarms}    Ruins: ${town().ruins}`;
  for (const [i, name] of [
    'Hut',
    'Barn',
    'Mill',
  ].entries()) {
    world.spawn(
      Name(name),
      Position({ x: 20 + 30 * i }),
      Look({ shape: 'box', color: 0xd9c6a0 }),
      Walls,
    );
  }

  // #region monitor
  // Monitors keep the picture in step with a query.
  const fires = world.query(Burning);
  const { glowing } = picture;
  fires.onEnter((entity) => glowing.add(entity));
  fires.onExit((entity) => glowing.delete(entity));
  // #endregion

  // #region alarm
  // An observer is a rule of the game.
  world.observe(on.add(Burning), () => {
    world.resource(Town).alarms += 1;
  });
  // #endregion

  // #region collapse
  world.observe(on.set(Walls), (entity, { after }) => {
    if (after.strength > 0) return;
    world.resource(Town).ruins += 1;
    world.despawn(entity);
  });
  // #endregion
}
