import type { History } from '../../history/history.js';
import type { ViewResult } from '../../protocol/views.js';
import { TIMED_RUNS, Timings } from '../control/timings.js';
import type { ViewContext } from './view.js';

/** The times of the frames that led up to the one that the world is at. */
function recordedTimes(history: History): Timings {
  const { frames } = history.log;
  const { frame } = history.at(history.resolve({}));
  const end = frames.search((times) => times.frame > frame) - 1;
  const timings = new Timings();
  for (const { systems, ms } of frames.slice(Math.max(frames.first, end - TIMED_RUNS + 1), end)) {
    for (const [i, { id }] of systems.entries()) timings.add(id, ms[i]);
  }
  return timings;
}

/** The systems with their mean times or, in the past, with the times they had then. */
export function readSystems({ adapter: { schedule, past }, time, timings }: ViewContext): ViewResult<'systems'> {
  if (typeof schedule === 'string') return [];
  const isPast = time.history !== undefined && (past !== undefined || !time.isLive({}));
  const times = isPast ? recordedTimes(time.requireHistory()) : timings;
  return schedule.systems().map((system) => ({ ...system, ...times.of(system.id) }));
}
