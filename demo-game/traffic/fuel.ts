import { read, type World } from 'tickscope';
import { Fuel, Parked, Settings, TANK_LITRES, Treasury, Velocity } from './components.js';

const PUMP_LITRES_PER_SECOND = 14;

/** A car that arrives with less than this fills up. */
const RESERVE_LITRES = 18;

/** How long a car that arrives with this much spends at the pump. */
export const secondsAtPump = (litres: number): number =>
  litres < RESERVE_LITRES ? (TANK_LITRES - litres) / PUMP_LITRES_PER_SECOND : 0;

/** Burns fuel by the distance driven, and buys more for parked cars that need it. */
export function fuel(world: World): void {
  const moving = world.query(Fuel, read(Velocity)).without(Parked);
  const parked = world.query(Fuel, read(Parked));

  world.system('burnFuel', (dt) => {
    const { litresPerTile } = world.resource(Settings);
    moving.eachTable((count, { litres }, vel) => {
      for (let i = 0; i < count; i++) {
        litres[i] = Math.max(0, litres[i] - Math.hypot(vel.x[i], vel.y[i]) * dt * litresPerTile);
      }
    });
  });

  world.system('refuel', (dt) => {
    const treasury = world.resource(Treasury);
    const { pricePerLitre } = world.resource(Settings);
    parked.each((_, tank, { refuelling }) => {
      const litres = Math.min(PUMP_LITRES_PER_SECOND * dt, TANK_LITRES - tank.litres);
      if (!(refuelling && litres > 0)) return;
      tank.litres += litres;
      treasury.money -= litres * pricePerLitre;
    });
  });
}
