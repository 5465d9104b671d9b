import type { Random, World } from 'tickscope';
import { Cell, COLUMNS, ROWS, Terrain } from './components.js';

/** A smooth random field from -1 to 1, whose features are about `scale` tiles across. */
function noise(random: Random, scale: number): (x: number, y: number) => number {
  const stride = Math.ceil(COLUMNS / scale) + 2;
  const knots = Array.from({ length: stride * (Math.ceil(ROWS / scale) + 2) }, () => random.range(-1, 1));
  const blend = (a: number, b: number, share: number) => a + (b - a) * share * share * (3 - 2 * share);
  return (x, y) => {
    const [u, v] = [x / scale, y / scale];
    const at = Math.floor(v) * stride + Math.floor(u);
    return blend(
      blend(knots[at], knots[at + 1], u % 1),
      blend(knots[at + stride], knots[at + stride + 1], u % 1),
      v % 1,
    );
  };
}

/** The lower of two heights, with the crease between them rounded off. */
const softMin = (a: number, b: number) => Math.min(a, b) - Math.max(0, 0.25 - Math.abs(a - b)) ** 2 * 0.8;

/** Spawns a tile for each cell of the map: an island with hills, woods and a river. */
export function spawnTerrain(world: World): void {
  const [hills, bumps, coast, bends, woods] = [11, 4, 7, 6, 5].map((scale) => noise(world.random, scale));
  world.spawnMany(COLUMNS * ROWS, Cell, Terrain, (_, cell, terrain, index) => {
    const [x, y] = [index % COLUMNS, Math.floor(index / COLUMNS)];
    const fromCentre = Math.hypot((2 * x) / (COLUMNS - 1) - 1, (2 * y) / (ROWS - 1) - 1);
    const fromEdge = Math.min(x, y, COLUMNS - 1 - x, ROWS - 1 - y, (1.3 - fromCentre) * 20);
    const river = COLUMNS * 0.57 + (ROWS / 2 - y) * 0.35 + bends(0, y) * 3;
    const land = 0.42 + hills(x, y) * 0.45 + bumps(x, y) * 0.14;
    const sea = Math.min((fromEdge - 2.6 + coast(x, y) * 2) * 0.13, fromEdge * 0.2 - 0.24);
    const valley = (Math.hypot(x - river, 0.9) - 1.9 + bumps(x, y) * 0.3) * 0.15;
    const height = Math.max(-1, softMin(softMin(sea, valley), Math.max(0.14, land)));
    const growth = woods(x, y) + world.random.range(-0.45, 0.45);
    cell.column = x;
    cell.row = y;
    terrain.height = height;
    terrain.trees = height > 0.14 ? Math.max(0, Math.min(3, Math.ceil((growth - 0.2) * 4))) : 0;
  });
}
