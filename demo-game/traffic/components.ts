import { component, type Entity, event, relation, resource, signal, t, tag } from 'tickscope';

/** The size of the map. Distances are in tiles, from its top left corner. */
export const COLUMNS = 73;
export const ROWS = 41;

export const FRAMES = ['park', 'cottage', 'house', 'shop', 'pumps', 'works', 'flats', 'office', 'tower'] as const;
export const LIVERIES = ['coral', 'amber', 'sky', 'violet', 'mint', 'rose'] as const;
export const CAR_KINDS = ['Van', 'Taxi', 'Truck', 'Bus'] as const;
export const TANK_LITRES = 40;
export const MAX_LEVEL = 3;

/** The tile that something stands on. */
export const Cell = component('Cell', {
  column: t.u8({ min: 0, max: COLUMNS - 1 }),
  row: t.u8({ min: 0, max: ROWS - 1 }),
});
/** Ground below a height of 0 is under water. */
export const Terrain = component('Terrain', { height: t.f32({ min: -1, max: 1 }), trees: t.u8({ min: 0, max: 3 }) });
export const Road = tag('Road');
/** A building: one column and one row of the sprite sheet. */
export const Sprite = component('Sprite', { frame: t.enum(FRAMES), livery: t.enum(LIVERIES) });

/** The parent of its buildings. Its `Cell` is the crossroads in its middle. */
export const City = component('City', { livery: t.enum(LIVERIES), foundedInFrame: t.i32(), deliveries: t.u32() });
/** Rises with a city's deliveries, and the city is rebuilt to match. */
export const Level = signal('Level', { value: t.u8({ default: 1, min: 1, max: MAX_LEVEL }) });
/** A road was laid between two cities. Each has a pair for the other. */
export const LinkedTo = relation('LinkedTo', { data: { tiles: t.u16() } });

export const Car = component('Car', {
  kind: t.enum(CAR_KINDS),
  color: t.color(),
  /** In tiles per second. */
  topSpeed: t.f32({ default: 2.5, min: 0, max: 6 }),
});
/** A car's home city, which it does not outlive. */
export const BasedIn = relation('BasedIn', { single: true, cascade: true });
export const Position = component('Position', { x: t.f32(), y: t.f32() });
/** In tiles per second. */
export const Velocity = component('Velocity', { x: t.f32(), y: t.f32() });
/** `angle` is in radians, clockwise from east. `throttle` is the share of its top speed that the traffic allows. */
export const Steering = component('Steering', { angle: t.f32(), throttle: t.f32({ default: 1, min: 0, max: 1 }) });
export const Fuel = component('Fuel', { litres: t.f32({ default: TANK_LITRES, min: 0, max: TANK_LITRES }) });
/** `path` has a compass letter for each tile. After `step` of them comes the tile that the car is making for. */
export const Route = component('Route', {
  to: t.entity(),
  path: t.string(),
  step: t.u16(),
  column: t.u8(),
  row: t.u8(),
});
/** At the kerb for `seconds` so far, out of `stay`. */
export const Parked = component('Parked', {
  seconds: t.f32(),
  stay: t.f32({ default: 1 }),
  earned: t.u16(),
  refuelling: t.bool(),
});

export const Treasury = resource('Treasury', { money: t.f64({ default: 2500 }), deliveries: t.u32() });
export const Settings = resource('Settings', {
  cityCost: t.u32({ default: 1000 }),
  farePerTile: t.f32({ default: 1, min: 0, max: 10 }),
  litresPerTile: t.f32({ default: 0.28, min: 0, max: 2 }),
  pricePerLitre: t.f32({ default: 1.5, min: 0, max: 10 }),
  carsPerCity: t.u8({ default: 8, min: 0, max: 30 }),
});
/** When the next city appears by itself, and the mean wait for the one after, in seconds. */
export const Growth = resource('Growth', { secondsLeft: t.f32({ default: 4 }), interval: t.f32({ default: 16 }) });
/** How many have been made, for their names. */
export const Census = resource('Census', { cities: t.u32(), cars: t.u32() });

/** Emitted on a city once it has its buildings and streets. */
export const CityFounded = event('CityFounded');
/** Emitted on a car at the end of its route. */
export const Delivered = event<{ city: Entity; fare: number }>('Delivered');
