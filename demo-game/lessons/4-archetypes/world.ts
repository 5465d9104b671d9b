import {
  component,
  Name,
  t,
  tag,
  type World,
} from 'tickscope';
import type {
  Picture,
  Settings,
} from '../../classroom/kit.js';

export const settings: Settings = { paused: true };

const Health = component('Health', {
  hp: t.i32({ default: 10 }),
});
const Burning = tag('Burning');
const Wet = tag('Wet');

export default function build(
  world: World,
  picture: Picture,
) {
  picture.view = 'tables';
  picture.label = (entity) =>
    world.has(entity, Health)
      ? `hp ${world.get(entity, Health).hp}`
      : '';

  // #region spawn
  // The same components, so the same table.
  for (const name of ['Ant', 'Bee', 'Cat']) {
    world.spawn(Name(name), Health);
  }
  // One more component, so another table.
  world.spawn(Name('Duck'), Health, Wet);
  // #endregion

  // #region burn
  const burning = world.query(Health).with(Burning);
  world.system('burn', () => {
    // Once for each table. A field is one array.
    burning.eachTable((count, { hp }) => {
      for (let row = 0; row < count; row++) {
        if (hp[row] > 0) hp[row] -= 1;
      }
    });
  });
  // #endregion

  // #region douse
  const soaked = world.query(Burning, Wet);
  world.system('douse', () => {
    soaked.each((entity) => {
      // The row moves when the loop is over.
      world.remove(entity, Burning);
    });
  });
  // #endregion
}
