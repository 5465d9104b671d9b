import { COLUMNS, ROWS } from '../components.js';
import { type Grid, indexOf, type Place } from '../grid.js';
import { box, type Pen } from './pen.js';

export const DEEP_WATER = '#24608f';

/** Ground above each height has that colour. */
const BANDS: readonly [height: number, color: string][] = [
  [-0.2, '#2b72a1'],
  [-0.09, '#3b8fb8'],
  [-0.022, '#86cbd6'],
  [0, '#dfd2a0'],
  [0.06, '#69ac72'],
  [0.24, '#5ea46e'],
  [0.45, '#559b6a'],
  [0.66, '#4c9167'],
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
