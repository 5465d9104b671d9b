// Types for the internals of a bitecs 0.3 world, and the way to them.

import type { TypedArray } from '../../../protocol/value-shape.js';
import { type EntityMap, isEntityMap } from '../../polled/mirror/entity-map.js';

export interface SparseSet {
  readonly dense: number[];
  has(eid: number): boolean;
  add(eid: number): void;
  remove(eid: number): void;
}

/** How a world has registered a component. */
export interface Registration {
  readonly generationId: number;
  readonly bitflag: number;
  readonly queries: Set<Query>;
}

/** A world's state of one query. Before 0.3.40, reading `entered` or `exited` replaces that set. */
export interface Query extends SparseSet {
  /** The entities that have left. They stay in `dense` until any query of the world is next read. */
  readonly toRemove: SparseSet;
  readonly entered: SparseSet;
  readonly exited: SparseSet;
  readonly components: object[];
  readonly notComponents: object[];
  readonly changedComponents: object[];
  readonly allComponents: Registration[];
  /** What a `Changed` query gave last. */
  changed: number[];
  /** For each field of a `Changed` query, the values that it has seen. An array field has a view for each id. */
  readonly shadows: (TypedArray | TypedArray[])[];
}

/** The parts of a world. `resetWorld` replaces all of them. */
export interface OldWorld {
  readonly entities: SparseSet;
  readonly entityComponents: EntityMap;
  readonly entityMasks: number[][];
  readonly componentMap: Map<unknown, Registration>;
  /** By the function that `defineQuery` gave. */
  readonly queryMap: Map<object, Query>;
  readonly queries: Set<Query>;
  readonly notQueries: Set<Query>;
  readonly dirtyQueries: Set<Query>;
  /** The two maps in which a deserializer pairs another machine's ids with this world's. */
  readonly localIds: Map<unknown, unknown>[];
}

/**
 * The parts that a world has now, or undefined if they are not those of bitecs 0.3. The library does not export its
 * symbols, so they are found by their descriptions.
 */
export function oldWorldOf(world: object): OldWorld | undefined {
  const held = new Map(Object.getOwnPropertySymbols(world).map((key) => [key.description, Reflect.get(world, key)]));
  const parts: OldWorld = {
    entities: held.get('entitySparseSet'),
    entityComponents: held.get('entityComponents'),
    entityMasks: held.get('entityMasks'),
    componentMap: held.get('componentMap'),
    queryMap: held.get('queryMap'),
    queries: held.get('queries'),
    notQueries: held.get('notQueries'),
    dirtyQueries: held.get('$dirtyQueries'),
    // The second description is misspelled before 0.3.40.
    localIds: [held.get('localEntities'), held.get('localEntityLookup') ?? held.get('localEntityLookp')],
  };
  const isKnown =
    [parts.entities?.dense, parts.entityMasks].every(Array.isArray) &&
    [parts.componentMap, parts.queryMap, ...parts.localIds].every((map) => map instanceof Map) &&
    [parts.queries, parts.notQueries, parts.dirtyQueries].every((set) => set instanceof Set) &&
    isEntityMap(parts.entityComponents);
  return isKnown ? parts : undefined;
}

/** Returns a fast getter of a world's current parts. Once the world has been deleted, it gives the last ones. */
export function followOldWorld(world: object): (() => OldWorld) | undefined {
  const first = oldWorldOf(world);
  if (first === undefined) return undefined;
  const key = Object.getOwnPropertySymbols(world).find(({ description }) => description === 'queryMap') as symbol;
  let parts = first;
  return () => {
    if (Reflect.get(world, key) !== parts.queryMap) parts = oldWorldOf(world) ?? parts;
    return parts;
  };
}

export function fillSparseSet(set: SparseSet, ids: readonly unknown[]): void {
  set.dense.length = 0;
  for (const eid of ids) set.add(eid as number);
}

/** The entities of a query, without those that have left. */
export const membersOf = ({ dense, toRemove }: Query): number[] => dense.filter((eid) => !toRemove.has(eid));
