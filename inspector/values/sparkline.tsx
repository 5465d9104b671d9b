import type { Series } from '../../bridge/client/results.js';
import type { PathKey } from '../../bridge/protocol/views.js';
import { describePath } from '../../bridge/values/value-path.js';
import { pinPlot } from '../state/actions/plots.js';
import { useView } from '../state/use-view.js';

const FRAMES = 120;

/** The line through the finite values, and ticks where there was NaN or an infinity, in a box 100 by 100. */
function pathsOf({ frames, values }: Series): [string, string] {
  const finite = values.filter((value): value is number => Number.isFinite(value));
  const [low, high] = [Math.min(...finite), Math.max(...finite)];
  const last = frames[frames.length - 1];
  const x = (i: number) => (100 - (100 * (last - frames[i])) / Math.max(1, last - frames[0])).toFixed(1);
  const y = (value: number) => (high > low ? 100 - (100 * (value - low)) / (high - low) : 50).toFixed(1);
  const line = values.map((value, i) =>
    Number.isFinite(value) ? `${Number.isFinite(values[i - 1]) ? 'L' : 'M'}${x(i)} ${y(value as number)}` : '',
  );
  const gaps = values.map((value, i) => (value === null || Number.isFinite(value) ? '' : `M${x(i)} 20V80`));
  return [line.join(''), gaps.join('')];
}

/** A number over the frames that led up to this one. A click pins it to the Plots panel. */
export function Sparkline({ id, path }: { id: string | null; path: PathKey[] }) {
  const { data, error } = useView('series', { id, path, frames: FRAMES, points: FRAMES });
  const [line, gaps] = data && !error ? pathsOf(data) : [];
  if (error?.code === 'not-recorded')
    return (
      <span className="sparkline muted clip" title={error.message}>
        not recorded
      </span>
    );
  return (
    <button
      type="button"
      className="sparkline"
      aria-label={`Plot ${describePath(path)}`}
      title={`The last ${FRAMES} frames. Click to pin a larger plot.`}
      onClick={() => pinPlot(id, path)}
    >
      <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
        <path d={line} />
        <path className="gaps" d={gaps} />
      </svg>
    </button>
  );
}
