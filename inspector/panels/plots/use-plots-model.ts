import { scrubTo } from '../../state/actions/playback.js';
import { unpinPlot } from '../../state/actions/plots.js';
import { useLive } from '../../state/live.js';
import type { Pin } from '../../state/store.js';
import { useStore } from '../../state/store.js';
import { useTimeline } from '../../state/use-timeline.js';
import { useView } from '../../state/use-view.js';
import { formatValue } from '../../values/format.js';

/** The pinned fields, and the range of frames that they share with the timeline. */
export function usePlotsModel() {
  const pins = useStore((state) => state.pins);
  const timeline = useTimeline(1);
  return { pins, timeline, unpinPlot, scrubTo };
}

export type PlotsModel = ReturnType<typeof usePlotsModel>;

/** One pinned field: its values over the range, and its value now as text. */
export function usePlotModel({ id, path, label }: Pin, { end, frames }: PlotsModel['timeline']) {
  // The range moves with every frame. The request moves in larger steps, so that it is not made again each time.
  const step = Math.ceil(frames / 4);
  const { data, error } = useView('series', {
    id,
    path,
    to: Math.ceil(end / step) * step,
    frames: frames + step,
    points: 1000,
  });
  const now = useView('series', { id, path, frames: 1 }).data?.values[0];
  const kind = useLive(
    ({ components }) =>
      components.find(({ name }) => name === path[0])?.fields.find(({ name }) => name === path[1])?.kind,
  );
  const isRecorded = error?.code !== 'not-recorded';
  return {
    /** The label without the entity, which is shown as a link. */
    title: label.replace(/ of #[-~\d]+$/, ''),
    series: data,
    value: typeof now === 'number' ? formatValue(now, kind) : undefined,
    whyNotRecorded: isRecorded ? undefined : error.message,
    fault: isRecorded ? error?.message : undefined,
  };
}
