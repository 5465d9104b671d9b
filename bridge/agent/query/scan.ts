import type { ArchetypeReader, EntityKey } from '../../adapters/interface/adapter.js';
import { isNumberKind } from '../../fields/field-check.js';
import { compareForSort } from '../../values/sort-order.js';
import type { CompiledQuery, QueryContext, RowFilter } from './compile.js';
import type { FieldRef } from './field-ref.js';
import { firstOf, Scratch } from './scratch.js';
import { selectWindow } from './select-window.js';

/** Without a sort, up to this many matches come in id order. More come as stored, which takes no work per entity. */
const ID_ORDER_LIMIT = 20_000;

/** Rows tested between two yields. */
const STRIDE = 1024;

export interface Sort {
  /** Undefined sorts by id. */
  readonly field: FieldRef | undefined;
  readonly descending: boolean;
}

export interface ScanResult {
  readonly total: number;
  /** The matches from `offset` on, up to `limit` of them. */
  readonly entities: readonly EntityKey[];
}

interface Candidates {
  readonly count: number;
  readonly entities: ArrayLike<EntityKey>;
  readonly filter: RowFilter;
  /** The sort keys: a column of numbers, or a reader of any value. */
  readonly key?: ArrayLike<number> | ((row: number) => unknown) | undefined;
}

/**
 * The matches found so far, with their sort keys. All candidates are first copied into these arrays, and those that
 * match are then moved to the front.
 */
class Matches {
  readonly entities: Float64Array;
  readonly keys: Float64Array | unknown[] | undefined;
  count = 0;
  private filled = 0;

  constructor(capacity: number, field: FieldRef | undefined, scratch: Scratch) {
    this.entities = scratch.take(Float64Array, capacity);
    this.keys = field && (isNumberKind(field.field.kind) ? scratch.take(Float64Array, capacity) : []);
  }

  /** Copies an archetype's ids and, where they are in a column of numbers, its keys. */
  enter(
    { entities, count }: ArchetypeReader,
    numbers: ArrayLike<number> | undefined,
  ): Pick<Candidates, 'count' | 'entities' | 'key'> {
    const start = this.filled;
    const copy = (from: ArrayLike<number>, to: Float64Array) => {
      to.set(firstOf(from, count), start);
      return to.subarray(start, start + count);
    };
    this.filled += count;
    return { count, entities: copy(entities, this.entities), key: numbers && copy(numbers, this.keys as Float64Array) };
  }

  collect({ entities, filter, key }: Candidates, start: number, end: number): void {
    const { keys } = this;
    for (let row = start; row < end; row++) {
      if (typeof filter === 'function' && !filter(row, entities[row])) continue;
      if (typeof key === 'object') (keys as Float64Array)[this.count] = key[row];
      else if (keys) keys[this.count] = key ? key(row) : NaN;
      this.entities[this.count++] = entities[row];
    }
  }
}

function comparer({ entities, keys }: Matches, descending: boolean): (a: number, b: number) => number {
  const sign = descending ? -1 : 1;
  if (keys === undefined) return (a, b) => sign * (entities[a] - entities[b]);
  if (keys instanceof Float64Array) {
    return (a, b) => {
      if (keys[a] < keys[b]) return -sign;
      if (keys[a] > keys[b]) return sign;
      return Number(Number.isNaN(keys[a])) - Number(Number.isNaN(keys[b])) || (entities[a] < entities[b] ? -1 : 1);
    };
  }
  return (a, b) => compareForSort(keys[a], keys[b], descending) || entities[a] - entities[b];
}

function storedWindow(
  groups: readonly Pick<Candidates, 'count' | 'entities'>[],
  offset: number,
  limit: number,
): EntityKey[] {
  const window: EntityKey[] = [];
  let skip = offset;
  for (const { count, entities } of groups) {
    for (let row = skip; row < count && window.length < limit; row++) window.push(entities[row]);
    skip = Math.max(0, skip - count);
  }
  return window;
}

/** The most fields that memory is reserved for. A search for NaN names every field, but few entities have them all. */
const MAX_FIELDS = 4;

/** The scratch memory that a scan of `count` entities needs: for copies of ids and fields, and for the matches. */
export function scanBytes({ fields }: CompiledQuery, sort: Sort | undefined, count: number): number {
  return sort || fields > 0 ? count * (8 + 8 * Math.min(fields, MAX_FIELDS) + (sort ? 12 : 0)) : 0;
}

/**
 * Finds one page of a query's matches, yielding now and then so that the game can run. It copies what it needs before
 * the first yield, so the result describes that one moment.
 */
export function* scan(
  query: CompiledQuery,
  queryContext: QueryContext,
  sort: Sort | undefined,
  offset: number,
  limit: number,
): Generator<void, ScanResult> {
  const filterFor = query.plan(queryContext);
  const found = queryContext.reader
    .archetypes()
    .filter(({ count }) => count > 0)
    .map((archetype) => ({ archetype, filter: filterFor(archetype) }))
    .filter(({ filter }) => filter !== false);
  const most = found.reduce((sum, { archetype }) => sum + archetype.count, 0);
  if (found.every(({ filter }) => filter === true) && (limit === 0 || (!sort && most > ID_ORDER_LIMIT))) {
    return {
      total: most,
      entities: storedWindow(
        found.map(({ archetype }) => archetype),
        offset,
        limit,
      ),
    };
  }

  const scratch = queryContext.scratch || new Scratch();
  const matches = new Matches(most, sort?.field, scratch);
  const groups = found.map(({ archetype, filter }): Candidates => {
    const { count, entities, key } = matches.enter(archetype, sort?.field?.numbersIn(archetype, false));
    return { count, entities, filter, key: key ?? sort?.field?.in(archetype, scratch) };
  });
  for (const group of groups) {
    for (let start = 0; start < group.count; start += STRIDE) {
      yield;
      matches.collect(group, start, Math.min(group.count, start + STRIDE));
    }
  }

  const total = matches.count;
  if (!sort && total > ID_ORDER_LIMIT) return { total, entities: storedWindow([matches], offset, limit) };
  const order = scratch.take(Uint32Array, total);
  for (let start = 0; start < total; start += STRIDE) {
    for (let i = start, end = Math.min(total, start + STRIDE); i < end; i++) order[i] = i;
    yield;
  }
  yield* selectWindow(order, offset, offset + limit, comparer(matches, sort?.descending ?? false));
  return { total, entities: Array.from(order.subarray(offset, offset + limit), (i) => matches.entities[i]) };
}
