import type { LibraryStateWriter, ListRestorer } from '../polled/rewinding/library-state.js';
import { QueryOrigins } from '../polled/rewinding/query-origins.js';
import { TrackedList, trackedMap } from '../polled/rewinding/tracked-list.js';
import { ID_MASK, type Koota } from './koota-api.js';
import {
  type Context,
  type Filter,
  filtersOf,
  gameListenersIn,
  instancesIn,
  isKnownQuery,
  type Listener,
  type Query,
  type SparseSet,
  traitOf,
} from './koota-internals.js';
import { asTargets, matcherOf, type TargetQueryOf, type WorldStructure } from './koota-matching.js';

function refill(set: SparseSet, items: readonly unknown[]): void {
  set.clear();
  for (const item of items) set.add(item as number);
}

const SPARSE_SET: ListRestorer<SparseSet> = { fill: refill };

/** Restores one of a query's sets. It also raises the version, since `useQuery` caches its result by that. */
const restorerOf = (part: 'entities' | 'toRemove'): ListRestorer<Query> => ({
  fill: (query, items) => {
    refill(query[part], items);
    query.version++;
  },
});

const [MEMBERS, REMOVALS] = [restorerOf('entities'), restorerOf('toRemove')];

/**
 * Saves rows of masks, up to `slots`. koota also writes to some rows at whole handles, which would make them huge to
 * copy.
 */
export function saveMasks(writer: LibraryStateWriter, rows: (number[] | undefined)[], slots: number): void {
  writer.array(rows);
  for (const row of rows) if (row) writer.array(row, slots);
}

/** Saves one query. Reading its sets copies them, so they are only read when the query may have changed. */
class QueryRecorder {
  readonly query: Query;
  private readonly isKnown: boolean;
  private readonly members: TrackedList<Query>;
  private readonly removals: TrackedList<Query>;
  private readonly targets: SparseSet[];
  private version = -1;
  private wasDirty = false;

  constructor(koota: Koota, query: Query) {
    this.query = query;
    this.isKnown = isKnownQuery(query);
    this.members = new TrackedList(query, MEMBERS, ({ entities }) => entities.dense);
    this.removals = new TrackedList(query, REMOVALS, ({ toRemove }) => toRemove.dense);
    this.targets = filtersOf(koota, query).flatMap(({ targetQueryMatches }) => targetQueryMatches ?? []);
  }

  save(writer: LibraryStateWriter, { dirtyQueries, entityIndex: { maxId } }: Context): void {
    const { query } = this;
    if (!this.isKnown) return;
    // Committing removals and draining a tracking query leave the version as it is.
    const changed = query.version !== this.version || this.wasDirty || query.isTracking;
    this.version = query.version;
    this.wasDirty = dirtyQueries.size > 0 && dirtyQueries.has(query);
    this.members.save(writer, changed);
    this.removals.save(writer, changed);
    for (const set of this.targets) writer.list(set, SPARSE_SET, set.dense);
    if (!query.isTracking) return;
    if (query.trackingGroups) for (const { trackers } of query.trackingGroups) saveMasks(writer, trackers, maxId);
    else if (query.bitmasks) {
      for (const { addedTracker, removedTracker, changedTracker } of query.bitmasks) {
        writer.array(addedTracker, maxId);
        writer.array(removedTracker, maxId);
        writer.array(changedTracker, maxId);
      }
    }
  }
}

/** Records and restores a koota world's queries: which there are, the order of each, and what it has tracked. */
export class KootaQueries {
  readonly targetQueryOf: TargetQueryOf = (filter) => this.targetQueries.get(filter);
  private readonly koota: Koota;
  private readonly context: Context;
  private readonly origins = new QueryOrigins(() => this.context.queriesHashMap.values());
  /** In the order of the world's queries. */
  private readonly recorders: QueryRecorder[] = [];
  private readonly targetQueries = new WeakMap<Filter, Query>();
  /** For a query that a rewind has removed, the subscriptions that it had to its target queries. */
  private readonly subscriptions = new WeakMap<Query, [Set<Listener>, Listener][]>();
  private readonly byHash = trackedMap(() => this.context.queriesHashMap);
  private renamed = 0;

  constructor(koota: Koota, context: Context) {
    this.koota = koota;
    this.context = context;
  }

  aroundSystem(ran: boolean): void {
    this.origins.note(ran, this.context.queriesHashMap.size);
  }

  save(writer: LibraryStateWriter): void {
    const { context, recorders } = this;
    writer.set(context.dirtyQueries);
    let haveQueriesChanged = recorders.length !== context.queriesHashMap.size || recorders.length === 0;
    let i = 0;
    for (const query of context.queriesHashMap.values()) {
      const isNew = recorders[i]?.query !== query;
      if (isNew) recorders[i] = this.recorderFor(query);
      recorders[i++].save(writer, context);
      haveQueriesChanged ||= isNew;
    }
    if (haveQueriesChanged) recorders.length = i;
    this.byHash.save(writer, haveQueriesChanged);
  }

