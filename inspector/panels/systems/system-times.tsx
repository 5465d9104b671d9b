import type { SystemInfo } from '../../../bridge/client/index.js';

export const formatTime = (ms: number) => (ms < 0.005 ? '<0.01 ms' : `${ms.toFixed(ms < 100 ? 2 : 0)} ms`);

/**
 * A system's recent times, as rows of its details. `resolution` is the smallest step of the game's clock, in
 * milliseconds.
 */
export function SystemTimes({
  system: { name, ms, p95, recent },
  resolution,
}: {
  system: SystemInfo;
  resolution: number;
}) {
  if (ms === null || p95 === null) return null;
  const top = Math.max(...recent) || 1;
  const line = recent
    .map((time, i) => `${i === 0 ? 'M' : 'L'}${(100 * i) / Math.max(1, recent.length - 1)} ${100 - (100 * time) / top}`)
    .join('');
  const isCoarse = resolution >= 0.01 && ms < 10 * resolution;
  return (
    <>
      <dt>mean</dt>
      <dd className="system-mean">
        <span className="mono">{formatTime(ms)}</span>
        <span className="sparkline">
          <svg viewBox="0 0 100 100" preserveAspectRatio="none" role="img" aria-label={`Recent times of ${name}`}>
            <path d={line} />
          </svg>
        </span>
      </dd>
      <dt>95%</dt>
      <dd className="mono">{p95 < resolution / 2 ? `<${resolution} ms` : formatTime(p95)}</dd>
      {isCoarse && (
        <dd className="muted" title="A single run cannot be timed finer than that. The mean is taken over many.">
          The game's clock ticks every {resolution} ms
        </dd>
      )}
    </>
  );
}
