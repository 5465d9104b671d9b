import { throwAll } from '../../../from-runtime.js';
import type { Mirror } from '../mirror/mirror.js';
import { type PolledSnapshot, type RestoreContext, restoreSilently } from './polled-restore.js';
import { RewindDiff } from './rewind-diff.js';
import type { ListenerEvent, RewindEvents, Rewinder } from './rewinder.js';

/**
 * Calls the game's listeners once for each event. A listener may itself change the world, which fires the library's
 * events. Those changes will be undone, so their events are dropped. The exception is an event that is still waiting in
 * `events`: it is delivered at once, while its entity is in the state that its listeners expect.
 */
function dispatch(rewindEvents: RewindEvents, events: readonly ListenerEvent[], errors: unknown[]): void {
  const waiting = new Map<object, Map<unknown, ListenerEvent>>();
  for (const event of events)
    waiting.set(event.channel, (waiting.get(event.channel) ?? new Map()).set(event.subject, event));
  const onEvent = (channel: object, subject: unknown) => {
    const event = waiting.get(channel)?.get(subject);
    waiting.get(channel)?.delete(subject);
    for (const call of event?.calls ?? []) {
      try {
        call();
      } catch (error) {
        // A rewind must not stop halfway, so the error is thrown after it has finished.
        errors.push(error);
      }
    }
  };
  const end = rewindEvents.intercept(onEvent);
  for (const { channel, subject } of events) onEvent(channel, subject);
  end();
}

/**
 * Restores a world to `wanted`, and calls the game's listeners for the difference, so that they can add and remove
 * sprites and the like. Whatever the listeners do to the world itself is undone by restoring it again.
 */
export function restoreWithEvents<Handle>(
  mirror: Mirror<Handle>,
  wanted: PolledSnapshot,
  recording: RestoreContext,
): void {
  const rewinder = mirror.library.rewinder as Rewinder<Handle>;
  const errors: unknown[] = [];
  const restore = (from: PolledSnapshot) => {
    rewinder.aroundRestore(() => restoreSilently(mirror, from, wanted, recording), wanted.libraryState);
    recording.settled?.();
  };
  const present = recording.capture();
  rewinder.beforeRewind?.();
  const changed = recording.changedSlots?.(present, wanted);
  const difference = new RewindDiff(mirror, present, wanted, recording.standInTracker, changed);
  const rewindEvents = changed?.slots.size === 0 ? undefined : rewinder.eventsFor(difference);
  if (rewindEvents && rewindEvents.leaving.length > 0) {
    dispatch(rewindEvents, rewindEvents.leaving, errors);
    restore(recording.capture());
  } else restore(present);
  const entering = rewindEvents?.entering() ?? [];
  if (rewindEvents && entering.length > 0) {
    // The world may hold stand-ins in place of recorded objects. A snapshot now separates those from what the listeners
    // swap.
    recording.capture();
    const end = mirror.library.allowSceneObjectReplacement?.();
    dispatch(rewindEvents, entering, errors);
    end?.();
    restore(recording.capture());
  }
  for (const { libraryState } of [present, wanted]) libraryState.dropLookup();
  throwAll(errors);
}
