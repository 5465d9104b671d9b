import type { ViewResult } from '../../protocol/views.js';
import type { History } from '../history/history.js';
import { Timings } from '../timings.js';
import type { ViewContext } from './view.js';

/** A clock can be coarser than a system is long, so times are taken over this many frames. */
const FRAMES = 30;

/** Each system's mean time in the frames that led up to the one that the world is at. */
function recordedTimes(history: History): ReadonlyMap<string, number> {
  const { frames } = history.log;
  const { frame } = history.at(history.resolve({}));
  const end = frames.search((times) => times.frame > frame) - 1;
  const timings = new Timings();
  for (const { systems, ms } of frames.slice(Math.max(frames.first, end - FRAMES + 1), end)) {
    for (const [i, { id }] of systems.entries()) timings.add(id, ms[i]);
  }
  return timings.read(true);
}

/** The systems with their mean times or, in the past, with the times they had then. */
export function readSystems({ adapter: { schedule, past }, time, timings }: ViewContext): ViewResult<'systems'> {
  if (typeof schedule === 'string') return [];
  const isPast = time.history !== undefined && (past !== undefined || !time.isLive({}));
  const times = isPast ? recordedTimes(time.recorded) : timings.read(schedule.paused);
  return schedule.systems().map((system) => ({ ...system, ms: times.get(system.id) ?? null }));
}
