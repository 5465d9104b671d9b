import { encodePrimitive } from '../../../from-runtime.js';
import type { History } from '../../../history/history.js';
import { isAbsent, type Probe } from '../../../history/probe.js';
import type { ViewParams, ViewResult } from '../../../protocol/views.js';
import type { Work } from '../../job.js';
import { checkWatched } from './check-watched.js';

type Sample = { frame: number; value: number | null };

/** Of many samples, those that a plot must not lose: the lowest, the highest, and the first that is no finite number. */
function extremes(samples: Sample[]): Sample[] {
  if (samples.length <= 2) return samples;
  const finite = samples.filter(({ value }) => Number.isFinite(value));
  const pick = (sign: number) =>
    finite.reduce(
      (best, sample) => (sign * (sample.value as number) > sign * (best.value as number) ? sample : best),
      finite[0],
    );
  const kept = [pick(-1), pick(1), samples.find(({ value }) => !Number.isFinite(value))];
  return samples.filter((sample) => kept.includes(sample));
}

/** A number at the end of each recorded frame. Where there are more frames than points, each stretch keeps its extremes. */
export function* readSeries(
  history: History,
  probe: Probe,
  { to, frames, points }: ViewParams<'series'>,
): Work<ViewResult<'series'>> {
  const { moments } = history.log;
  const end = to === undefined ? history.resolve({}) : moments.search(({ frame }) => frame > to) - 1;
  const last = to ?? moments.at(end).frame;
  const width = frames <= points ? 1 : Math.ceil((2 * frames) / points);
  const kept: Sample[] = [];
  let stretch: Sample[] = [];
  for (let i = moments.search(({ frame }) => frame > last - frames); i <= end; i++) {
    yield;
    // The last moment of a frame is taken, so that an edit shows, and so does the moment that the world is at.
    if (!moments.has(i) || (i < end && moments.has(i + 1) && moments.at(i + 1).frame === moments.at(i).frame)) continue;
    const { frame, snapshot } = moments.at(i);
    const cell = probe.read(snapshot);
    const value = isAbsent(cell) ? null : probe.show(cell, snapshot);
    if (stretch.length > 0 && Math.floor(frame / width) !== Math.floor(stretch[0].frame / width)) {
      kept.push(...extremes(stretch));
      stretch = [];
    }
    stretch.push({ frame, value: ['number', 'boolean', 'bigint'].includes(typeof value) ? Number(value) : null });
  }
  kept.push(...extremes(stretch));
  if (kept.every(({ value }) => value === null)) yield* checkWatched(history, probe, true);
  return { frames: kept.map(({ frame }) => frame), values: kept.map(({ value }) => encodePrimitive(value)) };
}
