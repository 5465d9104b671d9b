import type { Mirror } from '../mirror/mirror.js';
import { Difference } from './difference.js';
import { type PolledSnapshot, type RestoreContext, restoreSilently } from './polled-restore.js';
import type { Announcement, Notice, Rewinder } from './rewinder.js';

/**
 * Tells each notice once. What a listener does to the world will be taken back, so the others do not hear of it, unless
 * it is one of these very notices: that is told at once, while its entity is as its listeners expect.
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
        // A rewind must not stop halfway, so this is thrown once it is done.
        errors.push(error);
      }
    }
  };
  const end = announcement.divert(hear);
  for (const { channel, about } of notices) hear(channel, about);
  end();
}

/** Puts a world back to `wanted`. The game's listeners hear of the difference, and whatever they do to the world is taken back. */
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
    // The world may hold views' objects in place of recorded ones, and what listeners swap has to be told from those.
    recording.capture();
    const end = mirror.library.admitViews?.();
    tell(announcement, coming, errors);
    end?.();
    restore(recording.capture());
  }
  for (const { kept } of [present, wanted]) kept.forgetPlaces();
  if (errors.length > 0) throw errors[0];
}
