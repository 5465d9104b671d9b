import type { History } from '../../../history/history.js';
import { endedBy } from '../../../history/moment-log.js';
import { isAbsent, NO_ENTITY, type Probe } from '../../../history/probe.js';
import { sameValue } from '../../../history/snapshots/captured.js';
import type { Moment } from '../../../history/snapshots/moment.js';
import { encodeValue } from '../../../protocol/encode-value.js';
import type { ViewParams, ViewResult } from '../../../protocol/views.js';
import type { Work } from '../../job.js';
import { checkWatched } from './check-watched.js';

/** A moment's frame, and the system or other source that made its change. */
export function causeOf({ frame, source, system }: Moment, moment: number) {
  return { frame, moment, source, system: system?.name ?? null };
}

function kindOf(before: unknown, after: unknown): string {
  if (before === NO_ENTITY || after === NO_ENTITY) return before === NO_ENTITY ? 'spawn' : 'despawn';
  return isAbsent(before) ? 'add' : isAbsent(after) ? 'remove' : 'set';
}

/** The moments at which what `probe` follows became different, newest first. The writer is that moment's source. */
export function* findWrites(history: History, probe: Probe, params: ViewParams<'writes'>): Work<ViewResult<'writes'>> {
  const { moments } = history.log;
  const writes: ViewResult<'writes'> = [];
  let number = history.resolve(params);
  let later = moments.at(number);
  let after = probe.read(later.snapshot);
  for (; moments.has(number - 1) && writes.length < params.limit; number--) {
    const earlier = moments.at(number - 1);
    const before = earlier.snapshot === later.snapshot ? after : probe.read(earlier.snapshot);
    if (!sameValue(before, after) && !(isAbsent(before) && isAbsent(after))) {
      const show = (cell: unknown, { snapshot }: Moment) =>
        isAbsent(cell) ? undefined : encodeValue(probe.show(cell, snapshot), 8);
      const since = later.source === 'unknown' ? endedBy(earlier) : undefined;
      writes.push({
        kind: kindOf(before, after),
        ...causeOf(later, number),
        systemId: params.systemIds ? later.system?.id : undefined,
        since,
        before: show(before, earlier),
        after: show(after, later),
      });
    }
    later = earlier;
    after = before;
    yield;
  }
  if (!writes.some(({ kind }) => kind === 'set')) yield* checkWatched(history, probe, writes.length === 0);
  return writes;
}
