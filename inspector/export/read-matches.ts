import type { Game, Row, Status } from '../../bridge/client/index.js';
import { valueOfField } from '../../bridge/client/results.js';
import { keysOfField } from '../../bridge/fields/part-fields.js';
import { compareForSort } from '../../bridge/values/sort-order.js';
import type { Sort } from '../state/store.js';
import type { Progress } from '../state/tasks.js';
import type { FieldColumn } from './formats.js';
import { idNumber, PAGE_ROWS, readPages } from './read-pages.js';

/** The rows that the Entities panel lists. */
export interface Listing {
  readonly query: string;
  readonly sort: Sort | undefined;
  /** Components whose values are wanted besides those that the query names. */
  readonly include: readonly string[];
}

interface Matches {
  /** The text of each row, in the order of the sort, or else of the ids. */
  readonly lines: string[];
  /** False if the game may have run between two pages. */
  readonly isOneFrame: boolean;
}

async function findSortField(game: Game, path: readonly string[] | undefined): Promise<FieldColumn | undefined> {
  if (path === undefined) return undefined;
  const [component, ...keys] = path;
  const field = (await game.components())
    .find(({ name }) => name === component)
    ?.fields.find((each) => JSON.stringify(keysOfField(each)) === JSON.stringify(keys));
  if (field === undefined) throw new Error(`Cannot sort by ${path.join('.')}: the world has no such field.`);
  return { component, field };
}

const stayedPaused = (before: Status, after: Status) =>
  after.paused && before.frame === after.frame && before.next === after.next;

/**
 * Reads all matches of a query, and turns each into text. For a result of more than one page it pauses the game
 * meanwhile, if the game can be paused.
 */
export async function readMatches(
  game: Game,
  { query, sort, include }: Listing,
  toText: (row: Row) => string,
  { signal, onProgress }: Progress,
): Promise<Matches> {
  const sortBy = await findSortField(game, sort?.field);
  const options = { include: [...include, ...(sortBy ? [sortBy.component] : [])], parts: true };
  const { total } = await game.query(query, { limit: 0 });
  const status = await game.status();
  const pauses = total > PAGE_ROWS && !status.paused && game.info.capabilities.schedule === true;
  const before = pauses ? await game.pause() : status;

  const found: { id: number; sortValue: unknown; text: string }[] = [];
  let pages = 0;
  let after: Status;
  try {
    for await (const rows of readPages(game, query, options)) {
      signal.throwIfAborted();
      for (const row of rows) {
        const id = idNumber(row);
        found.push({
          id,
          sortValue: sortBy ? valueOfField(row, sortBy.component, sortBy.field) : id,
          text: toText(row),
        });
      }
      pages++;
      onProgress(Math.min(1, found.length / (total || 1)));
    }
    after = await game.status();
  } finally {
    if (pauses) await game.resume();
  }

  // The game's own sort cannot be used: a row whose value changes between two pages would be missed or repeated.
  found.sort((a, b) => compareForSort(a.sortValue, b.sortValue, sort?.descending ?? false) || a.id - b.id);
  return {
    lines: found.map(({ text }) => text),
    isOneFrame: pages === 1 || (before.paused && stayedPaused(before, after)),
  };
}
