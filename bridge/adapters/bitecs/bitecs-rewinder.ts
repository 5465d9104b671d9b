import type { ComponentType } from '../polled/components/component-type.js';
import type { EntityEntry } from '../polled/library.js';
import { replaceEntity } from '../polled/mirror/entity-map.js';
import type { EntityRegistry } from '../polled/mirror/entity-registry.js';
import type { LibraryStateWriter, ListRestorer } from '../polled/rewinding/library-state.js';
import type { RewindDiff } from '../polled/rewinding/rewind-diff.js';
import type { RewindEvents, Rewinder, RunningCode } from '../polled/rewinding/rewinder.js';
import { TrackedList, trackedSet } from '../polled/rewinding/tracked-list.js';
import type { BitecsApi } from './bitecs-api.js';
import { type Context, hasKnownShape } from './bitecs-internals.js';
import { bitecsRewindEvents, observersLeftOut } from './bitecs-listeners.js';
import { BitecsQueries } from './bitecs-queries.js';
import { type KeyedStores, LeftoverEntries } from './leftover-entries.js';
import { LeftoverValues } from './leftover-values.js';
import { exposedOf } from './old/exposed.js';
import { OldRewinder } from './old/old-rewinder.js';
import { followOldWorld } from './old/old-world.js';
import { LegacyQueues } from './queues/legacy-queues.js';
import { RemovedPairs } from './removed-pairs.js';

const VIEW_ONLY = 'so its past can be looked at but not resumed.';

const NOT_EXPOSED =
  `bitecs 0.3 keeps its free ids where nothing can put them back, ${VIEW_ONLY} ` +
  'Attaching the game with tickscope({ auto: true }) in Vite, or node --import tickscope/register, lifts this limit.';

/** The bits of an id that are not its version, in a world whose ids have versions. */
export function versionedIdMask(internals: unknown): number | undefined {
  const index = (internals as Partial<Context> | undefined)?.entityIndex;
  return index?.versioning ? index.entityMask : undefined;
}

/**
 * Restores the sparse array for versioned ids. bitecs then indexes it by the whole id, so it is saved as index and
 * value pairs.
 */
const PLACES: ListRestorer<Context> = {
  fill: ({ entityIndex: { sparse } }, items) => {
    for (let i = 0; i < items.length; i += 2) sparse[items[i] as number] = items[i + 1] as number;
  },
};

function placesIn({ entityIndex: { dense, sparse, maxId } }: Context): number[] {
  const items: number[] = [];
  for (let id = 1; id <= maxId; id++) items.push(id, sparse[id]);
  for (const eid of dense) items.push(eid, sparse[eid]);
  return items;
}

/**
 * Saves and restores the internals of a bitecs 0.4 world: its ids, its queries, and the values left over in its stores.
 */
class BitecsRewinder implements Rewinder<number> {
  private readonly context: Context;
  private readonly entities: EntityRegistry<number>;
  private readonly prefab: unknown;
  private readonly quiet: boolean;
  private readonly leftovers: LeftoverValues;
  private readonly keyed: LeftoverEntries;
  private readonly queries: BitecsQueries;
  /** Set by `follow`. */
  private queues!: LegacyQueues;
  private readonly removedPairs: RemovedPairs;
  private readonly places: TrackedList<Context>;
  private readonly related = trackedSet(() => this.context.entitiesWithRelations);
  /**
   * Set once another world has been seen to use this entity index. It stays set, since that world may be empty for a
   * while.
   */
  private sharedIndex: object | undefined;
  private maxId = -1;

  constructor(context: Context, keyed: KeyedStores, prefab: unknown, types: () => ComponentType[], quiet: boolean) {
    const { entities } = keyed;
    this.context = context;
    this.keyed = new LeftoverEntries(keyed);
    this.entities = entities;
    this.prefab = prefab;
    this.quiet = quiet;
    this.leftovers = new LeftoverValues(entities, types);
    this.queries = new BitecsQueries(context, prefab);
    this.removedPairs = new RemovedPairs(entities);
    this.places = new TrackedList(context, PLACES, placesIn);
  }

