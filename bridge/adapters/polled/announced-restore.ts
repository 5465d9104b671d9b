import type { Mirror } from './mirror.js';
import { type PolledSnapshot, type RestoreContext, restoreSilently } from './polled-restore.js';
import type { Rewinder } from './rewinder.js';

/** Puts a world back to `wanted`. The game's monitors hear of the difference, and whatever they do to the world is taken back. */
export function restoreWorld<Handle>(mirror: Mirror<Handle>, wanted: PolledSnapshot, recording: RestoreContext): void {
  const rewinder = mirror.library.rewinder as Rewinder<Handle>;
  const errors: unknown[] = [];
  const restore = (present: PolledSnapshot) => restoreSilently(mirror, present, wanted, recording);
  const tell = (calls: (() => void)[]) => {
    for (const call of calls) {
      try {
        call();
      } catch (error) {
        // A rewind must not stop halfway, so this is thrown once it is done.
        errors.push(error);
      }
    }
    return recording.capture();
  };
  const present = recording.capture();
  const { leaving = [], coming = [] } = rewinder.announce?.(present.kept, wanted.kept) ?? {};
  restore(leaving.length > 0 ? tell(leaving) : present);
  if (coming.length > 0) restore(tell(coming));
  if (errors.length > 0) throw errors[0];
}
