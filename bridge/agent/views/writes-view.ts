import type { History } from '../../history/history.js';
import { endedBy } from '../../history/moment-log.js';
import { isAbsent, NO_ENTITY, type Probe } from '../../history/probe.js';
import { sameValue } from '../../history/snapshots/captured.js';
import type { Moment } from '../../history/snapshots/moment.js';
import { TickscopeError } from '../../protocol/basics.js';
import { encodeValue } from '../../protocol/encode-value.js';
import { parsePath } from '../../protocol/query/parse.js';
import { describePath } from '../../protocol/value-path.js';
import type { ViewParams, ViewResult } from '../../protocol/views.js';
import type { Work } from '../job.js';

/** When a moment was, and who led to it. */
export function causeOf({ frame, source, system }: Moment, moment: number) {
  return { frame, moment, source, system: system?.name ?? null };
}

function kindOf(before: unknown, after: unknown): string {
  if (before === NO_ENTITY || after === NO_ENTITY) return before === NO_ENTITY ? 'spawn' : 'despawn';
  return isAbsent(before) ? 'add' : isAbsent(after) ? 'remove' : 'set';
}

/** The moments at which what `probe` follows became different, newest first. The writer is whoever led to that moment. */
export function* findWrites(history: History, probe: Probe, params: ViewParams<'writes'>): Work<ViewResult<'writes'>> {
  const { moments } = history.log;
  const writes: ViewResult<'writes'> = [];
  let number = history.resolve(params);
  let later = moments.at(number);
  let after = probe.read(later.snapshot);
  // For an entity that has gone, this becomes the last moment that had it.
  let seenIn = isAbsent(after) ? undefined : later.snapshot;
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
        since,
        before: show(before, earlier),
        after: show(after, later),
      });
    }
    if (!isAbsent(before)) seenIn ??= earlier.snapshot;
    later = earlier;
    after = before;
    if (number % 1024 === 0) yield;
  }
  const isSeenToChange = writes.some(({ kind }) => kind === 'set');
  const why = isSeenToChange || !seenIn ? undefined : probe.whyUnwatched?.(seenIn, writes.length === 0);
  if (why === undefined) return writes;
  throw new TickscopeError(
    'not-recorded',
    `History does not watch ${describePath(parsePath(params.path ?? ''))}: ${why}.`,
  );
}
