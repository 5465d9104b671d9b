import type { ComponentType } from '../polled/component-type.js';
import type { Entities } from '../polled/entities.js';
import { kindOfArray } from '../polled/field.js';
import type { Keeper, Refill } from '../polled/keeper.js';
import type { Life } from '../polled/library.js';
import type { Rewinder } from '../polled/rewinder.js';
import { isRoster, type Roster, replaceIn } from '../polled/roster.js';
import type { Api } from './bitecs-api.js';
import { Leftovers } from './leftovers.js';
import { arraysOf, isPair } from './stores.js';

/** The private parts of bitecs 0.4. */
interface SparseSet {
  readonly dense: ArrayLike<number>;
  add(eid: number): void;
  reset(): void;
}

type Masks = Record<number, number | undefined>;

interface Query extends SparseSet {
  readonly toRemove: SparseSet;
  readonly allComponents: unknown[];
  readonly notComponents: unknown[];
  readonly generations: number[];
  readonly masks: Masks;
  readonly notMasks: Masks;
  readonly orMasks: Masks;
}

interface Hierarchy {
  depths: Uint32Array;
  maxDepth: number;
  readonly dirty: SparseSet;
  readonly depthToEntities: Map<number, SparseSet>;
}

interface Context {
  readonly entityIndex: {
    aliveCount: number;
    maxId: number;
    dense: number[];
    sparse: number[];
    versioning: boolean;
    entityMask: number;
  };
  readonly entityMasks: number[][];
  readonly entityComponents: Roster;
  readonly componentMap: Map<unknown, { generationId: number; bitflag: number; queries: Set<Query> }>;
  readonly queries: Set<Query>;
  readonly queriesHashMap: Map<string, Query>;
  readonly notQueries: Set<Query>;
  readonly dirtyQueries: Set<Query>;
  readonly entitiesWithRelations: Set<unknown>;
  readonly hierarchyData: Map<unknown, Hierarchy>;
  readonly hierarchyActiveRelations: Set<unknown>;
  readonly hierarchyQueryCache: Map<unknown, unknown>;
}

const LOOK_ONLY = 'so its past can be looked at but not resumed.';

function hasKnownShape(found: unknown): found is Context {
  const context = (found ?? {}) as Partial<Context>;
  const { entityIndex: index, componentMap, queriesHashMap, hierarchyData, hierarchyQueryCache } = context;
  const sets = [
    context.queries,
    context.notQueries,
    context.dirtyQueries,
    context.entitiesWithRelations,
    context.hierarchyActiveRelations,
  ];
  return (
    [index?.dense, index?.sparse, context.entityMasks].every(Array.isArray) &&
    [componentMap, queriesHashMap, hierarchyData, hierarchyQueryCache].every((map) => map instanceof Map) &&
    sets.every((set) => set instanceof Set) &&
    isRoster(context.entityComponents)
  );
}

/** The bits of an id that are not its version, in a world whose ids have versions. */
export function versionedIdMask(internals: unknown): number | undefined {
  const index = (internals as Partial<Context> | undefined)?.entityIndex;
  return index?.versioning ? index.entityMask : undefined;
}

function refill(set: SparseSet, items: unknown[]): void {
  set.reset();
  for (const item of items) set.add(item as number);
}

const SPARSE_SET: Refill<SparseSet> = { fill: refill, drop: (set) => set.reset() };

class BitecsRewinder implements Rewinder<number> {
  private readonly context: Context;
  private readonly entities: Entities<number>;
  private readonly prefab: unknown;
  private readonly leftovers: Leftovers;
  private readonly hashes = new WeakMap<Query, string>();
  /** For each query, whether a system made it. Any other may have observers, which nothing would add again. */
  private readonly bySystem = new WeakMap<Query, boolean>();
  private counted = 0;
  private readonly query: Refill<Query> = {
    fill: (query, items, returning) => {
      if (returning) this.register(query, true);
      refill(query, items);
    },
    // The system will make the query again, in the order that entities then have.
    drop: (query) => (this.bySystem.get(query) ? this.register(query, false) : this.populate(query)),
  };
  private readonly versioned: Refill<number[]> = {
    fill: (sparse, items) => {
      for (let i = 0; i < items.length; i += 2) sparse[items[i] as number] = items[i + 1] as number;
    },
  };

  constructor(context: Context, entities: Entities<number>, prefab: unknown, types: () => ComponentType[]) {
    this.context = context;
    this.entities = entities;
    this.prefab = prefab;
    this.leftovers = new Leftovers(entities, types);
  }

  epoch(): object {
    return this.context.entityIndex;
  }

  obstacle(): string | undefined {
    const { entityIndex, entityComponents } = this.context;
    return entityIndex.aliveCount === entityComponents.size
      ? undefined
      : `This world shares its ids with another, ${LOOK_ONLY}`;
  }

