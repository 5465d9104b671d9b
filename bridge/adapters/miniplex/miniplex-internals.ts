import type { ListRestorer } from '../polled/rewinding/library-state.js';

// Types for the internals of miniplex 2.0, which a rewind saves and restores.

export type Listener = (entity: object) => void;

export interface Event {
  readonly subscribers: Set<Listener>;
}

export interface Bucket {
  _entities: object[];
  _version: number;
  readonly entityPositions: Map<object, number>;
  readonly onEntityAdded: Event;
  readonly onEntityRemoved: Event;
}

export interface Query extends Bucket {
  _isConnected: boolean;
  readonly config: { with: unknown[]; without: unknown[]; predicates: unknown[] };
  want(entity: object): boolean;
}

export interface World extends Bucket {
  readonly queries: Set<Query>;
  readonly entityToId: Map<object, number>;
  readonly idToEntity: Map<number, object>;
  nextId: number;
  addComponent(entity: object, name: string, value: unknown): void;
}

export function hasKnownShape(world: Partial<World>): world is World {
  const maps = [world.entityPositions, world.entityToId, world.idToEntity];
  const sets = [world.queries, world.onEntityAdded?.subscribers, world.onEntityRemoved?.subscribers];
  return (
    Array.isArray(world._entities) &&
    typeof world.nextId === 'number' &&
    maps.every((map) => map instanceof Map) &&
    sets.every((set) => set instanceof Set)
  );
}

export function refill(bucket: Bucket, items: unknown[]): void {
  const { _entities: entities, entityPositions: positions } = bucket;
  for (const [i, entity] of entities.entries()) if (entity !== items[i]) positions.delete(entity);
  for (const [i, entity] of (items as object[]).entries()) {
    if (entities[i] !== entity) positions.set(entity, i);
    entities[i] = entity;
  }
  entities.length = items.length;
  bucket._version++;
}

/** Restores the entities of the world or of a query, in order. A disconnected query keeps the entities that it had. */
export const BUCKET: ListRestorer<Bucket> = { fill: refill, drop: (bucket) => refill(bucket, []) };

/**
 * Whether miniplex keeps a query up to date. `idle` and `stopped` are both disconnected, but a `stopped` query has
 * listeners, so the game disconnected it on purpose.
 */
export type Connection = 'connected' | 'idle' | 'stopped';

export const CONNECTION: ListRestorer<Query> = {
  fill: (query, [connection]) => {
    query._isConnected = connection === 'connected';
  },
  drop: (query) => {
    query._isConnected = false;
  },
};

export const isListenedTo = ({ onEntityAdded, onEntityRemoved }: Bucket): boolean =>
  onEntityAdded.subscribers.size + onEntityRemoved.subscribers.size > 0;
