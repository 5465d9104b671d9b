import { SIGHT_RADIUS } from '../shared/components.js';
import { at, type Cell, MAP_HEIGHT, MAP_WIDTH, type Rows, Seen } from '../shared/grid.js';
import { createLayer } from './art.js';

/** What the picture is multiplied by, as red, green and blue. */
const REMEMBERED = [70, 80, 122];
const EDGE_OF_SIGHT = [128, 118, 140];
const LAMP = [255, 238, 200];
const TORCH_RADIUS = 3.2;

/** The light on a floor, as an image with one pixel for each cell. */
export class Light {
  private readonly layer = createLayer(MAP_WIDTH, MAP_HEIGHT);
  private readonly image = this.layer.createImageData(MAP_WIDTH, MAP_HEIGHT);

  /** Lights what is in sight from the hero's lamp and the torches, and dims the rest. */
  update(sight: Rows, lamp: Cell, torches: Cell[], ticks: number): HTMLCanvasElement {
    const { data } = this.image;
    const flicker = 1 + 0.04 * Math.sin(ticks / 7) + 0.03 * Math.sin(ticks / 3.1);
    for (let y = 0; y < MAP_HEIGHT; y++) {
      for (let x = 0; x < MAP_WIDTH; x++) {
        const i = (y * MAP_WIDTH + x) * 4;
        data[i + 3] = 255;
        if (at(sight, x, y) !== Seen.now) {
          for (let c = 0; c < 3; c++) data[i + c] = REMEMBERED[c];
          continue;
        }
        let glow = Math.max(0, 1.15 - Math.hypot(x - lamp.x, y - lamp.y) / (SIGHT_RADIUS - 1));
        for (const torch of torches) {
          const near = Math.abs(x - torch.x) < TORCH_RADIUS && Math.abs(y - torch.y) < TORCH_RADIUS;
          if (near) glow += 0.6 * Math.max(0, flicker - Math.hypot(x - torch.x, y - torch.y) / TORCH_RADIUS);
        }
        for (let c = 0; c < 3; c++) data[i + c] = EDGE_OF_SIGHT[c] + (LAMP[c] - EDGE_OF_SIGHT[c]) * Math.min(1, glow);
      }
    }
    this.layer.putImageData(this.image, 0, 0);
    return this.layer.canvas;
  }
}
