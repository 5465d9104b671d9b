import { memo } from 'react';
import type { Timeline } from '../../../bridge/client/index.js';
import { systemHue } from '../../widgets/hue.js';

const sum = (times: readonly number[]) => times.reduce((total, time) => total + time, 0);

/** The time that fills the strip's height. A rare spike is cut off, or it would flatten all the rest. */
export function fullHeightMs({ bars }: Timeline): number {
  const totals = bars.map(({ ms }) => sum(ms)).sort((a, b) => a - b);
  return Math.max(
    0.01,
    Math.min(totals.at(-1) ?? 0, 2.5 * (totals[Math.floor(totals.length * 0.9)] ?? 0)) || (totals.at(-1) ?? 0),
  );
}

/** Frame times stacked by system, one path for each system. Frames recorded only as a whole are greyed. */
export const Bars = memo(function Bars({ data, start, frames }: { data: Timeline; start: number; frames: number }) {
  const fullHeight = fullHeightMs(data);
  const paths = data.systems.map(() => '');
  const box = (frame: number, from: number, height: number) =>
    `M${frame - start} ${(100 - from).toFixed(1)}h${data.width * 0.78}v${(-height).toFixed(1)}h${-data.width * 0.78}z`;
  let thinned = '';
  let floor = '';
  for (const { frame, ms, detailed } of data.bars) {
    let top = 0;
    for (const [i, time] of ms.entries()) {
      const height = Math.min(100 - top, (100 * time) / fullHeight);
      if (height >= 0.05) paths[i] += box(frame, top, height);
      top += height;
    }
    // A frame too quick to be timed still gets a small bar.
    floor += box(frame, 0, 2);
    if (!detailed) thinned += box(frame, 0, Math.max(2, top));
  }
  return (
    <svg className="bars" viewBox={`0 0 ${frames} 100`} preserveAspectRatio="none" aria-hidden="true">
      <path className="floor" d={floor} />
      {data.systems.map((name, i) => (
        <path key={name} d={paths[i]} style={systemHue(name)} />
      ))}
      <path className="thinned" d={thinned} />
    </svg>
  );
});
