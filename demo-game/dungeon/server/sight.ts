import { FOV } from 'rot-js';
import { read, type World } from 'tickscope';
import { Hero, Level, Position, SIGHT_RADIUS, Sight } from '../shared/components.js';
import { at, type Cell, isOpen, makeRows, Seen } from '../shared/grid.js';

/** Marks what can be seen from `eye`. What was in sight and no longer is becomes remembered. */
export function look(world: World, eye: Cell): void {
  const tiles = world.resource(Level).rows;
  const sight = world.resource(Sight);
  const inSight: boolean[][] = [];
  const shadows = new FOV.PreciseShadowcasting((x, y) => isOpen(at(tiles, x, y)));
  shadows.compute(eye.x, eye.y, SIGHT_RADIUS, (x, y) => {
    // rot-js works outwards in squares.
    if (Math.hypot(x - eye.x, y - eye.y) > SIGHT_RADIUS) return;
    inSight[y] ??= [];
    inSight[y][x] = true;
  });
  const before = sight.rows;
  sight.rows = makeRows((x, y) => {
    if (inSight[y]?.[x]) return Seen.now;
    return at(before, x, y) === Seen.never ? Seen.never : Seen.before;
  });
}

/** Whether the hero sees a cell, and so can be seen from it. */
export function isInSight(world: World, { x, y }: Cell): boolean {
  return at(world.resource(Sight).rows, x, y) === Seen.now;
}

/** Keeps the field of view on the hero. */
export function sight(world: World): void {
  const moved = world.query(Hero, read(Position)).changed(Position);
  world.system('see', () => moved.each((_hero, position) => look(world, position)), { phase: 'postUpdate' });
}
