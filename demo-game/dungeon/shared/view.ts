import type { Entity } from 'tickscope';
import type { Cell } from './grid.js';

/** How the map lies on the page, in CSS pixels: where its top left corner is, and the side of a tile. */
export interface View {
  readonly left: number;
  readonly top: number;
  readonly tile: number;
}

/** Something that is drawn at a place, which may be between cells. */
export interface Target extends Cell {
  readonly entity: Entity;
}

/** How far from the middle of a sprite a pick still finds it, in tiles. */
const REACH = 0.8;

/** The cell under a point of the page. */
export function cellAt({ left, top, tile }: View, pageX: number, pageY: number): Cell {
  return { x: Math.floor((pageX - left) / tile), y: Math.floor((pageY - top) / tile) };
}

/** The target nearest to a point of the page, if one is within reach. Of two in one place, it gives the later. */
export function pickAt({ left, top, tile }: View, pageX: number, pageY: number, targets: Target[]): Entity | undefined {
  let nearest: Entity | undefined;
  let reach = REACH;
  for (const { entity, x, y } of targets) {
    const distance = Math.hypot((pageX - left) / tile - x - 0.5, (pageY - top) / tile - y - 0.5);
    if (distance <= reach) [nearest, reach] = [entity, distance];
  }
  return nearest;
}
