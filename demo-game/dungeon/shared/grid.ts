export const MAP_WIDTH = 56;
export const MAP_HEIGHT = 28;

/** A place on the map, in tiles from its top left. */
export interface Cell {
  readonly x: number;
  readonly y: number;
}

/** One character for each cell, and one string for each row, so that a map can be read and edited in the dashboard. */
export type Rows = readonly string[];

/** What `Level.rows` holds. */
export const Tile = { unknown: ' ', wall: '#', torch: '!', floor: '.', corridor: ',', stairs: '>' } as const;

/** What `Sight.rows` holds. */
export const Seen = { never: ' ', before: '-', now: '*' } as const;

export const DIRECTIONS = {
  north: { dx: 0, dy: -1 },
  east: { dx: 1, dy: 0 },
  south: { dx: 0, dy: 1 },
  west: { dx: -1, dy: 0 },
} as const;

export type Direction = keyof typeof DIRECTIONS;

/** The character of a cell. Off the map it is a space: an unknown tile, never seen. */
export const at = (rows: Rows, x: number, y: number): string => rows[y]?.[x] ?? ' ';

/** Whether creatures and light can pass a tile. */
export const isOpen = (tile: string): boolean => tile === Tile.floor || tile === Tile.corridor || tile === Tile.stairs;

export const sameCell = (a: Cell, b: Cell): boolean => a.x === b.x && a.y === b.y;

/** A whole map, with the character that `choose` gives for each cell. */
export function makeRows(choose: (x: number, y: number) => string): string[] {
  return Array.from({ length: MAP_HEIGHT }, (_, y) => {
    const row: string[] = [];
    for (let x = 0; x < MAP_WIDTH; x++) row.push(choose(x, y));
    return row.join('');
  });
}