  follow(code: RunningCode): void {
    this.queues = new LegacyQueues(this.context, code);
  }

  epoch(): object {
    return this.context.entityIndex;
  }

  whyUnavailable(): string | undefined {
    this.detectSharing();
    return this.sharedIndex === this.epoch() ? `This world shares its ids with another, ${VIEW_ONLY}` : undefined;
  }

  leftOut(): string[] {
    return [...observersLeftOut(this.context, this.quiet), ...this.queues.reports.leftOut()];
  }

  aroundSystem(ran: boolean): void {
    this.queries.aroundSystem(ran);
    this.queues.aroundSystem(ran);
  }

  beforeRewind(): void {
    this.queues.reports.beforeRewind();
  }

  needsRedraw(): boolean {
    return this.queues.reports.needsRedraw();
  }

  save(writer: LibraryStateWriter): void {
    const { entityIndex: index, entitiesWithRelations } = this.context;
    // Another world can take ids from a shared index without any structural change in this one.
    const changed = writer.structureChanged || index.maxId !== this.maxId;
    this.maxId = index.maxId;
    this.detectSharing();
    writer.fields(index, 'aliveCount', 'maxId');
    writer.tracked(changed, index.dense);
    if (index.versioning) this.places.save(writer, changed);
    else writer.tracked(changed, index.sparse);
    if (!index.versioning) this.leftovers.save(writer, index.maxId + 1);
    this.related.save(writer, changed);
    this.removedPairs.save(writer, entitiesWithRelations.size > 0);
    this.queues.save(writer);
    this.queries.save(writer, changed);
    this.keyed.save(writer);
  }

  savePresent(writer: LibraryStateWriter): void {
    this.removedPairs.savePresent(writer);
    this.keyed.savePresent(writer);
  }

  replace(_: number, ...entries: (EntityEntry<number> | undefined)[]): void {
    const { entityComponents, entityMasks, componentMap } = this.context;
    const bitOf = (component: unknown) => componentMap.get(component) ?? { generationId: 0, bitflag: 0 };
    replaceEntity(
      entityComponents,
      entityMasks,
      bitOf,
      ...entries.map((entry) => entry && { ...entry, index: entry.handle }),
    );
  }

  /** Sorts the entity map back into spawn order, since `getAllEntities` returns the map's order. */
  replaced(): void {
    const { entryAt, births } = this.entities;
    const entityMap = this.context.entityComponents;
    entityMap.clear();
    for (const slot of [...entryAt.keys()].sort((a, b) => births[a] - births[b])) {
      const entry = entryAt[slot];
      if (entry) entityMap.set(entry.handle, entry.token as Set<unknown>);
    }
  }

  aroundRestore(restore: () => void): void {
    this.queries.aroundRestore(restore);
    this.removedPairs.restored();
  }

  eventsFor(difference: RewindDiff<number>): RewindEvents | undefined {
    return this.quiet ? undefined : bitecsRewindEvents(this.context, this.prefab, difference);
  }

  private detectSharing(): void {
    const { entityIndex, entityComponents } = this.context;
    if (entityIndex.aliveCount !== entityComponents.size) this.sharedIndex = entityIndex;
  }
}

/**
 * The rewinder for a bitecs world, or the reason why it has none. With `quiet`, a rewind calls none of the game's
 * observers.
 */
export function bitecsRewinder(
  { version, internals, builtIn }: BitecsApi,
  world: object,
  keyed: KeyedStores,
  types: () => ComponentType[],
  quiet = false,
): Rewinder<number> | string {
  if (version === '0.3') {
    const parts = followOldWorld(world);
    const exposed = parts && exposedOf(parts());
    return parts && exposed ? new OldRewinder(world, parts, exposed, keyed, types) : NOT_EXPOSED;
  }
  if (!hasKnownShape(internals)) return `This world's private parts are not those of bitecs 0.4, ${VIEW_ONLY}`;
  return new BitecsRewinder(internals, keyed, (builtIn as { Prefab?: unknown }).Prefab, types, quiet);
}
