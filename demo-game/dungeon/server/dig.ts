import { Map as Maps, RNG } from 'rot-js';
import type { Random } from 'tickscope';
import { type Cell, MAP_HEIGHT, MAP_WIDTH, makeRows, Tile } from '../shared/grid.js';

/** The floor of a room. All four edges belong to it. */
export interface Room {
  readonly left: number;
  readonly right: number;
  readonly top: number;
  readonly bottom: number;
  readonly centre: Cell;
}

/** Digs connected rooms and corridors. The first room is the way in, and the one farthest from it has the stairs. */
export function dig(random: Random): { rows: string[]; rooms: Room[] } {
  // rot-js has one generator for the whole program. Seeded afresh for each use, it holds nothing that a rewind misses.
  RNG.setSeed(random.int(1, 2 ** 32 - 1));
  const digger = new Maps.Digger(MAP_WIDTH, MAP_HEIGHT, {
    roomWidth: [7, 12],
    roomHeight: [4, 6],
    corridorLength: [2, 6],
    dugPercentage: 0.33,
    // By default it gives up after a second, so a busy machine would dig another map.
    timeLimit: Infinity,
  });
  const tiles = Array.from({ length: MAP_HEIGHT }, () => new Array<string>(MAP_WIDTH));
  digger.create((x, y, solid) => {
    tiles[y][x] = solid ? Tile.wall : Tile.corridor;
  });

  const rooms = digger.getRooms().map((room): Room => {
    const [x, y] = room.getCenter();
    const centre = { x, y };
    return { left: room.getLeft(), right: room.getRight(), top: room.getTop(), bottom: room.getBottom(), centre };
  });
  for (const { left, right, top, bottom } of rooms) {
    for (let y = top; y <= bottom; y++) tiles[y].fill(Tile.floor, left, right + 1);
    for (const x of [left + 1, right - 1]) if (tiles[top - 1][x] === Tile.wall) tiles[top - 1][x] = Tile.torch;
  }

  const start = rooms[0].centre;
  const distance = ({ centre }: Room) => Math.abs(centre.x - start.x) + Math.abs(centre.y - start.y);
  const { centre: exit } = rooms.reduce((far, room) => (distance(room) > distance(far) ? room : far));
  tiles[exit.y][exit.x] = Tile.stairs;
  return { rows: makeRows((x, y) => tiles[y][x]), rooms };
}
