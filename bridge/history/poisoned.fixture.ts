import { Name, World } from 'tickscope';
import { Health } from '../../ecs/game.fixture.js';
import { attach } from '../agent/attach.fixture.js';

/** A hero who loses 1 hp a frame to 'poison', ticked `frames` times. */
export async function poisoned(frames, history = { everySystem: true }) {
  const world = new World();
  const hero = world.spawn(Name('Hero'), Health);
  world.system('poison', () => world.query(Health).each((_, health) => health.hp--));
  world.system('idle', () => {});
  const attached = await attach(world, { history });
  for (let i = 0; i < frames; i++) world.tick(1);
  return { ...attached, hero, hp: () => world.get(hero, Health).hp };
}
