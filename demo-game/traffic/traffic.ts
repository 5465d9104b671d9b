import { World } from 'tickscope';
import { camera } from './camera.js';
import { cities, foundCity } from './cities.js';
import { COLUMNS, Growth, MAX_LEVEL, ROWS, Treasury } from './components.js';
import { Controls } from './controls.js';
import { deliveries } from './deliveries.js';
import { driving } from './driving.js';
import { fleet } from './fleet.js';
import { fuel } from './fuel.js';
import { input } from './input.js';
import { linkCity, roads } from './roads.js';
import { routes, scatterCars } from './routes.js';
import { randomSite } from './sites.js';
import { spawnTerrain } from './terrain.js';

/** Its first picture has a bridge, three cities, and room for the player's. */
export const DEFAULT_SEED = 13;

const FIRST_CITIES = 15;
const LONG_AGO = -3600;

/** Settles the island from its middle outwards, so that the first picture is a busy one. */
function foundFirstCities(world: World): void {
  for (let spread = 0.1, count = 0; count < FIRST_CITIES && spread < 1; ) {
    const site = randomSite(world, spread);
    if (site === undefined) {
      spread += 0.1;
      continue;
    }
    const level = MAX_LEVEL - (count++ % MAX_LEVEL);
    linkCity(world, foundCity(world, site, { level, foundedInFrame: LONG_AGO }));
  }
}

/** The game without its picture. The same seed and the same use of `controls` give the same run. */
export function createTraffic({ seed = DEFAULT_SEED, controls = new Controls() } = {}): World {
  const world = new World({ seed, capacity: COLUMNS * ROWS * 2, isolated: true });
  world.setResource(Treasury, {});
  world.setResource(Growth, {});
  input(world, controls);
  for (const plugin of [cities, roads, fleet, routes, driving, fuel, deliveries, camera]) world.use(plugin);
  spawnTerrain(world);
  foundFirstCities(world);
  scatterCars(world);
  return world;
}
