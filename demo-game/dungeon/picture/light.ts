import { SIGHT_RADIUS } from '../shared/components.js';
import { at, type Cell, type Rows, Seen } from '../shared/grid.js';
import { createLayer, TILE } from './art.js';

/** What the picture is multiplied by, as red, green and blue. */
const REMEMBERED = [84, 94, 136];
const EDGE_OF_SIGHT = [150, 136, 150];
const LAMP = [255, 240, 205];
const TORCH_RADIUS = 3.2;

/** What there is to see by. */
export interface Lighting {
  readonly sight: Rows;
  /** Where the hero is, which may be between cells. */
  readonly lamp: Cell;
  readonly torches: Cell[];
  readonly ticks: number;
}

/** From 0 at the dim edge of sight to 1 in full light. */
function glowAt(x: number, y: number, { lamp, torches, ticks }: Lighting): number {
  let glow = Math.max(0, 1.2 - Math.hypot(x - lamp.x, y - lamp.y) / (SIGHT_RADIUS - 1));
  for (const torch of torches) {
    if (Math.abs(x - torch.x) > TORCH_RADIUS || Math.abs(y - torch.y) > TORCH_RADIUS) continue;
    const flicker = 1 + 0.08 * Math.sin(ticks / 7 + torch.x) + 0.05 * Math.sin(ticks / 3.1);
    glow += 0.6 * Math.max(0, flicker - Math.hypot(x - torch.x, y - torch.y) / TORCH_RADIUS);
  }
  return Math.min(1, glow);
}

/** Lights what is in sight and dims the rest. It works with one pixel for each cell, and enlarging softens the edges. */
export class Light {
  private readonly layer = createLayer(1, 1);
  private image = this.layer.createImageData(1, 1);

  /** Shades all of a canvas, whose top left corner lies in the cell `corner`. Its origin must be the map's. */
  shade(context: CanvasRenderingContext2D, corner: Cell, lighting: Lighting): void {
    const [width, height] = [context.canvas.width, context.canvas.height].map((side) => Math.ceil(side / TILE) + 1);
    if (this.image.width !== width || this.image.height !== height) {
      Object.assign(this.layer.canvas, { width, height });
      this.image = this.layer.createImageData(width, height);
    }
    const { data } = this.image;
    for (let y = corner.y, i = 0; y < corner.y + height; y++) {
      for (let x = corner.x; x < corner.x + width; x++, i += 4) {
        const glow = at(lighting.sight, x, y) === Seen.now ? glowAt(x, y, lighting) : undefined;
        for (let c = 0; c < 3; c++)
          data[i + c] = glow === undefined ? REMEMBERED[c] : EDGE_OF_SIGHT[c] + (LAMP[c] - EDGE_OF_SIGHT[c]) * glow;
        data[i + 3] = 255;
      }
    }
    this.layer.putImageData(this.image, 0, 0);
    context.globalCompositeOperation = 'multiply';
    context.drawImage(this.layer.canvas, corner.x * TILE, corner.y * TILE, width * TILE, height * TILE);
    context.globalCompositeOperation = 'source-over';
  }
}
