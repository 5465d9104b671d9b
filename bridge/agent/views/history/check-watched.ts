import type { History } from '../../../history/history.js';
import type { Probe } from '../../../history/probe.js';
import { type Gap, refusalOf } from '../../../history/recorded-path.js';
import type { Work } from '../../job.js';

/**
 * Throws if history does not watch what `probe` follows, or if its path has led nowhere in all of history.
 * With `wholly`, it also throws for a value of which only some is watched.
 */
export function* checkWatched(history: History, probe: Probe, wholly: boolean): Work<void> {
  const { moments } = history.log;
  let fault: Gap | undefined;
  for (let number = moments.last; moments.has(number); number--) {
    const coverage = probe.coverage?.(moments.at(number).snapshot, wholly);
    if (coverage?.is === 'watched') return;
    if (coverage?.is === 'unwatched') throw refusalOf(probe.path, coverage);
    if (coverage && !fault?.hint) fault = coverage;
    yield;
  }
  if (fault) throw refusalOf(probe.path, fault);
}
