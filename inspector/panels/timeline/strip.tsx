import { type PointerEvent, useState, type WheelEvent } from 'react';
import type { Timeline } from '../../../bridge/client/index.js';
import { formatCount } from '../../values/format.js';
import { Bars } from './bars.js';
import type { TimelineModel } from './use-timeline-model.js';

/** The frames to label on the strip's axis: about ten round numbers. */
function ticksOf(start: number, frames: number): number[] {
  const power = 10 ** Math.floor(Math.log10(frames / 6));
  const step = [5, 2, 1].map((factor) => factor * power).find((size) => size <= frames / 6) ?? 1;
  return Array.from({ length: Math.floor(frames / step) + 1 }, (_, i) => (Math.ceil(start / step) + i) * step).filter(
    (frame) => frame > start + frames * 0.015 && frame < start + frames * 0.98,
  );
}

function describeBar({ bars, systems, width }: Timeline, frame: number): string | undefined {
  const bar = bars.find((each) => frame >= each.frame && frame < each.frame + width);
  const slowest = bar?.ms.map((ms, i) => ({ ms, name: systems[i] })).sort((a, b) => b.ms - a.ms) ?? [];
  const lines = slowest.slice(0, 6).map(({ name, ms }) => `${name}: ${ms.toFixed(2)} ms`);
  return bar && [`Frame ${formatCount(frame)}${bar.detailed ? '' : ', not recorded by system'}`, ...lines].join('\n');
}

/** The frames as a slider: drag or use the keys to scrub, and the wheel to zoom. */
export function Strip({ model, data }: { model: TimelineModel; data: Timeline }) {
  const { cursor, start, frames, isPast, zoom, pan, scrubTo, goToMoment, onKeyDown } = model;
  const [hovered, setHovered] = useState(0);
  const left = (frame: number) => `${(100 * (frame - start)) / frames}%`;
  const frameAt = ({ clientX, currentTarget }: PointerEvent | WheelEvent) => {
    const box = currentTarget.getBoundingClientRect();
    return Math.floor(start + (frames * (clientX - box.left)) / box.width);
  };

  const onWheel = (event: WheelEvent) => {
    const { deltaX, deltaY, currentTarget } = event;
    if (Math.abs(deltaX) > Math.abs(deltaY)) pan((frames * deltaX) / currentTarget.clientWidth);
    else zoom(Math.exp(Math.max(-0.5, Math.min(0.5, deltaY / 400))), frameAt(event));
  };

  return (
    <div className="strip">
      <div
        role="slider"
        className="track"
        tabIndex={0}
        aria-label="Timeline"
        aria-valuemin={data.first}
        aria-valuemax={Math.max(data.last, Math.ceil(cursor))}
        aria-valuenow={Math.ceil(cursor)}
        title={describeBar(data, hovered)}
        onKeyDown={onKeyDown}
        onWheel={onWheel}
        onPointerDown={(event) => {
          event.currentTarget.setPointerCapture(event.pointerId);
          scrubTo(frameAt(event));
        }}
        onPointerMove={(event) =>
          event.currentTarget.hasPointerCapture(event.pointerId) ? scrubTo(frameAt(event)) : setHovered(frameAt(event))
        }
      >
        <Bars data={data} start={start} frames={frames} />
        {isPast && <div className="future" style={{ left: left(cursor + 0.9) }} />}
        <div
          className="cursor"
          data-past={isPast}
          style={{ left: left(Math.min(cursor, isPast ? cursor : data.last + 0.5) + 0.9) }}
        />
        {ticksOf(start, frames).map((frame) => (
          <span key={frame} className="tick mono muted" style={{ left: left(frame + 0.4) }}>
            {formatCount(frame)}
          </span>
        ))}
      </div>
      {data.marks.map(({ kind, label, frame, moment }, i) => (
        <button
          key={`${moment} ${i}`}
          type="button"
          className="mark"
          data-kind={kind}
          aria-label={`${kind} in frame ${frame}: ${label}`}
          title={`${label}, in frame ${formatCount(frame)}`}
          tabIndex={-1}
          style={{ left: left(frame + 0.4) }}
          onClick={() => goToMoment(moment)}
        />
      ))}
    </div>
  );
}
