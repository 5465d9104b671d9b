import type { LibraryStateWriter, ListRestorer } from '../polled/rewinding/library-state.js';
import { QueryOrigins } from '../polled/rewinding/query-origins.js';
import { TrackedList, trackedMap, trackedSet } from '../polled/rewinding/tracked-list.js';
import { type Context, matcherOf, type Query, SPARSE_SET, type SparseSet } from './bitecs-internals.js';
import { isObserved } from './bitecs-listeners.js';

/** The hierarchy depth that bitecs gives an entity until it has computed the real one. */
const NO_DEPTH = 0xffff_ffff;

const DEPTHS: ListRestorer<Uint32Array> = { fill: (depths, items) => depths.fill(NO_DEPTH).set(items as number[]) };

/** It has no `drop`: a query that a rewind removes keeps its entities, since the game may still hold that array. */
const MEMBERS: ListRestorer<SparseSet> = { fill: SPARSE_SET.fill };

const denseOf = (set: SparseSet) => set.dense;

/** Records and restores a bitecs world's queries: which there are, and the order of each. */
export class BitecsQueries {
  private readonly context: Context;
  private readonly prefab: unknown;
  private readonly origins = new QueryOrigins(() => this.context.queries);
  /** In the order of the world's queries. */
  private readonly lists: { query: Query; members: TrackedList<SparseSet> }[] = [];
  private readonly all = trackedSet(() => this.context.queries);
  private readonly byHash = trackedMap(() => this.context.queriesHashMap);
  private hadRemovals = false;

  constructor(context: Context, prefab: unknown) {
    this.context = context;
    this.prefab = prefab;
  }

  aroundSystem(ran: boolean): void {
    this.origins.note(ran, this.context.queries.size);
  }

  save(writer: LibraryStateWriter, structureChanged: boolean): void {
    const { context, lists } = this;
    const { queries, dirtyQueries, hierarchyData } = context;
    // Removals are committed later than they are made, and a hierarchy sorts a query in place.
    const changed = structureChanged || this.hadRemovals || hierarchyData.size > 0;
    this.hadRemovals = dirtyQueries.size > 0;
    writer.set(dirtyQueries);
    let haveQueriesChanged = lists.length !== queries.size || lists.length === 0;
    let i = 0;
    for (const query of queries) {
      const isNew = lists[i]?.query !== query;
      if (isNew) lists[i] = { query, members: new TrackedList<SparseSet>(query, MEMBERS, denseOf) };
      lists[i++].members.save(writer, changed || isNew);
      haveQueriesChanged ||= isNew;
    }
    if (haveQueriesChanged) lists.length = i;
    this.all.save(writer, haveQueriesChanged);
    this.byHash.save(writer, haveQueriesChanged);
    writer.set(context.hierarchyActiveRelations);
    writer.map(hierarchyData);
    writer.map(context.hierarchyQueryCache);
    if (hierarchyData.size > 0) this.saveHierarchies(writer);
    if (this.hadRemovals) for (const { toRemove } of dirtyQueries) writer.list(toRemove, SPARSE_SET, toRemove.dense);
  }

  aroundRestore(restore: () => void): void {
    const { queries, queriesHashMap } = this.context;
    const before = new Set(queries);
    const hashes = new Map(Array.from(queriesHashMap, ([hash, query]) => [query, hash]));
    restore();
    for (const query of [...before].filter((each) => !queries.has(each))) {
      const isFromSystem = this.origins.isFromSystem(query);
      if (isFromSystem && !isObserved(query)) {
        for (const set of this.setsFor(query)) set.delete(query);
        continue;
      }
      // A system's query that stays only for its observers loses its hash, so that the system still creates its own.
      const hash = isFromSystem ? undefined : hashes.get(query);
      if (hash !== undefined && !queriesHashMap.has(hash)) queriesHashMap.set(hash, query);
      queries.add(query);
      this.populate(query);
    }
    // If a query came back, all are registered again, since observers are called in the order of registration.
    for (const query of [...queries].some((each) => !before.has(each)) ? queries : []) {
      for (const set of this.setsFor(query)) {
        set.delete(query);
        set.add(query);
      }
    }
    this.origins.expire();
    this.lists.length = 0;
  }

  private saveHierarchies(writer: LibraryStateWriter): void {
    const { hierarchyData, entityIndex } = this.context;
    for (const hierarchy of hierarchyData.values()) {
      const { depths, dirty, depthToEntities } = hierarchy;
      writer.fields(hierarchy, 'depths', 'maxDepth');
      writer.list(
        depths,
        DEPTHS,
        depths,
        Math.min(depths.length, entityIndex.versioning ? Infinity : entityIndex.maxId + 1),
      );
      writer.map(depthToEntities);
      writer.list(dirty, SPARSE_SET, dirty.dense);
      for (const set of depthToEntities.values()) writer.list(set, SPARSE_SET, set.dense);
    }
  }

  /** The sets through which bitecs keeps a query up to date. */
  private setsFor({ allComponents, notComponents }: Query): Set<Query>[] {
    const { componentMap, notQueries } = this.context;
    const sets = allComponents.flatMap((component) => componentMap.get(component)?.queries ?? []);
    return notComponents.length > 0 ? [...sets, notQueries] : sets;
  }

  private populate(query: Query): void {
    const { entityIndex, entityComponents } = this.context;
    const matches = matcherOf(query, this.prefab);
    const alive = entityIndex.dense.slice(0, entityIndex.aliveCount);
    MEMBERS.fill(
      query,
      alive.filter((eid) => matches([...(entityComponents.get(eid) ?? [])])),
      false,
    );
  }
}
