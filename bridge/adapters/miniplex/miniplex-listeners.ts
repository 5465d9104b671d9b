import { sameItems } from '../../history/snapshots/captured.js';
import type { Life } from '../polled/library.js';
import { allOf, shadow } from '../polled/override-method.js';
import { itemAt, itemsOf } from '../polled/rewinding/library-state.js';
import type { Difference } from '../polled/rewinding/rewind-diff.js';
import type { Announcement, Notice } from '../polled/rewinding/rewinder.js';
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

function noticesFor({ subscribers: channel }: Event, listeners: Listener[], entities: readonly object[]): Notice[] {
  return (listeners.length === 0 ? [] : entities).map((entity) => ({
    channel,
    about: entity,
    calls: listeners.map((listener) => () => channel.has(listener) && listener(entity)),
  }));
}

/** The test of whether an entity will be in a query after the rewind. */
function willHave(query: Query, { wanted: { kept } }: Difference<object>): (life: Life<object>) => boolean {
  const connection = itemAt(kept.find(query, CONNECTION), 0);
  if (connection === 'connected' || connection === 'stopped') {
    const entities = new Set(itemsOf(kept.find(query, BUCKET)));
    return ({ handle }) => entities.has(handle);
  }
  // The query did not exist at that moment. Its predicates are ignored here, since they need the restored values.
  const { with: required, without } = query.config;
  return ({ members }) =>
    required.every((name) => members.includes(name)) && !without.some((name) => members.includes(name));
}

function announceBucket(bucket: Bucket | Query, difference: Difference<object>) {
  const { onEntityAdded, onEntityRemoved } = bucket;
  const query = 'config' in bucket ? bucket : undefined;
  const [added, removed] = [onEntityAdded, onEntityRemoved].map((event) => listenersOf(event, query ? 0 : 1));
  if (added.length + removed.length === 0) return [];
  const before = [...bucket._entities];
  const will = query ? willHave(query, difference) : () => true;
  const { staying } = difference.turnover(
    (life, world) => (world === difference.present ? bucket.entityPositions.has(life.handle) : will(life)),
    query?.config.with ?? [],
  );
  const untold = new Set(staying.map((slot) => difference.present.lives[slot]?.handle as object));
  const leaving = before.filter((entity) => !untold.has(entity));
  const coming = () => {
    const after = bucket._entities;
    const turnedAway = [...untold].filter((entity) => !bucket.entityPositions.has(entity));
    const come = after.filter((entity) => !untold.has(entity));
    // `useEntities` gives one listener for both events. It has to render again even if only the order has changed.
    const isReordered = leaving.length + turnedAway.length + come.length === 0 && !sameItems(before, after);
    const renderers = isReordered ? added.filter((listener) => removed.includes(listener)) : [];
    return [
      ...noticesFor(onEntityRemoved, removed, turnedAway),
      ...noticesFor(onEntityAdded, added, come),
      ...noticesFor(onEntityAdded, renderers, after.slice(0, 1)),
    ];
  };
  // A disconnected query may hold entities that have left the world. miniplex does not call its listeners, so neither
  // does a rewind.
  const isStopped =
    query?._isConnected === false && itemAt(difference.wanted.kept.find(query, CONNECTION), 0) !== 'connected';
  return isStopped ? [] : [{ leaving: noticesFor(onEntityRemoved, removed, leaving), coming }];
}

/** The events of a rewind for `onEntityAdded` and `onEntityRemoved` listeners, including those of miniplex-react. */
export function announceToListeners(world: World, difference: Difference<object>): Announcement {
  const buckets = [...[...world.queries].filter(isListenedTo), world];
  const parts = buckets.flatMap((bucket) => announceBucket(bucket, difference));
  return {
    leaving: parts.flatMap(({ leaving }) => leaving),
    coming: () => parts.flatMap(({ coming }) => coming()),
    divert: (hear) =>
      allOf(
        buckets.flatMap((bucket) =>
          [bucket.onEntityAdded, bucket.onEntityRemoved].map(({ subscribers }) => {
            const own = bucket === world ? [...subscribers].slice(0, 1) : [];
            const stand: Listener[] = [...own, (entity) => hear(subscribers, entity)];
            return shadow(subscribers, 'forEach', (call: (listener: Listener) => void) => stand.forEach(call));
          }),
        ),
      ),
  };
}
