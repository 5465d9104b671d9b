import type { History } from '../../../history/history.js';
import { MEGABYTE } from '../../../history/journal.js';
import type { FrameTimes } from '../../../history/snapshots/moment.js';
import type { ViewParams, ViewResult } from '../../../protocol/views.js';

/** Frames looked at for each bar. A bar that stands for more shows the slowest of these. */
const SAMPLES = 32;
const MAX_MARKS = 300;

const total = ({ ms }: FrameTimes) => ms.reduce((sum, time) => sum + time, 0);

/** The state of history, with frame times and marks for a stretch of it. */
export function readTimeline(history: History, params: ViewParams<'timeline'>): ViewResult<'timeline'> {
  const { frames, marks, bytes } = history.log;
  const { budget, thinning, fault } = history.journal;
  const { unmatchedIgnores } = history;
  const ignored = history.ignored.paths.map((path) =>
    unmatchedIgnores.includes(path) ? `${path} (no such component or field)` : path,
  );
  const [first, ended] = history.range();
  const last = Math.max(ended, frames.length > 0 ? frames.at(frames.last).frame : 0);
  const to = params.to ?? last;
  const width = Math.ceil(params.frames / params.bars);
  const start = Math.floor(Math.max(first, to - params.frames + 1) / width) * width;
  const systems = new Map<string, number>();
  const bars: ViewResult<'timeline'>['bars'] = [];
  for (let frame = start; frame <= Math.min(to, last); frame += width) {
    const [from, end] = [frame, frame + width].map((edge) => frames.search((times) => times.frame >= edge));
    let slowest: FrameTimes | undefined;
    for (let i = from; i < end; i += Math.ceil(width / SAMPLES))
      if (!slowest || total(frames.at(i)) > total(slowest)) slowest = frames.at(i);
    if (slowest === undefined) continue;
    const ms: number[] = [];
    for (const [i, { name }] of slowest.systems.entries()) {
      const index = systems.get(name) ?? systems.size;
      systems.set(name, index);
      ms[index] = (ms[index] ?? 0) + slowest.ms[i];
    }
    bars.push({
      frame,
      ms: Array.from(ms, (time) => Math.round((time ?? 0) * 1000) / 1000),
      detailed: slowest.detailed,
    });
  }
  const shown = marks.slice(
    marks.search(({ frame }) => frame >= start),
    marks.search(({ frame }) => frame > to + 1) - 1,
  );
  return {
    first,
    last,
    megabytes: Number((bytes / MEGABYTE).toPrecision(3)),
    budget: budget / MEGABYTE,
    stride: thinning.stride,
    thinned: thinning.thinned.size > 0 ? [...thinning.thinned] : undefined,
    ignored: ignored.length > 0 ? ignored : undefined,
    fault: fault ?? null,
    systems: [...systems.keys()],
    width,
    bars,
    marks: shown.slice(-MAX_MARKS),
  };
}
