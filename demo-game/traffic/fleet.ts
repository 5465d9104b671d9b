import { Name, type World } from 'tickscope';
import {
  BasedIn,
  CAR_KINDS,
  Car,
  Cell,
  Census,
  City,
  CityFounded,
  Fuel,
  type LIVERIES,
  Parked,
  Position,
  Route,
  Settings,
  Steering,
  TANK_LITRES,
  Velocity,
} from './components.js';

/** A city's roofs and its cars share a colour. */
export const LIVERY_COLORS: Record<(typeof LIVERIES)[number], number> = {
  coral: 0xff7a66,
  amber: 0xffc14d,
  sky: 0x5cb4ff,
  violet: 0xb296ff,
  mint: 0x5fe3c8,
  rose: 0xff8fc2,
};

const TOP_SPEEDS = { Van: 2.6, Taxi: 3.1, Truck: 2.1, Bus: 2.3 };
const MIX = [0, 1, 0, 2, 1, 0, 3].map((index) => CAR_KINDS[index]);

/** Gives each new city its cars, which set out one after another. */
export function fleet(world: World): void {
  world.observe(CityFounded, (city) => {
    const { column, row } = world.get(city, Cell);
    const color = LIVERY_COLORS[world.get(city, City).livery];
    for (let i = 0; i < world.resource(Settings).carsPerCity; i++) {
      const number = ++world.resource(Census).cars;
      const kind = MIX[number % MIX.length];
      world.spawn(
        Name(`${kind} ${number}`),
        Car({ kind, color, topSpeed: TOP_SPEEDS[kind] * world.random.range(0.92, 1.08) }),
        Position({ x: column + 0.5, y: row + 0.5 }),
        Velocity,
        Steering,
        Fuel({ litres: TANK_LITRES * world.random.range(0.5, 1) }),
        Route({ to: city, column, row }),
        Parked({ stay: 0.4 * (i + 1) }),
        BasedIn(city),
      );
    }
  });
}
