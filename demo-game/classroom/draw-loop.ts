import type { Entity, World } from 'tickscope';
import { drawField } from './field-view.js';
import type { Picture } from './kit.js';
import { COLORS, type Spot } from './pen.js';
import { tablesView } from './tables-view.js';

/**
 * Draws a lesson's world on every animation frame until `signal` is aborted, and gives what `inspect` needs for picking.
 * It is not a system, so that a learner sees only those that the lesson is about.
 */
export function keepDrawing(canvas: HTMLCanvasElement, world: World, picture: Picture, signal: AbortSignal) {
  const pen = canvas.getContext('2d') as CanvasRenderingContext2D;
  const views = { field: drawField, tables: tablesView() };
  let spots: Spot[] = [];
  let selected: Entity | undefined;

  function draw(): void {
    if (signal.aborted) return;
    requestAnimationFrame(draw);
    const { clientWidth: width, clientHeight: height } = canvas;
    const size = { width: Math.round(width * devicePixelRatio), height: Math.round(height * devicePixelRatio) };
    if (canvas.width !== size.width || canvas.height !== size.height) Object.assign(canvas, size);
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.fillStyle = COLORS.backdrop;
    pen.fillRect(0, 0, width, height);
    spots = views[picture.view]({ pen, width, height, selected }, world, picture);
  }
  draw();

  return {
    pick(x: number, y: number): Entity | undefined {
      const distance = (spot: Spot) => Math.hypot(spot.x - x, spot.y - y);
      const hits = spots.filter(
        (spot) => Math.abs(spot.x - x) <= spot.halfWidth + 4 && Math.abs(spot.y - y) <= spot.halfHeight + 4,
      );
      return hits.sort((a, b) => distance(a) - distance(b))[0]?.entity;
    },
    highlight(entity: Entity | undefined): void {
      selected = entity;
    },
  };
}
