import type { TypedArray } from '../../../protocol/value-shape.js';
import type { LibraryStateWriter, ListRestorer } from '../../polled/rewinding/library-state.js';
import { TrackedList, trackedMap, trackedSet } from '../../polled/rewinding/tracked-list.js';
import { fillSparseSet, type OldWorld, type Query } from './old-world.js';

type Shadow = Query['shadows'][number];

const MEMBERS: ListRestorer<Query> = { fill: fillSparseSet };
const ENTERED: ListRestorer<Query> = { fill: ({ entered }, ids) => fillSparseSet(entered, ids) };
const EXITED: ListRestorer<Query> = { fill: ({ exited }, ids) => fillSparseSet(exited, ids) };
const TO_REMOVE: ListRestorer<Query> = { fill: ({ toRemove }, ids) => fillSparseSet(toRemove, ids) };
const CHANGED: ListRestorer<Query> = {
  fill: (query, ids) => {
    query.changed = ids as number[];
  },
};

/** All the numbers of a shadow. The views of an array field share one buffer. */
function cellsOf(shadow: Shadow): Float64Array {
  if (!Array.isArray(shadow)) return shadow as Float64Array;
  const [{ constructor: Kind, buffer }] = shadow;
  return new (Kind as Float64ArrayConstructor)(buffer as ArrayBuffer);
}

/** A shadow is saved up to the first id that has never been used, whose value all later ones have too. */
const SHADOW: ListRestorer<Shadow> = {
  fill: (shadow, items) =>
    cellsOf(shadow)
      .fill(items.at(-1) as number, items.length)
      .set(items as number[]),
};

/** The saved lists of one query. */
class QueryLists {
  readonly query: Query;
  private readonly members: TrackedList<Query>;
  private readonly entered: TrackedList<Query>;
  private readonly exited: TrackedList<Query>;
  private readonly shadows: TrackedList<Shadow>[] = [];
  private readonly cursor: () => number;
  /** How many ids its queues held at the last save. Without a structural change, that can only go down. */
  private waiting = -1;

  constructor(query: Query, cursor: () => number) {
    this.query = query;
    this.cursor = cursor;
    this.members = new TrackedList(query, MEMBERS, ({ dense }) => dense);
    this.entered = new TrackedList(query, ENTERED, ({ entered }) => entered.dense);
    this.exited = new TrackedList(query, EXITED, ({ exited }) => exited.dense);
  }

  /** A read updates the shadows, and the game may sort the array that it gets. */
  save(writer: LibraryStateWriter, hadRemovals: boolean, wasRead: boolean): void {
    const { query, shadows } = this;
    const { structureChanged } = writer;
    const waiting = query.entered.dense.length + query.exited.dense.length;
    this.members.save(writer, structureChanged || hadRemovals || wasRead);
    this.entered.save(writer, structureChanged || waiting !== this.waiting);
    this.exited.save(writer, structureChanged || waiting !== this.waiting);
    this.waiting = waiting;
    writer.list(query, TO_REMOVE, query.toRemove.dense);
    if (query.changedComponents.length === 0) return;
    writer.list(query, CHANGED, query.changed);
    writer.array(query.shadows);
    for (const [i, shadow] of query.shadows.entries()) {
      shadows[i] ??= new TrackedList(shadow, SHADOW, () => this.usedPartOf(shadow));
      shadows[i].save(writer, wasRead);
    }
  }

  private usedPartOf(shadow: Shadow): TypedArray {
    const width = Array.isArray(shadow) ? shadow[0].length : 1;
    return cellsOf(shadow).subarray(0, (this.cursor() + 1) * width);
  }
}

/** Records and restores the queries of a bitecs 0.3 world: which there are, and all that each holds. */
export class OldQueries {
  private readonly parts: () => OldWorld;
  private readonly cursor: () => number;
  /** In the order of the world's queries. */
  private readonly lists: QueryLists[] = [];
  private readonly all = trackedSet(() => this.parts().queries);
  private readonly negated = trackedSet(() => this.parts().notQueries);
  private readonly byFunction = trackedMap(() => this.parts().queryMap);
  /** The queries that the game has read since the last save. */
  private readonly read = new Set<Query>();
  private hadRemovals = false;

  constructor(parts: () => OldWorld, cursor: () => number) {
    this.parts = parts;
    this.cursor = cursor;
  }

  noteRead(query: Query): void {
    this.read.add(query);
  }

  save(writer: LibraryStateWriter): void {
    const { lists, read } = this;
    const { queries, dirtyQueries } = this.parts();
    // Removals are committed later than they are made.
    const { hadRemovals } = this;
    this.hadRemovals = dirtyQueries.size > 0;
    writer.set(dirtyQueries);
    let haveQueriesChanged = lists.length !== queries.size || lists.length === 0;
    let i = 0;
    for (const query of queries) {
      const isNew = lists[i]?.query !== query;
      if (isNew) lists[i] = new QueryLists(query, this.cursor);
      lists[i++].save(writer, hadRemovals, isNew || read.has(query));
      haveQueriesChanged ||= isNew;
    }
    if (haveQueriesChanged) lists.length = i;
    for (const list of [this.all, this.negated, this.byFunction]) list.save(writer, haveQueriesChanged);
    if (read.size > 0) read.clear();
  }

  /** A query that was first used after the wanted moment is taken out. The library makes it again on its next use. */
  aroundRestore(restore: () => void): void {
    const { queries } = this.parts();
    const before = [...queries];
    restore();
    for (const query of before) for (const component of query.allComponents) component.queries.delete(query);
    for (const query of queries) for (const component of query.allComponents) component.queries.add(query);
    this.lists.length = 0;
  }
}
