import type { Mirror } from '../mirror/mirror.js';
import { type PolledSnapshot, type RestoreContext, restoreSilently } from './polled-restore.js';
import { Difference } from './rewind-diff.js';
import type { Announcement, Notice, Rewinder } from './rewinder.js';

/**
 * Calls the game's listeners once for each event. A listener may itself change the world, which fires the library's
 * events. Those changes will be undone, so their events are dropped. The exception is an event that is still waiting in
 * `events`: it is delivered at once, while its entity is in the state that its listeners expect.
 */
function tell(announcement: Announcement, notices: readonly Notice[], errors: unknown[]): void {
  const waiting = new Map<object, Map<unknown, Notice>>();
  for (const notice of notices)
    waiting.set(notice.channel, (waiting.get(notice.channel) ?? new Map()).set(notice.about, notice));
  const hear = (channel: object, about: unknown) => {
    const notice = waiting.get(channel)?.get(about);
    waiting.get(channel)?.delete(about);
    for (const call of notice?.calls ?? []) {
      try {
        call();
      } catch (error) {
        // A rewind must not stop halfway, so the error is thrown after it has finished.
        errors.push(error);
      }
    }
  };
  const end = announcement.divert(hear);
  for (const { channel, about } of notices) hear(channel, about);
  end();
}

/**
 * Restores a world to `wanted`, and calls the game's listeners for the difference, so that they can add and remove
 * sprites and the like. Whatever the listeners do to the world itself is undone by restoring it again.
 */
export function restoreWorld<Handle>(mirror: Mirror<Handle>, wanted: PolledSnapshot, recording: RestoreContext): void {
  const rewinder = mirror.library.rewinder as Rewinder<Handle>;
  const errors: unknown[] = [];
  const restore = (from: PolledSnapshot) =>
    rewinder.aroundRestore(() => restoreSilently(mirror, from, wanted, recording), wanted.kept);
  const present = recording.capture();
  const announcement = rewinder.announce(new Difference(mirror, present, wanted, recording.bindings));
  if (announcement && announcement.leaving.length > 0) {
    tell(announcement, announcement.leaving, errors);
    restore(recording.capture());
  } else restore(present);
  const coming = announcement?.coming() ?? [];
  if (announcement && coming.length > 0) {
    // The world may hold stand-ins in place of recorded objects. A snapshot now separates those from what the listeners
    // swap.
    recording.capture();
    const end = mirror.library.admitViews?.();
    tell(announcement, coming, errors);
    end?.();
    restore(recording.capture());
  }
  for (const { kept } of [present, wanted]) kept.forgetPlaces();
  if (errors.length > 0) throw errors[0];
}
