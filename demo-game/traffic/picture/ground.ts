import { COLUMNS, ROWS } from '../components.js';
import { type Grid, indexOf, type Place } from '../grid.js';
import { box, type Pen } from './pen.js';

export const DEEP_WATER = '#17405f';

/** Ground above each height has that colour. */
const BANDS: readonly [height: number, color: string][] = [
  [-0.2, '#1c5074'],
  [-0.09, '#276a8e'],
  [-0.022, '#5aa3b4'],
  [0, '#b9b48c'],
  [0.06, '#467f62'],
  [0.24, '#3e775d'],
  [0.45, '#376e58'],
  [0.66, '#316553'],
];

const CORNERS = [
  [0, 0],
  [1, 0],
  [1, 1],
  [0, 1],
];

/** Paints sea, beach and hills as contours through the middles of `places` and their neighbours. The pen is in tiles. */
export function paintGround(pen: Pen, grid: Grid, places: readonly Place[]): void {
  const heightAt = (column: number, row: number) =>
    grid.height[indexOf(Math.max(0, Math.min(COLUMNS - 1, column)), Math.max(0, Math.min(ROWS - 1, row)))];
  const squares = places.map(({ column, row }) =>
    CORNERS.map(([across, down]) => ({
      x: column + across + 0.5,
      y: row + down + 0.5,
      height: heightAt(column + across, row + down),
    })),
  );
  box(pen, DEEP_WATER, 0, 0, COLUMNS * 2, ROWS * 2);
  for (const [level, color] of BANDS) {
    // One path for the whole band, since separate fills would show their seams.
    pen.beginPath();
    for (const corners of squares) {
      let isOpen = false;
      const lineTo = (x: number, y: number) => {
        if (isOpen) pen.lineTo(x, y);
        else pen.moveTo(x, y);
        isOpen = true;
      };
      for (const [i, a] of corners.entries()) {
        const b = corners[(i + 1) % 4];
        const share = (level - a.height) / (b.height - a.height);
        if (a.height > level) lineTo(a.x, a.y);
        if (a.height > level !== b.height > level) lineTo(a.x + (b.x - a.x) * share, a.y + (b.y - a.y) * share);
      }
    }
    pen.fillStyle = color;
    pen.fill();
  }
}
