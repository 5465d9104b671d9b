import { at, type Cell, isOpen, MAP_HEIGHT, MAP_WIDTH, type Rows, Seen, Tile } from '../shared/grid.js';

const COLORS = { remembered: '#4a4f78', inSight: '#b3a08c', stairs: '#6ad4ff', hero: '#ffffff' };

/** Paints the known floor with one pixel for each cell. */
export function paintMinimap(
  context: CanvasRenderingContext2D,
  tiles: Rows,
  sight: Rows,
  hero: Cell | undefined,
): void {
  const colorOf = (x: number, y: number) => {
    if (hero?.x === x && hero.y === y) return COLORS.hero;
    if (at(tiles, x, y) === Tile.stairs) return COLORS.stairs;
    if (!isOpen(at(tiles, x, y))) return undefined;
    return at(sight, x, y) === Seen.now ? COLORS.inSight : COLORS.remembered;
  };
  context.clearRect(0, 0, MAP_WIDTH, MAP_HEIGHT);
  for (let y = 0; y < MAP_HEIGHT; y++) {
    for (let x = 0; x < MAP_WIDTH; x++) {
      const color = colorOf(x, y);
      if (color === undefined) continue;
      context.fillStyle = color;
      context.fillRect(x, y, 1, 1);
    }
  }
}
