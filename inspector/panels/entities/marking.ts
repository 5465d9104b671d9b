import { LIMITS } from '../../../bridge/protocol/constants.js';
import { command, inform, type Sort, selectEntity, useStore } from '../../state/store.js';
import { formatCount } from '../../values/format.js';

/** The place in the table where a range begins. */
let anchor = 0;

interface Keys {
  readonly shiftKey: boolean;
  readonly ctrlKey: boolean;
  readonly metaKey: boolean;
}

/** Selects the entity at `index` of a query's matches: alone, with Ctrl as one more, or with Shift as the end of a range. */
export function markEntity(
  id: string,
  index: number,
  { shiftKey, ctrlKey, metaKey }: Keys,
  query: string,
  sort: Sort | undefined,
): void {
  const { entity, marked } = useStore.getState();
  if (shiftKey && entity !== undefined) {
    const count = Math.abs(index - anchor) + 1;
    if (count > LIMITS.page) {
      inform(`A range can have ${formatCount(LIMITS.page)} rows. For more, narrow the query and select all matches.`);
      return;
    }
    useStore.setState({ entity: id });
    // The range may reach beyond the rows that are in the page.
    command(async (game) => {
      const { rows } = await game.query(query, { sort, offset: Math.min(index, anchor), limit: count, depth: 0 });
      if (useStore.getState().entity === id) useStore.setState({ marked: rows.map((row) => row.id) });
    });
    return;
  }
  anchor = index;
  selectEntity(id);
  if (!ctrlKey && !metaKey) return;
  const before = marked === 'all' ? [] : marked.length > 0 || entity === undefined ? marked : [entity];
  const after = before.includes(id) ? before.filter((other) => other !== id) : [...before, id];
  useStore.setState({ marked: after, entity: after.at(-1) });
}
