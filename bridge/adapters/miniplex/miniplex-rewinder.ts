import { setOwn } from '../../protocol/basics.js';
import { itemsOf, type Kept, type Refill } from '../polled/keeper.js';
import type { Life } from '../polled/library.js';
import type { Rewinder } from '../polled/rewinder.js';

interface Event {
  readonly subscribers: Set<(entity: object) => void>;
}

/** The private parts of miniplex 2.0. */
interface Bucket {
  _entities: object[];
  _version: number;
  readonly entityPositions: Map<object, number>;
  readonly onEntityAdded: Event;
  readonly onEntityRemoved: Event;
}

interface Query extends Bucket {
  _isConnected: boolean;
  readonly config: { with: unknown[]; without: unknown[] };
  readonly world: World;
  want(entity: object): boolean;
}

interface World extends Bucket {
  readonly queries: Set<Query>;
  readonly entityToId: Map<object, number>;
  readonly idToEntity: Map<number, object>;
  nextId: number;
}

function hasKnownShape(world: Partial<World>): world is World {
  const maps = [world.entityPositions, world.entityToId, world.idToEntity];
  const sets = [world.queries, world.onEntityAdded?.subscribers, world.onEntityRemoved?.subscribers];
  return (
    Array.isArray(world._entities) &&
    typeof world.nextId === 'number' &&
    maps.every((map) => map instanceof Map) &&
    sets.every((set) => set instanceof Set)
  );
}

/** The components that the game's queries name, which no entity need have yet. */
export function queriedNames(world: object): string[] {
  const { queries } = world as Partial<World>;
  const configs = queries instanceof Set ? Array.from(queries, ({ config }) => [config?.with, config?.without]) : [];
  return configs.flat(2).filter((name) => typeof name === 'string');
}

function refill(bucket: Bucket, items: unknown[]): void {
  const { _entities: entities, entityPositions: positions } = bucket;
  for (const [i, entity] of entities.entries()) if (entity !== items[i]) positions.delete(entity);
  for (const [i, entity] of (items as object[]).entries()) {
    if (entities[i] !== entity) positions.set(entity, i);
    entities[i] = entity;
  }
  entities.length = items.length;
  bucket._version++;
}

const isListenedTo = ({ onEntityAdded, onEntityRemoved }: Bucket) =>
  onEntityAdded.subscribers.size + onEntityRemoved.subscribers.size > 0;

const WORLD: Refill<World> = { fill: refill };

const IDS: Refill<World> = {
  fill: ({ entityToId, idToEntity }, items) => {
    entityToId.clear();
    idToEntity.clear();
    for (let i = 0; i < items.length; i += 2) {
      const [id, entity] = [items[i] as number, items[i + 1] as object];
      entityToId.set(entity, id);
      idToEntity.set(id, entity);
    }
  },
};

const QUERY: Refill<Query> = {
  fill: (query, items) => {
    query._isConnected = true;
    refill(query, items);
  },
  // A query fills itself when it is first read, which the game will do again. One with listeners has to stay connected.
  drop: (query) => {
    query._isConnected = isListenedTo(query);
    refill(query, query._isConnected ? query.world._entities.filter((entity) => query.want(entity)).reverse() : []);
  },
};

function replace(_: number, was: Life<object> | undefined, now: Life<object> | undefined): void {
  // One that has gone is left whole, as miniplex leaves it.
  if (now === undefined) return;
  const entity = now.handle as Record<string, unknown>;
  const names = now.members as readonly string[];
  const present = was?.token === entity ? (was.members as readonly string[]) : Object.keys(entity);
  const kept = present.findIndex((name, i) => name !== names[i]);
  for (const name of kept < 0 ? [] : present.slice(kept))
    if (Object.getOwnPropertyDescriptor(entity, name)?.get === undefined) Reflect.deleteProperty(entity, name);
  for (const name of names) if (!Object.hasOwn(entity, name)) setOwn(entity, name, undefined);
}

function announce(world: World, present: Kept, wanted: Kept): { leaving: (() => void)[]; coming: (() => void)[] } {
  // The world's first listener of each kind is its own, and updates the queries.
  const tell = ({ subscribers }: Event, skip: number, entities: () => unknown[]) => {
    const listeners = [...subscribers].slice(skip);
    return listeners.length === 0
      ? []
      : entities().flatMap((entity) => listeners.map((listener) => () => listener(entity as object)));
  };
  const worldLeaving = () => present.beyond(wanted, world, WORLD);
  const queries = [...world.queries].filter((query) => query._isConnected);
  const leavingFrom = (query: Query) => {
    if (wanted.find(query, QUERY)) return present.beyond(wanted, query, QUERY);
    const staying = new Set(itemsOf(wanted.find(world, WORLD)));
    return query._entities.filter((entity) => !staying.has(entity));
  };
  return {
    leaving: [
      ...queries.flatMap((query) => tell(query.onEntityRemoved, 0, () => leavingFrom(query))),
      ...tell(world.onEntityRemoved, 1, worldLeaving),
    ],
    coming: [
      ...queries.flatMap((query) => tell(query.onEntityAdded, 0, () => wanted.beyond(present, query, QUERY))),
      ...tell(world.onEntityAdded, 1, () => wanted.beyond(present, world, WORLD)),
    ],
  };
}

/** Rewinds a miniplex world, or says why it cannot. */
export function miniplexRewinder<Entity extends object>(world: object, quiet: boolean): Rewinder<Entity> | string {
  if (!hasKnownShape(world))
    return "This world's private parts are not those of miniplex 2.0, so its past can be looked at but not resumed.";
  return {
    epoch: () => world,
    keep: (keeper) => {
      keeper.list(world, WORLD, world._entities);
      keeper.fields(world, 'nextId');
      keeper.list(world, IDS, [...world.idToEntity].flat());
      for (const query of world.queries) if (query._isConnected) keeper.list(query, QUERY, query._entities);
    },
    replace,
    announce: quiet ? undefined : (present, wanted) => announce(world, present, wanted),
  };
}
