import { type Entity, read, type World } from 'tickscope';
import { BasedIn, Car, Cell, City, LinkedTo, Parked, Position, Route, Steering } from './components.js';
import { waypointOf } from './driving.js';
import { type Grid, indexOf, type Place, survey } from './grid.js';
import { findPath, HEADINGS, placesOn } from './path.js';
import { CITY_RADIUS } from './sites.js';

/** How many links a car follows to find its next city. */
const HOPS = { min: 2, max: 4 };
const RETRY_SECONDS = 2;

const oneOf = <T>(world: World, choices: readonly T[]): T | undefined =>
  choices[world.random.int(0, choices.length - 1)];

/** Wanders from city to linked city, never through one twice. */
function chooseCity(world: World, car: Entity): Entity | undefined {
  const { to } = world.get(car, Route);
  const visited = world.has(to, City) ? [to] : world.targets(car, BasedIn);
  for (let hops = world.random.int(HOPS.min, HOPS.max); hops > 0 && visited.length > 0; hops--) {
    const neighbours = world.targets(visited[visited.length - 1], LinkedTo);
    const unvisited = neighbours.filter((city) => !visited.includes(city) && world.has(city, Cell));
    const next = oneOf(world, unvisited);
    if (next === undefined) break;
    visited.push(next);
  }
  return visited.slice(1).at(-1);
}

/** Gives a car a route to a street in another city. Returns false if no road leads to the one it chose. */
function plan(world: World, grid: Grid, car: Entity): boolean {
  const to = chooseCity(world, car);
  if (to === undefined) return false;
  const isRoad = ({ column, row }: Place) => grid.road[indexOf(column, row)] === 1;
  const centre = world.get(to, Cell);
  const streets = [...'ESWN'].flatMap((letter) => placesOn(centre, letter.repeat(CITY_RADIUS))).filter(isRoad);
  const path = findPath(world.get(car, Route), oneOf(world, streets) ?? centre, (at) => (isRoad(at) ? 1 : Infinity));
  if (path) world.set(car, Route, { to, path, step: 0 });
  return Boolean(path);
}

/** Puts every car somewhere along its first route, so that the roads are busy from the first frame. */
export function scatterCars(world: World): void {
  const grid = survey(world);
  for (const car of world.query(Car, Parked).entities()) {
    if (!plan(world, grid, car)) continue;
    const route = world.get(car, Route);
    const step = world.random.int(1, route.path.length);
    const place = placesOn(route, route.path)[step - 1];
    const { x = 1, y = 0 } = HEADINGS[route.path[step - 1]] ?? {};
    const ahead = waypointOf({ ...route, ...place, step });
    const behind = world.random.range(0.4, 1);
    world.set(car, Route, { step, ...place });
    world.set(car, Position, { x: ahead.x - x * behind, y: ahead.y - y * behind });
    world.set(car, Steering, { angle: Math.atan2(y, x) });
    world.remove(car, Parked);
  }
}

/** Sends each parked car on its way once its stay is over. */
export function routes(world: World): void {
  const parked = world.query(Parked, read(Route));
  world.system('planRoutes', (dt) => {
    let grid: Grid | undefined;
    parked.each((car, stop) => {
      stop.seconds += dt;
      if (stop.seconds < stop.stay) return;
      grid ??= survey(world);
      if (plan(world, grid, car)) world.remove(car, Parked);
      else stop.stay += RETRY_SECONDS;
    });
  });
}
