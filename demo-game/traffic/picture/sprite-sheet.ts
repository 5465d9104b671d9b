import { FRAMES, LIVERIES } from '../components.js';
import { LIVERY_COLORS } from '../fleet.js';
import { ART_TILE, BUILDINGS, pine, tree } from './buildings.js';
import { createPen, type Pen } from './pen.js';

/** Where the first, second and third tree of a tile stand, and their radius. */
const TREE_SPOTS = [
  [11, 12, 6],
  [17, 16, 4.5],
  [6, 17, 4.5],
];
const LEAVES = [0x2c7a5c, 0x4a9a68, 0x236752, 0x6aa862, 0x378a66, 0x3b8c68];

/** Every building and tree at one size: a row for each livery, and a column for each frame, then for 1 to 3 trees. */
export class SpriteSheet {
  /** The side of a tile, in device pixels. A sprite is one tile wide and two high. */
  readonly tile: number;
  private readonly image: HTMLCanvasElement;

  constructor(tile: number) {
    const pen = createPen((FRAMES.length + TREE_SPOTS.length) * tile, LIVERIES.length * tile * 2);
    const moveTo = (column: number, row: number) =>
      pen.setTransform(tile / ART_TILE, 0, 0, tile / ART_TILE, column * tile, (row * 2 + 1) * tile);
    for (const [row, livery] of LIVERIES.entries()) {
      for (const [column, frame] of FRAMES.entries()) {
        moveTo(column, row);
        BUILDINGS[frame](pen, LIVERY_COLORS[livery]);
      }
      for (let last = 0; last < TREE_SPOTS.length; last++) {
        moveTo(FRAMES.length + last, row);
        for (const [i, [x, y, radius]] of TREE_SPOTS.slice(0, last + 1).entries()) {
          const lift = i === 0 ? last * 3 : 0;
          (row % 2 ? tree : pine)(pen, x, y - lift, radius, LEAVES[(row + i * 2) % LEAVES.length]);
        }
      }
    }
    this.tile = tile;
    this.image = pen.canvas;
  }

  /** `frame` and `livery` are indexes. `x` and `y` are the top left of the tile that it stands on, in device pixels. */
  drawBuilding(pen: Pen, frame: number, livery: number, x: number, y: number): void {
    const { image, tile } = this;
    pen.drawImage(image, frame * tile, livery * tile * 2, tile, tile * 2, x, y - tile, tile, tile * 2);
  }

  /** Any whole number from 0 is a `variety`. */
  drawTrees(pen: Pen, count: number, variety: number, x: number, y: number): void {
    this.drawBuilding(pen, FRAMES.length + Math.min(count, TREE_SPOTS.length) - 1, variety % LIVERIES.length, x, y);
  }
}

let latest: SpriteSheet | undefined;

/** The sheet for tiles of this side. It is drawn afresh for each zoom, so that no sprite is ever scaled. */
export function sheetFor(tile: number): SpriteSheet {
  if (latest?.tile !== tile) latest = new SpriteSheet(tile);
  return latest;
}
