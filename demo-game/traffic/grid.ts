import { read, type World } from 'tickscope';
import { Cell, COLUMNS, ROWS, Road, Sprite, Terrain } from './components.js';

export interface Place {
  readonly column: number;
  readonly row: number;
}

/** The map as arrays, each indexed by `indexOf`. */
export interface Grid {
  readonly height: Float32Array;
  readonly trees: Uint8Array;
  readonly road: Uint8Array;
  /** Indexes into `FRAMES` and `LIVERIES`. The frame is -1 where nothing is built. */
  readonly frame: Int8Array;
  readonly livery: Uint8Array;
}

/** A tile's place in a grid's arrays, or -1 off the map. */
export const indexOf = (column: number, row: number): number =>
  column >= 0 && column < COLUMNS && row >= 0 && row < ROWS ? row * COLUMNS + column : -1;

export const distance = (a: Place, b: Place): number => Math.hypot(a.column - b.column, a.row - b.row);

/** Whether a tile is dry, and has neither road nor building. */
export const isFree = (grid: Grid, index: number): boolean =>
  grid.height[index] > 0 && !grid.road[index] && grid.frame[index] < 0;

/** Reads the map from the world. That is cheap enough to do whenever it is needed, so no edit or rewind can leave one stale. */
export function survey(world: World): Grid {
  const size = COLUMNS * ROWS;
  const grid = {
    height: new Float32Array(size).fill(-1),
    trees: new Uint8Array(size),
    road: new Uint8Array(size),
    frame: new Int8Array(size).fill(-1),
    livery: new Uint8Array(size),
  };
  world.query(read(Cell), read(Terrain)).eachTable((count, { column, row }, { height, trees }) => {
    for (let i = 0; i < count; i++) {
      const index = indexOf(column[i], row[i]);
      grid.height[index] = height[i];
      grid.trees[index] = trees[i];
    }
  });
  world.query(read(Cell), Road).eachTable((count, { column, row }) => {
    for (let i = 0; i < count; i++) grid.road[indexOf(column[i], row[i])] = 1;
  });
  world.query(read(Cell), read(Sprite)).eachTable((count, { column, row }, { frame, livery }) => {
    for (let i = 0; i < count; i++) {
      const index = indexOf(column[i], row[i]);
      grid.frame[index] = frame[i];
      grid.livery[index] = livery[i];
    }
  });
  return grid;
}