  aroundSystem(ran: boolean): void {
    const { queries } = this.context;
    if (queries.size === this.counted) return;
    for (const query of queries) if (!this.bySystem.has(query)) this.bySystem.set(query, ran);
    this.counted = queries.size;
  }

  keep(keeper: Keeper): void {
    const { context } = this;
    const { entityIndex: index } = context;
    keeper.fields(index, 'aliveCount', 'maxId');
    keeper.array(index.dense);
    keeper.array(index.sparse, index.maxId + 1);
    if (index.versioning)
      keeper.list(
        index.sparse,
        this.versioned,
        index.dense.flatMap((eid) => [eid, index.sparse[eid]]),
      );
    else this.leftovers.keep(keeper, index.maxId + 1);
    for (const set of [context.dirtyQueries, context.entitiesWithRelations, context.hierarchyActiveRelations])
      keeper.set(set);
    for (const map of [context.hierarchyData, context.hierarchyQueryCache]) keeper.map(map);
    for (const [hash, query] of context.queriesHashMap) this.hashes.set(query, hash);
    for (const query of context.queries) {
      keeper.list(query, this.query, query.dense);
      if (query.toRemove.dense.length > 0) keeper.list(query.toRemove, SPARSE_SET, query.toRemove.dense);
    }
    for (const hierarchy of context.hierarchyData.values()) {
      keeper.fields(hierarchy, 'depths', 'maxDepth');
      keeper.array(hierarchy.depths);
      keeper.map(hierarchy.depthToEntities);
      for (const set of [hierarchy.dirty, ...hierarchy.depthToEntities.values()])
        keeper.list(set, SPARSE_SET, set.dense);
    }
  }

  replace(_: number, ...lives: (Life<number> | undefined)[]): void {
    const { entityComponents, entityMasks, componentMap } = this.context;
    const [was, now] = lives;
    // A pair's store is not kept for entities that lack the pair, and is most likely to have been empty.
    for (const member of was?.members.filter((each) => isPair(each) && !now?.members.includes(each)) ?? [])
      for (const { cells } of arraysOf(member as object))
        cells()[was?.handle ?? 0] = kindOfArray(cells()) ? 0 : cells()[0];
    const bitOf = (component: unknown) => componentMap.get(component) ?? { generationId: 0, bitflag: 0 };
    replaceIn(entityComponents, entityMasks, bitOf, ...lives.map((life) => life && { ...life, index: life.handle }));
  }

  /** `getAllEntities` gives the roster's order, which is that of birth. */
  replaced(): void {
    const { lives, births } = this.entities;
    const roster = this.context.entityComponents;
    roster.clear();
    for (const slot of [...lives.keys()].sort((a, b) => births[a] - births[b])) {
      const life = lives[slot];
      if (life) roster.set(life.handle, life.token as Set<unknown>);
    }
  }

  private register(query: Query, on: boolean): void {
    const { queries, queriesHashMap, notQueries, componentMap } = this.context;
    const hash = this.hashes.get(query) ?? '';
    const sets = query.allComponents.map((component) => componentMap.get(component)?.queries);
    for (const set of [queries, query.notComponents.length > 0 ? notQueries : undefined, ...sets])
      set?.[on ? 'add' : 'delete'](query);
    if (on) queriesHashMap.set(hash, query);
    else if (queriesHashMap.get(hash) === query) queriesHashMap.delete(hash);
    this.counted = -1;
  }

  private populate(query: Query): void {
    const { entityIndex, entityMasks, entityComponents } = this.context;
    const { generations, masks, notMasks, orMasks } = query;
    const matches = (eid: number) => {
      const held = (wanted: Masks, generation: number) => entityMasks[generation][eid] & (wanted[generation] ?? 0);
      return (
        !entityComponents.get(eid)?.has(this.prefab) &&
        generations.every((each) => held(masks, each) === (masks[each] ?? 0) && held(notMasks, each) === 0) &&
        (Object.keys(orMasks).length === 0 || generations.some((each) => held(orMasks, each) !== 0))
      );
    };
    refill(query, entityIndex.dense.slice(0, entityIndex.aliveCount).filter(matches));
  }
}

/** Rewinds a bitecs world, or says why it cannot. */
export function bitecsRewinder(
  { version, internals, builtIn }: Api,
  entities: Entities<number>,
  types: () => ComponentType[],
): Rewinder<number> | string {
  if (version === '0.3') return `bitecs 0.3 keeps its free ids where nothing can put them back, ${LOOK_ONLY}`;
  if (!hasKnownShape(internals)) return `This world's private parts are not those of bitecs 0.4, ${LOOK_ONLY}`;
  return new BitecsRewinder(internals, entities, (builtIn as { Prefab?: unknown }).Prefab, types);
}
