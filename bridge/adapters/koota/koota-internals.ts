import { type EntityMap, isEntityMap } from '../polled/mirror/entity-map.js';
import { internalsOf, type Koota, type Relation, type Trait } from './koota-api.js';

// Types for the internals of koota 0.6. They differ between patch releases, so the code checks which properties exist.

export interface SparseSet {
  /** Reading it makes a copy. */
  readonly dense: number[];
  add(entity: number): void;
  clear(): void;
}

export type Listener = (entity: number, target?: number) => void;

export interface Listened {
  readonly addSubscriptions: Set<Listener>;
  readonly removeSubscriptions: Set<Listener>;
}

/** koota's data for one trait in one world. */
export interface Instance extends Listened {
  readonly trait: Trait;
  readonly store: unknown[] | Record<string, unknown[]>;
  readonly generationId: number;
  readonly bitflag: number;
  readonly queries: Set<Query>;
  readonly trackingQueries?: Set<Query>;
  readonly relationQueries?: Set<Query>;
  readonly changeSubscriptions: Set<Listener>;
  /** By slot: one target in an exclusive relation, and else a list of them. */
  relationTargets?: (number | number[] | undefined)[];
  /** Since 0.6.6. */
  relationSourcesByTarget?: unknown[];
}

/** A pair in a query. */
export interface Filter {
  readonly relation: Relation;
  readonly target?: number | '*';
  /** Since 0.6.6, a target may be a query, as in `ChildOf(Player)`. */
  readonly targetQueryRef?: { readonly hash: string };
  readonly targetQueryMatches?: SparseSet;
}

export interface Query extends Listened {
  version: number;
  readonly hash: string;
  readonly isTracking: boolean;
  readonly entities: SparseSet;
  readonly toRemove: SparseSet;
  readonly traitInstances: Record<'all' | 'required' | 'forbidden' | 'or', Instance[]>;
  readonly relationFilters?: object[];
  /** What a tracking query (`Added`, `Removed`, `Changed`) has seen. Before 0.6.5 this is in `bitmasks`. */
  readonly trackingGroups?: { readonly trackers: (number[] | undefined)[] }[];
  readonly bitmasks?: Record<'addedTracker' | 'removedTracker' | 'changedTracker', number[]>[];
  /** Ends the subscriptions to its target queries. */
  readonly cleanup?: (() => void)[];
}

/** The internal state of one world. */
export interface Context {
  readonly entityIndex: { aliveCount: number; maxId: number; dense: number[]; sparse: number[] };
  readonly entityMasks: number[][];
  readonly entityTraits: EntityMap;
  /** By the trait's id. Earlier releases call it `traitData`. */
  readonly traitInstances?: (Instance | undefined)[];
  readonly traitData?: (Instance | undefined)[];
  readonly queriesHashMap: Map<string, Query>;
  readonly queryInstances?: (Query | undefined)[];
  readonly notQueries: Set<Query>;
  readonly dirtyQueries: Set<Query>;
  readonly dirtyMasks: Map<number, number[][]>;
  readonly changedMasks: Map<number, number[][]>;
}

export const instancesIn = (context: Partial<Context>) =>
  (context.traitInstances ?? context.traitData) as (Instance | undefined)[];

const isKnownInstance = (instance: Partial<Instance> | undefined) =>
  instance === undefined ||
  [instance.queries, instance.addSubscriptions, instance.changeSubscriptions].every((set) => set instanceof Set);

export function hasKnownShape(context: Partial<Context> | undefined): context is Context {
  const { entityIndex: index, entityMasks, queriesHashMap, dirtyMasks, changedMasks } = context ?? {};
  const instances = instancesIn(context ?? {});
  return (
    [index?.dense, index?.sparse, entityMasks, instances].every(Array.isArray) &&
    [queriesHashMap, dirtyMasks, changedMasks].every((map) => map instanceof Map) &&
    [context?.notQueries, context?.dirtyQueries].every((set) => set instanceof Set) &&
    isEntityMap(context?.entityTraits) &&
    instances.every(isKnownInstance)
  );
}

export const isKnownQuery = ({ entities, toRemove, version, trackingGroups, bitmasks }: Partial<Query>): boolean =>
  [entities?.dense, toRemove?.dense].every(Array.isArray) &&
  typeof version === 'number' &&
  (Array.isArray(trackingGroups) || bitmasks?.every((mask) => Array.isArray(mask.addedTracker)) === true);

/** Before 0.6.6, a pair has its relation and target under `$internal`. */
export const filtersOf = (koota: Koota, { relationFilters = [] }: Query): Filter[] =>
  relationFilters.map((pair) => (internalsOf(koota, pair) ?? pair) as Filter);

export const traitOf = (koota: Koota, relation: Relation) =>
  internalsOf<{ trait: Trait }>(koota, relation)?.trait as Trait;

export const relationOf = (koota: Koota, trait: Trait) =>
  internalsOf<{ relation: Relation | null }>(koota, trait)?.relation ?? undefined;

/**
 * Matches the source of koota's own listeners, which update ordered lists and target queries. Minifiers keep these
 * names.
 */
const OWN_LISTENER = /_(?:append|remove)WithoutSync|targetQueryMatches/;

/** The listeners that the game or its React hooks have subscribed. */
export const gameListenersIn = (listeners: ReadonlySet<Listener>): Listener[] =>
  [...listeners].filter((listener) => !OWN_LISTENER.test(Function.prototype.toString.call(listener)));
