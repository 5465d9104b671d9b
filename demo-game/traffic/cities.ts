import { ChildOf, type Entity, Name, type Random, read, type World } from 'tickscope';
import {
  Cell,
  Census,
  City,
  CityFounded,
  type FRAMES,
  Growth,
  Level,
  LIVERIES,
  Settings,
  Sprite,
  Treasury,
} from './components.js';
import { type Place, survey } from './grid.js';
import { Actions, BuildCursor, justPressed } from './input.js';
import { pave } from './roads.js';
import { randomSite, type Site, siteAt } from './sites.js';

type Frame = (typeof FRAMES)[number];

const STEMS = ['Ash', 'Elm', 'Stone', 'Fox', 'Mill', 'Oak', 'Red', 'Lark', 'Wood', 'Fair', 'Raven', 'Thorn', 'Glen'];
const ENDINGS = ['ford', 'haven', 'bury', 'field', 'wick', 'bridge', 'dale'];

/** Each wait for a city is this share of the one before, down to the shortest. */
const SHORTENING = 0.93;
const SHORTEST_INTERVAL = 3;

/** What is built on a lot, from the outskirts of a village to the heart of a large city. */
const ZONES: readonly (readonly Frame[])[] = [
  ['park', 'cottage', 'cottage'],
  ['cottage', 'house', 'house', 'park'],
  ['house', 'shop', 'house', 'works'],
  ['flats', 'shop', 'flats', 'office'],
  ['tower', 'office', 'tower'],
];

function frameFor(random: Random, centre: Place, lot: Place, level: number): Frame {
  const [across, down] = [lot.column - centre.column, lot.row - centre.row];
  if (across === 1 && down === 1) return 'pumps';
  // Anything tall south of the main street would hide the traffic or the pumps.
  const tallest = down > 0 ? 2 : ZONES.length - 1;
  const zone = ZONES[Math.max(0, Math.min(tallest, level + 4 - Math.abs(across) - Math.abs(down)))];
  return zone[random.int(0, zone.length - 1)];
}

/** Spawns a city with its streets, and a child for each building. */
export function foundCity(world: World, site: Site, { level = 1, foundedInFrame = world.frame } = {}): Entity {
  const number = world.resource(Census).cities++;
  const livery = LIVERIES[number % LIVERIES.length];
  const name = STEMS[number % STEMS.length] + ENDINGS[number % ENDINGS.length];
  const city = world.spawn(Name(name), City({ livery, foundedInFrame }), Cell(site.centre), Level({ value: level }));
  for (const lot of site.lots) {
    const frame = frameFor(world.random, site.centre, lot, level);
    world.spawn(Cell(lot), Sprite({ frame, livery }), ChildOf(city));
  }
  pave(world, survey(world), site.streets);
  world.emit(CityFounded, undefined, city);
  return city;
}

/** Why the player cannot build on a site, or undefined if they can. */
export function refusalOf(world: World, site: Site): string | undefined {
  const isAffordable = world.resource(Treasury).money >= world.resource(Settings).cityCost;
  return site.obstacle ?? (isAffordable ? undefined : 'Not enough money');
}

/** Founds cities for the player and by chance, and rebuilds those whose level has changed. */
export function cities(world: World): void {
  const { random } = world;
  const promoted = world.query(read(Cell), read(Level)).active(Level);
  const buildings = world.query(read(Cell), Sprite);

  function buildCity(): void {
    const { x, y } = world.resource(BuildCursor);
    const site = siteAt(world, survey(world), x, y);
    if (refusalOf(world, site) !== undefined) return;
    world.resource(Treasury).money -= world.resource(Settings).cityCost;
    foundCity(world, site);
  }
  world.system('buildCity', buildCity, { when: () => justPressed(world.resource(Actions).build) });

  world.system('settle', (dt) => {
    const growth = world.resource(Growth);
    growth.secondsLeft -= dt;
    if (growth.secondsLeft > 0) return;
    growth.secondsLeft = growth.interval * random.range(0.6, 1.4);
    growth.interval = Math.max(SHORTEST_INTERVAL, growth.interval * SHORTENING);
    const site = randomSite(world);
    if (site) foundCity(world, site);
  });

  world.system('growCities', () => {
    promoted.each((city, centre, level) => {
      buildings.eachOf(world.sources(city, ChildOf), (_, lot, sprite) => {
        sprite.frame = frameFor(random, centre, lot, level.value);
      });
    });
  });
}
