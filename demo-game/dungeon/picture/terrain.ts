import { at, type Cell, MAP_HEIGHT, MAP_WIDTH, type Rows, Tile } from '../shared/grid.js';
import { createLayer, TILE } from './art.js';
import { paintTile } from './tiles.js';

/** The image of a whole floor. It is only a cache: it repaints the cells that differ from the rows it is given. */
export class Terrain {
  torches: Cell[] = [];
  private readonly layer = createLayer(MAP_WIDTH * TILE, MAP_HEIGHT * TILE);
  private painted: Rows = [];

  /** Brings the image and `torches` up to date, and gives the image. */
  update(rows: Rows): HTMLCanvasElement {
    const stale = new Set<number>();
    for (let y = 0; y < MAP_HEIGHT; y++) {
      if (rows[y] === this.painted[y]) continue;
      for (let x = 0; x < MAP_WIDTH; x++) {
        if (at(rows, x, y) === at(this.painted, x, y)) continue;
        for (const row of [y - 1, y, y + 1])
          for (const column of [x - 1, x, x + 1]) stale.add(row * MAP_WIDTH + column);
      }
    }
    if (stale.size === 0) return this.layer.canvas;
    for (const index of stale) paintTile(this.layer, rows, index % MAP_WIDTH, Math.floor(index / MAP_WIDTH));
    this.painted = [...rows];
    this.torches = rows.flatMap((row, y) => [...row].flatMap((tile, x) => (tile === Tile.torch ? [{ x, y }] : [])));
    return this.layer.canvas;
  }
}
