import type { CommandParams } from '../protocol/commands.js';
import type { History } from './history.js';
import { endedBy } from './moment-log.js';

/** The moment that a seek goes to. The newest frame means the present, with any edits made since its tick. */
export function destination(history: History, { frame, moment, nearest }: CommandParams<'seek'>): number {
  const { log } = history;
  const now = history.resolve({ moment: 'now' });
  if (frame === undefined || moment !== undefined) return history.resolve({ moment });
  if (!history.at(now).midFrame && history.at(now).frame === frame) return now;
  if (!nearest) return history.resolve({ frame });
  return frame >= history.at(now).frame ? now : log.nearFrame(frame, -1);
}

/** The moment some frames or systems away from where the world is, or that end of history. */
export function neighbour(history: History, { unit, count }: CommandParams<'seekBy'>): number {
  const { log } = history;
  const here = history.resolve({});
  if (unit === 'system') return Math.max(log.moments.first, Math.min(log.moments.last, here + count));
  if (count === 0) return here;
  // From the middle of a frame, the first step in either direction is to that end of it.
  const moment = history.at(here);
  const frame = (count > 0 ? endedBy(moment) : moment.frame) + count;
  const number = log.nearFrame(frame, count > 0 ? 1 : -1);
  return count < 0
    ? Math.min(here, number)
    : destination(history, number === log.moments.last ? { moment: 'now' } : { frame: history.at(number).frame });
}
