import { sameItems } from '../../history/snapshots/captured.js';
import type { EntityEntry } from '../polled/library.js';
import { callAll, overrideMethod } from '../polled/override-method.js';
import { itemAt, itemsOf } from '../polled/rewinding/library-state.js';
import type { RewindDiff } from '../polled/rewinding/rewind-diff.js';
import type { ListenerEvent, RewindEvents } from '../polled/rewinding/rewinder.js';
import {
  BUCKET,
  type Bucket,
  CONNECTION,
  type Event,
  isListenedTo,
  type Listener,
  type Query,
  type World,
} from './miniplex-internals.js';

/**
 * The game's listeners of an event, skipping the first `own`. On a world, the first is miniplex's own and updates the
 * queries.
 */
const listenersOf = ({ subscribers }: Event, own: number) => [...subscribers].slice(own);

function eventsFor(
  { subscribers: channel }: Event,
  listeners: Listener[],
  entities: readonly object[],
): ListenerEvent[] {
  return (listeners.length === 0 ? [] : entities).map((entity) => ({
    channel,
    subject: entity,
    calls: listeners.map((listener) => () => channel.has(listener) && listener(entity)),
  }));
}

/** The test of whether an entity will be in a query after the rewind. */
function willHave(
  query: Query,
  { wanted: { libraryState } }: RewindDiff<object>,
): (entry: EntityEntry<object>) => boolean {
  const connection = itemAt(libraryState.find(query, CONNECTION), 0);
  if (connection === 'connected' || connection === 'stopped') {
    const entities = new Set(itemsOf(libraryState.find(query, BUCKET)));
    return ({ handle }) => entities.has(handle);
  }
  // The query did not exist at that moment. Its predicates are ignored here, since they need the restored values.
  const { with: required, without } = query.config;
  return ({ members }) =>
    required.every((name) => members.includes(name)) && !without.some((name) => members.includes(name));
}

function bucketEvents(bucket: Bucket | Query, difference: RewindDiff<object>) {
  const { onEntityAdded, onEntityRemoved } = bucket;
  const query = 'config' in bucket ? bucket : undefined;
  const [added, removed] = [onEntityAdded, onEntityRemoved].map((event) => listenersOf(event, query ? 0 : 1));
  if (added.length + removed.length === 0) return [];
  const named = query?.config.with ?? [];
  const [had, has] = [difference.present, difference.wanted].map(({ libraryState }) =>
    libraryState.find(bucket, BUCKET),
  );
  const keepsMembers = difference.keepsEntities && had !== undefined && had === has;
  if (keepsMembers && difference.membershipChange(() => true, named).leaving.length === 0) return [];
  const before = [...bucket._entities];
  const will = query ? willHave(query, difference) : () => true;
  const { staying } = difference.membershipChange(
    (entry, world) => (world === difference.present ? bucket.entityPositions.has(entry.handle) : will(entry)),
    named,
    true,
  );
  const untold = new Set(staying.map((slot) => difference.present.entryAt[slot]?.handle as object));
  const leaving = before.filter((entity) => !untold.has(entity));
  const entering = () => {
    const after = bucket._entities;
    const turnedAway = [...untold].filter((entity) => !bucket.entityPositions.has(entity));
    const come = after.filter((entity) => !untold.has(entity));
    // `useEntities` gives one listener for both events. It has to render again even if only the order has changed.
    const isReordered = leaving.length + turnedAway.length + come.length === 0 && !sameItems(before, after);
    const renderers = isReordered ? added.filter((listener) => removed.includes(listener)) : [];
    return [
      ...eventsFor(onEntityRemoved, removed, turnedAway),
      ...eventsFor(onEntityAdded, added, come),
      ...eventsFor(onEntityAdded, renderers, after.slice(0, 1)),
    ];
  };
  // A disconnected query may hold entities that have left the world. miniplex does not call its listeners, so neither
  // does a rewind.
  const isStopped =
    query?._isConnected === false && itemAt(difference.wanted.libraryState.find(query, CONNECTION), 0) !== 'connected';
  return isStopped ? [] : [{ leaving: eventsFor(onEntityRemoved, removed, leaving), entering }];
}

/** The events of a rewind for `onEntityAdded` and `onEntityRemoved` listeners, including those of miniplex-react. */
export function miniplexRewindEvents(world: World, difference: RewindDiff<object>): RewindEvents {
  const buckets = [...[...world.queries].filter(isListenedTo), world];
  const parts = buckets.flatMap((bucket) => bucketEvents(bucket, difference));
  return {
    leaving: parts.flatMap(({ leaving }) => leaving),
    entering: () => parts.flatMap(({ entering }) => entering()),
    intercept: (onEvent) =>
      callAll(
        buckets.flatMap((bucket) =>
          [bucket.onEntityAdded, bucket.onEntityRemoved].map(({ subscribers }) => {
            const own = bucket === world ? [...subscribers].slice(0, 1) : [];
            const substitutes: Listener[] = [...own, (entity) => onEvent(subscribers, entity)];
            return overrideMethod(subscribers, 'forEach', (call: (listener: Listener) => void) =>
              substitutes.forEach(call),
            );
          }),
        ),
      ),
  };
}
