import { read, type World } from 'tickscope';
import {
  Car,
  City,
  Delivered,
  Fuel,
  Level,
  MAX_LEVEL,
  Parked,
  Route,
  Settings,
  Treasury,
  Velocity,
} from './components.js';
import { secondsAtPump } from './fuel.js';

/** What each kind earns, as a multiple of the fare. */
const LOADS = { Van: 1, Taxi: 0.8, Truck: 1.6, Bus: 1.3 };
const UNLOADING_SECONDS = 1.2;
/** A city rises a level at each multiple of this. */
const DELIVERIES_PER_LEVEL = 60;

/** Parks cars at the end of their routes. A delivery pays the treasury, and counts towards the city's next level. */
export function deliveries(world: World): void {
  const drivers = world.query(read(Route), read(Car), read(Fuel)).without(Parked);

  world.system('arrive', () => {
    drivers.each((car, route, { kind }, { litres }) => {
      if (route.step <= route.path.length) return;
      const isWanted = world.has(route.to, City) && world.has(route.to, Level);
      const fare = isWanted ? Math.round(route.path.length * LOADS[kind] * world.resource(Settings).farePerTile) : 0;
      const pumping = secondsAtPump(litres);
      world.add(
        car,
        Velocity({ x: 0, y: 0 }),
        Parked({ stay: UNLOADING_SECONDS + pumping, earned: fare, refuelling: pumping > 0 }),
      );
      if (isWanted) world.emit(Delivered, { city: route.to, fare }, car);
    });
  });

  world.observe(Delivered, (_, { fare }) => {
    const treasury = world.resource(Treasury);
    treasury.money += fare;
    treasury.deliveries++;
  });

  world.observe(Delivered, (_, { city }) => {
    const count = world.get(city, City).deliveries + 1;
    world.set(city, City, { deliveries: count });
    if (count % DELIVERIES_PER_LEVEL > 0) return;
    world.set(city, Level, { value: Math.min(MAX_LEVEL, world.get(city, Level).value + 1) });
  });
}
