import { showFrames } from './actions/history.js';
import { useLive } from './live.js';
import { useStore } from './store.js';
import { useView } from './use-view.js';

const MIN_FRAMES = 20;

/** The world's position in frames. In the middle of a frame it is halfway between two whole numbers. */
const useCursor = () => useLive(({ status }) => (status ? status.frame + (status.midFrame ? 0.5 : 0) : 0));

/** The recorded history as `bars` bars, and the range of frames that the timeline and the plots both show. */
export function useTimeline(bars: number) {
  const { frames, to } = useStore((state) => state.timelineRange);
  const cursor = useCursor();
  const { data } = useView('timeline', { frames, to, bars });
  const [first, last] = [data?.first ?? 0, data?.last ?? 0];
  // The range reaches one past the newest frame, to leave room for the frame in progress.
  const start = Math.max(first, (to ?? last + 1) - frames + 1);

  /**
   * Shows `count` frames that end at `end`, within history. A range that reaches the newest frame then moves along with
   * it.
   */
  const showRange = (count: number, end: number) => {
    const size = Math.round(Math.max(MIN_FRAMES, Math.min(count, Math.max(600, last - first + 2))));
    const until = Math.round(Math.max(end, first + size - 1));
    showFrames(size, until >= last ? undefined : until);
  };
  const end = start + frames - 1;
  return {
    data,
    cursor,
    start,
    end,
    frames,
    /** Zooms out by `factor`, and keeps the frame `around` in the same place on screen. */
    zoom: (factor: number, around = Math.max(start, Math.min(end, cursor))) =>
      showRange(frames * factor, around + (end - around) * factor),
    pan: (by: number) => showRange(frames, end + by),
    centre: () => showRange(frames, cursor + frames / 2),
  };
}
