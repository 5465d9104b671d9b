import { LIMITS } from '../../../bridge/protocol/constants.js';
import { showBriefly } from '../../state/actions/notices.js';
import { markRange, selectEntity, toggleMark } from '../../state/actions/selection.js';
import { type Sort, useStore } from '../../state/store.js';
import { formatCount } from '../../values/format.js';

/** The place in the table where a range begins. */
let anchor = 0;

export interface ModifierKeys {
  readonly shiftKey: boolean;
  readonly ctrlKey: boolean;
  readonly metaKey: boolean;
}

/**
 * Selects the entity at `index` of a query's matches: alone, with Ctrl as one more, or with Shift as the end of a
 * range.
 */
export function markEntity(
  id: string,
  index: number,
  { shiftKey, ctrlKey, metaKey }: ModifierKeys,
  query: string,
  sort: Sort | undefined,
): void {
  if (shiftKey && useStore.getState().entity !== undefined) {
    const count = Math.abs(index - anchor) + 1;
    if (count > LIMITS.page) {
      showBriefly(
        `A range can have ${formatCount(LIMITS.page)} rows. For more, narrow the query and select all matches.`,
      );
      return;
    }
    const range = { sort, offset: Math.min(index, anchor), limit: count, depth: 0 };
    // The range may reach beyond the rows that the table has loaded.
    markRange(id, async (game) => (await game.query(query, range)).rows.map((row) => row.id));
    return;
  }
  anchor = index;
  if (ctrlKey || metaKey) toggleMark(id);
  else selectEntity(id);
}
