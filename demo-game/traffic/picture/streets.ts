import { FRAMES } from '../components.js';
import { type Grid, indexOf, type Place } from '../grid.js';
import { box, type Pen, SHADOW } from './pen.js';

const ASPHALT = '#272e3f';
const KERB = '#7f8d99';
const PAVING = '#66737f';
const LAWN = '#559168';
const RAILING = '#d3ccbd';
const MARKING = '#e9edf470';
const GARDENED = (['park', 'cottage'] as const).map((frame) => FRAMES.indexOf(frame));

const SIDES = [
  [1, 0],
  [0, 1],
  [-1, 0],
  [0, -1],
];

const exitsOf = (grid: Grid, { column, row }: Place) =>
  SIDES.filter(([x, y]) => grid.road[indexOf(column + x, row + y)]);

/** Adds a tile's centre line: straight through, round a bend, or out to each side of a junction. */
function trace(path: Path2D, grid: Grid, place: Place): void {
  const [x, y] = [place.column + 0.5, place.row + 0.5];
  const ends = exitsOf(grid, place).map(([across, down]) => [x + across / 2, y + down / 2]);
  if (ends.length === 2) {
    path.moveTo(ends[0][0], ends[0][1]);
    path.arcTo(x, y, ends[1][0], ends[1][1], 0.5);
    path.lineTo(ends[1][0], ends[1][1]);
    return;
  }
  for (const [endX, endY] of ends.length > 0 ? ends : [[x + 0.01, y]]) {
    path.moveTo(x, y);
    path.lineTo(endX, endY);
  }
}

/** Paints the lots, roads and bridges on `places`. The pen is in tiles. */
export function paintStreets(pen: Pen, grid: Grid, places: readonly Place[]): void {
  const [roads, bridges, markings] = [new Path2D(), new Path2D(), new Path2D()];
  const built = places.filter(({ column, row }) => grid.frame[indexOf(column, row)] >= 0);
  for (const { column, row } of built) box(pen, PAVING, column - 0.14, row - 0.14, 1.28, 1.28, 0.25);
  for (const { column, row } of built) {
    if (GARDENED.includes(grid.frame[indexOf(column, row)]))
      box(pen, LAWN, column + 0.04, row + 0.04, 0.92, 0.92, 0.16);
  }
  for (const place of places) {
    const index = indexOf(place.column, place.row);
    if (!grid.road[index]) continue;
    trace(roads, grid, place);
    if (grid.height[index] < 0.05) trace(bridges, grid, place);
    if (exitsOf(grid, place).length === 2) trace(markings, grid, place);
  }

  const stroke = (path: Path2D, strokeStyle: string, lineWidth: number, lineCap: CanvasLineCap) => {
    Object.assign(pen, { strokeStyle, lineWidth, lineCap });
    pen.stroke(path);
  };
  pen.translate(0.1, 0.22);
  stroke(bridges, SHADOW, 1, 'butt');
  pen.translate(-0.1, -0.22);
  stroke(roads, KERB, 20 / 24, 'round');
  stroke(bridges, RAILING, 1, 'butt');
  stroke(roads, ASPHALT, 18 / 24, 'round');
  pen.setLineDash([0.25, 0.25]);
  pen.lineDashOffset = -0.125;
  stroke(markings, MARKING, 1 / 24, 'butt');
  pen.setLineDash([]);
}
