import { indexOf, type Place } from './grid.js';

/** A path is text, with one of these letters for each tile. */
export const HEADINGS: Readonly<Record<string, { readonly x: number; readonly y: number } | undefined>> = {
  E: { x: 1, y: 0 },
  S: { x: 0, y: 1 },
  W: { x: -1, y: 0 },
  N: { x: 0, y: -1 },
};

/** The tile that a letter leads to. Any other character stays put. */
export function follow({ column, row }: Place, letter: string): Place {
  const { x = 0, y = 0 } = HEADINGS[letter] ?? {};
  return { column: column + x, row: row + y };
}

/** The tiles that a path enters, in order. */
export function placesOn(from: Place, path: string): Place[] {
  let place = from;
  return [...path].map((letter) => {
    place = follow(place, letter);
    return place;
  });
}

/**
 * The cheapest path, or undefined if there is none. `costOf` gives the cost of entering a tile as a whole number from
 * 1, or Infinity. Each bend adds `turnCost`.
 */
export function findPath(from: Place, to: Place, costOf: (place: Place) => number, turnCost = 1): string | undefined {
  // Costs are small whole numbers, so a list for each total serves as the priority queue.
  const queue: { place: Place; path: string; last: number }[][] = [[{ place: from, path: '', last: -1 }]];
  const settled = new Set<number>();
  const stateOf = ({ column, row }: Place, heading: number) => indexOf(column, row) * 5 + heading;
  for (let total = 0; total < queue.length; total++) {
    for (const { place, path, last } of queue[total] ?? []) {
      if (place.column === to.column && place.row === to.row) return path;
      if (settled.has(stateOf(place, last))) continue;
      settled.add(stateOf(place, last));
      for (let heading = 0; heading < 4; heading++) {
        const letter = 'ESWN'[heading];
        const next = follow(place, letter);
        if (indexOf(next.column, next.row) < 0 || settled.has(stateOf(next, heading))) continue;
        const cost = total + costOf(next) + (last >= 0 && last !== heading ? turnCost : 0);
        if (cost === Infinity) continue;
        queue[cost] ??= [];
        queue[cost].push({ place: next, path: path + letter, last: heading });
      }
    }
  }
  return undefined;
}
