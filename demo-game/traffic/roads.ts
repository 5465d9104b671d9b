import { type Entity, read, type World } from 'tickscope';
import { Cell, City, LinkedTo, Road } from './components.js';
import { distance, type Grid, indexOf, type Place, survey } from './grid.js';
import { findPath, placesOn } from './path.js';

const LINKS_PER_CITY = 2;
const COST = { road: 3, land: 5, woods: 6, bridge: 11, bend: 6 };

/** Spawns a road on each of `places` that has none, and notes it in `grid`. */
export function pave(world: World, grid: Grid, places: readonly Place[]): void {
  for (const { column, row } of places) {
    if (grid.road[indexOf(column, row)]) continue;
    grid.road[indexOf(column, row)] = 1;
    world.spawn(Cell({ column, row }), Road);
  }
}

function costOfPaving(grid: Grid, { column, row }: Place): number {
  const index = indexOf(column, row);
  // Roads keep to even rows and columns, so that two never run side by side, and any that touch are joined.
  if ((column % 2 === 1 && row % 2 === 1) || grid.frame[index] >= 0) return Infinity;
  if (grid.road[index]) return COST.road;
  if (grid.height[index] <= 0) return COST.bridge;
  return grid.trees[index] > 0 ? COST.woods : COST.land;
}

/** Lays roads from a city to the nearest others. */
export function linkCity(world: World, city: Entity): void {
  const grid = survey(world);
  const here = world.get(city, Cell);
  const nearest = world
    .query(read(Cell), read(City))
    .entities()
    .filter((other) => other !== city)
    .map((other) => ({ other, there: world.get(other, Cell) }))
    .sort((a, b) => distance(here, a.there) - distance(here, b.there));
  for (const { other, there } of nearest.slice(0, LINKS_PER_CITY)) {
    const path = findPath(here, there, (place) => costOfPaving(grid, place), COST.bend);
    if (path === undefined) continue;
    pave(world, grid, placesOn(here, path));
    world.add(city, LinkedTo(other, { tiles: path.length }));
    world.add(other, LinkedTo(city, { tiles: path.length }));
  }
}

/** Links each city that has no neighbour: a new one, or one whose neighbours are gone. */
export function roads(world: World): void {
  const isolated = world.query(read(Cell), read(City)).without(LinkedTo);
  const layRoads = () => {
    for (const city of isolated.entities()) linkCity(world, city);
  };
  world.system('layRoads', layRoads, { when: isolated });
}
