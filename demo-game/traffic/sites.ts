import { read, type World } from 'tickscope';
import { Cell, City, COLUMNS, ROWS } from './components.js';
import { distance, type Grid, indexOf, isFree, type Place, survey } from './grid.js';
import { placesOn } from './path.js';

/** How many tiles a city reaches from its crossroads. */
export const CITY_RADIUS = 2;

const OFFSETS = [-2, -1, 1, 2];
const MIN_LOTS = 9;

/** Cities that appear by themselves leave more room than the player must. */
const WILD = { spacing: 8, lots: 12, tries: 40 };

/** The tiles that a city would take. */
export interface Site {
  readonly centre: Place;
  readonly lots: readonly Place[];
  readonly streets: readonly Place[];
  /** Why no city can stand here, if none can. */
  readonly obstacle: string | undefined;
}

function centresOf(world: World): Place[] {
  const centres: Place[] = [];
  world.query(read(Cell), read(City)).each((_, { column, row }) => centres.push({ column, row }));
  return centres;
}

/** The site nearest to a point of the map. Its crossroads is on an even row and column, as all roads are. */
export function siteAt(world: World, grid: Grid, x: number, y: number): Site {
  const centre = { column: Math.round((x - 0.5) / 2) * 2, row: Math.round((y - 0.5) / 2) * 2 };
  const at = ({ column, row }: Place) => indexOf(column, row);
  const isOpen = (place: Place) => isFree(grid, at(place)) || grid.road[at(place)] === 1;
  const lots = OFFSETS.flatMap((down) =>
    OFFSETS.map((across) => ({ column: centre.column + across, row: centre.row + down })),
  ).filter((lot) => isFree(grid, at(lot)));
  const arms = [...'ESWN'].map((letter) => placesOn(centre, letter.repeat(CITY_RADIUS)));
  const streets = [centre, ...arms.filter((arm) => arm.every(isOpen)).flat()];
  const overlaps = ({ column, row }: Place) =>
    Math.max(Math.abs(column - centre.column), Math.abs(row - centre.row)) <= CITY_RADIUS * 2;

  let obstacle: string | undefined;
  if (centresOf(world).some(overlaps)) obstacle = 'Too close to a city';
  else if (!isOpen(centre) || lots.length < MIN_LOTS) obstacle = 'Not enough free land';
  return { centre, lots, streets, obstacle };
}

/** A roomy site, at random, or undefined if none turns up. A `spread` below 1 keeps to the middle of the map. */
export function randomSite(world: World, spread = 1): Site | undefined {
  const grid = survey(world);
  const centres = centresOf(world);
  const along = (length: number) => (length * (1 + world.random.range(-spread, spread))) / 2;
  for (let i = 0; i < WILD.tries; i++) {
    const site = siteAt(world, grid, along(COLUMNS), along(ROWS));
    const isRoomy = site.lots.length >= WILD.lots && centres.every((at) => distance(at, site.centre) >= WILD.spacing);
    if (site.obstacle === undefined && isRoomy) return site;
  }
  return undefined;
}
