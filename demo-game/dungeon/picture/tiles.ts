import { at, isOpen, type Rows, Tile } from '../shared/grid.js';
import { createLayer, TILE } from './art.js';

/** Fills a rectangle, given in pixels from the tile's top left. */
type Brush = (color: string, x: number, y: number, width?: number, height?: number) => void;

/** A whole number below its argument. For one cell, the same calls always give the same numbers. */
type Dice = (sides: number) => number;

const FLAGSTONES = ['#6b6577', '#676173', '#706a7b', '#645e70'];
const BRICKS = ['#a58878', '#977b70', '#b09280', '#8d736c'];
const MOSS = ['#6f8f5a', '#5b7a52'];

function diceFor(x: number, y: number): Dice {
  let state = Math.imul(x + 1, 0x9e37_79b1) ^ Math.imul(y + 1, 0x85eb_ca6b);
  return (sides) => {
    state = Math.imul(state ^ (state >>> 15), 0x2c1b_3c6d) + 0x297a_2d39;
    return (state >>> 12) % sides;
  };
}

function paintFlagstone(fill: Brush, roll: Dice): void {
  fill('#524c60', 0, 0, TILE, TILE);
  fill(FLAGSTONES[roll(4)], 0, 0, TILE - 1, TILE - 1);
  fill('#ffffff12', 0, 0, TILE - 1, 1);
  const [mark, x, y] = [roll(12), 1 + roll(6), 2 + roll(6)];
  if (mark < 2) for (let i = 0; i < 3; i++) fill('#544e62', x + i, y + i - (i >> 1), 2);
  else if (mark < 3) for (let i = 0; i < 7; i++) fill(MOSS[roll(2)], x + roll(4), y + roll(3), 1 + roll(2));
  else if (mark < 5) fill('#575165', 0, 5, TILE - 1);
  else if (mark < 8) fill('#7d7788', x, y, 2);
}

function paintCobbles(fill: Brush, roll: Dice): void {
  fill('#65565a', 0, 0, TILE, TILE);
  for (let i = 0; i < 9; i++) {
    const [x, y] = [(i % 3) * 4, Math.floor(i / 3) * 4];
    if (roll(4) > 0) fill(roll(2) ? '#7f6e6c' : '#756467', x + roll(2), y + roll(2), 2 + roll(2), 2);
  }
}

function paintStairs(fill: Brush): void {
  fill('#c9bfb4', 0, 0, TILE, TILE);
  fill('#0d0a16', 1, 1, TILE - 2, TILE - 2);
  for (const [i, color] of ['#b7d3e6', '#84a3c4', '#566f9c', '#333f6b'].entries())
    fill(color, 1 + Math.round(i * 2.5), 2 + i * 2, 2, 9 - i * 2);
}

/** The side of a wall that faces the viewer. */
function paintBricks(fill: Brush, roll: Dice): void {
  fill('#54414a', 0, 0, TILE, TILE);
  for (let course = 0; course < 3; course++) {
    for (let x = course % 2 ? -3 : 0; x < TILE; x += 6) {
      const left = Math.max(0, x);
      fill(BRICKS[roll(4)], left, 3 + course * 3, Math.min(TILE, x + 5) - left, 2);
    }
  }
  if (roll(5) === 0) for (let i = 0; i < 4; i++) fill(MOSS[roll(2)], 3 + i + roll(2), 3, 1, 1 + roll(6));
  fill('#d2bba2', 0, 0, TILE, 2);
}

/** A wall from above: a rim wherever it meets a floor or a face. */
function paintRim(fill: Brush, open: (dx: number, dy: number) => boolean): void {
  const RIM = 4;
  const spans = [
    [0, RIM],
    [0, TILE],
    [TILE - RIM, RIM],
  ];
  for (const [color, inset] of [
    ['#54414a', 0],
    ['#b39a88', 1],
  ] as const) {
    for (let dy = -1; dy <= 1; dy++) {
      for (let dx = -1; dx <= 1; dx++) {
        if (!open(dx, dy)) continue;
        // A floor below and to one side has a face above it, which this rim has to run along.
        const [[x, width], [y, height]] = [spans[dx + 1], spans[dy === 1 ? 1 : dy + 1]];
        fill(color, x + (dx > 0 ? inset : 0), y, width - (dx === 0 ? 0 : inset), height - (dy < 0 ? inset : 0));
      }
    }
  }
  for (const y of [3, 9]) {
    if (open(-1, 0) || open(-1, 1)) fill('#8d736c', 0, y, RIM - 1);
    if (open(1, 0) || open(1, 1)) fill('#8d736c', TILE - RIM + 1, y, RIM - 1);
    if (open(0, -1)) fill('#8d736c', y, 0, 1, RIM - 1);
  }
}

/** The solid rock around the rooms, as an image that repeats without a seam. */
export function paintRock(): HTMLCanvasElement {
  const [side, course] = [TILE * 12, TILE / 2];
  const layer = createLayer(side, side);
  const roll = diceFor(0, 0);
  layer.fillStyle = '#2a2324';
  layer.fillRect(0, 0, side, side);
  for (let y = 0; y < side; y += course) {
    for (let x = roll(TILE); x < side - TILE; x += TILE + roll(2 * TILE)) {
      const width = 5 + roll(7);
      layer.fillStyle = roll(3) ? '#342b2b' : '#3e3331';
      layer.fillRect(x + 1, y, width - 2, course - 1);
      layer.fillRect(x, y + 1, width, course - 3);
    }
  }
  return layer.canvas;
}

/** Paints one cell of a map. How it looks depends on its eight neighbours. */
export function paintTile(context: CanvasRenderingContext2D, rows: Rows, x: number, y: number): void {
  const fill: Brush = (color, left, top, width = 1, height = 1) => {
    context.fillStyle = color;
    context.fillRect(x * TILE + left, y * TILE + top, width, height);
  };
  const open = (dx: number, dy: number) => isOpen(at(rows, x + dx, y + dy));
  const tile = at(rows, x, y);
  const roll = diceFor(x, y);
  context.clearRect(x * TILE, y * TILE, TILE, TILE);
  if (tile === Tile.unknown) return;

  if (tile === Tile.floor) paintFlagstone(fill, roll);
  else if (tile === Tile.corridor) paintCobbles(fill, roll);
  else if (tile === Tile.stairs) paintStairs(fill);
  else if (open(0, 1)) paintBricks(fill, roll);
  else paintRim(fill, open);

  if (tile === Tile.torch) {
    fill('#33242b', 4, 6, 4, 2);
    fill('#33242b', 5, 8, 2, 3);
  }
  const isUnderWall = isOpen(tile) && !open(0, -1) && at(rows, x, y - 1) !== Tile.unknown;
  if (isUnderWall) for (const height of [1, 3]) fill('#120e1c48', 0, 0, TILE, height);
}
