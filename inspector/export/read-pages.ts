import type { Game, QueryOptions, Row } from '../../bridge/client/index.js';

/** The rows asked for in one request. */
export const PAGE_ROWS = 5000;

/** Each page repeats this many rows of the one before, which shows whether despawns have moved any row past it. */
const OVERLAP_ROWS = 250;

/** Reading is given up after this many requests for each page that the result has. */
const MAX_READS_PER_PAGE = 10;

/** The number that the game sorts ids by. */
export const idNumber = ({ id }: Row) => Number(id);

const tooQuick = () =>
  new Error('The matches are spawned and despawned faster than they can be read. Narrow the query, and try again.');

/**
 * Reads all matches of a query a page at a time, in no particular order, while the game goes on. An entity that matches
 * from start to end comes exactly once, and any other at most once.
 *
 * A spawn or despawn moves rows from one offset to another, so offsets alone would skip or repeat some. The pages are
 * therefore read in order of id, and one counts only if it begins at or before the last id that was read.
 */
export async function* readPages(
  game: Game,
  query: string,
  options: Pick<QueryOptions, 'include' | 'parts'>,
): AsyncGenerator<Row[]> {
  const read = (offset: number, descending: boolean) =>
    game.read('rows', { ...options, query, offset, limit: PAGE_ROWS, sort: { descending } });

  // The highest ids come first and fix the end, so that a game that keeps spawning cannot make the reading endless.
  const highest = await read(0, true);
  yield highest.rows;
  if (highest.total <= PAGE_ROWS) return;
  if (highest.rows.length === 0) throw tooQuick();
  const endId = idNumber(highest.rows[highest.rows.length - 1]);

  let lastId = -Infinity;
  let offset = 0;
  for (let reads = MAX_READS_PER_PAGE * Math.ceil(highest.total / PAGE_ROWS); reads > 0; reads--) {
    const { rows, total } = await read(offset, false);
    const leavesGap = offset > 0 && (rows.length === 0 || idNumber(rows[0]) > lastId);
    if (leavesGap) {
      offset = Math.max(0, Math.min(offset, total) - PAGE_ROWS / 2);
      continue;
    }
    yield rows.filter((row) => idNumber(row) > lastId && idNumber(row) < endId);
    if (rows.length > 0) lastId = Math.max(lastId, idNumber(rows[rows.length - 1]));
    if (lastId >= endId || offset + PAGE_ROWS >= total) return;
    offset += PAGE_ROWS - OVERLAP_ROWS;
  }
  throw tooQuick();
}
