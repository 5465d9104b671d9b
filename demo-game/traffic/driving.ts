import { read, type Values, type World } from 'tickscope';
import { Car, COLUMNS, Fuel, Parked, Position, ROWS, Route, Steering, Velocity } from './components.js';
import { indexOf } from './grid.js';
import { follow, HEADINGS } from './path.js';

/** How far right of the centre line a car drives, and parks. */
const LANE = 0.19;
const KERB = 0.42;
/** A car this close to its waypoint makes for the next, which rounds its corners. */
const REACH = 0.42;
/** In radians per second. */
const TURN_RATE = 8;
/** A car slows for one in its lane that is nearer than this. */
const HEADWAY = 1;
/** The least throttle in a queue or a bend, so that traffic never jams for good; and the share of speed left to an empty tank. */
const CRAWL = 0.2;

type RouteValues = Readonly<Values<NonNullable<typeof Route.schema>>>;

/** The point that a car is making for: in its lane of the route's current tile, or on the last one at the kerb. */
export function waypointOf({ path, step, column, row }: RouteValues): { x: number; y: number } {
  const into = HEADINGS[path[step - 1] ?? path[step]] ?? { x: 0, y: 0 };
  const out = HEADINGS[path[step]] ?? into;
  const side = step < path.length ? LANE : KERB;
  return { x: column + 0.5 - Math.sign(into.y + out.y) * side, y: row + 0.5 + Math.sign(into.x + out.x) * side };
}

/** Slows each car that is closing on another in its lane. */
function keepDistance(world: World): void {
  const drivers = world.query(read(Position), Steering).without(Parked);
  /** By tile, the car last put in it; -1 for none. Filled afresh in each run. */
  const heads = new Int32Array(COLUMNS * ROWS);

  world.system('keepDistance', () => {
    const [x, y] = [drivers.readField(Position, 'x'), drivers.readField(Position, 'y')];
    const angle = drivers.readField(Steering, 'angle');
    const tileAt = (atX: number, atY: number) => indexOf(Math.floor(atX), Math.floor(atY));
    const chain = new Int32Array(x.length);
    heads.fill(-1);
    for (let car = 0; car < x.length; car++) {
      const tile = tileAt(x[car], y[car]);
      if (tile < 0) continue;
      chain[car] = heads[tile];
      heads[tile] = car;
    }
    const throttles = angle.map((heading, car) => {
      const [dx, dy] = [Math.cos(heading), Math.sin(heading)];
      let gap = HEADWAY;
      for (let look = 0; look <= 1; look++) {
        const tile = tileAt(x[car] + dx * look, y[car] + dy * look);
        for (let other = tile < 0 ? -1 : heads[tile]; other >= 0; other = chain[other]) {
          const ahead = (x[other] - x[car]) * dx + (y[other] - y[car]) * dy;
          const aside = (y[other] - y[car]) * dx - (x[other] - x[car]) * dy;
          if (ahead > 0 && ahead < gap && Math.abs(aside) < LANE && Math.cos(angle[other] - heading) > 0.5) gap = ahead;
        }
      }
      return Math.max(CRAWL, (gap / HEADWAY) ** 2);
    });
    drivers.writeField(Steering, 'throttle', throttles);
  });
}

/** Drives cars along their routes. A route is over when its `step` has passed the end of its path. */
export function driving(world: World): void {
  const drivers = world.query(read(Car), read(Position), read(Fuel), Route, Steering, Velocity).without(Parked);
  const movers = world.query(Position, read(Velocity)).without(Parked);

  world.use(keepDistance);

  world.system('steer', (dt) => {
    drivers.each((_, car, pos, fuel, route, steering, vel) => {
      const waypoint = waypointOf(route);
      const [dx, dy] = [waypoint.x - pos.x, waypoint.y - pos.y];
      const offCourse = Math.atan2(dy, dx) - steering.angle;
      const turn = Math.atan2(Math.sin(offCourse), Math.cos(offCourse));
      steering.angle = (steering.angle + Math.max(-TURN_RATE * dt, Math.min(TURN_RATE * dt, turn))) % (2 * Math.PI);
      const share = fuel.litres > 0 ? Math.max(CRAWL, steering.throttle * Math.cos(turn)) : CRAWL;
      vel.x = Math.cos(steering.angle) * car.topSpeed * share;
      vel.y = Math.sin(steering.angle) * car.topSpeed * share;
      if (dx * dx + dy * dy > REACH * REACH) return;
      Object.assign(route, follow(route, route.path[route.step]));
      route.step++;
    });
  });

  world.system('move', (dt) => {
    movers.eachTable((count, pos, vel) => {
      for (let i = 0; i < count; i++) {
        pos.x[i] += vel.x[i] * dt;
        pos.y[i] += vel.y[i] * dt;
      }
    });
  });
}
