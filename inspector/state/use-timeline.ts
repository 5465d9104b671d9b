import { showFrames } from './actions/history.js';
import { useLive } from './live.js';
import { useStore } from './store.js';
import { useView } from './use-view.js';

const MIN_FRAMES = 20;

/** The frame that the world is in: its number, less a half in the middle of it. */
const useCursor = () => useLive(({ status }) => (status ? status.frame + (status.midFrame ? 0.5 : 0) : 0));

/** History, and the stretch of frames that the timeline and the plots both show. */
export function useTimeline(bars: number) {
  const { frames, to } = useStore((state) => state.window);
  const cursor = useCursor();
  const { data } = useView('timeline', { frames, to, bars });
  const [first, last] = [data?.first ?? 0, data?.last ?? 0];
  // The newest frame leaves room for the one in progress.
  const start = Math.max(first, (to ?? last + 1) - frames + 1);

  /** Shows `count` frames that end at `end`, within history. A window that reaches the newest frame follows it. */
  const show = (count: number, end: number) => {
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
    /** Keeps the frame `around` where it is. */
    zoom: (factor: number, around = Math.max(start, Math.min(end, cursor))) =>
      show(frames * factor, around + (end - around) * factor),
    pan: (by: number) => show(frames, end + by),
    centre: () => show(frames, cursor + frames / 2),
  };
}
