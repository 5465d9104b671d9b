import { setOwn } from '../../from-runtime.js';
import type { EntityEntry } from '../polled/library.js';
import {
  itemAt,
  itemsOf,
  type LibraryState,
  type LibraryStateWriter,
  type ListRestorer,
} from '../polled/rewinding/library-state.js';
import { QueryOrigins } from '../polled/rewinding/query-origins.js';
import type { RewindDiff } from '../polled/rewinding/rewind-diff.js';
import type { RewindEvents, Rewinder } from '../polled/rewinding/rewinder.js';
import { flatten, TrackedList, unflatten } from '../polled/rewinding/tracked-list.js';
import {
  BUCKET,
  CONNECTION,
  type Connection,
  hasKnownShape,
  isListenedTo,
  type Query,
  refill,
  type World,
} from './miniplex-internals.js';
import { miniplexRewindEvents } from './miniplex-listeners.js';

/** The components that the game's queries name, which no entity need have yet. */
export function queriedNames(world: object): string[] {
  const { queries } = world as Partial<World>;
  const configs = queries instanceof Set ? Array.from(queries, ({ config }) => [config?.with, config?.without]) : [];
  return configs.flat(2).filter((name) => typeof name === 'string');
}

const IDS: ListRestorer<World> = {
  fill: ({ entityToId, idToEntity }, items) => {
    unflatten(idToEntity, items);
    entityToId.clear();
    for (const [id, entity] of idToEntity) entityToId.set(entity, id);
  },
};

/**
 * Does nothing here. `aroundRestore` restores the positions last, since restoring a query's entities writes to them
 * too.
 */
const POSITIONS: ListRestorer<Query> = { fill: () => {} };

/** An entity's enumerable keys, including symbols. */
const keysOf = (entity: object) =>
  Reflect.ownKeys(entity).filter((key) => Object.prototype.propertyIsEnumerable.call(entity, key));

const CONNECTED: Connection[] = ['connected'];
const IDLE: Connection[] = ['idle'];
const STOPPED: Connection[] = ['stopped'];

/** Saves and restores the internals of a miniplex 2.0 world: the order of its entities, their ids, and its queries. */
class MiniplexRewinder implements Rewinder<object> {
  private readonly world: World;
  private readonly quiet: boolean;
  private readonly ids: TrackedList<World>;
  /** A query counts as created when it is first read, which connects it. */
  private readonly origins = new QueryOrigins(() => this.connected());
  /**
   * Queries that have held entities while disconnected. Removing such an entity leaves the query's `entityPositions`
   * wrong, so those are saved as they are.
   */
  private readonly disconnected = new Set<Query>();
  private nextId = -1;
  private idCount = -1;

  constructor(world: World, quiet: boolean) {
    this.world = world;
    this.quiet = quiet;
    this.ids = new TrackedList(world, IDS, ({ idToEntity }) => flatten(idToEntity));
  }

  epoch(): object {
    return this.world;
  }

  aroundSystem(ran: boolean): void {
    let count = 0;
    for (const query of this.world.queries) if (query._isConnected) count++;
    this.origins.note(ran, count);
  }

  save(writer: LibraryStateWriter): void {
    const { world } = this;
    writer.list(world, BUCKET, world._entities);
    writer.fields(world, 'nextId');
    this.ids.save(writer, this.nextId !== world.nextId || this.idCount !== world.idToEntity.size);
    this.nextId = world.nextId;
    this.idCount = world.idToEntity.size;
    for (const query of world.queries) {
      const connection = query._isConnected ? CONNECTED : isListenedTo(query) ? STOPPED : IDLE;
      // Skip a query that has never been read. `world.with(a).without(b)` creates two, and reads at most one.
      if (connection === IDLE && query._version === 0) continue;
      writer.list(query, CONNECTION, connection);
      writer.list(query, BUCKET, query._entities);
      if (connection !== CONNECTED && query._entities.length > 0) this.disconnected.add(query);
      if (this.disconnected.has(query)) writer.list(query, POSITIONS, flatten(query.entityPositions));
    }
  }

  replace(_: number, was: EntityEntry<object> | undefined, now: EntityEntry<object> | undefined): void {
    // A removed entity keeps its components, as it does in miniplex.
    if (now === undefined) return;
    const entity = now.handle as Record<string, unknown>;
    const names = now.members as readonly string[];
    const present = was?.token === entity ? (was.members as readonly string[]) : keysOf(entity);
    const kept = present.findIndex((name, i) => name !== names[i]);
    for (const name of kept < 0 ? [] : present.slice(kept))
      if (Object.getOwnPropertyDescriptor(entity, name)?.get === undefined) Reflect.deleteProperty(entity, name);
    for (const name of names) if (!Object.hasOwn(entity, name)) setOwn(entity, name, undefined);
  }

  /**
   * A query that was connected after the wanted moment is left disconnected if a system will read it again, which
   * refills it. Any other has to stay connected, and is refilled here.
   */
  aroundRestore(restore: () => void, wanted: LibraryState): void {
    const before = this.connected();
    restore();
    for (const query of this.disconnected) {
      const items = wanted.find(query, POSITIONS);
      const positions = query._entities.flatMap((entity, i) => [entity, i]);
      unflatten(query.entityPositions, items ? itemsOf(items) : positions);
    }
    for (const query of before) {
      if (query._isConnected || itemAt(wanted.find(query, CONNECTION), 0) === 'stopped') continue;
      // Leave it disconnected if a system will read it again, or if the game connects and disconnects it itself.
      if (!isListenedTo(query) && (this.origins.isFromSystem(query) || this.disconnected.has(query))) continue;
      query._isConnected = true;
      refill(query, this.world._entities.filter((entity) => query.want(entity)).reverse());
    }
    this.origins.expire();
    this.nextId = -1;
  }

  eventsFor(difference: RewindDiff<object>): RewindEvents | undefined {
    return this.quiet ? undefined : miniplexRewindEvents(this.world, difference);
  }

  private connected(): Query[] {
    return [...this.world.queries].filter((query) => query._isConnected);
  }
}

/** The rewinder for a miniplex world, or the reason why it has none. */
export function miniplexRewinder<Entity extends object>(world: object, quiet: boolean): Rewinder<Entity> | string {
  return hasKnownShape(world)
    ? new MiniplexRewinder(world, quiet)
    : "This world's private parts are not those of miniplex 2.0, so its past can be looked at but not resumed.";
}
