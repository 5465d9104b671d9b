import { type EntityMap, isEntityMap } from '../polled/mirror/entity-map.js';
import type { ListRestorer } from '../polled/rewinding/library-state.js';

// Types for the internals of bitecs 0.4, which a rewind saves and restores.

export interface SparseSet {
  readonly dense: ArrayLike<number>;
  has(eid: number): boolean;
  add(eid: number): void;
  reset(): void;
}

export type Observer = (eid: number) => unknown;

export interface Observable {
  notify: Observer;
}

export interface Query extends SparseSet {
  readonly toRemove: SparseSet;
  readonly allComponents: unknown[];
  readonly notComponents: unknown[];
  readonly orComponents: unknown[];
  readonly addObservable: Observable;
  readonly removeObservable: Observable;
}

export interface Hierarchy {
  depths: Uint32Array;
  maxDepth: number;
  readonly dirty: SparseSet;
  readonly depthToEntities: Map<number, SparseSet>;
}

export interface EntityIndex {
  aliveCount: number;
  maxId: number;
  dense: number[];
  sparse: number[];
  versioning: boolean;
  entityMask: number;
}

/** The internal state of one world. */
export interface Context {
  readonly entityIndex: EntityIndex;
  readonly entityMasks: number[][];
  readonly entityComponents: EntityMap;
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

export function hasKnownShape(found: unknown): found is Context {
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
    isEntityMap(context.entityComponents)
  );
}

export const SPARSE_SET: ListRestorer<SparseSet> = {
  fill: (set, items) => {
    set.reset();
    for (const item of items) set.add(item as number);
  },
  drop: (set) => set.reset(),
};

/** The test of whether an entity with some components belongs in a query. A prefab belongs in none. */
export function matcherOf(query: Query, prefab: unknown): (members: readonly unknown[]) => boolean {
  const { allComponents, notComponents, orComponents } = query;
  const required = [...allComponents];
  for (const component of [...notComponents, ...orComponents]) required.splice(required.indexOf(component), 1);
  return (members) => {
    const has = (component: unknown) => members.includes(component);
    return (
      required.every(has) &&
      !notComponents.some(has) &&
      (orComponents.length === 0 || orComponents.some(has)) &&
      !has(prefab)
    );
  };
}
