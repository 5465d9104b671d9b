import type { View } from '../camera.js';
import { COLUMNS, ROWS } from '../components.js';
import { type Grid, indexOf, type Place } from '../grid.js';
import { DEEP_WATER, paintGround } from './ground.js';
import { box, createPen, type Pen } from './pen.js';
import { type SpriteSheet, sheetFor } from './sprite-sheet.js';
import { paintStreets } from './streets.js';

/** The side of a patch, in tiles. */
const PATCH = 8;
const PATCHES_ACROSS = Math.ceil(COLUMNS / PATCH);
const PATCHES_DOWN = Math.ceil(ROWS / PATCH);
/** How many tiles away a change to a tile can show. */
const MARGIN = 2;

function paintPatch(grid: Grid, sheet: SpriteSheet, firstColumn: number, firstRow: number): HTMLCanvasElement {
  const { tile } = sheet;
  const pen = createPen(PATCH * tile, PATCH * tile, false);
  const side = PATCH + 2;
  const places: Place[] = Array.from({ length: side * side }, (_, i) => ({
    column: firstColumn - 1 + (i % side),
    row: firstRow - 1 + Math.floor(i / side),
  }));
  pen.setTransform(tile, 0, 0, tile, -firstColumn * tile, -firstRow * tile);
  paintGround(pen, grid, places);
  paintStreets(pen, grid, places);
  pen.resetTransform();
  for (const { column, row } of places) {
    const index = indexOf(column, row);
    const [x, y] = [(column - firstColumn) * tile, (row - firstRow) * tile];
    if (grid.frame[index] >= 0) {
      sheet.drawBuilding(pen, grid.frame[index], grid.livery[index], x, y);
    } else if (grid.trees[index] > 0 && !grid.road[index]) {
      // Trees are varied by a hash of their place, so that drawing takes no random numbers from the world.
      const hash = Math.imul(index ^ (index << 7), 0x9e37_79b1) >>> 8;
      const nudge = (bits: number) => Math.round((((bits & 7) - 3.5) * tile) / 28);
      sheet.drawTrees(pen, grid.trees[index], hash >>> 8, x + nudge(hash), y + nudge(hash >>> 3));
    }
  }
  return pen.canvas;
}

/** All that stands still, kept as patches that are painted when first seen and again only where the map has changed. */
export class MapLayer {
  private readonly patches = new Map<number, HTMLCanvasElement>();
  private current: Grid;
  private tile = 0;

  constructor(grid: Grid) {
    this.current = grid;
  }

  get grid(): Grid {
    return this.current;
  }

  update(grid: Grid): void {
    for (const key of Object.keys(grid) as (keyof Grid)[]) {
      const [before, after] = [this.current[key], grid[key]];
      for (let index = 0; index < after.length; index++) {
        if (before[index] !== after[index]) this.forgetAround(index % COLUMNS, Math.floor(index / COLUMNS));
      }
    }
    this.current = grid;
  }

  /** Fills the pen's canvas, which has `ratio` device pixels for each of the view's. */
  draw(pen: Pen, view: View, ratio: number): void {
    const { width, height } = pen.canvas;
    const [left, top, tile] = [view.left * ratio, view.top * ratio, view.tile * ratio];
    const size = PATCH * tile;
    if (tile !== this.tile) this.patches.clear();
    this.tile = tile;
    pen.resetTransform();
    if (left > 0 || top > 0) box(pen, DEEP_WATER, 0, 0, width, height);
    for (let key = 0; key < PATCHES_ACROSS * PATCHES_DOWN; key++) {
      const [across, down] = [key % PATCHES_ACROSS, Math.floor(key / PATCHES_ACROSS)];
      const [x, y] = [left + across * size, top + down * size];
      const beyond = Math.max(-x - size, -y - size, x - width, y - height);
      // Close up, the whole map would take hundreds of megabytes.
      if (beyond > size) this.patches.delete(key);
      if (beyond >= 0) continue;
      const patch = this.patches.get(key) ?? paintPatch(this.current, sheetFor(tile), across * PATCH, down * PATCH);
      this.patches.set(key, patch);
      pen.drawImage(patch, x, y);
    }
  }

  private forgetAround(column: number, row: number): void {
    for (const x of [column - MARGIN, column + MARGIN]) {
      for (const y of [row - MARGIN, row + MARGIN]) {
        this.patches.delete(Math.floor(y / PATCH) * PATCHES_ACROSS + Math.floor(x / PATCH));
      }
    }
  }
}