  aroundRestore(restore: () => void): void {
    const { queriesHashMap: byHash, queryInstances = [] } = this.context;
    const before = new Set(byHash.values());
    restore();
    const after = new Set(byHash.values());
    const later = [...before].filter((query) => !after.has(query));
    const staying = new Set(later.filter(isListenedTo));
    for (const query of staying) for (const inner of this.innerOf(query)) if (!after.has(inner)) staying.add(inner);
    for (const query of later) {
      if (!staying.has(query)) this.unregister(query);
      else byHash.set(this.keyFor(query), query);
    }
    for (const query of staying) this.populate(query);
    // If a query came back, all are registered again, since listeners are called in the order of registration.
    if ([...after].some((query) => !before.has(query))) for (const query of byHash.values()) this.register(query);
    queryInstances.forEach((query, id) => {
      if (query && byHash.get(query.hash) !== query) queryInstances[id] = undefined;
    });
    this.origins.expire();
    this.recorders.length = 0;
  }

  private recorderFor(query: Query): QueryRecorder {
    for (const filter of filtersOf(this.koota, query)) {
      const inner = filter.targetQueryRef && this.context.queriesHashMap.get(filter.targetQueryRef.hash);
      if (inner && !this.targetQueries.has(filter)) this.targetQueries.set(filter, inner);
    }
    return new QueryRecorder(this.koota, query);
  }

  private innerOf(query: Query): Query[] {
    return filtersOf(this.koota, query).flatMap((filter) => this.targetQueryOf(filter) ?? []);
  }

  /**
   * The key for a query that did not exist at the wanted moment, but stays because it has listeners. A system's query
   * gets a new key, so that the system creates its own again. A query of `useQuery` keeps its hash, by which the hook
   * finds it. Such a query is recognised by having one listener for both events.
   */
  private keyFor(query: Query): string {
    const { hash, addSubscriptions, removeSubscriptions } = query;
    const isUseQuery = [...addSubscriptions].some((listener) => removeSubscriptions.has(listener));
    const keepsHash = isUseQuery || hash === '' || !this.origins.isFromSystem(query);
    return keepsHash && !this.context.queriesHashMap.has(hash) ? hash : `${hash} #${++this.renamed}`;
  }

  /** The sets through which koota keeps a query up to date. */
  private setsFor(query: Query): Set<Query>[] {
    const { koota, context } = this;
    const own = query.traitInstances.all.map(
      ({ queries, trackingQueries }) => (query.isTracking && trackingQueries) || queries,
    );
    const related = filtersOf(koota, query).flatMap(
      ({ relation }) => instancesIn(context)[traitOf(koota, relation).id]?.relationQueries ?? [],
    );
    return [context.notQueries, ...own, ...related];
  }

  private unregister(query: Query): void {
    for (const set of this.setsFor(query)) set.delete(query);
    const sets = this.innerOf(query).flatMap((inner) => [inner.addSubscriptions, inner.removeSubscriptions]);
    const all = sets.flatMap((set) => Array.from(set, (listener): [Set<Listener>, Listener] => [set, listener]));
    for (const unsubscribe of query.cleanup ?? []) unsubscribe();
    this.subscriptions.set(
      query,
      all.filter(([set, listener]) => !set.has(listener)),
    );
  }

  private register(query: Query): void {
    for (const set of this.setsFor(query)) {
      set.delete(query);
      set.add(query);
    }
    for (const [set, listener] of this.subscriptions.get(query) ?? []) set.add(listener);
    this.subscriptions.delete(query);
  }

  /** Fills a query as if it had just been created. A tracking query starts empty. */
  private populate(query: Query): void {
    const { koota, context, targetQueryOf } = this;
    const { dense, sparse, aliveCount } = context.entityIndex;
    const world: WorldStructure = {
      traitsAt: (slot) => [...(context.entityTraits.get(dense[sparse[slot]]) ?? [])],
      targetsAt: (slot, trait) => asTargets(instancesIn(context)[trait.id]?.relationTargets?.[slot]),
    };
    const membersOf = (each: Query | undefined) => {
      const matches = each && !each.isTracking && matcherOf(koota, each, targetQueryOf);
      return matches ? dense.slice(0, aliveCount).filter((entity) => matches(world, entity & ID_MASK)) : [];
    };
    MEMBERS.fill(query, membersOf(query), false);
    query.toRemove.clear();
    for (const filter of filtersOf(koota, query))
      if (filter.targetQueryMatches) refill(filter.targetQueryMatches, membersOf(targetQueryOf(filter)));
    const trackers =
      query.trackingGroups?.flatMap((group) => group.trackers) ??
      query.bitmasks?.flatMap((mask) => [mask.addedTracker, mask.removedTracker, mask.changedTracker]);
    for (const tracker of trackers ?? []) if (tracker) tracker.length = 0;
  }
}

const isListenedTo = ({ addSubscriptions, removeSubscriptions }: Query) =>
  gameListenersIn(addSubscriptions).length + gameListenersIn(removeSubscriptions).length > 0;
