import { read, type World } from 'tickscope';
import { Hero, Position, Quest } from '../shared/components.js';
import { DIRECTIONS } from '../shared/grid.js';
import { Destination, Intent, Monster, Pace } from './components.js';
import { isInSight } from './sight.js';

/** The chance, each tick, that a monster with nowhere to go takes a step. */
const WANDER_CHANCE = 1 / 90;

const STEPS = Object.values(DIRECTIONS);

/** Monsters make for where they last saw the hero, and otherwise wander. */
export function monsters(world: World): void {
  const heroes = world.query(Hero, read(Position));
  const hunters = world.query(Monster, read(Position));
  const idle = world.query(Monster, read(Pace)).without(Destination, Intent);
  const isHunting = () => world.resource(Quest).status === 'playing';

  function chase(): void {
    heroes.each((_hero, { x, y }) => {
      hunters.each((monster, position) => {
        if (isInSight(world, position)) world.add(monster, Destination({ x, y }));
      });
    });
  }
  world.system('chase', chase, { phase: 'preUpdate', when: isHunting });

  function wander(): void {
    idle.each((monster) => {
      if (world.random.next() < WANDER_CHANCE) world.add(monster, Intent(STEPS[world.random.int(0, STEPS.length - 1)]));
    });
  }
  world.system('wander', wander, { phase: 'preUpdate' });
}
