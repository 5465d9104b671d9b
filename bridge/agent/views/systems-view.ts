import type { ViewResult } from '../../protocol/views.js';
import type { History } from '../history/history.js';
import type { ViewContext } from './view.js';

/** How long each system took in the frame that the world is at. */
function recordedTimes(history: History): ReadonlyMap<string, number> {
  const { frames } = history.log;
  const { frame } = history.at(history.resolve({}));
  const index = frames.search((times) => times.frame >= frame);
  const { systems = [], ms = [] } = frames.has(index) && frames.at(index).frame === frame ? frames.at(index) : {};
  return new Map(systems.map(({ id }, i) => [id, ms[i]]));
}

/** The systems with their mean times or, in the past, with the times they had then. */
export function readSystems({ adapter: { schedule, past }, time, timings }: ViewContext): ViewResult<'systems'> {
  if (typeof schedule === 'string') return [];
  const isPast = time.history !== undefined && (past !== undefined || !time.isLive({}));
  const times = isPast ? recordedTimes(time.recorded) : timings.read(schedule.paused);
  return schedule.systems().map((system) => ({ ...system, ms: times.get(system.id) ?? null }));
}
