import { World } from 'tickscope';
import { collisions } from './collisions.js';
import { MAX_POPULATION, MIN_POPULATION, Settings } from './components.js';
import { fire } from './fire.js';
import { motion } from './motion.js';
import { population } from './population.js';

/** The simulation without its picture. The same size and seed give the same run, in a browser and in Node. */
export function createSwarm({ size = 1000, seed = 1 } = {}): World {
  if (!Number.isInteger(size) || size < MIN_POPULATION || size > MAX_POPULATION) {
    throw new RangeError(`The size must be a whole number from ${MIN_POPULATION} to ${MAX_POPULATION}, not ${size}.`);
  }
  const world = new World({ seed, isolated: true });
  world.setResource(Settings, { population: size });
  for (const plugin of [population, motion, collisions, fire]) world.use(plugin);
  return world;
}
